import { describe, expect, it } from 'vitest';
import { bindNewTexture, contents, COVER, HEADER, itAndMesa, openEs, pixel, useEs, WHITE } from '../support/es.js';
import { bindNewBuffer, expectRule } from '../support/gl.js';

describe('uniforms', () => {
  const shapes = [
    ...[1, 2, 3, 4].flatMap((size) =>
      Object.entries({ f: ['float', 'vec'], i: ['int', 'ivec'], ui: ['uint', 'uvec'] }).map(
        ([suffix, [scalar, vector]]) => ({
          type: size === 1 ? scalar : vector + size,
          command: size + suffix,
          size,
          suffix,
        }),
      ),
    ),
    ...[2, 3, 4].flatMap((columns) =>
      [2, 3, 4].map((rows) => {
        const shape = columns === rows ? columns : `${columns}x${rows}`;
        return { type: `mat${shape}`, command: `Matrix${shape}f`, size: columns * rows, suffix: 'f' };
      }),
    ),
  ];

  itAndMesa('take every form of every command', (gl: any) => {
    const declarations = shapes.map(({ type }) => `uniform ${type} u_${type};`).join('');
    const sum = shapes.map(({ type }) => `float(u_${type})`).join(' + ');
    const program = useEs(gl, { fragment: `${declarations} out vec4 color; void main() { color = vec4(${sum}); }` });
    let next = 0;
    for (const { type, command, size, suffix } of shapes) {
      const location = gl.getUniformLocation(program, `u_${type}`);
      const isMatrix = type.startsWith('mat');
      for (const [prefix, head] of [
        ['uniform', [location]],
        ['programUniform', [program, location]],
      ] as const) {
        for (const form of isMatrix ? ['v'] : ['', 'v']) {
          const values = Array.from({ length: size }, () => ++next);
          gl[prefix + command + form](...head, ...(form ? [1, ...(isMatrix ? [false] : []), values] : values));
          const [plain, bounded] = [0, 1].map(
            () => new { f: Float32Array, i: Int32Array, ui: Uint32Array }[suffix]!(size),
          );
          gl[`getUniform${suffix}v`](program, location, plain);
          gl[`getnUniform${suffix}v`](program, location, size * 4, bounded);
          expect([[...plain], [...bounded]], prefix + command + form).toEqual([values, values]);
        }
      }
    }
  });
});

itAndMesa('describes shaders and programs', (gl) => {
  const vertex =
    'in vec4 place; uniform Block { float member; }; out float copy; void main() { gl_Position = place; copy = member; }';
  const fragment = '#extension GL_EXT_blend_func_extended : require\nout vec4 color; void main() { color = vec4(1); }';
  const program = useEs(gl, { vertex, fragment }, (program) => {
    gl.bindAttribLocation(program, 3, 'place');
    gl.bindFragDataLocationEXT(program, 1, 'color');
    gl.bindFragDataLocationIndexedEXT(program, 2, 0, 'color');
    gl.transformFeedbackVaryings(program, 1, ['copy'], gl.SEPARATE_ATTRIBS);
    gl.programParameteri(program, gl.PROGRAM_BINARY_RETRIEVABLE_HINT, gl.TRUE);
  });
  gl.uniformBlockBinding(program, gl.getUniformBlockIndex(program, 'Block'), 5);
  gl.validateProgram(program);
  expect([
    gl.isProgram(program),
    gl.getProgramiv(program, gl.VALIDATE_STATUS)[0],
    gl.getProgramInfoLog(program),
    gl.getAttribLocation(program, 'place'),
    gl.getFragDataLocation(program, 'color'),
    gl.getFragDataIndexEXT(program, 'color'),
    gl.getProgramResourceLocationIndexEXT(program, gl.PROGRAM_OUTPUT, 'color'),
    gl.getActiveAttrib(program, 0)!.name,
    gl.getActiveUniform(program, 0)!.name,
    gl.getTransformFeedbackVarying(program, 0)!.name,
    gl.getActiveUniformBlockName(program, 0),
    gl.getActiveUniformBlockiv(program, 0, gl.UNIFORM_BLOCK_BINDING)[0],
    gl.getActiveUniformsiv(program, 1, gl.getUniformIndices(program, 1, ['member']), gl.UNIFORM_TYPE)[0],
    gl.getProgramInterfaceiv(program, gl.PROGRAM_INPUT, gl.ACTIVE_RESOURCES)[0],
    gl.getProgramResourceName(program, gl.UNIFORM, gl.getProgramResourceIndex(program, gl.UNIFORM, 'member')),
    gl.getProgramResourceLocation(program, gl.PROGRAM_INPUT, 'place'),
    gl.getProgramResourceiv(program, gl.PROGRAM_OUTPUT, 0, 1, [gl.LOCATION])[0],
  ]).toEqual([true, 1, '', 3, 2, 0, 0, 'place', 'member', 'copy', 'Block', 5, gl.FLOAT, 1, 'member', 3, 2]);

  const [shader] = gl.getAttachedShaders(program);
  expect([gl.getShaderSource(shader), gl.getShaderInfoLog(shader)]).toEqual([HEADER + vertex, '']);
  gl.detachShader(program, shader);
  expect(gl.isShader(shader)).toBe(false);
  gl.releaseShaderCompiler();
  expect(gl.getShaderPrecisionFormat(gl.FRAGMENT_SHADER, gl.HIGH_FLOAT)!.precision).toBe(23);
  gl.deleteProgram(program);
  expect(gl.getProgramiv(program, gl.DELETE_STATUS)).toEqual([1]);
});

it('loads a program from its binary', () => {
  const gl = openEs({ version: '3.0' });
  const sources = { vertex: `#version 300 es\n${COVER}`, fragment: `#version 300 es\nprecision lowp float; ${WHITE}` };
  const { binaryFormat, binary } = gl.getProgramBinary(useEs(gl, sources))!;
  const program = gl.createProgram();
  gl.programBinary(program, binaryFormat, binary, binary.length);
  gl.useProgram(program);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  expect(pixel(gl)).toEqual([255, 255, 255, 255]);
});

describe('a pipeline', () => {
  function bindPipeline(gl: any, output: string, input: string): number {
    const [pipeline] = gl.genProgramPipelines(1);
    const vertex = gl.createShaderProgramv(gl.VERTEX_SHADER, 1, [HEADER + output + COVER]);
    gl.useProgramStages(pipeline, gl.VERTEX_SHADER_BIT, vertex);
    gl.useProgramStages(
      pipeline,
      gl.FRAGMENT_SHADER_BIT,
      gl.createShaderProgramv(gl.FRAGMENT_SHADER, 1, [HEADER + input + WHITE]),
    );
    gl.activeShaderProgram(pipeline, vertex);
    gl.bindProgramPipeline(pipeline);
    gl.validateProgramPipeline(pipeline);
    return pipeline;
  }

  itAndMesa('draws when its stages match', (gl) => {
    const pipeline = bindPipeline(gl, 'out float a;', 'in float a;');
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    expect([gl.getProgramPipelineiv(pipeline, gl.VALIDATE_STATUS), gl.getProgramPipelineInfoLog(pipeline)]).toEqual([
      [1],
      '',
    ]);
    expect(pixel(gl)).toEqual([255, 255, 255, 255]);
  });

  it.each([
    ['out float a;', '', 'has no matching input'],
    ['', 'in float a;', 'has no matching output'],
    ['out float a;', 'in lowp float a;', 'has another precision'],
  ])('is refused with "%s" before "%s"', (output, input, reason) => {
    const gl = openEs();
    expect(gl.getProgramPipelineInfoLog(bindPipeline(gl, output, input))).toContain(reason);
    const message = expectRule(gl, 'program/cannot-execute', gl.INVALID_OPERATION, () =>
      gl.drawArrays(gl.POINTS, 0, 1),
    );
    expect(message).toContain('OpenGL ES 3.2 §11.1.3.11');
  });
});

itAndMesa('computes into buffers and images', (gl) => {
  const texture = bindNewTexture(gl);
  gl.texStorage2D(gl.TEXTURE_2D, 1, gl.R32UI, 1, 1);
  gl.clearTexImageEXT(texture, 0, gl.RED_INTEGER, gl.UNSIGNED_INT, Uint32Array.of(10));
  gl.bindImageTexture(0, texture, 0, false, 0, gl.READ_WRITE, gl.R32UI);
  gl.bindBufferRange(gl.SHADER_STORAGE_BUFFER, 0, bindNewBuffer(gl, gl.SHADER_STORAGE_BUFFER, 16), 0, 4);
  useEs(gl, {
    compute: `layout(local_size_x = 1) in; layout(r32ui) uniform highp uimage2D image; buffer Result { uint last; };
      void main() { last = imageAtomicAdd(image, ivec2(0), 5u); }`,
  });
  gl.dispatchCompute(1, 1, 1);
  gl.memoryBarrierByRegion(gl.SHADER_IMAGE_ACCESS_BARRIER_BIT);
  bindNewBuffer(gl, gl.DISPATCH_INDIRECT_BUFFER, Uint32Array.of(1, 1, 1));
  gl.dispatchComputeIndirect(0);
  gl.memoryBarrier(gl.ALL_BARRIER_BITS);
  expect(contents(gl, gl.SHADER_STORAGE_BUFFER, Uint32Array, 1)).toEqual([15]);
  expect(gl.getInteger64i_v(gl.SHADER_STORAGE_BUFFER_SIZE, 0)).toEqual([4]);
});

itAndMesa('tessellates, and passes blocks through a geometry shader', (gl) => {
  useEs(gl, {
    vertex: 'void main() {}',
    tessControl: `layout(vertices = 1) out; patch out float green;
      void main() {
        gl_TessLevelOuter = float[](1., 1., 1., 1.); gl_TessLevelInner = float[](1., 1.);
        gl_BoundingBox[0] = vec4(-1, -1, -1, 1); gl_BoundingBox[1] = vec4(1); green = 0.2;
      }`,
    tessEvaluation: `layout(quads) in; patch in float green; out Data { float value; } data;
      void main() { gl_Position = vec4(gl_TessCoord.xy * 2. - 1., 0, 1); data.value = green; }`,
    geometry: `layout(triangles, invocations = 1) in; layout(triangle_strip, max_vertices = 3) out;
      in Data { float value; } data[]; out float shade;
      void main() { for (int i = 0; i < 3; i++) { gl_Position = gl_in[i].gl_Position; shade = data[i].value; EmitVertex(); } }`,
    fragment:
      'in float shade; out vec4 color; void main() { precise float sum = fma(shade, 2., 0.); color = vec4(0, sum, gl_Layer, 1); }',
  });
  gl.drawArrays(gl.PATCHES, 0, 3);
  expect(pixel(gl, 2, 1)).toEqual([0, 102, 0, 255]);
});

describe('the language', () => {
  const log = (version: string, type: string, source: string): string => {
    const gl: any = openEs({ version: version as '3.2' });
    const shader = gl.createShader(gl[`${type}_SHADER`]);
    gl.shaderSource(shader, 1, [`${source}\nvoid main() {}`], null);
    gl.compileShader(shader);
    return gl.getShaderiv(shader, gl.COMPILE_STATUS)[0] ? 'compiles' : gl.getShaderInfoLog(shader);
  };
  const es31 = (extension: string): string => `#version 310 es\n#extension GL_${extension} : require\n`;

  it.each([
    ['2.0', 'VERTEX', 'attribute vec4 a; uniform float b[__VERSION__ == 100 ? 1 : -1];', 'compiles'],
    ['2.0', 'VERTEX', '#version 300 es', 'this context accepts 100'],
    ['3.1', 'VERTEX', '#version 320 es', 'accepts 100, 300 es, 310 es'],
    ['3.2', 'VERTEX', '#version 330', 'is not supported'],
    ['3.1', 'VERTEX', es31('OES_gpu_shader5'), 'is not supported'],
    ['3.2', 'GEOMETRY', '#version 310 es', 'needs GLSL ES 3.20 or #extension GL_OES_geometry_shader'],
    ['3.2', 'GEOMETRY', `${es31('EXT_geometry_shader')}out Block { float a; };`, 'compiles'],
    [
      '3.2',
      'VERTEX',
      `${es31('ANDROID_extension_pack_es31a')}uniform highp samplerBuffer a; precise out float b;`,
      'compiles',
    ],
    ['3.2', 'VERTEX', `${es31('EXT_shader_implicit_conversions')}const float a = 1; const uint b = 1;`, 'compiles'],
    ['3.2', 'VERTEX', `${HEADER}const float a = 1;`, 'cannot use int'],
    ['3.2', 'GEOMETRY', `${HEADER}void f() { gl_PointSize = 1.; }`, 'GL_OES_geometry_point_size'],
    ['3.2', 'TESS_CONTROL', `${HEADER}float f() { return gl_in[0].gl_PointSize; }`, 'GL_OES_tessellation_point_size'],
    ['3.2', 'TESS_CONTROL', `${HEADER}struct S { float a; }; out S each[];`, 'compiles'],
    ['3.2', 'TESS_CONTROL', `${HEADER}struct S { float a; }; patch out S all[2];`, 'cannot nest'],
    ['3.2', 'VERTEX', `${HEADER}buffer B { int a; } b[2]; int f(int i) { return b[i].a; }`, 'by a variable'],
    ['3.2', 'VERTEX', `${HEADER}float image2DShadow;`, 'compiles'],
    ['3.2', 'VERTEX', `${HEADER}float ${'a'.repeat(1025)};`, '1024'],
  ])('%# in ES %s, a %s shader', (version, type, source, outcome) => {
    expect(log(version, type, source).replaceAll(',', '')).toContain(outcome.replaceAll(',', ''));
  });

  it.each([
    [
      'blocks that are only declared count against the limit',
      'uniform B { float a; } b[15];',
      '',
      'number of uniform blocks',
    ],
    [
      'a member without a size does not match one with a size',
      'buffer B { float a[]; };',
      'buffer B { float a[2]; };',
      'differ',
    ],
  ])('does not link where %s', (_, vertex, fragment, reason) => {
    expect(() => useEs(openEs(), { vertex: vertex + COVER, fragment: fragment + WHITE })).toThrow(reason);
  });
});

itAndMesa('a pipeline needs no fragment shader to draw', (gl) => {
  const [pipeline] = gl.genProgramPipelines(1);
  gl.bindProgramPipeline(pipeline);
  const source = '#version 310 es\nvoid main() { gl_Position = vec4(0); }';
  gl.useProgramStages(pipeline, gl.VERTEX_SHADER_BIT, gl.createShaderProgramv(gl.VERTEX_SHADER, 1, [source]));
  gl.enable(gl.RASTERIZER_DISCARD);
  gl.drawArrays(gl.POINTS, 0, 1);
  expect(gl.getError()).toBe(gl.NO_ERROR);
});

itAndMesa('a block cannot be an array of arrays', (gl) => {
  const compiles = (dimensions: string) => {
    const shader = gl.createShader(gl.VERTEX_SHADER);
    gl.shaderSource(shader, 1, [`${HEADER}uniform Block { float value; } blocks${dimensions}; void main() {}`], null);
    gl.compileShader(shader);
    return gl.getShaderiv(shader, gl.COMPILE_STATUS)[0];
  };
  expect(['[2]', '[2][2]'].map(compiles)).toEqual([1, 0]);
});
