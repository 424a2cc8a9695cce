// Splits C into tokens, and does the little preprocessing that tutorials need.
import { type Place, SnippetError } from './error.js';
import { Macros, MOST_TOKENS } from './macros.js';

export interface Token extends Place {
  readonly kind: 'word' | 'number' | 'string' | 'character' | 'symbol' | 'end';
  /** As written. A string or character is its contents instead, one code unit for each byte. */
  readonly text: string;
}

const PATTERNS: [Token['kind'] | 'space' | 'raw' | 'directive', RegExp][] = [
  ['space', /(?:[\s\u200b]|\\\n)+|\/\/(?:\\\n|.)*|\/\*[^]*?\*\//y],
  ['directive', /#(?:\\\n|\/\*[^]*?\*\/|.)*/y],
  ['raw', /R"([^\s()\\"]{0,16})\(([^]*?)\)\1"/y],
  ['string', /"((?:\\[^]|[^"\\\n])*)"/y],
  ['character', /'((?:\\.|[^'\\\n])+)'/y],
  ['number', /\.?\d(?:[eE][+-]|'?[\w.])*/y],
  ['word', /(?:std::)?[A-Za-z_]\w*/y],
  ['symbol', /<<=|>>=|\.\.\.|\+\+|--|<<|>>|&&|\|\||::|->|[-+*/%&|^<>=!]=|\/(?!\*)|[-+*%&|^<>=!~?:;,.(){}[\]]/y],
];
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', a: '\x07', b: '\b', f: '\f', v: '\v', '\n': '' };
const MOST_CHARACTERS = 8_000_000;

export function utf8Bytes(text: string): string {
  return text.replace(/[\x80-\uffff]+/g, (wide) =>
    Array.from(new TextEncoder().encode(wide), (byte) => String.fromCharCode(byte)).join(''),
  );
}

function unescape(text: string): string {
  return utf8Bytes(text).replace(/\\(x[\da-fA-F]{1,2}|[0-7]{1,3}|[^])/g, (_, escape: string) => {
    if (/^x./.test(escape)) return String.fromCharCode(parseInt(escape.slice(1), 16));
    return /^[0-7]/.test(escape) ? String.fromCharCode(parseInt(escape, 8)) : (ESCAPES[escape] ?? escape);
  });
}

function describeStray(source: string, at: number): string {
  const character = String.fromCodePoint(source.codePointAt(at)!);
  if (source.startsWith('/*', at)) return 'this comment never ends';
  if (character === '"' || character === "'") return 'this literal has no closing quote on its line';
  if (/[“”‘’–−]/.test(character)) return `${character} is typographic, as web pages print it; retype it as plain ASCII`;
  return `the character ${JSON.stringify(character)} has no meaning in C`;
}

class Scanner {
  private readonly expanded: Token[] = [];
  /** What has been read since the last directive. */
  readonly tokens: Token[] = [];
  private readonly macros = new Macros();

  /** Gives all the tokens so far, with their macros expanded. */
  flush(): Token[] {
    return this.macros.expand(this.tokens.splice(0), this.expanded);
  }

  private directive(text: string, place: Place): void {
    const [, name, rest] = /^#\s*(\w*)([^]*)$/.exec(text)!;
    if (name === 'include' || name === 'pragma') return;
    if (name !== 'define') {
      const advice = name === 'version' ? ' Shader source goes in a string.' : '';
      throw new SnippetError(place, `#${name} is not supported; only #include and #define are.${advice}`);
    }
    const [, macro, list, body] = /^\s+(\w+)(?:\(([\w\s,]*)\)|(?![\w(]))([^]*)$/.exec(rest) ?? [];
    if (!macro) throw new SnippetError(place, '#define takes a name, and any parameters by name');
    const scanner = new Scanner();
    scanner.scan(body, place.line, true);
    this.flush();
    const parameters = list === undefined ? null : (list.match(/\w+/g) ?? []);
    this.macros.defined.set(macro, { parameters, body: scanner.tokens });
  }

  /** Gives the last line. */
  scan(source: string, firstLine: number, isMacro = false): number {
    let line = firstLine;
    let lineStart = 0;
    for (let at = 0; at < source.length;) {
      const place = { line, column: at - lineStart + 1 };
      let match: RegExpExecArray | null = null;
      const found = PATTERNS.find(([, pattern]) => {
        pattern.lastIndex = at;
        return (match = pattern.exec(source));
      });
      if (!found) throw new SnippetError(place, describeStray(source, at));
      const [kind] = found;
      const [text, first, second] = match! as RegExpExecArray;
      if (kind === 'directive' && isMacro) throw new SnippetError(place, '# and ## in a macro are not supported');
      if (kind === 'directive') this.directive(text, place);
      else if (kind === 'raw') this.tokens.push({ ...place, kind: 'string', text: utf8Bytes(second) });
      else if (kind === 'string' || kind === 'character') this.tokens.push({ ...place, kind, text: unescape(first) });
      else if (kind !== 'space') this.tokens.push({ ...place, kind, text: text.replace(/^std::/, '') });
      if (this.tokens.length > MOST_TOKENS) throw new SnippetError(place, 'the snippet is too long');
      line += text.split('\n').length - 1;
      if (text.includes('\n')) lineStart = at + text.lastIndexOf('\n') + 1;
      at += text.length;
    }
    return line;
  }
}

export class TokenStream {
  private readonly tokens: Token[];
  private position = 0;

  constructor(source: string) {
    if (source.length > MOST_CHARACTERS)
      throw new SnippetError({ line: 1, column: 1 }, 'the snippet is too long: it may have 8,000,000 characters');
    const scanner = new Scanner();
    const line = scanner.scan(source.replace(/\r\n?/g, '\n').trimEnd(), 1);
    this.tokens = scanner.flush();
    this.tokens.push({ kind: 'end', text: '', line, column: 1 });
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    if (token.kind !== 'end') this.position++;
    return token;
  }

  /** The text of a word or symbol, and '' for a literal, whose contents must not be taken for syntax. */
  syntax(ahead = 0): string {
    const { kind, text } = this.peek(ahead);
    return kind === 'word' || kind === 'symbol' ? text : '';
  }

  accept(text: string): boolean {
    if (this.syntax() !== text) return false;
    this.position++;
    return true;
  }

  expect(text: string): void {
    if (this.accept(text)) return;
    // What is missing belongs at the end of what came before, which may be lines earlier.
    throw new SnippetError(this.peek(-1), `expected '${text}' before ${describeToken(this.peek())}`);
  }
}

export function describeToken({ kind, text }: Token): string {
  return kind === 'end' ? 'the end of the snippet' : kind === 'string' ? 'a string' : `'${text}'`;
}
