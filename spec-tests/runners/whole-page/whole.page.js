// Runs with `glassbox-gl/setup-page`, under each runner and environment.
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { installPage } from 'glassbox-gl/page';

const mocks = globalThis.vi ?? import.meta.jest;
const folder = resolve(`site-${process.pid}`);
const root = join(folder, 'public');
const RED = { width: 1, height: 1, data: [255, 0, 0, 255] };
let page;

function painted(color = 'red', width = 1, height = 1) {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  Object.assign(canvas.getContext('2d'), { fillStyle: color }).fillRect(0, 0, width, height);
  return canvas;
}

const scriptUrl = (source) => URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
const answerOf = (worker) =>
  new Promise((resolve, reject) => Object.assign(worker, { onmessage: ({ data }) => resolve(data), onerror: reject }));

function request(url, responseType = '') {
  const xhr = Object.assign(new XMLHttpRequest(), { responseType });
  xhr.open('GET', url);
  xhr.send();
  return new Promise((resolve) => xhr.addEventListener('loadend', () => resolve(xhr)));
}

beforeAll(() => {
  mkdirSync(join(root, 'lib'), { recursive: true });
  const files = {
    '../secret.txt': 'secret',
    'a b.json': '{ "a": 1 }',
    'red.png': Buffer.from(painted().toDataURL().split(',')[1], 'base64'),
    'red.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"><path d="M0 0h1v1H0" fill="red"/></svg>',
    'bad.png': 'this is no picture at all',
    'lib/twice.js': 'var twice = (value) => 2 * value;',
    'lib/classic.js': "importScripts('twice.js'); onmessage = ({ data }) => postMessage(twice(data));",
    'lib/half.js': 'export default (value) => value / 2;',
    'lib/module.js': `import half from './half.js';
      const { a } = await (await fetch('../a%20b.json')).json();
      onmessage = ({ data }) => postMessage(half(data) + a);`,
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(root, name), content);
  symlinkSync(join(folder, 'secret.txt'), join(root, 'link.txt'));
});
afterAll(() => rmSync(folder, { recursive: true }));
beforeEach(async () => {
  page = await installPage({ root, width: 800, height: 600 });
  document.body.innerHTML = '';
  document.body.style.margin = '0';
});
afterEach(() => page.close());

describe('layout', () => {
  test.each([
    ['<canvas id=a width=30 height=20></canvas>', [0, 0, 30, 20]],
    ['<canvas id=a width=30 height=20 style="width:60px"></canvas>', [0, 0, 60, 40]],
    ['<div id=a style="height:50vh"></div>', [0, 0, 800, 300]],
    [
      '<div style="width:320px;height:240px;padding:5px"><div style="height:100%"><canvas id=a style="width:100%;height:50%">',
      [5, 5, 320, 120],
    ],
    ['<div id=a><canvas height=70 style="display:block"></canvas><div style="height:10px">', [0, 0, 800, 80]],
    [
      '<div style="position:relative;height:90px;border:2px solid"><div id=a style="position:absolute;inset:10px">',
      [12, 12, 776, 70],
    ],
    [
      '<div style="display:flex;height:90px"><div style="width:200px"></div><div id=a style="flex:1">',
      [200, 0, 600, 90],
    ],
    ['<div style="display:grid;grid-template-columns:1fr 3fr;height:90px"><div></div><div id=a>', [200, 0, 600, 90]],
    ['<style>.a{width:calc(50% - 10px);height:2em;max-width:300px}</style><div id=a class=a>', [0, 0, 300, 32]],
    ['<div style="display:none"><canvas id=a>', [0, 0, 0, 0]],
  ])('%s', (markup, expected) => {
    document.body.innerHTML = markup;
    const { x, y, width, height } = document.getElementById('a').getBoundingClientRect();
    expect([x, y, width, height]).toEqual(expected);
  });

  test('observers fire at first, and after each change', async () => {
    document.body.innerHTML = '<div style="width:50%"><div style="height:10px"></div></div>';
    const [outer, inner] = document.querySelectorAll('div');
    const seen = [];
    new ResizeObserver(([{ contentRect }]) => seen.push(contentRect.width)).observe(inner);
    await new Promise((resolve) => new IntersectionObserver(resolve).observe(inner));
    await installPage({ width: 400 });
    outer.style.width = '30px';
    await page.idle();
    expect([seen, inner.clientWidth, getComputedStyle(inner).width]).toEqual([[400, 200, 30], 30, '30px']);
  });
});

describe('assets', () => {
  test('come from the root, by fetch, XMLHttpRequest and images', async () => {
    for (const input of ['/a b.json?v=1', 'a%20b.json', new Request('/a b.json'), new URL('/a b.json', location.href)])
      expect(await (await fetch(input)).json()).toEqual({ a: 1 });
    expect(await (await fetch('/a b.json', { headers: { Range: 'bytes=3-3' } })).text()).toBe('a');
    expect((await request('/a b.json', 'json')).response).toEqual({ a: 1 });
    expect((await request('/red.png', 'arraybuffer')).response instanceof ArrayBuffer).toBe(true);
    expect(await createImageBitmap(await (await fetch('/red.png')).blob())).toMatchImage(RED);
    for (const src of ['/red.png', 'red.svg']) {
      const image = Object.assign(new Image(), { src });
      await page.idle();
      const canvas = painted('blue');
      canvas.getContext('2d').drawImage(image, 0, 0);
      expect(canvas).toMatchImage(RED);
    }
  });

  test('never come from outside it', async () => {
    const secret = join(folder, 'secret.txt');
    for (const url of ['../secret.txt', '/..%2fsecret.txt', '/link.txt', secret, pathToFileURL(secret).href]) {
      expect((await fetch(url)).ok).toBe(false);
      expect((await request(url)).responseText).toBe('');
    }
  });

  test('that are missing or damaged fail the picture by name', async () => {
    await request('/absent.bin');
    new Image().src = '/bad.png';
    await page.idle();
    expect(() => expect(painted()).toMatchImage(RED)).toThrow(/absent.bin[^]*bad.png/);
    expect(painted()).toMatchImage(RED, { allowFailedAssets: ['absent.bin', 'bad.png'] });
  });

  test("are left to a test's mock", async () => {
    const spy = mocks.spyOn(globalThis, 'fetch').mockImplementation(async () => new Response('mocked'));
    expect(await (await fetch('/a b.json')).text()).toBe('mocked');
    expect((await request('/api/users')).responseText).toBe('mocked');
    spy.mockRestore();
    expect(painted()).toMatchImage(RED);
  });
});

describe('a worker', () => {
  test.each([
    ['a file, with importScripts', () => new Worker('/lib/classic.js'), 16],
    ['a module, with imports and fetch', () => new Worker('/lib/module.js', { type: 'module' }), 5],
    ['a data URL', () => new Worker('data:text/javascript,onmessage=e=>postMessage(e.data-1)'), 7],
    ['a blob', () => new Worker(scriptUrl('onmessage = (e) => setTimeout(postMessage, 120, e.data + 1)')), 9],
  ])('runs %s, and idle waits for its answer', async (_, make, expected) => {
    const worker = make();
    let answer;
    worker.addEventListener('message', ({ data }) => (answer = data));
    worker.postMessage(8);
    await page.idle();
    expect(answer).toBe(expected);
  });

  test('takes and gives buffers and bitmaps', async () => {
    const worker = new Worker(
      scriptUrl('onmessage = ({ data }) => postMessage(data, [data.bytes.buffer, data.images[0]])'),
    );
    const [bytes, image] = [Uint8Array.of(1, 2), await createImageBitmap(painted())];
    const message = { bytes, images: [image] };
    worker.postMessage(Object.assign(message, { message }), [bytes.buffer, image]);
    expect([bytes.length, image.width]).toEqual([0, 0]);
    const answer = await answerOf(worker);
    expect([answer.bytes instanceof Uint8Array, ...answer.bytes]).toEqual([true, 1, 2]);
    expect(answer.message.images[0]).toMatchImage(RED);
  });

  test("draws with WebGL on the page's canvas", async () => {
    const canvas = Object.assign(document.createElement('canvas'), { width: 1, height: 1 });
    const offscreen = canvas.transferControlToOffscreen();
    const source = `onmessage = ({ data }) => {
      const gl = data.getContext('webgl2');
      gl.clearColor(1, 0, 0, 1);
      gl.clear(gl.COLOR_BUFFER_BIT);
    }`;
    new Worker(scriptUrl(source)).postMessage(offscreen, [offscreen]);
    await page.idle();
    expect(canvas).toMatchImage(RED);
  });

  test('that cannot decode an image fails the picture by its name', async () => {
    new Worker(scriptUrl("fetch('/bad.png').then((got) => got.blob()).then(createImageBitmap).catch(() => {})"));
    await page.idle();
    expect(() => expect(painted()).toMatchImage(RED)).toThrow(/Cannot load http.*bad.png: it is of an unknown format/);
  });

  test('reports an exception and a missing script, and is named when it never answers', async () => {
    await expect(answerOf(new Worker(scriptUrl('throw new Error("oops")')))).rejects.toMatchObject({ message: 'oops' });
    expect((await answerOf(new Worker('/absent.js')).catch((event) => event)).message).toMatch(/absent.js/);
    new Worker('data:,for(;;);');
    await expect(page.idle({ timeout: 200 })).rejects.toThrow('the worker data:,for(;;);');
  });
});

test('text has the stated fonts, whatever the machine has', () => {
  const context = painted().getContext('2d');
  const widthIn = (font) => Math.round(Object.assign(context, { font }).measureText('Wig').width);
  const families = ['Arial', '"DejaVu Sans"', 'Absent, serif', 'monospace'];
  expect(families.map((family) => widthIn(`100px ${family}`))).toEqual([172, 172, 168, 180]);
  context.save();
  context.font = 'bold 9px serif';
  context.restore();
  expect(context.font).toBe('100px monospace');
});

test('the fixed clock moves only by frames', async () => {
  await expect(page.step()).rejects.toThrow(/fixed clock/);
  await installPage({ clock: 'fixed' });
  const [times, start] = [[], Date.now()];
  requestAnimationFrame(function loop(time) {
    times.push([time, performance.now(), new Date() - start]);
    requestAnimationFrame(loop);
  });
  await new Promise((resolve) => setTimeout(resolve, 40));
  await page.step(2, 10);
  expect(times).toEqual([10, 20].map((time) => [time, time, time]));
  await page.idle();
  expect(times.length).toBe(5);
  await page.until(() => times.length === 9);
  requestAnimationFrame(() => JSON.parse('!'));
  await expect(page.step()).rejects.toThrow(/JSON/);
});

test('a screenshot lays canvases over each other', () => {
  document.body.innerHTML = '<div style="position:relative;width:2px;height:1px"></div>';
  const [below, above] = [painted('red', 2), painted('blue')];
  below.style.cssText = 'position:absolute;left:0;top:0';
  above.style.cssText = 'position:absolute;right:0;top:0';
  document.body.firstChild.append(below, above);
  expect([...page.screenshot(document.body.firstChild).data]).toEqual([255, 0, 0, 255, 0, 0, 255, 255]);
});

test('a leak of a library gives its size, format and name, and the line that started the loop', async () => {
  const gl = document.createElement('canvas').getContext('webgl2');
  const library = `(gl) => {
    gl.bindTexture(gl.TEXTURE_2D, Object.assign(gl.createTexture(), { __SPECTOR_Metadata: { name: 'atlas' } }));
    gl.texStorage2D(gl.TEXTURE_2D, 2, gl.RGBA8, 8, 4);
    gl.shaderSource(gl.createShader(gl.VERTEX_SHADER), '#define SHADER_NAME water');
  }`;
  const draw = runInThisContext(library, { filename: '/node_modules/library.js' });
  await new Promise((resolve) => {
    requestAnimationFrame(draw.bind(null, gl));
    requestAnimationFrame(resolve);
  });
  const expected = /made at \S.*whole.page.js:\d+:\d+\s+"atlas", 8×4 RGBA8, with mipmaps[^]*"water", vertex/;
  expect(() => expect(gl).toHaveNoLeaks()).toThrow(expected);
});
