import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, type BuildOptions } from 'esbuild';
import { ROOT } from './bundle.js';

export interface PagePart {
  readonly text: string;
  /** The folders of the libraries that are bundled in it. */
  readonly libraries: string[];
}

/** One script or style sheet for a browser, with its libraries inside. */
export async function bundleForPage(entry: string, options: BuildOptions = {}): Promise<PagePart> {
  const fixed = {
    bundle: true,
    format: 'iife',
    minify: true,
    legalComments: 'none',
    write: false,
    metafile: true,
  } as const;
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    target: 'es2022',
    ...options,
    ...fixed,
  });
  const libraries = Object.keys(metafile.inputs).flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  return { text: outputFiles[0].text, libraries };
}

export function licenseNotices(parts: PagePart[]): string {
  const folders = [...new Set(parts.flatMap(({ libraries }) => libraries))].sort();
  const notices = folders.map((folder) => {
    const read = (file: string): string => readFileSync(join(ROOT, folder, file), 'utf8');
    const file = readdirSync(join(ROOT, folder)).find((name) => /^licen[cs]e/i.test(name));
    if (!file) throw new Error(`${folder} has no license file, so it cannot be bundled.`);
    const { name, version } = JSON.parse(read('package.json'));
    return `${name} ${version}\n\n${read(file).trim()}\n`;
  });
  return notices.join('\n\n');
}
