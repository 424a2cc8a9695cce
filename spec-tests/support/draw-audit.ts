import { requireModeFits } from '../../src/engine/commands/draw/primitives.js';
import { buildState, programToRun, type DrawCache } from '../../src/engine/commands/draw/validation.js';
import { buildVertexInput } from '../../src/engine/commands/draw/vertex-input.js';
import type { Context } from '../../src/engine/model/context.js';
import { DIRTY_ALL } from '../../src/engine/model/dirty.js';

/** The path to the first difference. Instances of classes, such as stores, must be the very same. */
function difference(cached: any, fresh: any): string | null {
  if (Object.is(cached, fresh)) return null;
  const isData = (value: any): boolean =>
    value?.constructor === Object || Array.isArray(value) || ArrayBuffer.isView(value);
  if (!isData(cached) || !isData(fresh)) return '';
  for (const key of new Set([...Object.keys(cached), ...Object.keys(fresh)])) {
    const rest = difference(cached[key], fresh[key]);
    if (rest !== null) return `.${key}${rest}`;
  }
  return null;
}

/** Validates a draw again from nothing. A missing dirty bit shows as a difference from what was cached. */
export function auditDrawCache(context: Context, cache: DrawCache, mode: number): void {
  let fresh = null;
  context.warn = () => {};
  try {
    const program = programToRun(context);
    const vertexInput = program && buildVertexInput(context, context.vertices.binding.target!);
    requireModeFits(context, program?.executable, mode);
    fresh = program && { ...buildState(context, program, null, DIRTY_ALL), vertexInput };
  } catch (thrown) {
    throw new Error(`The draw cache let through a draw that fails: ${(thrown as any).text ?? thrown}`, {
      cause: thrown,
    });
  } finally {
    delete (context as Partial<Context>).warn;
  }
  const path = difference(cache.state, fresh);
  if (path !== null) throw new Error(`The draw cache is stale at state${path}`);
}
