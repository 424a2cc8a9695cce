/** The fixed figures of the BPTC formats (ARB_texture_compression_bptc). */

/** For each partition, the subset of every texel in two bits, texel 0 lowest. */
const TWO_SUBSETS = [
  0x50505050, 0x40404040, 0x54545454, 0x54505040, 0x50404000, 0x55545450, 0x55545040, 0x54504000, 0x50400000,
  0x55555450, 0x55544000, 0x54400000, 0x55555440, 0x55550000, 0x55555500, 0x55000000, 0x55150100, 0x00004054,
  0x15010000, 0x00405054, 0x00004050, 0x15050100, 0x05010000, 0x40505054, 0x00404050, 0x05010100, 0x14141414,
  0x05141450, 0x01155440, 0x00555500, 0x15014054, 0x05414150, 0x44444444, 0x55005500, 0x11441144, 0x05055050,
  0x05500550, 0x11114444, 0x41144114, 0x44111144, 0x15055054, 0x01055040, 0x05041050, 0x05455150, 0x14414114,
  0x50050550, 0x41411414, 0x00141400, 0x00041504, 0x00105410, 0x10541000, 0x04150400, 0x50410514, 0x41051450,
  0x05415014, 0x14054150, 0x41050514, 0x41505014, 0x40011554, 0x54150140, 0x50505500, 0x00555050, 0x15151010,
  0x54540404,
];
const THREE_SUBSETS = [
  0xaa685050, 0x6a5a5040, 0x5a5a4200, 0x5450a0a8, 0xa5a50000, 0xa0a05050, 0x5555a0a0, 0x5a5a5050, 0xaa550000,
  0xaa555500, 0xaaaa5500, 0x90909090, 0x94949494, 0xa4a4a4a4, 0xa9a59450, 0x2a0a4250, 0xa5945040, 0x0a425054,
  0xa5a5a500, 0x55a0a0a0, 0xa8a85454, 0x6a6a4040, 0xa4a45000, 0x1a1a0500, 0x0050a4a4, 0xaaa59090, 0x14696914,
  0x69691400, 0xa08585a0, 0xaa821414, 0x50a4a450, 0x6a5a0200, 0xa9a58000, 0x5090a0a8, 0xa8a09050, 0x24242424,
  0x00aa5500, 0x24924924, 0x24499224, 0x50a50a50, 0x500aa550, 0xaaaa4444, 0x66660000, 0xa5a0a5a0, 0x50a050a0,
  0x69286928, 0x44aaaa44, 0x66666600, 0xaa444444, 0x54a854a8, 0x95809580, 0x96969600, 0xa85454a8, 0x80959580,
  0xaa141414, 0x96960000, 0xaaaa1414, 0xa05050a0, 0xa0a5a5a0, 0x96000000, 0x40804080, 0xa9a8a9a8, 0xaaaaaa44,
  0x2a4a5254,
];

const SECOND_OF_TWO_ANCHORS = [
  15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 2, 8, 2, 2, 8, 8, 15, 2, 8, 2, 2, 8, 8, 2, 2, 15,
  15, 6, 8, 2, 8, 15, 15, 2, 8, 2, 2, 2, 15, 15, 6, 6, 2, 6, 8, 15, 15, 2, 2, 15, 15, 15, 15, 15, 2, 2, 15,
];
const SECOND_OF_THREE_ANCHORS = [
  3, 3, 15, 15, 8, 3, 15, 15, 8, 8, 6, 6, 6, 5, 3, 3, 3, 3, 8, 15, 3, 3, 6, 10, 5, 8, 8, 6, 8, 5, 15, 15, 8, 15, 3, 5,
  6, 10, 8, 15, 15, 3, 15, 5, 15, 15, 15, 15, 3, 15, 5, 5, 5, 8, 5, 10, 5, 10, 8, 13, 15, 12, 3, 3,
];
const THIRD_OF_THREE_ANCHORS = [
  15, 8, 8, 3, 15, 15, 3, 8, 15, 15, 15, 15, 15, 15, 15, 8, 15, 8, 15, 3, 15, 8, 15, 8, 3, 15, 6, 10, 15, 15, 10, 8, 15,
  3, 15, 10, 10, 8, 9, 10, 6, 15, 8, 15, 3, 6, 6, 8, 15, 3, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 3, 15, 15, 8,
];

export function subsetOf(subsets: number, partition: number, texel: number): number {
  if (subsets === 1) return 0;
  return ((subsets === 2 ? TWO_SUBSETS : THREE_SUBSETS)[partition] >>> (texel * 2)) & 3;
}

/** The index of an anchor texel is stored without its highest bit. */
export function isAnchor(subsets: number, partition: number, texel: number): boolean {
  if (texel === 0) return true;
  if (subsets === 2) return texel === SECOND_OF_TWO_ANCHORS[partition];
  return subsets === 3 && (texel === SECOND_OF_THREE_ANCHORS[partition] || texel === THIRD_OF_THREE_ANCHORS[partition]);
}

/** By the bits of an index: 0 to 64 in even steps. */
const WEIGHTS = [1, 1, 3, 7, 15].map((last) =>
  Array.from({ length: last + 1 }, (_, index) => Math.round((index * 64) / last)),
);

export function interpolate(start: number, end: number, index: number, indexBits: number): number {
  const weight = WEIGHTS[indexBits][index];
  return (start * (64 - weight) + end * weight + 32) >> 6;
}

export interface FloatMode {
  readonly regions: 1 | 2;
  readonly endpointBits: number;
  /** Set when the later endpoints are stored as differences from the first. */
  readonly deltaBits: readonly number[] | null;
  /** In stream order. `g2.3-0` is bits 3 to 0 of endpoint 2's green, and the bit named last comes first. */
  readonly fields: string;
}

export const FLOAT_MODES: Readonly<Record<number, FloatMode | undefined>> = {
  0: {
    regions: 2,
    endpointBits: 10,
    deltaBits: [5, 5, 5],
    fields:
      'g2.4 b2.4 b3.4 r0.9-0 g0.9-0 b0.9-0 r1.4-0 g3.4 g2.3-0 g1.4-0 b3.0 g3.3-0 b1.4-0 b3.1 b2.3-0 r2.4-0 b3.2 r3.4-0 b3.3',
  },
  1: {
    regions: 2,
    endpointBits: 7,
    deltaBits: [6, 6, 6],
    fields:
      'g2.5 g3.4 g3.5 r0.6-0 b3.0 b3.1 b2.4 g0.6-0 b2.5 b3.2 g2.4 b0.6-0 b3.3 b3.5 b3.4 r1.5-0 g2.3-0 g1.5-0 g3.3-0 b1.5-0 b2.3-0 r2.5-0 r3.5-0',
  },
  2: {
    regions: 2,
    endpointBits: 11,
    deltaBits: [5, 4, 4],
    fields:
      'r0.9-0 g0.9-0 b0.9-0 r1.4-0 r0.10 g2.3-0 g1.3-0 g0.10 b3.0 g3.3-0 b1.3-0 b0.10 b3.1 b2.3-0 r2.4-0 b3.2 r3.4-0 b3.3',
  },
  6: {
    regions: 2,
    endpointBits: 11,
    deltaBits: [4, 5, 4],
    fields:
      'r0.9-0 g0.9-0 b0.9-0 r1.3-0 r0.10 g3.4 g2.3-0 g1.4-0 g0.10 g3.3-0 b1.3-0 b0.10 b3.1 b2.3-0 r2.3-0 b3.0 b3.2 r3.3-0 g2.4 b3.3',
  },
  10: {
    regions: 2,
    endpointBits: 11,
    deltaBits: [4, 4, 5],
    fields:
      'r0.9-0 g0.9-0 b0.9-0 r1.3-0 r0.10 b2.4 g2.3-0 g1.3-0 g0.10 b3.0 g3.3-0 b1.4-0 b0.10 b2.3-0 r2.3-0 b3.1 b3.2 r3.3-0 b3.4 b3.3',
  },
  14: {
    regions: 2,
    endpointBits: 9,
    deltaBits: [5, 5, 5],
    fields:
      'r0.8-0 b2.4 g0.8-0 g2.4 b0.8-0 b3.4 r1.4-0 g3.4 g2.3-0 g1.4-0 b3.0 g3.3-0 b1.4-0 b3.1 b2.3-0 r2.4-0 b3.2 r3.4-0 b3.3',
  },
  18: {
    regions: 2,
    endpointBits: 8,
    deltaBits: [6, 5, 5],
    fields:
      'r0.7-0 g3.4 b2.4 g0.7-0 b3.2 g2.4 b0.7-0 b3.3 b3.4 r1.5-0 g2.3-0 g1.4-0 b3.0 g3.3-0 b1.4-0 b3.1 b2.3-0 r2.5-0 r3.5-0',
  },
  22: {
    regions: 2,
    endpointBits: 8,
    deltaBits: [5, 6, 5],
    fields:
      'r0.7-0 b3.0 b2.4 g0.7-0 g2.5 g2.4 b0.7-0 g3.5 b3.4 r1.4-0 g3.4 g2.3-0 g1.5-0 g3.3-0 b1.4-0 b3.1 b2.3-0 r2.4-0 b3.2 r3.4-0 b3.3',
  },
  26: {
    regions: 2,
    endpointBits: 8,
    deltaBits: [5, 5, 6],
    fields:
      'r0.7-0 b3.1 b2.4 g0.7-0 b2.5 g2.4 b0.7-0 b3.5 b3.4 r1.4-0 g3.4 g2.3-0 g1.4-0 b3.0 g3.3-0 b1.5-0 b2.3-0 r2.4-0 b3.2 r3.4-0 b3.3',
  },
  30: {
    regions: 2,
    endpointBits: 6,
    deltaBits: null,
    fields:
      'r0.5-0 g3.4 b3.0 b3.1 b2.4 g0.5-0 g2.5 b2.5 b3.2 g2.4 b0.5-0 g3.5 b3.3 b3.5 b3.4 r1.5-0 g2.3-0 g1.5-0 g3.3-0 b1.5-0 b2.3-0 r2.5-0 r3.5-0',
  },
  3: { regions: 1, endpointBits: 10, deltaBits: null, fields: 'r0.9-0 g0.9-0 b0.9-0 r1.9-0 g1.9-0 b1.9-0' },
  7: {
    regions: 1,
    endpointBits: 11,
    deltaBits: [9, 9, 9],
    fields: 'r0.9-0 g0.9-0 b0.9-0 r1.8-0 r0.10 g1.8-0 g0.10 b1.8-0 b0.10',
  },
  11: {
    regions: 1,
    endpointBits: 12,
    deltaBits: [8, 8, 8],
    fields: 'r0.9-0 g0.9-0 b0.9-0 r1.7-0 r0.10-11 g1.7-0 g0.10-11 b1.7-0 b0.10-11',
  },
  15: {
    regions: 1,
    endpointBits: 16,
    deltaBits: [4, 4, 4],
    fields: 'r0.9-0 g0.9-0 b0.9-0 r1.3-0 r0.10-15 g1.3-0 g0.10-15 b1.3-0 b0.10-15',
  },
};
