// §7.6.1: loading the default uniform block. These are the hottest commands, so the usual case allocates nothing.
import type { Uniform } from '../../glsl/index.js';
import { isInteger64, wordsPerScalar } from '../../glsl/types.js';
import type { Context } from '../../model/context.js';
import { shapeCode, type ProgramImage, type UniformSlot } from '../../model/program-image.js';
import type { ProgramObject } from '../../model/program.js';
import { fail } from '../../model/rule.js';
import { requireNonNegative } from '../../model/rules/common.js';
import { uniformRules as rules } from '../../model/rules/programs.js';
import { requireLinked, requireProgram } from './lookup.js';

type Kind = 'float' | 'double' | 'int' | 'uint' | 'int64_t' | 'uint64_t';
type Values = ArrayLike<number>;

/** What one command loads. */
class Shape {
  readonly code: number;
  readonly components: number;

  constructor(
    readonly kind: Kind,
    readonly columns: number,
    readonly rows: number,
  ) {
    this.code = shapeCode(kind, columns, rows);
    this.components = columns * rows;
  }
}

function commandFor({ kind, columns, rows }: Uniform): string {
  if (isInteger64(kind)) return `uniform${rows}${kind === 'int64_t' ? 'i' : 'ui'}64ARB`;
  const suffix = kind === 'float' ? 'f' : kind === 'double' ? 'd' : kind === 'uint' ? 'ui' : 'i';
  if (columns === 1) return `uniform${rows}${suffix}`;
  return `uniformMatrix${columns}${rows === columns ? '' : `x${rows}`}${suffix}v`;
}

function transposed(values: Values, { columns, rows, components }: Shape, total: number): Values {
  return Float64Array.from({ length: total }, (_, index) => {
    const within = index % components;
    return values[index - within + (within % rows) * columns + Math.floor(within / rows)];
  });
}

/** Each of these returns whether any bit changed, since the device need not look at an unchanged block again. */
function storeFloats({ words, floats }: ProgramImage, first: number, values: Values, total: number): boolean {
  let difference = 0;
  for (let index = 0; index < total; index++) {
    const before = words[first + index];
    floats[first + index] = values[index];
    difference |= before ^ words[first + index];
  }
  return difference !== 0;
}

function storeIntegers({ words }: ProgramImage, first: number, values: Values, total: number): boolean {
  let difference = 0;
  for (let index = 0; index < total; index++) {
    difference |= words[first + index] ^ values[index];
    words[first + index] = values[index];
  }
  return difference !== 0;
}

function storeDoubles({ bytes }: ProgramImage, first: number, values: Values, total: number): boolean {
  for (let index = 0; index < total; index++) bytes.setFloat64(first * 4 + index * 8, values[index], true);
  return true;
}

function storeIntegers64({ bytes }: ProgramImage, first: number, values: Values, total: number): boolean {
  for (let index = 0; index < total; index++) bytes.setBigInt64(first * 4 + index * 8, BigInt(values[index]), true);
  return true;
}

function storeBooleans(image: ProgramImage, first: number, values: Values, total: number, kind: Kind): boolean {
  const convert = kind === 'float' ? Math.fround : (value: number): number => value | 0;
  const flags = Int32Array.from({ length: total }, (_, index) => Number(convert(values[index]) !== 0));
  return storeIntegers(image, first, flags, total);
}

function storeUnits(program: ProgramObject, { uniform, word }: UniformSlot, values: Values, total: number): boolean {
  const limit =
    uniform.kind === 'sampler' ? program.limits.MAX_COMBINED_TEXTURE_IMAGE_UNITS : program.limits.MAX_IMAGE_UNITS;
  for (let index = 0; index < total; index++) {
    const unit = values[index] | 0;
    if (unit < 0 || unit >= limit) fail(rules.badUnit, { program, uniform, unit, limit });
  }
  const changed = storeIntegers(program.image!, word, values, total);
  if (changed) program.changed();
  return changed;
}

/** Booleans, samplers and images are loaded by commands that are named for other types. */
function requireConvertible(program: ProgramObject, uniform: Uniform, shape: Shape): void {
  const sameSize = uniform.rows === shape.rows && shape.columns === 1;
  const isUnit = uniform.kind === 'sampler' || uniform.kind === 'image';
  if (sameSize && (isUnit ? shape.kind === 'int' : uniform.kind === 'bool' && wordsPerScalar(shape.kind) === 1)) return;
  fail(rules.wrongType, { program, uniform, command: commandFor(uniform) });
}

function load(
  program: ProgramObject,
  location: number,
  shape: Shape,
  count: number,
  transpose: boolean,
  given: Values,
): void {
  requireNonNegative('count', count);
  if (location === -1) return;
  const image = program.image!;
  const slot = location >= 0 && location < image.slots.length ? image.slots[location] : undefined;
  if (slot === undefined) fail(rules.badLocation, { program, location });
  if (slot === null) return;
  const { uniform, word } = slot;
  const isExact = slot.code === shape.code;
  if (!isExact) requireConvertible(program, uniform, shape);
  if (count > 1 && !uniform.isArray) fail(rules.notArray, { program, uniform, count });
  const total = Math.min(count, slot.remaining) * shape.components;
  const values = transpose ? transposed(given, shape, total) : given;
  let changed: boolean;
  if (uniform.kind === 'float') changed = storeFloats(image, word, values, total);
  else if (uniform.kind === 'double') changed = storeDoubles(image, word, values, total);
  else if (isInteger64(uniform.kind)) changed = storeIntegers64(image, word, values, total);
  else if (isExact) changed = storeIntegers(image, word, values, total);
  else if (uniform.kind === 'bool') changed = storeBooleans(image, word, values, total, shape.kind);
  else changed = storeUnits(program, slot, values, total);
  slot.wasSet = true;
  if (changed) image.version++;
}

function active(context: Context): ProgramObject {
  return context.programs.uniformTarget ?? fail(rules.noProgram);
}

function named(context: Context, name: number): ProgramObject {
  const program = requireProgram(context, name);
  requireLinked(program);
  return program;
}

/** A `uniform*` command and its `programUniform*` twin. */
type Pair<Rest extends unknown[]> = [
  (context: Context, location: number, ...rest: Rest) => void,
  (context: Context, program: number, location: number, ...rest: Rest) => void,
];

const gathered = new Float64Array(4);

function gather(x: number, y: number, z: number, w: number): Values {
  gathered[0] = x;
  gathered[1] = y;
  gathered[2] = z;
  gathered[3] = w;
  return gathered;
}

export function scalars(kind: Kind, rows: number): Pair<[x: number, y?: number, z?: number, w?: number]> {
  const shape = new Shape(kind, 1, rows);
  return [
    (context, location, x, y = 0, z = 0, w = 0) => load(active(context), location, shape, 1, false, gather(x, y, z, w)),
    (context, program, location, x, y = 0, z = 0, w = 0) =>
      load(named(context, program), location, shape, 1, false, gather(x, y, z, w)),
  ];
}

export function vectors(kind: Kind, rows: number): Pair<[count: number, values: Values]> {
  const shape = new Shape(kind, 1, rows);
  return [
    (context, location, count, values) => load(active(context), location, shape, count, false, values),
    (context, program, location, count, values) => load(named(context, program), location, shape, count, false, values),
  ];
}

/** `load` only passes the values of 64-bit integers on, so they can be bigints. */
export function integers64(
  kind: Kind,
  rows: number,
): [...Pair<bigint[]>, ...Pair<[count: number, values: ArrayLike<bigint>]>] {
  const [uniform, programUniform] = vectors(kind, rows) as unknown as Pair<[number, ArrayLike<bigint>]>;
  return [
    (context, location, ...values) => uniform(context, location, 1, values),
    (context, program, location, ...values) => programUniform(context, program, location, 1, values),
    uniform,
    programUniform,
  ];
}

export function matrices(
  kind: Kind,
  columns: number,
  rows: number,
): Pair<[count: number, transpose: boolean, values: Values]> {
  const shape = new Shape(kind, columns, rows);
  return [
    (context, location, count, transpose, values) => load(active(context), location, shape, count, transpose, values),
    (context, program, location, count, transpose, values) =>
      load(named(context, program), location, shape, count, transpose, values),
  ];
}
