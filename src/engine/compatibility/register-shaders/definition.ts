// A shader of ATI_fragment_shader while its instructions arrive. Each is checked, and kept as GLSL.
import * as EXT from '../../../generated/compatibility/extension-constants.js';
import * as GL from '../../../generated/constants.js';
import { fail } from '../../model/rule.js';
import { failEnum, requireEnum } from '../../model/rules/common.js';
import { listOf } from '../limits.js';
import { registerShaderRules as rules } from './rules.js';

export const REGISTER_COUNT = 6;
export const CONSTANTS = listOf(8, (index) => EXT.CON_0_ATI + index);
const REGISTERS = listOf(REGISTER_COUNT, (index) => EXT.REG_0_ATI + index);
const COORDINATES = listOf(8, (set) => GL.TEXTURE0 + set);
const PAIRS_PER_PASS = 8;

const SWIZZLES = [EXT.SWIZZLE_STR_ATI, EXT.SWIZZLE_STQ_ATI, EXT.SWIZZLE_STR_DR_ATI, EXT.SWIZZLE_STQ_DQ_ATI];
const REPLICATIONS = [GL.RED, GL.GREEN, GL.BLUE, GL.ALPHA];
/** By the modifier's bit. */
const SCALES: Readonly<Record<number, number | undefined>> = { 0: 1, 1: 2, 2: 4, 4: 8, 8: 0.5, 16: 0.25, 32: 0.125 };

const SOURCES = new Map<number, string>([
  ...REGISTERS.map((name, index) => [name, `register[${index}]`] as const),
  ...CONSTANTS.map((name, index) => [name, `constant${index}`] as const),
  [GL.ZERO, 'vec4(0)'],
  [GL.ONE, 'vec4(1)'],
  [GL.PRIMARY_COLOR, 'primary'],
  [EXT.SECONDARY_INTERPOLATOR_ATI, 'secondary'],
]);

/** Table 3.21, with each operation's number of arguments. */
const OPERATIONS = new Map<number, [count: number, formula: (...values: string[]) => string]>([
  [EXT.MOV_ATI, [1, (a) => a]],
  [EXT.ADD_ATI, [2, (a, b) => `${a} + ${b}`]],
  [EXT.MUL_ATI, [2, (a, b) => `${a} * ${b}`]],
  [EXT.SUB_ATI, [2, (a, b) => `${a} - ${b}`]],
  [EXT.DOT3_ATI, [2, (a, b) => `dot(${a}.rgb, ${b}.rgb)`]],
  [EXT.DOT4_ATI, [2, (a, b) => `dot(${a}, ${b})`]],
  [EXT.MAD_ATI, [3, (a, b, c) => `${a} * ${b} + ${c}`]],
  [EXT.LERP_ATI, [3, (a, b, c) => `mix(${c}, ${b}, ${a})`]],
  [EXT.CND_ATI, [3, (a, b, c) => `mix(${b}, ${a}, greaterThan(${c}, vec4(0.5)))`]],
  [EXT.CND0_ATI, [3, (a, b, c) => `mix(${a}, ${b}, lessThan(${c}, vec4(0)))`]],
  [EXT.DOT2_ADD_ATI, [3, (a, b, c) => `dot(${a}.rg, ${b}.rg) + ${c}.b`]],
]);
const DOT_PRODUCTS: readonly number[] = [EXT.DOT2_ADD_ATI, EXT.DOT3_ATI, EXT.DOT4_ATI];

export interface Pass {
  /** By register: the coordinates that it takes, or at which it samples its unit. */
  readonly routes: Map<number, { coordinates: string; samples: boolean }>;
  /** Instructions read `register` and write `next`, so that the two of a pair act at once. */
  readonly pairs: string[];
  readsColors: boolean;
}

const newPass = (): Pass => ({ routes: new Map(), pairs: [], readsColors: false });

function registerNumber(name: number): number {
  requireEnum('dst', name, REGISTERS);
  return name - EXT.REG_0_ATI;
}

function argument([source, replication, modifiers]: number[]): string {
  let value = SOURCES.get(source) ?? failEnum('argument', source);
  requireEnum('replication', replication, [GL.NONE, ...REPLICATIONS]);
  if (replication !== GL.NONE) value += `.${'rgba'[REPLICATIONS.indexOf(replication)].repeat(4)}`;
  if (modifiers & EXT.COMP_BIT_ATI) value = `(1.0 - ${value})`;
  if (modifiers & EXT.BIAS_BIT_ATI) value = `(${value} - 0.5)`;
  if (modifiers & 1) value = `(2.0 * ${value})`;
  return modifiers & EXT.NEGATE_BIT_ATI ? `(-${value})` : value;
}

export class Definition {
  readonly passes = [newPass()];
  /** Those set inside the definition, which hide the context's. */
  readonly constants: number[][] = [];
  /** By coordinate set: whether its third coordinate is q, and not r. */
  readonly usesQ = new Map<number, boolean>();
  /** The color instruction that an alpha one would pair with. */
  private unpaired: { operation: number; value: string } | null = null;

  route(samples: boolean, destination: number, source: number, swizzle: number): void {
    const register = registerNumber(destination);
    requireEnum('source of coordinates', source, [...COORDINATES, ...REGISTERS]);
    requireEnum('swizzle', swizzle, SWIZZLES);
    const [set, isRegister] = [source - GL.TEXTURE0, REGISTERS.includes(source)];
    const [takesQ, divides] = [SWIZZLES.indexOf(swizzle) % 2 === 1, SWIZZLES.indexOf(swizzle) >= 2];
    const last = this.passes.at(-1)!;
    const pass = last.pairs.length > 0 ? newPass() : last;
    if (pass !== last && this.passes.length === 2) fail(rules.invalid, 'a shader can have only two passes');
    if (pass.routes.has(register)) fail(rules.invalid, `this pass has already set up REG_${register}_ATI`);
    if (isRegister && pass === this.passes[0]) fail(rules.invalid, 'registers hold nothing in the first pass');
    if (isRegister ? takesQ : this.usesQ.get(set) === !takesQ)
      fail(rules.invalid, 'the third coordinate must be r for a register, and the same throughout for a texture unit');
    if (!isRegister) this.usesQ.set(set, takesQ);
    if (pass !== last) this.passes.push(pass);
    const [whole, third] = [SOURCES.get(source) ?? `coordinates${set}`, takesQ ? 'w' : 'z'];
    const coordinates = divides ? `vec3(${whole}.xy, 1) / ${whole}.${third}` : `${whole}.xy${third}`;
    pass.routes.set(register, { coordinates: `vec4(${coordinates}, 1)`, samples });
    this.unpaired = null;
  }

  /** `mask` is `null` for an alpha instruction. `given` has a source, a replication and modifiers for each argument. */
  operate(operation: number, destination: number, mask: number | null, modifier: number, given: number[]): void {
    const triples = listOf(given.length / 3, (index) => given.slice(3 * index, 3 * index + 3));
    const sources = triples.map(([source]) => source);
    const [count, formula] = OPERATIONS.get(operation) ?? [];
    if (count !== triples.length) failEnum(`operation with ${triples.length} arguments`, operation);
    const register = registerNumber(destination);
    const scale = SCALES[modifier & ~EXT.SATURATE_BIT_ATI] ?? failEnum('dstMod', modifier);
    let value = `vec4(${formula!(...triples.map(argument))})`;
    const pass = this.passes.at(-1)!;
    const partner = mask === null ? this.unpaired : null;
    const readsAlpha = (replication: number): boolean =>
      replication === GL.ALPHA || (replication === GL.NONE && (mask === null || operation === EXT.DOT4_ATI));
    if (triples.some(([source, replication]) => source === EXT.SECONDARY_INTERPOLATOR_ATI && readsAlpha(replication)))
      fail(rules.invalid, 'the secondary color has no alpha');
    if (new Set(sources.filter((source) => CONSTANTS.includes(source))).size > 2)
      fail(rules.invalid, 'an instruction can read only two different constants');
    if (!partner && pass.pairs.length === PAIRS_PER_PASS)
      fail(rules.invalid, `a pass can have only ${PAIRS_PER_PASS} pairs of instructions`);
    if (mask === null && (DOT_PRODUCTS.includes(operation) || partner?.operation === EXT.DOT4_ATI)) {
      if (partner?.operation !== operation)
        fail(
          rules.invalid,
          'a dot product in alpha must follow the same in color, and nothing else can follow DOT4_ATI',
        );
      value = partner.value;
    }
    const scaled = `${value} * ${scale.toFixed(3)}`;
    const result = modifier & EXT.SATURATE_BIT_ATI ? `clamp(${scaled}, 0.0, 1.0)` : `(${scaled})`;
    const channels = mask === null ? 'a' : [...'rgb'].filter((_, bit) => (mask & 7 || 7) & (1 << bit)).join('');
    pass.pairs.push(`${partner ? pass.pairs.pop() : ''}next[${register}].${channels} = ${result}.${channels};\n`);
    pass.readsColors ||= sources.includes(GL.PRIMARY_COLOR) || sources.includes(EXT.SECONDARY_INTERPOLATOR_ATI);
    this.unpaired = mask === null ? null : { operation, value };
  }

  requireWhole(): void {
    if (this.passes.at(-1)!.pairs.length === 0) fail(rules.invalid, 'the last pass has no color or alpha instruction');
    if (this.passes.length === 2 && this.passes[0].readsColors)
      fail(rules.invalid, 'only the last pass can read the primary and secondary colors');
  }
}
