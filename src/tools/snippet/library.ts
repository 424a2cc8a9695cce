// The part of the C library that tutorials use between their GL calls.
import { format } from './format.js';
import { Exit, type Machine } from './machine.js';
import { MATH } from './math.js';
import { allocate, Fault, requirePointer, stringPointer, type Pointer, type Value } from './memory.js';
import { bytesOfText } from './operators.js';
import type { CType, NumberType } from './types.js';
import { commonType, DOUBLE, FLOAT, INT, LONG, pointerTo, SIZE, STRING, TEXT, VOID } from './types.js';

export interface LibraryFunction {
  /** For an overloaded function, from the types of its arguments. */
  readonly returns: CType | ((types: NumberType[]) => CType);
  /** Their names, separated by spaces. It takes more after a last one of `...`. */
  readonly parameters: string;
  run(values: Value[], machine: Machine): Value | void;
}

export function builtIn(
  returns: LibraryFunction['returns'],
  parameters: string,
  run: LibraryFunction['run'] = () => 0,
): LibraryFunction {
  return { returns, parameters, run };
}

export const ALLOCATION = 'the allocated memory';
export const RAND_MAX = 2 ** 31 - 1;
const ADDRESS = pointerTo(VOID);

function allocation(pointer: Value): Pointer {
  const checked = requirePointer(pointer);
  if (checked.block.name !== ALLOCATION || checked.offset !== 0)
    throw new Fault('this pointer did not come from malloc or calloc');
  if (checked.block.isFreed) throw new Fault('this memory has been freed already');
  return checked;
}

export function free(pointer: Value): void {
  if (pointer !== 0) allocation(pointer).block.isFreed = true;
}

function realloc([old, size]: Value[]): Pointer {
  const made = allocate(ALLOCATION, Number(size));
  if (old !== 0) made.copyFrom(allocation(old), Math.min(Number(size), allocation(old).bytes().length));
  free(old);
  return made;
}

function copy([to, from, size]: Value[]): Value {
  requirePointer(to).copyFrom(requirePointer(from), Number(size));
  return to;
}

function fill([to, byte, size]: Value[]): Value {
  requirePointer(to).bytes(Number(size)).fill(Number(byte));
  requirePointer(to).forgetPointers(Number(size));
  return to;
}

const textOf = (value: Value): string => bytesOfText(requirePointer(value));

function putText(to: Value, text: string, size = text.length + 1): Value {
  return copy([to, stringPointer(text.padEnd(size, '\0')), size]);
}

function printInto(target: Value, room: number, values: Value[]): number {
  const text = new TextEncoder().encode(format(values));
  if (room > 0) {
    const kept = text.subarray(0, room - 1);
    requirePointer(target)
      .bytes(kept.length + 1)
      .fill(0)
      .set(kept);
  }
  return text.length;
}

function compare([first, second, most = Infinity]: Value[]): number {
  const [left, right] = [first, second].map((text) => textOf(text).slice(0, Number(most)));
  return left === right ? 0 : left < right ? -1 : 1;
}

function find(text: Value, part: string): Value {
  const at = textOf(text).indexOf(part);
  return at < 0 ? 0 : requirePointer(text).plus(at);
}

function print(text: string, { host }: Machine): number {
  host.print(text);
  return text.length;
}

/** A `va_list` holds the arguments themselves. */
const listed = (values: Value[]): Value[] => [...values.slice(0, -1), ...[values.at(-1)!].flat()];

function exit([status]: unknown[]): never {
  throw new Exit(Number(status) | 0);
}

function assert([condition]: Value[]): void {
  if (condition === 0) throw new Fault('this assertion failed');
}

/** The same numbers on every run. They are not those of any C library. */
function rand(_: Value[], machine: Machine): number {
  let mixed = (machine.randomSeed = (machine.randomSeed + 0x9e3779b9) | 0);
  mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return (mixed ^ (mixed >>> 16)) & RAND_MAX;
}

const widest = (types: NumberType[]): CType => types.reduce(commonType, INT);

const BASICS: Record<string, LibraryFunction> = {
  printf: builtIn(INT, 'format ...', (values, machine) => print(format(values), machine)),
  fprintf: builtIn(INT, 'stream format ...', (values, machine) => print(format(values.slice(1)), machine)),
  sprintf: builtIn(INT, 'to format ...', ([to, ...values]) => printInto(to, Infinity, values)),
  snprintf: builtIn(INT, 'to size format ...', ([to, room, ...values]) => printInto(to, Number(room), values)),
  vprintf: builtIn(INT, 'format list', (values, machine) => print(format(listed(values)), machine)),
  vfprintf: builtIn(INT, 'stream format list', (values, machine) => print(format(listed(values.slice(1))), machine)),
  vsnprintf: builtIn(INT, 'to size format list', ([to, room, ...values]) =>
    printInto(to, Number(room), listed(values)),
  ),
  va_end: builtIn(VOID, 'list'),
  puts: builtIn(INT, 'text', ([text], machine) => print(`${requirePointer(text).text()}\n`, machine)),
  fputs: builtIn(INT, 'text stream', ([text], machine) => print(requirePointer(text).text(), machine)),
  perror: builtIn(VOID, 'text', ([text], machine) => print(`${requirePointer(text).text()}\n`, machine)),
  putchar: builtIn(INT, 'character', ([code], machine) => print(String.fromCharCode(Number(code)), machine)),
  fflush: builtIn(INT, 'stream'),
  getchar: builtIn(INT, '', () => -1),
  strlen: builtIn(SIZE, 'text', ([text]) => requirePointer(text).textBytes().length),
  strcmp: builtIn(INT, 'first second', compare),
  strncmp: builtIn(INT, 'first second size', compare),
  strcpy: builtIn(TEXT, 'to from', ([to, from]) => putText(to, textOf(from))),
  strncpy: builtIn(TEXT, 'to from size', ([to, from, size]) =>
    putText(to, textOf(from), Math.min(Number(size), requirePointer(to).bytes(Number(size)).length)),
  ),
  strcat: builtIn(TEXT, 'to from', ([to, from]) => putText(to, textOf(to) + textOf(from))),
  strstr: builtIn(TEXT, 'text part', ([text, part]) => find(text, textOf(part))),
  strchr: builtIn(TEXT, 'text character', ([text, code]) => find(text, String.fromCharCode(Number(code)))),
  atoi: builtIn(INT, 'text', ([text]) => parseInt(textOf(text), 10) | 0),
  atof: builtIn(DOUBLE, 'text', ([text]) => parseFloat(textOf(text)) || 0),
  to_string: builtIn(STRING, 'number', ([value]) =>
    stringPointer(Number.isInteger(value) ? String(value) : Number(value).toFixed(6)),
  ),
  memcpy: builtIn(ADDRESS, 'to from size', copy),
  memmove: builtIn(ADDRESS, 'to from size', copy),
  memset: builtIn(ADDRESS, 'to byte size', fill),
  malloc: builtIn(ADDRESS, 'size', ([size]) => allocate(ALLOCATION, Number(size))),
  alloca: builtIn(ADDRESS, 'size', ([size]) => allocate('the memory of alloca', Number(size))),
  calloc: builtIn(ADDRESS, 'count size', ([count, size]) => allocate(ALLOCATION, Number(count) * Number(size))),
  realloc: builtIn(ADDRESS, 'pointer size', realloc),
  free: builtIn(VOID, 'pointer', ([pointer]) => free(pointer)),
  assert: builtIn(VOID, 'condition', assert),
  exit: builtIn(VOID, 'status', exit),
  abort: builtIn(VOID, '', () => exit([134])),
  rand: builtIn(INT, '', rand),
  srand: builtIn(VOID, 'seed', ([seed], machine) => void (machine.randomSeed = Number(seed) | 0)),
  time: builtIn(LONG, 'result'),
  usleep: builtIn(INT, 'microseconds'),
  abs: builtIn(widest, 'x', ([value]) => Math.abs(Number(value))),
  min: builtIn(widest, 'a b', (values) => Math.min(...values.map(Number))),
  max: builtIn(widest, 'a b', (values) => Math.max(...values.map(Number))),
};

export const LIBRARY = new Map([
  ...Object.entries(BASICS),
  ...Object.entries(MATH).flatMap(([name, compute]): [string, LibraryFunction][] => {
    const parameters = compute.length === 2 ? 'x y' : 'x';
    const single = (value: Value): number => Math.fround(Number(value));
    return [
      [name, builtIn(DOUBLE, parameters, ([x, y]) => compute(Number(x), Number(y)))],
      [`${name}f`, builtIn(FLOAT, parameters, ([x, y]) => Math.fround(compute(single(x), single(y))))],
    ];
  }),
]);
