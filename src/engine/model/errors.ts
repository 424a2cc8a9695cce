import * as GL from '../../generated/constants.js';
import { enumName } from '../registry/enum-names.js';
import type { AnyRule, Rule } from './rule.js';

/** A broken rule or a warning, as observers see it. */
export interface Report {
  readonly rule: AnyRule;
  readonly command: string;
  readonly message: string;
}

export type Observer = (report: Report) => void;

/** Observers of every context in the process. */
export const globalObservers = new Set<Observer>();

export function makeReport(rule: AnyRule, command: string, text: string, citation = rule.citation): Report {
  const kind = rule.error === GL.NO_ERROR ? 'Warning' : enumName(rule.error);
  return { rule, command, message: `${kind} in ${command}: ${text} (${citation}) [${rule.id}]` };
}

/** Warnings that have yet to be delivered. */
export class Mailbox {
  private letters: { rule: AnyRule; text: string }[] | null = null;

  get isEmpty(): boolean {
    return this.letters === null;
  }

  post<Values>(rule: Rule<Values>, values: NoInfer<Values>): void {
    const text = rule.describe(values);
    this.letters ??= [];
    if (!this.letters.some((letter) => letter.text === text)) this.letters.push({ rule, text });
  }

  takeAll(): { rule: AnyRule; text: string }[] {
    const letters = this.letters ?? [];
    this.letters = null;
    return letters;
  }
}

/** What a context created with `throwOnError` throws. */
export class GLError extends Error {
  static {
    // The build shortens identifiers, and consoles print this name.
    Object.defineProperty(this, 'name', { value: 'GLError' });
  }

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
