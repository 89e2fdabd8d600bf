import { isAbsolute, relative } from 'node:path';
import { messageOf } from '../support/errors.js';

export interface UserLine {
  readonly file: string;
  readonly line: number;
}

/** Finds the author's line for a place in a stack, if that place is in an author's code. All count from 1. */
type LineFinder = (url: string, line: number, column: number) => UserLine | undefined;

let find: LineFinder | undefined;

export function findUserLinesWith(finder: LineFinder): void {
  find = finder;
}

/** "mine.ts:12": the innermost line of an author's code in an error's stack, if there is one. */
export function userLineOf(error: unknown): string | undefined {
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  for (const [, url, line, column] of stack.matchAll(/^ +at .*(file:\/\/\S*):(\d+):(\d+)\)?$/gm)) {
    const found = find?.(url, Number(line), Number(column));
    if (found) return `${shortPath(found.file)}:${found.line}`;
  }
  return undefined;
}

/** The message, and the line of an author's code that threw it. */
export function messageWithLine(error: unknown): string {
  const line = userLineOf(error);
  return line ? `${messageOf(error)} (at ${line})` : messageOf(error);
}

/** From the current folder, if the file is inside it. */
export function shortPath(file: string): string {
  const path = relative('.', file);
  return path.startsWith('..') || isAbsolute(path) ? file : path;
}
