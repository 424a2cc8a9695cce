// Reads types and declarators, and keeps the names that are in scope.
import { beyondReach, SnippetError } from './error.js';
import type { Machine } from './machine.js';
import { Fault, type Value } from './memory.js';
import { refuseName } from './names.js';
import { cast, constant, type Expression } from './operators.js';
import { describeToken, type Token, type TokenStream } from './tokens.js';
import type { CType, FunctionType, Parameter, StructType } from './types.js';
import * as Types from './types.js';
import { windowTypeNamed } from './window.js';

const QUALIFIERS = ['const', 'static', 'constexpr', 'volatile', 'register', 'extern', 'inline', 'typedef', 'restrict'];
const MODIFIERS = ['unsigned', 'signed', 'short', 'long'];
const TAGGED = ['struct', 'union', 'enum'];

/** Stands for the type of a variable's first value. */
export const AUTO: CType = { kind: 'void' };

export interface Specifiers {
  readonly type: CType;
  readonly words: readonly string[];
}

export interface Declarator {
  readonly type: CType;
  readonly name: Token | null;
  readonly isReference: boolean;
  /** Of an array whose length is known only when it is made. */
  readonly length?: Expression;
}

type Entry = Expression | { readonly named: CType };

export abstract class TypeReader {
  protected readonly scopes = [new Map<string, Entry>()];

  constructor(
    protected readonly tokens: TokenStream,
    protected readonly machine: Machine,
  ) {}

  protected abstract assignment(): Expression;

  protected find(name: string): Entry | undefined {
    return this.scopes.findLast((scope) => scope.has(name))?.get(name);
  }

  protected declare(name: string, entry: Entry): void {
    this.scopes.at(-1)!.set(name, entry);
  }

  protected valueNow({ evaluate }: Expression, place: Token): Value {
    try {
      return evaluate();
    } catch (error) {
      throw error instanceof Fault ? new SnippetError(place, error.message) : error;
    }
  }

  private typeNamed(word: string): CType | undefined {
    const entry = this.find(word);
    if (entry) return 'named' in entry ? entry.named : undefined;
    return word === 'auto' ? AUTO : (Types.NAMED_TYPES.get(word) ?? windowTypeNamed(word));
  }

  protected startsType(ahead = 0): boolean {
    const word = this.tokens.syntax(ahead);
    return [QUALIFIERS, MODIFIERS, TAGGED].some((words) => words.includes(word)) || this.typeNamed(word) !== undefined;
  }

  protected specifiers(): Specifiers {
    const { tokens } = this;
    const words: string[] = [];
    let type: CType | undefined;
    const isModified = (): boolean => words.some((word) => MODIFIERS.includes(word));
    for (let word = tokens.syntax(); this.startsType(); word = tokens.syntax()) {
      const isName = !QUALIFIERS.includes(word) && !MODIFIERS.includes(word);
      if (isName && (type || (isModified() && !/^(int|char|double)$/.test(word)))) break;
      words.push(tokens.next().text);
      if (isName)
        type =
          word === 'enum'
            ? this.enumeration()
            : TAGGED.includes(word)
              ? this.struct(word === 'union')
              : this.typeNamed(word);
    }
    if (isModified() && type !== Types.DOUBLE) {
      const name = ['char', 'short', 'long'].find((word) => words.includes(word)) ?? 'int';
      type = Types.NAMED_TYPES.get(words.includes('unsigned') ? `unsigned-${name}` : name);
    }
    if (type) return { type, words };
    const token = tokens.next();
    if (token.kind === 'word') refuseName(token, tokens);
    throw new SnippetError(token, `expected a type, but found ${describeToken(token)}`);
  }

  private enumeration(): CType {
    const { tokens } = this;
    if (tokens.syntax() === 'class') beyondReach(tokens.peek(), 'enum class is C++ that is not supported here');
    const tag = tokens.peek().kind === 'word' ? tokens.next().text : '';
    const type = tokens.accept(':') ? this.specifiers().type : Types.INT;
    if (!tokens.accept('{')) return type;
    if (tag) this.declare(tag, { named: type });
    for (let value = 0; tokens.peek().kind === 'word'; value++) {
      const name = tokens.next();
      if (tokens.accept('=')) {
        const given = cast(type, this.assignment(), name);
        if (!given.isConstant) throw new SnippetError(name, `the value of ${name.text} must be a constant`);
        value = Number(this.valueNow(given, name));
      }
      this.declare(name.text, constant(type, value));
      if (!tokens.accept(',')) break;
    }
    tokens.expect('}');
    return type;
  }

  private struct(isUnion: boolean): StructType {
    const { tokens } = this;
    const tag = tokens.peek().kind === 'word' ? tokens.next().text : '';
    const entry = this.find(`struct ${tag}`);
    const known = (entry && 'named' in entry ? entry.named : windowTypeNamed(tag)) as StructType | undefined;
    if (tokens.syntax() === ':') beyondReach(tokens.peek(), 'inheritance is C++ that is not supported here');
    const hasBody = tokens.accept('{');
    const type = known && !(hasBody && known.members.size > 0) ? known : Types.emptyStruct(tag || 'a struct', isUnion);
    if (tag && type !== known) for (const name of [`struct ${tag}`, tag]) this.declare(name, { named: type });
    if (hasBody) while (!tokens.accept('}')) this.members(type);
    return type;
  }

  private members(struct: StructType): void {
    const { tokens } = this;
    const asClass = (): never =>
      beyondReach(
        tokens.peek(),
        'a struct with functions or default values is a C++ class, which is not supported here',
      );
    if (tokens.syntax() === '~' || (tokens.syntax() === struct.name && tokens.syntax(1) === '(')) asClass();
    const base = this.specifiers().type;
    do {
      const { type, name, length } = this.declarator(base);
      if (type.kind === 'function' || ['=', '{'].includes(tokens.syntax()) || name?.text === 'operator') asClass();
      if (tokens.syntax() === ':') beyondReach(tokens.peek(), 'bit-fields are not supported here');
      if (length || type === struct || !Number.isFinite(Types.sizeOf(type)))
        throw new SnippetError(tokens.peek(), 'a member must have a size that is known here');
      Types.addMember(struct, name?.text ?? ` ${struct.members.size}`, type);
    } while (tokens.accept(','));
    tokens.expect(';');
  }

  /** The name is optional, as it is in a cast or a prototype. */
  protected declarator(base: CType): Declarator {
    const found: { name: Token | null; isReference: boolean; length?: Expression } = { name: null, isReference: false };
    const type = this.derivation(found)(base);
    return { ...found, type };
  }

  /** Reads a declarator, and gives what makes its type out of the type that stands before it. */
  private derivation(found: { name: Token | null; isReference: boolean; length?: Expression }): (base: CType) => CType {
    const { tokens } = this;
    let stars = 0;
    for (;;) {
      if (tokens.accept('*')) stars++;
      else if (tokens.accept('&')) found.isReference = true;
      else if (!['const', 'restrict', 'volatile'].some((word) => tokens.accept(word))) break;
    }
    let inner = (type: CType): CType => type;
    if (tokens.syntax() === '(' && ['*', '&'].includes(tokens.syntax(1))) {
      tokens.next();
      inner = this.derivation(found);
      tokens.expect(')');
    } else if (tokens.peek().kind === 'word') {
      found.name = tokens.next();
    }
    const suffixes: ((type: CType) => CType)[] = [];
    for (;;) {
      if (tokens.syntax() === '[') suffixes.push(this.dimension(found, suffixes.length === 0));
      else if (this.startsParameters()) suffixes.push(this.parameters());
      else break;
    }
    return (base) => {
      let type = base;
      for (let star = 0; star < stars; star++) type = type === AUTO ? AUTO : Types.pointerTo(type);
      return inner(suffixes.reduceRight((derived, suffix) => suffix(derived), type));
    };
  }

  /** A length of Infinity is left to the initializer. */
  private dimension(found: { length?: Expression }, isFirst: boolean): (element: CType) => CType {
    const place = this.tokens.next();
    let length = Infinity;
    if (!isFirst || this.tokens.syntax() !== ']') {
      const given = this.assignment();
      if (given.isConstant) length = Number(this.valueNow(given, place));
      else if (isFirst) found.length = cast(Types.LONG, given, place);
      if (given.isConstant ? !Number.isInteger(length) || length < 1 : !isFirst)
        throw new SnippetError(place, 'the length of an array must be a positive integer constant');
    }
    this.tokens.expect(']');
    return (to) => ({ kind: 'array', length, to });
  }

  /** Otherwise the parenthesis holds a first value, as in `int count(3)`. */
  private startsParameters(): boolean {
    const { tokens } = this;
    if (tokens.syntax() !== '(') return false;
    const isUnknown =
      tokens.peek(1).kind === 'word' &&
      !this.find(tokens.syntax(1)) &&
      /^([\w&<]|::|\*$)/.test(tokens.syntax(2)) &&
      !tokens.syntax(1).startsWith('GL_');
    return [')', '...'].includes(tokens.syntax(1)) || this.startsType(1) || isUnknown;
  }

  private parameters(): (returns: CType) => FunctionType {
    const { tokens } = this;
    const parameters: Parameter[] = [];
    let isVariadic = false;
    tokens.expect('(');
    if (tokens.syntax(1) === ')') tokens.accept('void');
    while (tokens.syntax() !== ')' && !(isVariadic = tokens.accept('...'))) {
      const { type, name, isReference } = this.declarator(this.specifiers().type);
      if (tokens.syntax() === '=') beyondReach(tokens.peek(), 'a default argument is C++ that is not supported here');
      parameters.push({ name: name?.text ?? '', type: isReference ? type : Types.decayed(type), isReference });
      if (!tokens.accept(',')) break;
    }
    tokens.expect(')');
    tokens.accept('noexcept');
    const trailing = tokens.accept('->') ? this.typeName() : undefined;
    return (returns) => ({ kind: 'function', returns: trailing ?? returns, parameters, isVariadic });
  }

  protected typeName(): CType {
    return this.declarator(this.specifiers().type).type;
  }
}
