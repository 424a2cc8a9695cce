import * as GL from '../registry/constants.js';
import { BufferBindings } from './buffer.js';
import { CallSite } from './call-site.js';
import { DebugOutput } from './debug-output.js';
import { DeviceSettings } from './device-settings.js';
import { DIRTY_ALL } from './dirty.js';
import { GLError, globalObservers, makeReport, type Observer, type Report } from './errors.js';
import { NameSpace } from './name-space.js';
import type { GLObject, ObjectKind } from './object.js';
import { Holder } from './reference.js';
import { ArgumentFault, fail, Failure, type Rule } from './rule.js';
import { commonRules } from './rules/common.js';
import type { ShareGroup } from './share-group.js';

export interface ContextSettings {
  readonly profile: 'core' | 'webgl1' | 'webgl2';
  /** Ten times the OpenGL version. WebGL contexts use 45 and restrict it themselves. */
  readonly version: number;
  readonly width: number;
  readonly height: number;
  /** 0 or 4. */
  readonly samples: number;
  readonly debug: boolean;
  readonly throwOnError: boolean;
  /** Deleting an object leaves its indexed and image bindings in place, as some drivers before 4.4 did. */
  readonly keepIndexedBindingsOnDelete: boolean;
  /** 0 is the number of cores. */
  readonly threads: number;
  readonly loopBudget: number;
}

const WORK_WHEN_LOST = ['getError', 'getGraphicsResetStatus'];

let contextCount = 0;

/** All the state of one GL context. Each subject keeps its state in an object of its own. */
export class Context extends Holder {
  readonly id = ++contextCount;
  readonly version: number;
  /** The command being run, for messages. */
  command = 'createContext';
  /** `DIRTY_*` bits: what the next draw must validate again. */
  dirty = DIRTY_ALL;
  /** The object whose methods the program calls, which tells the program's stack frames from ours. */
  entryPoints: object = {};
  /** The flag that `getError` returns. */
  error: number = GL.NO_ERROR;
  /** Why commands no longer work, once the context is lost or destroyed. */
  lostReason: string | null = null;
  destroyed = false;
  readonly observers = new Set<Observer>();
  readonly nameSpaces: NameSpace<GLObject>[] = [];
  /** Commands up to this version run. It is 0 once the context is lost, so that one comparison checks both. */
  private usableVersion: number;

  readonly deviceSettings: DeviceSettings;
  readonly debug: DebugOutput;
  readonly buffers: BufferBindings;

  constructor(
    readonly group: ShareGroup,
    readonly settings: ContextSettings,
  ) {
    super();
    this.version = settings.version;
    this.usableVersion = settings.version;
    this.deviceSettings = new DeviceSettings(this);
    this.debug = new DebugOutput(settings.debug);
    this.buffers = new BufferBindings(this);
    group.contexts.add(this);
  }

  /** A name space for a kind of object that contexts do not share. */
  nameSpace<Target extends GLObject>(kind: ObjectKind): NameSpace<Target> {
    const names = new NameSpace<Target>(kind, this.group.nameReuse);
    this.nameSpaces.push(names);
    return names;
  }

  /** A front door calls this first, inside a `try` whose `catch` calls `recover`. */
  enter(command: string, version: number): void {
    this.command = command;
    if (version > this.usableVersion) this.refuse(version);
  }

  private refuse(needed: number): void {
    if (needed > this.version) fail(commonRules.commandTooNew, { needed, actual: this.version });
    if (!WORK_WHEN_LOST.includes(this.command)) fail(commonRules.contextLost, { reason: this.lostReason! });
  }

  /** Turns what a command threw into its outcome: a recorded GL error, or an exception for the program. */
  recover(thrown: unknown): void {
    const { command } = this;
    if (thrown instanceof ArgumentFault) {
      const message = `${command}: ${thrown.parameter} ${thrown.problem}.`;
      throw this.fromCaller(thrown.kind === 'type' ? new TypeError(message) : new RangeError(message), command);
    }
    if (!(thrown instanceof Failure)) throw thrown;
    if (this.error === GL.NO_ERROR) this.error = thrown.rule.error;
    for (let failure: Failure | null = thrown; failure !== null; failure = failure.next) {
      this.publish(makeReport(failure.rule, command, failure.text));
    }
    if (this.settings.throwOnError) {
      throw this.fromCaller(new GLError(makeReport(thrown.rule, command, thrown.text)), command);
    }
  }

  /** Whether anyone would hear a warning. Check it before doing work that only a warning needs. */
  get warns(): boolean {
    return this.settings.debug || this.debug.enabled;
  }

  /** Reports something legal but suspect. It may run the program's callback, so call it when state is consistent. */
  warn<Values>(rule: Rule<Values>, values: NoInfer<Values>): void {
    if (this.warns) this.announce(rule, values);
  }

  /** A warning that observers hear even when debug output is off. */
  announce<Values>(rule: Rule<Values>, values: NoInfer<Values>): void {
    this.publish(makeReport(rule, this.command, rule.describe(values)));
  }

  private publish(report: Report): void {
    const { rule, message } = report;
    for (const observer of globalObservers) observer(report);
    for (const observer of this.observers) observer(report);
    const source = rule.subject === 'compiler' ? GL.DEBUG_SOURCE_SHADER_COMPILER : GL.DEBUG_SOURCE_API;
    this.debug.emit({ source, type: rule.debugType, id: rule.messageId, severity: rule.severity, message });
    this.command = report.command;
  }

  /** Where the program made the current call. Only contexts that are meant for debugging pay for the stack trace. */
  callSite(): CallSite | null {
    if (!this.settings.debug && !this.settings.throwOnError) return null;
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
    this.destroyed = true;
    this.lose('this context was destroyed');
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
