import * as GL from '../registry/constants.js';
import { enumName } from '../registry/enum-names.js';
import type { AnyRule } from './rule.js';

/** A broken rule or a warning, as observers see it. */
export interface Report {
  readonly rule: AnyRule;
  readonly command: string;
  readonly message: string;
}

export type Observer = (report: Report) => void;

/** Observers of every context in the process. */
export const globalObservers = new Set<Observer>();

export function makeReport(rule: AnyRule, command: string, text: string): Report {
  const kind = rule.error === GL.NO_ERROR ? 'Warning' : enumName(rule.error);
  return { rule, command, message: `${kind} in ${command}: ${text} (${rule.citation}) [${rule.id}]` };
}

/** What a context created with `throwOnError` throws. */
export class GLError extends Error {
  override readonly name = 'GLError';
  /** The value that `getError` returns, such as `INVALID_OPERATION`. */
  readonly code: number;
  /** The id of the rule, as in docs/rules.md. */
  readonly rule: string;
  readonly command: string;

  constructor(report: Report) {
    super(report.message);
    this.code = report.rule.error;
    this.rule = report.rule.id;
    this.command = report.command;
  }
}
