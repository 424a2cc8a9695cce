import type { Stage } from '../../ir/shader.js';

/**
 * The built-in functions of chapter 8 that take no sampler or image. A key lists names; its value lists overloads as
 * `kinds feature @stages | result parameters`, where all before the bar is optional.
 *
 * An overload stands for one of each kind listed (f, d, i, u, b, or I and U for 64-bit integers) in each shape. T is a
 * scalar or vector of that kind, V a vector, t the scalar; a suffix changes the kind, so Tb is as many bools as T has
 * components. M is a matrix, S a square one, Mt the transpose, C a column and R a row.
 * `>` marks an out parameter and `<>` an inout one.
 */
export const SIGNATURES: Record<string, string> = {
  'radians degrees sin cos tan asin acos exp log exp2 log2': 'f | T T',
  atan: 'f | T T; f | T T T',
  'sinh cosh tanh asinh acosh atanh': 'f v130 | T T',
  pow: 'f | T T T',
  'sqrt inversesqrt floor ceil fract normalize': 'fd | T T',
  'abs sign': 'fd | T T; iI integers | T T',
  'trunc roundEven': 'fd v130 | T T',
  round: 'fd integers | T T',
  truncate: 'f shader4 | T T',
  mod: 'fd | T T T; fd | T T t',
  modf: 'fd v130 | T T >T',
  'min max': 'fd | T T T; fd | T T t; iuIU integers | T T T; iuIU integers | T T t',
  'min3 max3 mid3': 'fiu trinaryMinMax | T T T T',
  clamp: 'fd | T T T T; fd | T T t t; iuIU integers | T T T T; iuIU integers | T T t t',
  mix: 'fd | T T T T; fd | T T T t; fd v130 | T T T Tb; iub integerMix | T T T Tb; IU | T T T Tb',
  step: 'fd | T T T; fd | T t T',
  smoothstep: 'fd | T T T T; fd | T t t T',
  'isnan isinf': 'fd v130 | Tb T',
  floatBitsToInt: 'f bitEncoding | Ti T',
  floatBitsToUint: 'f bitEncoding | Tu T',
  intBitsToFloat: 'f bitEncoding | T Ti',
  uintBitsToFloat: 'f bitEncoding | T Tu',
  doubleBitsToInt64: 'I | T Td',
  doubleBitsToUint64: 'U | T Td',
  int64BitsToDouble: 'I | Td T',
  uint64BitsToDouble: 'U | Td T',
  fma: 'f gpuShader5OrEs32 | T T T T; d | T T T T',
  frexp: 'f integerFunctions | T T >Ti; d | T T >Ti',
  ldexp: 'f integerFunctions | T T Ti; d | T T Ti',

  packUnorm2x16: 'f packUnorm2 | uint vec2',
  unpackUnorm2x16: 'f packUnorm2 | vec2 uint',
  'packSnorm2x16 packHalf2x16': 'f packHalf | uint vec2',
  'unpackSnorm2x16 unpackHalf2x16': 'f packHalf | vec2 uint',
  'packUnorm4x8 packSnorm4x8': 'f pack4 | uint vec4',
  'unpackUnorm4x8 unpackSnorm4x8': 'f pack4 | vec4 uint',
  packDouble2x32: 'd | double uvec2',
  unpackDouble2x32: 'd | uvec2 double',
  packInt2x32: 'I | t ivec2',
  packUint2x32: 'U | t uvec2',
  unpackInt2x32: 'I | ivec2 t',
  unpackUint2x32: 'U | uvec2 t',

  length: 'fd | t T',
  'distance dot': 'fd | t T T',
  cross: 'f | vec3 vec3 vec3; d | dvec3 dvec3 dvec3',
  faceforward: 'fd | T T T T',
  reflect: 'fd | T T T',
  refract: 'fd | T T T t',

  matrixCompMult: 'f | S S S; fd v120 | M M M',
  outerProduct: 'fd v120 | M C R',
  transpose: 'fd v120 | Mt M',
  determinant: 'fd v150 | t S',
  inverse: 'fd v140 | S S',

  'lessThan lessThanEqual greaterThan greaterThanEqual': 'fdiuIU | Vb V V',
  'equal notEqual': 'fdiubIU | Vb V V',
  'any all': 'b | t V',
  not: 'b | V V',

  'uaddCarry usubBorrow': 'u integerFunctions | T T T >T',
  umulExtended: 'u integerFunctions | void T T >T >T',
  imulExtended: 'i integerFunctions | void T T >T >T',
  bitfieldExtract: 'iu integerFunctions | T T int int',
  bitfieldInsert: 'iu integerFunctions | T T T int int',
  bitfieldReverse: 'iu integerFunctions | T T',
  'bitCount findLSB findMSB': 'iu integerFunctions | Ti T',

  'atomicCounter atomicCounterIncrement atomicCounterDecrement': 'u atomicCounters | t atomic_uint',
  'atomicCounterAdd atomicCounterSubtract atomicCounterMin atomicCounterMax atomicCounterAnd atomicCounterOr atomicCounterXor atomicCounterExchange':
    'u v460 | t atomic_uint t',
  atomicCounterCompSwap: 'u v460 | t atomic_uint t t',
  'atomicCounterAddARB atomicCounterSubtractARB atomicCounterMinARB atomicCounterMaxARB atomicCounterAndARB atomicCounterOrARB atomicCounterXorARB atomicCounterExchangeARB':
    'u counterOperationsARB | t atomic_uint t',
  atomicCounterCompSwapARB: 'u counterOperationsARB | t atomic_uint t t',
  'atomicAdd atomicExchange': 'iu memoryAtomics | t <>t t; f floatAtomics | t <>t t',
  'atomicMin atomicMax atomicAnd atomicOr atomicXor': 'iu memoryAtomics | t <>t t',
  atomicCompSwap: 'iu memoryAtomics | t <>t t t',

  'EmitVertex EndPrimitive': 'f always @g | void',
  'EmitStreamVertex EndStreamPrimitive': 'f gpuShader5 @g | void int',
  'dFdx dFdy fwidth': 'f derivatives @f | T T',
  'dFdxFine dFdyFine fwidthFine dFdxCoarse dFdyCoarse fwidthCoarse': 'f derivativeControl @f | T T',
  interpolateAtCentroid: 'f sampleInterpolation @f | T T',
  interpolateAtSample: 'f sampleInterpolation @f | T T int',
  interpolateAtOffset: 'f sampleInterpolation @f | T T vec2',
  noise1: 'f desktop | float T',
  noise2: 'f desktop | vec2 T',
  noise3: 'f desktop | vec3 T',
  noise4: 'f desktop | vec4 T',
  barrier: 'f always @cx | void',
  memoryBarrier: 'f memoryBarriers | void',
  'memoryBarrierAtomicCounter memoryBarrierBuffer memoryBarrierImage': 'f compute | void',
  'memoryBarrierShared groupMemoryBarrier': 'f compute @x | void',
  'anyInvocation allInvocations allInvocationsEqual': 'b v460 | t t',
  'anyInvocationARB allInvocationsARB allInvocationsEqualARB': 'b voteARB | t t',
  ballotARB: 'b ballot | uint64_t t',
  readInvocationARB: 'fiu ballot | T T uint',
  readFirstInvocationARB: 'fiu ballot | T T',
};

/** As the tables of built-in functions and variables abbreviate the stages. */
export const STAGE_LETTERS: Record<Stage, string> = {
  vertex: 'v',
  tessControl: 'c',
  tessEvaluation: 'e',
  geometry: 'g',
  fragment: 'f',
  compute: 'x',
};
