import { describe, expect, it } from 'vitest';
import { BLACK, cover, GREEN, openOld, RED, rows, WHITE } from '../support/compatibility.js';
import {
  bindNewBuffer,
  COVER,
  expectRule,
  openGl,
  pixelAt,
  readBuffer,
  reportsOf,
  useNewProgram,
} from '../support/gl.js';

describe('old extensions', () => {
  it('EXT_transform_feedback records from an offset to the end of the buffer', () => {
    const gl = openOld();
    const vertex = 'out float value; void main() { value = 7.0; }';
    useNewProgram(gl, { vertex }, (program) =>
      gl.transformFeedbackVaryings(program, 1, ['value'], gl.SEPARATE_ATTRIBS),
    );
    const buffer = bindNewBuffer(gl, gl.TRANSFORM_FEEDBACK_BUFFER, 12);
    gl.bindBufferOffsetEXT(gl.TRANSFORM_FEEDBACK_BUFFER, 0, buffer, 4);
    gl.beginTransformFeedback(gl.POINTS);
    gl.drawArrays(gl.POINTS, 0, 3);
    gl.endTransformFeedback();
    expect(readBuffer(gl, buffer, Float32Array)).toEqual([0, 7, 7]);
  });

  it('NV_copy_image copies only within one format', () => {
    const gl = openOld();
    const [first, second, other] = gl.createTextures(gl.TEXTURE_2D, 3);
    for (const name of [first, second, other]) gl.textureStorage2D(name, 1, name === other ? gl.R32F : gl.RGBA8, 1, 1);
    gl.clearTexImage(first, 0, gl.RGBA, gl.UNSIGNED_BYTE, Uint8Array.from(RED));
    const copy = (to) =>
      gl.copyImageSubDataNV(first, gl.TEXTURE_2D, 0, 0, 0, 0, to, gl.TEXTURE_2D, 0, 0, 0, 0, 1, 1, 1);
    copy(second);
    expect([...gl.getTextureImage(second, 0, gl.RGBA, gl.UNSIGNED_BYTE)!]).toEqual(RED);
    expectRule(gl, 'transfer/copy-incompatible', gl.INVALID_OPERATION, () => copy(other));
  });

  it('NV_primitive_restart starts a new strip, by a command or by an index', () => {
    const gl = openOld({ width: 4, height: 1 });
    const ends = [-1, -0.5, 0.5, 1].map((x) => [x, 0]);
    gl.begin(gl.LINE_STRIP);
    ends.forEach((end, index) => [index === 2 && gl.primitiveRestartNV(), gl.vertex2fv(end)]);
    gl.end();
    expect(rows(gl)).toEqual(['w..w']);
    gl.color3f(1, 0, 0);
    gl.vertexPointer(2, gl.FLOAT, 0, Float32Array.from(ends.flat()));
    for (const array of [gl.VERTEX_ARRAY, gl.PRIMITIVE_RESTART_NV]) gl.enableClientState(array);
    gl.primitiveRestartIndexNV(9);
    gl.drawElements(gl.LINE_STRIP, 5, gl.UNSIGNED_BYTE, Uint8Array.of(0, 1, 9, 2, 3));
    expect(rows(gl)).toEqual(['r..r']);
  });

  it.each([
    ['EYE_PLANE_ABSOLUTE_NV', 191],
    ['EYE_PLANE', 255],
    ['EYE_RADIAL_NV', 64],
  ])('NV_fog_distance measures by %s', (mode, red) => {
    const gl = openOld();
    gl.enable(gl.FOG);
    gl.fogi(gl.FOG_MODE, gl.LINEAR);
    gl.fogf(gl.FOG_END, 2);
    gl.fogi(gl.FOG_DISTANCE_MODE_NV, gl[mode]);
    gl.translatef(0, 0, -0.5);
    cover(gl);
    expect(pixelAt(gl)[0]).toBe(red);
  });

  it('NV_copy_depth_to_color takes the bytes of depth and stencil for a color', () => {
    const gl = openOld();
    gl.clearDepth(0x102030 / 0xffffff);
    gl.clearStencil(0x40);
    gl.clear(gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
    gl.copyPixels(0, 0, 1, 1, gl.DEPTH_STENCIL_TO_BGRA_NV);
    expect(pixelAt(gl)).toEqual([0x30, 0x20, 0x10, 0x40]);
  });

  it.each([
    ['vertex', 'VERTEX', [2, 'FLOAT']],
    ['color', 'COLOR', [3, 'FLOAT']],
    ['texCoord', 'TEXTURE_COORD', [2, 'FLOAT']],
    ['normal', 'NORMAL', ['FLOAT']],
    ['index', 'INDEX', ['FLOAT']],
    ['edgeFlag', 'EDGE_FLAG', []],
  ])('EXT_vertex_array takes a count for the %s array', (command, array, format) => {
    const gl = openOld();
    gl[`${command}PointerEXT`](...format.map((each) => gl[each] ?? each), 16, 3, new Float32Array(12));
    expect(['STRIDE', 'COUNT_EXT'].flatMap((name) => gl.getIntegerv(gl[`${array}_ARRAY_${name}`]))).toEqual([16, 3]);
  });

  it('samples ASTC, and lists only the formats that suit any image', () => {
    const gl = openOld();
    const oneColor = Uint8Array.from(Buffer.from('fcfdffffffffffff0000ffff0000ffff', 'hex'));
    gl.compressedTexImage2D(gl.TEXTURE_2D, 0, gl.COMPRESSED_RGBA_ASTC_6x5_KHR, 1, 1, 0, 16, oneColor);
    gl.enable(gl.TEXTURE_2D);
    cover(gl);
    expect(pixelAt(gl)).toEqual(GREEN);
    expect(gl.getIntegerv(gl.COMPRESSED_TEXTURE_FORMATS)).toContain(gl.COMPRESSED_RGB_S3TC_DXT1_EXT);
    expect(gl.getIntegerv(gl.COMPRESSED_TEXTURE_FORMATS)).not.toContain(gl.COMPRESSED_RED_RGTC1);
  });

  it.each(['Env', 'Local'])('EXT_gpu_program_parameters sets several %s parameters', (kind) => {
    const gl = openOld();
    gl[`program${kind}Parameters4fvEXT`](gl.VERTEX_PROGRAM_ARB, 1, 2, [1, 2, 3, 4, 5, 6, 7, 8]);
    expect(gl[`getProgram${kind}ParameterfvARB`](gl.VERTEX_PROGRAM_ARB, 2)).toEqual([5, 6, 7, 8]);
  });

  it.each(['core', 'es'] as const)('KHR_parallel_shader_compile has every compile complete in %s', (profile) => {
    const gl = openGl({ profile });
    gl.maxShaderCompilerThreadsKHR(2);
    expect([
      gl.getIntegerv(gl.MAX_SHADER_COMPILER_THREADS_KHR),
      gl.getShaderiv(gl.createShader(gl.VERTEX_SHADER), gl.COMPLETION_STATUS_KHR),
      gl.getProgramiv(gl.createProgram(), gl.COMPLETION_STATUS_KHR),
    ]).toEqual([[2], [1], [1]]);
  });
});

it('links a program with no shaders, which leaves every stage to fixed function', () => {
  const gl = openOld();
  const program = gl.createProgram();
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.color3f(0, 1, 0);
  cover(gl);
  expect([gl.getError(), gl.getProgramiv(program, gl.ACTIVE_UNIFORMS), pixelAt(gl)]).toEqual([0, [0], GREEN]);
});

it('shows the sanitizer the fragments of a bitmap', () => {
  const gl = openOld({ sanitize: true });
  const vertex = 'void main() { gl_Position = vec4(0); }';
  useNewProgram(gl, { vertex, fragment: 'out vec4 color; void main() { vec4 unset; color = unset; }' });
  const reports = reportsOf(gl, () => [gl.bitmap(1, 1, 0, 0, 0, 0, Uint8Array.of(255)), gl.finish(), pixelAt(gl)]);
  expect(reports.map(({ message }) => message).join()).toContain('unset');
  expect(pixelAt(gl)).toEqual(BLACK);
});

it('clamps the colors that it is asked for only while it clamps fragments', () => {
  const gl = openOld();
  const color = [2, -1, 0.5, 1] as const;
  gl.clearColor(...color);
  gl.blendColor(...color);
  gl.fogfv(gl.FOG_COLOR, color);
  gl.texEnvfv(gl.TEXTURE_ENV, gl.TEXTURE_ENV_COLOR, color);
  gl.texParameterfv(gl.TEXTURE_2D, gl.TEXTURE_BORDER_COLOR, color);
  const colors = () => [
    ...[gl.COLOR_CLEAR_VALUE, gl.BLEND_COLOR, gl.FOG_COLOR].map((pname) => gl.getFloatv(pname)),
    gl.getTexEnvfv(gl.TEXTURE_ENV, gl.TEXTURE_ENV_COLOR),
    gl.getTexParameterfv(gl.TEXTURE_2D, gl.TEXTURE_BORDER_COLOR),
  ];
  expect(colors()).toEqual(Array(5).fill([1, 0, 0.5, 1]));
  gl.clampColor(gl.CLAMP_FRAGMENT_COLOR, gl.FALSE);
  expect(colors()).toEqual(Array(5).fill(color));
});

it('has no texture enabled on a unit that only shaders can use', () => {
  const gl = openOld();
  expect([gl.isEnabledi(gl.TEXTURE_2D, 20), gl.getError()]).toEqual([false, gl.NO_ERROR]);
});

it('has a step for linear fog that starts where it ends', () => {
  const gl = openOld();
  gl.enable(gl.FOG);
  gl.fogi(gl.FOG_MODE, gl.LINEAR);
  for (const pname of [gl.FOG_START, gl.FOG_END]) gl.fogf(pname, 0.25);
  cover(gl);
  expect(pixelAt(gl)).toEqual(WHITE);
});

it('reports 8 bits for the channels of RGTC', () => {
  const gl = openGl();
  expect(gl.getInternalformativ(gl.TEXTURE_2D, gl.COMPRESSED_RED_RGTC1, gl.INTERNALFORMAT_RED_SIZE)).toEqual([8]);
});

it('leaves alpha alone in every buffer while the first holds integers', () => {
  const gl = openGl();
  const [framebuffer] = gl.createFramebuffers(1);
  gl.createRenderbuffers(2).forEach((name, index) => {
    gl.namedRenderbufferStorageMultisample(name, 4, index ? gl.RGBA8 : gl.RGBA8I, 1, 1);
    gl.namedFramebufferRenderbuffer(framebuffer, gl.COLOR_ATTACHMENT0 + index, gl.RENDERBUFFER, name);
  });
  gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, framebuffer);
  gl.drawBuffers(2, [gl.COLOR_ATTACHMENT0, gl.COLOR_ATTACHMENT1]);
  gl.bindVertexArray(gl.genVertexArrays(1)[0]);
  const outputs = 'layout(location = 0) out ivec4 id; layout(location = 1) out vec4 color;';
  useNewProgram(gl, { vertex: COVER, fragment: `${outputs} void main() { id = ivec4(0); color = vec4(0.2); }` });
  gl.enable(gl.SAMPLE_ALPHA_TO_ONE);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  gl.namedFramebufferReadBuffer(framebuffer, gl.COLOR_ATTACHMENT1);
  gl.blitNamedFramebuffer(framebuffer, 0, 0, 0, 1, 1, 0, 0, 1, 1, gl.COLOR_BUFFER_BIT, gl.NEAREST);
  expect(pixelAt(gl)).toEqual([51, 51, 51, 51]);
});
