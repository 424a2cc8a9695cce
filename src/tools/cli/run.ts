import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inspect, parseArgs } from 'node:util';
import { createContext, type ContextOptions, type GLContext } from '../../doors/desktop/create-context.js';
import { contextListeners } from '../../engine/commands/contexts/open-context.js';
import { imposed, readOptions } from '../../engine/commands/contexts/options.js';
import { GLError } from '../../engine/model/errors.js';
import { CODE_ROOT } from '../package-root.js';
import { portingLines } from '../porting/summary.js';
import { looksLikeC } from '../snippet/language.js';
import { writePng } from './frame.js';
import { outputPaths } from './outputs.js';
import type { RunReport } from './run-report.js';
import { RunWatcher, shorten } from './run-watcher.js';
import { checkSuppressed, readSanitizeFlags, SANITIZE_FLAGS } from './sanitize-flags.js';
import { loadScript } from './script-loader.js';
import { readTextFile } from './text-file.js';
import { printable, ScriptFault, UsageError } from './usage-error.js';

const HELP = `Usage: glassbox run SCRIPT [options] [-- arguments for the script]

SCRIPT is JavaScript: a plain script that uses the global \`gl\`, a module whose default export takes \`gl\`
(and which may export \`options\` for the context), or a program that imports 'glassbox-gl'.
Or it is C as tutorials have it: a few calls, or a whole program on GLFW.

  --leaks           list the objects that are still alive at the end, and fail if there are any
  --report OUT      write an HTML page with the calls and the frame debugger
  --record OUT      save a recording, for glassbox replay and glassbox diff
  --sanitize        report what is undefined or not portable, and fail if anything is
  --suppress NAME   leave out the findings of this name
  --limits minimum  report and enforce only the limits that are guaranteed
  --porting         list what the script used that the core profile removed; \`gl\` is then a compatibility context
  --png OUT         save the default framebuffer
  --opaque          save it with alpha 1, as a window would show it
  --frames N        how long the window of a C program stays open (default 3)
  --width N         of the context given to the script (default 800)
  --height N        (default 600)
  --samples N       4 for multisampling
  --profile P       core (the default), compatibility or es
  --gl-version V    such as 3.3 (default 4.5; for es, 3.2)

The exit code is 0 on success, 1 after a GL error, a finding, a leak or an exception, and 2 for a bad command line or file.
With no such fault, it is the status that the script or its \`main\` ended with.`;

const FLAGS = {
  png: { type: 'string' },
  leaks: { type: 'boolean' },
  ...SANITIZE_FLAGS,
  porting: { type: 'boolean' },
  profile: { type: 'string' },
  report: { type: 'string' },
  record: { type: 'string' },
  frames: { type: 'string' },
  opaque: { type: 'boolean' },
  width: { type: 'string' },
  height: { type: 'string' },
  samples: { type: 'string' },
  'gl-version': { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

const defaultsOf = ({ porting }: Record<string, unknown>): ContextOptions => ({
  width: 800,
  height: 600,
  debug: true,
  ...(porting ? { profile: 'compatibility' } : {}),
});

function contextOverrides(values: Record<string, unknown>): ContextOptions {
  const overrides: Record<string, unknown> = values['gl-version'] ? { version: values['gl-version'] } : {};
  if (values.profile !== undefined) overrides.profile = values.profile;
  for (const name of ['width', 'height', 'samples']) {
    if (values[name] === undefined) continue;
    if (!/^\d+$/.test(String(values[name])))
      throw new UsageError(`--${name} takes a whole number, not '${values[name]}'`);
    overrides[name] = Number(values[name]);
  }
  try {
    readOptions({ ...defaultsOf(values), ...overrides });
  } catch (error) {
    throw new UsageError((error as Error).message.replace('createContext: ', ''));
  }
  return overrides;
}

function isSnippet(path: string): boolean {
  if (/\.[cm]?[jt]s$/i.test(path)) return false;
  return /\.(c|cc|cpp|cxx|h|hpp)$/i.test(path) || looksLikeC(readTextFile(path));
}

/** Runs the script to its end, which for one without a default export is when nothing is left to wait for. */
async function execute(
  path: string,
  defaults: ContextOptions,
  overrides: ContextOptions,
  report: RunReport | null,
  frames: number | undefined,
): Promise<void> {
  let gl: GLContext | undefined;
  const provide = (options?: unknown): GLContext =>
    (gl ??= createContext({ ...defaults, ...(options as ContextOptions), ...overrides }));
  if (isSnippet(path)) {
    const { runSnippet } = await import('./run-snippet.js');
    const print = (text: string): void => {
      process.stdout.write(printable(text));
      report?.say({ kind: 'output', text: text.trimEnd() });
    };
    return runSnippet(path, readTextFile(path), provide, { print, frames });
  }
  Object.defineProperty(globalThis, 'gl', { configurable: true, get: () => provide(), set: (value) => (gl = value) });
  const idle = new Promise<'idle'>((done) => process.once('beforeExit', () => done('idle')));
  const finished = loadScript(path).then(async (script) => {
    if (typeof script.default !== 'function') return 'loaded';
    await script.default(provide(script.options));
    return 'returned';
  });
  const outcome = await Promise.race([finished, idle]);
  if (outcome === 'idle') throw new Error(`${path} awaits a promise that nothing is left to settle`);
  if (outcome === 'loaded') await idle;
}

/** An exception with the frames of the script, and none of Node's or ours. */
function describeException(error: unknown): string {
  if (error instanceof ScriptFault) return error.message;
  if (!(error instanceof Error) || !error.stack) return `Uncaught ${inspect(error)}`;
  // A frame has a URL or a path, and they differ where a folder's name has a space.
  const spellings = [CODE_ROOT.pathname, fileURLToPath(CODE_ROOT)];
  const isForeign = (line: string): boolean =>
    /^\s+at /.test(line) &&
    (/\bnode:|[ (]glassbox-gl\//.test(line) || spellings.some((folder) => line.includes(folder)));
  return error.stack
    .split('\n')
    .filter((line) => !isForeign(line))
    .join('\n');
}

export async function run(parameters: string[]): Promise<number> {
  const split = parameters.includes('--') ? parameters.indexOf('--') : parameters.length;
  const { values, positionals } = parseArgs({
    args: parameters.slice(0, split),
    options: FLAGS,
    allowPositionals: true,
  });
  if (values.help) {
    console.log(HELP);
    return 0;
  }
  if (positionals.length !== 1) throw new UsageError(`run takes one script\n\n${HELP}`);
  const [path] = positionals;
  const overrides = contextOverrides(values);
  if (!/^[1-9]\d*$/.test(values.frames ?? '1'))
    throw new UsageError(`--frames takes a number from 1 up, not '${values.frames}'`);
  const {
    png: output = null,
    report: page,
    record: file,
  } = outputPaths(values, ['png', 'report', 'record'], [path], 'script');
  const report = (page ?? file) ? new (await import('./run-report.js')).RunReport(path, { page, file }) : null;
  await checkSuppressed(Object.assign(imposed, readSanitizeFlags(values)));
  const watcher = new RunWatcher(output !== null);
  contextListeners.add((context) => watcher.watch(context));
  const survey = values.porting ? new (await import('../porting/survey.js')).PortingSurvey() : null;
  if (survey) contextListeners.add((context) => survey.watch(context));
  process.argv = [process.argv[0], resolve(path), ...parameters.slice(split + 1)];

  function finish(): number {
    process.off('exit', finishEarly);
    // Before the frame is taken, which changes bindings.
    const leaks = values.leaks ? watcher.printLeaks() : 0;
    if (survey) for (const line of portingLines(survey.result(), shorten)) console.error(printable(line));
    report?.write();
    const frame = watcher.finish();
    if (output && !frame) throw new UsageError(`${path} never used a GL context, so there is no frame to save`);
    if (output) writePng(output, frame!, values.opaque ?? false);
    const errors = watcher.errorCount;
    if (errors > 0) console.error(`${errors} GL ${errors === 1 ? 'error' : 'errors'}`);
    const findings = watcher.findingCount;
    if (findings > 0) console.error(`${findings} ${findings === 1 ? 'finding' : 'findings'}`);
    if (leaks > 0) console.error(`${leaks} ${leaks === 1 ? 'leak' : 'leaks'}`);
    return errors + findings + leaks > 0 ? 1 : 0;
  }

  /** The script called `process.exit`. */
  function finishEarly(code: number): void {
    try {
      process.exitCode = finish() || code;
    } catch (error) {
      console.error(`glassbox: ${(error as Error).message}`);
      process.exitCode = 2;
    }
  }

  process.on('exit', finishEarly);
  try {
    await execute(path, defaultsOf(values), overrides, report, values.frames ? Number(values.frames) : undefined);
  } catch (error) {
    process.off('exit', finishEarly);
    if (error instanceof UsageError) throw error;
    // The watcher has already printed a GL error that `throwOnError` threw.
    if (!(error instanceof GLError && watcher.errorCount > 0)) console.error(printable(describeException(error)));
    report?.say({ kind: 'error', text: `The script stopped: ${describeException(error)}` });
    if (report?.isEmpty === false) report.write();
    return 1;
  }
  return finish() || Number(process.exitCode ?? 0);
}
