// What Mesa accepts against the specification: an error by default, and a portability warning in a lenient context.
import { expect, test } from 'vitest';
import { useNewProgram } from '../../examples/program.js';
import { openGl } from '../support/gl.js';

const GREEN = [0, 255, 0, 255];

function open(lenient: boolean, declarations = '', color = 'vec4(0, 1, 0, 1)'): any {
  const gl = openGl({ lenient, debug: true, width: 2, height: 2 });
  useNewProgram(gl, {
    [gl.VERTEX_SHADER]: `#version 450
      void main() { gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1); }`,
    [gl.FRAGMENT_SHADER]: `#version 450\n${declarations}\nout vec4 color;\nvoid main() { color = ${color}; }`,
  });
  gl.bindVertexArray(gl.createVertexArrays(1)[0]);
  return gl;
}

function upload(gl: any, internalFormat: number, format: number, filter?: number) {
  const [texture] = gl.genTextures(1);
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, internalFormat, 2, 1, 0, format, gl.UNSIGNED_BYTE, [...GREEN, ...GREEN]);
  for (const name of filter ? ['MIN', 'MAG'] : [])
    gl.texParameteri(gl.TEXTURE_2D, gl[`TEXTURE_${name}_FILTER`], filter);
  return texture;
}

const pixel = (gl: any) => [...gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE)];
const draw = (gl: any) => gl.drawArrays(gl.TRIANGLES, 0, 3);

const CASES: [string, string, (lenient: boolean) => any][] = [
  [
    'indices in client memory',
    'common/client-array',
    (lenient) => {
      const gl = open(lenient);
      gl.drawElements(gl.TRIANGLES, 3, gl.UNSIGNED_SHORT, Uint16Array.of(2, 0, 1));
      return gl;
    },
  ],
  [
    'lists of indices in client memory',
    'common/client-array',
    (lenient) => {
      const gl = open(lenient);
      gl.multiDrawElements(gl.TRIANGLES, [3, 3], gl.UNSIGNED_BYTE, [Uint8Array.of(0, 1, 2), new Uint8Array(3)], 2);
      return gl;
    },
  ],
  [
    'an image of a texture that lacks its mipmaps',
    'texture/incomplete-image',
    (lenient) => {
      const gl = open(lenient, 'layout(rgba8) readonly uniform image2D image;', 'imageLoad(image, ivec2(0))');
      gl.bindImageTexture(0, upload(gl, gl.RGBA8, gl.RGBA), 0, false, 0, gl.READ_ONLY, gl.RGBA8);
      draw(gl);
      return gl;
    },
  ],
  [
    'an isampler on an unsigned texture',
    'texture/sampler-mismatch',
    (lenient) => {
      const gl = open(lenient, 'uniform isampler2D image;', 'vec4(texture(image, vec2(0))) / 255.0');
      upload(gl, gl.RGBA8UI, gl.RGBA_INTEGER, gl.NEAREST);
      draw(gl);
      return gl;
    },
  ],
  [
    'two sampler types on one unit, through an element that is never read',
    'program/cannot-execute',
    (lenient) => {
      const declarations = 'uniform sampler2D flat_; uniform sampler3D deep[2];';
      const gl = open(lenient, declarations, 'texture(flat_, vec2(0)) + texture(deep[0], vec3(0))');
      gl.uniform1i(gl.getUniformLocation(gl.getIntegerv(gl.CURRENT_PROGRAM)[0], 'deep[0]'), 1);
      upload(gl, gl.RGBA8, gl.RGBA, gl.NEAREST);
      draw(gl);
      return gl;
    },
  ],
];

test.each(CASES)('%s draws only in a lenient context, which says so', (_, rule, run) => {
  const strict = run(false);
  expect(pixel(strict)).not.toEqual(GREEN);
  strict.getError();
  const gl = run(true);
  expect(pixel(gl)).toEqual(GREEN);
  expect(gl.getError()).toBe(gl.NO_ERROR);
  expect(gl.getDebugMessageLog(9).map(({ message }: any) => message)).toContainEqual(
    expect.stringContaining(`[${rule}]`),
  );
});

test('attribute calls need no vertex array in a lenient context, but a draw still does', () => {
  const gl = openGl({ lenient: true, debug: true });
  gl.enableVertexAttribArray(3);
  expect(gl.getVertexAttribiv(3, gl.VERTEX_ATTRIB_ARRAY_ENABLED)).toEqual([1]);
  expect(gl.getError()).toBe(gl.NO_ERROR);
  expect(gl.getDebugMessageLog(1)).toMatchObject([
    { type: gl.DEBUG_TYPE_PORTABILITY, message: expect.stringMatching(/Mesa lets this pass.*§10\.3/) },
  ]);
  draw(gl);
  expect(gl.getError()).toBe(gl.INVALID_OPERATION);
});

test('client indices that are too few are refused, and change nothing', () => {
  const gl = open(true);
  expect(() => gl.drawElements(gl.TRIANGLES, 3, gl.UNSIGNED_INT, new Uint16Array(3))).toThrow(
    '12 bytes needed, 6 given',
  );
});
