// Runs the inputs that the driver sends, one at a time.
import { writeSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';
import { runInput } from './targets.js';

export interface Input {
  target: string;
  seed: number;
  isTraced: boolean;
}

export type Verdict = { reached: Set<string> } | { finding: string };

parentPort!.on('message', ({ target, seed, isTraced }: Input) => {
  // Written directly, so that the last line before a hang is not left in a buffer.
  const trace = isTraced ? (line: string) => void writeSync(1, `${line}\n`) : undefined;
  try {
    parentPort!.postMessage({ reached: runInput(target, seed, trace) });
  } catch (error: any) {
    parentPort!.postMessage({ finding: String(error?.stack ?? JSON.stringify(error)) });
  }
});
