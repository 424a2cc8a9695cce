import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { brotliDecompressSync } from 'node:zlib';
import { fileError, UsageError } from './usage-error.js';
import { PACKAGE_ROOT } from '../package-root.js';

const USUAL_PORT = 4545;
const HELP = `Usage: glassbox playground [options]

Serves the playground on 127.0.0.1 until you press Ctrl+C.

  --port N      the port, or 0 for any free one (default ${USUAL_PORT}, or a free one if that is taken)
  --out FOLDER  copy the page there for a static host, instead of serving it`;

const FLAGS = { port: { type: 'string' }, out: { type: 'string' }, help: { type: 'boolean', short: 'h' } } as const;
const TYPES: Record<string, string> = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };

const FOLDER = fileURLToPath(new URL('dist/playground', PACKAGE_ROOT));

/** The package keeps the script compressed. */
function pageFiles(): Map<string, Buffer> {
  const files = new Map(readdirSync(FOLDER).map((file) => [file, readFileSync(join(FOLDER, file)) as Buffer]));
  return files.set('playground.js', brotliDecompressSync(readFileSync(`${FOLDER}.js.br`)));
}

function copyTo(folder: string): void {
  const files = pageFiles();
  const taken = [...files.keys()].find((file) => existsSync(join(folder, file)));
  if (taken) throw new UsageError(`${join(folder, taken)} already exists. Remove it, or choose another folder.`);
  try {
    mkdirSync(folder, { recursive: true });
    for (const [file, content] of files) writeFileSync(join(folder, file), content, { flag: 'wx' });
  } catch (error) {
    throw fileError('write', folder, error);
  }
}

/** It answers only with the page's own files, which it reads once: no request ever names a path on disk. */
function pageServer(): Server {
  const files = new Map([...pageFiles()].map(([file, content]) => [`/${file}`, content]));
  return createServer(({ url = '/', method }, response) => {
    const path = url.split('?')[0].replace(/^\/$/, '/index.html');
    if (method !== 'GET' && method !== 'HEAD') return response.writeHead(405, { allow: 'GET, HEAD' }).end();
    if (!files.has(path)) return response.writeHead(404).end('Not found');
    const type = `${TYPES[extname(path)] ?? 'text/plain'}; charset=utf-8`;
    response.writeHead(200, { 'content-type': type, 'cache-control': 'no-cache' }).end(files.get(path));
  });
}

function listen(port: number): Promise<number> {
  const server = pageServer();
  return new Promise((resolve, reject) => {
    server.once('error', reject).listen(port, '127.0.0.1', () => resolve((server.address() as AddressInfo).port));
  });
}

export async function playground(parameters: string[]): Promise<number> {
  const { port, out, help } = parseArgs({ args: parameters, options: FLAGS }).values;
  if (help) {
    console.log(HELP);
    return 0;
  }
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 65536))
    throw new UsageError(`--port takes a number from 0 to 65535, not '${port}'`);
  if (!existsSync(FOLDER)) throw new UsageError('the playground has not been built. Run npm run build.');
  if (out !== undefined) {
    copyTo(out);
    return 0;
  }
  const chosen = await listen(Number(port ?? USUAL_PORT)).catch(({ code }: NodeJS.ErrnoException) => {
    if (port === undefined) return listen(0);
    throw new UsageError(`cannot listen on port ${port}: ${code === 'EADDRINUSE' ? 'it is in use' : code}`);
  });
  console.log(`The playground is at http://127.0.0.1:${chosen}/ (Ctrl+C stops it)`);
  return 0;
}
