import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import type { StateTable, StateValue, StateVariable } from '../../model/state-table.js';
import { activeUnit } from '../fixed-function/texturing.js';
import { stateOf } from '../state.js';
import {
  MAX_PIXEL_MAP_TABLE,
  PIXEL_MAPS,
  PLAIN_TRANSFER,
  TRANSFER_INTEGERS,
  TRANSFER_SWITCHES,
  type PixelState,
} from './state.js';

const ACCUMULATION_BITS = 16;

function row(type: StateVariable['type'], read: (pixels: PixelState, context: Context) => StateValue): StateVariable {
  return { type, get: (context) => read(stateOf(context).pixels, context) };
}

export const pixelState: StateTable = () => {
  const rows: Record<number, StateVariable> = {
    [GL.CURRENT_RASTER_POSITION]: row('float', ({ raster }) => raster.position),
    [GL.CURRENT_RASTER_POSITION_VALID]: row('boolean', ({ raster }) => raster.isValid),
    [GL.CURRENT_RASTER_DISTANCE]: row('float', ({ raster }) => raster.distance),
    [GL.CURRENT_RASTER_COLOR]: row('normalized', ({ raster }) => raster.color),
    [GL.CURRENT_RASTER_SECONDARY_COLOR]: row('normalized', ({ raster }) => raster.secondaryColor),
    [GL.CURRENT_RASTER_INDEX]: row('float', () => 1),
    [GL.CURRENT_RASTER_TEXTURE_COORDS]: row(
      'float',
      ({ raster }, context) => raster.textureCoordinates[activeUnit(context)],
    ),
    [GL.ZOOM_X]: row('float', ({ zoom }) => zoom[0]),
    [GL.ZOOM_Y]: row('float', ({ zoom }) => zoom[1]),
    [GL.MAX_PIXEL_MAP_TABLE]: row('integer', () => MAX_PIXEL_MAP_TABLE),
    [GL.ACCUM_CLEAR_VALUE]: row('normalized', ({ accumulationClear }) => accumulationClear),
  };
  for (const pname of Object.keys(PLAIN_TRANSFER).map(Number)) {
    if (TRANSFER_SWITCHES.includes(pname)) rows[pname] = row('boolean', ({ transfer }) => transfer[pname] !== 0);
    else rows[pname] = row(TRANSFER_INTEGERS.includes(pname) ? 'integer' : 'float', ({ transfer }) => transfer[pname]);
  }
  PIXEL_MAPS.forEach(
    (map, index) => (rows[GL.PIXEL_MAP_I_TO_I_SIZE + index] = row('integer', ({ maps }) => maps[map].length)),
  );
  for (let component = 0; component < 4; component++)
    rows[GL.ACCUM_RED_BITS + component] = row('integer', (_, { framebuffers }) =>
      framebuffers.draw.object.name === 0 ? ACCUMULATION_BITS : 0,
    );
  return rows;
};
