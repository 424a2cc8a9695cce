// `#define`, with and without parameters.
import { SnippetError, type Place } from './error.js';
import { scan, utf8Bytes, type Token } from './tokens.js';

export interface Macro {
  /** `null` for a macro that is used without parentheses. `...` is the parameter `__VA_ARGS__`. */
  readonly parameters: readonly string[] | null;
  readonly body: readonly Token[];
}

export const MOST_TOKENS = 2_000_000;
const DEEPEST = 200;

const isSymbol = (token: Token | undefined, text: string): boolean => token?.kind === 'symbol' && token.text === text;

/** The arguments after the name at `start`, and the position of their closing parenthesis. */
function argumentsAt(tokens: readonly Token[], start: number, most: number): { given: Token[][]; end: number } {
  const given: Token[][] = [[]];
  for (let end = start + 2, depth = 0; end < tokens.length; end++) {
    const token = tokens[end];
    if (isSymbol(token, '(')) depth++;
    if (isSymbol(token, ')') && depth-- === 0) return { given, end };
    if (isSymbol(token, ',') && depth === 0 && given.length < most) given.push([]);
    else given.at(-1)!.push(token);
  }
  throw new SnippetError(tokens[start], `the ( after ${tokens[start].text} is never closed`);
}

const spellingOf = (tokens: readonly Token[]): string =>
  tokens
    .map(({ spelling, text }) => spelling ?? text)
    .join('')
    .trim();

/** `##`. Next to an argument that is empty, it does nothing. */
function pasted(left: Token | undefined, right: Token[], place: Place): Token[] {
  if (!left || right.length === 0 || isSymbol(left, ',')) return left ? [left, ...right] : right;
  const joined = [...scan(spellingOf([left]) + spellingOf([right[0]]), place.line, null)];
  return [...joined, ...right.slice(1)];
}

export class Macros {
  readonly defined = new Map<string, Macro>();
  private handled = 0;

  /** A macro's own tokens take the place of its use. Those in `active` are being expanded, and so stay as they are. */
  expand(tokens: readonly Token[], into: Token[], active: readonly string[] = [], depth = 0): Token[] {
    for (let at = 0; at < tokens.length; at++) {
      const token = tokens[at];
      const { text } = token;
      // A long string costs by its length, or a macro could copy it without bound.
      this.count(1 + (text.length >> 4), token);
      const macro = token.kind === 'word' && !active.includes(text) ? this.defined.get(text) : undefined;
      if (!macro || (macro.parameters && !isSymbol(tokens[at + 1], '('))) {
        const isLine = token.kind === 'word' && text === '__LINE__';
        into.push(
          isLine ? { kind: 'number', text: String(token.line), line: token.line, column: token.column } : token,
        );
        continue;
      }
      if (depth > DEEPEST) throw new SnippetError(token, 'macros are nested too deeply');
      const parameters = macro.parameters ?? [];
      const isVariadic = parameters.at(-1) === '__VA_ARGS__';
      const { given, end } = macro.parameters
        ? argumentsAt(tokens, at, isVariadic ? parameters.length : Infinity)
        : { given: [], end: at };
      if (isVariadic && given.length === parameters.length - 1) given.push([]);
      const count = parameters.length === 0 && given.length === 1 && given[0].length === 0 ? 0 : given.length;
      if (count !== parameters.length)
        throw new SnippetError(token, `the macro ${text}(${parameters.join(', ')}) was given ${count} arguments`);
      this.count(end - at, token);
      const expanded: Token[][] = [];
      const body = this.substitute(
        macro,
        token,
        given,
        (index) => (expanded[index] ??= this.expand(given[index], [], active, depth + 1)),
      );
      this.expand(body, into, [...active, text], depth + 1);
      at = end;
    }
    return into;
  }

  private substitute(
    { parameters, body }: Macro,
    use: Token,
    given: Token[][],
    expanded: (index: number) => Token[],
  ): Token[] {
    const { line, column } = use;
    const indexOf = (part: Token | undefined): number =>
      part?.kind === 'word' ? (parameters?.indexOf(part.text) ?? -1) : -1;
    const result: Token[] = [];
    let lastLength = 0;
    for (let at = 0; at < body.length; at++) {
      const isPasted = isSymbol(body[at], '##') && at + 1 < body.length && ++at > 0;
      const index = indexOf(body[at]);
      let value: Token[] = [{ ...body[at], line, column }];
      if (isSymbol(body[at], '#') && indexOf(body[at + 1]) >= 0) {
        const spelling = spellingOf(given[indexOf(body[++at])]);
        value = [{ kind: 'string', text: utf8Bytes(spelling), spelling: JSON.stringify(spelling), line, column }];
      } else if (index >= 0) {
        value = isPasted || isSymbol(body[at + 1], '##') ? given[index] : expanded(index);
      }
      // `, ## __VA_ARGS__` drops the comma when there are no more arguments.
      if (isPasted && value.length === 0 && isSymbol(result.at(-1), ',')) result.pop();
      else if (isPasted) value = pasted(lastLength > 0 ? result.pop() : undefined, value, use);
      this.count(
        value.reduce((sum, { text }) => sum + 1 + (text.length >> 4), 0),
        use,
      );
      for (const token of value) result.push(token);
      lastLength = value.length;
    }
    return result;
  }

  private count(tokens: number, place: Place): void {
    this.handled += tokens;
    if (this.handled > MOST_TOKENS) throw new SnippetError(place, 'the snippet is too long');
  }
}
