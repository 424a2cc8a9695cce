// §8.4.3: the pixel transfer modes and maps.
import * as GL from '../../../generated/constants.js';
import { clamp } from '../../commands/pipeline-state/update.js';
import { locateSource, locateTarget, UNBOUNDED } from '../../commands/transfer/client-memory.js';
import { placePixels, type Placement } from '../../commands/transfer/placement.js';
import type { Context } from '../../model/context.js';
import { ForeignPointer } from '../../model/foreign.js';
import { PixelStore } from '../../model/pixels/transfer-settings.js';
import { fail } from '../../model/rule.js';
import { failEnum, requireEnum } from '../../model/rules/common.js';
import { family, type Bodies } from '../body.js';
import { stateOf } from '../state.js';
import { pixelRules as rules } from './rules.js';
import { MAX_PIXEL_MAP_TABLE, PIXEL_MAPS, PLAIN_TRANSFER, TRANSFER_INTEGERS, TRANSFER_SWITCHES } from './state.js';

/** By a command's suffix. `one` is the element that stands for a colour component of 1. */
const ELEMENTS = {
  fv: { type: GL.FLOAT, List: Float32Array, one: 1 },
  uiv: { type: GL.UNSIGNED_INT, List: Uint32Array, one: 0xffffffff },
  usv: { type: GL.UNSIGNED_SHORT, List: Uint16Array, one: 0xffff },
};
type Element = (typeof ELEMENTS)[keyof typeof ELEMENTS];

const elementOf = (suffix: string): Element => ELEMENTS[suffix as 'fv'];
const holdsIndices = (map: number): boolean => map <= GL.PIXEL_MAP_S_TO_S;

function placeTable({ List }: Element, width: number): Placement {
  return placePixels(new PixelStore(), List.BYTES_PER_ELEMENT, { width, height: 1, depth: 1 }, 1);
}

function pixelTransfer(context: Context, pname: number, given: number): void {
  if (!(pname in PLAIN_TRANSFER)) failEnum('pname', pname);
  const { pixels } = stateOf(context);
  const value = TRANSFER_SWITCHES.includes(pname)
    ? Number(given !== 0)
    : TRANSFER_INTEGERS.includes(pname)
      ? Math.round(given)
      : given;
  pixels.transfer = { ...pixels.transfer, [pname]: value };
}

type Table = ArrayLike<number> | ForeignPointer | number | null;

function pixelMap(context: Context, element: Element, map: number, size: number, table: Table): void {
  requireEnum('map', map, PIXEL_MAPS);
  const isUneven = map <= GL.PIXEL_MAP_I_TO_A && (size & (size - 1)) !== 0;
  if (size < 1 || size > MAX_PIXEL_MAP_TABLE || isUneven) fail(rules.mapSize, { size, most: MAX_PIXEL_MAP_TABLE });
  const given =
    table === null || typeof table === 'number' || table instanceof ForeignPointer ? table : Array.from(table);
  const placement = placeTable(element, size);
  const { bytes, offset } = locateSource(context, given, placement, element.type, false)!;
  const values = [...new element.List(Uint8Array.from(bytes.subarray(offset, offset + placement.end)).buffer)];
  stateOf(context).pixels.maps[map] = holdsIndices(map)
    ? values
    : values.map((value) => clamp(value / element.one, 0, 1));
}

function getPixelMap(
  context: Context,
  element: Element,
  map: number,
  bufSize: number,
  to: number | null,
): number[] | undefined {
  requireEnum('map', map, PIXEL_MAPS);
  const scale = holdsIndices(map) ? 1 : element.one;
  const stored = stateOf(context).pixels.maps[map];
  const values = new element.List(
    stored.map((value) => (element.type === GL.FLOAT ? value : Math.round(value * scale))),
  );
  const { box, result } = locateTarget(
    context,
    placeTable(element, values.length),
    element.type,
    bufSize,
    to ?? undefined,
  );
  if (result) return [...values];
  box.bytes.set(new Uint8Array(values.buffer), box.offset);
  return undefined;
}

export const MODE_BODIES: Bodies = {
  ...family('pixelTransfer', 'f i', () => pixelTransfer),
  ...family(
    'pixelMap',
    'fv uiv usv',
    (suffix) => (context, map, size, table) => pixelMap(context, elementOf(suffix), map, size, table),
  ),
  ...family(
    'getPixelMap',
    'fv uiv usv',
    (suffix) => (context, map, to) => getPixelMap(context, elementOf(suffix), map, UNBOUNDED, to),
  ),
  ...family(
    'getnPixelMap',
    'fv uiv usv',
    (suffix) => (context, map, bufSize, to) => getPixelMap(context, elementOf(suffix), map, bufSize, to),
  ),
  pixelZoom(context, x: number, y: number): void {
    stateOf(context).pixels.zoom = [x, y];
  },
};
