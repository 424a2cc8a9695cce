// §10.2: the values that attributes take while their arrays are disabled.
import * as GL from '../../../generated/constants.js';
import { clientLayout } from '../../formats/client.js';
import { convertPixel } from '../../formats/convert.js';
import type { Context } from '../../model/context.js';
import { DIRTY_VERTEX_INPUT } from '../../model/dirty.js';
import { failEnum, requireBelow } from '../../model/rules/common.js';
import { WORDS_PER_CURRENT_VALUE, type CurrentValueType } from '../../model/vertex-array.js';
import { is2101010 } from './formats.js';

export type Convert = (value: number) => number;
type FromScalars = (context: Context, index: number, x: number, y?: number, z?: number, w?: number) => void;
type FromVector = (context: Context, index: number, values: ArrayLike<number>) => void;
type FromPacked<Value> = (context: Context, index: number, type: number, normalized: boolean, value: Value) => void;

const words = new Int32Array(WORDS_PER_CURRENT_VALUE);
const views = {
  float: new Float32Array(words.buffer),
  int: words,
  uint: new Uint32Array(words.buffer),
  double: new Float64Array(words.buffer),
};

function setCurrent(context: Context, index: number, type: CurrentValueType, values: readonly number[]): void {
  requireBelow('index', index, context.limits.MAX_VERTEX_ATTRIBS, 'MAX_VERTEX_ATTRIBS');
  storeCurrent(context, index, type, values);
}

const floats = views.float;

export function storeCurrent(context: Context, index: number, type: CurrentValueType, values: readonly number[]): void {
  const { vertices } = context;
  const start = index * WORDS_PER_CURRENT_VALUE;
  const { length } = values;
  // Immediate mode comes here for every vertex, so floats get code of their own and no loop reads past an array.
  words[4] = words[5] = words[6] = words[7] = 0;
  if (type === 'float') for (let at = 0; at < 4; at++) floats[at] = at < length ? values[at] : at === 3 ? 1 : 0;
  else for (let at = 0; at < 4; at++) views[type][at] = at < length ? values[at] : Number(at === 3);
  vertices.currentTypes[index] = type;
  const held = vertices.currentValues;
  let difference = 0;
  for (let word = 0; word < WORDS_PER_CURRENT_VALUE; word++) difference |= words[word] ^ held[start + word];
  if (difference !== 0) {
    vertices.watcher?.willChange(index);
    if (vertices.currentValuesShared) vertices.currentValues = vertices.currentValues.slice();
    vertices.currentValuesShared = false;
    const { currentValues } = vertices;
    for (let word = 0; word < WORDS_PER_CURRENT_VALUE; word++) currentValues[start + word] = words[word];
    context.changed(DIRTY_VERTEX_INPUT);
  }
  if (index === 0) vertices.watcher?.addVertex();
}

/** The four components of a current value, read as `type`. */
export function currentValue(context: Context, index: number, type: CurrentValueType): number[] {
  const start = index * WORDS_PER_CURRENT_VALUE;
  words.set(context.vertices.currentValues.subarray(start, start + WORDS_PER_CURRENT_VALUE));
  return Array.from(views[type].subarray(0, 4));
}

function scalars(type: CurrentValueType, convert: Convert = Number): FromScalars {
  return (context, index, ...values) => setCurrent(context, index, type, (values as number[]).map(convert));
}

function vector(type: CurrentValueType, length: number, convert: Convert = Number): FromVector {
  return (context, index, values) => {
    const converted: number[] = [];
    for (let position = 0; position < length; position++) converted.push(convert(values[position]));
    setCurrent(context, index, type, converted);
  };
}

export const signed =
  (bits: number): Convert =>
  (value) =>
    (value << (32 - bits)) >> (32 - bits);
const unsigned =
  (bits: number): Convert =>
  (value) =>
    (value << (32 - bits)) >>> (32 - bits);
/** Equations 2.2 and 2.1. */
export const snorm =
  (bits: number): Convert =>
  (value) =>
    Math.max(signed(bits)(value) / (-1 >>> (33 - bits)), -1);
export const unorm =
  (bits: number): Convert =>
  (value) =>
    unsigned(bits)(value) / (-1 >>> (32 - bits));

export function unpack(type: number, normalized: boolean, value: number): number[] {
  if (type === GL.UNSIGNED_INT_10F_11F_11F_REV) {
    const bytes = new Uint8Array(Uint32Array.of(value).buffer);
    const floats = convertPixel(bytes, clientLayout(GL.RGB, type)!, clientLayout(GL.RGB, GL.FLOAT)!);
    return Array.from(new Float32Array(floats.buffer));
  }
  const isSigned = type === GL.INT_2_10_10_10_REV;
  const convert = normalized ? (isSigned ? snorm : unorm) : isSigned ? signed : unsigned;
  return [10, 10, 10, 2].map((bits, position) => convert(bits)(value >>> (position * 10)));
}

function packed(length: number): FromPacked<number> {
  return (context, index, type, normalized, value) => {
    if (!is2101010(type) && !(type === GL.UNSIGNED_INT_10F_11F_11F_REV && length < 4)) failEnum('packed type', type);
    setCurrent(context, index, 'float', unpack(type, normalized, value).slice(0, length));
  };
}

function packedVector(length: number): FromPacked<ArrayLike<number>> {
  return (context, index, type, normalized, value) => packed(length)(context, index, type, normalized, value[0] >>> 0);
}

export const vertexAttrib1s = scalars('float');
export const vertexAttrib1sv = vector('float', 1, signed(16));
export const vertexAttrib1f = scalars('float');
export const vertexAttrib1fv = vector('float', 1);
export const vertexAttrib1d = scalars('float');
export const vertexAttrib1dv = vector('float', 1);
export const vertexAttribI1i = scalars('int');
export const vertexAttribI1iv = vector('int', 1);
export const vertexAttribI1ui = scalars('uint');
export const vertexAttribI1uiv = vector('uint', 1);
export const vertexAttribL1d = scalars('double');
export const vertexAttribL1dv = vector('double', 1);
export const vertexAttribP1ui = packed(1);
export const vertexAttribP1uiv = packedVector(1);

export const vertexAttrib2s = scalars('float');
export const vertexAttrib2sv = vector('float', 2, signed(16));
export const vertexAttrib2f = scalars('float');
export const vertexAttrib2fv = vector('float', 2);
export const vertexAttrib2d = scalars('float');
export const vertexAttrib2dv = vector('float', 2);
export const vertexAttribI2i = scalars('int');
export const vertexAttribI2iv = vector('int', 2);
export const vertexAttribI2ui = scalars('uint');
export const vertexAttribI2uiv = vector('uint', 2);
export const vertexAttribL2d = scalars('double');
export const vertexAttribL2dv = vector('double', 2);
export const vertexAttribP2ui = packed(2);
export const vertexAttribP2uiv = packedVector(2);

export const vertexAttrib3s = scalars('float');
export const vertexAttrib3sv = vector('float', 3, signed(16));
export const vertexAttrib3f = scalars('float');
export const vertexAttrib3fv = vector('float', 3);
export const vertexAttrib3d = scalars('float');
export const vertexAttrib3dv = vector('float', 3);
export const vertexAttribI3i = scalars('int');
export const vertexAttribI3iv = vector('int', 3);
export const vertexAttribI3ui = scalars('uint');
export const vertexAttribI3uiv = vector('uint', 3);
export const vertexAttribL3d = scalars('double');
export const vertexAttribL3dv = vector('double', 3);
export const vertexAttribP3ui = packed(3);
export const vertexAttribP3uiv = packedVector(3);

export const vertexAttrib4s = scalars('float');
export const vertexAttrib4sv = vector('float', 4, signed(16));
export const vertexAttrib4f = scalars('float');
export const vertexAttrib4fv = vector('float', 4);
export const vertexAttrib4d = scalars('float');
export const vertexAttrib4dv = vector('float', 4);
export const vertexAttribI4i = scalars('int');
export const vertexAttribI4iv = vector('int', 4);
export const vertexAttribI4ui = scalars('uint');
export const vertexAttribI4uiv = vector('uint', 4);
export const vertexAttribL4d = scalars('double');
export const vertexAttribL4dv = vector('double', 4);
export const vertexAttribP4ui = packed(4);
export const vertexAttribP4uiv = packedVector(4);

export const vertexAttrib4bv = vector('float', 4, signed(8));
export const vertexAttrib4iv = vector('float', 4, signed(32));
export const vertexAttrib4ubv = vector('float', 4, unsigned(8));
export const vertexAttrib4usv = vector('float', 4, unsigned(16));
export const vertexAttrib4uiv = vector('float', 4, unsigned(32));
export const vertexAttrib4Nbv = vector('float', 4, snorm(8));
export const vertexAttrib4Nsv = vector('float', 4, snorm(16));
export const vertexAttrib4Niv = vector('float', 4, snorm(32));
export const vertexAttrib4Nubv = vector('float', 4, unorm(8));
export const vertexAttrib4Nusv = vector('float', 4, unorm(16));
export const vertexAttrib4Nuiv = vector('float', 4, unorm(32));
export const vertexAttrib4Nub = scalars('float', unorm(8));
export const vertexAttribI4bv = vector('int', 4, signed(8));
export const vertexAttribI4sv = vector('int', 4, signed(16));
export const vertexAttribI4ubv = vector('uint', 4, unsigned(8));
export const vertexAttribI4usv = vector('uint', 4, unsigned(16));
