/** Instrumented stages, kept for as long as their shaders. Contexts that share a shader share these and their kernels. */
import { factsOf } from '../codegen/shader-facts.js';
import { Rejection } from '../glsl/diagnostics.js';
import { COMPILER_LIMITS } from '../glsl/limits.js';
import { walk } from '../ir/ir.js';
import { measure } from '../ir/measure.js';
import { STAGE, type AtomicAccess } from '../ir/shader-builder.js';
import type { Shader, Space } from '../ir/shader.js';
import { markStage, type MarkedStage } from './shader/marks.js';
import { instrument } from './shader/shadows.js';
import type { Instrumented, Variant } from './shader/variant.js';

const VARIANTS_KEPT = 64;

function isCompilable({ body }: Shader): boolean {
  const { codeSize, branches, liveValues } = measure(body);
  const limits = COMPILER_LIMITS;
  return (
    codeSize <= limits.codeSize &&
    liveValues <= limits.liveValues &&
    liveValues * branches <= limits.liveValuesTimesBranches
  );
}

export class Stage {
  readonly marked: MarkedStage | null = null;
  /** By index, those that the code writes, and the images that it reads. */
  readonly writtenBuffers = new Set<number>();
  readonly writtenImages = new Set<number>();
  readonly readImages = new Set<number>();
  isTooLarge = false;
  private readonly variants = new Map<string, Instrumented | null>();

  constructor(readonly original: Shader) {
    factsOf(original);
    walk(original.body, (node) => {
      if (node.kind !== 'value') return;
      const { operation, data, immediate } = node;
      const space =
        operation === STAGE.atomic ? (data as AtomicAccess).space : operation === STAGE.store ? (data as Space) : null;
      if (space?.kind === 'buffer') this.writtenBuffers.add(space.index);
      if (operation === STAGE.imageStore || operation === STAGE.imageAtomic) this.writtenImages.add(immediate);
      if (operation === STAGE.imageLoad || operation === STAGE.imageAtomic) this.readImages.add(immediate);
    });
    try {
      this.marked = markStage(original);
    } catch (thrown) {
      if (!(thrown instanceof Rejection)) throw thrown;
      this.isTooLarge = true;
    }
  }

  /** `null` if the original is to run: there is nothing to check, or no way to. */
  variant(variant: Variant): Instrumented | null {
    const key = JSON.stringify(variant);
    if (!this.variants.has(key)) {
      if (this.variants.size === VARIANTS_KEPT) this.variants.clear();
      this.variants.set(key, this.make(variant));
    }
    return this.variants.get(key)!;
  }

  private make(variant: Variant): Instrumented | null {
    if (!this.marked) return null;
    const made = instrument(this.marked, variant);
    const { size, reports, hasEffects } = factsOf(made.shader);
    if (made.shader.privateBytes > COMPILER_LIMITS.privateBytes || (size > 4000 && !isCompilable(made.shader))) {
      this.isTooLarge = true;
      return null;
    }
    return reports || hasEffects || made.carried.size + variant.uses.copies.length > 0 ? made : null;
  }
}

const stages = new WeakMap<Shader, Stage>();

export function stageOf(shader: Shader): Stage {
  let stage = stages.get(shader);
  if (!stage) stages.set(shader, (stage = new Stage(shader)));
  return stage;
}
