import { constantNamed } from '../../engine/registry/enum-names.js';
import { callOf, NULL_POINTER, requireCallable, type Machine } from './calls.js';
import { SnippetError } from './error.js';
import { Fault, stringPointer, type Value } from './memory.js';
import { assignment, binary, cast, constant, dereference, requireNumber, type Expression } from './operators.js';
import * as Types from './types.js';
import { describeToken, type Token, type TokenStream } from './tokens.js';
import type { CType } from './types.js';

const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'].map((level) =>
  level.split(' '),
);
export const ADDITIVE_LEVEL = LEVELS.length - 2;
const QUALIFIERS = ['const', 'static', 'constexpr', 'volatile', 'register', 'extern'];
const MODIFIERS = ['unsigned', 'signed', 'short', 'long'];
const MOST_OPERANDS = 500;
const ONE = constant(Types.INT, 1);
const ZERO = constant(Types.INT, 0);

const PREDEFINED = new Map<string, Expression>([
  ...['NULL', 'nullptr', 'stdout', 'stderr'].map((name) => [name, constant(NULL_POINTER, 0)] as const),
  ['true', ONE],
  ['false', ZERO],
  ['EXIT_SUCCESS', ZERO],
  ['EXIT_FAILURE', ONE],
  ['UINT32_MAX', constant(Types.UNSIGNED, 2 ** 32 - 1)],
  ['UINT64_MAX', constant(Types.SIZE, constantNamed('TIMEOUT_IGNORED')!)],
  ['endl', constant(Types.CHAR, 10)],
  ['M_PI', constant(Types.DOUBLE, Math.PI)],
]);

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

/** Reads expressions and types, checking them as it goes. */
export class ExpressionReader {
  private openExpressions = 0;
  private operands = 0;
  protected readonly scopes = [new Map<string, Expression>()];

  constructor(
    protected readonly tokens: TokenStream,
    protected readonly machine: Machine,
  ) {}

  protected startsType(ahead = 0): boolean {
    const word = this.tokens.syntax(ahead);
    return Types.NAMED_TYPES.has(word) || QUALIFIERS.includes(word) || MODIFIERS.includes(word);
  }

  protected baseType(): { type: CType; isConst: boolean } {
    const words: string[] = [];
    while (this.startsType()) words.push(this.tokens.next().text);
    const named = words.filter((word) => !QUALIFIERS.includes(word));
    if (named.length === 0)
      throw new SnippetError(
        this.tokens.peek(),
        `${describeToken(this.tokens.peek())} is not a type that snippets support`,
      );
    const name =
      named.find((word) => !MODIFIERS.includes(word) && word !== 'int') ??
      named.find((word) => word === 'short' || word === 'long') ??
      'int';
    const type =
      (named.includes('unsigned') && Types.NAMED_TYPES.get(`unsigned-${name}`)) || Types.NAMED_TYPES.get(name)!;
    return { type, isConst: words.some((word) => word.startsWith('const')) };
  }

  protected withStars(base: CType): CType {
    let type = base;
    while (this.tokens.accept('*')) {
      type = Types.pointerTo(type);
      this.tokens.accept('const');
    }
    return type;
  }

  private typeUpTo(closer: string): CType {
    const type = this.withStars(this.baseType().type);
    if (this.tokens.syntax() === '[')
      throw new SnippetError(
        this.tokens.peek(),
        'an array type is not supported here. Declare the array as a variable',
      );
    this.tokens.expect(closer);
    return type;
  }

  protected valueNow({ evaluate }: Expression, place: Token): Value {
    try {
      return evaluate();
    } catch (error) {
      throw error instanceof Fault ? new SnippetError(place, error.message) : error;
    }
  }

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
      return assignment(this.tokens.next().text.slice(0, -1), left, this.assignment(), place);
    });
  }

  private choice(condition: Expression, place: Token): Expression {
    const first = this.expression();
    this.tokens.expect(':');
    const second = this.assignment();
    const pointee = Types.targetOf(first.type) ?? Types.targetOf(second.type);
    const type = pointee
      ? Types.pointerTo(pointee)
      : Types.commonType(requireNumber(first, place, 'a choice'), requireNumber(second, place, 'a choice'));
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

  private acceptTypeInParentheses(): CType | null {
    if (this.tokens.syntax() !== '(' || !this.startsType(1) || this.tokens.syntax(2) === '(') return null;
    this.tokens.next();
    return this.typeUpTo(')');
  }

  private unary(): Expression {
    const { tokens } = this;
    const place = tokens.peek();
    this.countOperand(place);
    const type = this.acceptTypeInParentheses();
    if (type) return cast(type, this.unary(), place);
    if (tokens.accept('sizeof'))
      return constant(Types.SIZE, Types.sizeOf(this.acceptTypeInParentheses() ?? this.unary().type));
    if (tokens.accept('+')) return this.unary();
    if (tokens.accept('-')) return binary('*', constant(Types.INT, -1), this.unary(), place);
    if (tokens.accept('~')) return binary('^', constant(Types.INT, -1), this.unary(), place);
    if (tokens.accept('!')) return binary('==', this.unary(), ZERO, place);
    if (tokens.accept('*')) return dereference(this.unary(), place);
    if (tokens.accept('++') || tokens.accept('--')) return assignment(place.text[0], this.unary(), ONE, place);
    if (!tokens.accept('&')) return this.postfix();
    const operand = this.unary();
    if (!operand.locate) throw new SnippetError(place, '& needs a variable or an element of an array');
    return { type: Types.pointerTo(operand.type), evaluate: operand.locate };
  }

  private postfix(): Expression {
    const { tokens } = this;
    for (let operand = this.primary(); ;) {
      const place = tokens.peek();
      if (tokens.accept('[')) {
        operand = dereference(binary('+', operand, this.expression(), place), place);
        tokens.expect(']');
      } else if (tokens.accept('++') || tokens.accept('--')) {
        operand = assignment(place.text[0], operand, ONE, place, true);
      } else if (tokens.accept('.') || tokens.accept('->')) {
        throw new SnippetError(place, 'structs and classes are not supported; use plain variables and arrays');
      } else {
        return operand;
      }
    }
  }

  private parenthesized(): Expression {
    this.tokens.expect('(');
    const inner = this.expression();
    this.tokens.expect(')');
    return inner;
  }

  protected primary(): Expression {
    const { tokens } = this;
    const token = tokens.peek();
    if (tokens.syntax() === '(') return this.parenthesized();
    if (this.startsType() && tokens.syntax(1) === '(') return cast(this.baseType().type, this.parenthesized(), token);
    tokens.next();
    if (token.kind === 'number') return numberLiteral(token);
    if (token.kind === 'character') return constant(Types.CHAR, token.text.charCodeAt(0));
    if (token.kind === 'word') return this.named(token);
    if (token.kind === 'symbol' && (token.text === '...' || (token.text === '[' && tokens.syntax() === '...')))
      throw new SnippetError(token, 'these dots stand for code that the tutorial left out. Fill it in, or remove them');
    if (token.kind !== 'string') throw new SnippetError(token, `expected a value, but found ${describeToken(token)}`);
    let { text } = token;
    while (tokens.peek().kind === 'string') text += tokens.next().text;
    return constant({ kind: 'array', to: Types.CHAR, length: text.length + 1 }, stringPointer(text));
  }

  private named(token: Token): Expression {
    const { tokens } = this;
    const { text } = token;
    if (/^(static|reinterpret|const)_cast$/.test(text) && tokens.accept('<'))
      return cast(this.typeUpTo('>'), this.parenthesized(), token);
    if (tokens.accept('(')) return this.call(token);
    const known = this.scopes.findLast((scope) => scope.has(text))?.get(text) ?? PREDEFINED.get(text);
    if (known) return known;
    const value = /^GL_[A-Z\d]/.test(text) ? constantNamed(text.slice(3)) : undefined;
    if (value !== undefined)
      return constant(value > 0xffffffff ? Types.SIZE : value > 0x7fffffff ? Types.UNSIGNED : Types.INT, value);
    if (text.startsWith('GL_')) throw new SnippetError(token, `${text} is not an OpenGL constant`);
    if (tokens.syntax() === '::')
      throw new SnippetError(
        token,
        `${text}:: is C++, which is not supported. Write a vector or matrix as a float array`,
      );
    if (/^(vector|array|string)$/.test(text))
      throw new SnippetError(token, `std::${text} is not supported. Use a plain array`);
    const isType =
      tokens.peek().kind === 'word' || (/^[A-Z]/.test(text) && tokens.syntax() === '*' && tokens.syntax(2) === '=');
    throw new SnippetError(token, isType ? `${text} is not a type that snippets support` : `${text} is not declared`);
  }

  private call(name: Token): Expression {
    requireCallable(name);
    if (
      name.text === 'glDebugMessageCallback' &&
      this.tokens.peek().kind === 'word' &&
      !PREDEFINED.has(this.tokens.syntax())
    )
      throw new SnippetError(
        name,
        'a snippet cannot have a debug callback. Remove this call: messages are shown anyway',
      );
    const given: Expression[] = [];
    if (this.tokens.syntax() !== ')') {
      do given.push(this.assignment());
      while (this.tokens.accept(','));
    }
    this.tokens.expect(')');
    return callOf(this.machine, name, given);
  }
}
