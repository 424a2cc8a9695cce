import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { createContext } from '../../src/doors/desktop/index.js';
import { openGl } from '../support/gl.js';
import { hasMesa } from '../support/mesa.js';
import { COMMANDS } from './harness/arguments.js';
import { glassbox, mesa } from './harness/implementations.js';
import { DIFFERENCES } from './harness/mesa-differences.js';
import { checkSequences } from './harness/property.js';

describe('random command sequences over sharing contexts', () => {
  it('agree with the model, keep objects alive exactly while held, and return every byte', ({ task }) => {
    Object.assign(task.meta, { incidental: true });
    const { succeeded, failed, commands } = checkSequences(glassbox, { seed: 3, numRuns: 40 });
    expect(Object.keys(COMMANDS).filter((command) => !succeeded.has(command))).toEqual([]);
    expect(failed / commands).toBeGreaterThan(0.2);
  });

  it.skipIf(!hasMesa())('agree with the model on Mesa too, but for the listed differences', () => {
    const { withheld, commands } = checkSequences(() => mesa(), { seed: 3, numRuns: 10 });
    expect(withheld / commands).toBeLessThan(0.1);
  });
});

describe('random command sequences over sharing ES contexts', () => {
  it('agree with the model', ({ task }) => {
    Object.assign(task.meta, { incidental: true });
    const { succeeded } = checkSequences((variant) => glassbox(variant, 'es'), { seed: 3, numRuns: 15 });
    expect(succeeded.size).toBeGreaterThan(55);
  });

  it.skipIf(!hasMesa())('agree with the model on Mesa too, but for the listed differences', () => {
    const { withheld, commands } = checkSequences(() => mesa(undefined, 'es'), { seed: 3, numRuns: 5 });
    expect(withheld / commands).toBeLessThan(0.1);
  });
});

describe('where Mesa leaves the specification', () => {
  it.each(DIFFERENCES)('$title', ({ title, show, expected }) => {
    const gl = openGl();
    expect(show(gl, () => openGl({ share: gl }))).toEqual(expected);
    gl.getError();
    expect(readFileSync(new URL('../../docs/mesa-differences.md', import.meta.url), 'utf8')).toContain(title);
  });
});

describe('direct state access', () => {
  const small = fc.integer({ min: -1, max: 20 });
  const enums = (...names: string[]): fc.Arbitrary<string> => fc.constantFrom(...names);
  const bytes = fc.uint8Array({ minLength: 20, maxLength: 20 });
  const size = fc.constantFrom<number | string>(0, 1, 3, 4, 'BGRA');
  const type = enums('FLOAT', 'UNSIGNED_BYTE', 'INT', 'DOUBLE', 'INT_2_10_10_10_REV', 'LESS');
  const twin = (
    bound: string,
    named: string,
    ...parameters: fc.Arbitrary<unknown>[]
  ): fc.Arbitrary<[string, string, unknown[]]> =>
    fc.tuple(fc.constant(bound), fc.constant(named), fc.tuple(...parameters));
  const edits = fc.oneof(
    twin('bufferData', 'namedBufferData', small, bytes, enums('STATIC_DRAW', 'STREAM_COPY', 'LESS')),
    twin('bufferStorage', 'namedBufferStorage', small, bytes, fc.constantFrom(0, 3, 0x43, 0x103, 0x80)),
    twin('bufferSubData', 'namedBufferSubData', small, small, bytes),
    twin(
      'clearBufferSubData',
      'clearNamedBufferSubData',
      enums('R8', 'RG16'),
      small,
      small,
      enums('RED', 'RGBA'),
      enums('UNSIGNED_BYTE'),
      bytes,
    ),
    twin('mapBufferRange', 'mapNamedBufferRange', small, small, fc.constantFrom(1, 2, 0x12, 0x42)),
    twin('flushMappedBufferRange', 'flushMappedNamedBufferRange', small, small),
    twin('unmapBuffer', 'unmapNamedBuffer'),
    twin('vertexAttribFormat', 'vertexArrayAttribFormat', small, size, type, fc.boolean(), small),
    twin('vertexAttribIFormat', 'vertexArrayAttribIFormat', small, size, type, small),
    twin('vertexAttribLFormat', 'vertexArrayAttribLFormat', small, size, type, small),
    twin('vertexAttribBinding', 'vertexArrayAttribBinding', small, small),
    twin('vertexBindingDivisor', 'vertexArrayBindingDivisor', small, small),
    twin('bindVertexBuffer', 'vertexArrayVertexBuffer', small, fc.nat(2), small, small),
    twin('enableVertexAttribArray', 'enableVertexArrayAttrib', small),
    twin('disableVertexAttribArray', 'disableVertexArrayAttrib', small),
  );

  function outcome(sequence: [string, string, unknown[]][], direct: boolean): unknown[] {
    const gl: any = createContext({ width: 1, height: 1 });
    const [buffer] = gl.createBuffers(1);
    const [array] = gl.createVertexArrays(1);
    gl.bindBuffer(gl.ARRAY_BUFFER, direct ? 0 : buffer);
    gl.bindVertexArray(direct ? 0 : array);
    const results = sequence.map(([bound, named, parameters]) => {
      const isArray = /vertex/i.test(bound);
      const subject = direct ? [isArray ? array : buffer] : isArray ? [] : [gl.ARRAY_BUFFER];
      const result = gl[direct ? named : bound](
        ...subject,
        ...parameters.map((value) => (typeof value === 'string' ? gl[value] : value)),
      );
      return [String(result), gl.getError()];
    });
    const pnames = (prefix: string): number[] =>
      ['ENABLED', 'SIZE', 'TYPE', 'NORMALIZED', 'INTEGER', 'LONG', 'DIVISOR', 'BUFFER_BINDING'].map(
        (name) => gl[prefix + name],
      );
    for (let index = 0; index < 16; index++) {
      results.push(
        [...pnames('VERTEX_ATTRIB_ARRAY_'), gl.VERTEX_ATTRIB_RELATIVE_OFFSET, gl.VERTEX_BINDING_STRIDE].map((pname) =>
          gl.getVertexArrayIndexediv(array, index, pname),
        ),
      );
    }
    const state = [gl.BUFFER_SIZE, gl.BUFFER_USAGE, gl.BUFFER_ACCESS_FLAGS, gl.BUFFER_STORAGE_FLAGS].flatMap((pname) =>
      gl.getNamedBufferParameteriv(buffer, pname),
    );
    results.push(state, gl.getNamedBufferSubData(buffer, 0, state[0]));
    gl.destroy();
    return results;
  }

  it('gives the same results, errors and state as binding to edit', () => {
    fc.assert(
      fc.property(
        fc.array(edits, { maxLength: 40, size: 'max' }),
        (sequence) => void expect(outcome(sequence, true)).toEqual(outcome(sequence, false)),
      ),
      { seed: 45 },
    );
  });
});
