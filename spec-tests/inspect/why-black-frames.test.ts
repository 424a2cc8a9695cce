import { describe, expect, it } from 'vitest';
import { inspect } from '../../src/tools/inspect/index.js';
import { bindNewBuffer, buildProgram, COVER, GREEN, openGl, reportsOf, useNewProgram } from '../support/gl.js';
import { newBuffer, openWebGL } from '../webgl/support.js';

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const MOVED = `layout(location = 0) uniform mat4 model;
  void main() { gl_Position = model * vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) - 0.5, 0, 1); }`;
const SMALL = 'void main() { gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 0.5 - 1.0, 0, 1); }';

const open = () => openGl({ width: 16, height: 16 });
const draw = (gl) => gl.drawArrays(gl.TRIANGLES, 0, 3);
const why = (gl) => inspect(gl).whyBlack();
const ids = (gl) => why(gl).map(({ cause }) => cause);
/** The place of the caller, without its column. */
const here = (): string => /[^/]+\.test\.ts:\d+/.exec(new Error().stack!.split('\n')[2])![0];

function overlay(gl): void {
  gl.useProgram(buildProgram(gl, { vertex: SMALL, fragment: GREEN }));
  draw(gl);
}

function onTeal(gl, fragment: string): number {
  gl.clearColor(0.2, 0.3, 0.3, 1);
  gl.clear(gl.COLOR_BUFFER_BIT);
  return useNewProgram(gl, { vertex: SMALL, fragment });
}

describe('whyBlack over a whole frame', () => {
  it('names the draw with a zero matrix under an overlay, as its uniforms were', () => {
    const gl = open();
    useNewProgram(gl, { vertex: MOVED, fragment: GREEN });
    const [, place] = [gl.drawArrays(gl.TRIANGLES, 0, 3), here()];
    gl.uniformMatrix4fv(0, 1, false, IDENTITY);
    overlay(gl);
    expect(why(gl)).toEqual([
      {
        cause: 'unset-matrix',
        place: expect.stringContaining(place),
        message: expect.stringMatching(/^Draw 1 of 2 .*mat4 model is all zeros/),
      },
    ]);
  });

  it('is silent of its mended twin, of a faulty frame that is over, and of one object out of view among many', () => {
    const gl = open();
    useNewProgram(gl, { vertex: MOVED, fragment: GREEN });
    draw(gl);
    gl.clear(gl.COLOR_BUFFER_BIT);
    for (const x of [0, 9, 0.1, 0.2, 9]) {
      gl.uniformMatrix4fv(0, 1, false, IDENTITY.with(12, x));
      draw(gl);
    }
    expect(why(gl)).toEqual([]);
  });

  it('names the calls that set the state at fault, and not later ones', () => {
    const gl = open();
    useNewProgram(gl, { vertex: COVER, fragment: GREEN });
    const [, enabled] = [gl.enable(gl.CULL_FACE), here()];
    const [, turned] = [gl.frontFace(gl.CW), here()];
    draw(gl);
    gl.frontFace(gl.CCW);
    overlay(gl);
    const [{ cause, message, place }] = why(gl);
    expect([cause, place]).toEqual(['culled', expect.stringContaining(turned)]);
    expect(message).toMatch(new RegExp(`frontFace at .*${turned}.* and enable at .*${enabled}`));
  });

  it('blames depthMask for a clear that did nothing, and does not advise another', () => {
    const gl = open();
    useNewProgram(gl, { vertex: COVER, fragment: GREEN });
    gl.enable(gl.DEPTH_TEST);
    const frame = () => [gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT), gl.depthMask(true), draw(gl)];
    frame();
    expect(why(gl)).toEqual([]);
    const [, masked] = [gl.depthMask(false), here()];
    frame();
    const [{ message, place }] = why(gl);
    expect(message).toMatch(/clear of the depth buffer.* did nothing, because depthMask\(false\)/);
    expect(message).not.toMatch(/each frame/);
    expect(place).toContain(masked);
    frame();
    expect(why(gl)).toEqual([]);
  });

  it('gives a misspelt name and the nearest that exists', () => {
    for (const name of ['u_colour', 'u_color']) {
      const gl = open();
      const program = onTeal(gl, 'uniform vec3 u_color; out vec4 color; void main() { color = vec4(u_color, 1); }');
      gl.uniform3f(gl.getUniformLocation(program, name), 1, 1, 0);
      draw(gl);
      const messages = why(gl).map(({ message }) => message);
      expect(messages).toEqual(
        name === 'u_color' ? [] : [expect.stringMatching(/asked for "u_colour" at .*nearest name is "u_color"/)],
      );
    }
  });

  it('explains a black triangle on teal, with the line of its output', () => {
    const gl = open();
    onTeal(gl, 'out vec4 color;\nvoid main() {\ncolor = vec4(vec3(gl_FrontFacing ? 0 : 1), 1); }');
    draw(gl);
    expect(why(gl)[0].message).toMatch(/writes at line 4, is black/);
    onTeal(gl, GREEN);
    draw(gl);
    expect(why(gl)).toEqual([]);
  });

  it('blames a sampler object that wants mipmaps, even after it is unbound', () => {
    const gl = open();
    onTeal(gl, 'uniform sampler2D image; out vec4 color; void main() { color = texture(image, vec2(0)); }');
    gl.bindTexture(gl.TEXTURE_2D, gl.genTextures(1)[0]);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 2, 2, 0, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(16).fill(255));
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
    gl.bindSampler(0, gl.createSamplers(1)[0]);
    draw(gl);
    gl.bindSampler(0, 0);
    expect(why(gl)[0].message).toMatch(/sampler 1, a sampler object .* complete without it/);
    gl.clear(gl.COLOR_BUFFER_BIT);
    draw(gl);
    expect(why(gl)).toEqual([]);
  });

  it('blames the restart index in WebGL 2', () => {
    const gl = openWebGL();
    const program = gl.createProgram();
    const fragment = 'out lowp vec4 color; void main() { color = vec4(1); }';
    for (const [type, source] of [
      [gl.VERTEX_SHADER, COVER.replaceAll('gl_VertexID', 'gl_VertexID % 3')],
      [gl.FRAGMENT_SHADER, fragment],
    ]) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, `#version 300 es\n${source}`);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    gl.useProgram(program);
    newBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, new Uint16Array([65533, 65534, 65535, 65532, 65533, 65534]));
    gl.drawElements(gl.TRIANGLES, 3, gl.UNSIGNED_SHORT, 0);
    expect(why(gl)[0].message).toMatch(/65535 is the primitive restart index/);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.drawElements(gl.TRIANGLES, 3, gl.UNSIGNED_SHORT, 6);
    expect(why(gl)).toEqual([]);
  });

  it('names a draw that failed before the last', () => {
    const gl = open();
    useNewProgram(gl, { vertex: COVER, fragment: GREEN });
    gl.drawElements(gl.TRIANGLES, 3, gl.UNSIGNED_SHORT, 0);
    gl.getError();
    overlay(gl);
    expect(ids(gl)).toEqual(['draw-error']);
  });

  it('says so when it does not know', () => {
    const gl = open();
    useNewProgram(gl, { vertex: COVER, fragment: GREEN });
    gl.clearColor(1, 0, 0, 1);
    draw(gl);
    const [black] = gl.createFramebuffers(1);
    const [image] = gl.createRenderbuffers(1);
    gl.namedRenderbufferStorage(image, gl.RGBA8, 16, 16);
    gl.namedFramebufferRenderbuffer(black, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, image);
    gl.blitNamedFramebuffer(black, 0, 0, 0, 16, 16, 0, 0, 16, 16, gl.COLOR_BUFFER_BIT, gl.NEAREST);
    expect(ids(gl)).toEqual(['unknown']);
  });
});

describe('messages about what earlier code left', () => {
  it('name UNPACK_ROW_LENGTH, for an array and for a buffer', () => {
    const gl = open();
    gl.bindTexture(gl.TEXTURE_2D, gl.genTextures(1)[0]);
    const upload = (pixels) => gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 4, 4, 0, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    expect(() => upload(new Uint8Array(63))).toThrow(/63 given\.$/);
    gl.pixelStorei(gl.UNPACK_ROW_LENGTH, 64);
    expect(() => upload(new Uint8Array(64))).toThrow(/UNPACK_ROW_LENGTH is 64/);
    bindNewBuffer(gl, gl.PIXEL_UNPACK_BUFFER, 64);
    const [{ message }] = reportsOf(gl, () => upload(0));
    expect(gl.getError()).toBe(gl.INVALID_OPERATION);
    expect(message).toMatch(/UNPACK_ROW_LENGTH is 64/);
  });

  it('do not call a program that was deleted while in use a leak', () => {
    const gl = open();
    const program = buildProgram(gl, { vertex: COVER, fragment: GREEN });
    gl.useProgram(program);
    expect(
      inspect(gl)
        .leaks()
        .map(({ kind }) => kind),
    ).toContain('program');
    gl.deleteProgram(program);
    expect(inspect(gl).leaks()).toEqual([]);
  });
});
