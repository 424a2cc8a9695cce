// §14.7: setting the current raster position, through the vertex stage or in window coordinates.
import * as GL from '../../../generated/constants.js';
import { clamp } from '../../commands/pipeline-state/update.js';
import { currentValue } from '../../commands/vertex-arrays/current-values.js';
import type { Context } from '../../model/context.js';
import type { Bodies, Body } from '../body.js';
import { clamps } from '../clamping.js';
import { transform, type Vector } from '../fixed-function/matrix.js';
import { stateOf } from '../state.js';
import { CAST, componentFamily } from '../vertices/current.js';
import { Location } from '../vertices/locations.js';
import { shadeRasterVertex, type RasterVertex } from './raster-shader.js';
import { dot, eyeNormal, litColors, textureCoordinates } from './raster-vertex.js';

const currentColors = (context: Context): Vector[] =>
  [Location.color, Location.secondaryColor].map((location) => currentValue(context, location, 'float'));

function fogDistance(context: Context, eyeDistance: number): number {
  const usesCoordinate = stateOf(context).settings.values[GL.FOG_COORD_SRC][0] === GL.FOG_COORD;
  return usesCoordinate ? currentValue(context, Location.fogCoordinate, 'float')[0] : eyeDistance;
}

function place(context: Context, position: Vector, distance: number, colors: Vector[], coordinates: Vector[]): void {
  const { pixels } = stateOf(context);
  stateOf(context).renderModes.hit(position[2]);
  const isClamped = clamps(context, GL.CLAMP_VERTEX_COLOR);
  const [color, secondaryColor] = colors.map((each) => (isClamped ? each.map((part) => clamp(part, 0, 1)) : each));
  pixels.raster = {
    isValid: true,
    position: position.map(Math.fround),
    distance,
    color,
    secondaryColor,
    textureCoordinates: coordinates,
  };
}

function windowDepth({ raster }: Context, share: number): number {
  const [near, far] = raster.depthRanges[0];
  return near + clamp(share, 0, 1) * (far - near);
}

function fixedVertex(context: Context, object: Vector): RasterVertex {
  const { settings } = stateOf(context);
  const eye = transform(settings.modelView, object);
  const normal = eyeNormal(context);
  return {
    clip: transform(settings.projection, eye).map(Math.fround),
    clipDistances: settings.clipPlanes.map((plane) => dot(plane, eye)),
    distance: fogDistance(context, Math.hypot(eye[0], eye[1], eye[2])),
    colors: settings.enabled.has(GL.LIGHTING) ? litColors(context, eye, normal) : currentColors(context),
    coordinates: textureCoordinates(context, object, eye, normal),
  };
}

function rasterPos(context: Context, given: Vector): void {
  const { assembly, pixels } = stateOf(context);
  const { viewports, clipDistances, depthClamp, clipOrigin, clipDepthMode } = context.raster;
  const isShaded = context.programs.activeAt('vertex') || assembly.vertex.enabled;
  const vertex = (isShaded ? shadeRasterVertex : fixedVertex)(context, [
    given[0],
    given[1],
    given[2] ?? 0,
    given[3] ?? 1,
  ]);
  const [x, y, z, w] = vertex.clip;
  const depth = clipDepthMode === GL.ZERO_TO_ONE ? z / w : (z / w + 1) / 2;
  const isInVolume = w > 0 && Math.abs(x) <= w && Math.abs(y) <= w && (depthClamp || (depth >= 0 && depth <= 1));
  if (!isInVolume || vertex.clipDistances.some((distance, index) => (clipDistances >> index) & 1 && distance < 0)) {
    pixels.raster = { ...pixels.raster, isValid: false };
    return;
  }
  const [left, bottom, width, height] = viewports[0];
  const upwards = clipOrigin === GL.UPPER_LEFT ? -y : y;
  const position = [
    left + ((x / w + 1) * width) / 2,
    bottom + ((upwards / w + 1) * height) / 2,
    windowDepth(context, depth),
    w,
  ];
  place(context, position, vertex.distance, vertex.colors, vertex.coordinates);
}

function windowPos(context: Context, [x, y, z = 0]: Vector): void {
  const coordinates = stateOf(context).settings.units.map((_, set) =>
    currentValue(context, Location.textureCoordinates + set, 'float'),
  );
  place(context, [x, y, windowDepth(context, z), 1], fogDistance(context, 0), currentColors(context), coordinates);
}

const through =
  (set: (context: Context, given: Vector) => void) =>
  (read: (...given: never[]) => number[]): Body =>
  (context, ...given) =>
    set(context, read(...(given as never[])));

export const POSITION_BODIES: Bodies = {
  ...componentFamily('rasterPos', [2, 3, 4], CAST, through(rasterPos)),
  ...componentFamily('windowPos', [2, 3], CAST, through(windowPos)),
};
