import * as GL from '../../generated/constants.js';
import { removedEnums } from '../../generated/versions.js';

let names: Map<number, string> | undefined;

const BIT = /_BIT$|_BIT_|^ALL_|_ATTRIB_BITS$/;
/** Aliases whose later name is the one that programs use. */
const PREFERRED = [
  'CLIP_DISTANCE0',
  'CLIP_DISTANCE1',
  'CLIP_DISTANCE2',
  'CLIP_DISTANCE3',
  'CLIP_DISTANCE4',
  'CLIP_DISTANCE5',
  'COPY_READ_BUFFER',
  'COPY_WRITE_BUFFER',
  'COMPARE_REF_TO_TEXTURE',
  'PROGRAM_POINT_SIZE',
  'SRC1_ALPHA',
] as const;

const addedConstants: Readonly<Record<string, number>>[] = [];

/** For a profile that is loaded on demand, and has constants that the core profile lacks. */
export function addConstants(constants: Readonly<Record<string, number>>): void {
  addedConstants.push(constants);
  names = undefined;
}

function buildNames(): Map<number, string> {
  const table = new Map<number, string>();
  for (const [name, value] of Object.entries(GL)) {
    if (value < 0x100 || BIT.test(name)) continue;
    const known = table.get(value);
    if (known === undefined || name.length < known.length) table.set(value, name);
  }
  for (const name of PREFERRED) table.set(GL[name], name);
  for (const [name, value] of addedConstants.flatMap(Object.entries<number>)) {
    if (value >= 0x100 && !table.has(value)) table.set(value, name);
  }
  return table;
}

export function hexadecimal(value: number): string {
  return `0x${(value >>> 0).toString(16).toUpperCase().padStart(4, '0')}`;
}

/** The name of an enum value for a message. Small values have many names, so they stay numbers. */
export function enumName(value: number): string {
  names ??= buildNames();
  return names.get(value) ?? (value < 0x100 ? String(value) : hexadecimal(value));
}

const PRIMITIVE_NAMES = [
  'POINTS',
  'LINES',
  'LINE_LOOP',
  'LINE_STRIP',
  'TRIANGLES',
  'TRIANGLE_STRIP',
  'TRIANGLE_FAN',
  'QUADS',
  'QUAD_STRIP',
  'POLYGON',
  'LINES_ADJACENCY',
  'LINE_STRIP_ADJACENCY',
  'TRIANGLES_ADJACENCY',
  'TRIANGLE_STRIP_ADJACENCY',
  'PATCHES',
];

export function primitiveName(mode: number): string {
  return PRIMITIVE_NAMES[mode] ?? enumName(mode);
}

export function isRemovedEnum(value: number): boolean {
  return removedEnums().includes(value);
}

export function versionName(version: number): string {
  return `${Math.floor(version / 10)}.${version % 10}`;
}

export function constantNamed(name: string): number {
  return (GL as Record<string, number>)[name];
}
