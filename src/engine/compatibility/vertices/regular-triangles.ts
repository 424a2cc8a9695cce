// The indices that cut quads or a polygon into triangles, for vertices that count up from 0. One list serves every draw.
import * as GL from '../../../generated/constants.js';
import type { DrawCall } from '../../device/types.js';
import type { Store } from '../../memory/store.js';
import type { Context } from '../../model/context.js';
import { triangulate } from './polygons.js';

export const MOST_REGULAR_VERTICES = 1 << 16;
const FEWEST_VERTICES = 64;

function triangleCount(mode: number, vertices: number): number {
  if (mode === GL.QUADS) return 2 * Math.floor(vertices / 4);
  return Math.max(0, mode === GL.POLYGON ? vertices - 2 : 2 * Math.floor(vertices / 2) - 2);
}

export class RegularTriangles {
  private readonly lists = new Map<number, { store: Store; vertices: number }>();

  constructor(private readonly context: Context) {}

  of(call: DrawCall, firstProvokes: boolean): { store: Store; count: number } {
    const key = call.mode * 2 + Number(firstProvokes);
    let list = this.lists.get(key);
    if (!list || list.vertices < call.count) {
      const { memory } = this.context.group;
      const vertices = Math.max(FEWEST_VERTICES, 2 * call.count);
      const indices = Uint32Array.from(triangulate({ ...call, count: vertices }, firstProvokes, () => true).indices);
      const store = memory.allocate(indices.byteLength);
      store.write().set(new Uint8Array(indices.buffer));
      memory.free(list?.store ?? null);
      this.lists.set(key, (list = { store, vertices }));
    }
    return { store: list.store, count: 3 * triangleCount(call.mode, call.count) };
  }

  free(): void {
    for (const { store } of this.lists.values()) this.context.group.memory.free(store);
    this.lists.clear();
  }
}
