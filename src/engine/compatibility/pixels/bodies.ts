import type { Bodies } from '../body.js';
import { ACCUMULATION_BODIES } from './accumulation.js';
import { STIPPLE_BODIES } from './bits.js';
import { MODE_BODIES } from './modes.js';
import { POSITION_BODIES } from './raster-position.js';
import { RECTANGLE_BODIES } from './rectangles.js';

export const PIXEL_BODIES: Bodies = {
  ...ACCUMULATION_BODIES,
  ...MODE_BODIES,
  ...POSITION_BODIES,
  ...RECTANGLE_BODIES,
  ...STIPPLE_BODIES,
};
