import { describe, expect, it } from 'vitest';
import { createCanvas } from '../../src/doors/page/index.js';
import { inspect } from '../../src/tools/inspect/index.js';
import { valueText } from '../../src/tools/inspect/value-text.js';
import { bindNewBuffer, buildProgram, COVER, GREEN, openGl, useNewProgram } from '../support/gl.js';
import { recorded } from './support.js';

/** Each three vertices cover the viewport, at a depth that their instance moves. The fourth triangle faces away. */
const LAYERS = `uniform float depths[4];
  void main() {
    int corner = gl_VertexID < 9 ? gl_VertexID % 3 : 2 - gl_VertexID % 3;
    gl_Position = vec4(corner == 1 ? 3 : -1, corner == 2 ? 3 : -1, depths[gl_VertexID / 3] - gl_InstanceID / 4.0, 1);
  }`;
const BY_PRIMITIVE = `out vec4 color;
  void main() {
    if (gl_PrimitiveID == 2) discard;
    color = vec4(gl_PrimitiveID == 0, gl_PrimitiveID == 1, 0, 1);
  }`;

const brief = (events) =>
  events.map(({ draw, primitive, outcome, color }) => `${draw} ${primitive} ${outcome} ${color}`);

describe('the history of a pixel', () => {
  it('has each fragment, and the test that stopped it', () => {
    const gl = openGl();
    const program = useNewProgram(gl, { vertex: LAYERS, fragment: BY_PRIMITIVE });
    gl.uniform1fv(gl.getUniformLocation(program, 'depths'), 4, [0, 0.5, -0.5, -0.5]);
    const recording = recorded(gl, () => {
      gl.clearColor(0, 0, 1, 1);
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
      gl.clear(gl.STENCIL_BUFFER_BIT);
      gl.enable(gl.DEPTH_TEST);
      gl.enable(gl.CULL_FACE);
      gl.drawArrays(gl.TRIANGLES, 0, 12);
      gl.enable(gl.STENCIL_TEST);
      gl.stencilFunc(gl.EQUAL, 1, 255);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
      gl.enable(gl.SCISSOR_TEST);
      gl.scissor(2, 2, 2, 2);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
      gl.viewport(2, 2, 2, 2);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    });
    const history = recording.pixelHistory(1, 1);
    expect(brief(history)).toEqual([
      'null null cleared 0,0,1,1',
      '0 0 written 1,0,0,1',
      '0 1 depth-test 1,0,0,1',
      '0 2 discarded 1,0,0,1',
      '0 3 culled 1,0,0,1',
      '1 0 stencil-test 1,0,0,1',
      '2 0 scissor 1,0,0,1',
    ]);
    expect(history[2]).toMatchObject({ depth: 0.75, storedDepth: expect.closeTo(0.5), output: [0, 1, 0, 1] });
    expect(recording.traceFragment(0, 1, 1).at(-1)!.value).toEqual([1, 0, 0, 1]);
    expect(recording.traceFragment(0, 1, 1, { fragment: 1 }).at(-1)!.value).toEqual([0, 1, 0, 1]);
    expect(recording.traceFragment(3, 1, 1)).toEqual([]);
  });

  it('tells instances apart, and blends them one by one', () => {
    const gl = openGl();
    useNewProgram(gl, { vertex: LAYERS, fragment: 'out vec4 color; void main() { color = vec4(0.2); }' });
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE);
    const history = recorded(gl, () => gl.drawArraysInstanced(gl.TRIANGLES, 0, 3, 3)).pixelHistory(0, 0);
    expect(history.map(({ instance, color }) => [instance, color[0] * 255])).toEqual(
      [0, 1, 2].map((at) => [at, 51 * (at + 1)]),
    );
  });

  it('keeps the depth that early tests write for a fragment which then discards', () => {
    const gl = openGl();
    const fragment = `layout(early_fragment_tests) in; out vec4 color;
      void main() { if (gl_PrimitiveID == 0) discard; color = vec4(1); }`;
    const program = useNewProgram(gl, { vertex: LAYERS, fragment });
    gl.uniform1fv(gl.getUniformLocation(program, 'depths'), 2, [0, 0.5]);
    gl.clear(gl.DEPTH_BUFFER_BIT);
    gl.enable(gl.DEPTH_TEST);
    const history = recorded(gl, () => gl.drawArrays(gl.TRIANGLES, 0, 6)).pixelHistory(0, 0);
    expect(history.map(({ outcome }) => outcome)).toEqual(['discarded', 'depth-test']);
  });

  it('can be of a layer of a texture, and has uploads and copies', () => {
    const gl = openGl();
    useNewProgram(gl, { vertex: COVER, fragment: GREEN });
    const [texture] = gl.createTextures(gl.TEXTURE_2D_ARRAY, 1);
    gl.textureStorage3D(texture, 1, gl.RGBA8, 4, 4, 2);
    const [framebuffer] = gl.createFramebuffers(1);
    gl.namedFramebufferTextureLayer(framebuffer, gl.COLOR_ATTACHMENT0, texture, 0, 1);
    gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
    const recording = recorded(gl, () => {
      gl.drawArrays(gl.TRIANGLES, 0, 3);
      gl.textureSubImage3D(texture, 0, 1, 1, 1, 1, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, Uint8Array.of(255, 0, 0, 255));
      gl.blitNamedFramebuffer(framebuffer, 0, 0, 0, 4, 4, 0, 0, 4, 4, gl.COLOR_BUFFER_BIT, gl.NEAREST);
    });
    const history = recording.pixelHistory(1, 1, { texture, layer: 1 });
    expect(brief(history)).toEqual(['0 0 written 0,1,0,1', 'null null uploaded 1,0,0,1']);
    expect(history[1].command).toBe('textureSubImage3D');
    expect(recording.pixelHistory(1, 1, { texture, layer: 0 })).toEqual([]);
    expect(brief(recording.pixelHistory(1, 1))).toEqual(['null null copied 1,0,0,1']);
    expect(() => recording.pixelHistory(4, 0)).toThrow('There is no pixel (4, 0) in an image of 4×4.');
    expect(() => recording.pixelHistory(0, 0, { texture: 9 })).toThrow(/texture 9/);
    expect(() => recording.traceVertex(1, 0)).toThrow(/no draw 1/);
  });

  it('can be asked of a WebGL texture, while the recording goes on', () => {
    const gl = createCanvas(2, 2).getContext('webgl2')!;
    const recording = inspect(gl).record();
    const texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA8UI, 2, 2);
    gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
    for (const count of [1, 2]) {
      gl.clearBufferuiv(gl.COLOR, 0, [count, 2, 3, 4]);
      expect(recording.pixelHistory(0, 0, texture).map(({ color }) => color[0])).toEqual([1, 2].slice(0, count));
    }
    recording.stop();
  });
});

describe('stepping', () => {
  const lines = (steps) => steps.map(({ line, name, value }) => `${line} ${name} = ${JSON.stringify(value)}`);

  it('follows a fragment through loops, calls and derivatives', () => {
    const gl = openGl();
    const fragment = `#version 450
      out vec4 color;
      float halve(float x, out bool isOdd) { isOdd = int(x) % 2 == 1; return x / 2.0; }
      void main() {
        float x = gl_FragCoord.x * gl_FragCoord.x;
        float slope = dFdxFine(x);
        bool odd;
        for (int i = 0; i < int(gl_FragCoord.y); i++)
          x = halve(x, odd);
        if (x > 9.0) color.x = 1.0;
        dvec2 wide = dvec2(x, 0.1lf);
        color.gb = vec2(slope, wide.x);
      }`;
    useNewProgram(gl, { vertex: COVER, fragment });
    const recording = recorded(gl, () => gl.drawArrays(gl.TRIANGLES, 0, 3));
    expect(lines(recording.traceFragment(0, 2, 2))).toEqual([
      '5 x = 6.25',
      '6 slope = 6',
      '8 i = 0',
      ...['3 isOdd = false', '9 odd = false', '9 x = 3.125', '8 i = 1'],
      ...['3 isOdd = true', '9 odd = true', '9 x = 1.5625', '8 i = 2'],
      '11 wide = [1.5625,0.1]',
      '12 color.gb = [6,1.5625]',
    ]);
  });

  it('shows every digit of a 64-bit integer', () => {
    const gl = openGl();
    const fragment = `#version 450
      #extension GL_ARB_gpu_shader_int64 : require
      out vec4 color;
      void main() { i64vec2 wide = i64vec2(gl_FragCoord) - (1l << 60); uint64_t all = wide.x; color = vec4(all); }`;
    useNewProgram(gl, { vertex: COVER, fragment });
    const steps = recorded(gl, () => gl.drawArrays(gl.TRIANGLES, 0, 3)).traceFragment(0, 1, 3);
    expect(steps.slice(0, 2).map(({ type, value }) => `${type} ${valueText(value)}`)).toEqual([
      'i64vec2 (-1152921504606846975, -1152921504606846973)',
      'uint64_t 17293822569102704641',
    ]);
  });

  it('follows a vertex by its place among the indices, and an instance', () => {
    const gl = openGl();
    const vertex = `#version 450
      layout(location = 0) in float given;
      void main() {
        ivec2 which = ivec2(gl_VertexID, gl_InstanceID);
        gl_Position = vec4(given, which, 1);
      }`;
    useNewProgram(gl, { vertex, fragment: GREEN });
    bindNewBuffer(gl, gl.ARRAY_BUFFER, Float32Array.of(10, 11, 12));
    bindNewBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, Uint16Array.of(2, 0, 1));
    gl.enableVertexAttribArray(0);
    gl.vertexAttribPointer(0, 1, gl.FLOAT, false, 0, 0);
    const recording = recorded(gl, () => gl.drawElementsInstanced(gl.TRIANGLES, 3, gl.UNSIGNED_SHORT, 0, 3));
    expect(lines(recording.traceVertex(0, 0, 1))).toEqual(['4 which = [2,1]', '5 gl_Position = [12,2,1,1]']);
  });

  it('sees what earlier fragments stored, and leaves it as it was', () => {
    const gl = openGl();
    const fragment = `layout(binding = 0) buffer Count { uint count; }; out vec4 color;
      void main() { uint turn = atomicAdd(count, 1u); color = vec4(turn) / 255.0; }`;
    gl.useProgram(buildProgram(gl, { vertex: COVER, fragment }));
    gl.bindVertexArray(gl.genVertexArrays(1)[0]);
    gl.bindBufferBase(gl.SHADER_STORAGE_BUFFER, 0, bindNewBuffer(gl, gl.SHADER_STORAGE_BUFFER, 4));
    const recording = recorded(gl, () => [0, 1].forEach(() => gl.drawArrays(gl.TRIANGLES, 0, 3)));
    const [drawn] = gl.readPixels(3, 2, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE)!;
    expect(recording.traceFragment(1, 3, 2)[0].value).toBe(drawn);
    expect(recording.pixelHistory(3, 2).map(({ color }) => Math.round(color[0] * 255))).toEqual([drawn - 16, drawn]);
  });
});
