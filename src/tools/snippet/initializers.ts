// The values that a variable starts with.
import { SnippetError } from './error.js';
import { ExpressionReader } from './expressions.js';
import { allocate, LARGEST_BLOCK, type Pointer } from './memory.js';
import { cast, type Expression } from './operators.js';
import type { Token } from './tokens.js';
import { sizeOf, typeName, type CType, type Member } from './types.js';

/** Writes one part of a new variable. */
type Initializer = (variable: Pointer) => void;

const isAggregate = ({ kind }: CType): boolean => kind === 'array' || kind === 'struct';

/** The nth part of a type. A scalar is its own only part. */
function partOf(type: CType, index: number): Member | undefined {
  if (type.kind === 'array')
    return index < type.length ? { type: type.to, offset: index * sizeOf(type.to) } : undefined;
  if (type.kind === 'struct') return [...type.members.values()][index];
  return index === 0 ? { type, offset: 0 } : undefined;
}

export function requireSize(type: CType, name: Token): number {
  const size = sizeOf(type);
  if (size <= LARGEST_BLOCK) return size;
  throw new SnippetError(
    name,
    `${name.text} ${size === Infinity ? 'needs a length or values' : 'is larger than 256 MiB'}`,
  );
}

export abstract class InitializerReader extends ExpressionReader {
  /** A value that was read for a struct, and turned out to be for its first member. */
  private readAhead: Expression | null = null;

  protected braced(given: CType, name: Token): { type: CType; make: () => Pointer } {
    const initializers: Initializer[] = [];
    const length = this.parts(given, 0, initializers, name);
    const type = given.kind === 'array' && given.length === Infinity ? { ...given, length } : given;
    const size = requireSize(type, name);
    const make = (): Pointer => {
      const variable = allocate(name.kind === 'word' ? name.text : 'the literal', size);
      for (const initialize of initializers) initialize(variable);
      return variable;
    };
    return { type, make };
  }

  private text(type: Extract<CType, { kind: 'array' }>, offset: number, into: Initializer[], name: Token): number {
    const hasBraces = this.tokens.accept('{');
    const bytes = (this.primary().evaluate() as Pointer).bytes();
    if (bytes.length - 1 > type.length) throw new SnippetError(name, `the string is too long for ${typeName(type)}`);
    into.push((variable) => variable.block.bytes.set(bytes.subarray(0, type.length), offset));
    if (hasBraces) this.tokens.expect('}');
    return bytes.length;
  }

  /** The index of the part that `.name` or `[index]` picks, if one comes next. */
  private designated(type: CType): number | undefined {
    const { tokens } = this;
    const place = tokens.peek();
    if (type.kind === 'struct' && tokens.accept('.')) {
      const { text } = tokens.next();
      if (!type.members.has(text)) throw new SnippetError(place, `${type.name} has no member ${text}`);
      return [...type.members.keys()].indexOf(text);
    }
    if (type.kind !== 'array' || tokens.syntax(1) === '...' || !tokens.accept('[')) return undefined;
    const given = this.assignment();
    tokens.expect(']');
    const index = given.isConstant ? Number(this.valueNow(given, place)) : -1;
    if (!(index >= 0 && index < type.length))
      throw new SnippetError(place, 'this index must be a constant within the array');
    return index;
  }

  private part({ type, offset }: Member, base: number, into: Initializer[], name: Token, isDesignated: boolean): void {
    const { tokens } = this;
    const inner = isDesignated ? this.designated(type) : undefined;
    if (inner !== undefined) return this.part(partOf(type, inner)!, base + offset, into, name, true);
    if (isDesignated) tokens.accept('=');
    const place = tokens.peek();
    const isList = !this.readAhead && (tokens.syntax() === '{' || (isAggregate(type) && place.kind === 'string'));
    if (isList || type.kind === 'array') return void this.parts(type, base + offset, into, name);
    const given = this.readAhead ?? this.assignment();
    this.readAhead = type.kind === 'struct' && given.type !== type ? given : null;
    if (this.readAhead) return void this.parts(type, base + offset, into, name);
    const { evaluate } = cast(type, given, place);
    into.push((variable) => variable.plus(base + offset).store(type, evaluate()));
  }

  /** Gives how many parts it reached. As in C, an inner array or struct may go without its braces. */
  private parts(type: CType, offset: number, into: Initializer[], name: Token): number {
    const { tokens } = this;
    const isText = type.kind === 'array' && type.to.kind === 'number' && type.to.size === 1 && !this.readAhead;
    if (isText && tokens.peek(tokens.syntax() === '{' ? 1 : 0).kind === 'string')
      return this.text(type, offset, into, name);
    const hasBraces = !this.readAhead && tokens.accept('{');
    const isUnion = type.kind === 'struct' && type.isUnion;
    let [index, reached] = [0, 0];
    while (this.readAhead || tokens.syntax() !== '}') {
      const chosen = hasBraces ? this.designated(type) : undefined;
      const part = isUnion && index > 0 && chosen === undefined ? undefined : partOf(type, (index = chosen ?? index));
      if (!part)
        throw new SnippetError(
          tokens.peek(),
          `there are too many values for ${name.kind === 'word' ? name.text : typeName(type)}`,
        );
      this.part(part, offset, into, name, chosen !== undefined);
      reached = Math.max(reached, ++index);
      const isOver = isUnion || !partOf(type, index) || ['.', '[', '}'].includes(tokens.syntax(1));
      if ((!hasBraces && isOver) || !tokens.accept(',')) break;
    }
    if (hasBraces) tokens.expect('}');
    return reached;
  }
}
