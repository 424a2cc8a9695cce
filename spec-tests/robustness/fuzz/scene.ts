// Builds any program, gives it something for each of its inputs, and draws with it.
import * as GL from '../../../src/generated/constants.js';
import type { FuzzCase } from '../../glsl/fuzzing.js';
import type { Random } from './random.js';

export const enums = (names: string): number[] => names.split(/\s+/).map((name) => (GL as any)[name]);

const COVER =
  '#version 450\nvoid main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }';
const INDEXED_TARGETS = enums('UNIFORM_BUFFER SHADER_STORAGE_BUFFER ATOMIC_COUNTER_BUFFER');
const PLAIN_TARGETS = enums(
  'ARRAY_BUFFER ELEMENT_ARRAY_BUFFER DRAW_INDIRECT_BUFFER DISPATCH_INDIRECT_BUFFER PARAMETER_BUFFER COPY_READ_BUFFER COPY_WRITE_BUFFER',
);
const FORMATS = enums('RGBA8 RGBA8 R32I RGBA32F R8UI RGBA16F SRGB8_ALPHA8 DEPTH_COMPONENT24 COMPRESSED_RG_RGTC2');
export const FILTERS = enums('NEAREST LINEAR LINEAR_MIPMAP_LINEAR NEAREST_MIPMAP_NEAREST');
export const WRAPS = enums('REPEAT MIRRORED_REPEAT CLAMP_TO_EDGE CLAMP_TO_BORDER MIRROR_CLAMP_TO_EDGE');

/** The program, in use; or 0 if it does not link. */
export function useShaders(gl: any, shaders: FuzzCase['shaders']): number {
  const program = gl.createProgram();
  const isAlone = shaders.length === 1 && shaders[0].stage === 'fragment';
  for (const { stage, source } of isAlone ? [...shaders, { stage: 'vertex', source: COVER }] : shaders) {
    const shader = gl.createShader(gl[`${stage.replace(/[A-Z]/, '_$&').toUpperCase()}_SHADER`]);
    gl.shaderSource(shader, 1, [source], null);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramiv(program, gl.LINK_STATUS)[0]) return 0;
  gl.useProgram(program);
  return program;
}

function newBuffer(gl: any, random: Random): number {
  const [buffer] = gl.createBuffers(1);
  const data = random.words(random.pick([1, 16, 256, 256, 1024]));
  gl.namedBufferData(buffer, data.byteLength - random.below(2), data, gl.DYNAMIC_DRAW);
  return buffer;
}

export function bindBuffers(gl: any, random: Random): void {
  gl.bindVertexArray(gl.createVertexArrays(1)[0]);
  for (const target of PLAIN_TARGETS) gl.bindBuffer(target, newBuffer(gl, random));
  for (let index = 0; index < 3; index++) {
    for (const target of INDEXED_TARGETS) gl.bindBufferBase(target, index, newBuffer(gl, random));
    gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, index, newBuffer(gl, random));
    gl.vertexAttribPointer(index, 2 + random.below(3), gl.FLOAT, false, 0, 0);
    gl.enableVertexAttribArray(index);
  }
}

function newTexture(gl: any, random: Random, target: number, format: number): number {
  const [texture] = gl.createTextures(target, 1);
  const size = random.pick([1, 4, 5, 16]);
  const levels = size > 1 ? 2 : 1;
  if (target === gl.TEXTURE_2D || target === gl.TEXTURE_CUBE_MAP)
    gl.textureStorage2D(texture, levels, format, size, size);
  else if (target === gl.TEXTURE_1D) gl.textureStorage1D(texture, levels, format, size);
  else if (target === gl.TEXTURE_2D_MULTISAMPLE) gl.textureStorage2DMultisample(texture, 4, format, size, size, true);
  else if (target === gl.TEXTURE_BUFFER) gl.textureBuffer(texture, format, newBuffer(gl, random));
  else gl.textureStorage3D(texture, levels, format, size, size, 6);
  gl.textureParameteri(texture, gl.TEXTURE_MIN_FILTER, random.pick(FILTERS));
  gl.textureParameteri(texture, gl.TEXTURE_MAG_FILTER, FILTERS[random.below(2)]);
  gl.textureParameteri(texture, gl.TEXTURE_WRAP_S, random.pick(WRAPS));
  gl.textureParameterf(texture, gl.TEXTURE_MAX_ANISOTROPY, random.pick([1, 1, 16]));
  if (random.oneIn(3)) gl.textureParameteri(texture, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
  return texture;
}

const constantNames = new Map(
  Object.entries(GL).flatMap(([name, value]) =>
    /^((UNSIGNED_)?INT_)?(SAMPLER|IMAGE)_([123]D|CUBE|BUFFER)/.test(name) ? [[value, name]] : [],
  ),
);

/** Gives each sampler and image a texture of its own, and every other uniform random values. */
export function setUniforms(gl: any, random: Random, program: number): void {
  let unit = 0;
  const count = Math.min(gl.getProgramiv(program, gl.ACTIVE_UNIFORMS)[0], 24);
  for (let index = 0; index < count; index++) {
    const { name, type, size } = gl.getActiveUniform(program, index);
    const location = gl.getUniformLocation(program, name);
    const opaque = /(SAMPLER|IMAGE)_(.*?)(_SHADOW)?$/.exec(constantNames.get(type) ?? '');
    if (opaque) {
      const target = gl[`TEXTURE_${opaque[2].replace(/^CUBE$/, 'CUBE_MAP').replace('2D_RECT', 'RECTANGLE')}`];
      const format = opaque[3]
        ? gl.DEPTH_COMPONENT24
        : random.pick(opaque[1] === 'IMAGE' ? FORMATS.slice(1, 5) : FORMATS);
      const texture = newTexture(gl, random, target, format);
      unit = (unit + 1) % 8;
      gl.uniform1iv(location, Math.min(size, 8), Array(8).fill(unit));
      if (opaque[1] === 'SAMPLER') gl.bindTextureUnit(unit, texture);
      else gl.bindImageTexture(unit, texture, 0, !random.oneIn(4), random.below(7), gl.READ_WRITE, format);
    } else if (location >= 0) {
      // The wrong ones among these only raise an error.
      const words = random.words(64);
      for (const form of ['1', '2', '3', '4']) {
        gl[`uniform${form}fv`](location, Math.min(size, 4), new Float32Array(words.buffer));
        gl[`uniform${form}iv`](location, Math.min(size, 4), words);
      }
      gl.uniformMatrix4fv(location, Math.min(size, 4), false, new Float32Array(words.buffer));
    }
  }
  gl.getError();
}

/** Runs the current program in whichever way it can be run. Returns whether GL accepted that. */
export function drawScene(gl: any, random: Random): boolean {
  gl.getError();
  const attempts = [
    ...[random.below(7), gl.PATCHES, gl.TRIANGLES, gl.POINTS, gl.LINES].map((mode) => () => {
      if (random.oneIn(2)) gl.drawArraysInstanced(mode, random.below(2), 3 + random.below(7), 1 + random.below(2));
      else gl.drawElements(mode, 9, random.pick([gl.UNSIGNED_BYTE, gl.UNSIGNED_INT]), 0);
    }),
    () => gl.dispatchCompute(2, 1 + random.below(2), 1),
  ];
  return attempts.some((attempt) => (attempt(), gl.getError() === gl.NO_ERROR));
}
