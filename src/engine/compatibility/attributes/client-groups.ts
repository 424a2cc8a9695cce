// What each bit of pushClientAttrib saves.
import * as GL from '../../../generated/constants.js';
import { boundVertexArray } from '../../commands/vertex-arrays/objects.js';
import type { Context } from '../../model/context.js';
import type { VertexBufferBinding } from '../../model/vertex-array.js';
import { listOf, OLD_LIMITS } from '../limits.js';
import { stateOf } from '../state.js';
import { ARRAY_KINDS, conventionalArray } from '../vertices/conventional-arrays.js';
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
