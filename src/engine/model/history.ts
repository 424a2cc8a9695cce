import type { Store } from '../memory/store.js';
import type { Report } from './errors.js';
import { FrameLog } from './frame-log.js';
import type { SanitizeSettings } from './sanitizing.js';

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
  /** What the sanitizer has found, oldest first. */
  readonly findings: Report[] = [];
  /** Adopted warnings that the program has shown it has a right to. */
  readonly excused = new Set<string>();
  readonly frame = new FrameLog();
  /** The first draws of this frame that failed, with the `drawCount` at each. */
  failedDraws: { report: Report; draws: number }[] = [];
  /** Each draw resets it. */
  aftermath: Aftermath | null = null;

  get sinceDraw(): Aftermath {
    return (this.aftermath ??= new Aftermath());
  }

  /** Gives whether it is news. An adopted warning comes with every draw, and its numbers may differ each time. */
  noteFinding(report: Report, { suppress }: SanitizeSettings): boolean {
    const gist = ({ message }: Report): string => message.replace(/(element|byte) \d+/, '');
    const isRepeat = report.rule.subject !== 'sanitizer' && this.findings.some((known) => gist(known) === gist(report));
    if (isRepeat || this.excused.has(report.rule.id) || suppress.includes(report.rule.id)) return false;
    this.findings.push(report);
    return true;
  }

  startFrame(): void {
    this.frame.startFrame();
    if (this.failedDraws.length > 0) this.failedDraws = [];
  }

  noteError(report: Report): void {
    if (this.errorCount++ < ERRORS_KEPT) this.errors.push(report);
    if (report.rule.dropsWork || !DRAW_COMMAND.test(report.command)) return;
    this.sinceDraw.failedDraw = report;
    if (this.failedDraws.length < ERRORS_KEPT) this.failedDraws.push({ report, draws: this.frame.drawCount });
  }
}
