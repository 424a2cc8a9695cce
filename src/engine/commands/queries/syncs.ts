// §4.1, §2.3.3 and §7.13.2: fences and the other commands that order work.
import { getDevice } from '../../device/index.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import { failEnum, requireEnum, requireKnownBits } from '../../model/rules/common.js';
import { syncRules as rules } from '../../model/rules/queries.js';
import { SyncObject } from '../../model/sync.js';
import * as GL from '../../../generated/constants.js';
import type { GLsync } from '../../registry/types.js';

const REGION_BARRIERS =
  GL.ATOMIC_COUNTER_BARRIER_BIT |
  GL.FRAMEBUFFER_BARRIER_BIT |
  GL.SHADER_IMAGE_ACCESS_BARRIER_BIT |
  GL.SHADER_STORAGE_BARRIER_BIT |
  GL.TEXTURE_FETCH_BARRIER_BIT |
  GL.UNIFORM_BARRIER_BIT;
/** The sixteen lowest bits, less one that only an extension defines. */
const BARRIERS = 0xffef;

export function isSync(context: Context, handle: GLsync | null): boolean {
  const sync = SyncObject.of(handle);
  return sync !== undefined && context.group.syncs.find(sync.name) === sync;
}

export function requireSync(context: Context, handle: GLsync | null): SyncObject {
  const sync = SyncObject.of(handle);
  if (isSync(context, handle)) return sync!;
  if (!sync) fail(rules.notASync, { problem: 'this is not a sync from fenceSync.' });
  const deletion = `this sync was deleted${sync.deletedAt ? ` at ${sync.deletedAt}` : ''}.`;
  fail(rules.notASync, {
    problem: sync.deleted ? deletion : `${sync} belongs to a context that does not share with this one.`,
  });
}

export function fenceSync(context: Context, condition: number, flags: number): GLsync {
  requireEnum('condition', condition, [GL.SYNC_GPU_COMMANDS_COMPLETE]);
  requireKnownBits('flags', flags, 0);
  const { syncs } = context.group;
  getDevice().flush();
  const [name] = syncs.create(context, 1, (_, newName) => new SyncObject(context, newName));
  return syncs.require(name).handle;
}

export function deleteSync(context: Context, sync: GLsync | null): void {
  if (sync !== null) context.group.syncs.delete(context, 1, [requireSync(context, sync).name]);
}

export const clientWaitSync: (context: Context, sync: GLsync | null, flags: number, timeout: number) => number = (
  context,
  sync,
  flags,
) => {
  requireSync(context, sync);
  requireKnownBits('flags', flags, GL.SYNC_FLUSH_COMMANDS_BIT);
  return GL.ALREADY_SIGNALED;
};

export function waitSync(context: Context, sync: GLsync | null, flags: number, timeout: number): void {
  requireSync(context, sync);
  requireKnownBits('flags', flags, 0);
  // C turns -1 into the same 64 bits.
  if (timeout !== GL.TIMEOUT_IGNORED && timeout !== -1) fail(rules.badTimeout, { timeout });
}

export function getSynciv(context: Context, sync: GLsync | null, pname: number): number[] {
  requireSync(context, sync);
  // prettier-ignore
  switch (pname) {
    case GL.OBJECT_TYPE: return [GL.SYNC_FENCE];
    case GL.SYNC_STATUS: return [GL.SIGNALED];
    case GL.SYNC_CONDITION: return [GL.SYNC_GPU_COMMANDS_COMPLETE];
    case GL.SYNC_FLAGS: return [0];
    default: return failEnum('sync parameter', pname);
  }
}

export const finish: (context: Context) => void = () => getDevice().flush();

export { finish as flush, finish as textureBarrier };

function barrier(known: number): (context: Context, barriers: number) => void {
  return (context, barriers) => {
    if (barriers !== GL.ALL_BARRIER_BITS) requireKnownBits('barriers', barriers, known);
    finish(context);
  };
}

export const memoryBarrier = barrier(BARRIERS);
export const memoryBarrierByRegion = barrier(REGION_BARRIERS);
