// The part of the C library that tutorials use between their GL calls.
import type { Host } from './calls.js';
import { format } from './format.js';
import { Block, Fault, LARGEST_BLOCK, Pointer, requirePointer, type Value } from './memory.js';
import { DOUBLE, FLOAT, INT, pointerTo, SIZE, VOID, type CType } from './types.js';

interface LibraryFunction {
  readonly returns: CType;
  /** `null` takes any number. */
  readonly parameters: readonly string[] | null;
  run(values: Value[], host: Host): Value | void;
}

/** Thrown by `exit` and `return`. */
export class Exit extends Error {
  constructor(readonly status: number) {
    super();
  }
}

const ALLOCATION = 'the allocated memory';

/** The sine of `angle` plus so many quarter turns. `Math.sin` may differ between engines, and pixels must not. */
function sine(angle: number, quarterTurns: number): number {
  const nearest = Math.round(angle / (Math.PI / 2));
  const rest = angle - nearest * (Math.PI / 2);
  const quadrant = (nearest + quarterTurns) & 3;
  let term = quadrant & 1 ? 1 : rest;
  let sum = 0;
  for (let power = quadrant & 1 ? 0 : 1; power < 20; power += 2) {
    sum += term;
    term *= (-rest * rest) / ((power + 1) * (power + 2));
  }
  return quadrant & 2 ? -sum : sum;
}

const MATH: Record<string, (value: number) => number> = {
  fabs: Math.abs,
  sqrt: Math.sqrt,
  floor: Math.floor,
  ceil: Math.ceil,
  sin: (angle) => sine(angle, 0),
  cos: (angle) => sine(angle, 1),
  tan: (angle) => sine(angle, 0) / sine(angle, 1),
};

const ofNumber = (returns: CType, compute: (value: number) => number): LibraryFunction => ({
  returns,
  parameters: ['x'],
  run: ([value]) => compute(Number(value)),
});

function allocate(size: number): Pointer {
  if (!(size >= 0 && size <= LARGEST_BLOCK)) throw new Fault('an allocation may take from 0 to 256 MiB');
  return new Pointer(new Block(ALLOCATION, new Uint8Array(size)));
}

function free(pointer: Value): void {
  if (pointer === 0) return;
  const { block, offset } = requirePointer(pointer);
  if (block.name !== ALLOCATION || offset !== 0) throw new Fault('this pointer did not come from malloc or calloc');
  if (block.isFreed) throw new Fault('this memory has been freed already');
  block.isFreed = true;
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

function compare([first, second]: Value[]): number {
  const [left, right] = [first, second].map((text) => requirePointer(text).text());
  return left === right ? 0 : left < right ? -1 : 1;
}

function exit([status]: unknown[]): never {
  throw new Exit(Number(status) | 0);
}

function assert([condition]: Value[]): void {
  if (condition === 0) throw new Fault('this assertion failed');
}

const BASICS: Record<string, LibraryFunction> = {
  printf: { returns: VOID, parameters: null, run: (values, host) => host.print(format(values)) },
  fprintf: { returns: VOID, parameters: null, run: (values, host) => host.print(format(values.slice(1))) },
  sprintf: { returns: INT, parameters: null, run: ([to = 0, ...values]) => printInto(to, Infinity, values) },
  snprintf: { returns: INT, parameters: null, run: ([to = 0, room, ...values]) => printInto(to, Number(room), values) },
  puts: { returns: VOID, parameters: ['text'], run: ([text], host) => host.print(`${requirePointer(text).text()}\n`) },
  strlen: { returns: SIZE, parameters: ['text'], run: ([text]) => requirePointer(text).textBytes().length },
  strcmp: { returns: INT, parameters: ['first', 'second'], run: compare },
  memcpy: {
    returns: VOID,
    parameters: ['to', 'from', 'size'],
    run: ([to, from, size]) =>
      requirePointer(to)
        .bytes(Number(size))
        .set(requirePointer(from).bytes(Number(size))),
  },
  memset: {
    returns: VOID,
    parameters: ['to', 'byte', 'size'],
    run: ([to, byte, size]) => requirePointer(to).bytes(Number(size)).fill(Number(byte)),
  },
  malloc: { returns: pointerTo(VOID), parameters: ['size'], run: ([size]) => allocate(Number(size)) },
  calloc: {
    returns: pointerTo(VOID),
    parameters: ['count', 'size'],
    run: ([count, size]) => allocate(Number(count) * Number(size)),
  },
  free: { returns: VOID, parameters: ['pointer'], run: ([pointer]) => free(pointer) },
  assert: { returns: VOID, parameters: ['condition'], run: assert },
  exit: { returns: VOID, parameters: ['status'], run: exit },
  abs: ofNumber(INT, (value) => Math.abs(Math.trunc(value))),
};

export const LIBRARY_NAMES = [...Object.keys(BASICS), ...Object.keys(MATH)];

export const LIBRARY = new Map([
  ...Object.entries(BASICS),
  ...Object.entries(MATH).flatMap(([name, compute]): [string, LibraryFunction][] => [
    [name, ofNumber(DOUBLE, compute)],
    [`${name}f`, ofNumber(FLOAT, (value) => Math.fround(compute(Math.fround(value))))],
  ]),
]);
