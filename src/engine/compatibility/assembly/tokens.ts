// The words of ARB_vertex_program and ARB_fragment_program, and a cursor over them.

/** `position` counts bytes from the start of the program. */
export class AssemblyError extends Error {
  constructor(
    readonly position: number,
    problem: string,
  ) {
    super(problem);
  }
}

const BLANK = /(?:[ \t\r\n]+|#[^\r\n]*)*/y;
/** The `1` of `1..3` is an integer, and `2D` is a texture target. */
const TOKEN = /[123]D\b|(?:\d+\.(?!\.)\d*|\.\d+|\d+)(?:[eE][-+]?\d+)?|[A-Za-z_$][\w$]*|\.\.|[^]/y;
const NUMBER = /^\.?\d(?!D)/;

export class Tokens {
  /** The next token, or '' at the end. */
  next = '';
  /** Where it starts. */
  position: number;

  constructor(
    private readonly text: string,
    start: number,
  ) {
    this.position = start;
    this.take();
  }

  take(): string {
    const taken = this.next;
    BLANK.lastIndex = this.position + taken.length;
    BLANK.test(this.text);
    this.position = TOKEN.lastIndex = BLANK.lastIndex;
    this.next = TOKEN.exec(this.text)?.[0] ?? '';
    return taken;
  }

  fail(problem: string, position = this.position): never {
    throw new AssemblyError(position, problem);
  }

  failExpecting(wanted: string): never {
    this.fail(`expected ${wanted}, but found ${this.next ? JSON.stringify(this.next.slice(0, 40)) : 'the end'}`);
  }

  accept(token: string): boolean {
    return this.next === token && this.take() !== '';
  }

  expect(token: string): void {
    if (!this.accept(token)) this.failExpecting(`"${token}"`);
  }

  /** Takes one of the words, which are separated by spaces, and gives its place among them. */
  choose(words: string): number {
    const index = words.split(' ').indexOf(this.next);
    if (index < 0) this.failExpecting(`one of ${words.replaceAll(' ', ', ')}`);
    this.take();
    return index;
  }

  member(words: string): number {
    this.expect('.');
    return this.choose(words);
  }

  /** As `member`, or -1. A dot before any other word is left, since it may start a swizzle. */
  optionalMember(words: string): number {
    const { position, next } = this;
    if (this.accept('.') && words.split(' ').includes(this.next)) return this.choose(words);
    [this.position, this.next] = [position, next];
    return -1;
  }

  integerBelow(limit: number): number {
    if (!/^\d+$/.test(this.next) || Number(this.next) >= limit) this.failExpecting(`an integer from 0 to ${limit - 1}`);
    return Number(this.take());
  }

  subscript(limit: number): number {
    this.expect('[');
    const index = this.integerBelow(limit);
    this.expect(']');
    return index;
  }

  optionalSubscript(limit: number): number {
    return this.next === '[' ? this.subscript(limit) : 0;
  }

  /** `[a]`, or `[a..b]` if `isList`. */
  range(limit: number, isList: boolean): number[] {
    this.expect('[');
    const first = this.integerBelow(limit);
    const last = isList && this.accept('..') ? this.integerBelow(limit) : first;
    if (last < first) this.fail('a range must go upwards');
    this.expect(']');
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  }

  get isAtNumber(): boolean {
    return NUMBER.test(this.next);
  }

  sign(): number {
    if (this.accept('-')) return -1;
    this.accept('+');
    return 1;
  }

  signedNumber(): number {
    const sign = this.sign();
    if (!this.isAtNumber) this.failExpecting('a number');
    return Math.fround(sign * Number(this.take()));
  }
}
