// `#define`, with and without parameters.
import { type Place, SnippetError } from './error.js';
import type { Token } from './tokens.js';

export interface Macro {
  /** `null` for a macro that is used without parentheses. */
  readonly parameters: readonly string[] | null;
  readonly body: readonly Token[];
}

export const MOST_TOKENS = 2_000_000;
const DEEPEST = 200;

const isSymbol = (token: Token | undefined, text: string): boolean => token?.kind === 'symbol' && token.text === text;

/** The arguments after the name at `start`, and the position of their closing parenthesis. */
function argumentsAt(tokens: readonly Token[], start: number, place: Place): { given: Token[][]; end: number } {
  const given: Token[][] = [[]];
  for (let end = start + 2, depth = 0; end < tokens.length; end++) {
    const token = tokens[end];
    if (isSymbol(token, '(')) depth++;
    if (isSymbol(token, ')') && depth-- === 0) return { given, end };
    if (isSymbol(token, ',') && depth === 0) given.push([]);
    else given.at(-1)!.push(token);
  }
  throw new SnippetError(place, `the ( after ${tokens[start].text} is never closed`);
}

export class Macros {
  readonly defined = new Map<string, Macro>();
  private handled = 0;

  /** A macro's own tokens take the place of its use. Those in `active` are being expanded, and so stay as they are. */
  expand(tokens: readonly Token[], into: Token[], active: readonly string[] = [], depth = 0): Token[] {
    for (let at = 0; at < tokens.length; at++) {
      const token = tokens[at];
      const { text, line, column } = token;
      // A long string costs by its length, or a macro could copy it without bound.
      this.count(1 + (text.length >> 4), token);
      const macro = token.kind === 'word' && !active.includes(text) ? this.defined.get(text) : undefined;
      if (!macro || (macro.parameters && !isSymbol(tokens[at + 1], '('))) {
        into.push(token);
        continue;
      }
      if (depth > DEEPEST) throw new SnippetError(token, 'macros are nested too deeply');
      const { given, end } = macro.parameters ? argumentsAt(tokens, at, token) : { given: [], end: at };
      const parameters = macro.parameters ?? [];
      const count = parameters.length === 0 && given.length === 1 && given[0].length === 0 ? 0 : given.length;
      if (count !== parameters.length)
        throw new SnippetError(token, `the macro ${text}(${parameters.join(', ')}) was given ${count} arguments`);
      this.count(end - at, token);
      const values = given.map((each) => this.expand(each, [], active, depth + 1));
      const body = macro.body.flatMap((part) => {
        const value = (part.kind === 'word' && values[parameters.indexOf(part.text)]) || [{ ...part, line, column }];
        this.count(value.length, token);
        return value;
      });
      this.expand(body, into, [...active, text], depth + 1);
      at = end;
    }
    return into;
  }

  private count(tokens: number, place: Place): void {
    this.handled += tokens;
    if (this.handled > MOST_TOKENS) throw new SnippetError(place, 'the snippet is too long');
  }
}
