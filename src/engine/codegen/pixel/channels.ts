/** Between packed channels and numbers (OpenGL 4.6 §2.3.4 and §2.3.5). A texel or attribute is a list of words. */
import type { Channel, TexelLayout } from '../../formats/layout.js';
import type { Value } from '../../ir/ir.js';
import type { MachineBuilder } from '../machine.js';
import { decodeSrgb, encodeSrgb } from './srgb.js';

const TWO_TO_23 = 0x800000;
const TWO_TO_23_BITS = 0x4b000000;
const INFINITY_BITS = 0x7f800000;

const largestCode = (bits: number): number => (bits === 32 ? 0xffffffff : ((1 << bits) >>> 0) - 1);
export const isInteger = ({ encoding }: Channel): boolean => encoding === 'uint' || encoding === 'sint';
export const wordCount = (layout: TexelLayout): number => Math.ceil(layout.bytes / 4);

/** The channel's bits in its own word. */
export const channelMask = ({ offset, bits }: Channel): number => largestCode(bits) << (offset % 32);

export function extractBits(b: MachineBuilder, words: Value[], { offset, bits }: Channel, signed = false): Value {
  const [word, shift] = [words[offset >> 5], offset % 32];
  if (signed) return b.sshr(b.shl(word, 32 - shift - bits), 32 - bits);
  return shift + bits === 32 ? b.ushr(word, shift) : b.and(b.ushr(word, shift), largestCode(bits));
}

/** Multiplies by the reciprocal where that still takes the largest code to exactly 1. */
function normalize(b: MachineBuilder, value: Value, largest: number): Value {
  const isExact = Math.fround(Math.fround(largest) * Math.fround(1 / largest)) === 1;
  return isExact ? b.fmul(value, 1 / largest) : b.fdiv(value, largest);
}

/** A float with five exponent bits: a half, or one of the unsigned 10- and 11-bit kinds. */
function decodeSmallFloat(b: MachineBuilder, words: Value[], channel: Channel): Value {
  const signed = channel.encoding === 'float';
  const atTop = b.shl(words[channel.offset >> 5], 32 - (channel.offset % 32) - channel.bits);
  const fields = largestCode(channel.bits - Number(signed)) << (28 - channel.bits + Number(signed));
  const aligned = signed ? b.and(b.sshr(atTop, 3), fields | 0x80000000) : b.and(b.ushr(atTop, 4), fields);
  // Multiplying moves the exponent's bias, and normalises a subnormal too.
  const value = b.fmul(aligned, b.int((127 + 112) << 23));
  return b.or(value, b.and(b.ieq(b.and(aligned, 0x0f800000), 0x0f800000), INFINITY_BITS));
}

export function decodeChannel(b: MachineBuilder, words: Value[], channel: Channel): Value {
  const { encoding, bits } = channel;
  if (encoding === 'float' && bits === 32) return words[channel.offset >> 5];
  if (encoding === 'float' || encoding === 'ufloat') return decodeSmallFloat(b, words, channel);
  const code = extractBits(b, words, channel, encoding === 'snorm' || encoding === 'sint');
  if (encoding === 'snorm') return b.fmax(normalize(b, b.intToFloat(code), largestCode(bits - 1)), -1);
  if (encoding !== 'unorm') return code;
  return normalize(b, bits === 32 ? b.uintToFloat(code) : b.intToFloat(code), largestCode(bits));
}

/** The colour channels that the layout has, in linear light. */
export function decodeColor(b: MachineBuilder, words: Value[], layout: TexelLayout): Value[] {
  if (layout.sharedExponent) {
    const scale = b.shl(b.iadd(b.ushr(words[0], 27), 127 - 24), 23);
    return layout.color.map((channel) => b.fmul(b.intToFloat(extractBits(b, words, channel)), scale));
  }
  return layout.color.map((channel, index) => {
    if (!layout.srgb || index === 3) return decodeChannel(b, words, channel);
    const shifted = channel.offset === 0 ? b.shl(words[0], 2) : b.ushr(words[0], channel.offset - 2);
    return decodeSrgb(b, b.and(shifted, 255 << 2));
  });
}

/** Fills in the channels that a format lacks. */
export function completeColor(b: MachineBuilder, channels: Value[], integer: boolean): Value[] {
  return [0, 1, 2, 3].map((index) => channels[index] ?? (index < 3 ? b.int(0) : integer ? b.int(1) : b.float(1)));
}

/** Rounds to nearest even. The unsigned kinds take negative numbers to zero, and large ones to their largest. */
function encodeSmallFloat(b: MachineBuilder, value: Value, channel: Channel): Value {
  const signed = channel.encoding === 'float';
  const dropped = 23 - (channel.bits - 5 - Number(signed));
  const infinity = 31 << (23 - dropped);
  const magnitude = signed ? b.fabs(value) : b.fmax(0, value);
  const bounded = b.smin(magnitude, (143 << 23) - (signed ? 0 : 1 << dropped));
  const exponent = b.smax(b.and(bounded, INFINITY_BITS), 113 << 23);
  // Adding a power of two rounds the mantissa, and leaves it in the sum's low bits.
  const rounder = b.iadd(exponent, dropped << 23);
  const mantissa = b.isub(b.fadd(bounded, rounder), rounder);
  let code = b.iadd(mantissa, b.ushr(b.isub(exponent, 113 << 23), dropped));
  if (!signed) code = b.select(b.feq(magnitude, Infinity), b.int(infinity), code);
  code = b.or(code, b.and(b.fne(value, value), infinity | (infinity >> 1)));
  return signed ? b.or(code, b.and(b.ushr(value, 16), 0x8000)) : code;
}

/** Limits a value to what a normalised channel can hold. */
export function clampToChannel(b: MachineBuilder, value: Value, { encoding }: Channel): Value {
  return encoding === 'unorm' ? b.fclamp(value, 0, 1) : encoding === 'snorm' ? b.fclamp(value, -1, 1) : value;
}

/** The channel's code in the low bits. Bits from 24 up may hold anything if the channel is narrower than that. */
function encodeLoosely(b: MachineBuilder, value: Value, channel: Channel): Value {
  const { encoding, bits } = channel;
  const largest = largestCode(bits);
  if (encoding === 'unorm') {
    const scaled = b.fmul(value, largest);
    if (bits < 24) return b.fadd(scaled, TWO_TO_23);
    if (bits === 32) return b.floatToUint(scaled);
    // Adding 2²³ rounds only what is below 2²³, so the value goes in two parts.
    const low = b.fmin(scaled, TWO_TO_23);
    return b.isub(b.iadd(b.fadd(low, TWO_TO_23), b.fadd(b.fsub(scaled, low), TWO_TO_23)), 2 * TWO_TO_23_BITS);
  }
  if (bits === 32) return value;
  const half = largestCode(bits - 1);
  if (encoding === 'snorm') return b.and(b.nearestInteger(b.fmul(value, half)), largest);
  if (encoding === 'uint') return b.umin(value, largest);
  if (encoding === 'sint') return b.and(b.smin(b.smax(value, -half - 1), half), largest);
  return encodeSmallFloat(b, value, channel);
}

/** The channel's code, in its place in its word. A normalised value must have been clamped. */
export function encodeChannel(b: MachineBuilder, value: Value, channel: Channel): Value {
  const code = encodeLoosely(b, value, channel);
  const shift = channel.offset % 32;
  const isLoose = channel.encoding === 'unorm' && channel.bits < 24 && shift < 8;
  return b.shl(isLoose ? b.and(code, largestCode(channel.bits)) : code, shift);
}

/** §8.5.2. */
function encodeSharedExponent(b: MachineBuilder, color: Value[]): Value {
  const channels = color.slice(0, 3).map((value) => b.fclamp(value, 0, 65408));
  const largest = channels.reduce((most, value) => b.fmax(most, value));
  // Adding half of the last mantissa bit first carries into the exponent just when rounding would.
  const exponent = b.smax(b.isub(b.ushr(b.iadd(largest, 1 << 14), 23), 127 - 16), 0);
  const scale = b.shl(b.isub(127 + 24, exponent), 23);
  const mantissas = channels.map((value) => b.nearestInteger(b.floor(b.fadd(b.fmul(value, scale), 0.5))));
  return mantissas.reduce((word, mantissa, index) => b.or(word, b.shl(mantissa, 9 * index)), b.shl(exponent, 27));
}

/** `isClamped` spares a second clamp. */
export function encodeColor(b: MachineBuilder, color: Value[], layout: TexelLayout, isClamped = false): Value[] {
  if (layout.sharedExponent) return [encodeSharedExponent(b, color)];
  const words = Array.from({ length: wordCount(layout) }, () => b.int(0));
  layout.color.forEach((channel, index) => {
    let value = isClamped ? color[index] : clampToChannel(b, color[index], channel);
    if (layout.srgb && index < 3) value = encodeSrgb(b, value);
    words[channel.offset >> 5] = b.or(words[channel.offset >> 5], encodeChannel(b, value, channel));
  });
  return words;
}
