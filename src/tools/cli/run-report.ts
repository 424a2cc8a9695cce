import { realpathSync } from 'node:fs';
import { basename, dirname, sep } from 'node:path';
import { frontDoorListeners } from '../../engine/commands/contexts/open-context.js';
import { BlankWatch } from '../inspect/capture/blank-watch.js';
import { writeFile } from '../inspect/format/file.js';
import { reworded } from '../inspect/format/rewording.js';
import { Recorder } from '../inspect/recorder.js';
import type { Message } from '../inspect/recording-format.js';
import { MOST_BYTES_OF_A_REPORT, reportPage } from '../inspect/report-page.js';
import { writeOutput } from './outputs.js';
import { readTextFile } from './text-file.js';
import { UsageError } from './usage-error.js';

/** Records every context that a script makes, for `--report` and `--record`. */
export class RunReport {
  private readonly recorder: Recorder;
  private readonly blank = new BlankWatch();

  constructor(
    private readonly script: string,
    private readonly outputs: { page?: string; file?: string },
  ) {
    this.recorder = new Recorder({
      title: basename(script),
      maxBytes: outputs.page ? MOST_BYTES_OF_A_REPORT : undefined,
    });
    this.recorder.script = { text: readTextFile(script), file: realpathSync(script) };
    frontDoorListeners.add((gl) => {
      this.blank.watch(gl);
      this.recorder.watch(gl);
    });
  }

  say(message: Message): void {
    this.recorder.say(message);
  }

  get isEmpty(): boolean {
    return this.recorder.contexts.length === 0;
  }

  write(): void {
    if (this.isEmpty) throw new UsageError(`${this.script} never used a GL context, so there is nothing to report`);
    const { recorder, outputs } = this;
    recorder.stop();
    recorder.explain(this.blank.causes(), 'Why the last draw does not show: ');
    // A report gets passed on, so its places are relative to the script's folder.
    const folder = dirname(recorder.script!.file) + sep;
    const shortened = (text: string): string => (folder.length > 3 ? text.replaceAll(folder, '') : text);
    const stored = reworded(recorder.stored, { place: shortened, message: shortened });
    if (outputs.page) writeOutput(outputs.page, reportPage(stored));
    if (outputs.file) writeOutput(outputs.file, writeFile(stored));
  }
}
