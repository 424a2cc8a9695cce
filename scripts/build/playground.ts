import type { Plugin } from 'esbuild';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { brotliCompress, constants } from 'node:zlib';
import { join } from 'node:path';
import { readLesson, type Lesson } from '../../src/tools/playground/lesson.js';
import { ROOT, write } from './bundle.js';
import { inlineConstants } from './inline-constants.js';
import { bundleForPage, licenseNotices } from './page.js';

function readLessons(): Lesson[] {
  const files = readdirSync(join(ROOT, 'lessons')).filter((file) => /^\d+-.*\.(c|js)$/.test(file));
  return files.sort().map((file) => readLesson(file, readFileSync(join(ROOT, 'lessons', file), 'utf8')));
}

/** The playground is a viewer itself, and a report's assets would hold the engine a second time. */
const withoutReport: Plugin = {
  name: 'without-report',
  setup(build) {
    const message = 'The playground makes no report. Use Save the recording, and then glassbox replay --report.';
    build.onLoad({ filter: /load-report-assets\.ts$/ }, () => ({
      contents: `export function loadReportAssets() { throw new Error(${JSON.stringify(message)}); }`,
    }));
  },
};

/** dist/playground: static files that name each other by relative paths. */
export async function buildPlayground(dist: string): Promise<void> {
  const worker = await bundleForPage('src/tools/playground/worker.ts', { plugins: [withoutReport, inlineConstants] });
  const define = { WORKER_SOURCE: JSON.stringify(worker.text), LESSONS: JSON.stringify(readLessons()) };
  const page = await bundleForPage('src/tools/playground/main.ts', { define, plugins: [inlineConstants] });
  write(dist, 'playground/index.html', readFileSync(join(ROOT, 'src/tools/playground/index.html'), 'utf8'));
  const script = `/*! The licenses of the libraries in this file are in licenses.txt. */\n${page.text}`;
  write(dist, 'playground/playground.js', script);
  // The package has this in its place, which is a fifth smaller than a tarball could make it.
  const params = { [constants.BROTLI_PARAM_QUALITY]: 10 };
  writeFileSync(join(dist, 'playground.js.br'), await promisify(brotliCompress)(script, { params }));
  write(dist, 'playground/playground.css', (await bundleForPage('src/tools/playground/playground.css')).text);
  const own = `glassbox-gl\n\n${readFileSync(join(ROOT, 'LICENSE'), 'utf8')}`;
  write(dist, 'playground/licenses.txt', `${own}\n\n${licenseNotices([page, worker])}`);
}
