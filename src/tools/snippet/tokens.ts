// Splits C into tokens.
import { SnippetError, type Place } from './error.js';

export interface Token extends Place {
  readonly kind: 'word' | 'number' | 'string' | 'character' | 'symbol' | 'directive' | 'end';
  /** As written. A string or character is its contents instead, one code unit for each byte. */
  readonly text: string;
  /** As written, after a space if it had any before it. It is what `#` makes a string of. */
  readonly spelling?: string;
}

const PATTERNS: [Token['kind'] | 'space' | 'raw', RegExp][] = [
  ['space', /(?:[\s\u200b]|\\\n)+|\/\/(?:\\\n|.)*|\/\*[^]*?\*\//y],
  ['raw', /R"([^\s()\\"]{0,16})\(([^]*?)\)\1"/y],
  ['string', /"((?:\\[^]|[^"\\\n])*)"/y],
  ['character', /'((?:\\.|[^'\\\n])+)'/y],
  ['number', /\.?\d(?:[eE][+-]|'?[\w.])*/y],
  ['word', /(?:std::)?[A-Za-z_]\w*/y],
  ['symbol', /<<=|>>=|\.\.\.|\+\+|--|<<|>>|&&|\|\||::|->|##?|[-+*/%&|^<>=!]=|\/(?!\*)|[-+*%&|^<>=!~?:;,.(){}[\]]/y],
];
const DIRECTIVE = /#(?:\\\n|"(?:\\[^]|[^"\\\n])*"|\/\/.*|\/\*[^]*?\*\/|.)*/y;
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', a: '\x07', b: '\b', f: '\f', v: '\v', '\n': '' };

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

/**
 * `isSkipping` tells when the text is left out by `#if`, where it need not be C. It is `null` for the text of a
 * directive, in which `#` is an operator.
 */
export function* scan(source: string, firstLine: number, isSkipping: (() => boolean) | null): Generator<Token> {
  let line = firstLine;
  let lineStart = 0;
  let space = '';
  const patterns = isSkipping ? [['directive', DIRECTIVE] as const, ...PATTERNS] : PATTERNS;
  for (let at = 0; at < source.length;) {
    const place = { line, column: at - lineStart + 1 };
    let match: RegExpExecArray | null = null;
    const found = patterns.find(([, pattern]) => {
      pattern.lastIndex = at;
      return (match = pattern.exec(source));
    });
    if (!found && !isSkipping?.()) throw new SnippetError(place, describeStray(source, at));
    const [kind] = found ?? ['space'];
    const [text, first, second] = (match as RegExpExecArray | null) ?? [source[at]];
    const common = { ...place, spelling: space + text };
    if (kind === 'raw') yield { ...common, kind: 'string', text: utf8Bytes(second) };
    else if (kind === 'string' || kind === 'character') yield { ...common, kind, text: unescape(first) };
    else if (kind !== 'space') yield { ...common, kind, text: text.replace(/^std::/, '') };
    space = kind === 'space' ? ' ' : '';
    if (text.includes('\n')) {
      line += text.split('\n').length - 1;
      lineStart = at + text.lastIndexOf('\n') + 1;
    }
    at += text.length;
  }
}

export class TokenStream {
  private position = 0;

  /** The last token is the end. */
  constructor(private readonly tokens: readonly Token[]) {}

  has(word: string): boolean {
    return this.tokens.some(({ kind, text }) => kind === 'word' && text === word);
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
