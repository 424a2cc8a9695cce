// §7.14: reading the default uniform block.
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import { requireNonNegative } from '../../model/rules/common.js';
import { programRules, uniformRules } from '../../model/rules/programs.js';
import { toInteger, toUnsigned } from '../state/conversion.js';
import { requireLinked, requireProgram } from './lookup.js';

type UniformQuery<Value> = (context: Context, program: number, location: number, bufSize?: number) => Value[];

function uniformQuery<Value>(
  bytesPerValue: number,
  convert: (value: number) => Value,
  convert64 = (value: bigint): Value => convert(Number(value)),
): UniformQuery<Value> {
  return (context, name, location, bufSize = Infinity) => {
    const program = requireProgram(context, name);
    requireNonNegative('bufSize', bufSize);
    const { slots, words, floats, bytes } = requireLinked(program);
    const { uniform, word } = slots[location] ?? fail(uniformRules.badLocation, { program, location });
    const length = uniform.columns * uniform.rows;
    const needed = length * bytesPerValue;
    if (bufSize < needed) fail(programRules.tooSmall, { needed, given: bufSize });
    return Array.from({ length }, (_, index) => {
      if (uniform.kind === 'float') return convert(floats[word + index]);
      if (uniform.kind === 'double') return convert(bytes.getFloat64(word * 4 + index * 8, true));
      if (uniform.kind === 'int64_t') return convert64(bytes.getBigInt64(word * 4 + index * 8, true));
      if (uniform.kind === 'uint64_t') return convert64(bytes.getBigUint64(word * 4 + index * 8, true));
      return convert(uniform.kind === 'uint' ? words[word + index] >>> 0 : words[word + index]);
    });
  };
}

/** §2.2.2: a value that the type cannot hold gives the nearest that it can. */
function integer64Query(least: bigint, most: bigint): UniformQuery<bigint> {
  const nearest = (value: number | bigint): bigint => (value < least ? least : value > most ? most : BigInt(value));
  return uniformQuery(8, (value) => nearest(Math.round(value) || 0), nearest);
}

export const getUniformfv = uniformQuery(4, Math.fround);
export const getUniformdv = uniformQuery(8, Number);
export const getUniformiv = uniformQuery(4, toInteger);
export const getUniformuiv = uniformQuery(4, toUnsigned);
export const getUniformi64v = integer64Query(-(2n ** 63n), 2n ** 63n - 1n);
export const getUniformui64v = integer64Query(0n, 2n ** 64n - 1n);
export {
  getUniformdv as getnUniformdv,
  getUniformfv as getnUniformfv,
  getUniformi64v as getnUniformi64v,
  getUniformiv as getnUniformiv,
  getUniformui64v as getnUniformui64v,
  getUniformuiv as getnUniformuiv,
};
