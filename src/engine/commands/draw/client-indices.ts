// Indices in the program's own memory, which a core context draws from only if it is lenient.
import type { Context } from '../../model/context.js';
import { commonRules } from '../../model/rules/common.js';
import { tolerate } from '../../model/rules/lenience.js';
import { readBytes, requireBytes, type Bytes } from '../../model/values.js';
import type { DrawCache } from './validation.js';

/** An offset into the element buffer, or the indices themselves. */
export type Indices = number | Bytes;

/** Points the prepared call at a copy of the indices, and gives their offset in it. */
export function stageIndices(context: Context, { call }: DrawCache, indices: Bytes, count: number): number {
  const { vertices, group } = context;
  const size = count * call.indexBytes;
  if (!context.behaviors.hasClientArrays) tolerate(context, commonRules.clientArray, { parameter: 'indices' });
  requireBytes(indices, size, 'indices');
  const store = group.memory.allocate(size);
  group.memory.free(vertices.stagedIndices);
  call.indices = vertices.stagedIndices = store;
  readBytes(indices, store.write());
  return 0;
}
