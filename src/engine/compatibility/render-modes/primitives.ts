// What becomes of a draw in the selection and feedback modes.
import * as GL from '../../../generated/constants.js';
import { indicesOf } from '../../commands/draw/client-arrays.js';
import { rasterizedPrimitive } from '../../commands/draw/primitives.js';
import type { DrawCall, DrawState } from '../../device/types.js';
import type { LinkedStage } from '../../glsl/index.js';
import type { Context } from '../../model/context.js';
import { stateOf } from '../state.js';
import { clip, planesOf, windowPosition, type Corner } from './clipping.js';
import type { WindowVertex } from './state.js';
import { Part, processVertices, reportedRuns } from './vertices.js';

interface Primitive {
  readonly corners: readonly Corner[];
  readonly provoking: Corner;
  /** For a line: whether the stipple starts again. */
  readonly resets: boolean;
}

/** By mode: how many vertices a primitive has, and how far apart two primitives start. */
const SHAPES: Readonly<Record<number, [size: number, step: number]>> = {
  [GL.POINTS]: [1, 1],
  [GL.LINES]: [2, 2],
  [GL.LINE_STRIP]: [2, 1],
  [GL.LINE_LOOP]: [2, 1],
  [GL.TRIANGLES]: [3, 3],
  [GL.TRIANGLE_STRIP]: [3, 1],
  [GL.TRIANGLE_FAN]: [3, 1],
  [GL.QUADS]: [4, 4],
  [GL.QUAD_STRIP]: [4, 2],
};

function assemble(mode: number, run: readonly Corner[], firstProvokes: boolean): Primitive[] {
  if (mode === GL.POLYGON) return run.length > 2 ? [{ corners: run, provoking: run[0], resets: true }] : [];
  if (mode === GL.LINE_LOOP && run.length > 1) run = [...run, run[0]];
  const [size, step] = SHAPES[mode];
  const primitives: Primitive[] = [];
  for (let at = 0; at + size <= run.length; at += step) {
    let corners = run.slice(at, at + size);
    const [a, b, c, d] = corners;
    const provoking = firstProvokes && size < 4 ? (mode === GL.TRIANGLE_FAN ? b : a) : corners[size - 1];
    if (mode === GL.TRIANGLE_FAN) corners = [run[0], b, c];
    else if (mode === GL.TRIANGLE_STRIP && at % 2 === 1) corners = [b, a, c];
    else if (mode === GL.QUAD_STRIP) corners = [a, b, d, c];
    if (step < size) corners = corners.map(({ values }) => ({ values, startsEdge: true }));
    primitives.push({ corners, provoking, resets: at === 0 || step === size });
  }
  return primitives;
}

function isFrontFacing({ raster }: Context, positions: readonly (readonly number[])[]): boolean {
  let area = 0;
  positions.forEach(([x, y], index) => {
    const [nextX, nextY] = positions[(index + 1) % positions.length];
    area += x * nextY - nextX * y;
  });
  return area * (raster.clipOrigin === GL.UPPER_LEFT ? -1 : 1) > 0 === (raster.frontFace === GL.CCW);
}

function reportPolygon(context: Context, mode: number, corners: readonly Corner[], vertices: WindowVertex[]): void {
  const { renderModes } = stateOf(context);
  if (mode === GL.FILL) return renderModes.report([GL.POLYGON_TOKEN, vertices.length], vertices);
  let token: number = GL.LINE_RESET_TOKEN;
  vertices.forEach((vertex, index) => {
    if (!corners[index].startsEdge) return;
    if (mode === GL.POINT) renderModes.report([GL.POINT_TOKEN], [vertex]);
    else renderModes.report([token], [vertex, vertices[(index + 1) % vertices.length]]);
    token = GL.LINE_TOKEN;
  });
}

function hasBackColors(context: Context): boolean {
  const { enabled, values } = stateOf(context).settings;
  if (context.programs.activeAt('vertex')) return enabled.has(GL.VERTEX_PROGRAM_TWO_SIDE);
  return enabled.has(GL.LIGHTING) && values[GL.LIGHT_MODEL_TWO_SIDE][0] !== 0;
}

function report(context: Context, { corners: whole, provoking, resets }: Primitive): void {
  const { raster } = context;
  const { renderModes, settings } = stateOf(context);
  const corners = clip(whole, planesOf(raster));
  if (corners.length === 0) return;
  const positions = corners.map(({ values }) => windowPosition(raster, values));
  const isPolygon = whole.length > 2;
  const isFront = !isPolygon || isFrontFacing(context, positions);
  if (isPolygon && raster.cull && raster.cullFace !== (isFront ? GL.BACK : GL.FRONT)) return;
  if (renderModes.mode === GL.SELECT) return positions.forEach(([, , depth]) => renderModes.hit(depth));
  const color = !isFront && hasBackColors(context) ? Part.backColor : Part.frontColor;
  const isFlat = settings.values[GL.SHADE_MODEL][0] === GL.FLAT;
  const vertices = corners.map(({ values }, index) => ({
    position: positions[index],
    color: (isFlat ? provoking.values : values).slice(color, color + 4),
    coordinates: values.slice(Part.coordinates, Part.coordinates + 4),
  }));
  if (isPolygon) reportPolygon(context, isFront ? raster.polygonMode : settings.backPolygonMode, corners, vertices);
  else if (whole.length === 1) renderModes.report([GL.POINT_TOKEN], vertices);
  else renderModes.report([resets ? GL.LINE_RESET_TOKEN : GL.LINE_TOKEN], vertices);
}

/** `last` is the stage before the rasterizer, and `startsEdge` gives a vertex's edge flag. */
export function reportDraw(
  context: Context,
  state: DrawState,
  call: DrawCall,
  last: LinkedStage,
  startsEdge: (vertex: number) => boolean,
): void {
  const { executable, raster } = state;
  if (raster.discard) return;
  const reportRun = (mode: number, run: readonly Corner[]): void =>
    assemble(mode, run, raster.firstVertexProvokes).forEach((primitive) => report(context, primitive));
  if (call.mode > GL.POLYGON || executable.geometry || executable.tessEvaluation) {
    const run = processVertices(context, state, call, reportedRuns(last), Part.end).map((values) => ({
      values,
      startsEdge: true,
    }));
    return reportRun(rasterizedPrimitive(executable, call.mode), run);
  }
  // As points, the vertices come back once each, so that quads and polygons can stay whole.
  const numbers = indicesOf(call);
  const vertices = processVertices(context, state, { ...call, mode: GL.POINTS }, reportedRuns(last), Part.end);
  for (let next = 0; next < vertices.length;) {
    let run: Corner[] = [];
    for (const number of numbers) {
      if (number !== call.restartIndex) run.push({ values: vertices[next++], startsEdge: startsEdge(number) });
      else {
        reportRun(call.mode, run);
        run = [];
      }
    }
    reportRun(call.mode, run);
  }
}
