// Each arithmetic instruction as GLSL.

export interface Instruction {
  /** A letter for each operand: `v` for a vector and `s` for a scalar. */
  readonly operands: string;
  /** An expression of the operands `a`, `b` and `c`. A float goes to all four components. */
  readonly value: string;
}

const of = (operands: string, value: string): Instruction => ({ operands, value });

const SHARED = {
  ABS: of('v', 'abs(a)'),
  ADD: of('vv', 'a + b'),
  DP3: of('vv', 'dot(a.xyz, b.xyz)'),
  DP4: of('vv', 'dot(a, b)'),
  DPH: of('vv', 'dot(a.xyz, b.xyz) + b.w'),
  DST: of('vv', '1, a.y * b.y, a.z, b.w'),
  EX2: of('s', 'exp2(a)'),
  FLR: of('v', 'floor(a)'),
  FRC: of('v', 'fract(a)'),
  LG2: of('s', 'log2(abs(a))'),
  LIT: of('v', '1, max(a.x, 0.0), a.x > 0.0 ? power(max(a.y, 0.0), clamp(a.w, -128.0, 128.0)) : 0.0, 1'),
  MAD: of('vvv', 'a * b + c'),
  MAX: of('vv', 'max(a, b)'),
  MIN: of('vv', 'min(a, b)'),
  MOV: of('v', 'a'),
  MUL: of('vv', 'a * b'),
  POW: of('ss', 'power(abs(a), b)'),
  RCP: of('s', '1.0 / a'),
  RSQ: of('s', 'inversesqrt(abs(a))'),
  SGE: of('vv', 'greaterThanEqual(a, b)'),
  SLT: of('vv', 'lessThan(a, b)'),
  SUB: of('vv', 'a - b'),
  XPD: of('vv', 'cross(a.xyz, b.xyz), 1'),
};

export const INSTRUCTIONS: Record<'vertex' | 'fragment', ReadonlyMap<string, Instruction>> = {
  vertex: new Map(
    Object.entries({
      ...SHARED,
      EXP: of('s', 'exp2(floor(a)), fract(a), exp2(a), 1'),
      LOG: of('s', 'logarithm(abs(a))'),
    }),
  ),
  fragment: new Map(
    Object.entries({
      ...SHARED,
      CMP: of('vvv', 'mix(c, b, lessThan(a, vec4(0)))'),
      COS: of('s', 'cos(a)'),
      LRP: of('vvv', 'a * b + (1.0 - a) * c'),
      SCS: of('s', 'cos(a), sin(a), 0, 1'),
      SIN: of('s', 'sin(a)'),
    }),
  ),
};

export const HELPERS = `float power(float base, float exponent) { return exponent == 0.0 ? 1.0 : pow(base, exponent); }
  vec4 logarithm(float x) { int exponent; float half_ = frexp(x, exponent); return vec4(exponent - 1, 2.0 * half_, log2(x), 1); }\n`;

/** The end of each target's sampler type, and how many coordinates it takes. */
const TARGETS = {
  '1D': ['1D', 'x'],
  '2D': ['2D', 'xy'],
  '3D': ['3D', 'xyz'],
  CUBE: ['Cube', 'xyz'],
  RECT: ['2DRect', 'xy'],
};
export const PLAIN_TARGETS = Object.keys(TARGETS).join(' ');
export const SHADOW_TARGETS = 'SHADOW1D SHADOW2D SHADOWRECT';

const partsOf = (target: string): string[] => TARGETS[target.replace('SHADOW', '') as keyof typeof TARGETS];

export const samplerType = (target: string): string =>
  `sampler${partsOf(target)[0]}${target.startsWith('SHADOW') ? 'Shadow' : ''}`;

/** TEX, TXP or TXB of the coordinates `a`. */
export function lookup(opcode: string, unit: number, target: string): string {
  const [dimension, coordinates] = partsOf(target);
  const isShadow = target.startsWith('SHADOW');
  const place = `a.${isShadow ? 'xyz' : coordinates}${opcode === 'TXP' && target !== 'CUBE' ? ' / a.w' : ''}`;
  const bias = opcode === 'TXB' && dimension !== '2DRect' ? ', a.w' : '';
  return `${isShadow ? 'shadow' : 'texture'}${dimension}(unit${unit}, ${place}${bias})`;
}
