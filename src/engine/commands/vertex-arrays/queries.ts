// §10.5: vertex array queries.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import type { Limits } from '../../model/limits.js';
import { failEnum, requireBelow, requireEnum } from '../../model/rules/common.js';
import type { Capability, StateVariable } from '../../model/state-table.js';
import { addressOf } from '../../model/values.js';
import type { CurrentValueType, VertexArrayObject } from '../../model/vertex-array.js';
import { toInteger } from '../state/conversion.js';
import { attributeAt, bindingAt } from './attributes.js';
import { currentValue } from './current-values.js';
import { boundOrStrayArray, namedVertexArray } from './objects.js';

function attributeParameter(array: VertexArrayObject, index: number, pname: number): number {
  const attribute = attributeAt(array, index);
  const binding = array.bindings[attribute.bindingIndex];
  // prettier-ignore
  switch (pname) {
    case GL.VERTEX_ATTRIB_ARRAY_ENABLED: return Number(attribute.enabled);
    case GL.VERTEX_ATTRIB_ARRAY_SIZE: return attribute.size;
    case GL.VERTEX_ATTRIB_ARRAY_STRIDE: return attribute.stride;
    case GL.VERTEX_ATTRIB_ARRAY_TYPE: return attribute.type;
    case GL.VERTEX_ATTRIB_ARRAY_NORMALIZED: return Number(attribute.normalized);
    case GL.VERTEX_ATTRIB_ARRAY_INTEGER: return Number(attribute.kind === 'integer');
    case GL.VERTEX_ATTRIB_ARRAY_LONG: return Number(attribute.kind === 'double');
    case GL.VERTEX_ATTRIB_ARRAY_DIVISOR: return binding.divisor;
    case GL.VERTEX_ATTRIB_ARRAY_BUFFER_BINDING: return binding.name;
    case GL.VERTEX_ATTRIB_BINDING: return attribute.bindingIndex;
    case GL.VERTEX_ATTRIB_RELATIVE_OFFSET: return attribute.relativeOffset;
    default: return failEnum('attribute parameter', pname);
  }
}

const BINDING_FIELDS = new Map<number, 'name' | 'stride' | 'divisor' | 'offset'>([
  [GL.VERTEX_BINDING_BUFFER, 'name'],
  [GL.VERTEX_BINDING_STRIDE, 'stride'],
  [GL.VERTEX_BINDING_DIVISOR, 'divisor'],
  [GL.VERTEX_BINDING_OFFSET, 'offset'],
]);

type AttributeQuery = (context: Context, index: number, pname: number) => number[];

function attributeQuery(type: CurrentValueType, convert: (value: number) => number = Number): AttributeQuery {
  return (context, index, pname) => {
    if (pname !== GL.CURRENT_VERTEX_ATTRIB)
      return [convert(attributeParameter(boundOrStrayArray(context), index, pname))];
    requireBelow('index', index, context.limits.MAX_VERTEX_ATTRIBS, 'MAX_VERTEX_ATTRIBS');
    return currentValue(context, index, type).map((value) => convert(value));
  };
}

export const getVertexAttribfv = attributeQuery('float', Math.fround);
export const getVertexAttribdv = attributeQuery('float');
export const getVertexAttribiv = attributeQuery('float', toInteger);
export const getVertexAttribIiv = attributeQuery('int', toInteger);
export const getVertexAttribIuiv = attributeQuery('uint');
export const getVertexAttribLdv = attributeQuery('double');

export function getVertexAttribPointerv(context: Context, index: number, pname: number): number[] {
  const array = boundOrStrayArray(context);
  const { pointer } = attributeAt(array, index);
  requireEnum('pname', pname, [GL.VERTEX_ATTRIB_ARRAY_POINTER]);
  return [addressOf(array.bindings[index].memory, pointer)];
}

export function getVertexArrayiv(context: Context, vaobj: number, pname: number): number[] {
  const array = namedVertexArray(context, vaobj);
  requireEnum('pname', pname, [GL.ELEMENT_ARRAY_BUFFER_BINDING]);
  return [array.elementBuffer.name];
}

export function getVertexArrayIndexediv(context: Context, vaobj: number, index: number, pname: number): number[] {
  const array = namedVertexArray(context, vaobj);
  const field = BINDING_FIELDS.get(pname);
  const value = field && field !== 'offset' ? bindingAt(array, index)[field] : attributeParameter(array, index, pname);
  return [toInteger(value)];
}

export function getVertexArrayIndexed64iv(context: Context, vaobj: number, index: number, pname: number): number[] {
  const array = namedVertexArray(context, vaobj);
  requireEnum('pname', pname, [GL.VERTEX_BINDING_OFFSET]);
  return [bindingAt(array, index).offset];
}

export function vertexState(limits: Limits): Record<number, StateVariable> {
  const table: Record<number, StateVariable> = {
    [GL.VERTEX_ARRAY_BINDING]: { type: 'integer', get: ({ vertices }) => vertices.binding.name },
    [GL.PRIMITIVE_RESTART_INDEX]: { type: 'mask', get: ({ vertices }) => vertices.primitiveRestartIndex },
    [GL.PRIMITIVE_RESTART_FOR_PATCHES_SUPPORTED]: { type: 'boolean', get: () => true },
    [GL.PATCH_VERTICES]: { type: 'integer', get: ({ vertices }) => vertices.patch.vertices },
    [GL.PATCH_DEFAULT_OUTER_LEVEL]: { type: 'float', get: ({ vertices }) => vertices.patch.outer },
    [GL.PATCH_DEFAULT_INNER_LEVEL]: { type: 'float', get: ({ vertices }) => vertices.patch.inner },
  };
  for (const [pname, field] of BINDING_FIELDS) {
    table[pname] = {
      type: 'integer',
      count: limits.MAX_VERTEX_ATTRIB_BINDINGS,
      indexedOnly: true,
      get: (context, index) => boundOrStrayArray(context).bindings[index][field],
    };
  }
  return table;
}

export function vertexCapabilities(): Record<number, Capability> {
  const flag = (field: 'primitiveRestart' | 'primitiveRestartFixedIndex'): Capability => ({
    get: ({ vertices }) => vertices[field],
    set: ({ vertices }, enabled) => (vertices[field] = enabled),
  });
  return {
    [GL.PRIMITIVE_RESTART]: flag('primitiveRestart'),
    [GL.PRIMITIVE_RESTART_FIXED_INDEX]: flag('primitiveRestartFixedIndex'),
  };
}
