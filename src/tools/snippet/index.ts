// Runs straight-line C against a context. The whole snippet is read and checked before any of it runs.
import type { Host, Machine } from './calls.js';
import { DeclarationReader } from './declarations.js';
import { SnippetError } from './error.js';
import { ADDITIVE_LEVEL } from './expressions.js';
import { streamed } from './format.js';
import { Exit } from './library.js';
import { Fault } from './memory.js';
import type { Expression } from './operators.js';
import { type Token, TokenStream } from './tokens.js';

export { SnippetError, type Host };

type Jump = 'break' | 'continue';
type Statement = () => Jump | void;

const MOST_TURNS = 20_000_000;
/** A turn that draws or compiles can take any time, so the count alone would not stop it soon. */
const MOST_SECONDS = 30;
const LOOP_ADVICE = 'Use a for loop; for a render loop, keep its body alone, which draws one frame';
const UNSUPPORTED = new Map([
  ['while', LOOP_ADVICE],
  ['do', LOOP_ADVICE],
  ['switch', 'Use if and else'],
  ['goto', 'Use if and for'],
  ['auto', 'Name the type'],
  ...['struct', 'class', 'union', 'typedef', 'template', 'namespace', 'vector', 'string', 'new'].map(
    (word) => [word, 'Use plain variables, arrays and const char*'] as [string, string],
  ),
]);

class StatementReader extends DeclarationReader {
  private loopDepth = 0;
  /** Without one, the snippet may be the body of any function, whose result is no status. */
  private hasMain = false;
  private turns = 0;
  private firstTurnAt = 0;
  private isOutputHex = false;

  program(): Statement {
    try {
      return this.sequence(() => this.tokens.peek().kind === 'end');
    } catch (error) {
      // Constants are worked out as they are read.
      if (error instanceof Fault) throw new SnippetError(this.tokens.peek(-1), error.message);
      throw error instanceof RangeError ? new SnippetError(this.tokens.peek(), 'this is nested too deeply') : error;
    }
  }

  private sequence(isOver: () => boolean): Statement {
    const statements: Statement[] = [];
    while (!isOver()) statements.push(this.statement());
    return () => {
      for (const statement of statements) {
        const jump = statement();
        if (jump) return jump;
      }
    };
  }

  private scoped(read: () => Statement): Statement {
    this.scopes.push(new Map());
    const statement = read();
    this.scopes.pop();
    return statement;
  }

  private statement(): Statement {
    const start = this.tokens.peek();
    const run = this.bareStatement(start);
    return () => {
      try {
        return run();
      } catch (error) {
        throw error instanceof Fault ? new SnippetError(start, error.message) : error;
      }
    };
  }

  private bareStatement(start: Token): Statement {
    const { tokens } = this;
    const word = tokens.syntax();
    const isVariable = this.scopes.some((scope) => scope.has(word));
    if (UNSUPPORTED.has(word) && !isVariable)
      throw new SnippetError(start, `${word} is not supported. ${UNSUPPORTED.get(word)}`);
    if (tokens.accept('{')) return this.block(start);
    if (tokens.accept('for')) return this.scoped(() => this.loop());
    if (tokens.accept('enum')) return this.enumeration();
    if (tokens.accept('if')) return this.branch();
    if (word === 'break' || word === 'continue' || word === 'return') return this.jump(word);
    if (tokens.accept('cout') || tokens.accept('cerr')) return this.output();
    if (word === 'using' && tokens.syntax(1) === 'namespace') return this.skipPast(';');
    if (this.startsType() && tokens.syntax(1) === 'main') {
      this.skipPast(')');
      this.hasMain = true;
      return this.statement();
    }
    if (this.startsType()) return this.declaration();
    const expression = this.optional(';');
    return () => void expression?.evaluate();
  }

  private skipPast(closer: string): Statement {
    while (this.tokens.syntax() !== closer && this.tokens.peek().kind !== 'end') this.tokens.next();
    this.tokens.expect(closer);
    return () => {};
  }

  private optional(closer: string): Expression | null {
    const expression = this.tokens.syntax() === closer ? null : this.expression();
    this.tokens.expect(closer);
    return expression;
  }

  private block(opening: Token): Statement {
    return this.scoped(() =>
      this.sequence(() => {
        if (this.tokens.peek().kind === 'end') throw new SnippetError(opening, 'this { is never closed');
        return this.tokens.accept('}');
      }),
    );
  }

  private jump(word: Jump | 'return'): Statement {
    const token = this.tokens.next();
    if (word !== 'return' && this.loopDepth === 0) throw new SnippetError(token, `${word} is outside any loop`);
    const result = this.optional(';');
    return () => {
      const value = result?.evaluate();
      if (word === 'return') throw new Exit(this.hasMain ? Number(value) | 0 : 0);
      return word;
    };
  }

  private branch(): Statement {
    this.tokens.expect('(');
    const condition = this.expression();
    this.tokens.expect(')');
    const then = this.scoped(() => this.statement());
    const otherwise = this.tokens.accept('else') ? this.scoped(() => this.statement()) : undefined;
    return () => (condition.evaluate() !== 0 ? then() : otherwise?.());
  }

  private loop(): Statement {
    this.tokens.expect('(');
    const start = this.statement();
    const condition = this.optional(';');
    const advance = this.optional(')');
    this.loopDepth++;
    const body = this.statement();
    this.loopDepth--;
    return () => {
      for (start(); condition?.evaluate() !== 0; advance?.evaluate()) {
        this.countTurn();
        if (body() === 'break') break;
      }
    };
  }

  private countTurn(): void {
    if (++this.turns > MOST_TURNS)
      throw new Fault('loops have run 20 million times, so this one is taken never to end');
    if (this.turns % 16 !== 1) return;
    const { mostSeconds = MOST_SECONDS } = this.machine.host;
    if (this.turns === 1) this.firstTurnAt = performance.now();
    if (performance.now() - this.firstTurnAt > mostSeconds * 1000)
      throw new Fault(`loops have run for ${mostSeconds} seconds, so this one is taken never to end`);
  }

  private output(): Statement {
    const parts: (() => string)[] = [];
    while (this.tokens.accept('<<')) parts.push(this.outputPart());
    this.tokens.expect(';');
    return () => void this.machine.host.print(parts.map((part) => part()).join(''));
  }

  private outputPart(): () => string {
    const word = this.tokens.syntax();
    if (!['hex', 'dec'].includes(word) || this.scopes.some((scope) => scope.has(word))) {
      const operand = this.bounded(() => this.binary(ADDITIVE_LEVEL));
      return () => streamed(operand, this.isOutputHex);
    }
    this.tokens.next();
    return () => {
      this.isOutputHex = word === 'hex';
      return '';
    };
  }
}

/** Reading and running both throw `SnippetError`. Running gives the status of `main` or `exit`. */
export function readSnippet(source: string): (host: Host) => number {
  const machine = {} as Machine;
  const program = new StatementReader(new TokenStream(source), machine).program();
  return (host) => {
    machine.host = host;
    try {
      program();
      return 0;
    } catch (error) {
      if (error instanceof Exit) return error.status;
      throw error;
    }
  };
}
