// What each bit of pushClientAttrib saves.
import * as GL from '../../../generated/constants.js';
import { boundVertexArray } from '../../commands/vertex-arrays/objects.js';
import type { Context } from '../../model/context.js';
import { PixelStore } from '../../model/pixels/transfer-settings.js';
import { VertexAttribute, type VertexBufferBinding } from '../../model/vertex-array.js';
import { listOf, OLD_LIMITS } from '../limits.js';
import { stateOf } from '../state.js';
import { ARRAY_KINDS, conventionalArray, resetConventionalArrays } from '../vertices/conventional-arrays.js';
import { all, binding, fields, unlessDeleted, type Restore } from './saving.js';

function bufferBinding(point: VertexBufferBinding): Restore {
  const { target, offset, stride, memory } = point;
  return all([fields(point, 'divisor'), () => point.bind(unlessDeleted(target), offset, stride, memory)]);
}

function vertexArrays(context: Context): Restore[] {
  const array = boundVertexArray(context);
  const conventional = Object.values(ARRAY_KINDS).flatMap((kind) =>
    listOf(kind === ARRAY_KINDS.texCoord ? OLD_LIMITS.MAX_TEXTURE_COORDS : 1, (set) =>
      conventionalArray(array, kind, set),
    ),
  );
  const contents = all([
    ...[...array.attributes, ...conventional.map(({ attribute }) => attribute)].map((attribute) => fields(attribute)),
    ...[...array.bindings, ...conventional.map((source) => source.binding)].map(bufferBinding),
    binding(array.elementBuffer),
    () => array.changed(),
  ]);
  return [
    binding(context.vertices.binding),
    () => (array.deleted ? undefined : contents()),
    binding(context.buffers.array),
    fields(context.vertices, 'primitiveRestart', 'primitiveRestartFixedIndex', 'primitiveRestartIndex'),
    fields(stateOf(context), 'clientActiveUnit'),
  ];
}

function pixelStorage({ transfer, buffers }: Context): Restore[] {
  return [fields(transfer.pack), fields(transfer.unpack), binding(buffers.pixelPack), binding(buffers.pixelUnpack)];
}

export function saveClientGroups(context: Context, mask: number): Restore {
  return all([
    ...(mask & GL.CLIENT_VERTEX_ARRAY_BIT ? vertexArrays(context) : []),
    ...(mask & GL.CLIENT_PIXEL_STORE_BIT ? pixelStorage(context) : []),
  ]);
}

function resetVertexArrays(context: Context): void {
  const array = boundVertexArray(context);
  array.attributes.forEach((attribute, index) => Object.assign(attribute, new VertexAttribute(index)));
  for (const point of array.bindings) {
    point.detach();
    point.divisor = 0;
  }
  resetConventionalArrays(array);
  array.elementBuffer.set(null);
  array.changed();
  context.buffers.array.set(null);
  Object.assign(context.vertices, {
    primitiveRestart: false,
    primitiveRestartFixedIndex: false,
    primitiveRestartIndex: 0,
  });
  stateOf(context).clientActiveUnit = 0;
}

/** `clientAttribDefaultEXT`. */
export function resetClientGroups(context: Context, mask: number): void {
  const { transfer, buffers } = context;
  if (mask & GL.CLIENT_VERTEX_ARRAY_BIT) resetVertexArrays(context);
  if (!(mask & GL.CLIENT_PIXEL_STORE_BIT)) return;
  for (const modes of [transfer.pack, transfer.unpack]) Object.assign(modes, new PixelStore());
  for (const point of [buffers.pixelPack, buffers.pixelUnpack]) point.set(null);
}
