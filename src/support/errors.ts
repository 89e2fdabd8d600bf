/** Something the user gave is wrong. The message names the place and the cure; the command exits with 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** A run that had started could not go on. */
export class RunError extends Error {
  override readonly name = 'RunError';
  /** The log of the rounds that were played, if there is one. */
  log?: string;

  constructor(
    /** The round that failed. */
    readonly round: number,
    cause: unknown,
  ) {
    super(`round ${round}: ${messageOf(cause)}`, { cause });
  }
}

/** The run itself is sound, and can be resumed once there is room for its log. */
export class LogWriteError extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | null | undefined)?.code;
}

const FILE_PROBLEMS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  EEXIST: 'a file is in the way',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file has reached the largest size allowed',
  ENXIO: 'it is a pipe that nothing is reading',
  EPIPE: 'the reader of the pipe has left',
  ENAMETOOLONG: 'the name is too long',
};

/** A file-system error in plain words. */
export function fileProblem(error: unknown): string {
  return FILE_PROBLEMS[errorCode(error) ?? ''] ?? messageOf(error);
}
