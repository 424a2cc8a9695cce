import { Vocabulary } from '../../../engine/commands/embedded/vocabulary.js';
import * as commands from '../../../engine/commands/index.js';
import { attributeAt } from '../../../engine/commands/vertex-arrays/attributes.js';
import { currentValue } from '../../../engine/commands/vertex-arrays/current-values.js';
import { COMPONENT_TYPES } from '../../../engine/commands/vertex-arrays/formats.js';
import type { Context } from '../../../engine/model/context.js';
import { DIRTY_VERTEX_INPUT } from '../../../engine/model/dirty.js';
import { fail } from '../../../engine/model/rule.js';
import { requireNonNegative } from '../../../engine/model/rules/common.js';
import { vertexRules } from '../../../engine/model/rules/vertex-arrays.js';
import * as GL from '../../../generated/constants.js';
import { liveName, wrapperOf } from '../handle.js';
import { boolean, float, int, int64, list, nullable, object, uint, type Converter } from '../idl.js';
import { command, direct, query, type Method } from '../method.js';
import { rules } from '../rules.js';
import type { WebGLState } from '../state.js';
import { lifetime } from './objects.js';

const LONGEST_STRIDE = 255;
const FLAGS = [GL.VERTEX_ATTRIB_ARRAY_ENABLED, GL.VERTEX_ATTRIB_ARRAY_NORMALIZED, GL.VERTEX_ATTRIB_ARRAY_INTEGER];

const types = new Vocabulary('attribute type', () => ({
  es2: [GL.BYTE, GL.UNSIGNED_BYTE, GL.SHORT, GL.UNSIGNED_SHORT, GL.FLOAT],
  es3: [GL.INT, GL.UNSIGNED_INT, GL.HALF_FLOAT, GL.INT_2_10_10_10_REV, GL.UNSIGNED_INT_2_10_10_10_REV],
}));
const parameters = new Vocabulary('attribute parameter', () => ({
  es2: [
    GL.VERTEX_ATTRIB_ARRAY_BUFFER_BINDING,
    GL.VERTEX_ATTRIB_ARRAY_ENABLED,
    GL.VERTEX_ATTRIB_ARRAY_SIZE,
    GL.VERTEX_ATTRIB_ARRAY_STRIDE,
    GL.VERTEX_ATTRIB_ARRAY_TYPE,
    GL.VERTEX_ATTRIB_ARRAY_NORMALIZED,
    GL.CURRENT_VERTEX_ATTRIB,
  ],
  es3: [GL.VERTEX_ATTRIB_ARRAY_INTEGER],
  'es3 ANGLE_instanced_arrays': [GL.VERTEX_ATTRIB_ARRAY_DIVISOR],
}));

function requireLayout(state: WebGLState, size: number, type: number, stride: number, offset: number): void {
  const { bytes } = COMPONENT_TYPES.get(types.require(state.context, type))!;
  if (size < 1 || size > 4) fail(vertexRules.badSize, { size });
  requireNonNegative('stride', stride);
  requireNonNegative('offset', offset);
  if (stride > LONGEST_STRIDE) fail(rules.tooLarge, { parameter: 'stride', value: stride, limit: LONGEST_STRIDE });
  if (stride % bytes !== 0) fail(rules.misaligned, { parameter: 'stride', value: stride, type });
  if (offset % bytes !== 0) fail(rules.misaligned, { parameter: 'offset', value: offset, type });
}

type Setter = (context: Context, index: number, x: number, y?: number, z?: number, w?: number) => void;

/** The model marks only a change of bits, but a draw here also checks the type of a current value. */
function setCurrent({ context }: WebGLState, set: Setter, index: number, values: number[]): void {
  const before = context.vertices.currentTypes[index];
  set(context, index, ...(values as [number]));
  if (context.vertices.currentTypes[index] !== before) context.changed(DIRTY_VERTEX_INPUT);
}

function scalars(set: Setter, convert: Converter<number>, components: number): Method {
  return command([uint, ...Array<Converter<number>>(components).fill(convert)], (state, index, ...values) =>
    setCurrent(state, set, index, values),
  );
}

function vector(set: Setter, components: number): Method {
  return command([uint, list], (state, index, values) => {
    if (values.length < components) fail(rules.valueCount, { given: values.length, components });
    setCurrent(state, set, index, Array.prototype.slice.call(values, 0, components));
  });
}

function getVertexAttrib(state: WebGLState, index: number, pname: number): unknown {
  const { context, realm } = state;
  const array = context.vertices.binding.target!;
  attributeAt(array, index);
  parameters.require(state.context, pname);
  if (pname === GL.VERTEX_ATTRIB_ARRAY_BUFFER_BINDING) return wrapperOf(array.bindings[index].target);
  if (pname === GL.CURRENT_VERTEX_ATTRIB) {
    const type = context.vertices.currentTypes[index];
    return new realm.scope[type === 'int' ? 'Int32Array' : type === 'uint' ? 'Uint32Array' : 'Float32Array'](
      currentValue(context, index, type),
    );
  }
  const [value] = commands.getVertexAttribIuiv(context, index, pname);
  return FLAGS.includes(pname) ? value !== 0 : value;
}

export const vertexMethods = {
  enableVertexAttribArray: direct([uint], commands.enableVertexAttribArray),
  disableVertexAttribArray: direct([uint], commands.disableVertexAttribArray),
  vertexAttribPointer: command(
    [uint, int, uint, boolean, int, int64],
    (state, index, size, type, normalized, stride, offset) => {
      requireLayout(state, size, type, stride, offset);
      commands.vertexAttribPointer(state.context, index, size, type, normalized, stride, offset);
    },
  ),
  vertexAttrib1f: scalars(commands.vertexAttrib1f, float, 1),
  vertexAttrib2f: scalars(commands.vertexAttrib2f, float, 2),
  vertexAttrib3f: scalars(commands.vertexAttrib3f, float, 3),
  vertexAttrib4f: scalars(commands.vertexAttrib4f, float, 4),
  vertexAttrib1fv: vector(commands.vertexAttrib1f, 1),
  vertexAttrib2fv: vector(commands.vertexAttrib2f, 2),
  vertexAttrib3fv: vector(commands.vertexAttrib3f, 3),
  vertexAttrib4fv: vector(commands.vertexAttrib4f, 4),
  getVertexAttrib: query([uint, uint], getVertexAttrib),
  getVertexAttribOffset: query(
    [uint, uint],
    (state, index, pname) => commands.getVertexAttribPointerv(state.context, index, pname)[0],
    0,
  ),
};

export const vertexArrayMethods = {
  ...lifetime('vertexArray'),
  bindVertexArray: command([nullable(object('vertexArray'))], (state, handle) => {
    commands.bindVertexArray(state.context, liveName(state, handle));
    if (handle) handle.used = true;
  }),
};

export const vertexMethods2 = {
  ...vertexArrayMethods,
  vertexAttribDivisor: direct([uint, uint], commands.vertexAttribDivisor),
  vertexAttribIPointer: command([uint, int, uint, int, int64], (state, index, size, type, stride, offset) => {
    requireLayout(state, size, type, stride, offset);
    commands.vertexAttribIPointer(state.context, index, size, type, stride, offset);
  }),
  vertexAttribI4i: scalars(commands.vertexAttribI4i, int, 4),
  vertexAttribI4ui: scalars(commands.vertexAttribI4ui, uint, 4),
  vertexAttribI4iv: vector(commands.vertexAttribI4i, 4),
  vertexAttribI4uiv: vector(commands.vertexAttribI4ui, 4),
};
