// Each `write*` function returns its result when the out-parameters were left off, and otherwise writes it as C does.
import type { PendingMessages } from '../../engine/commands/debug/messages.js';
import { ForeignPointer } from '../../engine/model/foreign.js';
import { rejectType, requireLength } from '../../engine/model/rule.js';
import { requireNonNegative } from '../../engine/model/rules/common.js';
import { encodeUtf8 } from '../../engine/model/text.js';
import { bytesOf, requireBytes, writeBytes, type Bytes } from '../../engine/model/values.js';
import type { ActiveVariable, PrecisionFormat, ProgramBinary } from '../../engine/registry/types.js';
import { lengthFrom, rejectValue, toInt, toInt64 } from './arguments.js';

type Scalar = number | bigint | boolean;
type Writable = { length: number; [index: number]: unknown };

const UNBOUNDED = 0x7fffffff;

function toWritable(value: unknown, parameter: string, needed: number): Writable | ForeignPointer {
  if (value instanceof ForeignPointer) return value;
  if (value === null && !(needed > 0)) return [];
  if (!ArrayBuffer.isView(value) || !('length' in value)) rejectValue(value, parameter, 'a typed array');
  requireLength(value as Int32Array, needed, parameter);
  return value as Int32Array;
}

function store(values: readonly Scalar[], destination: Writable | ForeignPointer): void {
  if (destination instanceof ForeignPointer) destination.writeValues(values);
  else storeNumbers(values, destination);
}

export function storeNumbers(values: readonly Scalar[], destination: Writable): void {
  const isBig = typeof destination[0] === 'bigint';
  for (let index = 0; index < values.length; index++) {
    const number = Number(values[index]);
    // The largest 64-bit integer has no exact double; its neighbour 2^63 stands for it.
    destination[index] = !isBig
      ? number
      : typeof values[index] === 'bigint'
        ? values[index]
        : number === 2 ** 63
          ? 2n ** 63n - 1n
          : BigInt(Number.isFinite(number) ? Math.trunc(number) : 0);
  }
}

/** Checks a pointer that may be null, and returns the function that writes to it. */
function optional(value: unknown, parameter: string, needed = 1): (values: readonly number[]) => void {
  if (value === null) return () => {};
  const destination = toWritable(value, parameter, needed);
  return (values) => store(values, destination);
}

/** The out-parameters and their size are given all together or not at all. */
export function requireWholeForm(first: unknown, firstName: string, last: unknown, lastName: string): void {
  if ((first === undefined) === (last === undefined)) return;
  const missing = first === undefined ? firstName : lastName;
  rejectType(missing, `is missing or undefined; give every parameter from ${firstName} to ${lastName}, or none`);
}

/** For commands with side effects, which must not run if their result has nowhere to go. */
export function requireRoom(destination: unknown, parameter: string, needed: number): void {
  if (destination !== undefined) toWritable(destination, parameter, lengthFrom(needed));
}

/** A `bufSize` argument; the short form has room for anything. */
export function toBufferSize(bufSize: unknown): number {
  return bufSize === undefined ? UNBOUNDED : toInt(bufSize, 'bufSize');
}

export function toByteDestination(value: unknown, parameter: string): Bytes | undefined {
  if (value === undefined || value instanceof ForeignPointer) return value;
  return value === null ? new Uint8Array(0) : (bytesOf(value) ?? rejectValue(value, parameter, 'a typed array'));
}

/** Client memory, a buffer offset or a null pointer; `undefined` asks the command to allocate and return the pixels. */
export function toPixelDestination(value: unknown, parameter: string): Bytes | number | null | undefined {
  if (value === undefined || value === null || value instanceof ForeignPointer) return value;
  if (typeof value === 'number' || typeof value === 'bigint') return toInt64(value, parameter);
  return bytesOf(value) ?? rejectValue(value, parameter, 'a typed array or a buffer offset');
}

/** The offset into the query buffer that the last argument of `getQueryObject*` may be. */
export function toResultOffset(value: unknown, parameter: string): number | null {
  if (value === null) return 0;
  return typeof value === 'number' || typeof value === 'bigint' ? toInt64(value, parameter) : null;
}

export function writeNumbers(values: readonly Scalar[], destination: unknown, parameter: string): unknown {
  if (destination === undefined) return values;
  store(values, toWritable(destination, parameter, values.length));
}

export function writeSomeNumbers(
  values: readonly number[],
  size: unknown,
  length: unknown,
  destination: unknown,
  parameter: string,
): unknown {
  if (destination === undefined) return values;
  const room = toInt(size, 'count');
  requireNonNegative('count', room);
  const written = values.slice(0, room);
  const writeLength = optional(length, 'length');
  store(written, toWritable(destination, parameter, written.length));
  writeLength([written.length]);
}

export function writePointer(values: readonly unknown[], destination: unknown, parameter: string): unknown {
  if (destination === undefined) return values;
  if (destination instanceof ForeignPointer) destination.writeValues(values);
  else if (Array.isArray(destination)) destination[0] = values[0];
  else if (typeof values[0] === 'number') writeNumbers(values as number[], destination, parameter);
  else rejectValue(destination, parameter, 'a plain array, to receive the pointer');
}

export function writeText(
  text: string,
  bufSize: unknown,
  length: unknown,
  destination: unknown,
  parameter: string,
): unknown {
  if (destination === undefined) return text;
  const room = toInt(bufSize, 'bufSize');
  requireNonNegative('bufSize', room);
  const writeLength = optional(length, 'length');
  const encoded = encodeUtf8(text);
  // §20.9: with nowhere to put a label, its whole length is reported.
  if (destination === null && (room === 0 || parameter === 'label')) {
    return writeLength([parameter === 'label' ? encoded.length : 0]);
  }
  const bytes =
    destination instanceof ForeignPointer
      ? destination
      : (bytesOf(destination) ?? rejectValue(destination, parameter, 'a Uint8Array'));
  const count = Math.max(0, Math.min(encoded.length, room - 1));
  if (room > 0) {
    requireBytes(bytes, count + 1, parameter);
    const terminated = new Uint8Array(count + 1);
    terminated.set(encoded.subarray(0, count));
    writeBytes(bytes, terminated);
  }
  writeLength([count]);
}

export function writeActiveVariable(
  variable: ActiveVariable,
  bufSize: unknown,
  length: unknown,
  size: unknown,
  type: unknown,
  name: unknown,
): unknown {
  if (name === undefined) return variable;
  const writeSize = optional(size, 'size');
  const writeType = optional(type, 'type');
  writeText(variable.name, bufSize, length, name, 'name');
  writeSize([variable.size]);
  writeType([variable.type]);
}

export function writePrecisionFormat(format: PrecisionFormat, range: unknown, precision: unknown): unknown {
  if (precision === undefined) return format;
  const writePrecision = optional(precision, 'precision');
  optional(range, 'range', 2)(format.range);
  writePrecision([format.precision]);
}

export function writeBinary(result: ProgramBinary, length: unknown, binaryFormat: unknown, binary: unknown): unknown {
  const bytes = toByteDestination(binary, 'binary');
  if (bytes === undefined) return result;
  const writeLength = optional(length, 'length');
  const writeFormat = optional(binaryFormat, 'binaryFormat');
  requireBytes(bytes, result.binary.length, 'binary');
  writeBytes(bytes, result.binary);
  writeLength([result.binary.length]);
  writeFormat([result.binaryFormat]);
}

export function writeMessageLog(
  pending: PendingMessages,
  bufSize: unknown,
  sources: unknown,
  types: unknown,
  ids: unknown,
  severities: unknown,
  lengths: unknown,
  messageLog: unknown,
): unknown {
  if (messageLog === undefined) {
    pending.consume(pending.messages.length);
    return pending.messages;
  }
  const size = toInt(bufSize, 'bufSize');
  const bytes = messageLog === null ? null : toByteDestination(messageLog, 'messageLog')!;
  if (bytes) requireNonNegative('bufSize', size);
  const texts: Uint8Array[] = [];
  let total = 0;
  for (const { message } of pending.messages) {
    const text = encodeUtf8(`${message}\0`);
    if (bytes && total + text.length > size) break;
    texts.push(text);
    total += text.length;
  }
  const messages = pending.messages.slice(0, texts.length);
  const columns = [
    [optional(sources, 'sources', texts.length), messages.map((entry) => entry.source)],
    [optional(types, 'types', texts.length), messages.map((entry) => entry.type)],
    [optional(ids, 'ids', texts.length), messages.map((entry) => entry.id)],
    [optional(severities, 'severities', texts.length), messages.map((entry) => entry.severity)],
    [optional(lengths, 'lengths', texts.length), texts.map((text) => text.length)],
  ] as const;
  if (bytes) {
    requireBytes(bytes, total, 'messageLog');
    writeBytes(bytes, encodeUtf8(messages.map(({ message }) => `${message}\0`).join('')));
  }
  for (const [write, values] of columns) write(values);
  pending.consume(texts.length);
  return texts.length;
}
