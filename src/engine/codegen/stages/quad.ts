/** One quad as a pass of the fragment kernel sees it: its coverage, and its place in the attachments. */
import { Call, Pipeline, Primitive, Quad } from '../../abi/records.js';
import type { TexelLayout } from '../../formats/layout.js';
import type { Variable } from '../../ir/builder.js';
import type { Value } from '../../ir/ir.js';
import type { MachineBuilder } from '../machine.js';
import type { ColorKey } from '../pixel/blend.js';
import type { DepthKey, StencilKey } from '../pixel/depth-stencil.js';
import { QuadMemory } from '../pixel/quad-memory.js';
import { Interpolator, type Offset } from './interpolation.js';
import type { KernelBuilder } from './kernel.js';
import { varyingsOf } from './records.js';

export interface FragmentKey {
  /** By draw buffer; `null` where nothing is written. */
  readonly colors: readonly (ColorKey | null)[];
  /** The first output goes to all of them. */
  readonly broadcasts: boolean;
  readonly depth: DepthKey | null;
  readonly stencil: StencilKey | null;
  /** Of the framebuffer. */
  readonly samples: 1 | 4;
  /** Samples have their own coverage and depth. The four fields after this one are set only with it. */
  readonly multisample: boolean;
  readonly sampleShading: boolean;
  readonly alphaToCoverage: boolean;
  readonly alphaToOne: boolean;
  readonly masksSamples: boolean;
  /** The rasterizer tests four samples, but a pixel is covered as a whole, and their share scales its alpha. */
  readonly smooth: boolean;
  readonly layered: boolean;
  readonly counts: boolean;
}

export const AttachmentIndex = { depth: 0, stencil: 1, color: 2 } as const;

/** The order of `Call.counts`. */
export const COUNTS = ['invocations', 'rasterized', 'failedStencil', 'failedDepth', 'passed'] as const;
export type Counts = Record<(typeof COUNTS)[number], Variable>;

/** What the passes over one list of quads share. */
export interface FragmentPass {
  readonly kernel: KernelBuilder;
  readonly key: FragmentKey;
  readonly counts: Counts;
  /** Words: every sample of the framebuffer, or just one when the shader runs for each. */
  readonly samples: readonly Value[];
  readonly perSample: boolean;
}

/** A quad has the rasterizer's coverage above this bit, and what is left of it below. */
export const RASTERIZED_SHIFT = 16;

export class QuadView {
  readonly b: MachineBuilder;
  readonly interpolator: Interpolator;
  /** For each of the pass's samples, the lanes that are still to be written. */
  covered: Value[];

  /** `quad` is the address of the `Quad`. */
  constructor(
    readonly pass: FragmentPass,
    readonly quad: Value,
  ) {
    this.b = pass.kernel.b;
    this.interpolator = new Interpolator(this.b, quad, varyingsOf(pass.kernel.shader));
    this.covered = this.coverage(0);
  }

  /** The address of the `FragmentValues`. */
  get values(): Value {
    return this.pass.kernel.field(Call.pipeline, Pipeline.fragmentValues);
  }

  coverage(shift: number): Value[] {
    const { b } = this;
    if (this.pass.key.smooth) return this.pass.samples.map(() => b.slt(0, this.samplesCovered(shift)));
    return this.pass.samples.map((sample) => {
      const bits = b.shl(b.vector(1, 2, 4, 8), b.splat(b.iadd(b.shl(sample, 2), shift)));
      return b.ieq(b.and(b.broadcast(this.quad, Quad.coverage), bits), bits);
    });
  }

  /** For each lane, how many of its four samples have their bit set. */
  samplesCovered(shift: number): Value {
    const { b } = this;
    const bits = b.ushr(b.broadcast(this.quad, Quad.coverage), shift);
    const masks = [0, 4, 8, 12].map((first) => b.vector(1 << first, 2 << first, 4 << first, 8 << first));
    return b.ineg(masks.map((mask) => b.ieq(b.and(bits, mask), mask)).reduce((sum, isSet) => b.iadd(sum, isSet)));
  }

  /** `covered` as a word, in the form of `Quad.coverage`. */
  coverageBits(): Value {
    const { b } = this;
    return this.covered
      .map((lanes, index) => b.shl(b.laneBits(lanes), b.shl(this.pass.samples[index], 2)))
      .reduce((all, bits) => b.or(all, bits));
  }

  anyCovered(): Value {
    return this.covered.reduce((any, lanes) => this.b.or(any, lanes));
  }

  count(name: keyof Counts, masks: Value[]): void {
    const { b } = this;
    const { key, counts } = this.pass;
    if (!key.counts) return;
    for (const lanes of masks) b.set(counts[name], b.iadd(b.get(counts[name]), b.countLanes(lanes)));
  }

  sampleBit(index: number): Value {
    return this.b.splat(this.b.shl(1, this.pass.samples[index]));
  }

  keepSamples(bits: Value): void {
    const { b } = this;
    this.covered = this.covered.map((lanes, index) => b.andNot(lanes, b.ieq(b.and(bits, this.sampleBit(index)), 0)));
  }

  offsetOf(sample: Value): Offset {
    return this.pass.key.multisample ? this.interpolator.sampleOffset(this.b.splat(sample)) : this.interpolator.center;
  }

  boundDepth(depth: Value): Value {
    const [least, most] = [0, 4].map((offset) => this.interpolator.field(Primitive.depthBounds + offset));
    return this.b.fclamp(depth, least, most);
  }

  memory(layout: TexelLayout, attachment: number, sample: Value): QuadMemory {
    const { b, quad } = this;
    const { key, kernel } = this.pass;
    const layer = key.layered ? b.field(this.interpolator.primitive, Primitive.layer) : null;
    const place = { x: b.field(quad, Quad.x), y: b.field(quad, Quad.y), layer };
    return new QuadMemory(b, layout, kernel.field(Call.pipeline, Pipeline.attachments), attachment, place, sample);
  }
}
