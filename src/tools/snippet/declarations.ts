import { SnippetError } from './error.js';
import { ExpressionReader } from './expressions.js';
import { Block, LARGEST_BLOCK, Pointer } from './memory.js';
import { cast, constant, stored, type Expression } from './operators.js';
import { describeToken, type Token } from './tokens.js';
import { INT, sizeOf, typeName, type CType } from './types.js';

/** Writes one part of a new variable. */
type Initializer = (variable: Pointer) => void;

export class DeclarationReader extends ExpressionReader {
  /** Up to and including the semicolon. */
  protected declaration(): () => void {
    const { type, isConst } = this.baseType();
    const variables: (() => void)[] = [];
    do variables.push(this.declarator(this.withStars(type), isConst));
    while (this.tokens.accept(','));
    if (this.tokens.syntax() === ':')
      throw new SnippetError(this.tokens.peek(), 'a range-based for is not supported. Count with an index');
    this.tokens.expect(';');
    return () => variables.forEach((create) => create());
  }

  /** What follows `enum`, up to and including the semicolon. It gives constants, and no type. */
  protected enumeration(): () => void {
    const { tokens } = this;
    if (tokens.syntax() === 'class')
      throw new SnippetError(tokens.peek(), 'enum class is not supported. Use a plain enum');
    if (tokens.peek().kind === 'word') tokens.next();
    const type = tokens.accept(':') ? this.baseType().type : INT;
    tokens.expect('{');
    for (let value = 0; tokens.peek().kind === 'word'; value++) {
      const name = tokens.next();
      if (tokens.accept('=')) {
        const given = cast(type, this.assignment(), name);
        if (!given.isConstant) throw new SnippetError(name, `the value of ${name.text} must be a constant`);
        value = Number(this.valueNow(given, name));
      }
      this.scopes.at(-1)!.set(name.text, constant(type, value));
      if (!tokens.accept(',')) break;
    }
    tokens.expect('}');
    tokens.expect(';');
    return () => {};
  }

  /** A length of Infinity is left to the initializer. */
  private withDimensions(element: CType, isFirst = true): CType {
    const place = this.tokens.peek();
    if (!this.tokens.accept('[')) return element;
    let length = Infinity;
    if (!isFirst || this.tokens.syntax() !== ']') {
      const given = this.assignment();
      if (!given.isConstant)
        throw new SnippetError(place, 'the length of an array must be a constant. Make it const, or use malloc');
      length = Number(this.valueNow(given, place));
      if (!Number.isInteger(length) || length < 1)
        throw new SnippetError(place, 'the length of an array must be a positive integer constant');
    }
    this.tokens.expect(']');
    return { kind: 'array', length, to: this.withDimensions(element, false) };
  }

  private declarator(base: CType, isConst: boolean): () => void {
    const { tokens } = this;
    if (/^(GL)?APIENTRY$/.test(tokens.syntax())) tokens.next();
    const name = tokens.next();
    if (name.kind !== 'word') throw new SnippetError(name, `expected a name, but found ${describeToken(name)}`);
    const hasArgument = tokens.syntax() === '(' && tokens.peek(1).kind === 'number';
    if (hasArgument) throw new SnippetError(name, `write the value of ${name.text} after =`);
    if (tokens.syntax() === '(')
      throw new SnippetError(
        name,
        `functions other than main are not supported. Put the body of ${name.text} where it is called`,
      );
    if (base.kind === 'void') throw new SnippetError(name, 'a variable cannot be void');
    let type = this.withDimensions(base);
    const initializers: Initializer[] = [];
    let scalar: Expression | undefined;
    const hasValue = tokens.accept('=') || tokens.syntax() === '{';
    if (hasValue && type.kind !== 'array' && tokens.syntax() !== '{') {
      scalar = this.scalarValue(type, 0, initializers);
    } else if (hasValue) {
      if (tokens.syntax() !== '{' && tokens.peek().kind !== 'string')
        throw new SnippetError(name, `the values of the array ${name.text} go in braces`);
      const length = this.initializer(type, 0, initializers, name);
      if (type.kind === 'array' && type.length === Infinity) type = { ...type, length };
    }
    const size = sizeOf(type);
    if (size > LARGEST_BLOCK)
      throw new SnippetError(
        name,
        `${name.text} ${size === Infinity ? 'needs a length or values' : 'is larger than 256 MiB'}`,
      );
    // Nothing recurses, so one place serves a variable. A repeated declaration, as pasted steps have, makes a new one.
    let variable: Pointer;
    const reference = stored(type, () => variable);
    const known =
      isConst && scalar?.isConstant && type.kind === 'number' && constant(type, this.valueNow(scalar, name));
    this.scopes.at(-1)!.set(name.text, { ...reference, ...known });
    return () => {
      variable = new Pointer(new Block(name.text, new Uint8Array(size)));
      for (const initialize of initializers) initialize(variable);
    };
  }

  private scalarValue(type: CType, offset: number, into: Initializer[]): Expression {
    const place = this.tokens.peek();
    const value = cast(type, this.assignment(), place);
    into.push((variable) => variable.plus(offset).store(type, value.evaluate()));
    return value;
  }

  /** Gives how many elements it filled. As in C, an inner array may go without its braces. */
  private initializer(type: CType, offset: number, into: Initializer[], name: Token): number {
    const { tokens } = this;
    const isText = type.kind === 'array' && type.to.kind === 'number' && type.to.size === 1;
    if (isText && tokens.peek(1).kind === 'string' && tokens.accept('{')) {
      const length = this.initializer(type, offset, into, name);
      tokens.expect('}');
      return length;
    }
    if (isText && tokens.peek().kind === 'string') {
      const bytes = (this.primary().evaluate() as Pointer).bytes();
      if (bytes.length - 1 > type.length) throw new SnippetError(name, `the string is too long for ${typeName(type)}`);
      into.push((variable) => variable.block.bytes.set(bytes.subarray(0, type.length), offset));
      return bytes.length;
    }
    const hasBraces = tokens.accept('{');
    const [element, length] = type.kind === 'array' ? [type.to, type.length] : [type, 1];
    let count = 0;
    while (count < length && tokens.syntax() !== '}') {
      if (/^[[.]$/.test(tokens.syntax()))
        throw new SnippetError(tokens.peek(), 'designated initializers are not supported. Give the values in order');
      const at = offset + count++ * sizeOf(element);
      if (element.kind === 'array') this.initializer(element, at, into, name);
      else this.scalarValue(element, at, into);
      if ((!hasBraces && count === length) || !tokens.accept(',')) break;
    }
    if (hasBraces && count === length && tokens.syntax() !== '}' && tokens.peek(-1).text === ',')
      throw new SnippetError(tokens.peek(), `there are too many values for ${name.text}`);
    if (hasBraces) tokens.expect('}');
    return count;
  }
}
