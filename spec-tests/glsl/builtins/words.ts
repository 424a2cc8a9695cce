// Moving values of any basic type in and out of a shader as 32-bit words.
import type { GLContext } from '../../../src/doors/desktop/index.js';
import type { Type } from '../../../src/engine/glsl/types.js';
import { bindNewBuffer, readBuffer, useNewProgram } from '../../support/gl.js';

const ARRAYS: Record<string, any> = {
  float: Float32Array,
  double: Float64Array,
  int: Int32Array,
  uint: Uint32Array,
  bool: Uint32Array,
};

export const wordsIn = ({ base, size }: Type): number => size * (base === 'double' ? 2 : 1);
export const encode = ({ base }: Type, values: number[]): number[] => [
  ...new Uint32Array(new ARRAYS[base](values).buffer),
];
export const decode = ({ base }: Type, words: number[]): number[] => [
  ...new ARRAYS[base](new Uint32Array(words).buffer),
];

/** An expression of `type`, given one for each of its words. */
export function fromWords(type: Type, words: string[]): string {
  const components = Array.from({ length: type.size }, (_, index) => {
    if (type.base === 'double') return `packDouble2x32(uvec2(${words[index * 2]}, ${words[index * 2 + 1]}))`;
    return type.base === 'float' ? `uintBitsToFloat(${words[index]})` : words[index];
  });
  return `${type.name}(${components.join(', ')})`;
}

/** An expression for each word of the variable `name`. */
export function toWords({ base, size, rows, columns }: Type, name: string): string[] {
  return Array.from({ length: size }, (_, index) => {
    const component =
      columns > 1 ? `${name}[${Math.floor(index / rows)}][${index % rows}]` : rows > 1 ? `${name}[${index}]` : name;
    if (base === 'double') return [`unpackDouble2x32(${component}).x`, `unpackDouble2x32(${component}).y`];
    return base === 'float' ? `floatBitsToUint(${component})` : `uint(${component})`;
  }).flat();
}

/** Runs `body` once for each row, with `IN(n)` its nth word and `OUT(n)` the nth of `outputs` results. */
export function runRows(gl: GLContext, body: string, rows: number[][], outputs: number, declarations = ''): number[][] {
  useNewProgram(gl, {
    compute: `#version 460
      #extension GL_ARB_shader_atomic_counter_ops : require
      #extension GL_ARB_shader_group_vote : require
      #extension GL_AMD_shader_trinary_minmax : require
      layout(local_size_x = ${rows.length}) in;
      layout(std430, binding = 0) readonly buffer Inputs { uint inputs[]; };
      layout(std430, binding = 1) buffer Outputs { uint outputs[]; };
      #define IN(n) inputs[gl_LocalInvocationIndex * ${rows[0].length}u + n]
      #define OUT(n) outputs[gl_LocalInvocationIndex * ${outputs}u + n]
      ${declarations}
      void main() {\n${body}\n}`,
  });
  const buffers = [new Uint32Array(rows.flat()), new Uint32Array(rows.length * outputs)].map((data, binding) => {
    const buffer = bindNewBuffer(gl, gl.SHADER_STORAGE_BUFFER, data);
    gl.bindBufferBase(gl.SHADER_STORAGE_BUFFER, binding, buffer);
    return buffer;
  });
  gl.dispatchCompute(1, 1, 1);
  gl.memoryBarrier(gl.ALL_BARRIER_BITS);
  const words = readBuffer(gl, buffers[1], Uint32Array);
  return rows.map((_, row) => words.slice(row * outputs, (row + 1) * outputs));
}
