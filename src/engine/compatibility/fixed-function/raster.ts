// Chapters 14, 16 and 17: points, lines, polygons, fog and the alpha test. Some of these commands are core ones that take
// more here.
import * as GL from '../../../generated/constants.js';
import * as core from '../../commands/index.js';
import { clamp } from '../../commands/pipeline-state/update.js';
import type { Context } from '../../model/context.js';
import { DIRTY_RASTER } from '../../model/dirty.js';
import { requireEnum } from '../../model/rules/common.js';
import { family, type Bodies } from '../body.js';
import { stateOf } from '../state.js';
import { setters } from './parameters.js';
import { FOG, HINTS, POINT } from './settings.js';
import { setChoice, setValue } from './update.js';

const CORE_POINT_PARAMETERS: Bodies = {
  f: core.pointParameterf,
  i: core.pointParameteri,
  fv: core.pointParameterfv,
  iv: core.pointParameteriv,
};
const OLD_POINT_PARAMETERS = setters('', (context, read, pname) => setValue(context, pname, read(POINT, pname)));

function polygonMode(context: Context, face: number, mode: number): void {
  requireEnum('face', face, [GL.FRONT, GL.BACK, GL.FRONT_AND_BACK]);
  requireEnum('mode', mode, [GL.POINT, GL.LINE, GL.FILL]);
  const { settings } = stateOf(context);
  if (face !== GL.BACK) core.polygonMode(context, GL.FRONT_AND_BACK, mode);
  if (face === GL.FRONT || settings.backPolygonMode === mode) return;
  settings.backPolygonMode = mode;
  context.changed(DIRTY_RASTER);
}

export const RASTER_BODIES: Bodies = {
  ...setters('fog', (context, read, pname) => setValue(context, pname, read(FOG, pname))),
  ...family('pointParameter', 'f i fv iv', (suffix) => (context, pname, value) => {
    const body = pname in POINT ? OLD_POINT_PARAMETERS[suffix] : CORE_POINT_PARAMETERS[suffix];
    body(context, pname, value);
  }),
  polygonMode,
  lineStipple(context, factor: number, pattern: number): void {
    setValue(context, GL.LINE_STIPPLE_REPEAT, [clamp(factor, 1, 256)]);
    setValue(context, GL.LINE_STIPPLE_PATTERN, [pattern]);
  },
  alphaFunc(context, func: number, reference: number): void {
    setChoice(context, 'func', GL.ALPHA_TEST_FUNC, func);
    setValue(context, GL.ALPHA_TEST_REF, [reference]);
  },
  clampColor(context, target: number, mode: number): void {
    if (target === GL.CLAMP_VERTEX_COLOR || target === GL.CLAMP_FRAGMENT_COLOR)
      setChoice(context, 'clamp', target, mode);
    else core.clampColor(context, target, mode);
  },
  hint(context, target: number, mode: number): void {
    if (HINTS.includes(target)) setChoice(context, 'mode', target, mode);
    else core.hint(context, target, mode);
  },
};
