// Which file a URL of the page stands for.
import { realpathSync, statSync } from 'node:fs';
import { extname, isAbsolute, join, relative, sep } from 'node:path';
import { unescape } from 'node:querystring';

const MEDIA_TYPES = new Map(
  Object.entries({
    'application/json': '.json .geojson',
    'application/wasm': '.wasm',
    'application/xml': '.xml',
    'image/avif': '.avif',
    'image/gif': '.gif',
    'image/jpeg': '.jpg .jpeg',
    'image/png': '.png',
    'image/svg+xml': '.svg',
    'image/webp': '.webp',
    'model/gltf+json': '.gltf',
    'model/gltf-binary': '.glb',
    'text/css': '.css',
    'text/html': '.html',
    'text/javascript': '.js .mjs',
    'text/plain': '.txt',
  }).flatMap(([type, endings]) => endings.split(' ').map((ending) => [ending, type] as const)),
);

export const mediaTypeOf = (path: string): string =>
  MEDIA_TYPES.get(extname(path).toLowerCase()) ?? 'application/octet-stream';

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

function realFile(path: string): string | null {
  try {
    return statSync(path).isFile() ? realpathSync(path) : null;
  } catch {
    return null;
  }
}

export type Found = { path: string; problem?: undefined } | { path?: undefined; problem: string; status: number };

const outside = (roots: string[]): Found => ({
  problem: `it is outside the root, ${roots.join(' and ')}`,
  status: 403,
});

/** Installed packages find their own decoders by `import.meta.url`. A bundler would have copied those into the root. */
export function findFile(roots: string[], path: string, isCode = false): Found {
  const real = realFile(path);
  if (!real) return { problem: `there is no file ${path}`, status: 404 };
  const isAllowed =
    isCode || real.split(sep).includes('node_modules') || roots.some((root) => isInside(realpathSync(root), real));
  return isAllowed ? { path: real } : outside(roots);
}

export function findInRoots(roots: string[], pathname: string, isCode = false): Found {
  const paths = roots.map((root) => join(root, unescape(pathname)));
  if (!paths.every((path, index) => isInside(roots[index], path))) return outside(roots);
  // Tests name files by their whole paths, and so does Vite, after a prefix.
  const whole = unescape(pathname).replace(/^\/@fs(?=\/)/, '');
  const path = [...paths, whole].find(realFile);
  return path
    ? findFile(roots, path, isCode && path === whole)
    : { problem: `there is no file ${paths.join(' or ')}`, status: 404 };
}
