// §10.1: cuts quads and polygons into triangles, and notes which of their edges are no part of an outline.
import * as GL from '../../../generated/constants.js';
import { indicesOf } from '../../commands/draw/client-arrays.js';
import type { DrawCall } from '../../device/types.js';

export interface Triangles {
  readonly indices: number[];
  /** For each triangle, bit n is set if the edge from corner n to the next is hidden. */
  readonly hiddenEdges: number[];
}

/** Calls `add` with the corners of each polygon of a run, in order and ending with the provoking vertex (table 13.2). */
function forEachPolygon(
  mode: number,
  run: Uint32Array,
  firstProvokes: boolean,
  add: (corners: number[]) => void,
): void {
  if (mode === GL.POLYGON) return run.length >= 3 ? add([...run.subarray(1), run[0]]) : undefined;
  const size = mode === GL.TRIANGLES ? 3 : 4;
  for (let at = 0; at + size <= run.length; at += mode === GL.QUAD_STRIP ? 2 : size) {
    const [a, b, c, d] = [run[at], run[at + 1], run[at + 2], run[at + 3]];
    if (mode === GL.TRIANGLES) add(firstProvokes ? [b, c, a] : [a, b, c]);
    else add(mode === GL.QUADS ? [a, b, c, d] : [c, a, b, d]);
  }
}

/** `startsEdge` gives a vertex's edge flag. */
export function triangulate(
  call: DrawCall,
  firstProvokes: boolean,
  startsEdge: (vertex: number) => boolean,
): Triangles {
  const triangles: Triangles = { indices: [], hiddenEdges: [] };
  const hides = (vertex: number): number => Number(call.mode !== GL.QUAD_STRIP && !startsEdge(vertex));
  const addFan = (corners: number[]): void => {
    const last = corners.length - 1;
    const hub = corners[last];
    for (let at = 0; at + 1 < last; at++) {
      const [from, to] = [corners[at], corners[at + 1]];
      const [outer, inward, outward] = [hides(from), at + 2 < last ? 1 : hides(to), at > 0 ? 1 : hides(hub)];
      if (firstProvokes) triangles.indices.push(hub, from, to);
      else triangles.indices.push(from, to, hub);
      triangles.hiddenEdges.push(firstProvokes ? outward + 2 * outer + 4 * inward : outer + 2 * inward + 4 * outward);
    }
  };
  const numbers = indicesOf(call);
  for (let start = 0; start < numbers.length;) {
    const restart = call.restartIndex < 0 ? -1 : numbers.indexOf(call.restartIndex, start);
    const end = restart < 0 ? numbers.length : restart;
    forEachPolygon(call.mode, numbers.subarray(start, end), firstProvokes, addFan);
    start = end + 1;
  }
  return triangles;
}
