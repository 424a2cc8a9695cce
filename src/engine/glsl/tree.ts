/**
 * A checked shader. Parsing and checking are one pass, so every node has its type, names are resolved, and implicit
 * conversions are explicit `construct` nodes. Nothing here changes once its shader has compiled.
 */
import type { Origin } from './link/linkable.js';
import type { SourceText } from './preprocess/source.js';
import type { Layout, Qualifiers } from './qualifiers.js';
import type { Field, Type } from './types.js';
import type { Variable } from './variable.js';

export interface Parameter {
  type: Type;
  direction: 'in' | 'out' | 'inout';
}

export interface Signature {
  name: string;
  returnType: Type;
  parameters: Parameter[];
}

/** The globals and functions that a piece of code mentions. */
export interface Uses {
  variables: Set<Variable>;
  calls: Map<UserFunction, number>;
}

export interface UserFunction extends Signature {
  at: number;
  /** The name and parameter types, by which shaders of one stage find each other's functions. */
  key: string;
  qualifiers: Qualifiers;
  variables: Variable[];
  body: Statement[] | null;
  uses: Uses;
  prototyped: boolean;
  /** The number of return statements in its body. */
  returns: number;
}

interface Node {
  type: Type;
  at: number;
  /** A constant expression (§4.3.3). */
  constant: boolean;
  /** Evaluating it changes nothing. */
  pure: boolean;
  depth: number;
  operands: Expression[];
}

export type Detail =
  | { kind: 'literal'; value: number | bigint }
  | { kind: 'variable'; variable: Variable }
  | { kind: 'field'; index: number }
  | { kind: 'swizzle'; components: number[] }
  | { kind: 'index' | 'length' | 'conditional' | 'sequence' | 'construct' }
  | { kind: 'unary' | 'binary'; operator: string }
  /** `operator` is '' for plain assignment. */
  | { kind: 'assign'; operator: string }
  | { kind: 'increment'; operator: string; postfix: boolean }
  | { kind: 'call'; callee: UserFunction }
  /** The last operand selects the function. */
  | { kind: 'subroutineCall'; signature: Signature }
  | { kind: 'builtin'; signature: Signature };

export type Expression = Node & Detail;

export type Call = Extract<Expression, { kind: 'call' | 'subroutineCall' | 'builtin' }>;

export interface SwitchCase {
  /** null for `default`. */
  label: number | null;
  body: Statement[];
}

export interface Loop {
  kind: 'loop';
  at: number;
  /** Declares the variable of `while (bool b = ...)` before each test. */
  declaration: Statement | null;
  condition: Expression | null;
  step: Expression | null;
  body: Statement;
  testFirst: boolean;
}

export type Statement =
  | { kind: 'block'; body: Statement[] }
  | { kind: 'expression'; expression: Expression }
  | { kind: 'declare'; variable: Variable; initializer: Expression | null }
  | { kind: 'if'; condition: Expression; then: Statement; otherwise: Statement | null }
  | Loop
  | { kind: 'switch'; at: number; selector: Expression; cases: SwitchCase[] }
  | { kind: 'return'; value: Expression | null }
  | { kind: 'break' | 'continue' | 'discard' };

export interface Unit extends Origin {
  source: SourceText;
  /** In order of declaration; a built-in variable joins at its first mention. */
  globals: Variable[];
  functions: UserFunction[];
  /** Declarations of the globals that have initialisers, run before main. */
  initializers: Statement[];
  initializerUses: Uses;
  /** What `layout(...) in;` and `layout(...) out;` have declared. */
  inputLayout: Layout;
  outputLayout: Layout;
  /** For each stream that `EmitStreamVertex` or `EndStreamPrimitive` names, the place of such a call. */
  streamCalls: Map<number, number>;
  /** The members of a redeclared gl_PerVertex. */
  perVertex: { in: Field[] | null; out: Field[] | null };
}

export function someExpression(expression: Expression, test: (node: Expression) => boolean): boolean {
  return test(expression) || expression.operands.some((operand) => someExpression(operand, test));
}

export function isAccess(expression: Expression): boolean {
  return expression.kind === 'field' || expression.kind === 'index' || expression.kind === 'swizzle';
}

/** The variable that a chain of subscripts, fields and swizzles starts from. */
export function rootVariable(expression: Expression): Variable | null {
  let node = expression;
  while (isAccess(node)) node = node.operands[0];
  return node.kind === 'variable' ? node.variable : null;
}

/** The variable or field that an expression names directly. */
export function declarationOf(expression: Expression): Field | null {
  if (expression.kind === 'variable') return expression.variable;
  return expression.kind === 'field' ? expression.operands[0].type.fields[expression.index] : null;
}
