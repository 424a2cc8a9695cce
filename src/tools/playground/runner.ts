import type { Script } from './share.js';
import type { Outcome } from './worker.js';

/** Set by the build. */
declare const WORKER_SOURCE: string;

const SECONDS_ALLOWED = 30;

/** Gives each run a new worker, which is started ahead of time. A worker made from a blob has the page's CSP. */
export class Runner {
  private readonly url = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));
  private spare = new Worker(this.url);
  private abandon: (() => void) | null = null;

  /** It runs a script, or replays a recording. */
  takeWorker(): Worker {
    const worker = this.spare;
    this.spare = new Worker(this.url);
    return worker;
  }

  /** `null` if the run was stopped. */
  run(script: Script): Promise<Outcome | null> {
    this.stop();
    const worker = this.takeWorker();
    return new Promise((resolve, reject) => {
      const end = (settle: () => void): void => {
        clearTimeout(timer);
        worker.terminate();
        this.abandon = null;
        settle();
      };
      const fail = (message: string): void => end(() => reject(new Error(message)));
      const timer = setTimeout(
        () => fail(`The script was stopped after ${SECONDS_ALLOWED} seconds. Does a loop never end?`),
        SECONDS_ALLOWED * 1000,
      );
      this.abandon = () => end(() => resolve(null));
      worker.onmessage = ({ data }) => end(() => resolve(data));
      worker.onerror = ({ message }) => fail(`The script could not be run: ${message}`);
      worker.postMessage(script);
    });
  }

  stop(): void {
    this.abandon?.();
  }
}
