// Web IDL's conversions of arguments. Each gives the converted value or rejects it with a TypeError.
import { bytesOf, tagOf } from '../../engine/model/values.js';
import type { GLObject, ObjectKind } from '../../engine/model/object.js';
import { fail, rejectType } from '../../engine/model/rule.js';
import { HANDLE, type Handle } from './handle.js';
import { rules } from './rules.js';

export interface Converter<Value> {
  (value: unknown, position: number): Value;
  readonly isOptional?: boolean;
}
export type View = ArrayBufferView & { readonly BYTES_PER_ELEMENT?: number };
export type List = ArrayLike<number>;

export function reject(value: unknown, position: number, expected: string): never {
  const given =
    value === null || value === undefined
      ? String(value)
      : typeof value === 'object'
        ? `an object (${tagOf(value)})`
        : `a ${typeof value}`;
  rejectType(`argument ${position}`, `must be ${expected}, not ${given}`);
}

/** A typed array whose buffer has been detached cannot be iterated or printed, and counts as empty. */
function usable(value: unknown): unknown {
  return ArrayBuffer.isView(value) && value.buffer.byteLength === 0 ? [] : value;
}

export function double(value: unknown, position: number): number {
  if (typeof value === 'number') return value;
  if (typeof value === 'bigint' || typeof value === 'symbol') reject(value, position, 'a number');
  return Number(usable(value));
}

export const int: Converter<number> = (value, position) => double(value, position) | 0;
export const uint: Converter<number> = (value, position) => double(value, position) >>> 0;
export const float: Converter<number> = (value, position) => Math.fround(double(value, position));
export const boolean: Converter<boolean> = (value) => Boolean(value);

export const int64: Converter<number> = (value, position) => {
  const whole = Math.trunc(double(value, position)) + 0;
  if (Math.abs(whole) < 2 ** 63) return whole;
  return Number.isFinite(whole) ? Number(BigInt.asIntN(64, BigInt(whole))) : 0;
};

export const uint64: Converter<number> = (value, position) => {
  const whole = int64(value, position);
  return whole < 0 ? whole + 2 ** 64 : whole;
};

export const text: Converter<string> = (value, position) =>
  typeof value === 'symbol' ? reject(value, position, 'a string') : String(usable(value));

/** An optional number, which WebGL always defaults to 0. */
export function optional(convert: Converter<number>): Converter<number> {
  return Object.assign((value: unknown, position: number) => (value === undefined ? 0 : convert(value, position)), {
    isOptional: true,
  });
}

export function nullable<Value>(convert: Converter<Value>): Converter<Value | null> {
  return (value, position) => (value === null || value === undefined ? null : convert(value, position));
}

export function sequence<Element>(convert: Converter<Element>): Converter<Element[]> {
  return (value, position) => {
    if (typeof value !== 'object' || value === null || !(Symbol.iterator in value)) reject(value, position, 'an array');
    return Array.from(usable(value) as Iterable<unknown>, (element) => convert(element, position));
  };
}

const doubles = sequence(double);

/** A `Float32List` or one of its kin. Whatever stores the numbers narrows them, so the usual lists need no copy. */
export const list: Converter<List> = (value, position) => {
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) {
      if (typeof value[index] !== 'number') return doubles(value, position);
    }
    return value;
  }
  return ArrayBuffer.isView(value) && typeof (value as Float32Array)[0] === 'number'
    ? (value as Float32Array)
    : doubles(value, position);
};

export const view: Converter<View> = (value, position) =>
  ArrayBuffer.isView(value) ? value : reject(value, position, 'a typed array or a DataView');
export const bytes: Converter<Uint8Array> = (value, position) =>
  bytesOf(value) ?? reject(value, position, 'an ArrayBuffer or a view of one');

export function interfaceNameOf(kind: ObjectKind): string {
  return `WebGL${kind[0].toUpperCase()}${kind.slice(1)}${kind === 'vertexArray' ? 'Object' : ''}`;
}

export function object<Target extends GLObject>(kind: ObjectKind): Converter<Handle<Target>> {
  return (value, position) => {
    const handle = (value as { [HANDLE]?: Handle<Target> } | null)?.[HANDLE];
    return handle?.kind === kind ? handle : reject(value, position, `a ${interfaceNameOf(kind)}`);
  };
}

function requireInside(offset: number, count: number, length: number): void {
  if (offset + count > length) fail(rules.outsideArray, { offset, count, length });
}

/** The bytes that WebGL 2's `srcOffset` and `length` select. They count elements, and a length of 0 is the rest. */
export function viewedBytes(source: View, offset = 0, count = 0): Uint8Array {
  const all = bytesOf(source)!;
  const size = source.BYTES_PER_ELEMENT ?? 1;
  requireInside(offset, count, all.length / size);
  return all.subarray(offset * size, count === 0 ? undefined : (offset + count) * size);
}

export function listPart(values: List, offset: number, count: number): List {
  if (offset === 0 && count === 0) return values;
  requireInside(offset, count, values.length);
  const end = count === 0 ? values.length : offset + count;
  return Array.isArray(values) ? values.slice(offset, end) : (values as Float32Array).subarray(offset, end);
}
