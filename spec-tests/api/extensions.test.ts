import { expect, it } from 'vitest';
import { COVER, openGl, pixelAt, useNewProgram } from '../support/gl.js';

const needing = (extension: string, source: string) => `#version 450\n#extension GL_${extension} : require\n${source}`;

function newTexture(gl, target, format, levels, ...size) {
  const [texture] = gl.createTextures(target, 1);
  gl[`textureStorage${size.length}D`](texture, levels, format, ...size);
  gl.bindTextureUnit(0, texture);
  return texture;
}

function evaluate(gl, type, expression) {
  const fragment = `uniform ${type} it; out vec4 color; void main() { color = vec4(${expression}); }`;
  useNewProgram(gl, { vertex: COVER, fragment: needing('EXT_texture_shadow_lod', fragment) });
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  return pixelAt(gl);
}

it.each([
  ['MIN', 'RGBA8', [10, 10, 5, 10]],
  ['MAX', 'RGBA8', [200, 10, 10, 200]],
  ['MAX', 'RGBA8UI', [200, 10, 10, 200]],
])('a filter can take the %s of the %s texels that have any weight', (mode, format, expected) => {
  const gl = openGl();
  const isInteger = format.endsWith('UI');
  const texture = newTexture(gl, gl.TEXTURE_2D, gl[format], 2, 2, 1);
  const layout = isInteger ? gl.RED_INTEGER : gl.RED;
  gl.textureSubImage2D(texture, 0, 0, 0, 2, 1, layout, gl.UNSIGNED_BYTE, Uint8Array.of(10, 200));
  gl.textureSubImage2D(texture, 1, 0, 0, 1, 1, layout, gl.UNSIGNED_BYTE, Uint8Array.of(5));
  gl.textureParameteri(texture, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
  gl.textureParameteri(texture, gl.TEXTURE_REDUCTION_MODE_ARB, gl[mode]);
  gl.textureParameteri(texture, gl.TEXTURE_MAX_ANISOTROPY, 4);
  const lookups = `vec4(textureLod(it, vec2(.3, .5), 0).r, textureLod(it, vec2(.25, .5), 0).r,
    textureLod(it, vec2(.25, .5), .5).r, textureGrad(it, vec2(.5), vec2(1, 0), vec2(0, .5)).r)`;
  expect(evaluate(gl, isInteger ? 'usampler2D' : 'sampler2D', lookups + (isInteger ? ' / 255' : ''))).toEqual(expected);
});

it('a core context samples ASTC', () => {
  const gl = openGl();
  const texture = newTexture(gl, gl.TEXTURE_2D, gl.COMPRESSED_RGBA_ASTC_6x5_KHR, 1, 1, 1);
  const green = Uint8Array.from(Buffer.from('fcfdffffffffffff0000ffff0000ffff', 'hex'));
  gl.compressedTextureSubImage2D(texture, 0, 0, 0, 1, 1, gl.COMPRESSED_RGBA_ASTC_6x5_KHR, 16, green);
  expect(evaluate(gl, 'sampler2D', 'texture(it, vec2(0))')).toEqual([0, 255, 0, 255]);
});

it('every query gives the same limit on compiler threads', () => {
  const gl = openGl();
  expect(gl.getFloatv(gl.MAX_SHADER_COMPILER_THREADS_KHR)).toEqual(gl.getIntegerv(gl.MAX_SHADER_COMPILER_THREADS_KHR));
});

it('a shadow lookup in an array can choose its level', () => {
  const gl = openGl();
  const texture = newTexture(gl, gl.TEXTURE_2D_ARRAY, gl.DEPTH_COMPONENT16, 2, 2, 2, 1);
  for (const level of [0, 1]) gl.clearTexImage(texture, level, gl.DEPTH_COMPONENT, gl.FLOAT, Float32Array.of(level));
  gl.textureParameteri(texture, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
  const at = 'it, vec4(gl_FragCoord.xy / 2, 0, .5)';
  const lookups = `textureLod(${at}, 0), textureLod(${at}, 1), texture(${at}, -2), texture(${at}, 2)`;
  expect(evaluate(gl, 'sampler2DArrayShadow', lookups)).toEqual([0, 255, 0, 255]);
});

it('a vertex shader can choose the layer and the viewport', () => {
  const gl = openGl();
  const texture = newTexture(gl, gl.TEXTURE_2D_ARRAY, gl.R8, 1, 2, 1, 2);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.genFramebuffers(1)[0]);
  gl.framebufferTexture(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, texture, 0);
  gl.viewportArrayv(0, 2, [0, 0, 1, 1, 1, 0, 1, 1]);
  const vertex = COVER.replace('{', '{ gl_Layer = gl_InstanceID; gl_ViewportIndex = 1 - gl_InstanceID;');
  useNewProgram(gl, {
    vertex: needing('ARB_shader_viewport_layer_array', vertex),
    fragment: 'out float red; void main() { red = (1. + gl_Layer) / 255; }',
  });
  gl.drawArraysInstanced(gl.TRIANGLES, 0, 3, 2);
  const texels = new Uint8Array(4);
  gl.pixelStorei(gl.PACK_ALIGNMENT, 1);
  gl.getTextureImage(texture, 0, gl.RED, gl.UNSIGNED_BYTE, 4, texels);
  expect([...texels]).toEqual([0, 1, 2, 0]);
});

it.each([
  ['post_depth_coverage', 2],
  ['early_fragment_tests', 4],
])('with %s, gl_SampleMaskIn has %i samples where two fail the depth test', (layout, count) => {
  const gl = openGl({ samples: 4 });
  gl.enable(gl.DEPTH_TEST);
  gl.clear(gl.DEPTH_BUFFER_BIT);
  useNewProgram(gl, { vertex: COVER, fragment: 'void main() { gl_SampleMask[0] = 3; }' });
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  const fragment = `layout(${layout}) in; out vec4 color;
    void main() { color = vec4(2. * bitCount(gl_SampleMaskIn[0]) / 255); }`;
  useNewProgram(gl, { vertex: COVER, fragment: needing('ARB_post_depth_coverage', fragment) });
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  expect(pixelAt(gl)[0]).toBe(count);
});

it('a fetch that is not coherent sees the draw before a barrier', () => {
  const gl = openGl();
  useNewProgram(gl, {
    vertex: COVER,
    fragment: `#version 450
      #extension GL_EXT_shader_framebuffer_fetch_non_coherent : require
      layout(noncoherent) inout vec4 color; void main() { color += 0.2; }`,
  });
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  gl.framebufferFetchBarrierEXT();
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  expect(pixelAt(gl)).toEqual([102, 102, 102, 102]);
});
