import { checkLimit, quote, reject, rejectOverLimit, type Diagnostic, type Rejection } from '../diagnostics.js';
import type { Language } from '../language.js';
import { COMPILER_LIMITS, type ShaderLimits } from '../limits.js';
import type { SourceText } from '../preprocess/source.js';
import type { Layout, Precision } from '../qualifiers.js';
import type { Signature, Unit, UserFunction, Uses } from '../tree.js';
import type { Type } from '../types.js';
import type { Variable } from '../variable.js';
import { builtinSymbol } from './builtin-variables.js';

export type Named =
  | Variable
  | { kind: 'type'; type: Type }
  | { kind: 'functions'; overloads: UserFunction[] }
  /** A member of a block that has no instance name. */
  | { kind: 'member'; block: Variable; index: number }
  | { kind: 'blockName' };

interface Scope {
  parent: Scope | null;
  names: Map<string, Named> | null;
  precisions: Map<string, Precision> | null;
}

/** Where in a function the parser is. Replaced, never changed, so that error recovery can restore it. */
interface Flow {
  function: UserFunction | null;
  /** Inside an if, a loop or a switch. */
  nested: boolean;
  inLoop: boolean;
  inSwitch: boolean;
  /** The indices of the enclosing loops, under WebGL's restrictions on GLSL ES 1.00. */
  loopIndices: Variable[];
}

export function emptyUses(): Uses {
  return { variables: new Set(), calls: new Map() };
}

/** The state that checking one shader builds up. The rules themselves are in this folder's other files. */
export class Checker {
  readonly unit: Unit;
  readonly globalScope: Scope = { parent: null, names: new Map(), precisions: null };
  scope = this.globalScope;
  flow: Flow = { function: null, nested: false, inLoop: false, inSwitch: false, loopIndices: [] };
  /** The built-in variables and types mentioned or redeclared so far; null for one that a redeclaration removed. */
  readonly builtins = new Map<string, Named | null>();
  /** Names from statements that failed. Not finding one later is no news. */
  readonly doubtfulNames = new Set<string>();
  readonly subroutineTypes = new Map<Type, Signature>();
  readonly defaults: Record<'uniform' | 'buffer' | 'out', Layout> = {
    uniform: { packing: 'shared', matrix: 'column_major' },
    buffer: { packing: 'shared', matrix: 'column_major' },
    out: { stream: 0, xfb_buffer: 0 },
  };
  /** The next default offset for each atomic counter binding. */
  readonly counterOffsets = new Map<number, number>();
  hasWriteOnly = false;
  errors = 0;
  /** What working out constant arrays and structures has cost so far, in scalars. */
  constantComponents = 0;
  private interfaceCount = 0;

  constructor(
    readonly language: Language,
    source: SourceText,
    private readonly diagnostics: Diagnostic[],
  ) {
    this.unit = {
      language,
      source,
      globals: [],
      functions: [],
      initializers: [],
      initializerUses: emptyUses(),
      inputLayout: {},
      outputLayout: {},
      feedbackStrides: new Map(),
      usesFeedbackLayout: false,
      streamCalls: new Map(),
      perVertex: { in: null, out: null },
    };
  }

  get limits(): ShaderLimits {
    return this.language.limits;
  }

  get atGlobalScope(): boolean {
    return this.scope === this.globalScope;
  }

  get uses(): Uses {
    return this.flow.function?.uses ?? this.unit.initializerUses;
  }

  /** Appendix A of GLSL ES 1.00, which WebGL makes binding. */
  get restricted(): boolean {
    return this.language.webgl !== undefined && this.language.es100;
  }

  /** A rejection without a message only unwinds: its cause has been reported. */
  report(rejection: Rejection): void {
    if (!rejection.message) return;
    this.diagnostics.push({
      severity: 'error',
      message: rejection.message,
      position: this.unit.source.locate(rejection),
    });
    this.errors++;
  }

  warn(at: number, message: string): void {
    if (this.diagnostics.length - this.errors >= COMPILER_LIMITS.reportedErrors) return;
    this.diagnostics.push({ severity: 'warning', message, position: this.unit.source.position(at) });
  }

  rejectUndeclared(name: string, at: number, message: string): never {
    reject(at, this.doubtfulNames.has(name) ? '' : message);
  }

  openScope(): void {
    this.scope = { parent: this.scope, names: null, precisions: null };
  }

  closeScope(): void {
    this.scope = this.scope.parent!;
  }

  lookup(name: string): Named | undefined {
    for (let scope: Scope | null = this.scope; scope; scope = scope.parent) {
      const named = scope.names?.get(name);
      if (named) return named;
    }
    return name.startsWith('gl_') ? builtinSymbol(this, name) : undefined;
  }

  /** In GLSL 1.10 alone, a function and a variable may share a name. */
  functionKey(name: string): string {
    return this.language.version === 110 ? `${name}()` : name;
  }

  declare(name: string, at: number, named: Named): void {
    const names = (this.scope.names ??= new Map());
    if (names.has(name)) reject(at, `${quote(name)} is already declared in this scope`);
    names.set(name, named);
  }

  addGlobal(variable: Variable): void {
    const { storage, type, at } = variable;
    this.unit.globals.push(variable);
    if (storage !== 'in' && storage !== 'out' && !type.contains('block') && !type.contains('subroutine')) return;
    checkLimit(
      'listLength',
      ++this.interfaceCount,
      at,
      'the number of inputs, outputs, blocks and subroutine uniforms',
    );
  }

  /** For what the specification forbids and shaders get away with on Mesa. */
  tolerate(at: number, message: string): void {
    if (!this.language.options.lenient) reject(at, message);
    this.warn(at, `${message}. Mesa lets this pass, but other drivers need not`);
  }

  checkName(name: string, at: number): void {
    if (name.startsWith('gl_') && !this.language.options.generated)
      reject(at, `names that start with gl_ are reserved: ${quote(name)}`);
    const { webgl, es, es100 } = this.language;
    if (es && !es100 && name.length > 1024) rejectOverLimit(at, `the length of ${quote(name)}`, 1024);
    if (webgl && /^_?webgl_/.test(name))
      reject(at, `WebGL reserves names that start with webgl_ or _webgl_: ${quote(name)}`);
    if (!name.includes('__')) return;
    const message = `names that contain '__' are reserved: ${quote(name)}`;
    if (webgl) reject(at, message);
    this.warn(at, message);
  }

  isSubroutineUniform(name: string): boolean {
    if (this.subroutineTypes.size === 0) return false;
    const named = this.lookup(name);
    return named?.kind === 'variable' && named.type.base === 'subroutine';
  }
}
