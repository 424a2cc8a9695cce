// Each function takes what the program passed and gives what a C compiler would have, or rejects it.
import type { Context } from '../../engine/model/context.js';
import { ForeignPointer } from '../../engine/model/foreign.js';
import { fail, rejectRange, rejectType, requireLength } from '../../engine/model/rule.js';
import { commonRules, requireEnumVersion } from '../../engine/model/rules/common.js';
import type { Bytes } from '../../engine/model/values.js';
import { bytesOf, tagOf, type Pixels } from '../../engine/model/values.js';
import type { DebugCallback, GLsync } from '../../engine/registry/types.js';

const NO_NUMBERS: readonly number[] = [];

export function rejectValue(value: unknown, parameter: string, expected: string): never {
  if (value === undefined) rejectType(parameter, `is missing or undefined; it must be ${expected}`);
  const given =
    value === null ? 'null' : typeof value === 'object' ? `an object (${tagOf(value)})` : `a ${typeof value}`;
  rejectType(parameter, `must be ${expected}, not ${given}`);
}

function toWhole(value: unknown, parameter: string, bits: number): number {
  if (typeof value !== 'number' && typeof value !== 'boolean' && typeof value !== 'bigint') {
    rejectValue(value, parameter, 'a number');
  }
  const whole = Math.trunc(Number(value));
  // C converts silently between signed and unsigned, so both ranges are accepted.
  const fits = whole >= -(2 ** (bits - 1)) && (bits === 64 ? whole <= 2 ** 64 : whole < 2 ** bits);
  if (!fits) rejectRange(parameter, `is ${value}, which is not a ${bits}-bit integer`);
  return whole + 0;
}

export function toInt(value: unknown, parameter: string): number {
  return typeof value === 'number' && (value | 0) === value ? value | 0 : toWhole(value, parameter, 32) | 0;
}

export function toUint(value: unknown, parameter: string): number {
  return typeof value === 'number' && value >>> 0 === value ? value >>> 0 : toWhole(value, parameter, 32) >>> 0;
}

export function toInt64(value: unknown, parameter: string): number {
  return typeof value === 'number' && (value | 0) === value ? value | 0 : toWhole(value, parameter, 64);
}

export function toBigInt(value: unknown, parameter: string): bigint {
  const whole = typeof value === 'bigint' ? value : BigInt(toWhole(value, parameter, 64));
  if (whole < -(2n ** 63n) || whole >= 2n ** 64n) rejectRange(parameter, `is ${value}, which is not a 64-bit integer`);
  return whole;
}

export function toBigInts(value: unknown, parameter: string, count: number): bigint[] {
  toNumbers(value, parameter, count);
  const element = (_: unknown, index: number): bigint =>
    toBigInt((value as unknown[])[index], `${parameter}[${index}]`);
  return Array.from({ length: lengthFrom(count) }, element);
}

export function toShort(value: unknown, parameter: string): number {
  return (toInt(value, parameter) << 16) >> 16;
}

export function toByte(value: unknown, parameter: string): number {
  return (toInt(value, parameter) << 24) >> 24;
}

export function toUshort(value: unknown, parameter: string): number {
  return toInt(value, parameter) & 0xffff;
}

export function toUbyte(value: unknown, parameter: string): number {
  return toInt(value, parameter) & 0xff;
}

export function toDouble(value: unknown, parameter: string): number {
  if (typeof value === 'number') return value;
  return typeof value === 'boolean' ? Number(value) : rejectValue(value, parameter, 'a number');
}

export function toFloat(value: unknown, parameter: string): number {
  return Math.fround(toDouble(value, parameter));
}

export function toBoolean(value: unknown, parameter: string): boolean {
  if (typeof value === 'boolean') return value;
  return typeof value === 'number' ? value !== 0 : rejectValue(value, parameter, 'a boolean, 0 or 1');
}

export function toEnum(value: unknown, parameter: string, context: Context): number {
  if (typeof value !== 'number') rejectValue(value, parameter, 'a GL constant');
  const converted = toUint(value, parameter);
  if (context.profile.laterEnums !== null) requireEnumVersion(context, converted, parameter);
  return converted;
}

export function toText(value: unknown, parameter: string): string {
  return typeof value === 'string' ? value : rejectValue(value, parameter, 'a string');
}

export function toNullableText(value: unknown, parameter: string): string | null {
  return value === null ? null : toText(value, parameter);
}

/** A count comes as the program gave it, and one that follows its array has not been checked yet. */
export function lengthFrom(count: unknown): number {
  return typeof count === 'number' ? count : typeof count === 'bigint' || count === true ? Number(count) : 0;
}

export function toStrings(value: unknown, parameter: string, count: number): readonly string[] {
  const needed = lengthFrom(count);
  if (value === null && needed <= 0) return [];
  if (!Array.isArray(value)) rejectValue(value, parameter, 'an array of strings');
  requireLength(value, needed, parameter);
  for (let index = 0; index < needed; index++) toText(value[index], `${parameter}[${index}]`);
  return value.slice(0, Math.max(0, needed));
}

function requireNumberElements(values: readonly unknown[], parameter: string): readonly number[] {
  for (let index = 0; index < values.length; index++) {
    if (typeof values[index] !== 'number') {
      return Array.from(values, (element, position) =>
        typeof element === 'bigint' ? Number(element) : toDouble(element, `${parameter}[${position}]`),
      );
    }
  }
  return values as readonly number[];
}

export function toNumbers(value: unknown, parameter: string, count: number): ArrayLike<number> {
  const needed = lengthFrom(count);
  let numbers: ArrayLike<number>;
  if (ArrayBuffer.isView(value) && 'length' in value) {
    numbers = value as Float32Array;
    if (typeof numbers[0] === 'bigint') numbers = Array.from(numbers, Number);
  } else if (Array.isArray(value)) {
    numbers = requireNumberElements(value, parameter);
  } else if (value === null && !(needed > 0)) {
    numbers = NO_NUMBERS;
  } else {
    rejectValue(value, parameter, 'a typed array or an array of numbers');
  }
  requireLength(numbers, needed, parameter);
  return numbers;
}

export function toNullableNumbers(value: unknown, parameter: string, needed: number): ArrayLike<number> | null {
  return value === null ? null : toNumbers(value, parameter, needed);
}

export function toBytes(value: unknown, parameter: string): Bytes | null {
  if (value === null || value instanceof ForeignPointer) return value;
  if (!Array.isArray(value)) return bytesOf(value) ?? rejectValue(value, parameter, 'a typed array or null');
  const numbers = requireNumberElements(value, parameter);
  const stray = numbers.find((element) => !Number.isInteger(element) || element < -128 || element > 255);
  if (stray !== undefined) {
    rejectType(
      parameter,
      `is a plain array, which stands for bytes, but holds ${stray}; use a typed array such as Float32Array`,
    );
  }
  return Uint8Array.from(numbers);
}

export function toOffset(value: unknown, parameter: string): number {
  if (value === null) return 0;
  if (
    typeof value === 'object' &&
    (value instanceof ForeignPointer || ArrayBuffer.isView(value) || Array.isArray(value))
  ) {
    fail(commonRules.clientArray, { parameter });
  }
  return toInt64(value, parameter);
}

/** An array that the command's body reads or writes for itself. */
export function toMemory(value: unknown, parameter: string): ArrayLike<number> | ForeignPointer | null {
  if (value === null || value instanceof ForeignPointer) return value;
  return toNumbers(value, parameter, 0);
}

export function toMemoryOrOffset(value: unknown, parameter: string): ReturnType<typeof toMemory> | number {
  return typeof value === 'object' ? toMemory(value, parameter) : toInt64(value, parameter);
}

/** The program's memory itself, and no copy, where the profile has client arrays: a draw reads it later. */
export function toVertexPointer(value: unknown, parameter: string, context: Context): number {
  const isFollowed =
    typeof value === 'object' && context.behaviors.hasClientArrays && context.buffers.array.target === null;
  return ((isFollowed && (value instanceof ForeignPointer ? value : bytesOf(value))) ||
    toOffset(value, parameter)) as number;
}

/** A lenient context takes the indices themselves while no element buffer is bound. */
export function toIndices(value: unknown, parameter: string, context: Context): number | Bytes {
  const isFollowed =
    typeof value === 'object' &&
    (context.settings.lenient || context.behaviors.hasClientArrays) &&
    context.vertices.elementBuffer.target === null;
  return (isFollowed && (value instanceof ForeignPointer ? value : bytesOf(value))) || toOffset(value, parameter);
}

export function toIndexLists(
  value: unknown,
  parameter: string,
  count: number,
  context: Context,
): ArrayLike<number | Bytes> {
  if (!Array.isArray(value) || !value.some((entry) => typeof entry === 'object' && entry !== null))
    return toNumbers(value, parameter, count);
  requireLength(value, lengthFrom(count), parameter);
  return Array.from(value, (entry, index) => {
    const indices = toIndices(entry, `${parameter}[${index}]`, context);
    return typeof indices === 'number'
      ? rejectValue(entry, `${parameter}[${index}]`, 'an array, as the others are')
      : indices;
  });
}

export function toPixelSource(value: unknown, parameter: string): Pixels {
  if (value === null || value instanceof ForeignPointer) return value;
  if (typeof value === 'number' || typeof value === 'bigint') return toInt64(value, parameter);
  if (Array.isArray(value)) return requireNumberElements(value, parameter);
  return bytesOf(value) ?? rejectValue(value, parameter, 'a typed array, a buffer offset or null');
}

export function toSync(value: unknown, parameter: string): GLsync | null {
  if (value === null || value === 0) return null;
  return tagOf(value) === 'GLsync' ? (value as GLsync) : rejectValue(value, parameter, 'the result of fenceSync');
}

export function toCallback(value: unknown, parameter: string): DebugCallback | null {
  if (value === null || typeof value === 'function') return value as DebugCallback | null;
  rejectValue(value, parameter, 'a function or null');
}
