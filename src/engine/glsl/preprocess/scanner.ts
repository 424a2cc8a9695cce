import { checkLimit } from '../diagnostics.js';

/** The scanner gives every word the kind 'word'; the parser refines it to 'keyword', 'type' or 'identifier'. */
export type TokenKind = 'word' | 'keyword' | 'type' | 'identifier' | 'number' | 'operator' | 'invalid' | 'end';

export interface Token {
  kind: TokenKind;
  text: string;
  at: number;
  /** Met inside its own macro's expansion, and so never to be expanded. */
  painted: boolean;
}

export function makeToken(kind: TokenKind, text: string, at: number): Token {
  return { kind, text, at, painted: false };
}

// Sticky patterns run as native code from the first shader on, which a loop over characters does not.
const WORD = /\w+/y;
const NUMBER = /0[xX]\w*|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?\w*/y;
const OPERATOR = /<<=?|>>=?|\+\+|--|&&|\|\||\^\^|##|[-+*/%<>=!&|^]=?|[.~?:[\]{}#]/y;
const SPACE = /[ \t\v\f]+/y;

function take(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

/** Appends the tokens of `text` from `start` up to `end`, which must be the end of a line. */
export function scan(text: string, start: number, end: number, tokens: Token[]): Token[] {
  let at = start;
  while (at < end) {
    const code = text.charCodeAt(at);
    let kind: TokenKind = 'operator';
    let next = at + 1;
    if (code === 32 || (code >= 9 && code <= 12)) {
      at = text.charCodeAt(next) === 32 ? take(SPACE, text, next) : next;
      continue;
    } else if ((code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95) {
      kind = 'word';
      next = take(WORD, text, at);
    } else if (code !== 40 && code !== 41 && code !== 44 && code !== 59) {
      next = code >= 46 && code <= 57 ? take(NUMBER, text, at) : at;
      if (next > at) kind = 'number';
      else next = take(OPERATOR, text, at);
      if (next === at) {
        kind = 'invalid';
        next++;
      }
    }
    const count = tokens.push({ kind, text: text.slice(at, next), at, painted: false });
    checkLimit('tokens', count, at, 'the number of tokens');
    at = next;
  }
  return tokens;
}
