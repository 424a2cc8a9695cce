/** The fragment kernel: for each quad, the tests, the shader, and the writes to the framebuffer. */
import type { Label, Variable } from '../../ir/builder.js';
import type { Value } from '../../ir/ir.js';
import { STAGE } from '../../ir/shader-builder.js';
import { type FragmentLayout, FragmentSlot, type SystemValue } from '../../ir/shader.js';
import type { TexelLayout } from '../../formats/layout.js';
import { Call, FragmentValues, Pipeline, Primitive, Quad, StencilValues } from '../abi.js';
import { LANES, type MachineBuilder } from '../machine.js';
import { type ColorKey, mergeColor } from '../pixel/blend.js';
import { isInteger } from '../pixel/channels.js';
import { type DepthKey, type StencilKey, testDepth, testStencil } from '../pixel/depth-stencil.js';
import { QuadMemory } from '../pixel/quad-memory.js';
import { factsOf, type ShaderFacts } from '../shader-facts.js';
import { Interpolator, type Offset } from './interpolation.js';
import type { KernelBuilder } from './kernel.js';
import { varyingsOf } from './records.js';

export interface FragmentKey {
  /** By draw buffer; `null` where nothing is written. */
  readonly colors: readonly (ColorKey | null)[];
  readonly depth: DepthKey | null;
  readonly stencil: StencilKey | null;
  /** Of the framebuffer. */
  readonly samples: 1 | 4;
  /** Samples have their own coverage and depth. The three fields after this one are set only with it. */
  readonly multisample: boolean;
  readonly sampleShading: boolean;
  readonly alphaToCoverage: boolean;
  readonly alphaToOne: boolean;
  readonly masksSamples: boolean;
  readonly layered: boolean;
  readonly counts: boolean;
}

export const AttachmentIndex = { depth: 0, stencil: 1, color: 2 } as const;

/** The order of `Call.counts`. */
const COUNTS = ['invocations', 'rasterized', 'failedStencil', 'failedDepth', 'passed'] as const;
type Counts = Record<(typeof COUNTS)[number], Variable>;

export function buildFragmentKernel(kernel: KernelBuilder, key: FragmentKey): void {
  const { b } = kernel;
  const counts = Object.fromEntries(COUNTS.map((name) => [name, b.variable(b.word(0))])) as Counts;
  const perSample = key.multisample && (key.sampleShading || kernel.shader.fragment!.perSample);
  const first = kernel.field(Call.input);
  b.count(first, b.iadd(first, b.imul(kernel.field(Call.end), Quad.bytes)), Quad.bytes, (quad) => {
    const shade = (samples: Value[]): void =>
      b.block((done) => new QuadShader(kernel, key, counts, quad, samples, perSample).run(done));
    if (perSample) b.count(b.word(0), 4, 1, (sample) => shade([sample]));
    else shade(LANES.slice(0, key.samples).map((sample) => b.word(sample)));
  });
  if (key.counts) COUNTS.forEach((name, index) => b.store(kernel.call, Call.counts + 4 * index, b.get(counts[name])));
}

/** One run of the shader on a quad, for one sample or for all. */
class QuadShader {
  private readonly b: MachineBuilder;
  private readonly facts: ShaderFacts;
  private readonly layout: FragmentLayout;
  private readonly interpolator: Interpolator;
  private readonly values: Value;
  /** For each of `samples`, the lanes that the primitive covers; and those that are still to be written. */
  private readonly rasterized: Value[];
  private covered: Value[];

  constructor(
    private readonly kernel: KernelBuilder,
    private readonly key: FragmentKey,
    private readonly counts: Counts,
    private readonly quad: Value,
    private readonly samples: Value[],
    private readonly perSample: boolean,
  ) {
    const { b, shader } = kernel;
    this.b = b;
    this.facts = factsOf(shader);
    this.layout = shader.fragment!;
    this.interpolator = new Interpolator(b, quad, varyingsOf(shader));
    this.values = kernel.field(Call.pipeline, Pipeline.fragmentValues);
    this.rasterized = samples.map((sample) => {
      const bits = b.shl(b.vector(1, 2, 4, 8), b.splat(b.shl(sample, 2)));
      return b.ieq(b.and(b.broadcast(quad, Quad.coverage), bits), bits);
    });
    this.covered = this.rasterized;
  }

  run(done: Label): void {
    const { b, key, facts, layout } = this;
    const writesDepth = facts.outputs.has(FragmentSlot.depth) && !layout.earlyTests;
    const writesMask = key.multisample && facts.outputs.has(FragmentSlot.sampleMask);
    const dropsSamples = facts.discards || key.alphaToCoverage || writesMask;
    // Tests may go first when nobody can tell; and depth alone can be tested first and written last.
    const testsFirst = layout.earlyTests || (!writesDepth && !facts.hasEffects && !(dropsSamples && key.stencil));
    const finishesFirst = layout.earlyTests || (testsFirst && !dropsSamples);

    this.count('rasterized', this.covered);
    if (key.masksSamples) this.keepSamples(b.broadcast(this.values, FragmentValues.sampleMask));
    let finishTests = testsFirst ? this.test(null) : null;
    if (finishesFirst) finishTests!();
    if (this.covered !== this.rasterized || this.perSample) this.skipIfEmpty(done);

    this.count('invocations', [this.anyCovered(this.covered)]);
    const survivors = this.shade();
    this.covered = this.covered.map((lanes) => b.and(lanes, survivors));
    if (writesMask) this.keepSamples(this.kernel.output(FragmentSlot.sampleMask));
    if (key.alphaToCoverage) this.coverByAlpha();
    finishTests ??= this.test(writesDepth ? this.kernel.output(FragmentSlot.depth) : null);
    if (!finishesFirst) finishTests();
    key.colors.forEach((color, index) => color && this.writeColor(color, index));
  }

  private anyCovered(masks: Value[]): Value {
    return masks.reduce((any, lanes) => this.b.or(any, lanes));
  }

  private skipIfEmpty(done: Label): void {
    this.b.exitIf(this.b.ieq(this.b.anyLane(this.anyCovered(this.covered)), 0), done);
  }

  private count(name: keyof Counts, masks: Value[]): void {
    const { b } = this;
    if (!this.key.counts) return;
    for (const lanes of masks) b.set(this.counts[name], b.iadd(b.get(this.counts[name]), b.countLanes(lanes)));
  }

  private sampleBit(index: number): Value {
    return this.b.splat(this.b.shl(1, this.samples[index]));
  }

  private keepSamples(bits: Value): void {
    const { b } = this;
    this.covered = this.covered.map((lanes, index) => b.andNot(lanes, b.ieq(b.and(bits, this.sampleBit(index)), 0)));
  }

  private coverByAlpha(): void {
    const { b, facts, key } = this;
    const first = key.colors[0]?.layout.color[0];
    if (!facts.outputs.has(FragmentSlot.color + 3) || (first && isInteger(first))) return;
    const share = b.fsub(b.fmul(this.kernel.output(FragmentSlot.color + 3), 4), 0.5);
    this.covered = this.covered.map((lanes, index) =>
      b.and(lanes, b.flt(b.intToFloat(b.splat(this.samples[index])), share)),
    );
  }

  private memory(layout: TexelLayout, attachment: number, sample: Value): QuadMemory {
    const { b, quad } = this;
    const layer = this.key.layered ? b.field(this.interpolator.primitive, Primitive.layer) : null;
    const place = { x: b.field(quad, Quad.x), y: b.field(quad, Quad.y), layer };
    return new QuadMemory(b, layout, this.kernel.field(Call.pipeline, Pipeline.attachments), attachment, place, sample);
  }

  private offsetOf(sample: Value): Offset {
    return this.key.multisample ? this.interpolator.sampleOffset(this.b.splat(sample)) : this.interpolator.center;
  }

  private boundDepth(depth: Value): Value {
    const [least, most] = [0, 4].map((offset) => this.interpolator.field(Primitive.depthBounds + offset));
    return this.b.fclamp(depth, least, most);
  }

  /** Narrows the coverage by the stencil and depth tests, and returns what makes their writes. */
  private test(shaderDepth: Value | null): () => void {
    const { b, key, interpolator } = this;
    const tested = this.covered;
    const outcomes = this.samples.map((sample, index) => {
      const z = this.boundDepth(shaderDepth ?? interpolator.depth(this.offsetOf(sample)));
      const depth =
        key.depth && testDepth(b, key.depth, this.memory(key.depth.layout, AttachmentIndex.depth, sample), z);
      const side = b.and(b.field(interpolator.primitive, Primitive.back), StencilValues.bytes);
      const stencil =
        key.stencil &&
        testStencil(
          b,
          key.stencil,
          this.memory(key.stencil.layout, AttachmentIndex.stencil, sample),
          b.iadd(b.iadd(this.values, FragmentValues.stencil), side),
          interpolator.field(Primitive.back),
        );
      const afterStencil = b.and(tested[index], stencil?.passes ?? -1);
      const afterDepth = b.and(afterStencil, depth?.passes ?? -1);
      this.count('failedStencil', [b.andNot(tested[index], afterStencil)]);
      this.count('failedDepth', [b.andNot(afterStencil, afterDepth)]);
      return { depth, stencil, afterDepth };
    });
    if (key.depth || key.stencil) this.covered = outcomes.map(({ afterDepth }) => afterDepth);
    return () => {
      this.count('passed', this.covered);
      outcomes.forEach(({ depth, stencil }, index) => {
        depth?.write(this.covered[index]);
        stencil?.write(tested[index], depth?.passes ?? b.bool(true));
      });
    };
  }

  /** The centre if it is safe, and otherwise the first sample that is covered. */
  private centroid(): Offset {
    const { b, rasterized, interpolator } = this;
    if (this.perSample || !this.key.multisample) return this.offsetOf(this.samples[0]);
    const isWhole = rasterized.reduce((all, lanes) => b.and(all, lanes));
    const [x, y] = [0, 1].map((axis) =>
      this.samples.reduceRight(
        (later, sample, index) => b.select(rasterized[index], this.offsetOf(sample)[axis], later),
        interpolator.center[axis],
      ),
    );
    return [b.andNot(x, isWhole), b.andNot(y, isWhole)];
  }

  /** Where the invocation itself stands in its pixel. */
  private position(): Offset {
    return this.perSample ? this.offsetOf(this.samples[0]) : this.interpolator.center;
  }

  /** Runs the shader, and returns the lanes that did not discard. */
  private shade(): Value {
    const { b, interpolator } = this;
    const survivors = b.variable(b.bool(true));
    const live = this.anyCovered(this.covered);
    b.block((end) =>
      this.kernel.runShader(live, {
        systemValue: (name, component) =>
          name === 'helperInvocation' ? b.not(live) : this.systemValue(name, component),
        operation: ({ operation, immediate, data }, args) => {
          if (operation === STAGE.discard) {
            b.set(survivors, b.bool(false));
            b.exit(end);
            return null;
          }
          if (operation !== STAGE.input && operation !== STAGE.interpolate) return undefined;
          let offset = this.position();
          if ((data ?? this.layout.interpolation[immediate]?.at) === 'centroid') offset = this.centroid();
          if (data === 'sample' && this.key.multisample) offset = interpolator.sampleOffset(args[0]);
          if (data === 'offset') offset = [args[0], args[1]];
          return interpolator.varying(immediate, offset);
        },
      }),
    );
    return b.get(survivors);
  }

  private systemValue(name: SystemValue, component: number): Value | undefined {
    const { b, interpolator } = this;
    switch (name) {
      case 'fragCoord':
        return this.fragCoord(component);
      case 'frontFacing':
        return b.not(interpolator.field(Primitive.back));
      case 'pointCoord':
        return b.fadd(interpolator.screenWeight(component, this.position()), 0.5);
      case 'sampleId':
        return b.splat(this.samples[0]);
      case 'samplePosition':
        return b.fadd(this.position()[component], 0.5);
      case 'sampleMaskIn':
        return this.rasterized.reduce(
          (bits, lanes, index) => b.or(bits, b.and(lanes, this.sampleBit(index))),
          b.int(0),
        );
      case 'primitiveId':
        return interpolator.field(Primitive.id);
      case 'layer':
        return interpolator.field(Primitive.layer);
      case 'viewportIndex':
        return interpolator.field(Primitive.viewport);
    }
    return undefined;
  }

  private fragCoord(component: number): Value {
    const { b, interpolator, layout } = this;
    const offset = this.position();
    if (component === 2) return this.boundDepth(interpolator.depth(offset));
    if (component === 3) return interpolator.inverseW(offset);
    let value = b.fadd(interpolator.pixel(component as 0 | 1), offset[component]);
    if (component === 1 && layout.originUpperLeft)
      value = b.fsub(b.broadcast(this.values, FragmentValues.height), value);
    return layout.pixelCenterInteger ? b.fsub(value, 0.5) : value;
  }

  /** A draw buffer that the shader has no output for keeps its contents. */
  private writeColor(color: ColorKey, index: number): void {
    const { b, kernel } = this;
    const slot = FragmentSlot.color + (this.layout.broadcastColor ? 0 : index * 4);
    if (!LANES.some((channel) => this.facts.outputs.has(slot + channel))) return;
    const read = (first: number): Value[] =>
      LANES.map((channel) => {
        const isOne = channel === 3 && this.key.alphaToOne && !isInteger(color.layout.color[0]);
        return isOne ? b.float(1) : kernel.output(first + channel);
      });
    const inputs = {
      source: read(slot),
      secondSource: read(FragmentSlot.secondColor),
      constant: LANES.map((channel) => b.broadcast(this.values, FragmentValues.blendColor + 4 * channel)),
    };
    this.samples.forEach((sample, place) => {
      const memory = this.memory(color.layout, AttachmentIndex.color + index, sample);
      memory.store(mergeColor(b, color, inputs, memory.load(), this.covered[place]));
    });
  }
}
