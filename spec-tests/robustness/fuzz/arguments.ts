// Arguments for any command of either API, from the parameter's name and type: mostly plausible, sometimes absurd.
import * as GL from '../../../src/generated/constants.js';
import { ENUM_GROUPS } from '../../../src/generated/signatures.js';
import { poolFor } from '../../pixels/random-calls.js';
import { EXTREMES, type Random } from './random.js';
import { enums, FILTERS, WRAPS } from './scene.js';

const ALL_ENUMS = Object.values(GL) as number[];
const PIXEL_COMMAND =
  /[tT]ex(?!t?A|P)|[tT]ex(ture)?Param|ramebuffer|enderbuffer|[sS]ampler|Mipmap|Image|Pixels|(read|draw)Buffer|^clear(Named)?Buffer/;
const PARAMETER_VALUES = [...FILTERS, ...WRAPS, ...enums('RED ONE LESS COMPARE_REF_TO_TEXTURE STENCIL_INDEX')];
const TEXTS = [
  '',
  'position',
  'extra',
  'place',
  'color',
  'size',
  'plane',
  'captured',
  'Table',
  'Words',
  'rows[1]',
  'rows[99999999999]',
  'lights[1].power[0]',
  'a[',
  '.',
  'gl_Position',
  'gl_NextBuffer',
  'gl_SkipComponents2',
  '__proto__',
  'constructor',
  'é☃\ud800\0',
  'x'.repeat(70000),
  'void main() {}',
  '#version 450\nvoid main() { gl_Position = vec4(1); }',
];
const ARRAYS = [
  Uint8Array,
  Uint8Array,
  Float32Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Uint16Array,
  Int16Array,
  Int8Array,
  Float64Array,
];

/** Values of the wrong type altogether. */
export function oddity(random: Random): unknown {
  const detached = new Uint8Array(8);
  structuredClone(detached.buffer, { transfer: [detached.buffer] });
  return random.pick<unknown>([
    null,
    undefined,
    true,
    'text',
    '3',
    [],
    [NaN, -1],
    ['a'],
    [null],
    [[1]],
    {},
    { length: 2 ** 32 },
    1n,
    -(2n ** 70n),
    () => {},
    new ArrayBuffer(3),
    new DataView(new ArrayBuffer(16), 1),
    new BigInt64Array(16),
    detached,
  ]);
}

export function text(random: Random): string {
  return random.pick(TEXTS);
}

export function enumFor(random: Random, command: string, parameter: string, group?: string): number {
  if (random.oneIn(20)) return random.pick(ALL_ENUMS);
  const members = ENUM_GROUPS[group ?? '']?.split(' ');
  if (PIXEL_COMMAND.test(command) && (!members || !random.oneIn(3))) return random.pick(poolFor(command, parameter));
  return members ? (GL as any)[random.pick(members)] : random.pick(ALL_ENUMS);
}

export function numberFor(random: Random, command: string, parameter: string, isFloat: boolean): number {
  if (random.oneIn(14)) return random.pick(EXTREMES);
  if (/^params?$/.test(parameter) && random.oneIn(2)) return random.pick(PARAMETER_VALUES);
  if (isFloat) return random.oneIn(2) ? random.float() : random.below(9);
  if (/^(bufSize|logSize)$/.test(parameter)) return random.pick([0, 1, 64, 4096, 4096]);
  if (PIXEL_COMMAND.test(command)) return random.pick(poolFor(command, parameter));
  if (/offset|stride|^(indirect|indices|pointer)$/i.test(parameter))
    return random.pick([0, 0, 0, 0, 1, 4, 16, 32, 256]);
  if (/^(size|length)$/.test(parameter)) return random.pick([0, 1, 2, 3, 4, 4, 16, 64]);
  return random.pick([0, 0, 1, 1, 1, 2, 2, 3, 3, 4, 5, 6, 8, 12]);
}

export function bytes(random: Random): ArrayBufferView {
  const { buffer } = random.words(random.pick([0, 2, 16, 1024, 1024, 1024]));
  return new (random.pick(ARRAYS) as Uint8ArrayConstructor)(buffer);
}
