import { statSync } from 'node:fs';
import type { GLContext } from '../../../doors/desktop/create-context.js';
import type { Surface } from '../../../engine/model/pixels/surface.js';
import { readTextFile } from '../../cli/text-file.js';
import { writeFile } from '../../inspect/format/file.js';
import type { Log, LoggedStep } from '../../inspect/format/log.js';
import { reworded } from '../../inspect/format/rewording.js';
import { Recorder } from '../../inspect/recorder.js';
import { MOST_BYTES_OF_A_REPORT, reportPage } from '../../inspect/report-page.js';
import type { Result } from '../news.js';
import type { Settings } from '../settings.js';
import { shortened, withShortPlaces } from '../terminal.js';
import { commandInC, inC } from './c-names.js';

const LONGEST_SOURCE = 1 << 20;

/** A report shows one source file: that of the first error, or else the one that made the most calls. */
function mainSource(steps: LoggedStep[]): Log['script'] {
  const scores = new Map<string, number>();
  const firstError = steps.find(({ messages }) => messages.some(({ kind }) => kind === 'error'));
  for (const step of steps) {
    const file = /^(.*):\d+$/.exec(step.place ?? '')?.[1];
    if (file) scores.set(file, (scores.get(file) ?? 0) + (step === firstError ? Infinity : 1));
  }
  for (const [file] of [...scores].sort((first, second) => second[1] - first[1])) {
    try {
      const status = statSync(file);
      if (status.isFile() && status.size <= LONGEST_SOURCE) return { file: shortened(file), text: readTextFile(file) };
    } catch {
      continue;
    }
  }
  return null;
}

function callInC(call: string): string {
  const [, command, rest] = /^(\w+)(\(.*)$/s.exec(call) ?? [];
  return command ? commandInC(command) + inC(rest) : call;
}

/** Records a program's contexts for `--report` and `--record`. */
export class Recording {
  private readonly recorder: Recorder;

  constructor(
    title: string,
    private readonly settings: Settings,
  ) {
    this.recorder = new Recorder({ title, maxBytes: settings.report ? MOST_BYTES_OF_A_REPORT : undefined });
  }

  watch(gl: GLContext): void {
    this.recorder.watch(gl);
  }

  noteFrame(surface: Surface): void {
    this.recorder.noteFrame(surface);
  }

  /** For when the last context is about to go, so that the last step shows what the program left. */
  keepState(): void {
    this.recorder.keepState();
  }

  finish(blank: Result['blank'], hints: string[]): Result['report'] {
    const { recorder, settings } = this;
    recorder.explain(blank, 'The last frame is blank. ');
    for (const text of hints) recorder.say({ kind: 'hint', text });
    recorder.stop();
    recorder.script = mainSource(recorder.stored.log.steps);
    const message = (text: string): string => withShortPlaces(inC(text));
    const stored = reworded(recorder.stored, { call: callInC, place: shortened, message });
    return {
      page: settings.report && reportPage(stored),
      file: settings.record && Buffer.from(writeFile(stored)).toString('base64'),
    };
  }
}
