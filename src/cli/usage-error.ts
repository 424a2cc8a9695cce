/** A problem with the command line or a file that it names. It is printed without a stack, and the exit code is 2. */
export class UsageError extends Error {}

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

/** Users' text stays text: control characters, which a terminal would obey, are shown as escapes. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}
