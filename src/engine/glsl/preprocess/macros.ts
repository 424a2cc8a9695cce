import { checkLimit, quote, reject } from '../diagnostics.js';
import { makeToken, scan, type Token } from './scanner.js';

export interface Macro {
  /** Each name's position; null for an object-like macro. */
  parameters: Map<string, number> | null;
  body: Token[];
  /** Being expanded, so that it cannot expand again. */
  active: boolean;
}

/** Gives the value of a predefined macro such as __LINE__, or undefined for any other name. */
export type Predefined = (name: string, at: number) => number | undefined;

/** A list of tokens being read, and the macro whose expansion it is. */
interface Frame {
  tokens: Token[];
  next: number;
  macro: Macro | null;
}

function peek(frames: Frame[]): Token | undefined {
  for (;;) {
    const frame = frames[frames.length - 1];
    if (frame.next < frame.tokens.length) return frame.tokens[frame.next];
    if (!frame.macro) return undefined;
    frame.macro.active = false;
    frames.pop();
  }
}

function read(frames: Frame[]): Token | undefined {
  const frame = frames[frames.length - 1];
  if (frame.next < frame.tokens.length) return frame.tokens[frame.next++];
  return peek(frames) && read(frames);
}

/** Predefined macros start with "__" or "GL". */
function mayBePredefined(name: string): boolean {
  const first = name.charCodeAt(0);
  return first === 95 || first === 71;
}

/** The C++ rules of macro replacement, without stringification. */
export class MacroExpander {
  readonly macros = new Map<string, Macro>();
  /** While set, the operand of `defined` is left as it is. */
  inCondition = false;
  private produced = 0;
  private depth = 0;
  /** Where the latest call's closing parenthesis is, which is the line that `__LINE__` in its body gives. */
  private callEnd = 0;

  constructor(private readonly predefined: Predefined) {}

  isDefined(token: Token): boolean {
    const name = token.text;
    return this.macros.has(name) || (mayBePredefined(name) && this.predefined(name, token.at) !== undefined);
  }

  expand(tokens: Token[], output: Token[]): Token[] {
    const frames: Frame[] = [{ tokens, next: 0, macro: null }];
    let afterDefined = false;
    for (let token = read(frames); token; token = read(frames)) {
      if (token.kind !== 'word' || token.painted) {
        output.push(token);
        continue;
      }
      const macro = this.macros.get(token.text);
      if (afterDefined) {
        output.push(token);
      } else if (!macro) {
        const value = mayBePredefined(token.text) ? this.predefined(token.text, token.at) : undefined;
        output.push(value === undefined ? token : makeToken('number', String(value), token.at));
      } else if (macro.active) {
        output.push({ ...token, painted: true });
      } else if (macro.parameters && peek(frames)?.text !== '(') {
        output.push(token);
      } else {
        const replacement = this.replace(
          macro,
          token,
          macro.parameters ? this.readArguments(frames, token, macro) : [],
        );
        macro.active = true;
        frames.push({ tokens: replacement, next: 0, macro });
      }
      afterDefined = this.inCondition && token.text === 'defined';
    }
    return output;
  }

  private readArguments(frames: Frame[], name: Token, macro: Macro): Token[][] {
    const values: Token[][] = [[]];
    let open = 0;
    read(frames);
    for (;;) {
      const token = read(frames);
      if (!token) reject(name.at, `the call of macro ${quote(name.text)} has no closing parenthesis`);
      this.count(1, name.at);
      this.callEnd = token.at;
      if (token.text === ')' && open-- === 0) break;
      if (token.text === '(') open++;
      if (token.text === ',' && open === 0) values.push([]);
      else values[values.length - 1].push(this.macros.get(token.text)?.active ? { ...token, painted: true } : token);
    }
    const expected = macro.parameters!.size;
    const given = expected === 0 && values.length === 1 && values[0].length === 0 ? 0 : values.length;
    if (given !== expected) reject(name.at, `macro ${quote(name.text)} takes ${expected} arguments, not ${given}`);
    return values;
  }

  private replace(macro: Macro, name: Token, values: Token[][]): Token[] {
    const { body, parameters } = macro;
    const end = parameters ? this.callEnd : name.at;
    const placeOf = ({ text }: Token): number => (text === '__LINE__' || this.macros.has(text) ? end : name.at);
    const expanded: Token[][] = [];
    const result: Token[] = [];
    // Where the left operand of a following ## starts; it is empty when nothing lies beyond.
    let operandStart = 0;
    for (let index = 0; index < body.length; index++) {
      if (body[index].text === '##') continue;
      const pasteLeft = index > 0 && body[index - 1].text === '##';
      const parameter = parameters?.get(body[index].text) ?? -1;
      let piece: Token[];
      if (parameter < 0) piece = [makeToken(body[index].kind, body[index].text, placeOf(body[index]))];
      else if (pasteLeft || body[index + 1]?.text === '##') piece = values[parameter];
      else piece = expanded[parameter] ??= this.expandArgument(values[parameter], name.at);
      this.count(piece.length + 1, name.at);
      if (!pasteLeft) operandStart = result.length;
      const joins = pasteLeft && piece.length > 0 && result.length > operandStart;
      if (joins) result.push(this.paste(result.pop()!, piece[0], name.at));
      for (let next = joins ? 1 : 0; next < piece.length; next++) result.push(piece[next]);
    }
    return result;
  }

  private expandArgument(tokens: Token[], at: number): Token[] {
    checkLimit('nesting', ++this.depth, at, 'the nesting of macro calls');
    const expanded = this.expand(tokens, []);
    this.depth--;
    return expanded;
  }

  private paste(left: Token, right: Token, at: number): Token {
    const text = left.text + right.text;
    this.count(text.length, at);
    const tokens = scan(text, 0, text.length, []);
    if (tokens.length !== 1) reject(at, `pasting ${quote(left.text)} and ${quote(right.text)} does not give one token`);
    return makeToken(tokens[0].kind, text, at);
  }

  private count(tokens: number, at: number): void {
    this.produced += tokens;
    checkLimit('expandedTokens', this.produced, at, 'the number of tokens from macro expansion');
  }
}
