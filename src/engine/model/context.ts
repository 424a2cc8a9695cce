import * as GL from '../../generated/constants.js';
import { OutOfMemory } from '../memory/store.js';
import { BufferBindings } from './buffer.js';
import { CallSite } from './call-site.js';
import { Capture, type CallObserver } from './capture.js';
import { DebugOutput } from './debug-output.js';
import { DeviceSettings } from './device-settings.js';
import { DIRTY_ALL } from './dirty.js';
import { GLError, globalObservers, Mailbox, makeReport, type Observer, type Report } from './errors.js';
import type { ForeignSettings } from './foreign.js';
import { History } from './history.js';
import type { Limits } from './limits.js';
import { NameSpace } from './name-space.js';
import type { GLObject, ObjectKind } from './object.js';
import { FramebufferBindings } from './pixels/framebuffer-bindings.js';
import { FragmentSettings, RasterSettings } from './pixels/pipeline-state.js';
import { TextureUnits } from './pixels/texture-units.js';
import { TransferSettings } from './pixels/transfer-settings.js';
import type { Behaviors, Profile } from './profile.js';
import { ProgramState } from './program.js';
import { QueryState } from './query.js';
import { Holder } from './reference.js';
import { ArgumentFault, fail, Failure, type AnyRule, type Rule } from './rule.js';
import { commonRules } from './rules/common.js';
import { isFinding, type SanitizeSettings, type Sanitizing } from './sanitizing.js';
import type { ShareGroup } from './share-group.js';
import { FeedbackState } from './transform-feedback.js';
import { VertexState } from './vertex-array.js';

export interface ContextSettings {
  readonly debug: boolean;
  readonly throwOnError: boolean;
  /** What Mesa lets programs get away with is a warning, and not an error. */
  readonly lenient: boolean;
  /** `null` unless undefined and non-portable behaviour is to be reported. */
  readonly sanitize: SanitizeSettings | null;
  /** For a program in another process, which is always watched as a debug context is. */
  readonly foreign?: ForeignSettings;
  /** Deleting an object leaves its indexed and image bindings in place, as some drivers before 4.4 did. */
  readonly keepIndexedBindingsOnDelete: boolean;
  /** 0 is the number of cores. */
  readonly threads: number;
  readonly loopBudget: number;
  readonly drawBudget: number;
}

/** State that only some profiles have. The profile's own code knows the rest of its shape. */
export interface ProfileState {
  /** Whether a command that the context's table marks `ASK_PROFILE` should run. It may also fail. */
  admits(command: number): boolean;
  destroy(): void;
}

/** In a table of commands, in place of a version. */
export const ASK_PROFILE = 255;

const WORK_WHEN_LOST = ['getError', 'getGraphicsResetStatus'];

let contextCount = 0;

/** All the state of one GL context. Each subject keeps its state in an object of its own. */
export class Context extends Holder {
  readonly id = ++contextCount;
  /** The profile's, at hand because commands read them so often. */
  readonly limits: Limits;
  readonly behaviors: Behaviors;
  /** The profile's features, and the extensions that a WebGL program has enabled. */
  readonly features: Set<string>;
  /** The command being run, for messages. */
  command = 'createContext';
  /** `DIRTY_*` bits: what the next draw must validate again. */
  dirty = DIRTY_ALL;
  /** What the last draw's validation found. Only the draw commands know its shape. */
  drawCache: object | null = null;
  /** For a profile that has fixed-function stages or client arrays. Only the draw commands know its shape. */
  drawHook: object | null = null;
  /** The door starts it, for a context whose settings ask for one. */
  sanitizer: Sanitizing | null = null;
  /** The object whose methods the program calls, which tells the program's stack frames from ours. */
  entryPoints: object = {};
  /** The flag that `getError` returns. */
  error: number = GL.NO_ERROR;
  /** Why commands no longer work, once the context is lost or destroyed. */
  lostReason: string | null = null;
  destroyed = false;
  readonly history = new History();
  readonly observers = new Set<Observer>();
  /** The capture point. Entry points call `begin` on it unless it is `null`, which it is while nobody observes calls. */
  capture: Capture | null = null;
  /** Called just before the context is destroyed, while it still works. */
  readonly destroyListeners: (() => void)[] = [];
  /** For a tool that wants a last look at a draw, before what it used is gone. */
  beforeDeletion: ((kind: ObjectKind) => void) | null = null;
  readonly nameSpaces: NameSpace<GLObject>[] = [];
  /** It is meant for debugging, and so remembers where calls were made. */
  readonly keepsSites: boolean;
  /** Commands up to this version run. It is 0 once the context is lost, so that one comparison checks both. */
  private usableVersion: number;
  /** The profile's, unless its state has put another in its place. */
  commandVersions: Uint8Array;
  /** Warnings wait for the end of the command, so that the program's callback never sees it half done. */
  private readonly mailbox = new Mailbox();

  readonly deviceSettings: DeviceSettings;
  readonly debug: DebugOutput;
  readonly buffers: BufferBindings;
  readonly vertices: VertexState;
  readonly programs: ProgramState;
  readonly queries: QueryState;
  readonly feedback: FeedbackState;
  readonly framebuffers: FramebufferBindings;
  readonly textures: TextureUnits;
  readonly raster: RasterSettings;
  readonly fragment: FragmentSettings;
  readonly transfer: TransferSettings;
  readonly profileState: ProfileState | null;

  constructor(
    readonly group: ShareGroup,
    readonly profile: Profile,
    readonly settings: ContextSettings,
  ) {
    super();
    this.keepsSites = Boolean(settings.debug || settings.throwOnError || settings.sanitize || settings.foreign);
    this.limits = profile.limits;
    this.behaviors = profile.behaviors;
    this.features = new Set(profile.features);
    this.commandVersions = profile.commandVersions;
    this.usableVersion = profile.commandsUpTo ?? profile.version;
    this.deviceSettings = new DeviceSettings(
      settings.threads,
      settings.loopBudget,
      settings.drawBudget,
      this.mailbox,
      group.mailboxes,
    );
    this.debug = new DebugOutput(settings.debug || settings.sanitize !== null, profile.limits);
    this.framebuffers = new FramebufferBindings(this);
    this.textures = new TextureUnits(this);
    this.raster = new RasterSettings(profile);
    this.fragment = new FragmentSettings(profile);
    this.transfer = new TransferSettings(profile);
    this.buffers = new BufferBindings(this);
    this.vertices = new VertexState(this);
    this.programs = new ProgramState(this);
    this.queries = new QueryState(this);
    this.feedback = new FeedbackState(this);
    this.profileState = profile.makeState?.(this) ?? null;
    group.contexts.add(this);
  }

  /** A name space for a kind of object that contexts do not share. */
  nameSpace<Target extends GLObject>(kind: ObjectKind): NameSpace<Target> {
    const names = new NameSpace<Target>(kind, this.group.nameReuse, this.group.foreignProgram);
    this.nameSpaces.push(names);
    return names;
  }

  /**
   * A desktop entry point calls this first, with its number in the API's description, inside a `try` whose `catch` calls
   * `recover` and whose `finally` calls `leave`. It gives `false` for a command that a display list has taken instead.
   */
  enter(command: string, id: number): boolean {
    this.command = command;
    // A profile with no table of commands gives `undefined`, which must pass.
    return !(this.commandVersions[id] > this.usableVersion) || this.admits(id);
  }

  private admits(id: number): boolean {
    if (this.commandVersions[id] === ASK_PROFILE) return this.profileState!.admits(id);
    this.requireVersion(this.commandVersions[id]);
    return true;
  }

  /** Ends a call. `result` is what the program gets. */
  leave(result?: unknown): void {
    if (this.capture !== null) this.leaveCaptured(this.capture, result);
    else if (!this.mailbox.isEmpty) this.deliverWarnings();
  }

  private leaveCaptured(capture: Capture, result: unknown): void {
    try {
      this.deliverWarnings();
    } finally {
      capture.end(result);
    }
  }

  /** Shows every call to `observer`, until the function that this gives is called. */
  observeCalls(observer: CallObserver): () => void {
    const capture = (this.capture ??= new Capture());
    capture.observers.add(observer);
    return () => {
      capture.observers.delete(observer);
      if (capture.observers.size === 0 && this.capture === capture) this.capture = null;
    };
  }

  /** Entry points do this as they leave. A tool does it after it has used the context itself. */
  deliverWarnings(): void {
    const { command } = this;
    const reports = this.mailbox.takeAll().map(({ rule, text }) => this.reportOf(rule, command, text));
    for (const report of reports) this.publish(report);
    for (const report of reports.filter(({ rule }) => rule.dropsWork)) {
      if (this.settings.throwOnError) throw this.fromCaller(new GLError(report), command);
      // `getError` cannot tell of this, so it is printed if nothing else has heard it.
      if (this.observers.size === 0 && !(this.debug.enabled && this.debug.callback))
        console.warn(`glassbox-gl: ${report.message}`);
    }
  }

  /** Fails for a command that is newer than the context, and for most once the context is lost. */
  requireVersion(needed: number): void {
    if (needed <= this.usableVersion) return;
    if (needed > (this.profile.commandsUpTo ?? this.profile.version))
      fail(commonRules.commandTooNew, { needed, profile: this.profile });
    if (!WORK_WHEN_LOST.includes(this.command)) fail(commonRules.contextLost, { reason: this.lostReason! });
  }

  /** Turns what a command threw into its outcome: a recorded GL error, or an exception for the program. */
  recover(caught: unknown): void {
    const { command } = this;
    const thrown = caught instanceof OutOfMemory ? new Failure(commonRules.outOfMemory, caught.message) : caught;
    if (thrown instanceof ArgumentFault) {
      if (this.settings.foreign) return this.report(commonRules.badPointer, thrown);
      const message = `${command}: ${thrown.parameter} ${thrown.problem}.`;
      throw this.fromCaller(thrown.kind === 'type' ? new TypeError(message) : new RangeError(message), command);
    }
    if (!(thrown instanceof Failure)) throw thrown;
    if (this.error === GL.NO_ERROR) this.error = thrown.rule.error;
    for (let failure: Failure | null = thrown; failure !== null; failure = failure.next) {
      this.publish(this.reportOf(failure.rule, command, failure.text, failure.section));
    }
    if (this.settings.throwOnError) {
      throw this.fromCaller(new GLError(this.reportOf(thrown.rule, command, thrown.text, thrown.section)), command);
    }
  }

  /** Whether anyone would hear a warning. Check it before doing work that only a warning needs. */
  get warns(): boolean {
    return this.settings.debug || this.debug.enabled || this.sanitizer !== null || this.settings.foreign !== undefined;
  }

  /** Reports something legal but suspect. */
  warn<Values>(rule: Rule<Values>, values: NoInfer<Values>): void {
    if (this.warns) this.mailbox.post(rule, values);
  }

  /** Reports work that was dropped, whether or not the context warns. */
  report<Values>(rule: Rule<Values>, values: NoInfer<Values>): void {
    this.mailbox.post(rule, values);
  }

  private reportOf(rule: AnyRule, command: string, text: string, chosen?: string): Report {
    const { profile } = this;
    return makeReport(rule, command, profile.reword?.(text) ?? text, profile.cite({ rule, command, text, chosen }));
  }

  private publish(report: Report): void {
    const { rule, message } = report;
    if (rule.error !== GL.NO_ERROR || rule.dropsWork) this.history.noteError(report);
    else if (this.sanitizer !== null && isFinding(rule) && !this.history.noteFinding(report, this.settings.sanitize!))
      return;
    for (const observer of globalObservers) observer(report);
    for (const observer of this.observers) observer(report);
    const source = rule.subject === 'compiler' ? GL.DEBUG_SOURCE_SHADER_COMPILER : GL.DEBUG_SOURCE_API;
    this.debug.emit({ source, type: rule.debugType, id: rule.messageId, severity: rule.severity, message });
  }

  /** Call when the running command has changed state that can hide a draw. */
  noteChange(key: string | number = this.command): void {
    if (this.keepsSites) this.history.frame.noteChange(key, this);
  }

  /** Where the program made the current call. Only contexts that are meant for debugging pay for the stack trace. */
  callSite(): CallSite | null {
    if (this.settings.foreign) return this.settings.foreign.program.site();
    if (!this.keepsSites) return null;
    return new CallSite(Reflect.get(this.entryPoints, this.command));
  }

  private fromCaller(error: Error, command: string): Error {
    const entryPoint: unknown = Reflect.get(this.entryPoints, command);
    if (typeof entryPoint === 'function') Error.captureStackTrace?.(error, entryPoint);
    return error;
  }

  /** From now on commands do nothing but raise `CONTEXT_LOST` (§2.3.2). */
  lose(reason: string): void {
    this.lostReason = reason;
    this.usableVersion = 0;
  }

  destroy(): void {
    if (this.destroyed) return;
    for (const listener of this.destroyListeners) listener();
    this.destroyed = true;
    this.lose('this context was destroyed');
    this.drawCache = null;
    this.group.memory.freeExtra(this.queries.tally);
    this.group.memory.free(this.vertices.stagedIndices);
    this.profileState?.destroy();
    this.releaseHolds();
    for (const names of this.nameSpaces) names.clear();
    this.group.leave(this);
  }

  override changed(dirtyBits: number): void {
    this.dirty |= dirtyBits;
  }

  override releasesOnDeleteIn(context: Holder): boolean {
    return context === this;
  }

  override toString(): string {
    return `context ${this.id}`;
  }
}
