import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createContext, GLError } from '../../src/doors/desktop/index.js';
import { ENUM_GROUPS, SIGNATURES } from '../../src/generated/signatures.js';
import {
  bindNewBuffer,
  buildProgram,
  COVER,
  expectRule,
  GREEN,
  openGl,
  readBuffer,
  useNewProgram,
} from '../support/gl.js';

describe('what C could not express', () => {
  it.each<[RegExp, ErrorConstructor, (gl: any) => unknown]>([
    [/^bindBuffer: buffer is missing/, TypeError, (gl) => gl.bindBuffer(gl.ARRAY_BUFFER)],
    [/^bindBuffer: target is missing or undefined/, TypeError, (gl) => gl.bindBuffer(gl.ARRAY_BUFER, 0)],
    [
      /^bindBuffer: buffer must be a number, not an object \(Array\)/,
      TypeError,
      (gl) => gl.bindBuffer(gl.ARRAY_BUFFER, [1]),
    ],
    [/^viewport: width is NaN/, RangeError, (gl) => gl.viewport(0, 0, NaN, 1)],
    [/^clearColor: red must be a number, not a string/, TypeError, (gl) => gl.clearColor('1', 0, 0, 0)],
    [/^deleteBuffers: buffers is too short: 2 elements needed, 1 given/, RangeError, (gl) => gl.deleteBuffers(2, [1])],
    [/^genBuffers: buffers is too short/, RangeError, (gl) => gl.genBuffers(2, new Uint32Array(1))],
    [/^getIntegerv: data is too short: 4/, RangeError, (gl) => gl.getIntegerv(gl.VIEWPORT, new Int32Array(1))],
    [
      /^namedBufferData: data is too short: 8 bytes needed, 4 given/,
      RangeError,
      (gl) => gl.namedBufferData(1, 8, new Uint8Array(4), gl.STATIC_DRAW),
    ],
    [
      /^namedBufferData: data is a plain array.*Float32Array/,
      TypeError,
      (gl) => gl.namedBufferData(1, 4, [0.5], gl.STATIC_DRAW),
    ],
    [/^uniformMatrix4fv: value is too short: 16/, RangeError, (gl) => gl.uniformMatrix4fv(0, 1, false, [1, 2, 3])],
    [
      /^shaderSource: string must be an array of strings/,
      TypeError,
      (gl) => gl.shaderSource(1, 1, 'void main() {}', null),
    ],
    [/^getShaderInfoLog: infoLog is missing/, TypeError, (gl) => gl.getShaderInfoLog(1, 100)],
    [
      /^bindBuffersRange: offsets can be null only/,
      TypeError,
      (gl) => gl.bindBuffersRange(gl.UNIFORM_BUFFER, 0, 1, [1], null, null),
    ],
  ])('throws %s', (message, Kind, call) => {
    const gl = openGl();
    const buffer = bindNewBuffer(gl, gl.ARRAY_BUFFER, Uint8Array.of(1, 2));
    expect(() => call(gl)).toThrow(Kind);
    expect(() => call(gl)).toThrow(message);
    expect(readBuffer(gl, buffer)).toEqual([1, 2]);
    expect(gl.genBuffers(1)).toEqual([buffer + 1]);
  });

  it('takes plain arrays, offset views, bigints and arrays from another realm', () => {
    const gl = openGl();
    const buffer = bindNewBuffer(gl, gl.ARRAY_BUFFER, 6);
    gl.bufferSubData(gl.ARRAY_BUFFER, 0, 2, [1, 2]);
    gl.bufferSubData(gl.ARRAY_BUFFER, 2n, 2n, Uint8Array.of(9, 3, 4).subarray(1));
    gl.bufferSubData(gl.ARRAY_BUFFER, 4, 2, runInNewContext('Uint8Array.of(5, 6)'));
    expect(readBuffer(gl, buffer)).toEqual([1, 2, 3, 4, 5, 6]);
  });

  it('raises nothing but argument errors, whatever a command is given', ({ task }) => {
    Object.assign(task.meta, { incidental: true });
    const oddities = [
      0,
      1,
      2,
      3,
      4,
      -1,
      0.5,
      2 ** 31 - 1,
      2 ** 53,
      NaN,
      null,
      undefined,
      true,
      'gl_x',
      'u',
      [],
      [1, NaN],
      ['a'],
      {},
      1n,
    ];
    const choices = fc.array(fc.nat(), { minLength: 32, maxLength: 32 });
    const calls = fc.array(fc.tuple(fc.constantFrom(...Object.keys(SIGNATURES)), choices), {
      minLength: 300,
      maxLength: 300,
    });
    const property = fc.property(fc.noBias(fc.noShrink(calls)), (sequence) => {
      const gl: any = createContext({ width: 2, height: 2, memoryLimit: 1 << 20 });
      useNewProgram(gl, { vertex: COVER, fragment: 'uniform vec4 u; out vec4 color; void main() { color = u; }' });
      for (const target of ['ARRAY', 'ELEMENT_ARRAY', 'DRAW_INDIRECT']) bindNewBuffer(gl, gl[`${target}_BUFFER`], 64);
      gl.textureStorage2D(gl.createTextures(gl.TEXTURE_2D, 2)[0], 1, gl.RGBA8, 4, 4);
      for (const kind of ['Framebuffers', 'Renderbuffers', 'Samplers', 'TransformFeedbacks', 'ProgramPipelines'])
        gl[`create${kind}`](2);
      for (const [name, picks] of sequence) {
        const values = SIGNATURES[name].slice(2).map(([, type, group]: any, index) => {
          const pick = picks[index];
          const enums = ENUM_GROUPS[group]?.split(' ');
          // A draw of two billion vertices is no fault, only slow.
          if (picks[index + 16] % 8 === 0)
            return oddities.filter((value) => !/draw/i.test(name) || value !== 2 ** 31 - 1)[
              pick % (oddities.length - 1)
            ];
          if (type.includes('const GLchar')) return type.endsWith('**') ? ['u', 'v', 'w'] : 'u';
          if (type.endsWith('*')) return pick % 4 === 0 ? 0 : new Int32Array(64).fill(pick % 3);
          return enums ? gl[enums[pick % enums.length]] : pick % 3;
        });
        try {
          gl[name](...values);
        } catch (error) {
          const isArgumentError =
            (error instanceof TypeError || error instanceof RangeError) && error.message.startsWith(`${name}: `);
          if (!isArgumentError)
            throw new Error(`${name}(${values.join(' | ')}): ${(error as Error).stack}`, { cause: error });
        }
      }
      gl.destroy();
    });
    const { FUZZ_SEED = 1, FUZZ_RUNS = 30 } = process.env;
    expect(fc.check(property, { seed: Number(FUZZ_SEED), numRuns: Number(FUZZ_RUNS) }).errorInstance).toBeNull();
  }, 0);
});

describe('out-parameters', () => {
  it('writes the full form and returns the short one', () => {
    const gl = openGl();
    const names = new Uint32Array(3);
    expect(gl.genBuffers(2, names)).toBeUndefined();
    expect([...names, ...gl.genBuffers(1)]).toEqual([1, 2, 0, 3]);
    const wide = new BigInt64Array(1);
    gl.getInteger64v(gl.MAX_ELEMENT_INDEX, wide);
    expect(wide[0]).toBe(0xffffffffn);
    expect(gl.getIntegerv(gl.MAX_ELEMENT_INDEX)).toEqual([0x7fffffff]);
    expect(gl.getBooleanv(gl.DEBUG_OUTPUT)).toEqual([true]);
  });

  it('cuts text to its room, in UTF-8 with a terminator', () => {
    const gl = openGl();
    const shader = gl.createShader(gl.VERTEX_SHADER);
    gl.shaderSource(shader, 2, ['// é', 'abc'], [-1, 2]);
    const text = new Uint8Array(8).fill(9);
    const length = new Int32Array(1);
    gl.getShaderSource(shader, 6, length, text);
    expect([...text, length[0]]).toEqual([47, 47, 32, 0xc3, 0xa9, 0, 9, 9, 5]);
    expect(gl.getShaderSource(shader)).toBe('// éab');
    expect(gl.getShaderiv(shader, gl.SHADER_SOURCE_LENGTH)).toEqual([8]);
  });

  it('leaves them alone after an error', () => {
    const gl = openGl();
    const values = Int32Array.of(7);
    expectRule(gl, 'common/bad-enum', gl.INVALID_ENUM, () => gl.getIntegerv(gl.LESS, values));
    expectRule(gl, 'common/bad-enum', gl.INVALID_ENUM, () => expect(gl.getIntegerv(gl.LESS)).toEqual([]));
    expect(values[0]).toBe(7);
  });

  it('fills several at once, and skips null ones', () => {
    const gl = openGl();
    const program = buildProgram(gl, {
      vertex: 'uniform vec4 u[2]; void main() { gl_Position = u[1]; }',
      fragment: GREEN,
    });
    const [size, type, name] = [new Int32Array(1), new Uint32Array(1), new Uint8Array(8)];
    gl.getActiveUniform(program, 0, 8, null, size, type, name);
    expect([size[0], type[0], String.fromCharCode(...name.subarray(0, 5))]).toEqual([2, gl.FLOAT_VEC4, 'u[0]\0']);
    const shaders = new Uint32Array(2);
    gl.getAttachedShaders(program, 1, size, shaders);
    expect([size[0], ...shaders]).toEqual([1, gl.getAttachedShaders(program)[0], 0]);
  });
});

describe('throwOnError', () => {
  it('throws from the caller, and records the error too', () => {
    const gl = openGl({ throwOnError: true });
    let thrown: any;
    try {
      gl.bindBuffer(gl.ARRAY_BUFFER, 5);
    } catch (error) {
      thrown = error;
    }
    expect(thrown).toBeInstanceOf(GLError);
    expect(thrown).toMatchObject({ code: gl.INVALID_OPERATION, rule: 'name/never-generated', command: 'bindBuffer' });
    expect(thrown.stack.split('\n')[1]).toContain('arguments.test.ts');
    expect(gl.getError()).toBe(gl.INVALID_OPERATION);
  });
});
