// The directives. Headers are not read: the names of GL, GLFW and the C library are there anyway.
import { SnippetError, type Place } from './error.js';
import { Macros, MOST_TOKENS } from './macros.js';
import { scan, type Token } from './tokens.js';

const MOST_CHARACTERS = 8_000_000;
const IGNORED = ['', 'include', 'pragma', 'line', 'warning'];
const PREDEFINED = {
  __linux__: '1',
  __FILE__: '"program"',
  ...Object.fromEntries(['APIENTRY', 'GLAPIENTRY', 'GLAD_API_PTR', 'CALLBACK'].map((name) => [name, ''])),
  ...{ not: '!', and: '&&', or: '||' },
};

/** From the loosest to the tightest. */
const OPERATORS: Record<string, (left: number, right: number) => number | boolean>[] = [
  { '||': (a, b) => a !== 0 || b !== 0 },
  { '&&': (a, b) => a !== 0 && b !== 0 },
  { '|': (a, b) => a | b },
  { '^': (a, b) => a ^ b },
  { '&': (a, b) => a & b },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '>': (a, b) => a > b, '<=': (a, b) => a <= b, '>=': (a, b) => a >= b },
  { '<<': (a, b) => a << b, '>>': (a, b) => a >> b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => (a / b) | 0, '%': (a, b) => (a % b) | 0 },
];
const PREFIXES: Record<string, (value: number) => number> = {
  '!': (a) => Number(a === 0),
  '-': (a) => -a,
  '+': (a) => a,
  '~': (a) => ~a,
};

/** The value of the condition of an `#if`, with its macros expanded. Any name that is left is 0. */
function valueOf(tokens: readonly Token[], place: Place): number {
  let at = 0;
  const refuse = (): never => {
    throw new SnippetError(place, 'the condition of this #if cannot be read');
  };
  const operand = (): number => {
    const { kind, text } = tokens[at++] ?? refuse();
    if (kind === 'word') return Number(text === 'true');
    if (kind === 'number') return /^0\d/.test(text) ? parseInt(text, 8) : parseInt(text);
    if (Object.hasOwn(PREFIXES, text)) return PREFIXES[text](operand());
    const inner = text === '(' ? level(0) : refuse();
    return tokens[at++]?.text === ')' ? inner : refuse();
  };
  const level = (depth: number): number => {
    if (depth === OPERATORS.length) return operand();
    let left = level(depth + 1);
    while (Object.hasOwn(OPERATORS[depth], tokens[at]?.text))
      left = Number(OPERATORS[depth][tokens[at++].text](left, level(depth + 1)));
    return left;
  };
  const value = tokens.length > 200 ? refuse() : level(0);
  return at === tokens.length ? value : refuse();
}

interface Conditional {
  readonly place: Place;
  state: 'taken' | 'waiting' | 'over';
}

class Preprocessor {
  private readonly output: Token[] = [];
  /** What has been read since the last directive. */
  private readonly pending: Token[] = [];
  private readonly macros = new Macros();
  private readonly conditionals: Conditional[] = [];

  constructor() {
    for (const [name, body] of Object.entries(PREDEFINED)) this.define(` ${name} ${body}`, { line: 1, column: 1 });
  }

  private readonly isSkipping = (): boolean => (this.conditionals.at(-1)?.state ?? 'taken') !== 'taken';

  run(source: string): Token[] {
    for (const token of scan(source, 1, this.isSkipping)) {
      if (token.kind === 'directive') this.directive(token);
      else if (!this.isSkipping() && this.pending.push(token) > MOST_TOKENS)
        throw new SnippetError(token, 'the snippet is too long');
    }
    if (this.conditionals.length > 0) throw new SnippetError(this.conditionals[0].place, 'this #if has no #endif');
    this.flush();
    this.output.push({ kind: 'end', text: '', line: source.split('\n').length, column: 1 });
    return this.output;
  }

  private flush(): void {
    this.macros.expand(this.pending.splice(0), this.output);
  }

  private define(text: string, place: Place): void {
    const [, name, list, body] = /^\s+(\w+)(?:\(([\w\s,.]*)\)|(?![\w(]))([^]*)$/.exec(text) ?? [];
    if (!name) throw new SnippetError(place, '#define takes a name, and any parameters by name');
    const parameters = list === undefined ? null : (list.replace('...', '__VA_ARGS__').match(/\w+/g) ?? []);
    this.macros.defined.set(name, { parameters, body: [...scan(body, place.line, null)] });
  }

  private holds(name: string, text: string, place: Place): boolean {
    const isDefined = (macro = ''): boolean => this.macros.defined.has(macro);
    if (name.endsWith('def')) return isDefined(/\w+/.exec(text)?.[0]) === !name.endsWith('ndef');
    const plain = text
      .replace(/\bdefined\b\s*(?:\(\s*(\w+)\s*\)|(\w+))/g, (_, first, second) =>
        String(Number(isDefined(first ?? second))),
      )
      .replace(/\b__has_include\s*\([^)]*\)/g, '1');
    return valueOf(this.macros.expand([...scan(plain, place.line, null)], []), place) !== 0;
  }

  private directive(token: Token): void {
    const [, name, rest] = /^#\s*(\w*)([^]*)$/.exec(token.text)!;
    const { conditionals } = this;
    this.flush();
    if (/^if(n?def)?$/.test(name)) {
      const state = this.isSkipping() ? 'over' : this.holds(name, rest, token) ? 'taken' : 'waiting';
      return void conditionals.push({ place: token, state });
    }
    if (/^(elif|else|endif)$/.test(name)) {
      const open = conditionals.at(-1);
      if (!open) throw new SnippetError(token, `this #${name} has no #if`);
      if (name === 'endif') conditionals.pop();
      else if (open.state !== 'waiting') open.state = 'over';
      else if (name === 'else' || this.holds(name, rest, token)) open.state = 'taken';
      return;
    }
    if (this.isSkipping() || IGNORED.includes(name)) return;
    if (name === 'define') return this.define(rest, token);
    if (name === 'undef') return void this.macros.defined.delete(/\w+/.exec(rest)?.[0] ?? '');
    if (name === 'error') throw new SnippetError(token, token.text);
    throw new SnippetError(
      token,
      `#${name} is not a directive of C.${name === 'version' ? ' Shader source goes in a string.' : ''}`,
    );
  }
}

export function preprocess(source: string): Token[] {
  if (source.length > MOST_CHARACTERS)
    throw new SnippetError({ line: 1, column: 1 }, 'the snippet is too long: it may have 8,000,000 characters');
  return new Preprocessor().run(source.replace(/\r\n?/g, '\n').trimEnd());
}
