import { describe, expect, it } from 'vitest';
import type { GLContext } from '../../src/doors/desktop/index.js';
import { SIGNATURES } from '../../src/generated/signatures.js';
import { buildProgram, capturePoints, COVER, itBreaks, openGl, pixelAt, useNewProgram } from '../support/gl.js';

function using(gl: GLContext, declaration: string, value = 'vec4(u)'): number {
  return useNewProgram(gl, {
    vertex: `layout(location = 0) uniform ${declaration}; void main() { gl_Position = ${value}; }`,
  });
}

describe('errors', () => {
  const after =
    (declaration: string, call: (gl: GLContext, program: number) => unknown, value?: string) => (gl: GLContext) =>
      call(gl, using(gl, declaration, value));
  itBreaks({
    'uniform/no-program: a uniform with no program': ['INVALID_OPERATION', (gl) => gl.uniform1f(0, 1)],
    'uniform/bad-location: an unknown location': ['INVALID_OPERATION', after('float u', (gl) => gl.uniform1f(5, 1))],
    'uniform/wrong-type: an integer for a float': ['INVALID_OPERATION', after('float u', (gl) => gl.uniform1i(0, 1))],
    'uniform/not-array: a count of components': [
      'INVALID_OPERATION',
      after('vec4 u', (gl) => gl.uniform4fv(0, 4, new Float32Array(16))),
    ],
    'uniform/bad-unit: TEXTURE0 as a unit': [
      'INVALID_VALUE',
      after('sampler2D u', (gl) => gl.uniform1i(0, gl.TEXTURE0), 'texture(u, vec2(0))'),
    ],
    'program/too-small: reading a vec4 into 8 bytes': [
      'INVALID_OPERATION',
      after('vec4 u', (gl, program) => gl.getnUniformfv(program, 0, 8, new Float32Array(2))),
    ],
  });
});

describe('each command reaches the shader and reads back', () => {
  const NAME = /^uniform(Matrix)?([1-4])(?:x([2-4]))?(f|d|i|ui)(v?)$/;
  const TYPES: Record<string, [scalar: string, prefix: string]> = {
    f: ['float', ''],
    d: ['double', 'd'],
    i: ['int', 'i'],
    ui: ['uint', 'u'],
  };

  it.each(Object.keys(SIGNATURES).filter((name) => NAME.test(name)))('%s', (name) => {
    const gl: any = openGl();
    const [, matrix, first, second = first, suffix, vector] = NAME.exec(name)!;
    const [columns, rows] = matrix ? [Number(first), Number(second)] : [1, Number(first)];
    const [scalar, prefix] = TYPES[suffix];
    const type = matrix ? `${prefix}mat${columns}x${rows}` : rows === 1 ? scalar : `${prefix}vec${rows}`;
    const last = matrix ? `[${columns - 1}][0]` : rows === 1 ? '' : `[${rows - 1}]`;
    const program = useNewProgram(gl, {
      vertex: `uniform ${type} u[2]; layout(xfb_offset = 0) out float b; void main() { b = float(u[1]${last}); }`,
    });
    const location = gl.getUniformLocation(program, 'u[1]');
    const values = Array.from({ length: columns * rows }, (_, index) => index + 1);
    const rest = (given: number[], transpose: boolean): unknown[] =>
      matrix ? [1, transpose, given] : vector ? [1, given] : given;
    gl[name](location, ...rest(values, false));
    expect(gl[`getUniform${suffix}v`](program, location)).toEqual(values);
    expect(capturePoints(gl, () => gl.drawArrays(gl.POINTS, 0, 1), Float32Array, 1)).toEqual([
      matrix ? (columns - 1) * rows + 1 : rows,
    ]);
    gl[name.replace('uniform', 'programUniform')](
      program,
      location,
      ...rest(
        values.map((value) => value * 2),
        true,
      ),
    );
    const transposed = values.map((_, index) => 2 * values[(index % rows) * columns + Math.floor(index / rows)]);
    expect(gl[`getnUniform${suffix}v`](program, location)).toEqual(transposed);
  });
});

describe('loading', () => {
  it('ignores location -1 and elements past the end, and converts to bool', () => {
    const gl = openGl();
    const program = using(gl, 'bvec2 u[2]', 'vec4(u[0], u[1])');
    gl.uniform2fv(-1, 1, [1, 1]);
    gl.uniform2fv(1, 3, [-0, 0.5, 1, 1, 1, 1]);
    expect([0, 1].map((location) => gl.getUniformiv(program, location))).toEqual([
      [0, 0],
      [0, 1],
    ]);
  });

  it('gives each queued draw the value that it was made with', () => {
    const gl = openGl();
    useNewProgram(gl, {
      vertex: COVER,
      fragment: 'layout(location = 0) uniform float red; out vec4 color; void main() { color = vec4(red, 0, 0, 1); }',
    });
    for (const x of [0, 1]) {
      gl.viewport(x, 0, 1, 1);
      gl.uniform1f(0, (x + 1) / 5);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    }
    expect([pixelAt(gl, 0)[0], pixelAt(gl, 1)[0]]).toEqual([51, 102]);
  });

  it('starts again from the initializers at each link', () => {
    const gl = openGl();
    const program = buildProgram(gl, { vertex: 'uniform float u = 2.5; void main() { gl_Position = vec4(u); }' });
    gl.programUniform1f(program, 0, 7);
    gl.linkProgram(program);
    expect(gl.getUniformfv(program, 0)).toEqual([2.5]);
  });
});

describe('subroutines', () => {
  const VERTEX = `subroutine float Number(); subroutine float Other(); subroutine uniform Number chosen;
    layout(index = 0) subroutine(Number) float one() { return 1.0; }
    layout(index = 1) subroutine(Number) float two() { return 2.0; }
    layout(index = 2) subroutine(Other) float odd() { return 3.0; }
    layout(xfb_offset = 0) out float b; void main() { b = chosen(); }`;
  const choosing =
    (...indices: number[]) =>
    (gl: GLContext) => {
      useNewProgram(gl, { vertex: VERTEX });
      gl.uniformSubroutinesuiv(gl.VERTEX_SHADER, indices.length, indices);
    };

  itBreaks({
    'program/no-stage-program: subroutines with no program': [
      'INVALID_OPERATION',
      (gl) => gl.uniformSubroutinesuiv(gl.VERTEX_SHADER, 0, []),
    ],
    'program/subroutine-count: too many subroutine indices': ['INVALID_VALUE', choosing(0, 0)],
    'program/unknown-subroutine: an unknown subroutine index': ['INVALID_VALUE', choosing(9)],
    'program/incompatible-subroutine: a subroutine of another type': ['INVALID_OPERATION', choosing(2)],
  });

  it('are listed, chosen, and reset by useProgram', () => {
    const gl = openGl();
    const program = useNewProgram(gl, { vertex: VERTEX });
    const stage = [program, gl.VERTEX_SHADER] as const;
    const drawn = (): number[] => capturePoints(gl, () => gl.drawArrays(gl.POINTS, 0, 1), Float32Array, 1);
    expect([gl.getActiveSubroutineName(...stage, 1), gl.getActiveSubroutineUniformName(...stage, 0)]).toEqual([
      'two',
      'chosen',
    ]);
    expect(gl.getActiveSubroutineUniformiv(...stage, 0, gl.COMPATIBLE_SUBROUTINES)).toEqual([0, 1]);
    expect(gl.getProgramStageiv(...stage, gl.ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS)).toEqual([1]);
    gl.uniformSubroutinesuiv(gl.VERTEX_SHADER, 1, [gl.getSubroutineIndex(...stage, 'two')]);
    expect([
      drawn(),
      gl.getUniformSubroutineuiv(gl.VERTEX_SHADER, gl.getSubroutineUniformLocation(...stage, 'chosen')),
    ]).toEqual([[2], [1]]);
    gl.useProgram(program);
    expect(drawn()).toEqual([1]);
  });
});
