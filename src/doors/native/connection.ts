// One program's calls: reading them from the ring, running them, and replying to those that wait.
import { CONTEXT } from '../../engine/commands/contexts/open-context.js';
import type { BufferObject } from '../../engine/model/buffer.js';
import type { CallSite } from '../../engine/model/call-site.js';
import type { ForeignProgram } from '../../engine/model/foreign.js';
import type { SurfaceConfig } from '../../engine/model/pixels/surface.js';
import { commandNames } from '../../generated/command-versions.js';
import { DECODERS } from '../../generated/decoders.js';
import { refuseRemoved } from '../desktop/base.js';
import type { GLContext } from '../desktop/create-context.js';
import { loadCompatibility } from '../desktop/load-compatibility.js';
import type { Addon } from './addon.js';
import { Call, UnreadableArgument } from './call.js';
import { EglImages } from './egl-images.js';
import { Exchange, MalformedStream } from './exchange.js';
import { Handles } from './handles.js';
import { Mappings } from './mappings.js';
import { Buffering, CallFlag, Control, Counter, Layout, PROTOCOL_VERSION, Waiting } from './protocol.js';
import { Sites } from './sites.js';
import type { Watcher } from './watcher.js';
import { WindowSystem } from './window-system.js';

const HEADER_BYTES = 16;
/** The program hears of room in the ring this often, so that it can go on while the engine works. */
const BYTES_BETWEEN_REPORTS = Layout.ringBytes / 8;

function nameOf(number: number): string {
  const name = commandNames()[number];
  if (name === undefined) throw new MalformedStream('there is no such command');
  return name;
}

export class Connection implements ForeignProgram {
  private readonly words: Uint32Array;
  private readonly exchange: Exchange;
  private readonly mappings: Mappings;
  private readonly call: Call;
  private readonly sites: Sites;
  private readonly windows: WindowSystem;
  private readonly images = new EglImages();
  private gl: GLContext | undefined;
  /** `null` unless the selected context has those commands. */
  private compatibilityDecoders: typeof DECODERS | null = null;
  private consumed = 0;
  private reported = 0;
  /** The program waits for the code to exit with. */
  hasSaidGoodbye = false;

  constructor(
    private readonly addon: Addon,
    private readonly watcher: Watcher,
  ) {
    const shared = addon.openChannel();
    this.words = new Uint32Array(shared);
    this.exchange = new Exchange(shared, addon);
    this.mappings = new Mappings(this.exchange, addon);
    this.call = new Call(shared, this.exchange, new Handles(this.exchange, this.mappings));
    this.sites = new Sites(watcher);
    this.windows = new WindowSystem(watcher, this);
    if (this.words[Counter.version] !== PROTOCOL_VERSION) {
      throw new MalformedStream('the library and the engine are from different releases');
    }
  }

  site(): CallSite {
    return this.sites.at(this.call.site);
  }

  mapped(buffer: BufferObject): void {
    this.mappings.lend(buffer);
  }

  /** `false` if no call came within a short sleep. */
  awaitCalls(): boolean {
    return this.addon.awaitProgram(Counter.written, this.consumed);
  }

  /** Runs the calls that are in the ring. */
  runCalls(): void {
    const { words, call, exchange } = this;
    const written = Atomics.load(words, Counter.written);
    while (this.consumed !== written && !this.hasSaidGoodbye) {
      const offset = this.consumed % Layout.ringBytes;
      const at = Layout.ringStart + offset;
      const header = words[at >> 2];
      const length = words[(at >> 2) + 1];
      const number = header & 0xffff;
      const room = Math.min((written - this.consumed) >>> 0, Layout.ringBytes - offset);
      if (length < (number === Control.wrap ? 8 : HEADER_BYTES) || length % 8 !== 0 || length > room) {
        throw new MalformedStream('a call has an impossible length');
      }
      if (number !== Control.wrap) {
        call.begin(at, length, (header >> 16) & 0xff);
        exchange.isOpen = ((header >> 24) & CallFlag.waits) !== 0;
        const result = number < Control.wrap ? this.runCommand(number) : this.runControl(number);
        if (exchange.isOpen && !this.hasSaidGoodbye) this.reply(Number(result ?? 0));
      }
      this.consumed = (this.consumed + length) >>> 0;
      if ((this.consumed - this.reported) >>> 0 >= BYTES_BETWEEN_REPORTS) this.reportRoom();
    }
  }

  private reportRoom(): void {
    this.reported = this.consumed;
    Atomics.store(this.words, Counter.consumed, this.consumed);
    this.addon.wakeProgram(Counter.consumed);
  }

  replyToGoodbye(exitCode: number | null): void {
    this.exchange.finish(exitCode === null ? 0 : exitCode + 1, 0);
  }

  private reply(result: number): void {
    this.mappings.takeBackEnded();
    const context = this.gl?.[CONTEXT];
    const allWait = context?.debug.callback || this.mappings.writableShares > 0;
    this.exchange.finish(result, (allWait ? Waiting.all : 0) | (context?.vertices.hasClientArrays ? Waiting.draws : 0));
  }

  private runCommand(number: number): unknown {
    if (this.gl === undefined) return this.ignore(nameOf(number), 'no context is current in this thread');
    try {
      if (number < DECODERS.length) return DECODERS[number](this.gl, this.call);
      const decode = this.compatibilityDecoders?.[number - DECODERS.length];
      return decode ? decode(this.gl, this.call) : refuseRemoved(this.call.context, nameOf(number), []);
    } catch (thrown) {
      if (!(thrown instanceof UnreadableArgument)) throw thrown;
      return this.ignore(nameOf(number), thrown.message);
    }
  }

  private ignore(command: string, reason: string): void {
    this.watcher.say(this.site(), `${command} did nothing: ${reason}.`);
  }

  private select(id: number): void {
    this.gl = this.windows.context(id);
    if (this.gl) this.call.context = this.gl[CONTEXT];
    this.compatibilityDecoders = this.gl?.[CONTEXT].profileState ? loadCompatibility().COMPATIBILITY_DECODERS : null;
  }

  private surfaceConfig(): SurfaceConfig {
    const [width, height, samples, color, depthStencil, kind] = [0, 1, 2, 3, 4, 5].map((slot) => this.call.uint(slot));
    const buffering = (Object.keys(Buffering) as SurfaceConfig['buffering'][]).find(
      (name) => Buffering[name] === kind,
    )!;
    return { width, height, samples, color, depthStencil, buffering };
  }

  private runControl(number: number): unknown {
    const { call, windows, sites } = this;
    const [first, second, third] = [call.address(0), call.address(1), call.address(2)];
    // prettier-ignore
    switch (number) {
      case Control.select: return this.select(first);
      case Control.describeModule: return sites.describeModule({ start: first, end: second, bias: third, path: call.text(3) ?? '' });
      case Control.nameSite: return sites.name(first, call.text(1) ?? '');
      case Control.createContext: return windows.createContext(first, second * 10 + third, call.uint(3));
      case Control.destroyContext:
        if (windows.context(first) === this.gl) this.gl = undefined;
        return windows.destroyContext(first);
      case Control.createSurface: return windows.createSurface(this.surfaceConfig());
      case Control.resizeSurface: return windows.resizeSurface(first, call.uint(1), call.uint(2));
      case Control.destroySurface: return windows.destroySurface(first);
      case Control.showSurfaces: return windows.showSurfaces(first, second, third);
      case Control.swap: return windows.swap(first, this.gl);
      case Control.readSurface: return windows.readSurface(first, second, call.uint(2), call.uint(3), call.pointer(4), call.int64(5));
      case Control.frontChanged: return windows.frontChanged(first);
      case Control.createImage: return this.images.create(windows.context(first)?.[CONTEXT], second, third, call.uint(3), call.uint(4), call.uint(5));
      case Control.destroyImage: return this.images.destroy(first);
      case Control.useImage: return this.gl && this.images.use(call.context, first, second, third !== 0);
      case Control.say: return this.watcher.say(this.site(), call.text(1) ?? '');
      case Control.goodbye: return (this.hasSaidGoodbye = true);
      default: throw new MalformedStream('there is no such command');
    }
  }
}
