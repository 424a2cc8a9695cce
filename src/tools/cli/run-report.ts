import { mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { basename, dirname, sep } from 'node:path';
import { frontDoorListeners } from '../../engine/commands/contexts/open-context.js';
import { Recorder } from '../inspect/recorder.js';
import type { Message } from '../inspect/recording-format.js';
import { reportPage } from '../inspect/report.js';
import { readTextFile } from './text-file.js';
import { fileError, UsageError } from './usage-error.js';

/** Records every context that a script makes, for `--report`. */
export class RunReport {
  private readonly recorder: Recorder;

  constructor(
    private readonly script: string,
    private readonly output: string,
  ) {
    this.recorder = new Recorder({ title: basename(script) });
    this.recorder.script = { text: readTextFile(script), file: realpathSync(script) };
    frontDoorListeners.add((gl) => this.recorder.watch(gl));
  }

  say(message: Message): void {
    this.recorder.say(message);
  }

  get isEmpty(): boolean {
    return this.recorder.contexts.length === 0;
  }

  write(): void {
    if (this.isEmpty) throw new UsageError(`${this.script} never used a GL context, so there is nothing to report`);
    this.recorder.stop();
    // A report gets passed on, so its places are relative to the script's folder.
    const folder = dirname(this.recorder.script!.file) + sep;
    const text = JSON.stringify(this.recorder, (key, value) =>
      typeof value === 'string' && folder.length > 3 && value !== this.recorder.script!.text && key !== 'runs'
        ? value.replaceAll(folder, '')
        : value,
    );
    try {
      mkdirSync(dirname(this.output), { recursive: true });
      writeFileSync(this.output, reportPage(JSON.parse(text)));
    } catch (error) {
      throw fileError('write', this.output, error);
    }
  }
}
