import { describe, expect, it } from 'vitest';
import type { GLContext } from '../../src/doors/desktop/index.js';
import {
  bindNewBuffer,
  buildProgram,
  COVER,
  expectRule,
  GREEN,
  itBreaks,
  openGl,
  pixelAt,
  useNewProgram,
} from '../support/gl.js';

const linked = (gl: GLContext): number => buildProgram(gl, { vertex: COVER, fragment: GREEN });

function separable(gl: GLContext, type: number, source: string): number {
  const block = type === gl.VERTEX_SHADER ? 'out gl_PerVertex { vec4 gl_Position; };' : '';
  return gl.createShaderProgramv(type, 2, [`#version 450\n${block}`, source]);
}

function drawnPixel(gl: GLContext): number[] {
  gl.clear(gl.COLOR_BUFFER_BIT);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  return pixelAt(gl);
}

describe('errors', () => {
  itBreaks({
    'program/wrong-kind: compiling a program': ['INVALID_OPERATION', (gl) => gl.compileShader(gl.createProgram())],
    'program/already-attached: attaching twice': ['INVALID_OPERATION', (gl) => gl.attachShader(linked(gl), 2)],
    'program/not-attached: detaching a stranger': [
      'INVALID_OPERATION',
      (gl) => gl.detachShader(gl.createProgram(), gl.createShader(gl.VERTEX_SHADER)),
    ],
    'program/not-linked: using a program before linking it': [
      'INVALID_OPERATION',
      (gl) => gl.useProgram(gl.createProgram()),
    ],
    'program/not-boolean: 2 as PROGRAM_SEPARABLE': [
      'INVALID_VALUE',
      (gl) => gl.programParameteri(gl.createProgram(), gl.PROGRAM_SEPARABLE, 2),
    ],
    'program/reserved-name: binding a built-in name': [
      'INVALID_OPERATION',
      (gl) => gl.bindAttribLocation(gl.createProgram(), 0, 'gl_Vertex'),
    ],
    'program/missing-stage: the layout of a stage that is not there': [
      'INVALID_OPERATION',
      (gl) => gl.getProgramiv(linked(gl), gl.GEOMETRY_VERTICES_OUT),
    ],
    'program/not-in-interface: the offset of an output': [
      'INVALID_OPERATION',
      (gl) => gl.getProgramResourceiv(linked(gl), gl.PROGRAM_OUTPUT, 0, 1, [gl.OFFSET]),
    ],
    'program/no-properties: a query for no properties': [
      'INVALID_VALUE',
      (gl) => gl.getProgramResourceiv(linked(gl), gl.PROGRAM_OUTPUT, 0, 0, []),
    ],
    'program/not-separable: a whole program in a pipeline': [
      'INVALID_OPERATION',
      (gl) => gl.useProgramStages(gl.genProgramPipelines(1)[0], gl.ALL_SHADER_BITS, linked(gl)),
    ],
    'common/bad-enum: every shader binary format': [
      'INVALID_ENUM',
      (gl) => gl.shaderBinary(1, [gl.createShader(gl.VERTEX_SHADER)], 1, null, 0),
    ],
    'compiler/link-failed: a link that fails': ['NO_ERROR', (gl) => gl.linkProgram(gl.createProgram())],
  });

  it('refuses two kinds of sampler on one unit, until they are moved apart', () => {
    const gl = openGl({ debug: false });
    const fragment =
      'uniform sampler2D a; uniform samplerCube b; out vec4 color; void main() { color = texture(a, vec2(0)) + texture(b, vec3(1)); }';
    const program = useNewProgram(gl, { vertex: COVER, fragment });
    expect(
      expectRule(gl, 'program/cannot-execute', gl.INVALID_OPERATION, () => gl.drawArrays(gl.TRIANGLES, 0, 3)),
    ).toContain('both read texture unit 0');
    gl.validateProgram(program);
    expect([...gl.getProgramiv(program, gl.VALIDATE_STATUS), gl.getProgramInfoLog(program)]).toEqual([
      0,
      expect.stringContaining('unit 0'),
    ]);
    gl.uniform1i(gl.getUniformLocation(program, 'b'), 1);
    expect(drawnPixel(gl)).toEqual([0, 0, 0, 255]);
  });
});

describe('lifetime', () => {
  it('keeps a deleted program and its shaders while it is current', () => {
    const gl = openGl();
    const program = useNewProgram(gl, { vertex: COVER, fragment: GREEN });
    const [shader] = gl.getAttachedShaders(program);
    gl.releaseShaderCompiler();
    gl.deleteProgram(program);
    expect([gl.isProgram(program), gl.isShader(shader), drawnPixel(gl)]).toEqual([true, true, [0, 255, 0, 255]]);
    gl.useProgram(0);
    expect([gl.isProgram(program), gl.isShader(shader)]).toEqual([false, false]);
  });

  it('lets a deleted shader go when it is detached', () => {
    const gl = openGl();
    const program = linked(gl);
    const [first, second] = gl.getAttachedShaders(program);
    gl.detachShader(program, first);
    expect([gl.isShader(first), gl.getAttachedShaders(program)]).toEqual([false, [second]]);
  });

  it('goes on running the old code after a failed link, and takes up new code after a good one', () => {
    const gl = openGl();
    const program = useNewProgram(gl, { vertex: COVER, fragment: GREEN });
    const relink = (source: string): number[] => {
      const shader = gl.getAttachedShaders(program)[1];
      gl.shaderSource(shader, 2, ['#version 450\n', source], null);
      gl.compileShader(shader);
      gl.linkProgram(program);
      return [...gl.getProgramiv(program, gl.LINK_STATUS), ...drawnPixel(gl)];
    };
    expect(relink('nonsense')).toEqual([0, 0, 255, 0, 255]);
    expect(relink(GREEN.replace('0, 1, 0', '1, 0, 0'))).toEqual([1, 255, 0, 0, 255]);
  });
});

describe('reflection', () => {
  const SOURCES = {
    vertex: `in vec4 position; in mat2 turns[2]; uniform Scene { mat4 view; vec3 sun; }; uniform struct { float a[3]; } s[2]; out vec2 v;
      void main() { v = turns[0] * turns[1] * sun.xy; gl_Position = view * position * s[1].a[2]; }`,
    fragment: `layout(binding = 2, offset = 4) uniform atomic_uint hits; layout(std430) buffer Data { vec2 points[]; }; out vec4 first, second;
      void main() { first = vec4(points[atomicCounterIncrement(hits)], 0, 1); second = vec4(1); }`,
  };

  function reflected(gl: GLContext): number {
    return buildProgram(gl, SOURCES, (program) => {
      gl.bindAttribLocation(program, 4, 'turns');
      gl.bindFragDataLocation(program, 0, 'first');
      gl.bindFragDataLocationIndexed(program, 0, 1, 'second');
      gl.transformFeedbackVaryings(program, 2, ['gl_SkipComponents1', 'v'], gl.INTERLEAVED_ATTRIBS);
    });
  }

  it('locates variables and their elements', () => {
    const gl = openGl();
    const program = reflected(gl);
    const base = gl.getUniformLocation(program, 's[1].a');
    const names = ['s[1].a[0]', 's[1].a[2]', 's[1].a[3]', 's[1].a[02]', 's[1]', 'view'];
    expect(names.map((name) => gl.getProgramResourceLocation(program, gl.UNIFORM, name))).toEqual([
      base,
      base + 2,
      -1,
      -1,
      -1,
      -1,
    ]);
    expect(['turns', 'turns[1]', 'v'].map((name) => gl.getAttribLocation(program, name))).toEqual([4, 6, -1]);
    expect([gl.getFragDataLocation(program, 'second'), gl.getFragDataIndex(program, 'second')]).toEqual([0, 1]);
    expect(gl.getProgramResourceLocationIndex(program, gl.PROGRAM_OUTPUT, 'first')).toBe(0);
    const index = gl.getProgramResourceIndex(program, gl.PROGRAM_INPUT, 'turns');
    expect(gl.getActiveAttrib(program, index)).toEqual({ name: 'turns[0]', size: 2, type: gl.FLOAT_MAT2 });
    expect(gl.getTransformFeedbackVarying(program, 1)).toEqual({ name: 'v', size: 1, type: gl.FLOAT_VEC2 });
  });

  it('describes blocks and their members', () => {
    const gl = openGl();
    const program = reflected(gl);
    const block = gl.getUniformBlockIndex(program, 'Scene');
    const [sun, missing] = gl.getUniformIndices(program, 2, ['sun', 'moon']);
    gl.uniformBlockBinding(program, block, 3);
    gl.shaderStorageBlockBinding(program, 0, 5);
    expect([gl.getActiveUniformBlockName(program, block), gl.getActiveUniformName(program, sun), missing]).toEqual([
      'Scene',
      'sun',
      gl.INVALID_INDEX,
    ]);
    expect(gl.getActiveUniformsiv(program, 1, [sun], gl.UNIFORM_OFFSET)).toEqual([64]);
    expect(
      [gl.UNIFORM_BLOCK_BINDING, gl.UNIFORM_BLOCK_DATA_SIZE].flatMap((pname) =>
        gl.getActiveUniformBlockiv(program, block, pname),
      ),
    ).toEqual([3, 80]);
    expect(gl.getActiveAtomicCounterBufferiv(program, 0, gl.ATOMIC_COUNTER_BUFFER_BINDING)).toEqual([2]);
    expect(
      gl.getProgramResourceiv(program, gl.SHADER_STORAGE_BLOCK, 0, 2, [
        gl.BUFFER_BINDING,
        gl.REFERENCED_BY_FRAGMENT_SHADER,
      ]),
    ).toEqual([5, 1]);
    expect(gl.getProgramResourceName(program, gl.BUFFER_VARIABLE, 0)).toBe('points[0]');
    expect(gl.getProgramInterfaceiv(program, gl.BUFFER_VARIABLE, gl.MAX_NAME_LENGTH)).toEqual([10]);
    expect(gl.getShaderPrecisionFormat(gl.FRAGMENT_SHADER, gl.LOW_FLOAT)).toEqual({ range: [127, 127], precision: 23 });
  });

  it('reads a block from the binding that it is moved to', () => {
    const gl = openGl();
    const program = useNewProgram(gl, {
      vertex: COVER,
      fragment: 'uniform B { vec4 c; }; out vec4 color; void main() { color = c; }',
    });
    const buffer = bindNewBuffer(gl, gl.UNIFORM_BUFFER, Float32Array.of(1, 0, 0, 1, 0, 0, 1, 1));
    gl.bindBuffersRange(gl.UNIFORM_BUFFER, 0, 2, [buffer, buffer], [0, 16], [16, 16]);
    expect(drawnPixel(gl)).toEqual([255, 0, 0, 255]);
    gl.uniformBlockBinding(program, 0, 1);
    expect(drawnPixel(gl)).toEqual([0, 0, 255, 255]);
  });
});

describe('binaries', () => {
  it('load into another context', () => {
    const first = openGl();
    const original = linked(first);
    const { binaryFormat, binary } = first.getProgramBinary(original)!;
    expect(first.getProgramiv(original, first.PROGRAM_BINARY_LENGTH)).toEqual([binary.length]);
    const gl = openGl();
    const program = gl.createProgram();
    gl.programParameteri(program, gl.PROGRAM_BINARY_RETRIEVABLE_HINT, gl.TRUE);
    gl.programBinary(program, binaryFormat, binary, binary.length);
    gl.useProgram(program);
    gl.bindVertexArray(gl.genVertexArrays(1)[0]);
    expect(drawnPixel(gl)).toEqual([0, 255, 0, 255]);
    gl.programBinary(program, binaryFormat, binary, binary.length - 1);
    expect(gl.getProgramiv(program, gl.LINK_STATUS)).toEqual([0]);
  });
});

describe('pipelines', () => {
  it('mix stages, and take uniforms through the active program', () => {
    const gl = openGl();
    const [pipeline] = gl.createProgramPipelines(1);
    const tinted = separable(
      gl,
      gl.FRAGMENT_SHADER,
      'layout(location = 0) uniform vec4 tint; out vec4 color; void main() { color = tint; }',
    );
    gl.bindVertexArray(gl.genVertexArrays(1)[0]);
    gl.bindProgramPipeline(pipeline);
    expect(
      expectRule(gl, 'program/cannot-execute', gl.INVALID_OPERATION, () => gl.drawArrays(gl.TRIANGLES, 0, 3)),
    ).toContain('has no programs');
    gl.useProgramStages(pipeline, gl.VERTEX_SHADER_BIT, separable(gl, gl.VERTEX_SHADER, COVER));
    gl.useProgramStages(pipeline, gl.FRAGMENT_SHADER_BIT, separable(gl, gl.FRAGMENT_SHADER, GREEN));
    expect(drawnPixel(gl)).toEqual([0, 255, 0, 255]);
    gl.useProgramStages(pipeline, gl.FRAGMENT_SHADER_BIT, tinted);
    gl.activeShaderProgram(pipeline, tinted);
    gl.uniform4f(0, 0, 0, 1, 1);
    expect([drawnPixel(gl), gl.getProgramPipelineiv(pipeline, gl.FRAGMENT_SHADER)]).toEqual([
      [0, 0, 255, 255],
      [tinted],
    ]);
    gl.deleteProgram(tinted);
    gl.deleteProgramPipelines(1, [pipeline]);
    expect([gl.isProgramPipeline(pipeline), gl.isProgram(tinted)]).toEqual([false, false]);
  });

  it('log stages that do not match when validated, but stay valid', () => {
    const gl = openGl();
    const [pipeline] = gl.genProgramPipelines(1);
    gl.useProgramStages(pipeline, gl.VERTEX_SHADER_BIT, separable(gl, gl.VERTEX_SHADER, COVER));
    gl.useProgramStages(
      pipeline,
      gl.FRAGMENT_SHADER_BIT,
      separable(gl, gl.FRAGMENT_SHADER, 'in vec4 shade; out vec4 color; void main() { color = shade; }'),
    );
    gl.validateProgramPipeline(pipeline);
    expect([gl.getProgramPipelineiv(pipeline, gl.VALIDATE_STATUS), gl.getProgramPipelineInfoLog(pipeline)]).toEqual([
      [1],
      expect.stringContaining('shade'),
    ]);
  });
});
