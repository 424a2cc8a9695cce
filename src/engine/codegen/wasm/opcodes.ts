/** The WebAssembly instructions that kernels use. */

export const Opcode = {
  unreachable: 0x00,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  return: 0x0f,
  callIndirect: 0x11,
  select: 0x1b,
  localGet: 0x20,
  localSet: 0x21,
  i32Const: 0x41,
  simdPrefix: 0xfd,
} as const;

/** `i32.atomic.rmw.cmpxchg`, with its alignment and no offset. */
export const COMPARE_EXCHANGE = [0xfe, 0x48, 2, 0] as const;

export const ValueCode = { word: 0x7f, lane: 0x7b } as const;

/** Each run is a first opcode, a prefix, and the names that follow from it; `-` skips an opcode. */
type Run = readonly [first: number, prefix: string, names: string];

const ORDERINGS = 'eq ne lt_s lt_u gt_s gt_u le_s le_u ge_s ge_u';

const SCALAR_RUNS: Run[] = [
  [0x28, 'i32', 'load - - - load8_s load8_u load16_s load16_u'],
  [0x36, 'i32', 'store - - - store8 store16'],
  [0x45, 'i32', `eqz ${ORDERINGS}`],
  [0x67, 'i32', 'clz ctz popcnt add sub mul div_s div_u rem_s rem_u and or xor shl shr_s shr_u'],
];

const VECTOR_RUNS: Run[] = [
  [0x00, 'v128', 'load - - - - - - load8_splat load16_splat load32_splat load64_splat store const'],
  [0x0d, 'i8x16', 'shuffle swizzle'],
  [0x11, 'i32x4', 'splat - - - - - - - - - extract_lane replace_lane'],
  [0x37, 'i32x4', ORDERINGS],
  [0x41, 'f32x4', 'eq ne lt gt le ge'],
  [0x47, 'f64x2', 'eq ne lt gt le ge'],
  [0x4d, 'v128', 'not and andnot or xor bitselect any_true load8_lane load16_lane load32_lane load64_lane'],
  [0x58, 'v128', 'store8_lane store16_lane store32_lane store64_lane load32_zero load64_zero'],
  [0x5e, 'f32x4', 'demote_f64x2_zero'],
  [0x5f, 'f64x2', 'promote_low_f32x4'],
  [0x65, 'i8x16', 'narrow_i16x8_s narrow_i16x8_u'],
  [0x67, 'f32x4', 'ceil floor trunc nearest'],
  [0x74, 'f64x2', 'ceil floor - - - - trunc'],
  [
    0x85,
    'i16x8',
    'narrow_i32x4_s narrow_i32x4_u - - extend_low_i8x16_u extend_high_i8x16_u shl shr_s shr_u add - - sub',
  ],
  [0x94, 'f64x2', 'nearest'],
  [0x95, 'i16x8', 'mul'],
  [0xa0, 'i32x4', 'abs neg - all_true bitmask - - - - extend_low_i16x8_u - shl shr_s shr_u add - - sub'],
  [0xb5, 'i32x4', 'mul min_s min_u max_s max_u dot_i16x8_s'],
  [0xe0, 'f32x4', 'abs neg - sqrt add sub mul div - - pmin pmax'],
  [0xef, 'f64x2', 'sqrt add sub mul div - - pmin pmax'],
  [0xf8, 'i32x4', 'trunc_sat_f32x4_s trunc_sat_f32x4_u - - trunc_sat_f64x2_s_zero trunc_sat_f64x2_u_zero'],
  [0xfa, 'f32x4', 'convert_i32x4_s convert_i32x4_u'],
  [0xfe, 'f64x2', 'convert_low_i32x4_s convert_low_i32x4_u'],
];

let encodings: Map<string, number> | undefined;

/** An instruction's opcode, plus `VECTOR` if it takes the SIMD prefix. */
export function opcodeOf(name: string): number {
  encodings ??= new Map([...expand(SCALAR_RUNS, 0), ...expand(VECTOR_RUNS, VECTOR)]);
  const opcode = encodings.get(name);
  if (opcode === undefined) throw new Error(`No WebAssembly instruction is called ${name}.`);
  return opcode;
}

export const VECTOR = 0x100;

function expand(runs: Run[], flag: number): [string, number][] {
  return runs.flatMap(([first, prefix, names]) =>
    names.split(' ').map((name, index): [string, number] => [`${prefix}.${name}`, flag + first + index]),
  );
}
