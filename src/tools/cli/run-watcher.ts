import { relative } from 'node:path';
import { settleWithoutThrowing } from '../../engine/commands/contexts/settle.js';
import { CallSite } from '../../engine/model/call-site.js';
import type { Context } from '../../engine/model/context.js';
import type { Report } from '../../engine/model/errors.js';
import { isFinding } from '../../engine/model/sanitizing.js';
import * as GL from '../../generated/constants.js';
import type { Cause } from '../inspect/black/cause.js';
import { whyBlack } from '../inspect/black/index.js';
import { looksBlank } from '../inspect/black/inquiry.js';
import { describeLeak, listLeaks, objectBehind } from '../inspect/objects.js';
import { captureFrame, type Frame } from './frame.js';
import { printable } from './usage-error.js';

const LOOKS_AT_WILL = 8;
/** By an error; or, for a script that draws off screen, by its own intent. */
const TOLD_ALREADY = ['draw-error', 'endless-loop', 'over-budget', 'no-program', 'offscreen'];

export function shorten(place: string | null): string {
  if (!place) return 'glassbox';
  const shortened = relative('.', place);
  return shortened.startsWith('..') ? place : shortened;
}

/** Follows every context that a script uses: prints its errors as they happen, and keeps its last frame. */
export class RunWatcher {
  errorCount = 0;
  findingCount = 0;
  /** Why the last frame that was looked at is blank. */
  blank: Cause[] = [];
  private readonly explained = new WeakMap<Context, object>();
  private readonly printed = new Set<string>();
  private readonly live = new Set<Context>();
  private looks = 0;
  private lastDestroyed: { frame: Frame; drew: boolean } | null = null;

  constructor(private readonly wantsFrame: boolean) {}

  watch(context: Context): void {
    this.live.add(context);
    context.observers.add((report) => this.print(context, report));
    // Scripts end by deleting what they drew with.
    context.beforeDeletion = () => this.explain(context);
    context.destroyListeners.push(() => {
      this.explain(context);
      this.live.delete(context);
      const drew = context.drawCache !== null;
      if (this.wantsFrame && (drew || !this.lastDestroyed?.drew))
        this.lastDestroyed = { frame: this.capture(context), drew };
      settleWithoutThrowing(context, 'destroy');
    });
  }

  private print(context: Context, { rule, command, message }: Report): void {
    if (rule.debugType === GL.DEBUG_TYPE_ERROR && (rule.error !== GL.NO_ERROR || rule.subject !== 'compiler'))
      this.errorCount++;
    const isFound = context.sanitizer !== null && isFinding(rule);
    if (isFound) this.findingCount++;
    const place = shorten(new CallSite(Reflect.get(context.entryPoints, command)).ownFrame);
    // A mistake inside a loop is told once.
    const key = isFound ? message : `${place} ${rule.id}`;
    if (this.printed.has(key)) return;
    this.printed.add(key);
    console.error(printable(`${place}: ${message}`));
  }

  private explain(context: Context): void {
    const { history, drawCache } = context;
    if (drawCache === null || this.explained.get(context) === history.sinceDraw) return;
    this.explained.set(context, history.sinceDraw);
    // A script that deletes something in every frame is looked at ever more rarely.
    if (++this.looks > LOOKS_AT_WILL && !Number.isInteger(Math.log2(this.looks))) return void (this.blank = []);
    this.blank = looksBlank(context) ? whyBlack(context).filter(({ cause }) => !TOLD_ALREADY.includes(cause)) : [];
  }

  /** Prints what is alive in the contexts that the script has not destroyed, and gives how many objects that is. */
  printLeaks(): number {
    const leaks = new Map(
      [...this.live].flatMap((context) => listLeaks(context)).map((leak) => [objectBehind(leak) ?? leak, leak]),
    );
    for (const leak of leaks.values())
      console.error(printable(`${shorten(leak.createdAt)}: leak: ${describeLeak(leak)}`));
    return leaks.size;
  }

  private capture(context: Context): Frame {
    context.command = 'the end of the script';
    return captureFrame(context);
  }

  /** The frame of the newest context that drew, or failing that of the first one. `null` if there was none. */
  finish(): Frame | null {
    const contexts = [...this.live];
    const drawn = contexts.findLast((context) => context.drawCache !== null);
    this.looks = 0;
    if (drawn) this.explain(drawn);
    for (const { message, place } of this.blank)
      console.error(printable(`${shorten(place ?? null)}: ${message.replaceAll(`${process.cwd()}/`, '')}`));
    const chosen = drawn ?? (this.lastDestroyed?.drew ? undefined : contexts[0]);
    const frame = chosen ? this.capture(chosen) : (this.lastDestroyed?.frame ?? null);
    for (const context of contexts) settleWithoutThrowing(context, 'the end of the script');
    return frame;
  }
}
