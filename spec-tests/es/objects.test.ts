// With the other files here, this calls every command of ES 3.2 and its extensions.
import { expect, it } from 'vitest';
import { bindNewTexture, contents, itAndMesa, openEs, useEs } from '../support/es.js';
import { bindNewBuffer } from '../support/gl.js';

itAndMesa('makes, labels and deletes every kind of object', (gl: any) => {
  const kinds: [string, string, (name: number) => void][] = [
    ['Buffer', 'Buffers', (name) => gl.bindBuffer(gl.ARRAY_BUFFER, name)],
    ['Texture', 'Textures', (name) => gl.bindTexture(gl.TEXTURE_2D, name)],
    ['Sampler', 'Samplers', (name) => gl.bindSampler(0, name)],
    ['Renderbuffer', 'Renderbuffers', (name) => gl.bindRenderbuffer(gl.RENDERBUFFER, name)],
    ['Framebuffer', 'Framebuffers', (name) => gl.bindFramebuffer(gl.FRAMEBUFFER, name)],
    ['VertexArray', 'VertexArrays', (name) => gl.bindVertexArray(name)],
    ['ProgramPipeline', 'ProgramPipelines', (name) => gl.bindProgramPipeline(name)],
    ['TransformFeedback', 'TransformFeedbacks', (name) => gl.bindTransformFeedback(gl.TRANSFORM_FEEDBACK, name)],
    ['Query', 'Queries', (name) => gl.queryCounterEXT(name, gl.TIMESTAMP_EXT)],
  ];
  for (const [kind, plural, bind] of kinds) {
    const [name] = gl[`gen${plural}`](1);
    const identifier = gl[kind.replace(/\B[A-Z]/, '_$&').toUpperCase()];
    bind(name);
    gl.objectLabel(identifier, name, -1, kind);
    expect([gl[`is${kind}`](name), gl.getObjectLabel(identifier, name)]).toEqual([true, kind]);
    gl[`delete${plural}`](1, [name]);
    expect(gl[`is${kind}`](name)).toBe(false);
  }
});

itAndMesa('makes an object for a name that the program chose', (gl) => {
  gl.bindBuffer(gl.ARRAY_BUFFER, 70);
  gl.bindTexture(gl.TEXTURE_2D, 71);
  gl.bindFramebuffer(gl.FRAMEBUFFER, 72);
  gl.bindRenderbuffer(gl.RENDERBUFFER, 73);
  expect([gl.isBuffer(70), gl.isTexture(71), gl.isFramebuffer(72), gl.isRenderbuffer(73)]).toEqual([
    true,
    true,
    true,
    true,
  ]);
  expect(gl.getRenderbufferParameteriv(gl.RENDERBUFFER, gl.RENDERBUFFER_INTERNAL_FORMAT)).toEqual([gl.RGBA4]);
});

itAndMesa('fills, maps and copies buffers', (gl) => {
  bindNewBuffer(gl, gl.COPY_READ_BUFFER, Uint8Array.of(1, 2, 3, 4));
  gl.bufferSubData(gl.COPY_READ_BUFFER, 1, 1, Uint8Array.of(9));
  gl.mapBufferRange(gl.COPY_READ_BUFFER, 2, 2, gl.MAP_WRITE_BIT | gl.MAP_FLUSH_EXPLICIT_BIT)![0] = 8;
  gl.flushMappedBufferRange(gl.COPY_READ_BUFFER, 0, 1);
  gl.unmapBuffer(gl.COPY_READ_BUFFER);
  gl.mapBufferOES(gl.COPY_READ_BUFFER, gl.WRITE_ONLY_OES)![3] = 7;
  expect(gl.getBufferPointerv(gl.COPY_READ_BUFFER, gl.BUFFER_MAP_POINTER)[0]).not.toBeNull();
  gl.unmapBufferOES(gl.COPY_READ_BUFFER);
  gl.bindBuffer(gl.COPY_WRITE_BUFFER, gl.genBuffers(1)[0]);
  gl.bufferStorageEXT(gl.COPY_WRITE_BUFFER, 4, null, gl.MAP_READ_BIT);
  gl.copyBufferSubData(gl.COPY_READ_BUFFER, gl.COPY_WRITE_BUFFER, 0, 0, 4);
  expect(contents(gl, gl.COPY_WRITE_BUFFER, Uint8Array, 4)).toEqual([1, 9, 8, 7]);
  expect(gl.getBufferParameteriv(gl.COPY_WRITE_BUFFER, gl.BUFFER_SIZE)).toEqual([4]);
  expect(gl.getBufferParameteri64v(gl.COPY_WRITE_BUFFER, gl.BUFFER_IMMUTABLE_STORAGE_EXT)).toEqual([1]);
});

itAndMesa('waits for syncs and counts with queries', (gl) => {
  const [query] = gl.genQueries(1);
  useEs(gl);
  gl.beginQuery(gl.PRIMITIVES_GENERATED, query);
  expect(gl.getQueryiv(gl.PRIMITIVES_GENERATED, gl.CURRENT_QUERY)).toEqual([query]);
  gl.drawArrays(gl.TRIANGLES, 0, 6);
  gl.endQuery(gl.PRIMITIVES_GENERATED);
  const sync = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
  gl.waitSync(sync, 0, gl.TIMEOUT_IGNORED);
  gl.flush();
  gl.finish();
  expect(gl.clientWaitSync(sync, 0, 0)).toBe(gl.ALREADY_SIGNALED);
  expect(gl.getSynciv(sync, gl.SYNC_STATUS)).toEqual([gl.SIGNALED]);
  gl.objectPtrLabel(sync, -1, 'done');
  expect([gl.isSync(sync), gl.getObjectPtrLabel(sync)]).toEqual([true, 'done']);
  gl.deleteSync(sync);
  for (const get of [
    'getQueryObjectuiv',
    'getQueryObjectivEXT',
    'getQueryObjecti64vEXT',
    'getQueryObjectui64vEXT',
  ] as const)
    expect(gl[get](query, gl.QUERY_RESULT)).toEqual([2]);
});

it('has debug output', () => {
  const gl = openEs();
  gl.debugMessageControl(gl.DONT_CARE, gl.DEBUG_TYPE_POP_GROUP, gl.DONT_CARE, 0, null, false);
  gl.pushDebugGroup(gl.DEBUG_SOURCE_APPLICATION, 1, -1, 'group');
  gl.popDebugGroup();
  expect(gl.getDebugMessageLog(9).map(({ message }) => message)).toEqual(['group']);
  const heard: string[] = [];
  const listener = (...given: any[]) => void heard.push(given[5]);
  gl.debugMessageCallback(listener, null);
  gl.debugMessageInsert(gl.DEBUG_SOURCE_APPLICATION, gl.DEBUG_TYPE_MARKER, 2, gl.DEBUG_SEVERITY_HIGH, -1, 'mark');
  expect([heard, gl.getPointerv(gl.DEBUG_CALLBACK_FUNCTION)]).toEqual([['mark'], [listener]]);
  expect(gl.getGraphicsResetStatus()).toBe(gl.NO_ERROR);
});

itAndMesa('gives back the state that each command sets', (gl: any) => {
  const rows: [command: string, given: unknown[], pname: string, expected: number[]][] = [
    ['activeTexture', [gl.TEXTURE0 + 40], 'ACTIVE_TEXTURE', [gl.TEXTURE0 + 40]],
    ['blendColor', [0.25, 0.5, 0.75, 1], 'BLEND_COLOR', [0.25, 0.5, 0.75, 1]],
    ['blendEquation', [gl.HSL_HUE], 'BLEND_EQUATION_RGB', [gl.HSL_HUE]],
    ['blendEquationi', [0, gl.MIN], 'BLEND_EQUATION_RGB', [gl.MIN]],
    ['blendEquationSeparate', [gl.MIN, gl.MAX], 'BLEND_EQUATION_ALPHA', [gl.MAX]],
    ['blendEquationSeparatei', [0, gl.MIN, gl.FUNC_ADD], 'BLEND_EQUATION_ALPHA', [gl.FUNC_ADD]],
    ['blendFunc', [gl.ONE, gl.SRC_ALPHA], 'BLEND_DST_RGB', [gl.SRC_ALPHA]],
    ['blendFunci', [0, gl.ONE, gl.DST_ALPHA], 'BLEND_DST_RGB', [gl.DST_ALPHA]],
    ['blendFuncSeparate', [1, 1, 1, gl.SRC_COLOR], 'BLEND_DST_ALPHA', [gl.SRC_COLOR]],
    ['blendFuncSeparatei', [0, 1, 1, 1, gl.DST_COLOR], 'BLEND_DST_ALPHA', [gl.DST_COLOR]],
    ['clearDepthf', [0.5], 'DEPTH_CLEAR_VALUE', [0.5]],
    ['clearStencil', [3], 'STENCIL_CLEAR_VALUE', [3]],
    ['clipControlEXT', [gl.UPPER_LEFT_EXT, gl.ZERO_TO_ONE_EXT], 'CLIP_ORIGIN_EXT', [gl.UPPER_LEFT_EXT]],
    ['colorMask', [true, false, true, false], 'COLOR_WRITEMASK', [1, 0, 1, 0]],
    ['colorMaski', [0, false, false, true, true], 'COLOR_WRITEMASK', [0, 0, 1, 1]],
    ['cullFace', [gl.FRONT], 'CULL_FACE_MODE', [gl.FRONT]],
    ['depthFunc', [gl.EQUAL], 'DEPTH_FUNC', [gl.EQUAL]],
    ['depthMask', [false], 'DEPTH_WRITEMASK', [0]],
    ['depthRangef', [0.25, 2], 'DEPTH_RANGE', [0.25, 1]],
    ['enable', [gl.BLEND], 'BLEND', [1]],
    ['disablei', [gl.BLEND, 0], 'BLEND', [0]],
    ['enablei', [gl.BLEND, 0], 'BLEND', [1]],
    ['disable', [gl.DITHER], 'DITHER', [0]],
    ['frontFace', [gl.CW], 'FRONT_FACE', [gl.CW]],
    ['hint', [gl.GENERATE_MIPMAP_HINT, gl.NICEST], 'GENERATE_MIPMAP_HINT', [gl.NICEST]],
    ['lineWidth', [2], 'LINE_WIDTH', [2]],
    ['minSampleShading', [0.5], 'MIN_SAMPLE_SHADING_VALUE', [0.5]],
    ['patchParameteri', [gl.PATCH_VERTICES, 4], 'PATCH_VERTICES', [4]],
    ['pixelStorei', [gl.UNPACK_ROW_LENGTH, 5], 'UNPACK_ROW_LENGTH', [5]],
    ['polygonOffset', [1, 2], 'POLYGON_OFFSET_UNITS', [2]],
    ['polygonOffsetClampEXT', [1, 2, 3], 'POLYGON_OFFSET_CLAMP_EXT', [3]],
    ['primitiveBoundingBox', [1, 2, 3, 4, 5, 6, 7, 8], 'PRIMITIVE_BOUNDING_BOX', [1, 2, 3, 4, 5, 6, 7, 8]],
    ['sampleCoverage', [0.5, true], 'SAMPLE_COVERAGE_INVERT', [1]],
    ['scissor', [1, 2, 3, 4], 'SCISSOR_BOX', [1, 2, 3, 4]],
    ['stencilFunc', [gl.LESS, 1, 2], 'STENCIL_VALUE_MASK', [2]],
    ['stencilFuncSeparate', [gl.BACK, gl.LESS, 1, 3], 'STENCIL_BACK_VALUE_MASK', [3]],
    ['stencilMask', [4], 'STENCIL_WRITEMASK', [4]],
    ['stencilMaskSeparate', [gl.BACK, 5], 'STENCIL_BACK_WRITEMASK', [5]],
    ['stencilOp', [gl.INCR, gl.KEEP, gl.KEEP], 'STENCIL_FAIL', [gl.INCR]],
    ['stencilOpSeparate', [gl.BACK, gl.DECR, gl.KEEP, gl.KEEP], 'STENCIL_BACK_FAIL', [gl.DECR]],
    ['viewport', [4, 3, 2, 1], 'VIEWPORT', [4, 3, 2, 1]],
  ];
  for (const [command, given, pname, expected] of rows) {
    gl[command](...given);
    expect(gl.getFloatv(gl[pname]), command).toEqual(expected);
  }
  gl.sampleMaski(0, 5);
  expect([gl.isEnabled(gl.DITHER), gl.isEnabledi(gl.BLEND, 0), gl.isEnabledi(gl.BLEND, 1)]).toEqual([
    false,
    true,
    true,
  ]);
  expect([gl.getIntegeri_v(gl.SAMPLE_MASK_VALUE, 0), gl.getBooleani_v(gl.COLOR_WRITEMASK, 1)]).toEqual([
    [5],
    [true, false, true, false],
  ]);
  expect([gl.getBooleanv(gl.DEPTH_WRITEMASK), gl.getInteger64v(gl.DEPTH_BITS), gl.getIntegerv(gl.RED_BITS)]).toEqual([
    [false],
    [24],
    [8],
  ]);
  expect(gl.getString(gl.VERSION)).toMatch(/^OpenGL ES 3\.2 /);
  expect(gl.getString(gl.SHADING_LANGUAGE_VERSION)).toMatch(/^OpenGL ES GLSL ES 3\.20/);
  expect(gl.getString(gl.EXTENSIONS)!.split(' ')).toContain(gl.getStringi(gl.EXTENSIONS, 3));
});

itAndMesa('keeps the parameters of textures and samplers', (gl: any) => {
  bindNewTexture(gl);
  for (const [kind, subject] of [
    ['tex', gl.TEXTURE_2D],
    ['sampler', gl.genSamplers(1)[0]],
  ]) {
    const get = `get${kind[0].toUpperCase()}${kind.slice(1)}Parameter`;
    ['f', 'i'].forEach((suffix, index) => {
      gl[`${kind}Parameter${suffix}`](subject, gl.TEXTURE_MIN_LOD, index + 1);
      gl[`${kind}Parameter${suffix}v`](subject, gl.TEXTURE_MAX_LOD, [index + 3]);
      const levels = [gl.TEXTURE_MIN_LOD, gl.TEXTURE_MAX_LOD].flatMap((pname) =>
        gl[`${get}${suffix}v`](subject, pname),
      );
      expect(levels).toEqual([index + 1, index + 3]);
    });
    for (const [index, suffix] of ['Iiv', 'Iuiv'].entries()) {
      gl[`${kind}Parameter${suffix}`](subject, gl.TEXTURE_BORDER_COLOR, [index, 2, 3, 4]);
      expect(gl[get + suffix](subject, gl.TEXTURE_BORDER_COLOR)).toEqual([index, 2, 3, 4]);
    }
  }
});
