import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { Window } from 'happy-dom';
import { JSDOM } from 'jsdom';
import { describe, expect, it, onTestFinished } from 'vitest';
import { installGlobals } from '../../src/doors/page/index.js';
import { draw, pixels, uploaded, useProgram } from './support.js';

const WINDOWS = {
  jsdom: () => new JSDOM('', { runScripts: 'outside-only', pretendToBeVisual: true }).window,
  'jsdom without scripts or frames': () => new JSDOM('').window,
  'happy-dom': () => new Window(),
};

describe.each(Object.entries(WINDOWS))('in %s', (_, make) => {
  function open() {
    const window: any = make();
    onTestFinished(() => window.close());
    installGlobals(window);
    const canvas = window.document.createElement('canvas');
    canvas.width = canvas.height = 2;
    const gl = canvas.getContext('webgl2');
    useProgram(gl);
    draw(gl);
    return { window, canvas, gl };
  }

  it("a canvas element draws, resizes and gives the window's classes", () => {
    const { window, canvas, gl } = open();
    expect(pixels(gl)).toEqual([0, 255, 0, 255]);
    expect([gl.canvas === canvas, canvas.getContext('webgl2') === gl, canvas.getContext('webgl')]).toEqual([
      true,
      true,
      null,
    ]);
    expect([gl instanceof window.WebGL2RenderingContext, gl instanceof window.WebGLRenderingContext]).toEqual([
      true,
      false,
    ]);
    expect(gl.createBuffer() instanceof window.WebGLBuffer).toBe(true);
    expect(gl.getParameter(gl.VIEWPORT) instanceof window.Int32Array).toBe(true);
    expect(() => gl.bindBuffer()).toThrow(window.TypeError);
    canvas.setAttribute('width', '7');
    expect(gl.drawingBufferWidth).toBe(7);
  });

  it('an image element loads, and is a texture source', async () => {
    const { window, canvas, gl } = open();
    const image = window.document.createElement('img');
    image.src = canvas.toDataURL();
    await new Promise((resolve) => image.addEventListener('load', resolve));
    expect(uploaded(gl, image).slice(12)).toEqual([0, 255, 0, 255]);
  });

  const PARSED = {
    'a property': (document, source) => Object.assign(document.createElement('img'), { src: source }),
    'an attribute': (document, source) => {
      const image = document.createElement('img');
      image.setAttribute('src', source);
      return image;
    },
    markup: (document, source) =>
      Object.assign(document.createElement('div'), { innerHTML: `<img src="${source}">` }).firstChild,
  };

  it.each(Object.entries(PARSED))('an image whose source is %s loads, or fails by name', async (_, make) => {
    const { window, canvas, gl } = open();
    const image = make(window.document, canvas.toDataURL());
    await new Promise((resolve) => (image.onload = resolve));
    expect(uploaded(gl, image).slice(12)).toEqual([0, 255, 0, 255]);
    const missing = make(window.document, 'missing.png');
    const event: any = await new Promise((resolve) => missing.addEventListener('error', resolve));
    expect(event.message).toMatch(/missing.png: ENOENT/);
  });

  it('an image announces one result for each source, and only once it has its pixels', async () => {
    const { window, canvas } = open();
    const image = window.document.createElement('img');
    const events: unknown[] = [];
    for (const type of ['load', 'error']) image.addEventListener(type, () => events.push([type, image.naturalWidth]));
    for (const source of [canvas.toDataURL(), 'fixtures/images/lossy.webp']) {
      image.src = source;
      await image.decode();
    }
    expect(events).toEqual([
      ['load', 2],
      ['load', 27],
    ]);
  });

  it('markup in the document loads untouched', async () => {
    const { window } = open();
    const loaded = new Promise<any>((resolve) =>
      window.document.addEventListener('load', ({ target }) => target.nodeName === 'IMG' && resolve(target), true),
    );
    window.document.body.innerHTML = '<p><img src="fixtures/images/lossy.webp"></p>';
    expect((await loaded).naturalWidth).toBe(27);
  });

  it('a canvas with no context is a blank source, and can still get one', () => {
    const { window, gl } = open();
    const blank = window.document.createElement('canvas');
    blank.width = blank.height = 1;
    expect(uploaded(gl, blank)).toEqual([0, 0, 0, 0]);
    expect(blank.getContext('webgl')).not.toBe(null);
  });

  it('a canvas in the document is cleared for the next animation frame', async () => {
    const { window, canvas, gl } = open();
    window.document.body.appendChild(canvas);
    await new Promise((resolve) => window.requestAnimationFrame(resolve));
    expect(pixels(gl)).toEqual([0, 0, 0, 0]);
  });

  it("losing the context dispatches the window's own event", async () => {
    const { window, canvas, gl } = open();
    gl.getExtension('WEBGL_lose_context').loseContext();
    const event = await new Promise((resolve) => canvas.addEventListener('webglcontextlost', resolve));
    expect(event instanceof window.WebGLContextEvent).toBe(true);
  });
});

it("in plain Node, three.js's loaders read textures from every kind of location", () => {
  const script = fileURLToPath(new URL('three-loaders.ts', import.meta.url));
  const colors = JSON.parse(execFileSync(process.execPath, ['--import', 'tsx', script], { encoding: 'utf8' }));
  expect(colors).toEqual(Array(8).fill([255, 0, 255, 255]));
});
