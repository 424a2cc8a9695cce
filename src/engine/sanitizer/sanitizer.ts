/** One context's sanitizer. It stands in front of the device, follows the calls, and is told of each transfer. */
import * as GL from '../../generated/constants.js';
import type { Drawing } from '../commands/device-of.js';
import { surfaceOf } from '../commands/device-surface.js';
import { getDevice } from '../device/index.js';
import { DRAW_STAGES } from '../device/linkage.js';
import type { Blit, Corners, Dispatch, DrawCall, DrawState, Rectangle, Settings, Surface } from '../device/types.js';
import { isEmpty, type Region } from '../formats/pixel-box.js';
import type { BufferObject } from '../model/buffer.js';
import type { Call } from '../model/capture.js';
import type { Context } from '../model/context.js';
import type { Image } from '../model/pixels/image.js';
import type { Surface as Window } from '../model/pixels/surface.js';
import { sanitizing, type Reader, type Sanitizing } from '../model/sanitizing.js';
import { checkPremultiplied } from './compositing.js';
import { barriersOf } from './memory/barriers.js';
import { bytePlane, setBytes, unsetBytes } from './memory/bytes.js';
import { Mappings } from './memory/mappings.js';
import { Shadows } from './memory/shadow.js';
import { channelsOf, DEPTH, setTexels, STENCIL, texelPlane } from './memory/texels.js';
import { Reads } from './reads.js';
import { Reporter } from './reporter.js';
import { findings } from './rules.js';
import { StateChecks } from './state-checks.js';
import { Work } from './work.js';

const BITS_OF_READERS = {
  program: 'BUFFER_UPDATE_BARRIER_BIT',
  copy: 'BUFFER_UPDATE_BARRIER_BIT',
  pixels: 'PIXEL_BUFFER_BARRIER_BIT',
  command: 'COMMAND_BARRIER_BIT',
} as const;

/** The layers that a region names, and its rectangle in each. */
function locate(image: Image, region: Region): [Surface, Rectangle] {
  if (!image.rowsAreLayers) return [surfaceOf(image.withLayers(region.z, region.depth)), region];
  return [surfaceOf(image.withLayers(region.y, region.height)), { ...region, y: 0, height: 1 }];
}

function rectangleOf([x0, y0, x1, y1]: Corners): Rectangle {
  return { x: Math.min(x0, x1), y: Math.min(y0, y1), width: Math.abs(x1 - x0), height: Math.abs(y1 - y0) };
}

function intersect(a: Rectangle, b: Rectangle): Rectangle {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  return {
    x,
    y,
    width: Math.min(a.x + a.width, b.x + b.width) - x,
    height: Math.min(a.y + a.height, b.y + b.height) - y,
  };
}

export interface WindowTraits {
  /** A page composites the default framebuffer, and takes its colors to be multiplied by alpha. */
  readonly isPremultiplied: boolean;
}

class Sanitizer implements Sanitizing, Drawing {
  private readonly reporter: Reporter;
  private readonly shadows: Shadows;
  private readonly mappings: Mappings;
  private readonly work: Work;
  private readonly reads: Reads;
  private readonly checks: StateChecks;
  /** For each fence, the last command before it. */
  private readonly fences = new WeakMap<object, number>();
  /** A debug callback can call another context in the middle of a command. */
  private readonly interrupted: (Sanitizing | null)[] = [];
  private shownRevision = 0;
  /** WebGL gives new memory zeros, and has no mappings. */
  private readonly isSandboxed: boolean;

  constructor(
    private readonly context: Context,
    private readonly traits: WindowTraits,
  ) {
    const { group } = context;
    const barriers = barriersOf(group);
    const reporter = (this.reporter = new Reporter(context));
    this.isSandboxed = context.profile.api === 'WebGL';
    // What another context's shaders write would go unseen.
    const seesAll = (): boolean => [...group.contexts].every((each) => each.sanitizer);
    this.shadows = new Shadows((store) => !this.isSandboxed && !reporter.isWindow(store) && seesAll());
    this.mappings = new Mappings(reporter);
    this.work = new Work(context, reporter, this.shadows, barriers, this.mappings);
    this.reads = new Reads(context, reporter, this.shadows, barriers);
    this.checks = new StateChecks(context, reporter);
    group.memory.extras.add(this.work.plans);
    const stop = context.observeCalls({
      before: () => this.before(),
      after: (call, result) => this.after(call, result),
    });
    context.destroyListeners.push(() => {
      this.work.collector.collect(true);
      stop();
      if (this.interrupted.length > 0) sanitizing.active = this.interrupted[0];
      group.memory.freeExtra(this.work.plans);
    });
  }

  private before(): void {
    this.interrupted.push(sanitizing.active);
    sanitizing.active = this;
  }

  private after({ name, given }: Call, result: unknown): void {
    const { context, mappings, fences } = this;
    sanitizing.active = this.interrupted.pop() ?? null;
    switch (name) {
      case 'memoryBarrier':
      case 'memoryBarrierByRegion':
        barriersOf(context.group).pass(Number(given[0]));
        break;
      case 'fenceSync':
        if (result) fences.set(result, mappings.serial);
        mappings.check();
        break;
      case 'clientWaitSync':
      case 'getSynciv':
        if (fences.has(given[0] as object)) mappings.finished(fences.get(given[0] as object));
        break;
      case 'viewport':
        this.checks.filled = null;
        break;
      case 'textureBarrier':
        // §9.3.1 then allows a draw to read what it writes, and the program is taken to know the terms.
        context.history.excused.add('texture/feedback-loop');
        break;
      case 'finish':
        mappings.finished();
        this.settle(true);
        break;
      case 'bindBufferRange':
      case 'bindBuffersRange':
        this.checks.ranges();
        break;
      default:
        if (name.startsWith('get')) this.checks.queried.add(typeof given[0] === 'number' && given[0]);
    }
    if (!this.work.collector.isEmpty) this.work.collector.collect(false);
    if (this.reporter.hasNews()) context.deliverWarnings();
  }

  settle(isShown: boolean): void {
    const { context } = this;
    if (context.destroyed) return;
    this.work.collector.collect(true);
    this.mappings.check();
    const revision = context.framebuffers.default.surface?.back.texels.stored?.store.revision ?? 0;
    if (!isShown || !this.traits.isPremultiplied || revision === this.shownRevision) return;
    this.shownRevision = revision;
    checkPremultiplied(context, this.reporter);
  }

  draw(state: DrawState, call: DrawCall): void {
    this.checks.draw(state, call);
    for (const name of DRAW_STAGES)
      if (state.executable[name]) this.checks.stage(state.executable[name], state.resources[name]!);
    this.reads.ofDraw(state, call);
    if (!this.isSandboxed) this.mappings.noteDraw(this.context.command, state, call);
    this.work.draw(state, call);
  }

  dispatch(dispatch: Dispatch): void {
    const { program, resources } = dispatch;
    this.checks.stage(program, resources);
    this.reads.ofStage(program, resources);
    this.mappings.noteDispatch(this.context.command, program, resources);
    this.work.dispatch(dispatch);
  }

  clearing(...[framebuffer, buffers]: Parameters<Sanitizing['clearing']>): void {
    this.checks.clear(framebuffer, buffers);
  }

  clear(settings: Settings, surface: Surface, area: Rectangle, texel: Uint8Array, mask: Uint8Array): void {
    const shadow = this.shadows.find(surface.store);
    getDevice().clear(settings, surface, area, texel, mask);
    if (!shadow) return;
    const { color, depth, stencil } = surface.layout;
    const isWritten = (channel?: { offset: number }): boolean =>
      !!channel && mask[channel.offset >> 3] >> (channel.offset & 7) !== 0;
    const channels = color.reduce((bits, channel, index) => bits | (Number(isWritten(channel)) << index), 0);
    setTexels(
      shadow,
      surface,
      area,
      channels | (isWritten(depth) ? DEPTH : 0) | (isWritten(stencil) ? STENCIL : 0),
      false,
      settings,
    );
    shadow.drop('writer');
    shadow.revision = surface.store.revision;
  }

  blit(blit: Blit): void {
    const { source, destination, settings, aspect } = blit;
    const [from, to] = [this.shadows.find(source.store), this.shadows.find(destination.store)];
    const area = intersect(rectangleOf(blit.to), blit.scissor ?? rectangleOf(blit.to));
    const common = intersect(rectangleOf(blit.from), area);
    if (
      source.store === destination.store &&
      source.offset === destination.offset &&
      common.width > 0 &&
      common.height > 0
    ) {
      const what = this.reporter.ownerOf(source.store);
      this.reporter.once(findings.overlappingCopy, what, { what });
    }
    this.reads.texelsNeedBarrier(source, 'FRAMEBUFFER_BARRIER_BIT', 'through a framebuffer');
    const carries = aspect === 'color' && from?.hasUnset(channelsOf(source.layout));
    // What goes to the window is there to be seen.
    const isShown = carries && this.reporter.isWindow(destination.store);
    if (isShown) this.reads.needsTexels(source, rectangleOf(blit.from), channelsOf(source.layout) & 7, 'the blit');
    const shadow = carries && !isShown ? this.shadows.of(destination.store) : to;
    getDevice().blit(blit);
    if (!shadow) return;
    shadow.revision = destination.store.revision;
    shadow.drop('writer');
    const planes = carries &&
      !isShown && [texelPlane(from!, 'unset', source, settings), texelPlane(shadow, 'unset', destination, settings)];
    if (!planes || !planes[0] || !planes[1])
      return setTexels(shadow, destination, area, channelsOf(destination.layout, aspect), false, settings);
    getDevice().blit({ ...blit, source: planes[0], destination: planes[1] });
    shadow.rescan();
  }

  writingBytes(buffer: BufferObject, offset: number, size: number, kind?: 'invalidation'): void {
    const { store } = buffer;
    if (!store) return;
    if (kind && size === buffer.size) this.mappings.replaced(store);
    if (!kind && buffer.blockedByMapping) this.mappings.writingBack(buffer, offset, offset + size);
    const shadow = kind ? this.shadows.of(store) : this.shadows.find(store);
    if (!shadow) return;
    setBytes(shadow, offset, offset + size, kind !== undefined && !store.exposed);
    shadow.revision = store.revision + 1;
  }

  readingBytes(
    { store, mapping }: BufferObject,
    start: number,
    size: number,
    reader: Reader | 'pixels' | 'command',
  ): void {
    if (!store || size === 0) return;
    const range = { store, start, end: start + size };
    const { command } = this.context;
    this.reads.needsBarrier(range, BITS_OF_READERS[reader], `by ${command}`);
    if (reader !== 'copy' && !(mapping && mapping.access & GL.MAP_WRITE_BIT))
      this.reads.needsBytes(range, command, true);
    if (reader === 'program') this.mappings.finished();
    else if (!this.isSandboxed) this.mappings.noteRange(command, range);
  }

  mapped(buffer: BufferObject): void {
    const { offset, length, access } = buffer.mapping!;
    if (access & GL.MAP_PERSISTENT_BIT) this.mappings.watchesPersistent = true;
    else if (access & GL.MAP_READ_BIT) this.readingBytes(buffer, offset, length, 'program');
  }

  copyingBytes(source: BufferObject, from: number, destination: BufferObject, to: number, size: number): void {
    if (size === 0) return;
    this.readingBytes(source, from, size, 'copy');
    const unset = unsetBytes(this.shadows.find(source.store!), from, from + size);
    const copied = typeof unset === 'boolean' ? unset : unset.slice();
    const shadow = copied && !destination.store!.exposed ? this.shadows.of(destination.store!) : null;
    this.writingBytes(destination, to, size);
    if (!shadow) return;
    const plane = bytePlane(shadow, 'unset')?.write();
    if (copied === true) plane?.fill(255, to, to + size);
    else plane?.set(copied as Uint8Array, to);
    shadow.rescan();
  }

  unmapping(buffer: BufferObject): void {
    const { offset, length, access, view } = buffer.mapping!;
    const store = buffer.store!;
    if (access & GL.MAP_PERSISTENT_BIT) return this.mappings.check((copy) => copy.store === store);
    if (!(access & GL.MAP_WRITE_BIT) || view.length === 0) return;
    if (!(access & GL.MAP_FLUSH_EXPLICIT_BIT)) return this.writingBytes(buffer, offset, length);
    const stored = store.read();
    const byte = view.findIndex((value, index) => value !== stored[offset + index]);
    if (byte >= 0)
      this.reporter.once(findings.unflushedWrite, `${buffer}`, { what: `byte ${offset + byte} of ${buffer}` });
  }

  writingTexels(image: Image, region: Region): void {
    const [surface, area] = locate(image, region);
    const shadow = image.format.codec ? undefined : this.shadows.find(surface.store);
    if (!shadow) return;
    setTexels(shadow, surface, area, 15, false, this.context.deviceSettings);
    shadow.drop('writer');
    shadow.revision = surface.store.revision + 1;
  }

  invalidatingTexels(image: Image, region: Region, aspect?: 'depth' | 'stencil'): void {
    if (isEmpty(image) || isEmpty(region) || image.format.codec) return;
    const [surface, area] = locate(image, region);
    setTexels(
      this.shadows.of(surface.store),
      surface,
      area,
      channelsOf(surface.layout, aspect),
      true,
      this.context.deviceSettings,
    );
  }

  readingTexels(
    image: Image,
    region: Region,
    reader: Reader,
    through: 'framebuffer' | 'texture',
    aspect?: string,
  ): void {
    const [surface, area] = locate(image, region);
    const { command, buffers } = this.context;
    this.reads.texelsNeedBarrier(
      surface,
      through === 'texture' ? 'TEXTURE_UPDATE_BARRIER_BIT' : 'FRAMEBUFFER_BARRIER_BIT',
      `by ${command}`,
    );
    if (reader === 'copy') return;
    this.reads.needsTexels(surface, area, channelsOf(surface.layout, aspect), command);
    if (!buffers.pixelPack.target) this.mappings.finished();
    const { surface: window } = this.context.framebuffers.default;
    // A look at a few pixels should not cost a look at all of them.
    if (
      image === window?.back &&
      (this.shownRevision === 0 || 4 * area.width * area.height >= image.width * image.height)
    )
      this.settle(true);
  }

  /** After a swap, a window system leaves anything in the back buffer. */
  swapping({ back, front }: Window): void {
    if (back === front || isEmpty(back)) return;
    const area = { x: 0, y: 0, z: 0, width: back.width, height: back.height, depth: 1 };
    this.context.command = 'a swap of the buffers';
    this.reads.needsTexels(surfaceOf(back), area, 7, 'the swap');
    this.invalidatingTexels(back, area);
  }
}

/** For a context whose settings ask for it. It throws, and destroys the context, if they name an unknown finding. */
export function startSanitizer(context: Context, traits: WindowTraits = { isPremultiplied: false }): void {
  try {
    context.sanitizer = new Sanitizer(context, traits);
  } catch (thrown) {
    context.destroy();
    throw thrown;
  }
}
