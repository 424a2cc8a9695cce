// Runs one script on the real engine, away from the page, so that a script that never ends can be stopped.
import { createContext, type ContextOptions, type GLContext } from '../commands/front-door/create-context.js';
import { frontDoorListeners } from '../commands/front-door/open-context.js';
import { inspect, type Cause } from '../inspect/index.js';
import { intercept } from '../inspect/intercept.js';
import { Recorder } from '../inspect/recorder.js';
import type { RecordingData } from '../inspect/recording-format.js';
import { DRAW_COMMAND } from '../model/history.js';
import { readSnippet, SnippetError } from '../snippet/index.js';
import { JavaScriptRun } from './run-javascript.js';
import type { Script } from './share.js';

export interface Outcome {
  readonly recording: RecordingData;
  /** Why the script stopped early. */
  readonly fault: { readonly line: number | null; readonly message: string } | null;
}

const FILE = 'script';
const DEFAULTS = { width: 800, height: 600, debug: true, memoryLimit: 1 << 30 };

function logged(value: unknown): string {
  return typeof value === 'object' && !ArrayBuffer.isView(value) ? JSON.stringify(value) : String(value);
}

/** Tutorials end by deleting what they drew with, so the last draw is examined before the first deletion after it. */
function watchLastDraw(gl: GLContext): () => Cause[] {
  let causes: Cause[] | null = [];
  const examine = (): Cause[] => (causes ??= inspect(gl).whyBlack());
  intercept(gl, (name, _, call) => {
    if (DRAW_COMMAND.test(name)) causes = null;
    else if (/^(delete|destroy)/.test(name)) examine();
    return call();
  });
  return examine;
}

async function run({ language, source }: Script): Promise<Outcome> {
  const recorder = new Recorder();
  const gl = createContext(DEFAULTS);
  const whyBlack = watchLastDraw(gl);
  recorder.watch(gl);
  frontDoorListeners.add((door) => recorder.watch(door));
  let unfinished = '';
  const print = (text: string): void => {
    const lines = (unfinished + text).split('\n');
    unfinished = lines.pop()!;
    for (const line of lines) recorder.say({ kind: 'output', text: line });
  };
  const log = (...values: unknown[]): void => print(`${values.map(logged).join(' ')}\n`);
  let fault: Outcome['fault'] = null;
  let file = FILE;
  try {
    if (language === 'c') {
      readSnippet(source)({ gl, file, print });
    } else {
      const create = (options?: ContextOptions): object => createContext({ ...DEFAULTS, ...options });
      const script = new JavaScriptRun(source, {
        gl,
        createContext: create,
        inspect,
        console: { ...console, log, info: log, warn: log, error: log },
      });
      file = script.file;
      await script.run();
    }
  } catch (error) {
    fault = { line: error instanceof SnippetError ? error.line : null, message: (error as Error).message };
  }
  if (unfinished) print('\n');
  recorder.stop();
  for (const { cause, message } of whyBlack())
    if (cause !== 'draw-error') recorder.say({ kind: 'hint', text: `Why the last draw does not show: ${message}` });
  recorder.script = { file: FILE, text: source };
  return { recording: JSON.parse(JSON.stringify(recorder).replaceAll(file, FILE)), fault };
}

self.onmessage = ({ data }: MessageEvent<Script>) =>
  void run(data).then((outcome) => self.postMessage(outcome), reportError);
