// §10.7 and §10.8: Begin, End and what is defined in terms of them.
import * as GL from '../../../generated/constants.js';
import { prepareArrays, submit } from '../../commands/draw/submit.js';
import { storeCurrent } from '../../commands/vertex-arrays/current-values.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import { requireNonNegative } from '../../model/rules/common.js';
import { family, type Bodies } from '../body.js';
import { drawerOf } from '../drawer.js';
import { compatibilityRules as rules } from '../rules.js';
import { stateOf } from '../state.js';
import { CAST, setConventional } from './current.js';
import { elementValues } from './elements.js';
import { Location } from './locations.js';

export function begin(context: Context, mode: number): void {
  prepareArrays(context, mode);
  const { gate, assembler } = stateOf(context);
  assembler.start(mode);
  gate.isInsidePrimitive = true;
}

export function end(context: Context): void {
  const { gate, assembler } = stateOf(context);
  if (!gate.isInsidePrimitive) fail(rules.endWithoutBegin);
  gate.isInsidePrimitive = false;
  assembler.stop();
  const drawer = drawerOf(context);
  const cache = prepareArrays(context, assembler.mode);
  // The vertex arrays take no part, so they cannot be too short.
  const { extents } = cache;
  cache.extents = [];
  drawer.assembler = assembler;
  try {
    submit(context, cache, 0, assembler.count, 1, 0, 0, 0);
  } finally {
    drawer.assembler = null;
    cache.extents = extents;
  }
}

function rect(context: Context, x1: number, y1: number, x2: number, y2: number): void {
  begin(context, GL.POLYGON);
  // prettier-ignore
  for (const corner of [[x1, y1], [x2, y1], [x2, y2], [x1, y2]]) setConventional(context, Location.position, corner);
  end(context);
}

function arrayElement(context: Context, index: number): void {
  const { primitiveRestart, primitiveRestartIndex } = context.vertices;
  const { gate, assembler, versions } = stateOf(context);
  if (primitiveRestart && index >>> 0 === primitiveRestartIndex) {
    if (!gate.isInsidePrimitive) return;
    end(context);
    return begin(context, assembler.mode);
  }
  requireNonNegative('i', index);
  versions.material++;
  for (const { location, type, values } of elementValues(context, index)) storeCurrent(context, location, type, values);
}

export const PRIMITIVE_BODIES: Bodies = {
  begin,
  end,
  arrayElement,
  primitiveRestartNV(context): void {
    end(context);
    begin(context, stateOf(context).assembler.mode);
  },
  primitiveRestartIndexNV(context, index: number): void {
    context.vertices.primitiveRestartIndex = index;
  },
  ...family('rect', 's i f d', () => rect),
  ...family('rect', 'sv iv fv dv', ([type]) => (context, first: ArrayLike<number>, second: ArrayLike<number>) => {
    const [x1, y1, x2, y2] = [first[0], first[1], second[0], second[1]].map(CAST[type]);
    rect(context, x1, y1, x2, y2);
  }),
};
