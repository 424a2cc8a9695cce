// Runs one script on the real engine, away from the page, so that a script that never ends can be stopped.
import { createContext, type ContextOptions, type GLContext } from '../../doors/desktop/create-context.js';
import { frontDoorListeners } from '../../engine/commands/contexts/open-context.js';
import { DRAW_COMMAND } from '../../engine/model/history.js';
import { contextOf } from '../inspect/context-of.js';
import { inspect, type Cause } from '../inspect/index.js';
import { Recorder } from '../inspect/recorder.js';
import type { RecordingData } from '../inspect/recording-format.js';
import { readSnippet, SnippetError } from '../snippet/index.js';
import { logged } from './console.js';
import { MOST_FRAMES, MOST_SECONDS } from './pending-work.js';
import { JavaScriptRun } from './run-javascript.js';
import type { Script } from './share.js';

export interface Outcome {
  readonly recording: RecordingData;
  /** Why the script stopped early. */
  readonly fault: { readonly line: number | null; readonly message: string } | null;
}

const FILE = 'script';
const UNFINISHED = `Timers or animation frames were still waiting. A run ends ${MOST_SECONDS} seconds after the script does, or after ${MOST_FRAMES} frames.`;
const DEFAULTS = { width: 800, height: 600, debug: true, memoryLimit: 1 << 30 };

/** Tutorials end by deleting what they drew with, so the last draw is examined before the first deletion after it. */
class LastDraw {
  private unexamined: GLContext | null = null;
  private causes: Cause[] = [];

  watch(gl: GLContext): void {
    contextOf(gl, 'the playground').observeCalls({
      before: ({ name }) => {
        if (DRAW_COMMAND.test(name)) this.unexamined = gl;
        else if (/^(delete|destroy)/.test(name)) this.whyBlack();
      },
    });
  }

  whyBlack(): Cause[] {
    if (this.unexamined) this.causes = inspect(this.unexamined).whyBlack();
    this.unexamined = null;
    return this.causes;
  }
}

async function run({ language, source }: Script): Promise<Outcome> {
  const recorder = new Recorder();
  const lastDraw = new LastDraw();
  frontDoorListeners.add((door) => {
    lastDraw.watch(door as GLContext);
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
      const status = readSnippet(source)({ gl: provide(), file, print });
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
  for (const { cause, message } of lastDraw.whyBlack())
    if (cause !== 'draw-error') recorder.say({ kind: 'hint', text: `Why the last draw does not show: ${message}` });
  recorder.script = { file: FILE, text: source };
  return { recording: JSON.parse(JSON.stringify(recorder).replaceAll(file, FILE)), fault };
}

self.onmessage = ({ data }: MessageEvent<Script>) =>
  void run(data).then((outcome) => self.postMessage(outcome), reportError);
