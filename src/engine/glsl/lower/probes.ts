/**
 * How a tool sees inside a shader without an evaluator of its own. The builder folds away names and lines, so lowering
 * tells a tool's `Probes` of them as it goes, and the probes record code of their own with the same builder.
 *
 * 1. `lowerWithProbes(shader, (stage) => probes)`, in `stage.ts`, lowers a linked stage again. A probe is called once for
 *    each place in the inlined code, while that is being lowered. What it records with `stage.b` runs whenever an
 *    invocation gets there.
 * 2. To report words, it uses `b.store`, `b.load` and `b.atomic` on `stage.memory(n)`. Such memory is checked against its
 *    size, its atomics hold between threads, and only invocations that count write to it: no helper, and none that the
 *    early tests have stopped. Using it changes nothing in how a draw is ordered or tested.
 * 3. `withProbedStage(state, shader, memories)`, in `device/probed.ts`, gives a `DrawState` that runs the new shader
 *    with `memories[n]` bound. Reading one of those stores finishes the draw.
 *
 * A log of the assignments of one pixel, after a count in word 0:
 *
 *     assigned({ values }) {
 *       b.if(isThePixel, () => toWords(values).forEach((word) => {
 *         const at = b.atomic('add', log, b.int(0), b.int(4));
 *         b.store(log, b.iadd(at, 4), word);
 *       }));
 *     }
 */
import type { Value } from '../../ir/ir.js';
import type { ShaderBuilder } from '../../ir/shader-builder.js';
import type { Space, Stage } from '../../ir/shader.js';
import type { Expression, Unit, UserFunction } from '../tree.js';
import type { Type } from '../types.js';
import type { Variable } from '../variable.js';
import type { StageInput } from './resources.js';

/** What a tool's probes work with. */
export interface ProbedStage {
  readonly b: ShaderBuilder;
  readonly stage: Stage;
  readonly input: StageInput;
  /** The shader whose code is being lowered. `null` outside all code, where globals get their storage. */
  unit(): Unit | null;
  /** The host's memory of this number. */
  memory(index: number): Space;
}

export interface Assignment {
  readonly kind: 'assignment' | 'initializer' | 'outArgument';
  /** The shader that it is in. The compatibility profile's own code has `language.options.generated`. */
  readonly unit: Unit;
  /** As a compiler's message would give it, after `#line`. `unit.source.position(at).offset` is the place in the text. */
  readonly line: number;
  readonly at: number;
  /** What is written, such as `color.rgb` or `lights[i].power`. */
  readonly name: string;
  readonly type: Type;
  /** Its flattened scalars. A bool is all ones or zero, and `toWords` splits doubles. */
  readonly values: readonly Value[];
}

/** Those that give values put them in the place of the ones that they were given, and must not change their bits. */
export interface Probes {
  /** Before anything else is recorded. */
  started?(): void;
  /** After the outputs have been handed over. An invocation that discards does not get here. */
  finished?(): void;
  /** After an assignment, an increment, an initialisation, or the copying back of an `out` argument. */
  assigned?(assignment: Assignment): void;
  /** Before the body of any function but `main`, with each parameter's values; `null` for an `out` or opaque one. */
  entered?(callee: UserFunction, parameters: readonly (readonly Value[] | null)[]): void;
  /** After it, and before its `out` arguments are copied back. */
  returned?(callee: UserFunction, result: readonly Value[]): void;
  /** After every expression, and so after its operands. */
  evaluated?(expression: Expression, values: Value[]): Value[];
  /** The result of the operator in a compound assignment, before it is stored. */
  combined?(assignment: Expression, left: Value[], right: Value[], result: Value[]): Value[];
  /** A subscript before it is clamped. `count` is 0 for an array that is sized at run time. */
  subscript?(expression: Expression, index: Value, count: number): Value;
  /** The zero that fills a variable with no initialiser, or the result of a function until it returns one. */
  unset?(owner: Variable | UserFunction): Value;
  /** What a word of an output holds once a geometry shader has emitted it. */
  emitted?(output: Variable, word: Value): Value;
}
