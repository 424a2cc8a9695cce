import type { Context } from '../../../engine/model/context.js';
import { DRAW_COMMAND } from '../../../engine/model/history.js';
import type { Cause } from '../black/cause.js';
import { whyBlack } from '../black/index.js';
import { contextOf } from '../context-of.js';

/** A program that deletes something in every frame is examined ever more rarely after this many times. */
const EXAMINATIONS_AT_WILL = 8;

/** Tutorials end by deleting what they drew with, so the last draw is examined before the first deletion after it. */
export class BlankWatch {
  private unexamined: Context | null = null;
  private found: Cause[] = [];
  private occasions = 0;

  watch(gl: object): void {
    contextOf(gl, 'record').observeCalls({
      before: ({ name }) => {
        if (DRAW_COMMAND.test(name) || /^(end|callLists?)$/.test(name)) this.unexamined = contextOf(gl, 'record');
        else if (this.unexamined && /^(delete|destroy)/.test(name)) this.beforeDeletion();
      },
    });
  }

  private beforeDeletion(): void {
    const count = ++this.occasions;
    if (count <= EXAMINATIONS_AT_WILL || Number.isInteger(Math.log2(count))) this.causes();
    else [this.unexamined, this.found] = [null, []];
  }

  /** A draw that failed has its error already. */
  causes(): Cause[] {
    if (this.unexamined && !this.unexamined.destroyed) this.found = whyBlack(this.unexamined);
    this.unexamined = null;
    return this.found.filter(({ cause }) => cause !== 'draw-error');
  }
}
