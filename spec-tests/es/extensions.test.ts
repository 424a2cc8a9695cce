import { expect, it } from 'vitest';
import { EglImages } from '../../src/doors/native/egl-images.js';
import { CONTEXT } from '../../src/engine/commands/contexts/open-context.js';
import { bindNewTarget, bindNewTexture, evaluate, itAndMesa, openEs, pixel, useEs } from '../support/es.js';
import { expectRule } from '../support/gl.js';

const GREEN = [0, 255, 0, 255];

itAndMesa('texImage2D compresses pixels to S3TC, RGTC and BPTC, from the formats that each lists', (gl) => {
  bindNewTexture(gl);
  const upload = (internalFormat: number, format: number, texel: number[]) =>
    gl.texImage2D(
      gl.TEXTURE_2D,
      0,
      internalFormat,
      4,
      4,
      0,
      format,
      gl.UNSIGNED_BYTE,
      Uint8Array.from(Array(16).fill(texel).flat()),
    );
  upload(gl.COMPRESSED_RGBA_S3TC_DXT5_EXT, gl.RGBA, GREEN);
  expect(evaluate(gl, 'sampler2D', 'texture(it, vec2(0))')).toEqual(GREEN);
  upload(gl.COMPRESSED_RG_RGTC2, gl.RG, [0, 255]);
  expect(evaluate(gl, 'sampler2D', 'texture(it, vec2(0))')).toEqual(GREEN);
  upload(gl.COMPRESSED_RGBA_BPTC_UNORM, gl.RGB, [0, 255, 0]);
  expect(gl.getError()).toBe(gl.INVALID_OPERATION);
});

itAndMesa('GLSL ES 1.00 has gl_InstanceIDEXT', (gl) => {
  useEs(gl, {
    vertex: `#version 100\n#extension GL_EXT_draw_instanced : require
      void main() { gl_PointSize = 1.; gl_Position = vec4(float(gl_InstanceIDEXT) - .75, -.75, 0, 1); }`,
    fragment: '#version 100\nvoid main() { gl_FragColor = vec4(0, 1, 0, 1); }',
  });
  gl.viewport(0, 0, 4, 4);
  gl.drawArraysInstanced(gl.POINTS, 0, 1, 2);
  expect(pixel(gl, 2, 0)).toEqual(GREEN);
});

itAndMesa('with EXT_blend_func_extended, outputs can be left for the API to place', (gl) => {
  const fragment =
    '#extension GL_EXT_blend_func_extended : enable\nout vec4 a; out vec4 b; void main() { a = b = vec4(1); }';
  const program = useEs(gl, { fragment });
  expect(gl.getFragDataLocation(program, 'a')).not.toBe(gl.getFragDataLocation(program, 'b'));
});

itAndMesa('16-bit signed normalized formats can be drawn to', (gl) => {
  bindNewTarget(gl, gl.R16_SNORM);
  expect(gl.checkFramebufferStatus(gl.FRAMEBUFFER)).toBe(gl.FRAMEBUFFER_COMPLETE);
});

itAndMesa('cos(0) is exactly 1', (gl) => {
  expect(evaluate(gl, 'float', 'cos(it) == 1., sin(it) == 0., 0, 1')).toEqual([255, 255, 0, 255]);
});

it('an EGL image shows one texture in a context that shares nothing with its own', () => {
  const [source, gl] = [openEs(), openEs()];
  const images = new EglImages();
  const share = (handle: number, internalFormat: number) => {
    const texture = bindNewTexture(source);
    source.texStorage2D(source.TEXTURE_2D, 1, internalFormat, 1, 1);
    expect(images.create(source[CONTEXT], handle, source.TEXTURE_2D, texture, 0, 0)).toBe(0);
  };
  share(1, gl.RGBA8);
  bindNewTexture(gl);
  images.use(gl[CONTEXT], gl.TEXTURE_2D, 1, false);
  source.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, Uint8Array.from(GREEN));
  expect(evaluate(gl, 'sampler2D', 'texture(it, vec2(0))')).toEqual(GREEN);

  share(2, gl.RGB9_E5);
  gl.bindRenderbuffer(gl.RENDERBUFFER, 1);
  const store = () => images.use(gl[CONTEXT], gl.RENDERBUFFER, 2, true);
  expectRule(gl, 'egl-image/not-renderable', gl.INVALID_OPERATION, store);
  for (const handle of [1, 2]) images.destroy(handle);
  expectRule(gl, 'egl-image/not-an-image', gl.INVALID_VALUE, store);
});

itAndMesa('OES_viewport_array gives each viewport a depth range and a scissor box', (gl) => {
  useEs(gl, {
    geometry: `#extension GL_OES_viewport_array : require
      layout(triangles, invocations = 2) in; layout(triangle_strip, max_vertices = 3) out;
      void main() {
        for (int i = 0; i < 3; i++) { gl_Position = gl_in[i].gl_Position; gl_ViewportIndex = gl_InvocationID; EmitVertex(); }
      }`,
    fragment: `#extension GL_OES_viewport_array : require
      out vec4 color; void main() { color = vec4(gl_FragCoord.z, gl_ViewportIndex, 0, 1); }`,
  });
  gl.viewportArrayvOES(0, 1, Float32Array.of(0, 0, 1, 1));
  gl.viewportIndexedfOES(1, 0, 0, 4, 4);
  gl.viewportIndexedfvOES(1, Float32Array.of(1, 0, 3, 1));
  gl.scissorArrayvOES(0, 1, Int32Array.of(0, 0, 4, 4));
  gl.scissorIndexedOES(1, 0, 0, 4, 4);
  gl.scissorIndexedvOES(1, Int32Array.of(0, 0, 2, 1));
  gl.enablei(gl.SCISSOR_TEST, 1);
  gl.depthRangeIndexedfOES(0, 0.2, 0.2);
  gl.depthRangeArrayfvOES(1, 1, Float32Array.of(1, 1));
  gl.clear(gl.COLOR_BUFFER_BIT);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  expect([0, 1, 2].map((x) => pixel(gl, x).slice(0, 2))).toEqual([
    [51, 0],
    [255, 255],
    [0, 0],
  ]);
  expect([...gl.getFloati_vOES(gl.DEPTH_RANGE, 1)]).toEqual([1, 1]);
});
