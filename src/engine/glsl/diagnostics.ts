import { COMPILER_LIMITS } from './limits.js';

export interface Diagnostic {
  severity: 'error' | 'warning';
  message: string;
  /** Absent when a link error has no single place. */
  position?: Position;
  /** For a link diagnostic with a position: which of the linked shaders it lies in. */
  shader?: number;
}

export interface Position {
  /** The source string number and line, as `#line` directives have set them. */
  sourceString: number;
  line: number;
  /** Counted from 1 in UTF-16 code units. */
  column: number;
  /** From the start of the joined source strings, whatever `#line` says. */
  offset: number;
}

/** Thrown at a broken rule, and caught where compiling or linking can go on or must stop. */
export class Rejection extends Error {
  constructor(
    /** An offset into the source, or -1. */
    readonly at: number,
    message: string,
    /** Nothing after this can be checked. */
    readonly fatal = false,
  ) {
    super(message);
  }
}

export function reject(at: number, message: string): never {
  throw new Rejection(at, message);
}

/** Refuses a shader that goes past one of the compiler's own limits. */
export function rejectOverLimit(at: number, what: string, limit: number): never {
  throw new Rejection(at, `${what} exceeds the limit of ${limit}`, true);
}

export function checkLimit(limit: keyof typeof COMPILER_LIMITS, amount: number, at: number, what: string): void {
  if (amount > COMPILER_LIMITS[limit]) rejectOverLimit(at, what, COMPILER_LIMITS[limit]);
}

/**
 * The nesting limits keep well inside a normal stack, but the caller may have used most of it already, so an
 * overflow is reported as the limit that it is. Anything else that is not a rejection is a bug, and is rethrown.
 */
export function asRejection(thrown: unknown): Rejection {
  if (thrown instanceof Rejection) return thrown;
  if (thrown instanceof Error && /call stack|too much recursion/.test(thrown.message)) {
    return new Rejection(-1, 'the shader is nested too deeply for the available stack', true);
  }
  throw thrown;
}

/** Quotes users' text for a message, shortened and without control characters. */
export function quote(text: string): string {
  const short = text.length > 64 ? `${text.slice(0, 61)}...` : text;
  return `'${printable(short)}'`;
}

export function printable(text: string): string {
  return text.replace(/[^ -~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** The "ERROR: 0:12:" prefix is the one that three.js and Babylon.js parse to show the offending line. */
export function formatLog(diagnostics: readonly Diagnostic[]): string {
  let log = '';
  for (const { severity, message, position } of diagnostics) {
    const place = position ? `${position.sourceString}:${position.line}:${position.column}: ` : '';
    log += `${severity.toUpperCase()}: ${place}${message}\n`;
  }
  return log;
}
