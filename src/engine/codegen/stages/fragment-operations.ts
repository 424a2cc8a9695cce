/** The per-fragment operations on a quad (OpenGL 4.6 §17.3). */
import { FragmentValues, Primitive, StencilValues } from '../../abi/records.js';
import type { Value } from '../../ir/ir.js';
import { FragmentSlot, type Shader } from '../../ir/shader.js';
import { LANES } from '../machine.js';
import { mergeColor } from '../pixel/blend.js';
import { isInteger } from '../pixel/channels.js';
import { testDepth, testStencil } from '../pixel/depth-stencil.js';
import { factsOf } from '../shader-facts.js';
import { AttachmentIndex, RASTERIZED_SHIFT, type FragmentKey, type QuadView } from './quad.js';

/** Gives the shader's output in a slot. */
export type Outputs = (slot: number) => Value;

/** Narrows the coverage by the stencil and depth tests. Without `commits` it only looks, and counts only failures. */
export function runTests(view: QuadView, shaderDepth: Value | null, commits: boolean): void {
  const { b, interpolator } = view;
  const { key, samples } = view.pass;
  const side = b.and(b.field(interpolator.primitive, Primitive.back), StencilValues.bytes);
  const stencilValues = b.iadd(b.iadd(view.values, FragmentValues.stencil), side);
  view.covered = samples.map((sample, index) => {
    const z = view.boundDepth(shaderDepth ?? interpolator.depth(view.offsetOf(sample)));
    const depth = key.depth && testDepth(b, key.depth, view.memory(key.depth.layout, AttachmentIndex.depth, sample), z);
    const stencilMemory = key.stencil && view.memory(key.stencil.layout, AttachmentIndex.stencil, sample);
    const stencil =
      stencilMemory && testStencil(b, key.stencil!, stencilMemory, stencilValues, interpolator.field(Primitive.back));
    const tested = view.covered[index];
    const afterStencil = b.and(tested, stencil?.passes ?? -1);
    const afterDepth = b.and(afterStencil, depth?.passes ?? -1);
    view.count('failedStencil', [b.andNot(tested, afterStencil)]);
    view.count('failedDepth', [b.andNot(afterStencil, afterDepth)]);
    if (commits) {
      view.count('passed', [afterDepth]);
      depth?.write(afterDepth);
      stencil?.write(tested, depth?.passes ?? b.bool(true));
    }
    return afterDepth;
  });
}

export function coverByAlpha(view: QuadView, outputs: Outputs): void {
  const { b } = view;
  const { key, kernel, samples } = view.pass;
  const first = key.colors[0]?.layout.color[0];
  if (!factsOf(kernel.shader).outputs.has(FragmentSlot.color + 3) || (first && isInteger(first))) return;
  const share = b.fsub(b.fmul(outputs(FragmentSlot.color + 3), 4), 0.5);
  view.covered = view.covered.map((lanes, index) => b.and(lanes, b.flt(b.intToFloat(b.splat(samples[index])), share)));
}

/** The first slot of the output for a draw buffer; `null` if the shader has none, which leaves the buffer alone. */
export function colorSlot(shader: Shader, key: FragmentKey, drawBuffer: number): number | null {
  const slot = FragmentSlot.color + (shader.fragment!.broadcastColor || key.broadcasts ? 0 : drawBuffer * 4);
  return LANES.some((channel) => factsOf(shader).outputs.has(slot + channel)) ? slot : null;
}

export function writeColors(view: QuadView, outputs: Outputs): void {
  const { b, pass } = view;
  pass.key.colors.forEach((color, drawBuffer) => {
    const slot = colorSlot(pass.kernel.shader, pass.key, drawBuffer);
    if (!color || slot === null) return;
    const isOpaque = pass.key.alphaToOne && !isInteger(color.layout.color[0]);
    const read = (first: number): Value[] =>
      LANES.map((channel) => (channel === 3 && isOpaque ? b.float(1) : outputs(first + channel)));
    const source = read(slot);
    if (pass.key.smooth && !isInteger(color.layout.color[0])) {
      source[3] = b.fmul(source[3], b.fmul(b.intToFloat(view.samplesCovered(RASTERIZED_SHIFT)), 0.25));
    }
    const inputs = {
      source,
      secondSource: read(FragmentSlot.secondColor),
      constant: LANES.map((channel) => b.broadcast(view.values, FragmentValues.blendColor + 4 * channel)),
    };
    pass.samples.forEach((sample, index) => {
      const memory = view.memory(color.layout, AttachmentIndex.color + drawBuffer, sample);
      memory.store(mergeColor(b, color, inputs, memory.load(), view.covered[index]));
    });
  });
}
