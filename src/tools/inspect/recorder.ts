import type { Store } from '../../engine/memory/store.js';
import { CallSite } from '../../engine/model/call-site.js';
import type { Call, CallObserver } from '../../engine/model/capture.js';
import type { Context } from '../../engine/model/context.js';
import type { Report } from '../../engine/model/errors.js';
import { journal, type JournalReader } from '../../engine/model/journal.js';
import type { GLObject } from '../../engine/model/object.js';
import type { Surface } from '../../engine/model/pixels/surface.js';
import * as GL from '../../generated/constants.js';
import { callText } from './call-text.js';
import { stepOfCause, type Reason } from './capture/cause-steps.js';
import { watchDevice } from './capture/device-watch.js';
import { GraphLog, Touched } from './capture/graph-log.js';
import { findOwner, partsOf, reachedFrom, storeOf } from './capture/owners.js';
import { Tape } from './capture/tape.js';
import { contextOf, findHandle } from './context-of.js';
import type { Stored } from './format/file.js';
import { joinChanges, type Change, type Log, type LoggedStep, type Moment } from './format/log.js';
import { detailsOf } from './object-details.js';
import type { Message } from './recording-format.js';
import type { RecordOptions } from './recording-types.js';

/** Of each kind, so that output cannot crowd out an error. */
const MESSAGES_PER_STEP = 200;
const LEAVES_GRAPH_ALONE = /^(get|is|uniform|programUniform|viewport|enable|disable|blend|depth|stencil|pixelStore)/;
const WRITES_IMAGES = /tex.*image|copyImage|mipmap|(draw|copy)Pixels|accum/i;

function kindOfReport({ rule }: Report): 'error' | 'warning' {
  return rule.debugType === GL.DEBUG_TYPE_ERROR ? 'error' : 'warning';
}

const programTitles = new WeakMap<object, string>();

function programInUse({ programs }: Context): string {
  const program = programs.current.target;
  if (!program?.image) return String(programs.pipeline.target ?? '');
  if (!programTitles.has(program.image)) programTitles.set(program.image, detailsOf(program));
  return `${program} ${programTitles.get(program.image)}`.trim();
}

function both(first: JournalReader, second: JournalReader | null): JournalReader {
  if (!second) return first;
  return {
    object: (object) => [first, second].forEach((reader) => reader.object(object)),
    name: (names, name) => [first, second].forEach((reader) => reader.name(names, name)),
  };
}

/** Records any number of contexts: their calls, their objects after each, and the work that they give the device. */
export class Recorder {
  script: Log['script'] = null;
  private readonly steps: LoggedStep[] = [];
  private readonly tape: Tape;
  private readonly graph: GraphLog;
  private readonly touched = new Touched();
  private readonly watched = new Set<object>();
  private readonly taped = new WeakSet<Context>();
  private readonly undoers: (() => void)[] = [];
  /** The messages of the first step, which may come before there is a context. */
  private readonly opening: Message[] = [];
  private omittedCalls = 0;
  /** The call in progress, and its messages unless it is past `maxSteps`. */
  private pending: { call: Call; messages: Message[] | null; outer: JournalReader | null } | null = null;
  /** Where the owners of new stores are looked for. */
  private inReach: () => Iterable<GLObject> = () => [];
  /** The store of the default framebuffer that changed last. */
  private screen: { store: Store; moment: Moment } | null = null;
  private lastFrame: Moment | null = null;
  private keptAt = -1;
  /** What the calls past `maxSteps` changed. */
  private lateChange: Change | undefined;
  isStopped = false;

  constructor(private readonly options: RecordOptions = {}) {
    const { maxSteps, maxBytes = 512 << 20 } = options;
    if (maxSteps !== undefined && !(maxSteps >= 1)) throw new RangeError('record: maxSteps must be 1 or more.');
    if (!(maxBytes >= 1)) throw new RangeError('record: maxBytes must be 1 or more.');
    this.tape = new Tape(maxBytes, (store) => findOwner(store, this.inReach()));
    this.graph = new GraphLog(this.tape);
  }

  get contexts(): Context[] {
    return [...this.watched].map((gl) => contextOf(gl, 'record'));
  }

  /** Changes whenever `stored` would. */
  get revision(): string {
    return `${this.steps.length + this.omittedCalls} ${this.tape.length} ${this.isStopped}`;
  }

  watch(gl: object): void {
    const context = contextOf(gl, 'record');
    const observer = (report: Report): void => this.say({ kind: kindOfReport(report), text: report.message });
    context.observers.add(observer);
    this.undoers.push(context.observeCalls(this.callObserverFor(gl)), () =>
      contextOf(gl, 'record').observers.delete(observer),
    );
    this.watched.add(gl);
    for (const each of context.group.contexts) if (!this.taped.has(each)) this.tapeWork(each);
    this.followScreen(context);
    const isFirst = this.steps.length === 0;
    const change = this.graph.survey(this.contexts);
    this.addStep(isFirst ? '' : `${context} is created`, null, isFirst ? this.opening : [], change);
  }

  private tapeWork(context: Context): void {
    this.taped.add(context);
    const stop = watchDevice(context, (work) => {
      let reached: Set<GLObject> | undefined;
      this.inReach = () => (reached ??= reachedFrom([context], this.touched.all));
      return this.tape.take(work);
    });
    const undo = (): void => void (this.taped.delete(context) && stop());
    this.undoers.push(undo);
    context.destroyListeners.push(() => {
      if (!this.isStopped) this.closeScreen();
      undo();
    });
  }

  private takeImage(context: Context, store: Store, take: 'sync' | 'retake'): Moment {
    this.inReach = () => [context.framebuffers.default];
    return this.tape[take](store);
  }

  private followScreen(context: Context): void {
    const store = context.destroyed ? undefined : storeOf(context.framebuffers.default.surface?.back);
    if (!store || (this.tape.isCutShort && this.screen)) return;
    const moment = this.takeImage(context, store, 'sync');
    // A context that has only just been made does not take the place of one that has drawn.
    const isNews = !this.screen || (moment.work > this.screen.moment.work && this.tape.momentOf(store)?.wasDrawn);
    if (isNews || this.screen!.store === store || Reflect.get(this.screen!.store, 'freed'))
      this.screen = { store, moment };
  }

  /** A tape that was cut short still ends with the right picture. */
  private closeScreen(): void {
    for (const context of this.contexts) {
      const store = context.destroyed ? undefined : storeOf(context.framebuffers.default.surface?.back);
      if (!this.tape.isCutShort) this.followScreen(context);
      else if (store) this.screen = { store, moment: this.takeImage(context, store, 'retake') };
    }
  }

  /** For a window system: the program has shown this surface. The last one shown is the recording's picture. */
  noteFrame({ back }: Surface): void {
    const store = storeOf(back);
    const moment = store && this.tape.momentOf(store);
    this.lastFrame = moment ? { store: moment.store, work: moment.work } : null;
  }

  /** Adds a message to the call in progress, or else to the last one. */
  say(message: Message): void {
    const messages = this.pending?.messages ?? this.steps.at(-1)?.messages ?? this.opening;
    const alike = messages.filter(({ kind }) => kind === message.kind);
    const last = alike[MESSAGES_PER_STEP - 1];
    if (last) last.omittedAfter = (last.omittedAfter ?? 0) + 1;
    else messages.push(message);
  }

  /** Adds a hint for each reason why the frame is blank, which points at the call that is to blame. */
  explain(causes: readonly Reason[], opening: string): void {
    for (const cause of causes) {
      const about = stepOfCause(this.steps, cause);
      this.say({ kind: 'hint', text: opening + cause.message, ...(about >= 0 && { about }) });
    }
  }

  private callObserverFor(gl: object): CallObserver {
    return {
      before: (call) => {
        // A call from a debug callback belongs to the step of the call that caused it.
        if (this.pending) return;
        const context = contextOf(gl, 'record');
        if (!this.taped.has(context) && !context.destroyed) this.tapeWork(context);
        // A window system may have given the context its surface, or resized it.
        this.followScreen(context);
        this.tape.claim();
        const isOmitted = this.steps.length > (this.options.maxSteps ?? 5000);
        if (isOmitted) this.omittedCalls++;
        this.pending = { call, messages: isOmitted ? null : [], outer: journal.reader };
        journal.reader = both(this.touched, journal.reader);
        for (const value of call.given) {
          const object = typeof value === 'object' && value !== null && findHandle(value)?.object;
          if (object) this.touched.object(object);
        }
      },
      after: (call, result) => {
        if (this.pending?.call === call) this.endCall(contextOf(gl, 'record'), result);
      },
    };
  }

  private endCall(context: Context, result: unknown): void {
    const {
      call: { name, given },
      messages,
      outer,
    } = this.pending!;
    this.pending = null;
    journal.reader = outer;
    this.followScreen(context);
    if (WRITES_IMAGES.test(name)) {
      for (const { image } of [...reachedFrom([context], this.touched.all)].flatMap(partsOf))
        this.tape.syncIfDrawnTo(storeOf(image));
    }
    if (!messages && !this.tape.hasUnclaimedWork) return this.touched.clear();
    const call = callText(name, given, result);
    const site = context.settings.foreign?.program.site() ?? new CallSite(Reflect.get(context.entryPoints, name));
    const place = site.ownFrame;
    if (this.tape.hasUnclaimedWork) this.tape.claim({ command: name, call, place, program: programInUse(context) });
    if (messages && LEAVES_GRAPH_ALONE.test(name)) return this.addStep(call, place, messages);
    if (messages) {
      const isKnown = this.graph.knows(context) && !context.destroyed;
      this.addStep(
        call,
        place,
        messages,
        isKnown ? this.graph.update(context, this.touched) : this.graph.survey(this.contexts),
      );
    }
    this.touched.clear();
  }

  private addStep(call: string, place: string | null, messages: Message[], change?: Change): void {
    this.steps.push({ call, place, messages, work: this.tape.length, change });
  }

  /** Has the last step show the present state, unless more calls follow, rather than the state at `stop`. */
  keepState(): void {
    this.closeScreen();
    this.keptAt = this.steps.length + this.omittedCalls;
    this.amendLastStep();
  }

  private amendLastStep(): void {
    if (this.steps.length === 0) return;
    const change = this.graph.survey(this.contexts, true);
    const isOmitting = this.omittedCalls > 0;
    const before = isOmitting ? this.lateChange : this.steps.at(-1)!.change;
    const after = before && change ? joinChanges(before, change, this.graph.tables.nodes) : (before ?? change);
    if (isOmitting) this.lateChange = after;
    else this.steps.push({ ...this.steps.pop()!, work: this.tape.length, change: after });
  }

  stop(): void {
    if (this.isStopped) return;
    if (this.pending) journal.reader = this.pending.outer;
    this.pending = null;
    if (this.keptAt !== this.steps.length + this.omittedCalls) this.keepState();
    this.isStopped = true;
    for (const undo of this.undoers.splice(0).reverse()) undo();
    if (this.omittedCalls > 0) this.addStep(`… ${this.omittedCalls} more calls`, null, [], this.lateChange);
  }

  /** All that has been recorded so far. */
  get stored(): Stored {
    const { script, omittedCalls } = this;
    if (!this.isStopped) this.closeScreen();
    const log = {
      title: this.options.title ?? 'Recording',
      script,
      omittedCalls,
      steps: [...this.steps],
      draws: this.tape.draws,
    };
    const isWindow = this.contexts.some(({ settings }) => settings.foreign);
    // A native program that only draws off screen has that as its picture, as with `exec --png`.
    const isUnused = isWindow && this.screen !== null && this.tape.draws > 0 && !this.tape.isDrawnTo(this.screen.store);
    const screen = (this.tape.isCutShort ? null : this.lastFrame) ?? (isUnused ? null : (this.screen?.moment ?? null));
    return { ...this.tape.stored, log: { ...log, ...this.graph.tables }, screen, isWindow };
  }
}
