// Plays a scene that needs a whole page, in a new Node process or in Chromium. Both give RGBA over white.
import { fork } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import type { Browser } from 'playwright-core';
import { PNG } from 'pngjs';
import { findInRoots, mediaTypeOf } from '../../../src/doors/page/whole/assets/files.js';

export const HERE = fileURLToPath(new URL('.', import.meta.url));
export const OUT = join(HERE, 'out');
export const ASSETS = join(HERE, 'public');
export const [WIDTH, HEIGHT] = [320, 240];

const ROOTS = [ASSETS, HERE];
/** Node's loader cannot import these packages, with or without a page. */
const NEED_A_BUNDLER = ['regl-scatterplot', 'ngl'];
const PAGE = `<!doctype html><meta charset="utf-8"><style>body * { visibility: hidden } canvas { visibility: visible }</style>
<body><div style="position: absolute; left: 0; top: 0; width: ${WIDTH}px; height: ${HEIGHT}px"></div>`;

export const sourceOf = (scene: string) => join(HERE, 'scenes', `${scene}.js`);

export async function bundle(entry: string, outfile: string): Promise<string> {
  const external = ['node:*', 'fs', 'path', 'url', 'module', 'worker_threads'];
  await build({
    entryPoints: [entry],
    outfile,
    bundle: true,
    format: 'esm',
    jsx: 'automatic',
    external,
    logLevel: 'error',
  });
  return outfile;
}

export async function playInNode(scene: string): Promise<Uint8Array> {
  const source = sourceOf(scene);
  const module = NEED_A_BUNDLER.includes(scene) ? await bundle(source, join(OUT, `${scene}.js`)) : source;
  const child = fork(join(HERE, 'play-in-node.js'), [module, ...ROOTS], {
    execArgv: [],
    serialization: 'advanced',
    timeout: 150_000,
  });
  const pixels = await new Promise<Uint8Array>((resolve, reject) => {
    child.on('message', resolve);
    child.on('close', (code) => reject(new Error(`it ended with code ${code} before it had drawn`)));
  });
  return pixels.map((value, at) => (at % 4 === 3 ? 255 : Math.round(255 - ((255 - value) * pixels[at | 3]) / 255)));
}

export async function serve(roots = ROOTS) {
  const server = createServer(({ url = '' }, response) => {
    const { path } = findInRoots(roots, url.replace(/\?.*/, ''));
    if (url === '/') response.writeHead(200, { 'content-type': 'text/html' }).end(PAGE);
    else if (path) response.writeHead(200, { 'content-type': mediaTypeOf(path) }).end(readFileSync(path));
    else response.writeHead(404).end();
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  server.unref();
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

/** The picture is kept until the scene, the assets or a library changes. */
export async function playInChromium(scene: string, launch: () => Promise<Browser>): Promise<Uint8Array> {
  const inputs = [sourceOf(scene), join(HERE, 'assets.js'), join(HERE, 'package-lock.json')];
  const hash = inputs.reduce((sum, path) => sum.update(readFileSync(path)), createHash('sha1')).digest('hex');
  const kept = join(OUT, 'chromium', `${scene}-${hash.slice(0, 8)}.png`);
  if (!existsSync(kept)) {
    await bundle(sourceOf(scene), join(OUT, `${scene}.js`));
    const address = await serve();
    const page = await (await launch()).newPage({ viewport: { width: WIDTH, height: HEIGHT } });
    const strays: string[] = [];
    await page.route(
      ({ href }) => href.startsWith('http') && !href.startsWith(address),
      (route) => (strays.push(route.request().url()), route.abort()),
    );
    page.on('pageerror', (error) => strays.push(String(error)));
    try {
      await page.goto(address);
      await page.evaluate(`import('/out/${scene}.js').then(async (scene) => {
        const late = new Promise((_, reject) => setTimeout(reject, 60000, 'Chromium never finished'));
        await Promise.race([scene.default(document.querySelector('div')), late]);
        for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame);
      })`);
      if (strays.length > 0) throw new Error(`in Chromium: ${strays.join(', ')}`);
      mkdirSync(join(OUT, 'chromium'), { recursive: true });
      writeFileSync(kept, await page.screenshot());
    } finally {
      await page.close();
    }
  }
  return PNG.sync.read(readFileSync(kept)).data;
}
