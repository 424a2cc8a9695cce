// §7.14: reading the default uniform block.
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import { requireNonNegative } from '../../model/rules/common.js';
import { programRules, uniformRules } from '../../model/rules/programs.js';
import { toInteger, toUnsigned } from '../state/conversion.js';
import { requireLinked, requireProgram } from './lookup.js';

type UniformQuery = (context: Context, program: number, location: number, bufSize?: number) => number[];

function uniformQuery(bytesPerValue: number, convert: (value: number) => number): UniformQuery {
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
      return convert(uniform.kind === 'uint' ? words[word + index] >>> 0 : words[word + index]);
    });
  };
}

export const getUniformfv = uniformQuery(4, Math.fround);
export const getUniformdv = uniformQuery(8, Number);
export const getUniformiv = uniformQuery(4, toInteger);
export const getUniformuiv = uniformQuery(4, toUnsigned);
export {
  getUniformfv as getnUniformfv,
  getUniformdv as getnUniformdv,
  getUniformiv as getnUniformiv,
  getUniformuiv as getnUniformuiv,
};
