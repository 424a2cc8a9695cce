/** Instruments a stage's inputs and outputs, which is where most shadows come to matter or go on to the next stage. */
import { factsOf } from '../../codegen/shader-facts.js';
import { builtinSlot } from '../../glsl/link/builtin-slots.js';
import type { Global } from '../../glsl/link/globals.js';
import type { Variable } from '../../ir/builder.js';
import type { Value } from '../../ir/ir.js';
import type { ShaderBuilder } from '../../ir/shader-builder.js';
import { ATTRIBUTE_WORDS, FragmentSlot, Slot } from '../../ir/shader.js';
import { findings } from '../rules.js';
import { isClean, type Rewriter } from './rewriter.js';
import { Table } from './sites.js';
import { SHADOW_LOCATIONS, type ColorUse } from './variant.js';

/** Added input slots start here, past any that a shader has. */
export const SHADOW_SLOTS = 256;
/** A vertex with more varyings that may be undefined than this has the rest unchecked. */
const MOST_INTERPOLATED = 32;
/** The least weight that a vertex must have at a fragment. */
const LEAST_WEIGHT = 2 ** -10;

export class StageInterface {
  private readonly b: ShaderBuilder;
  /** The latest value and shadow of each output slot. */
  private readonly outputs = new Map<number, { value: Value; shadow: Value }>();
  private readonly emitted: Variable;
  private readonly interpolated = new Set<number>();

  constructor(private readonly rewriter: Rewriter) {
    this.b = rewriter.b;
    this.emitted = this.b.variable(this.b.int(0));
  }

  private inputName(slot: number): string {
    const { varyings } = this.rewriter.marked.input.inputs;
    const varying = varyings.find(
      (each) => !each.patch && each.slot >= 0 && slot >= each.slot && slot < each.slot + each.words,
    );
    return varying?.global.name ?? '';
  }

  /** The shadow of an attribute or a varying. `args` are those of a `loadVarying`. */
  input(value: Value, args: Value[]): Value {
    const { b, rewriter } = this;
    const { variant, shader, addedInputs } = rewriter;
    const slot = value.immediate;
    if (shader.stage === 'vertex') return this.attribute(value);
    const source = variant.inputs[slot];
    if (source === undefined) return rewriter.clean;
    if (source < 0)
      return rewriter.blameAt(value, {
        rule: findings.unsetInput,
        ...(this.inputName(slot) && { what: this.inputName(slot) }),
      });
    if (shader.stage !== 'fragment') {
      // A run-time subscript can reach any slot after this one, so they all lie as they do in the stage before.
      for (const [each, from] of Object.entries(variant.inputs))
        if (from! >= 0) addedInputs.set(SHADOW_SLOTS + Number(each), from!);
      return b.loadVarying('vertexInput', args[0], SHADOW_SLOTS + slot, args[1]);
    }
    const mode = (each: number): string | undefined => shader.fragment!.interpolation[each]?.mode;
    const twin = [...addedInputs].find(([added, from]) => from === source && mode(added - SHADOW_SLOTS) === mode(slot));
    const added = twin?.[0] ?? SHADOW_SLOTS + slot;
    addedInputs.set(added, source);
    const shadow = b.variable(rewriter.clean);
    const isReached = b.flt(LEAST_WEIGHT, b.input(added));
    b.if(isReached, () => b.set(shadow, b.load(rewriter.memory(0), b.int(4 * (Table.origins + source)))));
    return b.get(shadow);
  }

  private attribute(value: Value): Value {
    const { b, rewriter } = this;
    const [location, word] = [Math.floor(value.immediate / ATTRIBUTE_WORDS), value.immediate % ATTRIBUTE_WORDS];
    const components = rewriter.variant.watched?.attributes[location];
    if (components === undefined || (components > 0 && word >= components)) return rewriter.clean;
    const bytes = b.input((location + SHADOW_LOCATIONS) * ATTRIBUTE_WORDS + (components > 0 ? word : 0));
    const what = `attribute ${location}`;
    return rewriter.blameAt(
      value,
      { rule: findings.undefinedBuffer, what, resource: ['attribute', location] },
      b.ine(bytes, 0),
    );
  }

  output(slot: number, value: Value, shadow: Value): void {
    this.b.output(slot, value);
    this.outputs.set(slot, { value, shadow });
  }

  emitVertex(value: Value): void {
    const { b, rewriter, emitted } = this;
    const most = rewriter.shader.geometry!.maxVertices;
    const site = { rule: findings.tooManyVertices, what: `${most}`, isImmediate: true };
    rewriter.report(rewriter.blameAt(value, site, b.sle(most, b.get(emitted))));
    b.set(emitted, b.iadd(b.get(emitted), 1));
    if (value.immediate === 0) this.handOver();
    this.outputs.clear();
    b.emitVertex(value.immediate);
  }

  /** Once the outputs of a vertex or a fragment are all set. */
  handOver(): void {
    const { rewriter } = this;
    const { slots, colors, copies, next } = rewriter.variant.uses;
    const shadows = [...slots.map((slot) => this.used(slot)), ...colors.map((color) => this.color(color))];
    // Apart, so that one fault does not hide another in a single draw.
    for (const shadow of new Set(shadows)) rewriter.report(shadow);
    if (next) for (const [slot, { shadow }] of this.outputs) this.carry(slot, shadow, next === 'fragment');
    for (const [from, to] of copies) {
      for (let channel = 0; channel < 4; channel++) {
        const output = this.outputs.get(from + channel);
        if (output) this.b.output(FragmentSlot.color + 4 * to + channel, output.value);
      }
    }
  }

  private carry(slot: number, shadow: Value, isInterpolated: boolean): void {
    const { b, rewriter, interpolated } = this;
    const { carried, shader } = rewriter;
    const target = shader.outputSlots + slot;
    const isOnce = shader.stage !== 'geometry';
    if (isInterpolated && (slot < Slot.clipDistance || (isOnce && isClean(shadow)))) return;
    if (!isClean(shadow)) carried.set(slot, target);
    if (!isInterpolated) return b.output(target, shadow);
    const twin = isOnce && [...interpolated].find((other) => this.outputs.get(other)!.shadow === shadow);
    if (twin) return void carried.set(slot, carried.get(twin)!);
    if (!interpolated.has(slot) && interpolated.size === MOST_INTERPOLATED) return void carried.delete(slot);
    if (!isClean(shadow)) interpolated.add(slot);
    b.output(target, b.and(b.ine(shadow, 0), b.float(1)));
    b.if(b.ine(shadow, 0), () => rewriter.raise(b.int(Table.origins + target), shadow));
  }

  private used(slot: number): Value {
    const { b, rewriter } = this;
    const { stage } = rewriter.shader;
    const output = this.outputs.get(slot);
    const isSize = stage !== 'fragment' && slot === Slot.pointSize;
    const size = (what: string, condition?: Value): Value =>
      rewriter.blame({ rule: findings.undefinedPointSize, line: 0, what, isImmediate: true }, condition);
    if (output)
      return isSize ? rewriter.join(output.shadow, size('below zero', b.flt(output.value, 0))) : output.shadow;
    if (isSize) return size('never written');
    const isClip = slot >= Slot.clipDistance && slot < Slot.cullDistance;
    if (stage === 'fragment' || !(slot === Slot.position || isClip) || factsOf(rewriter.shader).outputs.has(slot))
      return rewriter.clean;
    const what = isClip ? `gl_ClipDistance[${slot - Slot.clipDistance}]` : 'gl_Position';
    return rewriter.blame({ rule: findings.unwrittenBuiltin, line: 0, what, isImmediate: true });
  }

  private outputAt(slot: number): Global | undefined {
    return this.rewriter.marked.input.merged.globals.find(({ storage, builtin, name, qualifiers, type, written }) => {
      if (storage !== 'out' || !written || qualifiers.layout.index) return false;
      const start = builtin ? builtinSlot(name) : FragmentSlot.color + 4 * qualifiers.layout.location!;
      return start >= FragmentSlot.color && slot >= start && slot < start + 4 * type.elementCount;
    });
  }

  private color({ slot, drawBuffer, stored, usesAlpha, isWeighted, scalar, isNormalized }: ColorUse): Value {
    const { b, rewriter } = this;
    const outputs = [0, 1, 2, 3].map((channel) => this.outputs.get(slot + channel));
    const alpha = outputs[3];
    const declared = this.outputAt(slot);
    const site = { line: 0, resource: ['drawBuffer', drawBuffer] as const, isImmediate: true };
    if (!declared || !outputs.some(Boolean)) {
      // WebGL leaves the buffer alone, or refuses the draw.
      if (rewriter.marked.input.merged.language.webgl) return rewriter.clean;
      return rewriter.blame({ ...site, rule: findings.unwrittenDrawBuffer, what: '', detail: `${drawBuffer}` });
    }
    const { name, type } = declared;
    if (type.innermost.base !== scalar)
      return rewriter.blame({ ...site, rule: findings.outputTypeMismatch, what: `${type.name} ${name}` });
    const shadows = outputs.map((output, channel) => {
      if (!output || !(stored & (1 << channel) || (channel === 3 && usesAlpha))) return rewriter.clean;
      return output.shadow;
    });
    let shadow = rewriter.join(...shadows);
    if (usesAlpha && !alpha)
      shadow = rewriter.join(shadow, rewriter.blame({ ...site, rule: findings.unwrittenAlpha, what: name }));
    if (isNormalized) {
      const values = outputs.flatMap((output, channel) => (output && stored & (1 << channel) ? output.value : []));
      const isNaN = values.reduce((any, value) => b.or(any, b.fne(value, value)), b.bool(false));
      shadow = b.or(
        shadow,
        rewriter.blame({ ...site, rule: findings.notANumber, what: name }, b.and(isNaN, b.ieq(shadow, 0))),
      );
    }
    return isWeighted && alpha ? b.andNot(shadow, b.and(b.fle(alpha.value, 0), b.ieq(alpha.shadow, 0))) : shadow;
  }
}
