// The instructions that only compute a value, each as a GLSL expression.
import { invalid } from './module.js';
import { cast, partAt, type Scope, type Value } from './scope.js';
import { nameOf, vectorName, type Scalar, type Type } from './types.js';
import { Op } from './words.js';

/** `result` is the type that the expression is then converted to. */
type Form = (given: Value[], result: Type) => string;

/** In a pattern, `$0` is an operand as it is, and `i0` and `u0` are the same as a signed or unsigned integer. */
const pattern =
  (text: string): Form =>
  (given) =>
    text.replace(/(\$|\b[iu])(\d)\b/g, (_, kind: string, index: string) => {
      const value = given[Number(index)] ?? invalid('an instruction has too few operands');
      return kind === '$' ? value.code : cast(value, kind === 'i' ? 'int' : 'uint');
    });

const call =
  (name: string, scalar?: Scalar): Form =>
  (given) =>
    `${name}(${given.map((value) => (scalar ? cast(value, scalar) : value.code)).join(', ')})`;

const byShape =
  (ofScalars: string, ofVectors: string): Form =>
  (given, result) =>
    pattern(given[0]?.type.count > 1 ? ofVectors : ofScalars)(given, result);

const COMPARISONS = {
  '==': 'equal',
  '!=': 'notEqual',
  '<': 'lessThan',
  '>': 'greaterThan',
  '<=': 'lessThanEqual',
  '>=': 'greaterThanEqual',
};
type Comparison = keyof typeof COMPARISONS;

const compare = (operator: Comparison, kind = '$'): Form =>
  byShape(`${kind}0 ${operator} ${kind}1`, `${COMPARISONS[operator]}(${kind}0, ${kind}1)`);
const unless = (operator: Comparison): Form => byShape(`!($0 ${operator} $1)`, `not(${COMPARISONS[operator]}($0, $1))`);
const ORDERED_APART = '$0 < $1 || $0 > $1';
const VECTORS_APART = 'notEqual(lessThan($0, $1), greaterThan($0, $1))';

const toInteger =
  (sign: 'int' | 'uint'): Form =>
  ([value], { scalar }) =>
    cast(value, scalar?.endsWith('64_t') ? `${sign}64_t` : sign);

/** For each scalar of two words: the ending of the functions that pack and unpack it, and the vector that they use. */
const PACKINGS: Partial<Record<Scalar, [string, string]>> = {
  double: ['Double2x32', 'uvec2'],
  int64_t: ['Int2x32', 'ivec2'],
  uint64_t: ['Uint2x32', 'uvec2'],
};

function bitcast([value]: Value[], { scalar, count }: Type): string {
  const from = value.type.scalar;
  const [source, target] = [PACKINGS[from!], PACKINGS[scalar!]];
  const unpacked = Array.from(
    { length: value.type.count },
    (_, index) => `unpack${source?.[0]}(${value.type.count > 1 ? `${value.code}[${index}]` : value.code})`,
  );
  let words = from === 'float' ? `floatBitsToUint(${value.code})` : cast(value, 'uint');
  if (target) {
    const pairs = source ? unpacked : ['xy', 'zw'].slice(0, count).map((half) => `${words}.${half}`);
    return pairs.map((pair) => `pack${target[0]}(${target[1]}(${pair}))`).join(', ');
  }
  if (source) words = `${vectorName('uint', count)}(${unpacked.join(', ')})`;
  return scalar === 'float' ? `uintBitsToFloat(${words})` : words;
}

/** Through 16 bits and back, with what would be denormal there flushed to zero. */
function quantize([{ code, type }]: Value[]): string {
  return Array.from({ length: type.count }, (_, index) => {
    const each = type.count > 1 ? `${code}[${index}]` : code;
    return `unpackHalf2x16(packHalf2x16(vec2(${each}, 0)) & (abs(${each}) < 6.103515625e-5 ? 0x8000u : 0xffffu)).x`;
  }).join(', ');
}

const listed = (first: number, forms: (string | Form)[]): [number, Form][] =>
  forms.map((form, index) => [first + index, typeof form === 'string' ? pattern(form) : form]);
const named = (first: number, names: string): [number, Form][] =>
  listed(
    first,
    names.split(/\s+/).map((name) => call(name)),
  );

/** By opcode. Each run starts at the instruction that its comment names. */
// prettier-ignore
const FORMS = new Map<number, Form>([
  ...listed(77, ['$0[$1]']), // VectorExtractDynamic
  ...listed(80, [(given) => given.map(({ code }) => code).join(', ')]), // CompositeConstruct
  ...named(84, 'transpose'),
  ...listed(109, [toInteger('uint'), toInteger('int'), 'i0', 'u0', 'u0', 'i0', '$0', quantize]), // ConvertFToU
  ...listed(124, [bitcast]),
  ...listed(126, ['-i0', '-$0', 'i0 + i1', '$0 + $1', 'i0 - i1', '$0 - $1', 'i0 * i1', '$0 * $1', 'u0 / u1', 'i0 / i1', '$0 / $1']), // SNegate
  ...listed(137, ['u0 % u1', 'i0 - i1 * (i0 / i1)', 'i0 - i1 * (i0 / i1 + min(sign(i0 - i1 * (i0 / i1)) * sign(i1), 0))']), // UMod
  ...listed(140, ['$0 - $1 * trunc($0 / $1)', 'mod($0, $1)', ...Array(5).fill('$0 * $1'), call('outerProduct'), call('dot')]), // FRem
  ...named(154, 'any all isnan isinf'),
  ...listed(164, [compare('=='), compare('!='), 'u0 | u1', 'u0 & u1', byShape('!$0', 'not($0)')]), // LogicalEqual
  ...listed(169, [byShape('$0 ? $1 : $2', 'mix($2, $1, $0)'), compare('==', 'i'), compare('!=', 'i')]), // Select
  ...listed(172, (['>', '>=', '<', '<='] as const).flatMap((operator) => [compare(operator, 'u'), compare(operator, 'i')])), // UGreaterThan
  ...listed(180, [compare('=='), byShape(`!(${ORDERED_APART})`, `not(${VECTORS_APART})`), byShape(ORDERED_APART, VECTORS_APART), compare('!=')]), // FOrdEqual
  ...listed(184, [compare('<'), unless('>='), compare('>'), unless('<='), compare('<='), unless('>'), compare('>='), unless('<')]), // FOrdLessThan
  ...listed(194, ['u0 >> u1', 'i0 >> u1', 'u0 << u1', 'u0 | u1', 'u0 ^ u1', 'u0 & u1', '~u0']), // ShiftRightLogical
  ...listed(201, [call('bitfieldInsert', 'int'), call('bitfieldExtract', 'int'), 'bitfieldExtract(u0, i1, i2)', call('bitfieldReverse'), call('bitCount')]),
  ...named(207, 'dFdx dFdy fwidth dFdxFine dFdyFine fwidthFine dFdxCoarse dFdyCoarse fwidthCoarse'),
  ...named(4428, 'allInvocations anyInvocation allInvocationsEqual'),
]);

const withSigns = (name: string): Form[] => [call(name), call(name, 'uint'), call(name, 'int')];
const ignoringNaN = (name: string, a: string, b: string): string =>
  `mix(mix(${name}(${a}, ${b}), ${a}, isnan(${b})), ${b}, isnan(${a}))`;

/** GLSL.std.450, by its own numbers. */
// prettier-ignore
const LIBRARY = new Map<number, Form>([
  ...listed(1, [call('round'), call('roundEven'), call('trunc'), call('abs'), call('abs', 'int'), call('sign'), call('sign', 'int')]),
  ...named(8, `floor ceil fract radians degrees sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh atan pow exp log exp2
    log2 sqrt inversesqrt determinant inverse modf`),
  ...listed(37, [...['min', 'max', 'clamp'].flatMap(withSigns), call('mix')]),
  ...named(48, 'step smoothstep fma frexp'),
  ...listed(53, ['ldexp($0, i1)']),
  ...named(54, 'packSnorm4x8 packUnorm4x8 packSnorm2x16 packUnorm2x16 packHalf2x16'),
  ...listed(59, ['packDouble2x32', 'unpackSnorm2x16', 'unpackUnorm2x16', 'unpackHalf2x16', 'unpackSnorm4x8', 'unpackUnorm4x8'].map((name) => call(name, 'uint'))),
  ...named(65, 'unpackDouble2x32 length distance cross normalize faceforward reflect refract findLSB'),
  ...listed(74, ['findMSB(i0)', 'findMSB(u0)', call('interpolateAtCentroid'), 'interpolateAtSample($0, i1)', call('interpolateAtOffset')]),
  ...listed(79, [ignoringNaN('min', '$0', '$1'), ignoringNaN('max', '$0', '$1'), ignoringNaN('min', ignoringNaN('max', '$0', '$1'), '$2')]),
]);

/** Those whose result is a structure of two members, `$A` and `$B`. The library's numbers are negated. */
const PAIRS = new Map<number, string>([
  [149, '$A = uaddCarry($0, $1, $B)'],
  [150, '$A = usubBorrow($0, $1, $B)'],
  [151, 'umulExtended($0, $1, $B, $A)'],
  [152, 'imulExtended($0, $1, $B, $A)'],
  [-36, '$A = modf($0, $B)'],
  [-52, '$A = frexp($0, $B)'],
]);

function shuffle(scope: Scope, [first, second, ...picks]: readonly number[]): string {
  const [a, b] = [scope.value(first), scope.value(second)];
  const isUndefined = (pick: number): boolean => pick === 0xffffffff;
  return picks
    .map(
      (pick) =>
        (pick < a.type.count ? partAt(a, [pick]) : partAt(b, [isUndefined(pick) ? 0 : pick - a.type.count])).code,
    )
    .join(', ');
}

function requireLibrary(scope: Scope, id: number): void {
  if (!scope.module.libraries.has(id)) invalid('the only extended instructions are those of GLSL.std.450');
}

/** `operands` follow the result's type and id. */
export function operate(scope: Scope, op: number, result: Type, operands: readonly number[]): string {
  if (op === Op.CompositeExtract) return partAt(scope.value(operands[0]), operands.slice(1)).code;
  if (op === Op.VectorShuffle) return `${result.base}(${shuffle(scope, operands)})`;
  if (op === Op.ExtInst) requireLibrary(scope, operands[0]);
  const form = op === Op.ExtInst ? LIBRARY.get(operands[1]) : FORMS.get(op);
  if (!form)
    invalid(
      op === Op.ExtInst
        ? `GLSL.std.450 has no instruction ${operands[1]}`
        : `OpenGL has no instruction of opcode ${op}`,
    );
  const given = operands.slice(op === Op.ExtInst ? 2 : 0).map((id) => scope.value(id));
  if (given.length === 0) invalid('an instruction has no operands');
  return `${nameOf(result)}(${form(given, result)})`;
}

/** The statement that fills `result`, if the instruction is one of those with two results. */
export function operateIntoPair(
  scope: Scope,
  op: number,
  result: Value,
  operands: readonly number[],
): string | undefined {
  const text = PAIRS.get(op === Op.ExtInst ? -operands[1] : op);
  if (text === undefined) return undefined;
  if (op === Op.ExtInst) requireLibrary(scope, operands[0]);
  const filled = text.replace('$A', partAt(result, [0]).code).replace('$B', partAt(result, [1]).code);
  return pattern(filled)(
    operands.slice(op === Op.ExtInst ? 2 : 0).map((id) => scope.value(id)),
    result.type,
  );
}
