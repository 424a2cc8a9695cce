import assert from 'node:assert/strict';
import { createContext } from '../../../src/doors/desktop/index.js';
import { CONTEXT } from '../../../src/engine/commands/contexts/open-context.js';
import { getDevice } from '../../../src/engine/device/index.js';
import type { ShareGroup } from '../../../src/engine/model/share-group.js';
import { createMesaContext } from '../../support/mesa.js';
import type { Thing } from '../oracle/world.js';
import { isForeignFramebuffer } from './difference.js';
import { DIFFERENCES } from './mesa-differences.js';
import type { Implementation } from './session.js';

function census(things: Iterable<{ kind: string; name: number; deleted: boolean }>): string {
  const named = [...things].filter(({ name }) => name > 0);
  // The harness numbers syncs for itself.
  return named
    .map(({ kind, name, deleted }) => `${deleted ? 'deleted ' : ''}${kind} ${kind === 'sync' ? '' : name}`)
    .sort()
    .join(', ');
}

export function glassbox(neverReuse: boolean, profile?: 'es'): Implementation {
  let group: ShareGroup | undefined;
  const baseline = getDevice().allocatedBytes;
  return {
    isEs: profile === 'es',
    createContext(share: any) {
      const gl = createContext({ width: 1, height: 1, share, profile, nameReuse: neverReuse ? 'never' : 'immediate' });
      group = gl[CONTEXT].group;
      return gl;
    },
    audit(living: Set<Thing>) {
      const objects = [...(group?.objects ?? [])];
      const bytesOf = (kind: RegExp): number =>
        objects.reduce((sum, object) => sum + (kind.test(object.kind) ? object.bytes : 0), 0);
      const things = [...living];
      assert.equal(census(objects), census(living), 'objects must be alive exactly while something holds them');
      assert.equal(
        bytesOf(/^buffer/),
        things.reduce((sum, thing) => sum + (thing.kind === 'buffer' ? thing.data.length : 0), 0),
      );
      const storages = objects.filter((object) => object.kind.startsWith('texture') && object.bytes > 0).length;
      assert.equal(storages, things.filter((thing) => thing.kind === 'textureStorage').length, 'live texture storage');
      assert.equal(getDevice().allocatedBytes - baseline, bytesOf(/./), 'all memory must belong to a live object');
      if (living.size === 0) assert.equal(objects.length, 0, 'destroying every context must free every object');
    },
  };
}

export function mesa(withheld = new Map<string, number>(), profile?: 'es'): Implementation {
  return {
    isEs: profile === 'es',
    createContext(share: any) {
      const gl = createMesaContext({ width: 1, height: 1, share, profile });
      const { drawArrays } = gl;
      // llvmpipe crashes in some legal program states. A draw of no vertices is validated, but never reaches it.
      return Object.assign(gl, { drawArrays: (mode: number) => drawArrays.call(gl, mode, 0, 0) });
    },
    seesForeign: (context, space, name) => space === 'framebuffer' && isForeignFramebuffer(context, name),
    withholds(call) {
      const difference = DIFFERENCES.find(({ commands, applies }) => commands.test(call.command) && applies(call));
      if (difference) withheld.set(difference.title, (withheld.get(difference.title) ?? 0) + 1);
      return difference !== undefined;
    },
  };
}
