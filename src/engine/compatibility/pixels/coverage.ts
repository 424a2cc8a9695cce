// §18.1.2: which pixels of the framebuffer a bitmap or a zoomed rectangle covers.
import * as GL from '../../../generated/constants.js';
import { requireComplete, writableArea } from '../../commands/framebuffers/select.js';
import type { Rectangle } from '../../device/types.js';
import type { Extent } from '../../formats/pixel-box.js';
import type { Context } from '../../model/context.js';
import type { Vector } from '../fixed-function/matrix.js';
import { stateOf } from '../state.js';

/** The pixels of the framebuffer that a rectangle covers, with the source column and row that each one shows. */
export interface Coverage extends Rectangle {
  readonly columns: number[];
  readonly rows: number[];
}

/** A centre on the left or bottom edge of a zoomed pixel belongs to it. */
function coverAxis(origin: number, zoom: number, count: number, start: number, length: number): [number, number[]] {
  const ends = [origin, origin + zoom * count].map((end) => Math.ceil(end - 0.5));
  const first = Math.max(start, Math.min(...ends));
  const sources = [];
  for (let at = first; at < Math.min(start + length, Math.max(...ends)); at++) {
    const place = (at + 0.5 - origin) / zoom;
    sources.push(Math.max(0, Math.min(count - 1, zoom > 0 ? Math.floor(place) : Math.ceil(place) - 1)));
  }
  return [first, sources];
}

/** `null` if nothing is to be drawn. `token` stands for the command in feedback. */
export function cover(
  context: Context,
  token: number,
  origin: Vector,
  zoom: Vector,
  { width, height }: Extent,
): Coverage | null {
  const area = writableArea(context, requireComplete(context, context.framebuffers.draw.object));
  const { renderModes, pixels } = stateOf(context);
  const { isValid, position, color, textureCoordinates } = pixels.raster;
  if (isValid) renderModes.report([token], [{ position, color, coordinates: textureCoordinates[0] }]);
  if (renderModes.mode !== GL.RENDER) return null;
  if (!area || !isValid || context.raster.discard || context.queries.suppressed) return null;
  const [x, columns] = coverAxis(origin[0], zoom[0], width, area.x, area.width);
  const [y, rows] = coverAxis(origin[1], zoom[1], height, area.y, area.height);
  return columns.length > 0 && rows.length > 0
    ? { x, y, width: columns.length, height: rows.length, columns, rows }
    : null;
}

export function eachPixel(
  { x, y, columns, rows }: Coverage,
  visit: (x: number, y: number, column: number, row: number) => void,
): void {
  rows.forEach((row, up) => columns.forEach((column, across) => visit(x + across, y + up, column, row)));
}
