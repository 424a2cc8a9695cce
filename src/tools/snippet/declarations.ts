// Variables, type names and functions.
import { beyondReach, SnippetError } from './error.js';
import { CFunction, referenceTo, type Slot } from './functions.js';
import { InitializerReader, requireSize } from './initializers.js';
import { allocate, Fault, holding, type Pointer } from './memory.js';
import { cast, constant, stored, type Expression } from './operators.js';
import { describeToken, type Token } from './tokens.js';
import { AUTO, type Declarator } from './type-reader.js';
import { decayed, sizeOf, type CType, type FunctionType } from './types.js';

interface Start {
  readonly type: CType;
  readonly make: () => Pointer;
  readonly value?: Expression;
}

export abstract class DeclarationReader extends InitializerReader {
  private readonly externs = new Set<string>();

  /** After its opening brace. */
  protected abstract functionBody(opening: Token): () => unknown;

  /** Up to and including the semicolon, or a function's closing brace. */
  protected declaration(): () => void {
    const { tokens } = this;
    const { type: base, words } = this.specifiers();
    const variables: (() => void)[] = [];
    if (tokens.accept(';')) return () => {};
    do {
      const declarator = this.declarator(base);
      const { name, type } = declarator;
      if (!name) throw new SnippetError(tokens.peek(), `expected a name, but found ${describeToken(tokens.peek())}`);
      if (tokens.syntax() === '::' || name.text === 'operator')
        beyondReach(name, 'classes and operators are C++ that is not supported here');
      if (tokens.syntax() === ':') beyondReach(name, 'a range-based for is not supported here. Count with an index');
      if (words.includes('typedef')) this.declare(name.text, { named: type });
      else if (type.kind !== 'function') variables.push(this.variable(declarator, name, words));
      else if (this.function(name, type)) return () => {};
    } while (tokens.accept(','));
    tokens.expect(';');
    return () => variables.forEach((create) => create());
  }

  /** As in `while (GLenum error = glGetError())`. */
  protected declaredCondition(): Expression {
    const declarator = this.declarator(this.specifiers().type);
    const name = declarator.name ?? this.tokens.peek();
    const create = this.variable(declarator, name, []);
    const { type, evaluate } = this.find(name.text) as Expression;
    return { type, evaluate: () => (create(), evaluate()) };
  }

  /** Tells whether it had a body. */
  private function(name: Token, type: FunctionType): boolean {
    const made = this.functions.get(name.text) ?? new CFunction(name.text, type, this.machine);
    const opening = this.tokens.peek();
    const hasBody = this.tokens.accept('{');
    // In C, empty parentheses say nothing of the parameters.
    const isOther = made.type.parameters.length !== type.parameters.length && made.type.parameters.length > 0;
    if ((hasBody && made.body) || isOther)
      beyondReach(name, `there are two functions called ${name.text}, and overloading is not supported here`);
    this.functions.set(name.text, made);
    this.scopes[0].set(name.text, constant(type, made));
    if (!hasBody) return false;
    if (this.inside)
      throw new SnippetError(name, `${name.text} is defined inside ${this.inside.name}. Is a } missing before it?`);
    made.type = type;
    this.inside = made;
    this.scopes.push(new Map());
    for (const parameter of type.parameters)
      this.declare(parameter.name, this.inSlot(parameter.type, parameter.name, true).variable);
    made.body = this.functionBody(opening);
    this.scopes.pop();
    this.inside = null;
    return true;
  }

  /** A repeated declaration, as pasted steps have, makes a new variable. */
  private inSlot(type: CType, name: string, isLocal: boolean): { slot: Slot; variable: Expression } {
    const slot = {} as Slot;
    if (isLocal) this.inside?.slots.push(slot);
    const size = sizeOf(type);
    // `goto` and `switch` can jump past a declaration.
    const skipped = (): Pointer => {
      if (size === Infinity) throw new Fault(`the declaration of ${name} was jumped over`);
      return (slot.pointer = allocate(name, size));
    };
    return { slot, variable: stored(type, () => slot.pointer ?? skipped()) };
  }

  private variable(declarator: Declarator, name: Token, words: readonly string[]): () => void {
    const isStatic = words.includes('static');
    const earlier = this.scopes[0].get(name.text);
    const isAgain = words.includes('extern') || (this.scopes.length === 1 && this.externs.has(name.text));
    if (words.includes('extern')) this.externs.add(name.text);
    const { slot, variable } = this.inSlot(declarator.type, name.text, !isStatic);
    // It is in scope in its own first value, as in `malloc(sizeof *p)`.
    if (declarator.type !== AUTO && !(isAgain && earlier) && !this.scopes.at(-1)!.has(name.text))
      this.declare(name.text, variable);
    const { type, make, value } = this.start(declarator, name);
    if (isAgain && earlier && 'locate' in earlier && sizeOf(earlier.type) === sizeOf(type))
      return () => words.includes('extern') || earlier.locate!().copyFrom(make(), sizeOf(type));
    const isKnown = words.some((word) => word.startsWith('const')) && value?.isConstant && type.kind === 'number';
    const final = stored(type, variable.locate!);
    this.declare(name.text, { ...final, ...(isKnown && constant(type, this.valueNow(value, name))) });
    let isMade = false;
    return () => {
      if (!(isStatic && isMade)) slot.pointer = make();
      isMade = true;
    };
  }

  private start({ type: declared, isReference, length }: Declarator, name: Token): Start {
    const { tokens } = this;
    if (declared.kind === 'void' && declared !== AUTO) throw new SnippetError(name, 'a variable cannot be void');
    if (declared.kind === 'struct' && declared.size === 0)
      throw new SnippetError(name, `the members of ${declared.name} are not known here`);
    const isCalled = tokens.accept('(');
    if (!isCalled && !tokens.accept('=') && tokens.syntax() !== '{') {
      if (declared === AUTO || isReference) throw new SnippetError(name, `${name.text} needs a value`);
      const count =
        length && declared.kind === 'array' && ((): number => Number(length.evaluate()) * sizeOf(declared.to));
      const size = count ? 0 : requireSize(declared, name);
      return { type: declared, make: () => allocate(name.text, count ? count() : size) };
    }
    const isText = declared.kind === 'array' && tokens.peek().kind === 'string';
    if (isText || (tokens.syntax() === '{' && declared.kind !== 'number' && declared !== AUTO))
      return this.braced(declared, name);
    if (declared.kind === 'array' && !isReference)
      throw new SnippetError(name, `the values of the array ${name.text} go in braces`);
    const closer = isCalled ? ')' : tokens.accept('{') ? '}' : '';
    const given = closer && tokens.syntax() === closer ? constant(declared, 0) : this.assignment();
    if (isCalled && tokens.syntax() === ',') beyondReach(name, 'a constructor is C++ that is not supported here');
    if (closer) tokens.expect(closer);
    const type = declared !== AUTO ? declared : isReference ? given.type : decayed(given.type);
    if (isReference) return { type, make: referenceTo(type, given, name) };
    const value = cast(type, given, name);
    return { type, value, make: () => holding(name.text, type, value.evaluate()) };
  }
}
