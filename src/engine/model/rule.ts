import * as GL from '../../generated/constants.js';

/** One check of the specification, or one warning about something legal. */
export class Rule<Values = void> {
  subject = '';
  key = '';
  /** A command was given up, though it broke no rule. That counts as an error everywhere but in `getError`. */
  dropsWork = false;
  /** For a rule whose section depends on the arguments. */
  sectionFor?: (values: Values) => string | undefined;

  constructor(
    /** The GL error, or `NO_ERROR` for a warning. */
    readonly error: number,
    /** A section of OpenGL 4.6 core such as `6.2`, or the full title of a section of another document. */
    readonly section: string,
    readonly describe: (values: Values) => string,
    readonly debugType: number,
    readonly severity: number,
  ) {}

  /** Stable across releases, such as `buffer/immutable-store`. */
  get id(): string {
    return `${this.subject}/${this.key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  }

  /** The id of the rule's debug messages: a 31-bit FNV-1a hash of `id`, and so just as stable. */
  get messageId(): number {
    let hash = 0x811c9dc5;
    for (const character of this.id) hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
    return hash >>> 1;
  }

  get citation(): string {
    return /^(\d|[A-Z]\.\d)/.test(this.section) ? `OpenGL 4.6 §${this.section}` : this.section;
  }
}

export type AnyRule = Rule<never>;

/** What was broken, and by which command. */
export interface Breach {
  readonly rule: AnyRule;
  readonly command: string;
  /** The message, which tells which parameter was wrong. */
  readonly text: string;
  /** What the rule chose for these arguments. */
  readonly chosen: string | undefined;
}

export function rule<Values = void>(
  error: number,
  section: string,
  describe: (values: Values) => string,
): Rule<NoInfer<Values>> {
  return new Rule(error, section, describe, GL.DEBUG_TYPE_ERROR, GL.DEBUG_SEVERITY_HIGH);
}

/** `sectionFor` gives the section for these arguments, or `undefined` for the usual one. */
export function narrowed<Values>(
  broken: Rule<Values>,
  sectionFor: (values: Values) => string | undefined,
): Rule<Values> {
  return Object.assign(broken, { sectionFor });
}

export function warning<Values = void>(
  section: string,
  describe: (values: Values) => string,
  debugType: number = GL.DEBUG_TYPE_UNDEFINED_BEHAVIOR,
  severity: number = GL.DEBUG_SEVERITY_MEDIUM,
): Rule<NoInfer<Values>> {
  return new Rule(GL.NO_ERROR, section, describe, debugType, severity);
}

export function droppedWork<Values>(section: string, describe: (values: Values) => string): Rule<NoInfer<Values>> {
  return Object.assign(warning(section, describe, GL.DEBUG_TYPE_ERROR, GL.DEBUG_SEVERITY_HIGH), { dropsWork: true });
}

export const allRules: AnyRule[] = [];

/** Gives each rule its id, made of `subject` and its key, and lists it for the table of rules. */
export function defineRules<Rules extends Record<string, AnyRule>>(subject: string, rules: Rules): Rules {
  for (const key in rules) {
    rules[key].subject = subject;
    rules[key].key = key;
    allRules.push(rules[key]);
  }
  return rules;
}

/** A broken rule on its way to the front door. Not an `Error`, so that no stack is captured. */
export class Failure {
  /** A multi-bind can break a rule for each of its entries. */
  next: Failure | null = null;

  constructor(
    readonly rule: AnyRule,
    readonly text: string,
    /** What `sectionFor` chose. */
    readonly section?: string,
  ) {}
}

/** Abandons the command with a GL error. Call it before anything has changed. */
export function fail(broken: Rule<void>): never;
export function fail<Values>(broken: Rule<Values>, values: NoInfer<Values>): never;
export function fail<Values>(broken: Rule<Values>, values?: Values): never {
  throw new Failure(broken, broken.describe(values as Values), broken.sectionFor?.(values as Values));
}

/** Runs `apply` for every entry of a multi-bind even if some fail, then fails with all their errors (§2.3.1). */
export function forEachIndependently(count: number, apply: (index: number) => void): void {
  let first: Failure | null = null;
  let last: Failure | null = null;
  for (let index = 0; index < count; index++) {
    try {
      apply(index);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      if (last) last.next = error;
      first ??= error;
      last = error;
    }
  }
  if (first) throw first;
}

/** A call that C could not express. The front door turns it into a real exception that names the command. */
export class ArgumentFault {
  constructor(
    readonly kind: 'type' | 'range',
    readonly parameter: string,
    readonly problem: string,
  ) {}
}

export function rejectType(parameter: string, problem: string): never {
  throw new ArgumentFault('type', parameter, problem);
}

export function rejectRange(parameter: string, problem: string): never {
  throw new ArgumentFault('range', parameter, problem);
}

export function requireLength(values: ArrayLike<unknown>, needed: number, parameter: string): void {
  if (values.length < needed) rejectRange(parameter, `is too short: ${needed} elements needed, ${values.length} given`);
}

export function requireByteLength(given: number, needed: number, parameter: string, advice = ''): void {
  if (given < needed) rejectRange(parameter, `is too short: ${needed} bytes needed, ${given} given${advice}`);
}
