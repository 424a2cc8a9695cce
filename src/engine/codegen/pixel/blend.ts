/** Blending, logic operations and colour masks (OpenGL 4.6 §17.3.6 to §17.4.2). */
import { componentOf, type TexelLayout } from '../../formats/layout.js';
import type { Value } from '../../ir/ir.js';
import type { MachineBuilder } from '../machine.js';
import type { BlendFactor, BlendFunction, BlendState, LogicOperation } from '../state.js';
import { blendAdvanced } from './advanced-blend.js';
import { channelMask, clampToChannel, completeColor, decodeColor, encodeColor, isInteger } from './channels.js';

export interface ColorKey {
  readonly layout: TexelLayout;
  readonly mask: number;
  readonly blend: BlendState | null;
  readonly logicOperation: LogicOperation | null;
}

export interface BlendInputs {
  readonly source: Value[];
  readonly secondSource: Value[];
  readonly constant: Value[];
  /** One minus a signed normalized value can pass 1, where §17.3.6 clamps it. */
  readonly signed?: boolean;
}

/** A factor is one of the four colours or its alpha, or one minus that. */
function factorOf(
  b: MachineBuilder,
  factor: BlendFactor,
  channel: number,
  inputs: BlendInputs,
  destination: Value[],
): Value {
  if (factor === 'zero' || factor === 'one') return b.float(Number(factor === 'one'));
  if (factor === 'srcAlphaSaturate') {
    return channel === 3 ? b.float(1) : b.fmin(inputs.source[3], b.fsub(1, destination[3]));
  }
  const [, complement, name, part] = /^(oneminus)?(src1|src|dst|constant)(color|alpha)$/.exec(factor.toLowerCase())!;
  const color = { src: inputs.source, src1: inputs.secondSource, dst: destination, constant: inputs.constant }[name]!;
  const value = color[part === 'alpha' ? 3 : channel];
  if (!complement) return value;
  return inputs.signed ? b.fmin(b.fsub(1, value), 1) : b.fsub(1, value);
}

function blendChannel(
  b: MachineBuilder,
  { equation, source, destination }: BlendFunction,
  channel: number,
  inputs: BlendInputs,
  stored: Value[],
): Value {
  if (equation === 'min') return b.fmin(inputs.source[channel], stored[channel]);
  if (equation === 'max') return b.fmax(inputs.source[channel], stored[channel]);
  const incoming = b.fmul(inputs.source[channel], factorOf(b, source, channel, inputs, stored));
  const kept = b.fmul(stored[channel], factorOf(b, destination, channel, inputs, stored));
  if (equation === 'add') return b.fadd(incoming, kept);
  return equation === 'subtract' ? b.fsub(incoming, kept) : b.fsub(kept, incoming);
}

/** A weighted mean of values in [0, 1] needs no clamp: it cannot stray far enough to round to another code. */
function staysInRange({ equation, source, destination }: BlendFunction): boolean {
  if (equation === 'min' || equation === 'max') return true;
  if (equation !== 'add') return false;
  return source === 'zero' || destination === 'zero' || destination.toLowerCase() === `oneminus${source.toLowerCase()}`;
}

function storedColor(b: MachineBuilder, layout: TexelLayout, words: Value[]): Value[] {
  const channels = decodeColor(b, words, layout);
  if (layout.alphaChannel === undefined) return completeColor(b, channels, false);
  return [channels[0], b.int(0), b.int(0), channels[layout.alphaChannel]];
}

function blend(b: MachineBuilder, layout: TexelLayout, state: BlendState, raw: BlendInputs, old: Value[]): Value[] {
  const [first] = layout.color;
  const clamp = (color: Value[]): Value[] => color.map((value) => clampToChannel(b, value, first));
  const inputs = {
    source: clamp(raw.source),
    secondSource: clamp(raw.secondSource),
    constant: clamp(raw.constant),
    signed: first.encoding === 'snorm',
  };
  const stored = storedColor(b, layout, old);
  const advanced = state.advanced && blendAdvanced(b, state.advanced, inputs.source, stored);
  const blended = layout.color.map((channel, place) => {
    const index = componentOf(layout, place);
    if (advanced) return clampToChannel(b, advanced[index], channel);
    const function_ = index === 3 ? state.alpha : state.rgb;
    const value = blendChannel(b, function_, index, inputs, stored);
    return channel.encoding === 'unorm' && staysInRange(function_) ? value : clampToChannel(b, value, channel);
  });
  return encodeColor(b, blended, layout, true);
}

function applyLogic(b: MachineBuilder, operation: LogicOperation, source: Value, stored: Value): Value {
  const terms = [
    b.and(source, stored),
    b.andNot(source, stored),
    b.andNot(stored, source),
    b.not(b.or(source, stored)),
  ];
  return terms.reduce((result, term, bit) => (operation & (1 << bit) ? b.or(result, term) : result), b.int(0));
}

/** The words to store, given those that are there and the lanes that are covered. */
export function mergeColor(
  b: MachineBuilder,
  key: ColorKey,
  inputs: BlendInputs,
  old: Value[],
  covered: Value,
): Value[] {
  const { layout, logicOperation } = key;
  const [first] = layout.color;
  const source = layout.components?.map((component) => inputs.source[component]) ?? inputs.source;
  const isWritten = (channel: number): number => key.mask & (1 << componentOf(layout, channel));
  const blends = key.blend && logicOperation === null && !isInteger(first);
  let words = blends ? blend(b, layout, key.blend, inputs, old) : encodeColor(b, source, layout);
  const usesLogic =
    logicOperation !== null && !layout.srgb && first.encoding !== 'float' && first.encoding !== 'ufloat';
  if (usesLogic) words = words.map((word, index) => applyLogic(b, logicOperation, word, old[index]));
  const writesAll = !usesLogic && layout.color.every((_, index) => isWritten(index));
  return words.map((word, wordIndex) => {
    const written = layout.color.filter((channel, index) => channel.offset >> 5 === wordIndex && isWritten(index));
    const bits = writesAll ? -1 : written.reduce((mask, channel) => mask | channelMask(channel), 0);
    return b.select(b.and(covered, bits), word, old[wordIndex]);
  });
}
