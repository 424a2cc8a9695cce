// npm run piglit -- DIR [--mesa]: runs every piglit test under a folder through the public API.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { parseArgs } from 'node:util';
import { printable } from '../../src/tools/cli/usage-error.js';
import { createContext } from '../../src/doors/desktop/index.js';
import { isPiglitTest, PiglitRunner } from './runner.js';

const USAGE = 'Usage: npm run piglit -- DIR_OR_FILE... [--mesa]';

/** Lines of `path: cause`. A path matches the end of a test's path. */
function readKnownFailures(): Map<string, string> {
  const lines = readFileSync(new URL('known-failures.txt', import.meta.url), 'utf8').split('\n');
  const entries = lines.map((line) => /^([^#\s]\S*): (.+)$/.exec(line)).filter((match) => match !== null);
  return new Map(entries.map(([, path, cause]) => [path, cause]));
}

function listFiles(root: string): string[] {
  if (!statSync(root).isDirectory()) return [root];
  const paths = readdirSync(root, { recursive: true, encoding: 'utf8' }).map((name) => join(root, name));
  return paths.filter((path) => statSync(path).isFile()).sort();
}

async function main(): Promise<number> {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { mesa: { type: 'boolean' } } });
  // npm runs scripts from the package's folder, but paths are meant from the user's.
  const roots = positionals.map((path) => resolve(process.env.INIT_CWD ?? '.', path));
  const missing = roots.find((root) => !existsSync(root));
  if (roots.length === 0 || missing) {
    console.error(missing ? `There is no ${missing}.\n${USAGE}` : USAGE);
    return 2;
  }
  const runner = new PiglitRunner(values.mesa ? (await import('../support/mesa.js')).createMesaContext : createContext);
  const known = [...readKnownFailures()];
  let [passed, failed, regressions] = [0, 0, 0];
  for (const path of roots.flatMap(listFiles)) {
    const text = readFileSync(path, 'utf8');
    if (!isPiglitTest(path, text)) continue;
    const failure = runner.run(path, text);
    const [, cause] = known.find(([suffix]) => path.split(sep).join('/').endsWith(`/${suffix}`)) ?? [];
    if (failure === null) {
      passed++;
      if (cause && !values.mesa) console.log(`PASS ${path}: take it off the list of known failures`);
      continue;
    }
    failed++;
    if (!cause) regressions++;
    console.log(printable(`FAIL ${path}: ${cause ? `known: ${cause}` : failure.trim().replaceAll('\n', '\n    ')}`));
  }
  runner.destroy();
  if (passed + failed === 0) console.error('No piglit tests were found.');
  console.log(`${passed} passed, ${failed} failed`);
  return regressions > 0 || passed + failed === 0 ? 1 : 0;
}

process.exitCode = await main();
