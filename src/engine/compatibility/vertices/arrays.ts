// §10.3.3 and §10.4.1: the commands and queries of the conventional arrays.
import * as EXT from '../../../generated/compatibility/extension-constants.js';
import * as GL from '../../../generated/constants.js';
import { getPointerv as getDebugPointer } from '../../commands/debug/messages.js';
import { pointAt, requirePointer } from '../../commands/vertex-arrays/attributes.js';
import { is2101010, requireFormat } from '../../commands/vertex-arrays/formats.js';
import { boundVertexArray } from '../../commands/vertex-arrays/objects.js';
import { vertexCapabilities } from '../../commands/vertex-arrays/queries.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import { failEnum, requireEnum, requireNonNegative } from '../../model/rules/common.js';
import type { CapabilityTable, StateTable, StateVariable } from '../../model/state-table.js';
import { addressOf, type Bytes } from '../../model/values.js';
import { family, type Bodies } from '../body.js';
import { compatibilityRules as rules } from '../rules.js';
import { stateOf } from '../state.js';
import { ARRAY_KINDS, conventionalArray, type ArrayKind, type ArraySource } from './conventional-arrays.js';
import { requireCoordinateSet } from './current.js';

type Pointer = number | Bytes;

const KINDS = Object.values(ARRAY_KINDS);
const enumOf = ({ name }: ArrayKind, suffix = ''): number | undefined =>
  Reflect.get(suffix.endsWith('EXT') ? EXT : GL, name + suffix);

function sourceOf(context: Context, kind: ArrayKind): ArraySource {
  return conventionalArray(boundVertexArray(context), kind, stateOf(context).clientActiveUnit);
}

function setPointer(
  context: Context,
  kind: ArrayKind,
  size: number,
  type: number,
  stride: number,
  pointer: Pointer,
  offset = 0,
): void {
  requirePointer(context, stride, pointer);
  requireEnum('type', type, kind.types);
  if (!kind.sizes.includes(size)) {
    const sizes = kind.sizes.map((each) => (each === GL.BGRA ? 'BGRA' : each)).join(' or ');
    fail(rules.arraySize, { size, sizes });
  }
  const stored = kind === ARRAY_KINDS.normal && is2101010(type) ? 4 : size;
  requireFormat('float', stored, type, kind.normalized);
  const { attribute, binding } = sourceOf(context, kind);
  attribute.size = stored;
  attribute.type = type;
  pointAt(context, attribute, binding, stride, pointer, offset);
  boundVertexArray(context).changed();
}

function setEnabled(context: Context, kind: ArrayKind, enabled: boolean): void {
  const { attribute } = sourceOf(context, kind);
  if (attribute.enabled === enabled) return;
  attribute.enabled = enabled;
  boundVertexArray(context).changed();
}

const kindOf = (array: number): ArrayKind => KINDS.find((kind) => enumOf(kind) === array) ?? failEnum('array', array);

function setClientState(context: Context, array: number, enabled: boolean): void {
  if (array === EXT.PRIMITIVE_RESTART_NV) context.vertices.primitiveRestart = enabled;
  else setEnabled(context, kindOf(array), enabled);
}

/** Table 10.9. Each name spells out its layout. */
const INTERLEAVED = `V2F V3F C4UB_V2F C4UB_V3F C3F_V3F N3F_V3F C4F_N3F_V3F T2F_V3F T4F_V4F T2F_C4UB_V3F T2F_C3F_V3F
  T2F_N3F_V3F T2F_C4F_N3F_V3F T4F_C4F_N3F_V4F`.split(/\s+/);
const BY_LETTER: Record<string, ArrayKind> = {
  T: ARRAY_KINDS.texCoord,
  C: ARRAY_KINDS.color,
  N: ARRAY_KINDS.normal,
  V: ARRAY_KINDS.vertex,
};

function interleavedArrays(context: Context, format: number, stride: number, pointer: Pointer): void {
  requireNonNegative('stride', stride);
  const name = INTERLEAVED[format - GL.V2F] ?? failEnum('format', format);
  let end = 0;
  const parts = name.split('_').map((part) => {
    const [size, isBytes, offset] = [Number(part[1]), part.endsWith('UB'), end];
    end += isBytes ? size : size * 4;
    return { kind: BY_LETTER[part[0]], size, type: isBytes ? GL.UNSIGNED_BYTE : GL.FLOAT, offset };
  });
  requirePointer(context, stride, pointer);
  for (const kind of KINDS) setEnabled(context, kind, false);
  for (const { kind, size, type, offset } of parts) {
    setPointer(context, kind, size, type, stride || end, pointer, offset);
    setEnabled(context, kind, true);
  }
}

function getPointerv(context: Context, pname: number): unknown[] {
  const kind = KINDS.find((each) => enumOf(each, '_POINTER') === pname);
  if (!kind) return getDebugPointer(context, pname);
  const { attribute, binding } = sourceOf(context, kind);
  return [addressOf(binding.memory, attribute.pointer)];
}

export const ARRAY_BODIES: Bodies = {
  ...family('', 'vertexPointer colorPointer secondaryColorPointer texCoordPointer', (name) => {
    const kind = ARRAY_KINDS[name.replace('Pointer', '') as keyof typeof ARRAY_KINDS];
    return (context, size, type, stride, pointer) => setPointer(context, kind, size, type, stride, pointer);
  }),
  ...family('', 'normalPointer fogCoordPointer indexPointer', (name) => {
    const kind = ARRAY_KINDS[name.replace('Pointer', '') as keyof typeof ARRAY_KINDS];
    return (context, type, stride, pointer) => setPointer(context, kind, kind.sizes[0], type, stride, pointer);
  }),
  edgeFlagPointer: (context, stride, pointer) =>
    setPointer(context, ARRAY_KINDS.edgeFlag, 1, GL.UNSIGNED_BYTE, stride, pointer),
  enableClientState: (context, array) => setClientState(context, array, true),
  disableClientState: (context, array) => setClientState(context, array, false),
  clientActiveTexture(context, texture: number): void {
    stateOf(context).clientActiveUnit = requireCoordinateSet(texture);
  },
  interleavedArrays,
  getPointerv,
  lockArraysEXT(context, first: number, count: number): void {
    requireNonNegative('first', first);
    if (count <= 0) fail(rules.parameterRange, { name: 'count', value: count, allowed: 'at least 1' });
    if (stateOf(context).lockedArrays.count > 0) fail(rules.arrayLock, { isLocked: true });
    stateOf(context).lockedArrays = { first, count };
  },
  unlockArraysEXT(context): void {
    if (stateOf(context).lockedArrays.count === 0) fail(rules.arrayLock, { isLocked: false });
    stateOf(context).lockedArrays = { first: 0, count: 0 };
  },
};

/** EXT_vertex_array puts a count of elements that will not change before the pointer. It is only a hint. */
export const COUNTED_ARRAY_BODIES: Bodies = family(
  '',
  'color edgeFlag index normal texCoord vertex'.replace(/\w+/g, '$&PointerEXT'),
  (name) =>
    (context, ...given) => {
      const [count] = given.splice(-2, 1);
      requireNonNegative('count', count);
      ARRAY_BODIES[name.replace('EXT', '')](context, ...given);
      sourceOf(context, ARRAY_KINDS[name.replace('PointerEXT', '') as keyof typeof ARRAY_KINDS]).staticCount = count;
    },
);

const QUERIES: Record<string, (source: ArraySource) => number> = {
  _SIZE: ({ attribute }) => attribute.size,
  _TYPE: ({ attribute }) => attribute.type,
  _STRIDE: ({ attribute }) => attribute.stride,
  _COUNT_EXT: ({ staticCount }) => staticCount ?? 0,
  _BUFFER_BINDING: ({ binding }) => binding.target?.name ?? 0,
};

export const arrayState: StateTable = () => {
  const rows: Record<number, StateVariable> = {
    [GL.CLIENT_ACTIVE_TEXTURE]: { type: 'integer', get: (context) => GL.TEXTURE0 + stateOf(context).clientActiveUnit },
    [EXT.PRIMITIVE_RESTART_INDEX_NV]: { type: 'mask', get: ({ vertices }) => vertices.primitiveRestartIndex },
    [EXT.ARRAY_ELEMENT_LOCK_FIRST_EXT]: { type: 'integer', get: (context) => stateOf(context).lockedArrays.first },
    [EXT.ARRAY_ELEMENT_LOCK_COUNT_EXT]: { type: 'integer', get: (context) => stateOf(context).lockedArrays.count },
  };
  for (const kind of KINDS) {
    for (const [suffix, read] of Object.entries(QUERIES)) {
      const pname = enumOf(kind, suffix);
      if (pname) rows[pname] = { type: 'integer', get: (context) => read(sourceOf(context, kind)) };
    }
  }
  return rows;
};

export const arrayCapabilities: CapabilityTable = () => ({
  [EXT.PRIMITIVE_RESTART_NV]: vertexCapabilities()[GL.PRIMITIVE_RESTART],
  ...Object.fromEntries(
    KINDS.map((kind) => [
      enumOf(kind),
      {
        get: (context: Context) => sourceOf(context, kind).attribute.enabled,
        set: (context: Context, enabled: boolean) => setEnabled(context, kind, enabled),
      },
    ]),
  ),
});
