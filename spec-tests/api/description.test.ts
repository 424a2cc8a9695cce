// The generated description of the API, held against what the engine does.
import { expect, test } from 'vitest';
import { describePointers } from '../../scripts/registry/pointers.js';
import * as GL from '../../src/generated/constants.js';
import { SIGNATURES, VALUE_COUNTS } from '../../src/generated/signatures.js';
import { openGl } from '../support/gl.js';

test('every pointer has a direction and a size, and nothing else has', () => {
  const parameters = Object.values(SIGNATURES).flatMap(([, , ...rest]) => rest);
  const pointers = parameters.filter(([, type]) => type.endsWith('*'));
  expect(pointers.length).toBeGreaterThan(400);
  expect(parameters.filter(([, , , pointer]) => pointer?.size.kind)).toEqual(pointers);
  expect(pointers.filter(([, type, , pointer]) => type.startsWith('const') !== (pointer!.direction === 'in'))).toEqual(
    [],
  );
});

test('the generator stops at a pointer whose size nothing gives', () => {
  const data = { name: 'data', base: 'void', pointers: 1, constant: true, length: 'COMPSIZE(x)', group: null };
  const command = { name: 'novelty', version: 45, returns: 'void', parameters: [data], declaration: '' };
  expect(() => describePointers([command])).toThrow('Nothing gives the size of novelty data');
});

test('each query gives as many values as the description says', ({ task }) => {
  Object.assign(task.meta, { incidental: true });
  const gl: any = openGl();
  const program = gl.createShaderProgramv(gl.COMPUTE_SHADER, 1, [
    `#version 450
    layout(local_size_x = 1) in;
    uniform Block { int a, b, c; };
    layout(binding = 0) uniform atomic_uint first, second;
    void main() { if (a + b > c) atomicCounterIncrement(first); else atomicCounterIncrement(second); }`,
  ]);
  gl.bindVertexArray(gl.createVertexArrays(1)[0]);
  const queries: Record<string, (pname: number) => number[]> = {
    getDoublev: (pname) => gl.getDoublev(pname),
    getDoublei_v: (pname) => gl.getDoublei_v(pname, 0),
    getTexParameterfv: (pname) => gl.getTexParameterfv(gl.TEXTURE_2D, pname),
    getVertexAttribfv: (pname) => gl.getVertexAttribfv(1, pname),
    getProgramiv: (pname) => gl.getProgramiv(program, pname),
    getActiveUniformBlockiv: (pname) => gl.getActiveUniformBlockiv(program, 0, pname),
    getActiveAtomicCounterBufferiv: (pname) => gl.getActiveAtomicCounterBufferiv(program, 0, pname),
  };
  for (const [name, query] of Object.entries(queries)) {
    let answered = 0;
    for (const pname of new Set(Object.values(GL).filter((value) => value < 0x10000))) {
      const { length } = query(pname);
      if (gl.getError() !== gl.NO_ERROR) continue;
      answered++;
      const count = VALUE_COUNTS[pname] ?? 1;
      expect(length, `${name} 0x${pname.toString(16)}`).toBe(typeof count === 'number' ? count : query(count.query)[0]);
    }
    expect(answered, name).toBeGreaterThan(5);
  }
});
