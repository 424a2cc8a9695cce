// §6.7: buffer queries.
import * as GL from '../../../generated/constants.js';
import type { BufferObject } from '../../model/buffer.js';
import type { Limits } from '../../model/limits.js';
import { failEnum, requireEnum } from '../../model/rules/common.js';
import type { StateVariable } from '../../model/state-table.js';
import { toInteger } from '../state/conversion.js';
import { onBound, onNamed } from './forms.js';
import { ACCESS_ENUMS, READ_OR_WRITE } from './mapping.js';
import { bindingPoint, indexedBindingPoints } from './targets.js';

function parameter(buffer: BufferObject, pname: number): number {
  // prettier-ignore
  switch (pname) {
    case GL.BUFFER_SIZE: return buffer.size;
    case GL.BUFFER_USAGE: return buffer.usage;
    case GL.BUFFER_ACCESS: return ACCESS_ENUMS[((buffer.mapping?.access ?? 0) & READ_OR_WRITE) - 1] ?? GL.READ_WRITE;
    case GL.BUFFER_ACCESS_FLAGS: return buffer.mapping?.access ?? 0;
    case GL.BUFFER_IMMUTABLE_STORAGE: return Number(buffer.immutable);
    case GL.BUFFER_MAPPED: return Number(buffer.mapping !== null);
    case GL.BUFFER_MAP_OFFSET: return buffer.mapping?.offset ?? 0;
    case GL.BUFFER_MAP_LENGTH: return buffer.mapping?.length ?? 0;
    case GL.BUFFER_STORAGE_FLAGS: return buffer.storageFlags;
    default: return failEnum('buffer parameter', pname);
  }
}

const parameter32 = (buffer: BufferObject, pname: number): number[] => [toInteger(parameter(buffer, pname))];
const parameter64 = (buffer: BufferObject, pname: number): number[] => [parameter(buffer, pname)];

function pointer(buffer: BufferObject, pname: number): (Uint8Array | null)[] {
  requireEnum('pname', pname, [GL.BUFFER_MAP_POINTER]);
  return [buffer.mapping?.view ?? null];
}

export const getBufferParameteriv = onBound(parameter32);
export const getNamedBufferParameteriv = onNamed(parameter32);
export const getBufferParameteri64v = onBound(parameter64);
export const getNamedBufferParameteri64v = onNamed(parameter64);
export const getBufferPointerv = onBound(pointer);
export const getNamedBufferPointerv = onNamed(pointer);

const PLAIN_TARGETS = [
  [GL.ARRAY_BUFFER_BINDING, GL.ARRAY_BUFFER],
  [GL.COPY_READ_BUFFER_BINDING, GL.COPY_READ_BUFFER],
  [GL.COPY_WRITE_BUFFER_BINDING, GL.COPY_WRITE_BUFFER],
  [GL.DISPATCH_INDIRECT_BUFFER_BINDING, GL.DISPATCH_INDIRECT_BUFFER],
  [GL.DRAW_INDIRECT_BUFFER_BINDING, GL.DRAW_INDIRECT_BUFFER],
  [GL.ELEMENT_ARRAY_BUFFER_BINDING, GL.ELEMENT_ARRAY_BUFFER],
  [GL.PARAMETER_BUFFER_BINDING, GL.PARAMETER_BUFFER],
  [GL.PIXEL_PACK_BUFFER_BINDING, GL.PIXEL_PACK_BUFFER],
  [GL.PIXEL_UNPACK_BUFFER_BINDING, GL.PIXEL_UNPACK_BUFFER],
  [GL.QUERY_BUFFER_BINDING, GL.QUERY_BUFFER],
  [GL.TEXTURE_BUFFER_BINDING, GL.TEXTURE_BUFFER],
];

export function bufferState(limits: Limits): Record<number, StateVariable> {
  const table: Record<number, StateVariable> = {};
  const generic = (binding: number, target: number): void => {
    table[binding] = { type: 'integer', get: (context) => bindingPoint(context, target).name };
  };
  const indexed = (target: number, binding: number, start: number, size: number, count: number): void => {
    generic(binding, target);
    const column = (field: 'name' | 'offset' | 'size'): StateVariable['get'] => {
      return (context, index) => indexedBindingPoints(context, target)[index][field];
    };
    table[binding] = { ...table[binding], count, getIndexed: column('name') };
    table[start] = { type: 'integer', count, indexedOnly: true, get: column('offset') };
    table[size] = { type: 'integer', count, indexedOnly: true, get: column('size') };
  };
  for (const [binding, target] of PLAIN_TARGETS) generic(binding, target);
  indexed(
    GL.UNIFORM_BUFFER,
    GL.UNIFORM_BUFFER_BINDING,
    GL.UNIFORM_BUFFER_START,
    GL.UNIFORM_BUFFER_SIZE,
    limits.MAX_UNIFORM_BUFFER_BINDINGS,
  );
  indexed(
    GL.SHADER_STORAGE_BUFFER,
    GL.SHADER_STORAGE_BUFFER_BINDING,
    GL.SHADER_STORAGE_BUFFER_START,
    GL.SHADER_STORAGE_BUFFER_SIZE,
    limits.MAX_SHADER_STORAGE_BUFFER_BINDINGS,
  );
  indexed(
    GL.ATOMIC_COUNTER_BUFFER,
    GL.ATOMIC_COUNTER_BUFFER_BINDING,
    GL.ATOMIC_COUNTER_BUFFER_START,
    GL.ATOMIC_COUNTER_BUFFER_SIZE,
    limits.MAX_ATOMIC_COUNTER_BUFFER_BINDINGS,
  );
  indexed(
    GL.TRANSFORM_FEEDBACK_BUFFER,
    GL.TRANSFORM_FEEDBACK_BUFFER_BINDING,
    GL.TRANSFORM_FEEDBACK_BUFFER_START,
    GL.TRANSFORM_FEEDBACK_BUFFER_SIZE,
    limits.MAX_TRANSFORM_FEEDBACK_BUFFERS,
  );
  return table;
}
