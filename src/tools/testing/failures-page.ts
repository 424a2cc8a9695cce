// One page for all failed pictures. Test files run in many processes, so each failure is kept as a file of its own.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { threadId } from 'node:worker_threads';

export interface Failure {
  readonly test: string;
  readonly text: string;
  /** The runner and the test file with which `-u` accepts it. A comparison of two pictures has none. */
  readonly accept?: { runner: string; file: string };
  /** PNG files in base64. */
  readonly pictures: { expected?: string; actual: string; difference?: string };
  /** The failure stands for as long as this file is there. */
  readonly actualPath: string;
  /** The page of its recording. */
  readonly reportPath?: string;
}

const STYLE = `body { font: 15px system-ui, sans-serif; margin: 2em; color-scheme: light dark }
h2 { font-size: 1.1em; margin: 2em 0 0 } pre { background: #8882; padding: 0.6em; overflow: auto; user-select: all }
div { display: grid; grid-template-columns: repeat(3, minmax(0, 480px)); gap: 1em } figure { margin: 0 }
img { width: 100%; image-rendering: pixelated; background: repeating-conic-gradient(#ccc 0 25%, #fff 0 50%) 0 0 / 16px 16px }`;

const storeFolder = (): string => resolve('node_modules/.cache/glassbox-gl/failures');
const pagePath = (): string => resolve(process.env.GLASSBOX_FAILURES_PAGE || `${storeFolder()}.html`);

const escaped = (text: string): string => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
const quoted = (word: string): string => (/^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

function commandsFor(failures: Failure[]): string {
  const accepts = failures.flatMap(({ accept }) => accept ?? []);
  const lines = [...new Set(accepts.map(({ runner }) => runner))].map((runner) => {
    const files = accepts.filter((each) => each.runner === runner).map(({ file }) => relative('.', file));
    return `${runner} ${[...new Set(files)].map((file) => quoted(file.replace(/^-/, './-'))).join(' ')} -u`;
  });
  return lines.length > 0 ? `<p>If these are right, accept them:</p><pre>${escaped(lines.join('\n'))}</pre>` : '';
}

function sectionOf({ test, text, pictures, actualPath, reportPath }: Failure): string {
  const figures = (['expected', 'actual', 'difference'] as const).map((name) => {
    const content = pictures[name]
      ? `<img alt="${name}" src="data:image/png;base64,${escaped(pictures[name])}">`
      : 'none';
    return `<figure><figcaption>${name}</figcaption>${content}</figure>`;
  });
  const address = reportPath && relative(dirname(pagePath()), reportPath).split(sep).map(encodeURIComponent).join('/');
  const link = address ? ` · <a href="${escaped(address)}">Open in the debugger</a>` : '';
  const place = escaped(relative('.', actualPath)) + link;
  return `<h2>${escaped(test)}</h2><p>${escaped(text)}<br><small>${place}</small></p><div>${figures.join('')}</div>`;
}

function writeWhole(path: string, text: string): void {
  const draft = `${path}.${process.pid}-${threadId}.draft`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, text);
  renameSync(draft, path);
}

function readFailure(path: string): Failure[] {
  try {
    const failure: Failure = JSON.parse(readFileSync(path, 'utf8'));
    if (existsSync(failure.actualPath)) return [failure];
  } catch {
    // Another process has just removed it.
  }
  rmSync(path, { force: true });
  return [];
}

/** Goes on until no other process has added to the store meanwhile. */
function rewritePage(): void {
  const list = (): string[] => readdirSync(storeFolder()).filter((name) => name.endsWith('.json'));
  for (let names: string[] | undefined; names?.join() !== list().join();) {
    const failures = (names = list()).flatMap((name) => readFailure(join(storeFolder(), name)));
    failures.sort((first, second) => (first.actualPath < second.actualPath ? -1 : 1));
    const title = `${failures.length} failed ${failures.length === 1 ? 'picture' : 'pictures'}`;
    const head = `<!doctype html><html lang="en"><meta charset="utf-8"><title>${title}</title><style>${STYLE}</style>`;
    const body = [`<h1>${title}</h1>`, commandsFor(failures), ...failures.map(sectionOf)].join('\n');
    if (failures.length > 0) writeWhole(pagePath(), `${head}\n${body}\n`);
    else rmSync(pagePath(), { force: true });
  }
}

/** Returns where the page is, or `null` if it cannot be written, which must not hide the failure itself. */
export function showFailure(failure: Failure): string | null {
  const name = createHash('sha1').update(failure.actualPath).digest('hex');
  try {
    writeWhole(join(storeFolder(), `${name}.json`), JSON.stringify(failure));
    rewritePage();
    return pagePath();
  } catch {
    return null;
  }
}

/** Call after removing the file of a failure's actual picture. */
export function dropSettledFailures(): void {
  if (existsSync(storeFolder())) rewritePage();
}
