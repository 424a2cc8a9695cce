// §13.6, §13.7, chapter 14 and §21.5: how primitives become fragments.
import * as GL from '../../../generated/constants.js';
import { SAMPLE_POSITIONS } from '../../abi/samples.js';
import type { Context } from '../../model/context.js';
import { framebufferStatus } from '../../model/pixels/framebuffer-completeness.js';
import { fail } from '../../model/rule.js';
import { requireBelow, requireEnum, requireNonNegative } from '../../model/rules/common.js';
import { rasterRules } from '../../model/rules/raster.js';
import { toInteger } from '../state/conversion.js';
import { updateRaster } from './update.js';
import { FACES, HINTS, POLYGON_MODES, requireAmong } from './vocabulary.js';

const ORIGINS = [GL.LOWER_LEFT, GL.UPPER_LEFT];

export function provokingVertex(context: Context, mode: number): void {
  requireEnum('mode', mode, [GL.FIRST_VERTEX_CONVENTION, GL.LAST_VERTEX_CONVENTION]);
  updateRaster(context, 'provokingVertex', mode);
}

export function clipControl(context: Context, origin: number, depth: number): void {
  requireEnum('origin', origin, ORIGINS);
  requireEnum('depth', depth, [GL.NEGATIVE_ONE_TO_ONE, GL.ZERO_TO_ONE]);
  updateRaster(context, 'clipOrigin', origin);
  updateRaster(context, 'clipDepthMode', depth);
}

export function getMultisamplefv(context: Context, pname: number, index: number): number[] {
  requireEnum('pname', pname, [GL.SAMPLE_POSITION]);
  requireBelow('index', index, framebufferStatus(context, context.framebuffers.draw.object).samples, 'SAMPLES');
  return [...SAMPLE_POSITIONS[index]];
}

function requirePositive(parameter: string, value: number): void {
  if (!(value > 0)) fail(rasterRules.sizeNotPositive, { parameter, value });
}

export function pointSize(context: Context, size: number): void {
  requirePositive('size', size);
  updateRaster(context, 'pointSize', size);
}

export function pointParameterf(context: Context, pname: number, param: number): void {
  requireEnum('pname', pname, [GL.POINT_FADE_THRESHOLD_SIZE, GL.POINT_SPRITE_COORD_ORIGIN]);
  if (pname === GL.POINT_FADE_THRESHOLD_SIZE) {
    requireNonNegative('param', param);
    updateRaster(context, 'pointFadeThreshold', Math.fround(param));
  } else {
    requireEnum('param', toInteger(param), ORIGINS);
    updateRaster(context, 'pointOrigin', toInteger(param));
  }
}

export function pointParameterfv(context: Context, pname: number, params: ArrayLike<number>): void {
  pointParameterf(context, pname, params[0]);
}

export function pointParameteriv(context: Context, pname: number, params: ArrayLike<number>): void {
  pointParameterf(context, pname, params[0] | 0);
}

export const pointParameteri = pointParameterf;

export function lineWidth(context: Context, width: number): void {
  requirePositive('width', width);
  updateRaster(context, 'lineWidth', width);
}

export function frontFace(context: Context, mode: number): void {
  requireEnum('mode', mode, [GL.CW, GL.CCW]);
  updateRaster(context, 'frontFace', mode);
}

export function cullFace(context: Context, mode: number): void {
  requireAmong('mode', mode, FACES);
  updateRaster(context, 'cullFace', mode);
}

export function polygonMode(context: Context, face: number, mode: number): void {
  requireEnum('face', face, [GL.FRONT_AND_BACK]);
  requireAmong('mode', mode, POLYGON_MODES);
  updateRaster(context, 'polygonMode', mode);
}

export function polygonOffsetClamp(context: Context, factor: number, units: number, clamp = 0): void {
  updateRaster(context, 'offsetFactor', factor);
  updateRaster(context, 'offsetUnits', units);
  updateRaster(context, 'offsetClamp', clamp);
}

export const polygonOffset = polygonOffsetClamp;

export function primitiveBoundingBox(context: Context, ...corners: number[]): void {
  context.raster.boundingBox = corners;
}

export function hint(context: Context, target: number, mode: number): void {
  requireEnum('target', target, HINTS);
  requireEnum('mode', mode, [GL.FASTEST, GL.NICEST, GL.DONT_CARE]);
  context.raster.hints.set(target, mode);
}
