// §10.3: vertex arrays.
import * as GL from '../../../generated/constants.js';
import { desktopType, HALF_FLOAT_OES } from '../../commands/embedded/formats.js';
import { Vocabulary } from '../../commands/embedded/vocabulary.js';
import * as desktop from '../../commands/index.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import { vertexRules } from '../../model/rules/vertex-arrays.js';
import { guarded } from '../guarded.js';
import { esRules } from '../rules.js';

const types = new Vocabulary('attribute type', () => ({
  es2: [GL.BYTE, GL.UNSIGNED_BYTE, GL.SHORT, GL.UNSIGNED_SHORT, GL.FIXED, GL.FLOAT],
  es3: [GL.INT, GL.UNSIGNED_INT, GL.HALF_FLOAT, GL.INT_2_10_10_10_REV, GL.UNSIGNED_INT_2_10_10_10_REV],
  OES_vertex_half_float: [HALF_FLOAT_OES],
}));

/** Gives the type's desktop name. */
function requireFormat(context: Context, size: number, type: number): number {
  if (size === GL.BGRA) fail(vertexRules.badSize, { size });
  return desktopType(types.require(context, type));
}

function requireOwnArray(context: Context): void {
  if (context.vertices.binding.name === 0) fail(esRules.defaultVertexArray);
}

export function vertexAttribPointer(
  context: Context,
  index: number,
  size: number,
  type: number,
  normalized: boolean,
  stride: number,
  pointer: number,
): void {
  desktop.vertexAttribPointer(context, index, size, requireFormat(context, size, type), normalized, stride, pointer);
}

export function vertexAttribFormat(
  context: Context,
  index: number,
  size: number,
  type: number,
  normalized: boolean,
  offset: number,
): void {
  requireOwnArray(context);
  desktop.vertexAttribFormat(context, index, size, requireFormat(context, size, type), normalized, offset);
}

export const vertexAttribIFormat = guarded(desktop.vertexAttribIFormat, requireOwnArray);
export const vertexAttribBinding = guarded(desktop.vertexAttribBinding, requireOwnArray);
export const vertexBindingDivisor = guarded(desktop.vertexBindingDivisor, requireOwnArray);

/** Unlike `bindBuffer`, it takes no name that was never generated. */
export const bindVertexBuffer = guarded(desktop.bindVertexBuffer, (context, _index, buffer) => {
  const { buffers } = context.group;
  requireOwnArray(context);
  if (buffer !== 0 && !buffers.isInUse(buffer)) buffers.failMissing(buffer);
});
