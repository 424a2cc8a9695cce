import { checkLimit, quote, reject } from '../diagnostics.js';
import type { Language } from '../language.js';
import { PRECEDENCE } from '../precedence.js';
import type { MacroExpander } from './macros.js';
import type { Token } from './scanner.js';

function apply(operator: string, left: bigint, right: bigint): bigint | boolean {
  switch (operator) {
    case '*':
      return left * right;
    case '/':
      return right === 0n ? 0n : left / right;
    case '%':
      return right === 0n ? 0n : left % right;
    case '+':
      return left + right;
    case '-':
      return left - right;
    case '<<':
      return left << (right & 63n);
    case '>>':
      return left >> (right & 63n);
    case '<':
      return left < right;
    case '>':
      return left > right;
    case '<=':
      return left <= right;
    case '>=':
      return left >= right;
    case '==':
      return left === right;
    case '!=':
      return left !== right;
    case '&':
      return left & right;
    case '^':
      return left ^ right;
    case '|':
      return left | right;
    case '&&':
      return left !== 0n && right !== 0n;
    default:
      return left !== 0n || right !== 0n;
  }
}

/** Evaluates the macro-expanded integer expressions of #if, #elif and #line. */
export class ConditionReader {
  private next = 0;
  private depth = 0;

  constructor(
    private readonly tokens: Token[],
    private readonly directive: Token,
    private readonly expander: MacroExpander,
    private readonly language: Language,
  ) {}

  get done(): boolean {
    return this.next >= this.tokens.length;
  }

  finish(): void {
    if (!this.done) this.unexpected(this.tokens[this.next]);
  }

  /** `live` is false in an operand that && or || has cut short, where only syntax matters. */
  expression(minimum = 1, live = true): bigint {
    let left = this.operand(live);
    while (!this.done) {
      const { text, at } = this.tokens[this.next];
      const precedence = text === '^^' ? 0 : (PRECEDENCE.get(text) ?? 0);
      if (precedence < minimum) break;
      this.next++;
      const decided = text === '&&' ? left === 0n : text === '||' && left !== 0n;
      const right = this.expression(precedence + 1, live && !decided);
      if (live && right === 0n && (text === '/' || text === '%'))
        reject(at, `division by zero in #${this.directive.text}`);
      left = this.wrap(BigInt(apply(text, left, right)));
    }
    return left;
  }

  private wrap(value: bigint): bigint {
    return BigInt.asIntN(this.language.webgl ? 32 : 64, value);
  }

  private operand(live: boolean): bigint {
    const token = this.take();
    if (token.kind === 'number') return this.integer(token);
    if (token.text === 'defined') return this.defined();
    if (token.kind === 'word') {
      if (live && (this.language.es || this.directive.text === 'line')) {
        reject(token.at, `${quote(token.text)} is not a defined macro, so #${this.directive.text} cannot use it`);
      }
      return 0n;
    }
    checkLimit('nesting', ++this.depth, token.at, 'nesting');
    const value = this.prefixed(token, live);
    this.depth--;
    return value;
  }

  private prefixed(token: Token, live: boolean): bigint {
    if (token.text === '+') return this.operand(live);
    if (token.text === '-') return this.wrap(-this.operand(live));
    if (token.text === '~') return ~this.operand(live);
    if (token.text === '!') return BigInt(this.operand(live) === 0n);
    if (token.text !== '(') this.unexpected(token);
    const value = this.expression(1, live);
    this.closeParenthesis();
    return value;
  }

  private defined(): bigint {
    let name = this.take();
    const bracketed = name.text === '(';
    if (bracketed) name = this.take();
    if (name.kind !== 'word') reject(name.at, `'defined' needs a macro name, not ${quote(name.text)}`);
    if (bracketed) this.closeParenthesis();
    return this.expander.isDefined(name) ? 1n : 0n;
  }

  private integer(token: Token): bigint {
    const match = /^(?:0([0-7]{1,22})|(0[xX][\da-fA-F]{1,16}|0|[1-9]\d{0,19}))[uU]?$/.exec(token.text);
    if (!match) reject(token.at, `${quote(token.text)} is not an integer that #${this.directive.text} can use`);
    const value = BigInt(match[2] ?? `0o${match[1]}`);
    if (this.language.webgl && value > 0xffffffffn) reject(token.at, `${quote(token.text)} does not fit in 32 bits`);
    return this.wrap(value);
  }

  private closeParenthesis(): void {
    const token = this.take();
    if (token.text !== ')') this.unexpected(token);
  }

  private take(): Token {
    if (this.done) reject(this.directive.at, `the expression of #${this.directive.text} is missing or incomplete`);
    return this.tokens[this.next++];
  }

  private unexpected(token: Token): never {
    reject(token.at, `unexpected ${quote(token.text)} in #${this.directive.text}`);
  }
}
