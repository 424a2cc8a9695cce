// §14.7: setting the current raster position, through the vertex stage or in window coordinates.
import * as GL from '../../../generated/constants.js';
import { clamp } from '../../commands/pipeline-state/update.js';
import { currentValue } from '../../commands/vertex-arrays/current-values.js';
import { isFixedPoint } from '../../formats/format.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import type { Bodies, Body } from '../body.js';
import { transform, type Vector } from '../fixed-function/matrix.js';
import { compatibilityRules } from '../rules.js';
import { stateOf } from '../state.js';
import { CAST, componentFamily } from '../vertices/current.js';
import { Location } from '../vertices/locations.js';
import { dot, eyeNormal, litColors, textureCoordinates } from './raster-vertex.js';

/** Whether `CLAMP_VERTEX_COLOR` or `CLAMP_FRAGMENT_COLOR` is in effect. */
export function clamps(context: Context, pname: number): boolean {
  const [mode] = stateOf(context).settings.values[pname];
  if (mode !== GL.FIXED_ONLY) return mode === GL.TRUE;
  const framebuffer = context.framebuffers.draw.object;
  return framebuffer.drawBuffers
    .flatMap((buffer) => framebuffer.drawnImages(buffer))
    .every(({ format }) => isFixedPoint(format));
}

const currentColors = (context: Context): Vector[] =>
  [Location.color, Location.secondaryColor].map((location) => currentValue(context, location, 'float'));

function place(context: Context, position: Vector, eyeDistance: number, colors: Vector[], coordinates: Vector[]): void {
  const { pixels, settings } = stateOf(context);
  stateOf(context).renderModes.hit(position[2]);
  const isClamped = clamps(context, GL.CLAMP_VERTEX_COLOR);
  const [color, secondaryColor] = colors.map((each) => (isClamped ? each.map((part) => clamp(part, 0, 1)) : each));
  const usesCoordinate = settings.values[GL.FOG_COORD_SRC][0] === GL.FOG_COORD;
  const distance = usesCoordinate ? currentValue(context, Location.fogCoordinate, 'float')[0] : eyeDistance;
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

function rasterPos(context: Context, given: Vector): void {
  if (context.programs.activeAt('vertex'))
    fail(compatibilityRules.notSupported, { feature: 'rasterPos through a vertex shader (windowPos works)' });
  const { settings, pixels } = stateOf(context);
  const { viewports, clipDistances, depthClamp, clipOrigin, clipDepthMode } = context.raster;
  const object = [given[0], given[1], given[2] ?? 0, given[3] ?? 1];
  const eye = transform(settings.modelView, object);
  const [x, y, z, w] = transform(settings.projection, eye).map(Math.fround);
  const depth = clipDepthMode === GL.ZERO_TO_ONE ? z / w : (z / w + 1) / 2;
  const isInVolume = w > 0 && Math.abs(x) <= w && Math.abs(y) <= w && (depthClamp || (depth >= 0 && depth <= 1));
  if (!isInVolume || settings.clipPlanes.some((plane, index) => (clipDistances >> index) & 1 && dot(plane, eye) < 0)) {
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
  const normal = eyeNormal(context);
  const colors = settings.enabled.has(GL.LIGHTING) ? litColors(context, eye, normal) : currentColors(context);
  place(
    context,
    position,
    Math.hypot(eye[0], eye[1], eye[2]),
    colors,
    textureCoordinates(context, object, eye, normal),
  );
}

function windowPos(context: Context, [x, y, z = 0]: Vector): void {
  const coordinates = stateOf(context).settings.units.map((_, set) =>
    currentValue(context, Location.textureCoordinates + set, 'float'),
  );
  place(context, [x, y, windowDepth(context, z), 1], 0, currentColors(context), coordinates);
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
