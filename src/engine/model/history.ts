import type { Report } from './errors.js';
import type { Store } from '../memory/store.js';

const ERRORS_KEPT = 20;
export const DRAW_COMMAND = /^(multiD|d)raw(Arrays|Elements|Range|Transform)/;

/** What has happened since the last draw that was accepted. */
export class Aftermath {
  failedDraw: Report | null = null;
  readonly cleared = new WeakSet<Store>();
  readOffscreen = false;
  /** Conditional rendering skipped the draw. */
  suppressed = false;
  /** The draw was skipped for its size. */
  overBudget = false;
}

/** The little that the inspector cannot learn from a context's present state. */
export class History {
  /** The first few GL errors, whether or not `getError` has reported them, and abandoned commands. */
  readonly errors: Report[] = [];
  errorCount = 0;
  /** Each draw resets it. */
  aftermath: Aftermath | null = null;

  get sinceDraw(): Aftermath {
    return (this.aftermath ??= new Aftermath());
  }

  noteError(report: Report): void {
    if (this.errorCount++ < ERRORS_KEPT) this.errors.push(report);
    if (!report.rule.dropsWork && DRAW_COMMAND.test(report.command)) this.sinceDraw.failedDraw = report;
  }
}
