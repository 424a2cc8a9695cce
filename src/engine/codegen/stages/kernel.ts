/** What the kernels of all stages have in common: their one argument, their loop, and the shader inlined in it. */
import { Call, FragmentValues, Pipeline } from '../../abi/records.js';
import type { Variable } from '../../ir/builder.js';
import { copyInto } from '../../ir/copy.js';
import { isConstant, type Value } from '../../ir/ir.js';
import { CORE } from '../../ir/operations.js';
import { STAGE } from '../../ir/shader-builder.js';
import type { Shader, SystemValue } from '../../ir/shader.js';
import { withoutNeedlessClamp } from '../bounds.js';
import { MACHINE, MachineBuilder, type Host } from '../machine.js';
import { factsOf } from '../shader-facts.js';
import { quadsWorthTuning } from '../tuning.js';
import { emitModule, type Emitted } from '../wasm/emit.js';
import { PRIVATE_AT, Resources, type ResourceKey } from './resources.js';

export interface BuiltKernel extends Emitted {
  /** The quads after which to compile it again, tuned; infinite if that would gain nothing. */
  readonly tuneAfter: number;
}

export interface StageHooks {
  systemValue(name: SystemValue, component: number): Value | undefined;
  /** The stage's own operations. */
  operation?(value: Value, args: Value[]): Value | null | undefined;
}

/** In short iterations: stopping at a barrier saves and restores every local. */
const COST_OF_A_BARRIER = 16;
/** Invocations that take turns at a barrier run away together, so each this many of them raise the price of the loop. */
const INVOCATIONS_PER_SHARE = 32;

export class KernelBuilder {
  readonly b: MachineBuilder;
  readonly call: Value;
  private reserved = 0;
  private readonly outputs = new Map<number, Variable>();

  constructor(
    host: Host,
    readonly shader: Shader,
    readonly resourceKey: ResourceKey,
    isTuned = false,
  ) {
    this.b = new MachineBuilder(host, isTuned);
    this.call = this.b.parameter(0, 'word');
  }

  /** A word of the `Call`, or of a record that it points at. */
  field(offset: number, ...further: number[]): Value {
    return further.reduce((record, next) => this.b.field(record, next), this.b.field(this.call, offset));
  }

  private get frameEnd(): number {
    return PRIVATE_AT + this.shader.privateBytes * 4 * this.b.sets;
  }

  /** The offset from `Call.frame` of working memory for the length of a call. `bytes` is a multiple of 16. */
  reserve(bytes: number): number {
    this.reserved += bytes;
    return this.frameEnd + this.reserved - bytes;
  }

  /** What the shader has set an output to so far. */
  output(slot: number): Value {
    const variable = this.outputs.get(slot);
    return variable ? this.b.get(variable) : this.b.int(0);
  }

  /** Runs `body` for each four invocations of the call, with the first one's number, all four, and those that exist. */
  forEachFour(body: (first: Value, numbers: Value, exist: Value) => void): void {
    const { b } = this;
    b.count(this.field(Call.first), this.field(Call.end), 4, (first) => {
      const numbers = b.iadd(b.splat(first), b.vector(0, 1, 2, 3));
      body(first, numbers, b.slt(numbers, b.broadcast(this.call, Call.end)));
    });
  }

  /** Lanes outside `live` compute along, but write no memory. */
  runShader(live: Value, hooks: StageHooks): void {
    const { b, shader } = this;
    const facts = factsOf(shader);
    for (const slot of facts.outputs) this.outputs.set(slot, b.variable(b.int(0)));
    const groupSize = shader.compute?.localSize.reduce((product, size) => product * size) ?? 1;
    const shares = Math.ceil(groupSize / INVOCATIONS_PER_SHARE);
    b.emit(MACHINE.setBudget, 'lane', [this.field(Call.pipeline, Pipeline.loopBudget)], shares);
    if (facts.hasLoops) this.answerRollCall();
    const resources = new Resources(b, this.call, shader, this.resourceKey, live);
    const run = (): void =>
      copyInto(b, shader.body, {
        operation: (value, args) => {
          if (value.operation.fold)
            return withoutNeedlessClamp(value.operation.name, args) ?? divide(b, value.operation.name, args);
          if (value.operation === CORE.barrier) b.emit(MACHINE.spendBudget, 'lane', [], COST_OF_A_BARRIER);
          if (value.operation === STAGE.output) {
            b.set(this.outputs.get(value.immediate)!, args[0]);
            return null;
          }
          if (value.operation === STAGE.systemValue) return this.systemValue(value, hooks);
          const own = hooks.operation?.(value, args);
          return own === undefined ? resources.lower(value, args) : own;
        },
        iteration: () => b.emit(MACHINE.spendBudget, 'lane', [], 1),
      });
    // A lane that cannot write might wait for ever on its own write. A fragment's helpers must run all the same.
    const masks = shader.stage === 'compute' || (shader.stage !== 'fragment' && facts.hasEffects);
    b.if(masks ? live : b.bool(true), run);
  }

  /** With loops, one call can take minutes, and a worker must not be taken for dead meanwhile. */
  private answerRollCall(): void {
    const { b } = this;
    const word = this.field(Call.rollCall);
    b.if(b.load('i32.load', word, 0, 'changing'), () => b.store(word, 0, b.word(0)));
  }

  private systemValue({ data, immediate }: Value, hooks: StageHooks): Value {
    const name = data as SystemValue;
    const { b } = this;
    const shared = (offset: number): Value => b.broadcast(this.field(Call.pipeline, Pipeline.fragmentValues), offset);
    if (name === 'depthRange') return shared(FragmentValues.depthRange + 4 * immediate);
    if (name === 'numSamples') return shared(FragmentValues.samples);
    const value = hooks.systemValue(name, immediate);
    if (!value) throw new Error(`A ${this.shader.stage} shader has no ${name}.`);
    return value;
  }

  finish(): BuiltKernel {
    this.b.emit(MACHINE.return, 'lane', [this.b.word(0)]);
    const tuneAfter = this.b.isTuned ? Infinity : quadsWorthTuning(this.shader, this.resourceKey.textures);
    return {
      ...emitModule(this.b, { parameters: ['word'], results: ['word'] }, this.frameEnd + this.reserved),
      tuneAfter,
    };
  }
}

/** The machine has no integer division of lanes, but doubles hold every quotient well enough to truncate. */
function divide(b: MachineBuilder, name: string, [dividend, divisor]: Value[]): Value | undefined {
  if (name !== 'sdiv' && name !== 'udiv') return undefined;
  const { immediate } = divisor;
  if (isConstant(divisor) && immediate > 0 && (immediate & (immediate - 1)) === 0) return undefined;
  const kind = name === 'sdiv' ? 'int' : 'uint';
  return b.fromDouble(b.fdiv(b.toDouble(dividend, kind), b.toDouble(divisor, kind)), kind);
}
