/** What the sanitizer knows of one store's contents, and the planes in which kernels can see that. */
import { getDevice } from '../../device/index.js';
import type { Store } from '../../memory/store.js';
import { sanitizing } from '../../model/sanitizing.js';
import type { Plane } from '../shader/variant.js';

export class Shadow {
  /** That of the store when it was last understood. Any other means a write that nobody told of. */
  revision: number;
  /** While there is no `unset` plane: the channels that are undefined throughout. For a buffer, any bit stands for all. */
  unsetChannels: number;
  /** The first stamp of the last command whose shader could write it, and what that was. */
  lastStamp = 0;
  lastWriter = '';
  /** That of the stamps in its planes. */
  era = 0;
  readonly planes: Partial<Record<Plane, Store>> = {};
  /** The words of the `unset` plane below this are known to be zero. */
  private definedWords = 0;

  constructor(
    readonly store: Store,
    unsetChannels: number,
  ) {
    this.revision = store.revision;
    this.unsetChannels = unsetChannels;
  }

  /** `null` if there is no room, and then the store goes unchecked. */
  plane(name: Plane, bytes: number): Store | null {
    const plane = this.planes[name] ?? getDevice().allocate(Math.ceil(bytes / 4) * 4);
    if (plane) this.planes[name] = plane;
    return plane;
  }

  drop(name: Plane): void {
    this.planes[name]?.free();
    delete this.planes[name];
    if (name === 'unset') this.definedWords = 0;
    else if (name === 'writer') this.lastStamp = 0;
  }

  /** Call when more of the `unset` plane is set. */
  rescan(): void {
    this.definedWords = 0;
  }

  /** Whether any of these channels may be undefined anywhere. A plane that has become all zeros is given back. */
  hasUnset(channels = 15): boolean {
    const plane = this.planes.unset;
    if (!plane) return (this.unsetChannels & channels) !== 0;
    const words = wordsOf(plane);
    while (this.definedWords < words.length && words[this.definedWords] === 0) this.definedWords++;
    if (this.definedWords < words.length) return true;
    this.drop('unset');
    return false;
  }

  /** All of it is defined, and no shader's write is waiting for a barrier. */
  forget(): void {
    for (const name of ['unset', 'writer', 'reader'] as const) this.drop(name);
    this.unsetChannels = 0;
    this.revision = this.store.revision;
  }
}

export function wordsOf(plane: Store): Uint32Array {
  const { buffer, byteOffset, length } = plane.read();
  return new Uint32Array(buffer, byteOffset, length / 4);
}

const shadows = new WeakMap<Store, Shadow>();

sanitizing.onFree = (store) => shadows.get(store)?.forget();

/** The shadows, as one context sees them. */
export class Shadows {
  /** `startsUndefined` tells of a store that nothing has written yet. */
  constructor(private readonly startsUndefined: (store: Store) => boolean) {}

  /** `undefined` for a store that has only ever been defined, as most are. */
  find(store: Store): Shadow | undefined {
    const shadow = shadows.get(store);
    if (!shadow) return store.revision === 0 ? this.of(store) : undefined;
    if (shadow.revision !== store.revision) shadow.forget();
    return shadow;
  }

  of(store: Store): Shadow {
    if (shadows.has(store)) return this.find(store)!;
    const isUnset = store.revision === 0 && store.byteLength > 0 && this.startsUndefined(store);
    const shadow = new Shadow(store, isUnset ? 15 : 0);
    shadows.set(store, shadow);
    return shadow;
  }
}
