// §13.7 and §13.8, for primitives that are reported instead of drawn.
import * as GL from '../../../generated/constants.js';
import type { RasterSettings } from '../../model/pixels/pipeline-state.js';
import { Part } from './vertices.js';

export interface Corner {
  /** Laid out as `Part` says. */
  readonly values: readonly number[];
  /** Whether the edge to the next corner is part of the outline. */
  readonly startsEdge: boolean;
}

/** Negative outside. */
export type Plane = (values: readonly number[]) => number;

export function planesOf({ depthClamp, clipDepthMode, clipDistances }: RasterSettings): Plane[] {
  const planes: Plane[] = [];
  for (const axis of depthClamp ? [0, 1] : [0, 1, 2]) {
    const startsAtZero = axis === 2 && clipDepthMode === GL.ZERO_TO_ONE;
    planes.push((values) => values[3] - values[axis]);
    planes.push((values) => (startsAtZero ? 0 : values[3]) + values[axis]);
  }
  for (let plane = 0; clipDistances >> plane; plane++)
    if ((clipDistances >> plane) & 1) planes.push((values) => values[Part.clipDistances + plane]);
  return planes;
}

/** Takes a point, a line or a polygon. Nothing is left of one that is wholly outside. */
export function clip(corners: readonly Corner[], planes: readonly Plane[]): readonly Corner[] {
  const isClosed = corners.length > 2;
  for (const plane of planes) {
    const kept: Corner[] = [];
    for (const [index, from] of corners.entries()) {
      const here = plane(from.values);
      if (here >= 0) kept.push(from);
      const to = corners[index + 1] ?? (isClosed ? corners[0] : from);
      const there = plane(to.values);
      if (here >= 0 === there >= 0) continue;
      const values = from.values.map((value, at) => value + ((to.values[at] - value) * here) / (here - there));
      kept.push({ values, startsEdge: here >= 0 || from.startsEdge });
    }
    corners = kept;
  }
  return corners;
}

export function windowPosition(raster: RasterSettings, [x, y, z, w]: readonly number[]): number[] {
  const [left, bottom, width, height] = raster.viewports[0];
  const [near, far] = raster.depthRanges[0];
  const up = raster.clipOrigin === GL.UPPER_LEFT ? -y : y;
  const depth = Math.min(Math.max(raster.clipDepthMode === GL.ZERO_TO_ONE ? z / w : (z / w + 1) / 2, 0), 1);
  return [left + ((x / w + 1) * width) / 2, bottom + ((up / w + 1) * height) / 2, near + depth * (far - near), w];
}
