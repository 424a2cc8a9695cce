import { statSync } from 'node:fs';
import type { GLContext } from '../../../doors/desktop/create-context.js';
import { readTextFile } from '../../cli/text-file.js';
import { Recorder } from '../../inspect/recorder.js';
import type { Message, RecordingData, Step } from '../../inspect/recording-format.js';
import { reportPage } from '../../inspect/report.js';
import { shortened, withShortPlaces } from '../terminal.js';
import { commandInC, inC } from './c-names.js';

const LONGEST_SOURCE = 1 << 20;

/** A report shows one source file: that of the first error, or else the one that made the most calls. */
function mainSource(steps: Step[]): RecordingData['script'] {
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

function stepInC(step: Step): Step {
  const [, command, rest] = /^(\w+)(\(.*)$/s.exec(step.call) ?? [];
  const translated = (message: Message): Message =>
    message.kind === 'hint' ? message : { ...message, text: withShortPlaces(inC(message.text)) };
  return {
    ...step,
    call: command ? commandInC(command) + inC(rest) : step.call,
    place: step.place && shortened(step.place),
    messages: step.messages.map(translated),
  };
}

/** Records a program's contexts for `--report`. */
export class Recording {
  private readonly recorder: Recorder;

  constructor(title: string) {
    this.recorder = new Recorder({ title });
  }

  watch(gl: GLContext): void {
    this.recorder.watch(gl);
  }

  /** For when the last context is about to go, so that the last step shows what the program left. */
  keepState(): void {
    this.recorder.keepState();
  }

  page(hints: string[]): string {
    const { recorder } = this;
    for (const text of hints) recorder.say({ kind: 'hint', text });
    recorder.stop();
    const data = recorder.toJSON();
    const explanations = new Set(data.nodes.map(({ explanation }) => explanation));
    const texts = data.texts.map((text, index) => (explanations.has(index) ? withShortPlaces(inC(text)) : text));
    return reportPage({ ...data, texts, script: mainSource(data.steps), steps: data.steps.map(stepInC) });
  }
}
