import { runInNewContext } from 'node:vm';
import ts from 'typescript';
import { describe, expect, it, vi } from 'vitest';
import createGL, { WebGL2RenderingContext } from '../../src/doors/headless/index.js';
import { createCanvas, GLError } from '../../src/doors/page/index.js';
import { draw, drawInto, newBuffer, newTexture, nextTask, openWebGL, pixels, useProgram } from './support.js';

const GREEN_PIXEL = [0, 255, 0, 255];

/** The members of an interface in TypeScript's DOM library, with the values of its constants. */
function declaredMembers(names: string[]): Map<string, number | undefined> {
  const library = ts.sys.readFile(ts.getDefaultLibFilePath({}).replace(/lib\.d\.ts$/, 'lib.dom.d.ts'))!;
  const bodies = names.map((name) => new RegExp(`^interface ${name} \\{$[^]*?^\\}`, 'm').exec(library)![0]).join('\n');
  const members = bodies.matchAll(/^ {4}(?:readonly )?(\w+)(?:: (-?\d\w*);)?/gm);
  return new Map(Array.from(members, ([, name, value]) => [name, value === undefined ? undefined : Number(value)]));
}

it.each([
  [1, ['WebGLRenderingContextBase', 'WebGLRenderingContextOverloads']],
  [2, ['WebGLRenderingContextBase', 'WebGL2RenderingContextBase', 'WebGL2RenderingContextOverloads']],
])('WebGL %i has every member that the DOM types declare, and all are enumerable', (version, interfaces) => {
  const gl = openWebGL(version);
  const enumerable = new Set();
  for (const name in gl) enumerable.add(name);
  const members = [...declaredMembers(interfaces)];
  expect(members.length).toBeGreaterThan(400);
  expect(
    members.filter(([name, value]) => !enumerable.has(name) || (value !== undefined && gl[name] !== value)),
  ).toEqual([]);
});

describe('arguments', () => {
  it('are converted as Web IDL says', () => {
    const gl = openWebGL();
    gl.viewport('1', 2.9, { valueOf: () => 3 }, 2 ** 32 + 4);
    expect([...gl.getParameter(gl.VIEWPORT)]).toEqual([1, 2, 3, 4]);
  });

  it('throw a TypeError that names the method when they are missing or of the wrong class', () => {
    const gl = openWebGL();
    expect(() => gl.clearColor(1, 1, 1)).toThrow(new TypeError('clearColor: the call needs 4 arguments, but has 3.'));
    expect(() => gl.bindBuffer(gl.ARRAY_BUFFER, gl.createTexture())).toThrow(
      /bindBuffer: argument 2 must be a WebGLBuffer/,
    );
  });

  it('may be typed arrays of another realm', () => {
    const gl = openWebGL();
    drawInto(gl, newTexture(gl));
    gl.texSubImage2D(
      gl.TEXTURE_2D,
      0,
      0,
      0,
      1,
      1,
      gl.RGBA,
      gl.UNSIGNED_BYTE,
      runInNewContext('Uint8Array.of(1, 2, 3, 4)'),
    );
    newBuffer(gl, gl.ARRAY_BUFFER, runInNewContext('new ArrayBuffer(12)'));
    expect(pixels(gl)).toEqual([1, 2, 3, 4]);
    expect(gl.getBufferParameter(gl.ARRAY_BUFFER, gl.BUFFER_SIZE)).toBe(12);
  });
});

describe('messages', () => {
  it('go to the console, up to a limit', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const gl = createCanvas(1, 1).getContext('webgl');
    for (let call = 0; call < 100; call++) gl.enable(0);
    const { calls } = warn.mock;
    expect(calls).toHaveLength(33);
    expect(calls[0][0]).toMatch(/^WebGL: INVALID_ENUM in enable: /);
    warn.mockRestore();
  });

  it('become exceptions with throwOnError', () => {
    const gl = createCanvas(1, 1, { throwOnError: true }).getContext('webgl2');
    expect(() => gl.drawArrays(gl.POINTS, 0, 1)).toThrow(GLError);
  });

  it('explain an incomplete texture with debug', () => {
    const gl = openWebGL(1, { debug: true });
    useProgram(gl, 'uniform sampler2D t; void main() { gl_FragColor = texture2D(t, vec2(0)); }');
    newTexture(gl, gl.RGBA, 3).label = 'wall';
    draw(gl);
    expect(gl.messages[0]).toMatch(/texture 1 "wall" on unit 0 is incomplete.*powers of two/);
  });
});

describe('the drawing buffer', () => {
  it.each([true, false])('has partly covered pixels only with antialias (%s)', (antialias) => {
    const gl = openWebGL(2, { antialias });
    useProgram(gl);
    gl.bufferData(gl.ARRAY_BUFFER, new Float32Array([-1, -1, 1, -1, -1, 0.7]), gl.STATIC_DRAW);
    draw(gl);
    expect(pixels(gl, 4, 4).some((value) => value > 0 && value < 255)).toBe(antialias);
  });

  it('is opaque without alpha, and starts with a depth of 1', () => {
    const gl = openWebGL(1, { alpha: false });
    expect(pixels(gl)).toEqual([0, 0, 0, 255]);
    useProgram(gl);
    gl.enable(gl.DEPTH_TEST);
    draw(gl);
    expect(pixels(gl)).toEqual(GREEN_PIXEL);
  });

  it('is cleared by a new size, but not by the same one, and leaves the viewport alone', () => {
    const gl = openWebGL();
    useProgram(gl);
    draw(gl);
    gl.canvas.width = 4;
    expect(pixels(gl)).toEqual(GREEN_PIXEL);
    gl.canvas.width = 9;
    expect([gl.drawingBufferWidth, gl.getParameter(gl.VIEWPORT)[2], ...pixels(gl)]).toEqual([9, 4, 0, 0, 0, 0]);
  });

  it('shrinks to fit the memory limit', () => {
    const gl = createCanvas(1024, 512, { memoryLimit: 1 << 20, log: false }).getContext('webgl', {
      antialias: false,
      depth: false,
    });
    expect([gl.drawingBufferWidth, gl.drawingBufferHeight]).toEqual([512, 256]);
  });
});

it('loses a context and restores it afresh', async () => {
  const gl = openWebGL();
  const extension = gl.getExtension('WEBGL_lose_context');
  const events: string[] = [];
  for (const type of ['webglcontextlost', 'webglcontextrestored']) {
    gl.canvas.addEventListener(type, (event) => events.push(type) && event.preventDefault());
  }
  const old = newTexture(gl);
  extension.loseContext();
  expect([gl.getError(), gl.getError(), gl.getParameter(gl.VIEWPORT)]).toEqual([gl.CONTEXT_LOST_WEBGL, 0, null]);
  await nextTask();
  extension.restoreContext();
  await nextTask();
  expect(events).toEqual(['webglcontextlost', 'webglcontextrestored']);
  gl.bindTexture(gl.TEXTURE_2D, old);
  expect(gl.getError()).toBe(gl.INVALID_OPERATION);
  useProgram(gl);
  draw(gl);
  expect(pixels(gl)).toEqual(GREEN_PIXEL);
});

it('shows the result of a query or sync only in a later task', async () => {
  const gl = openWebGL();
  const query = gl.createQuery();
  useProgram(gl);
  gl.beginQuery(gl.ANY_SAMPLES_PASSED, query);
  draw(gl);
  gl.endQuery(gl.ANY_SAMPLES_PASSED);
  const sync = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
  const poll = () => [gl.getQueryParameter(query, gl.QUERY_RESULT), gl.getSyncParameter(sync, gl.SYNC_STATUS)];
  expect(poll()).toEqual([0, gl.UNSIGNALED]);
  await nextTask();
  expect(poll()).toEqual([1, gl.SIGNALED]);
});

describe('extensions', () => {
  it.each([1, 2])('of WebGL %i are each one object, whose constants have values; any other is null', (version) => {
    const gl = openWebGL(version);
    for (const name of gl.getSupportedExtensions()) {
      const extension = gl.getExtension(name);
      expect(gl.getExtension(name.toLowerCase())).toBe(extension);
      for (const member in extension) expect(typeof extension[member], member).toMatch(/number|function/);
    }
    expect(gl.getExtension('OVR_multiview2')).toBe(null);
  });

  it('blend into floats, with the second target masked by index', () => {
    const gl = openWebGL();
    gl.getExtension('EXT_color_buffer_float');
    const targets = [0, 1].map(() => newTexture(gl, gl.RGBA, 4, gl.FLOAT, gl.RGBA32F));
    drawInto(gl, targets[0]);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT1, gl.TEXTURE_2D, targets[1], 0);
    gl.drawBuffers([gl.COLOR_ATTACHMENT0, gl.COLOR_ATTACHMENT1]);
    useProgram(
      gl,
      '#version 300 es\nout highp vec4 c[2]; void main() { c[0] = c[1] = vec4(3); }',
      '#version 300 es\nin vec4 p; void main() { gl_Position = p; }',
    );
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE);
    gl.getExtension('OES_draw_buffers_indexed').colorMaskiOES(1, true, false, false, false);
    gl.getExtension('WEBGL_multi_draw').multiDrawArraysWEBGL(gl.TRIANGLES, [0, 0], 0, [3, 3], 0, 2);
    const read = new Float32Array(8);
    for (const index of [0, 1]) {
      gl.readBuffer(gl.COLOR_ATTACHMENT0 + index);
      gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.FLOAT, read, index * 4);
    }
    expect([...read]).toEqual([6, 6, 6, 6, 6, 0, 0, 0]);
  });
});

describe('glassbox-gl/headless', () => {
  it('draws, resizes and is destroyed through the STACKGL extensions', () => {
    const gl = createGL(2, 2, { preserveDrawingBuffer: true });
    expect(gl).toBeInstanceOf((createGL as any).WebGLRenderingContext);
    expect(gl.getContextAttributes()!.antialias).toBe(false);
    gl.getExtension('STACKGL_resize_drawingbuffer').resize(3, 5);
    useProgram(gl);
    draw(gl);
    expect([gl.drawingBufferWidth, gl.drawingBufferHeight, ...pixels(gl)]).toEqual([3, 5, ...GREEN_PIXEL]);
    gl.getExtension('STACKGL_destroy_context').destroy();
    expect(gl.isContextLost()).toBe(true);
  });

  it('has methods that work apart from the context', () => {
    const gl = createGL(1, 1);
    const { clearColor, clear, getExtension } = gl;
    clearColor(0, 1, 0, 1);
    clear(gl.COLOR_BUFFER_BIT);
    expect(pixels(gl)).toEqual(GREEN_PIXEL);
    expect(getExtension('OES_texture_float')).not.toBe(null);
  });

  it('keeps the STACKGL extensions when the context is lost and restored', async () => {
    const gl = createGL(1, 1);
    const before = gl.getExtension('STACKGL_resize_drawingbuffer');
    const loser = gl.getExtension('WEBGL_lose_context')!;
    gl.canvas.addEventListener('webglcontextlost', (event) => {
      event.preventDefault();
      setTimeout(() => loser.restoreContext());
    });
    loser.loseContext();
    await new Promise((resolve) => gl.canvas.addEventListener('webglcontextrestored', resolve));
    expect(gl.getSupportedExtensions()).toContain('STACKGL_destroy_context');
    gl.getExtension('STACKGL_resize_drawingbuffer').resize(3, 4);
    expect(gl.drawingBufferWidth).toBe(3);
    before.resize(5, 4);
    expect(gl.drawingBufferWidth).toBe(5);
  });

  it('takes an empty depth texture of bytes, which a canvas refuses', () => {
    const errors = [createGL(1, 1), createCanvas(1, 1, { log: false }).getContext('webgl')!].map((gl) => {
      gl.getExtension('WEBGL_depth_texture');
      gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.DEPTH_COMPONENT, 1, 1, 0, gl.DEPTH_COMPONENT, gl.UNSIGNED_BYTE, null);
      return gl.getError();
    });
    expect(errors).toEqual([0, 0x502]);
  });

  it("has headless-gl's renderer string, and its own when unmasked", () => {
    const gl = createGL(1, 1);
    expect(gl.getParameter(gl.RENDERER)).toBe('ANGLE');
    expect(gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info')!.UNMASKED_RENDERER_WEBGL)).toMatch(/glassbox/);
  });

  it('gives WebGL 2 on request, and null for an empty size', () => {
    expect(createGL(1, 1, { createWebGL2Context: true })).toBeInstanceOf(WebGL2RenderingContext);
    expect(createGL(0, 1)).toBe(null);
  });
});
