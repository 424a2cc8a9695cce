// Runs one script on the real engine, away from the page, so that a script that never ends can be stopped.
// Another worker of the same code then replays its recording.
import { createContext, type ContextOptions, type GLContext } from '../../doors/desktop/create-context.js';
import { frontDoorListeners } from '../../engine/commands/contexts/open-context.js';
import { BlankWatch } from '../inspect/capture/blank-watch.js';
import type { Stored } from '../inspect/format/file.js';
import { reworded } from '../inspect/format/rewording.js';
import { inspect } from '../inspect/index.js';
import { Recorder } from '../inspect/recorder.js';
import { readSnippet, SnippetError } from '../snippet/index.js';
import { logged } from './console.js';
import { MOST_FRAMES, MOST_SECONDS } from './pending-work.js';
import { serve, type Request } from './replayer.js';
import { JavaScriptRun } from './run-javascript.js';
import type { Script } from './share.js';

export interface Outcome {
  readonly recording: Stored;
  /** Why the script stopped early. */
  readonly fault: { readonly line: number | null; readonly message: string } | null;
}

const FILE = 'script';
const UNFINISHED = `Timers or animation frames were still waiting. A run ends ${MOST_SECONDS} seconds after the script does, or after ${MOST_FRAMES} frames.`;
const DEFAULTS = { width: 800, height: 600, debug: true, sanitize: true, memoryLimit: 1 << 30 };

async function run({ language, source }: Script): Promise<Outcome> {
  const recorder = new Recorder();
  const blank = new BlankWatch();
  frontDoorListeners.add((door) => {
    blank.watch(door);
    recorder.watch(door);
  });
  const create = (options?: ContextOptions): GLContext => createContext({ ...DEFAULTS, ...options });
  // Made on first use, so that a script with contexts of its own is shown no idle one.
  let given: GLContext | undefined;
  const provide = (options?: ContextOptions): GLContext => (given ??= create(options));
  let unfinished = '';
  const print = (text: string): void => {
    const lines = (unfinished + text).split('\n');
    unfinished = lines.pop()!;
    for (const line of lines) recorder.say({ kind: 'output', text: line });
  };
  const log = (...values: unknown[]): void => print(`${values.map((value) => logged(value)).join(' ')}\n`);
  let fault: Outcome['fault'] = null;
  let file = FILE;
  try {
    if (language === 'c') {
      const status = readSnippet(source)({
        get gl() {
          return provide();
        },
        open: provide,
        file,
        print,
      });
      if (status !== 0) fault = { line: null, message: `The program ended with status ${status}.` };
    } else {
      const script = new JavaScriptRun(source, provide, {
        createContext: create,
        inspect,
        console: { ...console, log, info: log, warn: log, error: log },
      });
      file = script.file;
      if (!(await script.run())) recorder.say({ kind: 'hint', text: UNFINISHED });
    }
  } catch (error) {
    fault = { line: error instanceof SnippetError ? error.line : null, message: (error as Error).message };
  }
  if (unfinished) print('\n');
  if (recorder.contexts.length === 0) provide();
  recorder.stop();
  recorder.explain(blank.causes(), 'Why the last draw does not show: ');
  recorder.script = { file: FILE, text: source };
  const renamed = (text: string): string => text.replaceAll(file, FILE);
  return { recording: reworded(recorder.stored, { place: renamed, message: renamed }), fault };
}

self.onmessage = ({ data }: MessageEvent<Script | Request>) =>
  'language' in data ? void run(data).then((outcome) => self.postMessage(outcome), reportError) : serve(data);
