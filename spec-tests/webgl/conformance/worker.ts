import { fork, type ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export interface PageResult {
  passed: number;
  failed: number;
  messages: string[];
  cpuSeconds?: number;
}

const PAGE_PROCESS = fileURLToPath(new URL('page-process.js', import.meta.url));
/** WebAssembly memory never shrinks, so a process that a page has swollen is replaced. */
const MOST_RESIDENT_BYTES = 800e6;

/** Runs pages one at a time in a child process, which is replaced when it hangs or dies. */
export class PageWorker {
  private child: ChildProcess | null = null;

  constructor(
    private readonly entry: string,
    private readonly timeoutSeconds: number,
  ) {}

  run(url: string): Promise<PageResult> {
    const child = (this.child ??= fork(PAGE_PROCESS, [this.entry], { execArgv: [] }));
    return new Promise((resolve) => {
      const settle = (result: PageResult, keepsProcess: boolean): void => {
        clearTimeout(timer);
        child.removeAllListeners('message').removeAllListeners('exit');
        if (!keepsProcess) this.stop();
        resolve(result);
      };
      const abandon = (message: string): void => settle({ passed: 0, failed: 1, messages: [message] }, false);
      const timer = setTimeout(() => abandon(`timed out after ${this.timeoutSeconds} s`), this.timeoutSeconds * 1000);
      child.once('exit', (code, signal) => abandon(`the process ended with ${signal ?? code}`));
      child.once('message', (result: PageResult & { residentBytes: number }) => {
        if (result.passed + result.failed === 0) abandon('the page made no checks');
        else settle(result, result.residentBytes < MOST_RESIDENT_BYTES);
      });
      child.send(url);
    });
  }

  stop(): void {
    this.child?.kill('SIGKILL');
    this.child = null;
  }
}
