// What Mesa's ES accepts against the specification: an error by default, and a warning in a lenient context.
import { expect, it } from 'vitest';
import { bindNewTarget, bindNewTexture, HEADER, openEs, pixel, useEs } from '../support/es.js';
import { expectRule } from '../support/gl.js';

function compile(lenient: boolean, source: string): [boolean, string] {
  const gl = openEs({ lenient });
  const shader = gl.createShader(gl.FRAGMENT_SHADER);
  gl.shaderSource(shader, 1, [HEADER + source], null);
  gl.compileShader(shader);
  return [gl.getShaderiv(shader, gl.COMPILE_STATUS)[0] === 1, gl.getShaderInfoLog(shader)];
}

it.each([
  ['has no texture2D', 'uniform sampler2D it; out vec4 color; void main() { color = texture2D(it, vec2(0)); }'],
  ['needs a location', 'out vec4 one; out vec4 two; void main() { one = two = vec4(1); }'],
])('a shader that %s compiles only in a lenient context, which says so', (says, source) => {
  expect(compile(false, source)).toEqual([false, expect.stringContaining(says)]);
  expect(compile(true, source)).toEqual([true, expect.stringMatching(`WARNING.*${says}.*Mesa lets this pass`)]);
});

it('a shader may still have a texture2D of its own', () => {
  const source = `uniform sampler2D it; out vec4 color;
    vec4 texture2D(sampler2D from, vec2 at) { return texture(from, at); }
    void main() { color = texture2D(it, vec2(0)); }`;
  expect(compile(true, source)).toEqual([true, '']);
});

it.each([false, true])('framebufferTexture2D takes the first layer of an array only if lenient (%s)', (lenient) => {
  const gl = openEs({ lenient });
  const texture = bindNewTexture(gl, gl.TEXTURE_2D_ARRAY);
  gl.texStorage3D(gl.TEXTURE_2D_ARRAY, 1, gl.RGBA8, 4, 4, 2);
  bindNewTarget(gl);
  const attach = () => gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D_ARRAY, texture, 0);
  if (!lenient) return void expectRule(gl, 'common/bad-enum', gl.INVALID_ENUM, attach);
  attach();
  useEs(gl);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  expect(pixel(gl)).toEqual([255, 255, 255, 255]);
});
