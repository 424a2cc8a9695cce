// The built package, as Node and bundlers load it. `npm run check:install` tries the tarball under test runners.
import { buildSync } from 'esbuild';
import { execFileSync } from 'node:child_process';
import {
  copyFileSync,
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { buildForBrowsers } from '../../scripts/build/browser.js';
import { ROOT } from '../../scripts/build/bundle.js';
import { buildForNode } from '../../scripts/build/node.js';

const project = mkdtempSync(join(tmpdir(), 'glassbox build '));
const installed = join(project, 'node_modules/glassbox-gl');
const node = (...words: string[]) => execFileSync(process.execPath, words, { cwd: project, encoding: 'utf8' }).trim();
const runModule = (source: string) => node('--input-type=module', '-e', source);

beforeAll(async () => {
  mkdirSync(installed, { recursive: true });
  copyFileSync(join(ROOT, 'package.json'), join(installed, 'package.json'));
  await Promise.all([buildForNode(join(installed, 'dist')), buildForBrowsers(join(installed, 'dist'))]);
  symlinkSync(installed, join(project, 'node_modules/gl'), 'junction');
  for (const name of Object.keys(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).dependencies)) {
    mkdirSync(join(project, 'node_modules', name, '..'), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), join(project, 'node_modules', name), 'junction');
  }
}, 120_000);
afterAll(() => rmSync(project, { recursive: true }));

const CLEAR = `
  gl.clearColor(1, 0, 1, 1);
  gl.clear(gl.COLOR_BUFFER_BIT);
  const pixel = new Uint8Array(4);
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
  console.log(pixel.join());`;
const MAGENTA = '255,0,255,255';

describe('in Node', () => {
  it.each(
    Object.entries({
      '': ['GLError', 'createContext'],
      '/webgl': ['GLError', 'createCanvas', 'installGlobals', 'loadImage'],
      '/inspect': ['inspect'],
      '/testing': ['toHaveNoGLErrors', 'toHaveNoLeaks', 'toMatchImage'],
      '/headless': ['default', 'WebGL2RenderingContext', 'WebGLRenderingContext', 'WebGLTexture'],
    }),
  )('glassbox-gl%s gives the same exports to import and require', (entry, names) => {
    const shared = `import('glassbox-gl${entry}').then((imported) => console.log(Object.keys(imported).filter(
      (name) => imported[name] && imported[name] === require('glassbox-gl${entry}')[name]).join()))`;
    expect(node('-e', shared).split(',')).toEqual(expect.arrayContaining(names));
  });

  it('a patch to an installed file counts, even if it keeps the length', () => {
    const patched = join(project, 'node_modules/patched');
    cpSync(installed, patched, { recursive: true });
    const program = `try { require('patched').createContext({ throwOnError: true }).bindBuffer(0x8892, 9); }
      catch (error) { console.log(error.message); }`;
    expect(node('-e', program)).toContain('was never generated');
    for (const name of readdirSync(join(patched, 'dist/cjs'))) {
      const path = join(patched, 'dist/cjs', name);
      writeFileSync(path, readFileSync(path, 'latin1').replaceAll('never generated', 'NEVER GENERATED'), 'latin1');
    }
    expect(node('-e', program)).toContain('was NEVER GENERATED');
  });

  it('only a compatibility context loads that profile', () => {
    const isLoadedBy = (profile: string) =>
      node(
        '-e',
        `require('glassbox-gl').createContext({ profile: '${profile}' });
        console.log(Object.keys(require.cache).some((path) => fs.readFileSync(path, 'utf8').includes('gl_LightSource')));`,
      );
    expect([isLoadedBy('core'), isLoadedBy('compatibility')]).toEqual(['false', 'true']);
  });

  it('only an ES context loads that profile and the ASTC decoder', () => {
    const loadedBy = (context: string) =>
      node(
        '-e',
        `${context};
        const texts = Object.keys(require.cache).map((path) => fs.readFileSync(path, 'utf8'));
        console.log(['Appendices D to F', '54321...5'].map((mark) => texts.some((text) => text.includes(mark))).join());`,
      );
    expect(loadedBy("require('glassbox-gl').createContext()")).toBe('false,false');
    expect(loadedBy("require('glassbox-gl/webgl').createCanvas(1, 1).getContext('webgl2')")).toBe('false,false');
    expect(loadedBy("require('glassbox-gl').createContext({ profile: 'es' })")).toBe('true,true');
  });

  it('a program loads only the door that it uses', () => {
    const doorsLoadedBy = (entry: string) =>
      node(
        '-e',
        `require('${entry}');
        const text = Object.keys(require.cache).map((path) => fs.readFileSync(path, 'utf8')).join();
        console.log(text.includes('createTextures'), text.includes('WEBGL_lose_context'));`,
      );
    expect([doorsLoadedBy('glassbox-gl'), doorsLoadedBy('glassbox-gl/webgl')]).toEqual(['true false', 'false true']);
  });

  it('an emptied module cache does not give a second engine', () => {
    const program = `const { inspect } = require('glassbox-gl/inspect');
      for (const path in require.cache) delete require.cache[path];
      const gl = require('glassbox-gl').createContext();
      gl.createBuffers(2);
      console.log(inspect(gl).objects().length);`;
    expect(node('-e', program)).toBe('2');
  });

  it('under the name gl, the root is headless-gl', () => {
    expect(node('-e', `const gl = require('gl')(1, 1);${CLEAR}`)).toBe(MAGENTA);
    expect(runModule(`import createGL from 'gl'; const gl = createGL(1, 1);${CLEAR}`)).toBe(MAGENTA);
    expect(node('-p', "require('gl')(1, 1) instanceof require('gl').WebGLRenderingContext")).toBe('true');
  });
});

describe('in a bundle', () => {
  const bundled = (contents: string, options: object) =>
    buildSync({ stdin: { contents, resolveDir: project }, bundle: true, write: false, ...options }).outputFiles![0]
      .text;

  it.each([
    ["const createGL = require('glassbox-gl/headless');", undefined],
    ["import createGL from 'glassbox-gl/headless';", undefined],
    ["import createGL from 'glassbox-gl/headless';", ['development']],
    ["const createGL = require('gl');", undefined],
    ["import createGL from 'gl';", undefined],
  ])('for a browser, %s draws with the conditions %s', (line, conditions) => {
    const printed: string[] = [];
    const page = {
      console: { log: (text: string) => printed.push(text) },
      setTimeout,
      performance,
      atob,
      TextEncoder,
      TextDecoder,
    };
    runInNewContext(bundled(`${line} const gl = createGL(1, 1);${CLEAR}`, { platform: 'browser', conditions }), page);
    expect(printed).toEqual([MAGENTA]);
  });

  it('for a browser, a desktop program has no WebGL', () => {
    const text = bundled("export { createContext } from 'glassbox-gl';", { platform: 'browser' });
    expect([text.includes('never generated'), text.includes('WEBGL_lose_context')]).toEqual([true, false]);
  });

  it('as an ES module, it needs no process.getBuiltinModule, which came in Node 20.16', () => {
    const program = `import { createCanvas } from 'glassbox-gl/webgl';
      console.log(createCanvas(1, 1).toBuffer().toString('latin1', 1, 4));`;
    writeFileSync(join(project, 'bundle.mjs'), bundled(program, { platform: 'node', format: 'esm' }));
    expect(node('--import', 'data:text/javascript,delete process.getBuiltinModule', 'bundle.mjs')).toBe('PNG');
  });
});
