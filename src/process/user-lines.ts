import { isAbsolute, relative } from 'node:path';
import { messageOf } from '../support/errors.js';

export interface UserLine {
  readonly file: string;
  readonly line: number;
}

/** Finds the author's line for a line and column of a script. All count from 1. */
type LineFinder = (line: number, column: number) => UserLine | undefined;

const scripts = new Map<string, LineFinder>();

/** Declares that stack frames under this name are an author's code. */
export function registerUserScript(name: string, find: LineFinder): void {
  scripts.set(name, find);
}

/** "mine.ts:12": the innermost line of an author's code in an error's stack, if there is one. */
export function userLineOf(error: unknown): string | undefined {
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  for (const [, frame, line, column] of stack.matchAll(/^ +at (.*):(\d+):(\d+)\)?$/gm)) {
    const name = [...scripts.keys()].find((script) => frame.endsWith(script));
    const found = name && scripts.get(name)?.(Number(line), Number(column));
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
