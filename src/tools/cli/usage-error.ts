export { printable } from '../printable.js';

/** A problem with the command line or a file that it names. It is printed without a stack, and the exit code is 2. */
export class UsageError extends Error {}

/** A fault in a script, whose message already says where. The exit code is 1. */
export class ScriptFault extends Error {}

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  EEXIST: 'part of the path is not a folder',
  EACCES: 'permission denied',
};

export function fileError(action: string, path: string, error: unknown): UsageError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new UsageError(`cannot ${action} ${path}: ${FILE_PROBLEMS[code] ?? message}`);
}
