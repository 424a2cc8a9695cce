import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { WebGLOptions } from '../../webgl/options.js';

export interface PageOptions {
  /** The folder that the page's URLs are read from, or several to try in turn. Default: the working directory. */
  root?: string | URL | readonly (string | URL)[];
  /** The viewport in CSS pixels. Default: 1024×768. */
  width?: number;
  height?: number;
  /** Default: 1. */
  devicePixelRatio?: number;
  /** A fixed clock starts at 0, and moves only by the frames that `step`, `idle` and `until` run. Default: `'real'`. */
  clock?: 'real' | 'fixed';
  /** For every WebGL context of the page. */
  webgl?: WebGLOptions;
}

export interface Settings extends Required<Omit<PageOptions, 'root'>> {
  roots: string[];
}

export function defaultSettings(): Settings {
  return { roots: [process.cwd()], width: 1024, height: 768, devicePixelRatio: 1, clock: 'real', webgl: {} };
}

function folderOf(root: string | URL): string {
  if (typeof root !== 'string' && typeof root?.href !== 'string')
    throw new TypeError('installPage: root must be a path, a file: URL, or an array of them.');
  const path = String(root).startsWith('file:') ? fileURLToPath(String(root)) : resolve(String(root));
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(`installPage: the root ${path} is not a folder.`);
  return path;
}

/** The settings that `options` change. */
export function readOptions(options: PageOptions): Partial<Settings> {
  if (typeof options !== 'object' || options === null)
    throw new TypeError("installPage takes options, such as { root: 'public' }.");
  const { root, width, height, devicePixelRatio, clock, webgl, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown)
    throw new TypeError(
      `installPage has no option ${unknown}. It has root, width, height, devicePixelRatio, clock and webgl.`,
    );
  for (const [name, size] of Object.entries({ width, height, devicePixelRatio })) {
    if (size !== undefined && !(Number.isFinite(size) && size > 0))
      throw new RangeError(`installPage: ${name} must be a number above 0.`);
  }
  if (clock !== undefined && clock !== 'real' && clock !== 'fixed')
    throw new TypeError("installPage: clock must be 'real' or 'fixed'.");
  const roots = root === undefined ? undefined : [root].flat().map(folderOf);
  const given = Object.entries({ roots, width, height, devicePixelRatio, clock, webgl });
  return Object.fromEntries(given.filter(([, value]) => value !== undefined));
}
