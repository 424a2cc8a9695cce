import type { GLContext } from '../../../doors/desktop/create-context.js';
import type { Ending, Watcher } from '../../../doors/native/index.js';
import { settleWithoutThrowing } from '../../../engine/commands/contexts/settle.js';
import type { CallSite } from '../../../engine/model/call-site.js';
import type { Context } from '../../../engine/model/context.js';
import type { Report } from '../../../engine/model/errors.js';
import type { Surface } from '../../../engine/model/pixels/surface.js';
import { isFinding } from '../../../engine/model/sanitizing.js';
import * as GL from '../../../generated/constants.js';
import type { PortingSurvey } from '../../porting/survey.js';
import type { Leak, Message, Result } from '../news.js';
import type { Settings } from '../settings.js';
import { shortened } from '../terminal.js';
import type { Audience } from './audience.js';
import { LastFrame } from './last-frame.js';
import { onDemand } from './load.js';
import type { Recording } from './recording.js';

/** A loop that polls and then draws swaps once more after it is asked to close. Leaks are worth waiting longer for. */
const SWAPS_TO_CLOSE_IN = { usually: 1, forLeaks: 8 };
const HOLDS_IMAGES = ['texture', 'renderbuffer', 'framebuffer'];

/** GLFW clears and swaps a window as it makes it, before the program has had the context. */
function isWipingNewWindow({ config }: Surface, { drawCache, history, fragment, nameSpaces }: Context): boolean {
  return (
    config.buffering === 'double' &&
    drawCache === null &&
    history.errorCount === 0 &&
    fragment.clearColor.every((value) => value === 0) &&
    nameSpaces.every((space) => space.undeleted().length === 0)
  );
}

/** Follows one native process, and tells its audience. */
export class ProgramWatcher implements Watcher {
  readonly lenient: boolean;
  /** We ended the program, so it had no chance to clean up. */
  wasStopped = false;
  survey: PortingSurvey | null = null;
  private isOpen = false;
  private swaps = 0;
  private activeAt = 0;
  private readonly swappedSurfaces = new WeakSet<Surface>();

  private readonly contexts = new Set<Context>();
  private readonly repeats = new Map<string, number>();
  private readonly leaks: Leak[][] = [];
  private readonly frame: LastFrame;

  constructor(
    private readonly settings: Settings,
    private readonly audience: Audience,
    private readonly recording: Recording | null,
  ) {
    const { strict, png, expect, quiet, json, report } = settings;
    this.lenient = !strict;
    this.frame = new LastFrame(Boolean(png ?? expect), !quiet || Boolean(json ?? report));
  }

  private open(): void {
    if (!this.isOpen) this.audience.open();
    this.isOpen = true;
  }

  locate(path: string, address: number): string[] {
    return onDemand().locate(path, address);
  }

  contextOpened(context: Context, gl: GLContext): void {
    this.open();
    this.contexts.add(context);
    if (this.swaps === 0) this.activeAt = Number(process.hrtime.bigint());
    this.recording?.watch(gl);
    this.survey?.watch(context);
    context.observers.add((report) => this.hear(context, report));
    context.beforeDeletion = (kind) => this.frame.look(context, HOLDS_IMAGES.includes(kind));
    context.destroyListeners.push(() => this.contextEnding(context, true));
  }

  private contextEnding(context: Context, hasCleanedUp: boolean): void {
    settleWithoutThrowing(context, 'the end of the context');
    this.frame.look(context, true);
    if (this.contexts.size === 1) this.recording?.keepState();
    this.contexts.delete(context);
    if (!this.settings.leaks) return;
    const isLastOfGroup = ![...context.group.contexts].some((other) => this.contexts.has(other));
    this.leaks.push(onDemand().leaksOf(context, isLastOfGroup, hasCleanedUp));
  }

  /** A message is told once for each place and `identity`, and counted from then on. */
  private tell(site: CallSite | null, identity: string, describe: () => Omit<Message, 'place'>): void {
    const place = site?.ownFrame ?? null;
    const key = `${place} ${identity}`;
    const repeats = this.repeats.get(key);
    this.repeats.set(key, repeats === undefined ? 0 : repeats + 1);
    if (repeats === undefined) this.audience.tell({ kind: 'message', key, message: { ...describe(), place } });
  }

  private hear(context: Context, { rule, command, message }: Report): void {
    // One line often builds every shader of a program, and each log is news.
    const isFound = context.sanitizer !== null && isFinding(rule);
    const log = rule.subject === 'compiler' ? message.slice(message.indexOf('\n')) : isFound ? message : '';
    this.tell(context.callSite(), `${command} ${rule.id}${log}`, () => {
      const isError = rule.debugType === GL.DEBUG_TYPE_ERROR;
      const text = onDemand().inC(isError ? message.replace(/^Warning/, 'Error') : message);
      const inC = /^\w+ in (gl\w+):/.exec(text)?.[1] ?? command;
      return {
        severity: isError ? 'error' : isFound ? 'finding' : 'warning',
        rule: rule.id,
        command: inC,
        message: text,
      };
    });
  }

  say(site: CallSite, text: string): void {
    this.open();
    this.tell(site, text, () => ({ severity: 'warning', rule: null, command: null, message: onDemand().inC(text) }));
  }

  swapped(surface: Surface, current: Context | null): ReturnType<Watcher['swapped']> {
    const { frames = Infinity, leaks } = this.settings;
    const context = current ?? [...this.contexts].at(-1);
    const isFirst = !this.swappedSurfaces.has(surface);
    this.swappedSurfaces.add(surface);
    if (isFirst && current && isWipingNewWindow(surface, current)) return 'uncounted';
    this.swaps++;
    this.activeAt = Number(process.hrtime.bigint());
    if (this.swaps <= frames) this.recording?.noteFrame(surface);
    if (context) this.frame.swapped(surface, context, this.swaps === frames);
    if (this.swaps < frames) return 'proceed';
    if (this.swaps <= frames + SWAPS_TO_CLOSE_IN[leaks ? 'forLeaks' : 'usually']) return 'close';
    this.wasStopped = true;
    return 'exit';
  }

  surfaceEnding(surface: Surface): void {
    const users = [...this.contexts].filter(({ framebuffers }) => framebuffers.default.surface === surface);
    this.frame.surfaceEnding(surface, users.at(-1) ?? null);
  }

  async finish(given: Ending): Promise<number | null> {
    if (given.how === 'failed') this.open();
    if (!this.isOpen) return null;
    const ending: Result['ending'] = this.wasStopped && given.how !== 'failed' ? { how: 'stopped' } : given;
    // After a failure, the model may be in no state to be looked at.
    if (ending.how !== 'failed') for (const each of this.contexts) this.contextEnding(each, ending.how === 'exited');
    const { picture, blank } = this.frame;
    const leaks = this.leaks.length > 0 ? onDemand().foldLeaks(this.leaks.flat()) : [];
    const hints = leaks
      .filter(({ certain }) => certain)
      .map(({ place, message }) => `${shortened(place ?? '')}: leak: ${message}`);
    const report = this.recording?.finish(blank, hints) ?? null;
    const repeats = [...this.repeats].filter(([, count]) => count > 0);
    if (picture) this.audience.tell({ kind: 'frame', width: picture.width, height: picture.height }, picture.data);
    this.audience.tell({
      kind: 'result',
      result: {
        ending,
        swaps: this.swaps,
        activeAt: this.activeAt,
        repeats,
        leaks,
        blank,
        report,
        porting: this.survey?.result(),
      },
    });
    return this.audience.close();
  }
}
