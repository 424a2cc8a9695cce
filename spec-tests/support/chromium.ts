// Debian's Chromium, with WebGL on SwiftShader. GLASSBOX_CHROMIUM names another executable.
import { build } from 'esbuild';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium, type Browser } from 'playwright-core';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CHROMIUM_FLAGS = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
/** A page needs these before it may share memory with workers. */
const ISOLATION = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };

export function findChromium(): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const candidates = folders.flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)));
  return process.env.GLASSBOX_CHROMIUM ?? candidates.find((path) => existsSync(path));
}

/** For `describe.skipIf(!hasChromium())`. With GLASSBOX_REQUIRE_PEERS=1 a missing Chromium fails the test instead. */
export function hasChromium(): boolean {
  return process.env.GLASSBOX_REQUIRE_PEERS === '1' || findChromium() !== undefined;
}

export function launchChromium(): Promise<Browser> {
  const executablePath = findChromium();
  if (!executablePath) throw new Error('Chromium is not on the PATH. Install it, or set GLASSBOX_CHROMIUM.');
  return chromium.launch({ executablePath, args: CHROMIUM_FLAGS });
}

/** Bundles a module, with imports relative to the repository, and gives what its default export returns in a page. */
export async function runInChromium<Result>(source: string): Promise<Result> {
  const stdin = { contents: source, resolveDir: ROOT };
  const { outputFiles } = await build({ stdin, bundle: true, format: 'esm', write: false, logLevel: 'error' });
  const server = createServer(({ url = '' }, response) => {
    const fixture = join(ROOT, 'fixtures', basename(url));
    if (url === '/')
      response.writeHead(200, { ...ISOLATION, 'content-type': 'text/html' }).end('<!doctype html><body>');
    else if (url === '/main.js')
      response.writeHead(200, { 'content-type': 'text/javascript' }).end(outputFiles[0].contents);
    else if (url.startsWith('/fixtures/') && existsSync(fixture)) response.end(readFileSync(fixture));
    else response.writeHead(404).end();
  });
  const browser = await launchChromium();
  try {
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    return await page.evaluate<Result>(`import('/main.js').then((module) => module.default())`);
  } finally {
    await browser.close();
    server.close();
  }
}
