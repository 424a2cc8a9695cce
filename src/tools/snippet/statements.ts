import { DeclarationReader } from './declarations.js';
import { beyondReach, SnippetError } from './error.js';
import { ADDITIVE_LEVEL } from './expressions.js';
import { streamed } from './format.js';
import { allocate, Fault, holding, stringPointer, type Pointer } from './memory.js';
import { cast, type Expression } from './operators.js';
import type { Token } from './tokens.js';
import { LONG, TEXT } from './types.js';

/** A `goto` is its label, after a colon. */
type Jump = 'break' | 'continue' | 'return' | `:${string}`;
export type Statement = () => Jump | void;

const NOTHING: Statement = () => {};

interface Sequence {
  readonly statements: Statement[];
  /** Where each label, and each `case`, leads. */
  readonly labels: Map<string, number>;
}

function runFrom({ statements, labels }: Sequence, start: number): Jump | void {
  for (let at = start; at < statements.length;) {
    const jump = statements[at++]();
    if (jump && !labels.has(jump)) return jump;
    if (jump) at = labels.get(jump)!;
  }
}

export class StatementReader extends DeclarationReader {
  private loopDepth = 0;
  private switchDepth = 0;
  /** For each block that is open, the `goto`s in it whose label has yet to be found. */
  private readonly openJumps: Token[][] = [];

  /** The statements that stand outside any function, and then `main`. It gives the status. */
  program(): () => number {
    let top: Sequence;
    try {
      top = this.sequence(() => this.tokens.peek().kind === 'end');
    } catch (error) {
      // Constants are worked out as they are read.
      if (error instanceof Fault) throw new SnippetError(this.tokens.peek(-1), error.message);
      throw error instanceof RangeError ? new SnippetError(this.tokens.peek(), 'this is nested too deeply') : error;
    }
    for (const { name, body, firstUse } of this.functions.values())
      if (firstUse && !body) beyondReach(firstUse, `${name} has a prototype but no body, and other files are not read`);
    const main = this.functions.get('main');
    const name = this.tokens.peek();
    return () => {
      if (runFrom(top, 0) || !main?.body) return 0;
      try {
        return Number(main.call([1, commandLine()])) | 0;
      } catch (error) {
        throw error instanceof Fault ? new SnippetError(name, error.message) : error;
      }
    };
  }

  private label(): string | null {
    const { tokens } = this;
    const place = tokens.peek();
    if (tokens.accept('case')) {
      const value = cast(
        LONG,
        this.bounded(() => this.binary(0)),
        place,
      );
      if (!value.isConstant || this.switchDepth === 0)
        throw new SnippetError(place, 'a case must be a constant, inside a switch');
      tokens.expect(':');
      return `case ${this.valueNow(value, place)}`;
    }
    if (place.kind !== 'word' || tokens.syntax(1) !== ':' || this.startsType()) return null;
    tokens.next();
    tokens.next();
    return place.text === 'default' ? 'default' : `:${place.text}`;
  }

  private sequence(isOver: () => boolean): Sequence {
    const sequence: Sequence = { statements: [], labels: new Map() };
    this.openJumps.push([]);
    while (!isOver()) {
      const label = this.label();
      if (label) sequence.labels.set(label, sequence.statements.length);
      else sequence.statements.push(this.statement());
    }
    const lost = this.openJumps.pop()!.filter(({ text }) => !sequence.labels.has(`:${text}`));
    const isOutermost = this.openJumps.length <= (this.inside ? 1 : 0);
    if (isOutermost && lost[0])
      throw new SnippetError(lost[0], `there is no label ${lost[0].text} in a block around this goto`);
    this.openJumps.at(-1)?.push(...lost);
    return sequence;
  }

  private scoped<Read>(read: () => Read): Read {
    this.scopes.push(new Map());
    const result = read();
    this.scopes.pop();
    return result;
  }

  private braces(opening: Token): Sequence {
    return this.scoped(() =>
      this.sequence(() => {
        if (this.tokens.peek().kind === 'end') throw new SnippetError(opening, 'this { is never closed');
        return this.tokens.accept('}');
      }),
    );
  }

  protected functionBody(opening: Token): Statement {
    const sequence = this.braces(opening);
    return () => runFrom(sequence, 0);
  }

  private statement(): Statement {
    const start = this.tokens.peek();
    const run = this.bareStatement(start);
    return () => {
      try {
        return run();
      } catch (error) {
        if (error instanceof RangeError)
          throw new SnippetError(start, `this needs more room than there is: ${error.message}`);
        throw error instanceof Fault ? new SnippetError(start, error.message) : error;
      }
    };
  }

  private bareStatement(start: Token): Statement {
    const { tokens } = this;
    const word = tokens.syntax();
    if (tokens.accept('{')) return this.functionBody(start);
    if (tokens.accept('for')) return this.scoped(() => this.forLoop());
    if (tokens.accept('while')) return this.scoped(() => this.loop(NOTHING, this.condition(), null));
    if (tokens.accept('do')) return this.doLoop();
    if (tokens.accept('if')) return this.scoped(() => this.branch());
    if (tokens.accept('switch')) return this.selection();
    if (tokens.accept('return')) return this.return(start);
    if (tokens.accept('goto')) return this.goto();
    if (word === 'break' || word === 'continue') return this.jump(word);
    if (tokens.accept('cout') || tokens.accept('cerr') || tokens.accept('clog')) return this.output();
    if (tokens.accept('using')) return this.using();
    if (word === 'extern' && tokens.peek(1).kind === 'string')
      beyondReach(start, 'extern "C" is C++ that is not supported here');
    if (this.startsType() && !this.startsConversion()) return this.declaration();
    const expression = this.optional(';');
    return () => void expression?.evaluate();
  }

  private using(): Statement {
    const { tokens } = this;
    if (tokens.syntax(1) === '=') {
      const name = tokens.next();
      tokens.next();
      this.declare(name.text, { named: this.typeName() });
    }
    while (tokens.syntax() !== ';' && tokens.peek().kind !== 'end') tokens.next();
    tokens.expect(';');
    return NOTHING;
  }

  private optional(closer: string): Expression | null {
    const expression = this.tokens.syntax() === closer ? null : this.expression();
    this.tokens.expect(closer);
    return expression;
  }

  /** In parentheses. C++ lets it declare a variable, whose value it then is. */
  private condition(): Expression {
    const { tokens } = this;
    tokens.expect('(');
    const condition = this.startsType() && !this.startsConversion() ? this.declaredCondition() : this.expression();
    tokens.expect(')');
    return condition;
  }

  private jump(word: 'break' | 'continue'): Statement {
    const token = this.tokens.next();
    if (this.loopDepth + (word === 'break' ? this.switchDepth : 0) === 0)
      throw new SnippetError(token, `${word} is outside any loop`);
    this.tokens.expect(';');
    return () => word;
  }

  private goto(): Statement {
    const label = this.tokens.next();
    this.openJumps.at(-1)!.push(label);
    this.tokens.expect(';');
    return () => (this.machine.countTurn(), `:${label.text}`);
  }

  /** Outside a function the snippet may be the body of any, whose result is no status. */
  private return(place: Token): Statement {
    const { inside, tokens } = this;
    const type = inside?.type.returns;
    const given = tokens.syntax() === ';' ? null : tokens.syntax() === '{' ? this.valueFor(type) : this.expression();
    tokens.expect(';');
    const result = given && type ? cast(type, given, place) : given;
    return () => {
      const value = result?.evaluate() ?? 0;
      if (inside) inside.result = type!.kind === 'struct' ? holding('the result', type!, value) : value;
      return 'return';
    };
  }

  private branch(): Statement {
    const condition = this.condition();
    const then = this.scoped(() => this.statement());
    const otherwise = this.tokens.accept('else') ? this.scoped(() => this.statement()) : undefined;
    return () => (condition.evaluate() !== 0 ? then() : otherwise?.());
  }

  private selection(): Statement {
    const selector = this.condition();
    const opening = this.tokens.peek();
    this.tokens.expect('{');
    this.switchDepth++;
    const sequence = this.braces(opening);
    this.switchDepth--;
    const { labels } = sequence;
    return () => {
      const jump = runFrom(sequence, labels.get(`case ${selector.evaluate()}`) ?? labels.get('default') ?? Infinity);
      return jump === 'break' ? undefined : jump;
    };
  }

  private forLoop(): Statement {
    this.tokens.expect('(');
    return this.loop(this.statement(), this.optional(';'), this.optional(')'));
  }

  private doLoop(): Statement {
    const body = this.loopBody();
    this.tokens.expect('while');
    const condition = this.condition();
    this.tokens.expect(';');
    return () =>
      this.repeat(
        body,
        () => true,
        () => condition.evaluate() !== 0,
      );
  }

  private loopBody(): Statement {
    this.loopDepth++;
    const body = this.scoped(() => this.statement());
    this.loopDepth--;
    return body;
  }

  private loop(start: Statement, condition: Expression | null, advance: Expression | null): Statement {
    const body = this.loopBody();
    const holds = (): boolean => condition?.evaluate() !== 0;
    return () =>
      this.repeat(
        body,
        () => (start(), holds()),
        () => (advance?.evaluate(), holds()),
      );
  }

  private repeat(body: Statement, starts: () => boolean, goesOn: () => boolean): Jump | void {
    for (let isOn = starts(); isOn; isOn = goesOn()) {
      this.machine.countTurn();
      const jump = body();
      if (jump && jump !== 'continue') return jump === 'break' ? undefined : jump;
    }
  }

  private output(): Statement {
    const parts: (() => string)[] = [];
    while (this.tokens.accept('<<')) parts.push(this.outputPart());
    if (this.tokens.syntax() === '.') beyondReach(this.tokens.peek(), 'the methods of cout are not supported here');
    this.tokens.expect(';');
    return () => void this.machine.host.print(parts.map((part) => part()).join(''));
  }

  private outputPart(): () => string {
    const { machine } = this;
    const word = this.tokens.syntax();
    if (!['hex', 'dec', 'flush'].includes(word) || this.find(word)) {
      const operand = this.bounded(() => this.binary(ADDITIVE_LEVEL));
      return () => streamed(operand, machine.isOutputHex);
    }
    this.tokens.next();
    return () => {
      if (word !== 'flush') machine.isOutputHex = word === 'hex';
      return '';
    };
  }
}

function commandLine(): Pointer {
  const words = allocate('argv', 16);
  words.store(TEXT, stringPointer('program'));
  return words;
}
