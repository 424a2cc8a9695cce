/**
 * The fragment kernel. It takes its quads a few dozen at a time through three short loops: early tests, which drop
 * hidden quads; the shader; and the writes. The processor overlaps the turns of a short loop, which it cannot do with
 * one long one; and with the writes apart, the shader can run two quads at once even if they are the same pixels.
 *
 * Most draws have their early tests in a kernel of their own, so that the core can put off the rest.
 */
import { Call, FragmentValues, Quad } from '../../abi/records.js';
import { isConstant, type Value } from '../../ir/ir.js';
import { FragmentSlot, type Shader } from '../../ir/shader.js';
import { LANES, MACHINE } from '../machine.js';
import type { ColorKey } from '../pixel/blend.js';
import { factsOf } from '../shader-facts.js';
import { wantsMoreSets } from '../tuning.js';
import { colorSlot, coverByAlpha, runTests, writeColors } from './fragment-operations.js';
import { shadeQuad } from './fragment-shader.js';
import type { KernelBuilder } from './kernel.js';
import { COUNTS, QuadView, RASTERIZED_SHIFT, type Counts, type FragmentKey, type FragmentPass } from './quad.js';

const CHUNK_QUADS = 64;
/** The slot, beside the shader's own, that carries which lanes did not discard. */
const SURVIVORS = -1;

/** Each set adds its own code, and so time to compile. A large shader has enough independent work anyway. */
function setsFor({ b, shader, resourceKey }: KernelBuilder): number {
  const { hasEffects, reports, size, hasLoops } = factsOf(shader);
  if (hasEffects || reports || size > (hasLoops ? 1500 : 500)) return 1;
  if (b.isTuned && wantsMoreSets(shader, resourceKey.textures)) return 4;
  return hasLoops && size < 100 ? 3 : 2;
}

/** Whether the tests need nothing of the shader, and nothing but its colours shows when or whether it ran. */
export function canShadeLater(shader: Shader, key: FragmentKey): boolean {
  const { hasEffects, reports, systemValues } = factsOf(shader);
  if (hasEffects || reports || systemValues.has('storedColor') || systemValues.has('helperInvocation')) return false;
  if (shader.fragment!.postDepthCoverage) return false;
  return !key.counts && !key.smooth && !key.layered && !isPerSample(shader, key) && testOrder(shader, key) === 'early';
}

/** Whether every sample that passes the tests gets colours that owe nothing to those that it had. */
export function isOpaque(shader: Shader, key: FragmentKey): boolean {
  const replaces = (color: ColorKey, index: number): boolean =>
    color.mask === 15 && !color.blend && color.logicOperation === null && colorSlot(shader, key, index) !== null;
  return !dropsSamples(shader, key) && key.colors.every((color, index) => !color || replaces(color, index));
}

export const hasTests = ({ depth, stencil, masksSamples }: FragmentKey): boolean =>
  depth !== null || stencil !== null || masksSamples;

/** Leaves the quads that pass in place of its input, and their number in `Call.end`. */
export function buildTestKernel(kernel: KernelBuilder, key: FragmentKey): void {
  const { b } = kernel;
  const pass = { kernel, key, counts: newCounts(kernel), samples: allSamples(kernel, key), perSample: false };
  const quads = kernel.field(Call.input);
  const bytes = filterQuads(pass, quads, b.imul(kernel.field(Call.end), Quad.bytes), quads, 'early');
  b.store(kernel.call, Call.end, b.udiv(bytes, Quad.bytes));
}

const newCounts = ({ b }: KernelBuilder): Counts =>
  Object.fromEntries(COUNTS.map((name) => [name, b.variable(b.word(0))])) as Counts;

const allSamples = ({ b }: KernelBuilder, key: FragmentKey): Value[] =>
  LANES.slice(0, key.samples).map((sample) => b.word(sample));

function isPerSample(shader: Shader, key: FragmentKey): boolean {
  if (key.samples > 1 && factsOf(shader).systemValues.has('storedColor')) return true;
  return key.multisample && (key.sampleShading || shader.fragment!.perSample);
}

export function buildFragmentKernel(kernel: KernelBuilder, key: FragmentKey): void {
  const { b } = kernel;
  const facts = factsOf(kernel.shader);
  // A shader that reads the framebuffer must see what the quad before it wrote, and each sample's own colour.
  const fetches = facts.systemValues.has('storedColor');
  const chunk = fetches ? 1 : CHUNK_QUADS;
  b.sets = fetches ? 1 : setsFor(kernel);
  const counts = newCounts(kernel);
  const perSample = isPerSample(kernel.shader, key);
  const input = kernel.field(Call.input);
  b.count(b.word(0), kernel.field(Call.end), chunk, (first) => {
    const left = b.splat(b.isub(kernel.field(Call.end), first));
    const bytes = b.imul(b.lane(b.smin(left, chunk), 0), Quad.bytes);
    const run = (samples: Value[]): void =>
      runChunk({ kernel, key, counts, samples, perSample }, b.iadd(input, b.imul(first, Quad.bytes)), bytes);
    if (perSample) b.count(b.word(0), 4, 1, (sample) => run([sample]));
    else run(allSamples(kernel, key));
  });
  if (key.counts) COUNTS.forEach((name, index) => b.store(kernel.call, Call.counts + 4 * index, b.get(counts[name])));
}

function dropsSamples(shader: Shader, key: FragmentKey): boolean {
  const { outputs, discards } = factsOf(shader);
  return discards || key.alphaToCoverage || (key.multisample && outputs.has(FragmentSlot.sampleMask));
}

/** When the depth and stencil tests take effect. `twice` tests depth early to save shading, and for real afterwards. */
function testOrder(shader: Shader, key: FragmentKey): 'early' | 'twice' | 'late' {
  const { outputs, hasEffects } = factsOf(shader);
  if (shader.fragment!.earlyTests) return 'early';
  if (hasEffects || outputs.has(FragmentSlot.depth)) return 'late';
  if (!dropsSamples(shader, key)) return 'early';
  // With `notequal`, a quad that fails now can pass once an earlier one in the same chunk has been written.
  return key.depth && key.depth.compare !== 'notequal' && !key.stencil ? 'twice' : 'late';
}

/** `bytes` is the length of the list at `quads`, which is not empty. */
function runChunk(pass: FragmentPass, quads: Value, bytes: Value): void {
  const { kernel, key } = pass;
  const { b } = kernel;
  const order = testOrder(kernel.shader, key);
  const testsEarly = order !== 'late' && (key.depth !== null || key.stencil !== null);
  const filters = testsEarly || key.masksSamples || key.counts || key.smooth || pass.perSample;
  const list = { quads, bytes };
  if (filters && !canShadeLater(kernel.shader, key)) {
    list.quads = b.iadd(kernel.field(Call.frame), kernel.reserve(CHUNK_QUADS * Quad.bytes));
    list.bytes = filterQuads(pass, quads, bytes, list.quads, order);
  }
  const writes =
    order !== 'early' || key.colors.some((color, index) => color && colorSlot(kernel.shader, key, index) !== null);
  const facts = factsOf(kernel.shader);
  // A loop with no way out leaves the shader no outputs, and has to run in order to be reported.
  if (!writes && !facts.hasEffects && !facts.reports && !(facts.hasLoops && facts.outputs.size === 0)) return;
  b.if(list.bytes, () => {
    const outputs = shadeQuads(pass, list.quads, list.bytes);
    if (!writes) return;
    const write = (isWhole: boolean) => (): void =>
      b.count(b.word(0), list.bytes, Quad.bytes, (offset) => {
        const view = new QuadView(pass, b.iadd(list.quads, offset));
        if (isWhole) view.covered = view.covered.map(() => b.bool(true));
        const output = (slot: number): Value => outputs(slot, offset);
        const written = factsOf(kernel.shader).outputs;
        view.covered = view.covered.map((lanes) => b.and(lanes, output(SURVIVORS)));
        if (key.multisample && written.has(FragmentSlot.sampleMask)) view.keepSamples(output(FragmentSlot.sampleMask));
        if (key.alphaToCoverage) coverByAlpha(view, output);
        if (order !== 'early')
          runTests(view, written.has(FragmentSlot.depth) ? output(FragmentSlot.depth) : null, true);
        writeColors(view, output);
      });
    // Quads that are replaced whole need not wait for what was there.
    const mayReplace = b.isTuned && canShadeLater(kernel.shader, key) && isOpaque(kernel.shader, key);
    b.if(mayReplace ? areWhole(pass, list.quads, list.bytes) : b.word(0), write(true), write(false));
  });
}

function areWhole({ kernel: { b }, key }: FragmentPass, quads: Value, bytes: Value): Value {
  const whole = 2 ** (4 * key.samples) - 1;
  const common = b.variable(b.word(whole));
  b.count(quads, b.iadd(quads, bytes), Quad.bytes, (quad) =>
    b.set(common, b.and(b.get(common), b.field(quad, Quad.coverage))),
  );
  return b.ieq(b.get(common), whole);
}

/** Lists at `kept` the quads that still have something to shade, and gives that list's length. */
function filterQuads(pass: FragmentPass, quads: Value, bytes: Value, kept: Value, order: string): Value {
  const { kernel, key } = pass;
  const { b } = kernel;
  const keptBytes = b.variable(b.word(0));
  b.count(quads, b.iadd(quads, bytes), Quad.bytes, (quad) => {
    const view = new QuadView(pass, quad);
    view.count('rasterized', view.covered);
    if (key.masksSamples) view.keepSamples(b.broadcast(view.values, FragmentValues.sampleMask));
    if (order !== 'late') runTests(view, null, order === 'early');
    view.count('invocations', [view.anyCovered()]);
    const bits = view.coverageBits();
    const place = b.iadd(kept, b.get(keptBytes));
    const coverage = b.or(bits, b.and(b.field(quad, Quad.coverage), -1 << RASTERIZED_SHIFT));
    b.store(place, 0, b.replaceLane(b.load('v128.load', quad, 0), Quad.coverage / 4, coverage));
    // The sign of the negated bits says whether there are any, with no branch to mispredict.
    b.set(keptBytes, b.iadd(b.get(keptBytes), b.and(b.sshr(b.ineg(bits), 31), Quad.bytes)));
  });
  return b.get(keptBytes);
}

/** Runs the shader on a list. Returns what reads an output back, given a quad's offset in the list. */
function shadeQuads(pass: FragmentPass, quads: Value, bytes: Value): (slot: number, offset: Value) => Value {
  const { kernel } = pass;
  const { b } = kernel;
  const readers = new Map<number, (offset: Value) => Value>();
  b.count(b.word(0), bytes, Quad.bytes * b.sets, (first) => {
    let offset = first;
    if (b.sets > 1) {
      // A set with no quad left shades the first set's again.
      const wanted = b.iadd(first, b.imul(b.emit(MACHINE.set, 'word', []), Quad.bytes));
      offset = b.iadd(first, b.and(b.isub(wanted, first), b.sshr(b.isub(wanted, bytes), 31)));
    }
    const view = new QuadView(pass, b.iadd(quads, offset));
    const survivors = shadeQuad(view, view.coverage(RASTERIZED_SHIFT));
    for (const slot of [SURVIVORS, ...factsOf(kernel.shader).outputs]) {
      const value = slot === SURVIVORS ? survivors : kernel.output(slot);
      if (isConstant(value)) {
        readers.set(slot, () => value);
        continue;
      }
      // A quad and a vector are the same size, so one offset serves for both.
      const values = kernel.reserve(CHUNK_QUADS * 16);
      b.store(b.iadd(kernel.field(Call.frame), offset), values, value);
      readers.set(slot, (at) => b.load('v128.load', b.iadd(kernel.field(Call.frame), at), values, 'changing'));
    }
  });
  return (slot, offset) => readers.get(slot)?.(offset) ?? b.int(0);
}
