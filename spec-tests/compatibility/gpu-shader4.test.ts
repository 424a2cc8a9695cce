import { expect, it } from 'vitest';
import { cover, openOld } from '../support/compatibility.js';
import { openGl, pixelAt, useNewProgram } from '../support/gl.js';

const ENABLE = '#version 110\n#extension GL_EXT_gpu_shader4 : require\n';

function logOf(gl, source) {
  const shader = gl.createShader(gl.FRAGMENT_SHADER);
  gl.shaderSource(shader, 1, [source], null);
  gl.compileShader(shader);
  return gl.getShaderInfoLog(shader);
}

it('gives GLSL 1.10 integers, flat varyings, texel fetches and named outputs', () => {
  const gl = openOld({ width: 1, height: 1 });
  gl.bindTexture(gl.TEXTURE_2D, 1);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
  const texels = new Uint32Array([7, 0x1234, 9]);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.R32UI, 3, 1, 0, gl.RED_INTEGER, gl.UNSIGNED_INT, texels);
  useNewProgram(gl, {
    vertex: `${ENABLE}flat varying unsigned int shift;
      void main() { gl_Position = gl_Vertex; shift = unsigned int(truncate(4.9)); }`,
    fragment: `${ENABLE}flat varying unsigned int shift;
      uniform usampler2D image;
      varying out vec4 color;
      void main() {
        unsigned int uint = texelFetch2D(image, ivec2(1, 0), 0).r >> shift & 0xffu;
        color = vec4(uint, textureSize2D(image, 0).x % 2, texture2DOffset(image, vec2(0.5), ivec2(1, 0)).r, 255) / 255.0;
      }`,
  });
  cover(gl);
  expect(pixelAt(gl, 0, 0)).toEqual([0x23, 1, 9, 255]);
});

it('is not in the core profile, and brings nothing unless it is enabled', () => {
  expect(logOf(openGl(), `${ENABLE}void main() {}`)).toMatch(/GL_EXT_gpu_shader4/);
  expect(logOf(openOld(), 'varying out vec4 color; void main() {}')).toMatch(/'out'/);
  expect(logOf(openOld(), 'void main() { int x = 1 << 2; }')).toMatch(/GL_EXT_gpu_shader4/);
});

it('matches the sampler to the shape in the name', () => {
  const call = (name) => `${ENABLE}uniform isampler2D image; void main() { ${name}(image, 0); }`;
  expect(logOf(openOld(), call('textureSize2D'))).toBe('');
  expect(logOf(openOld(), call('textureSize3D'))).toMatch(/textureSize3D/);
});
