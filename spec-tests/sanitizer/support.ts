import { describe, expect, it } from 'vitest';
import { CONTEXT } from '../../src/engine/commands/contexts/open-context.js';
import { bindNewBuffer, COVER, openGl, useNewProgram } from '../support/gl.js';

export const findingsOf = (gl): { name: string; message: string }[] =>
  gl[CONTEXT].history.findings.map(({ rule, message }) => ({ name: rule.id.replace('sanitizer/', ''), message }));

/** `pick(mistake, mended)` gives the one or the other. */
export type Pick = <Value>(mistake: Value, mended: Value) => Value;
export type Pair = [message: RegExp, scene: (gl: any, pick: Pick) => unknown, open?: (sanitize: boolean) => any];

function picture(gl): number[] {
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.canvas ? null : 0);
  const pixels = new Uint8Array(64);
  gl.readPixels(0, 0, 4, 4, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return [...pixels];
}

/**
 * A key is the name of the one finding that the mistake gives, a colon, and what it does. The mended twin must give
 * none, and the mistake must draw what it does without the sanitizer.
 */
export function itFinds(title: string, pairs: Record<string, Pair>): void {
  describe(title, () => {
    for (const [key, [message, scene, open = (sanitize) => openGl({ sanitize })]] of Object.entries(pairs)) {
      const [name, description] = key.split(': ');
      it(description, () => {
        const [wrong, mended, plain] = [open(true), open(true), open(false)];
        scene(wrong, (mistake) => mistake);
        scene(mended, (_, right) => right);
        scene(plain, (mistake) => mistake);
        expect(picture(wrong)).toEqual(picture(plain));
        picture(mended);
        expect(findingsOf(mended)).toEqual([]);
        expect(findingsOf(wrong).map((finding) => finding.name)).toEqual([name]);
        expect(findingsOf(wrong)[0].message).toMatch(message);
        if (process.env.SHOW_FINDINGS) console.log(findingsOf(wrong)[0].message);
      });
    }
  });
}

/** Covers the viewport twice. In the body, which is line 4, `x` is the pixel's column and `one` a uniform. */
export function shade(gl, body: string, declarations = '', vertex = COVER): number {
  const fragment = `out vec4 color; uniform float one = 1.0; ${declarations}
    void main() { float x = floor(gl_FragCoord.x); int i = int(x); color = vec4(1);
    ${body} }`;
  const program = useNewProgram(gl, { vertex, fragment });
  for (let frame = 0; frame < 2; frame++) gl.drawArrays(gl.TRIANGLES, 0, 3);
  return program;
}

/** Eight invocations in each group. In the body, which is line 4, `data` is storage binding 0. */
export function compute(gl, body: string, declarations = '', groups = 1): void {
  const source = `layout(local_size_x = 8) in; layout(std430, binding = 0) buffer Data { uint data[]; }; ${declarations}
    void main() { uint i = gl_GlobalInvocationID.x;
    ${body} }`;
  useNewProgram(gl, { compute: source });
  gl.dispatchCompute(groups, 1, 1);
}

export function storage(gl, contents: ArrayBufferView | number = new Uint32Array(16), binding = 0): number {
  const buffer = bindNewBuffer(gl, gl.SHADER_STORAGE_BUFFER, contents);
  gl.bindBufferBase(gl.SHADER_STORAGE_BUFFER, binding, buffer);
  return buffer;
}

/** A 4×4 texture on unit 0, whose first level is filled or left undefined. */
export function texture(gl, isFilled: boolean, levels = 1, format = gl.RGBA8): number {
  const [name] = gl.createTextures(gl.TEXTURE_2D, 1);
  gl.textureStorage2D(name, levels, format, 4, 4);
  if (isFilled) gl.textureSubImage2D(name, 0, 0, 0, 4, 4, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(64).fill(200));
  gl.bindTextureUnit(0, name);
  return name;
}

export function drawInto(gl, ...colors: number[]): number {
  const [framebuffer] = gl.createFramebuffers(1);
  const buffers = colors.map((_, index) => gl.COLOR_ATTACHMENT0 + index);
  colors.forEach((color, index) => gl.namedFramebufferTexture(framebuffer, buffers[index], color, 0));
  gl.namedFramebufferDrawBuffers(framebuffer, buffers.length, buffers);
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  return framebuffer;
}

/** Draws the texture on unit 0 to the default framebuffer. */
export function show(gl, lookup = 'texelFetch(picture, ivec2(gl_FragCoord), 0)'): void {
  gl.bindFramebuffer(gl.FRAMEBUFFER, 0);
  shade(gl, `color = ${lookup};`, 'uniform sampler2D picture;');
}

export const TRIANGLE = new Float32Array([-1, -1, 3, -1, -1, 3]);

/** Leaves a program in use that takes its positions from the buffer. */
export function drawFrom(gl, buffer: number, draw = () => gl.drawArrays(gl.TRIANGLES, 0, 3)): void {
  useNewProgram(gl, {
    vertex: 'layout(location = 0) in vec2 at; void main() { gl_Position = vec4(at, 0, 1); }',
    fragment: 'out vec4 color; void main() { color = vec4(1); }',
  });
  gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
  gl.enableVertexAttribArray(0);
  draw();
}
