/** Qualifiers as written. check/ decides where each is allowed. */

export type Storage = '' | 'in' | 'out' | 'inout' | 'attribute' | 'varying' | 'uniform' | 'buffer' | 'shared';
export type Precision = '' | 'lowp' | 'mediump' | 'highp';

export const MEMORY = { coherent: 1, volatile: 2, restrict: 4, readonly: 8, writeonly: 16 } as const;

export const VALUED_LAYOUTS = [
  'location',
  'component',
  'index',
  'binding',
  'offset',
  'align',
  'stream',
  'xfb_buffer',
  'xfb_offset',
  'xfb_stride',
  'max_vertices',
  'invocations',
  'vertices',
  'local_size_x',
  'local_size_y',
  'local_size_z',
] as const;

/** Identifiers of one group override each other, but for those of `blend`, which add up. A layout has them under the group's name. */
export const LAYOUT_GROUPS = {
  packing: /^(shared|packed|std140|std430)$/,
  matrix: /^(row|column)_major$/,
  primitive: /^(points|(lines|triangles)(_adjacency)?|(line|triangle)_strip|quads|isolines)$/,
  spacing: /^(equal|fractional_even|fractional_odd)_spacing$/,
  ordering: /^c?cw$/,
  depth: /^depth_(any|greater|less|unchanged)$/,
  format: /^((rgba|rg|r)((16|32)f|(8|16)(_snorm)?|(8|16|32)u?i)|r11f_g11f_b10f|rgb10_a2(ui)?)$/,
  blend:
    /^blend_support_(multiply|screen|overlay|darken|lighten|color(dodge|burn)|(hard|soft)light|difference|exclusion|hsl_(hue|saturation|color|luminosity)|all_equations)$/,
  noncoherent: /^noncoherent$/,
  point_mode: /^point_mode$/,
  origin_upper_left: /^origin_upper_left$/,
  pixel_center_integer: /^pixel_center_integer$/,
  early_fragment_tests: /^early_fragment_tests$/,
  post_depth_coverage: /^post_depth_coverage$/,
};

export type ValuedLayout = (typeof VALUED_LAYOUTS)[number];
export type LayoutGroup = keyof typeof LAYOUT_GROUPS;
export type LayoutKey = ValuedLayout | LayoutGroup;
export type Layout = { [key in ValuedLayout]?: number } & { [key in LayoutGroup]?: string };

export interface Qualifiers {
  at: number;
  constant: boolean;
  storage: Storage;
  interpolation: '' | 'smooth' | 'flat' | 'noperspective';
  auxiliary: '' | 'centroid' | 'sample' | 'patch';
  invariant: boolean;
  precise: boolean;
  precision: Precision;
  /** Bits of MEMORY. */
  memory: number;
  layout: Layout;
  /** The types listed in `subroutine(...)`; empty for a bare `subroutine`. */
  subroutine: string[] | null;
  /** Every qualifier keyword, in source order. */
  words: string[];
}

export function noQualifiers(at: number): Qualifiers {
  return {
    at,
    constant: false,
    storage: '',
    interpolation: '',
    auxiliary: '',
    invariant: false,
    precise: false,
    precision: '',
    memory: 0,
    layout: {},
    subroutine: null,
    words: [],
  };
}

export function copyQualifiers(qualifiers: Qualifiers): Qualifiers {
  return { ...qualifiers, layout: { ...qualifiers.layout } };
}

export const LOCAL_SIZE_KEYS = ['local_size_x', 'local_size_y', 'local_size_z'] as const;

export const INPUT_VERTICES: Record<string, number | undefined> = {
  points: 1,
  lines: 2,
  lines_adjacency: 4,
  triangles: 3,
  triangles_adjacency: 6,
};
