import { beyondReach, SnippetError } from './error.js';
import { functionCall, type CFunction } from './functions.js';
import { ALLOCATION, free } from './library.js';
import { allocate, requirePointer, stringPointer, type Pointer } from './memory.js';
import { isPredefinedFunction, predefined, predefinedCall, refuseName } from './names.js';
import type { Expression } from './operators.js';
import {
  assignment,
  binary,
  bytesOfText,
  cast,
  constant,
  dereference,
  element,
  member,
  requireNumber,
  stored,
} from './operators.js';
import { describeToken, type Token } from './tokens.js';
import { TypeReader } from './type-reader.js';
import type { CType } from './types.js';
import * as Types from './types.js';

const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'].map((level) =>
  level.split(' '),
);
export const ADDITIVE_LEVEL = LEVELS.length - 2;
const MOST_OPERANDS = 500;
const ONE = constant(Types.INT, 1);
const ZERO = constant(Types.INT, 0);

function numberLiteral(token: Token): Expression {
  const text = token.text.replaceAll("'", '');
  const [, digits, suffix] = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?l{0,2}|l{1,2}u)$/i.exec(text) ?? [];
  if (digits) {
    const value = /^0\d/.test(digits) ? parseInt(digits, 8) : Number(digits);
    const isUnsigned = /u/i.test(suffix) || (digits[0] === '0' && value > 0x7fffffff);
    const isLong = /l/i.test(suffix) || value > (isUnsigned ? 0xffffffff : 0x7fffffff);
    return constant(isLong ? (isUnsigned ? Types.SIZE : Types.LONG) : isUnsigned ? Types.UNSIGNED : Types.INT, value);
  }
  const [, real, single] = /^((?:\d+\.\d*|\.\d+|\d+(?=e))(?:e[+-]?\d+)?)(?:(f)|l?)$/i.exec(text) ?? [];
  if (!real) throw new SnippetError(token, `${token.text} is not a number`);
  return single ? constant(Types.FLOAT, Math.fround(Number(real))) : constant(Types.DOUBLE, Number(real));
}

function stringLiteral(text: string): Expression {
  return constant({ kind: 'array', to: Types.CHAR, length: text.length + 1 }, stringPointer(text));
}

function stringMethod({ evaluate }: Expression, name: Token): Expression {
  if (/^(c_str|data)$/.test(name.text)) return { type: Types.TEXT, evaluate: () => evaluate() || stringPointer('') };
  if (/^(size|length)$/.test(name.text)) return { type: Types.SIZE, evaluate: () => bytesOfText(evaluate()).length };
  if (name.text === 'empty') return { type: Types.BOOL, evaluate: () => Number(bytesOfText(evaluate()) === '') };
  return beyondReach(name, `std::string::${name.text} is not supported here`);
}

/** Reads expressions, checking them as it goes. */
export abstract class ExpressionReader extends TypeReader {
  /** The function whose body is being read. */
  protected inside: CFunction | null = null;
  protected readonly functions = new Map<string, CFunction>();
  private openExpressions = 0;
  private operands = 0;

  /** Reads values in braces, and gives what makes a new variable of them. */
  protected abstract braced(type: CType, place: Token): { type: CType; make: () => Pointer };

  /** Running an expression recurses as deeply as it is long, so each outermost one has a limit. */
  protected bounded(read: () => Expression): Expression {
    if (this.openExpressions++ === 0) this.operands = 0;
    const expression = read();
    this.openExpressions--;
    return expression;
  }

  private countOperand(place: Token): void {
    if (++this.operands > MOST_OPERANDS)
      throw new SnippetError(
        place,
        `this expression is too long, or nested too deeply: it has over ${MOST_OPERANDS} parts`,
      );
  }

  protected expression(): Expression {
    return this.bounded(() => {
      const first = this.assignment();
      if (!this.tokens.accept(',')) return first;
      const rest = this.expression();
      return { type: rest.type, evaluate: () => (first.evaluate(), rest.evaluate()) };
    });
  }

  protected assignment(): Expression {
    return this.bounded(() => {
      const left = this.binary(0);
      const place = this.tokens.peek();
      if (this.tokens.accept('?')) return this.choice(left, place);
      if (!/^([-+*/%&|^]|<<|>>)?=$/.test(this.tokens.syntax())) return left;
      return assignment(this.tokens.next().text.slice(0, -1), left, this.valueFor(left.type), place);
    });
  }

  /** C++ takes braces wherever the type is known. */
  protected valueFor(type: CType | undefined): Expression {
    return type && this.tokens.syntax() === '{' ? this.literalOf(type) : this.assignment();
  }

  private literalOf(given: CType): Expression {
    const { type, make } = this.braced(given, this.tokens.peek());
    return stored(type, make);
  }

  private choice(condition: Expression, place: Token): Expression {
    const sides = [this.expression(), (this.tokens.expect(':'), this.assignment())];
    const other = sides.find(({ type }) => type.kind !== 'number');
    const type = other
      ? Types.decayed(other.type)
      : Types.commonType(requireNumber(sides[0], place, 'a choice'), requireNumber(sides[1], place, 'a choice'));
    const [first, second] = sides.map((side) => cast(type, side, place));
    const isConstant = condition.isConstant && first.isConstant && second.isConstant;
    return { type, isConstant, evaluate: () => (condition.evaluate() !== 0 ? first : second).evaluate() };
  }

  protected binary(level: number): Expression {
    if (level === LEVELS.length) return this.unary();
    let left = this.binary(level + 1);
    while (LEVELS[level].includes(this.tokens.syntax())) {
      const operator = this.tokens.next();
      left = binary(operator.text, left, this.binary(level + 1), operator);
    }
    return left;
  }

  /** As in `float(x)` and `Vertex{…}`. */
  protected startsConversion(ahead = 0): boolean {
    const { tokens } = this;
    const isCall = tokens.syntax(ahead + 1) === '(' && tokens.syntax(ahead + 2) !== '*';
    return (
      this.startsType(ahead) &&
      !/^(struct|union|enum)$/.test(tokens.syntax(ahead)) &&
      (isCall || tokens.syntax(ahead + 1) === '{')
    );
  }

  private acceptTypeInParentheses(): CType | null {
    if (this.tokens.syntax() !== '(' || !this.startsType(1) || this.startsConversion(1)) return null;
    this.tokens.next();
    const type = this.typeName();
    this.tokens.expect(')');
    return type;
  }

  private unary(): Expression {
    const { tokens } = this;
    const place = tokens.peek();
    this.countOperand(place);
    const type = this.acceptTypeInParentheses();
    if (type)
      return tokens.syntax() === '{' ? this.postfix(this.literalOf(type)) : cast(type, this.unary(), place, true);
    if (tokens.accept('sizeof')) return this.size();
    if (tokens.accept('+')) return this.unary();
    if (tokens.accept('-')) return binary('*', constant(Types.INT, -1), this.unary(), place);
    if (tokens.accept('~')) return binary('^', constant(Types.INT, -1), this.unary(), place);
    if (tokens.accept('!')) return binary('==', this.unary(), ZERO, place);
    if (tokens.accept('*')) return dereference(this.unary(), place);
    if (tokens.accept('++') || tokens.accept('--')) return assignment(place.text[0], this.unary(), ONE, place);
    if (!this.find(place.text) && tokens.accept('new')) return this.allocation(place);
    if (!this.find(place.text) && tokens.accept('delete')) return this.deletion();
    if (!tokens.accept('&')) return this.postfix(this.primary());
    const operand = this.unary();
    const evaluate = operand.address ?? operand.locate ?? (operand.type.kind === 'function' && operand.evaluate);
    if (!evaluate) throw new SnippetError(place, '& needs a variable or an element of an array');
    return { type: Types.pointerTo(operand.type), evaluate };
  }

  private size(): Expression {
    const named = this.acceptTypeInParentheses();
    const { type, locate } = named ? { type: named, locate: undefined } : this.unary();
    const size = Types.sizeOf(type);
    // The length of this array is known only once it is made.
    return size === Infinity && locate
      ? { type: Types.SIZE, evaluate: () => locate().bytes().length }
      : constant(Types.SIZE, size);
  }

  private allocation(place: Token): Expression {
    const { type, length } = this.declarator(this.specifiers().type);
    const made = type.kind === 'function' ? type.returns : type;
    if (this.tokens.syntax() === '(' || this.tokens.syntax() === '{')
      beyondReach(place, 'new with values is C++ that is not supported here');
    const to = made.kind === 'array' ? made.to : made;
    const size = (): number => (length ? Number(length.evaluate()) * Types.sizeOf(to) : Types.sizeOf(made));
    return { type: Types.pointerTo(to), evaluate: () => allocate(ALLOCATION, size()) };
  }

  private deletion(): Expression {
    if (this.tokens.accept('[')) this.tokens.expect(']');
    const { evaluate } = this.unary();
    return { type: Types.VOID, evaluate: () => (free(evaluate()), 0) };
  }

  private postfix(first: Expression): Expression {
    const { tokens } = this;
    for (let operand = first; ;) {
      const place = tokens.peek();
      const callee = Types.targetOf(Types.decayed(operand.type));
      if (tokens.accept('[')) {
        operand = element(operand, this.expression(), place);
        tokens.expect(']');
      } else if (tokens.accept('++') || tokens.accept('--')) {
        operand = assignment(place.text[0], operand, ONE, place, true);
      } else if (tokens.accept('.') || tokens.accept('->')) {
        const holder = place.text === '.' ? operand : dereference(operand, place);
        const name = tokens.next();
        operand =
          holder.type === Types.STRING && this.argumentList().length === 0
            ? stringMethod(holder, name)
            : member(holder, name.text, name);
      } else if (tokens.syntax() === '(' && callee?.kind === 'function') {
        const name = tokens.peek(-1);
        operand = functionCall(operand, callee, this.argumentList(callee.parameters.map(({ type }) => type)), name);
      } else {
        return operand;
      }
      this.countOperand(place);
    }
  }

  private parenthesized(): Expression {
    this.tokens.expect('(');
    const inner = this.expression();
    this.tokens.expect(')');
    return inner;
  }

  private argumentList(types: CType[] = []): Expression[] {
    const given: Expression[] = [];
    this.tokens.expect('(');
    if (this.tokens.syntax() !== ')') {
      do given.push(this.valueFor(types[given.length]));
      while (this.tokens.accept(','));
    }
    this.tokens.expect(')');
    return given;
  }

  protected primary(): Expression {
    const { tokens } = this;
    const token = tokens.peek();
    if (tokens.syntax() === '(') return this.parenthesized();
    if (this.startsConversion()) {
      const { type } = this.specifiers();
      return tokens.syntax() === '{' ? this.literalOf(type) : cast(type, this.parenthesized(), token, true);
    }
    tokens.next();
    if (token.kind === 'number') return numberLiteral(token);
    if (token.kind === 'character') return constant(Types.CHAR, token.text.charCodeAt(0));
    if (token.kind === 'word') return this.named(token);
    if (token.kind === 'symbol' && (token.text === '...' || (token.text === '[' && tokens.syntax() === '...')))
      throw new SnippetError(token, 'these dots stand for code that the tutorial left out. Fill it in, or remove them');
    if (token.kind === 'symbol' && token.text === '[') beyondReach(token, 'a lambda is C++ that is not supported here');
    if (token.kind === 'symbol' && token.text === '::') return this.primary();
    if (token.kind !== 'string') throw new SnippetError(token, `expected a value, but found ${describeToken(token)}`);
    let { text } = token;
    while (tokens.peek().kind === 'string') text += tokens.next().text;
    return stringLiteral(text);
  }

  private named(token: Token): Expression {
    const { tokens, machine } = this;
    const { text } = token;
    const known = this.find(text);
    if (known && 'named' in known) throw new SnippetError(token, `${text} is a type, and a value is needed here`);
    if (known?.type.kind === 'function') this.functions.get(text)!.firstUse ??= token;
    if (known) return known;
    if (/^(static|reinterpret|const)_cast$/.test(text) && tokens.accept('<')) {
      const type = this.typeName();
      tokens.expect('>');
      return cast(type, this.parenthesized(), token, true);
    }
    if (text === 'offsetof') return this.offset(token);
    if (text === 'va_start' && this.inside) return this.restOf(this.inside);
    if (/^__(func|FUNCTION|PRETTY_FUNCTION)__$/.test(text)) return stringLiteral(this.inside?.name ?? '');
    if (tokens.syntax() === '(' && isPredefinedFunction(machine, token))
      return predefinedCall(machine, token, this.argumentList());
    return predefined(machine, token) ?? refuseName(token, tokens);
  }

  private offset(place: Token): Expression {
    const { tokens } = this;
    tokens.expect('(');
    const holder = dereference(constant(Types.pointerTo(this.typeName()), 0), place);
    tokens.expect(',');
    const { address } = this.postfix(member(holder, tokens.next().text, place));
    tokens.expect(')');
    return { type: Types.SIZE, isConstant: true, evaluate: address ?? (() => 0) };
  }

  private restOf(inside: CFunction): Expression {
    const [list = ZERO] = this.argumentList();
    return { type: Types.VOID, evaluate: () => requirePointer(list.locate?.() ?? 0).store(list.type, inside.rest) };
  }
}
