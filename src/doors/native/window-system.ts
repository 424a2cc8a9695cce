// The contexts and surfaces of one program, as EGL, GLX and OSMesa ask for them.
import { CONTEXT, openContext } from '../../engine/commands/contexts/open-context.js';
import { readOptions } from '../../engine/commands/contexts/options.js';
import { settle } from '../../engine/commands/contexts/settle.js';
import { resolve } from '../../engine/commands/transfer/read-surface.js';
import { getDevice } from '../../engine/device/index.js';
import { clientLayout } from '../../engine/formats/client.js';
import { convertPixels } from '../../engine/formats/convert.js';
import { isEmpty, scratchBox } from '../../engine/formats/pixel-box.js';
import { sizedFormat } from '../../engine/formats/table.js';
import { DeviceSettings } from '../../engine/model/device-settings.js';
import { Mailbox } from '../../engine/model/errors.js';
import type { ForeignProgram } from '../../engine/model/foreign.js';
import { OUR_LIMITS } from '../../engine/model/limits.js';
import { Memory } from '../../engine/model/memory.js';
import type { Image } from '../../engine/model/pixels/image.js';
import { Surface, type SurfaceConfig } from '../../engine/model/pixels/surface.js';
import type { Profile } from '../../engine/model/profile.js';
import { Failure } from '../../engine/model/rule.js';
import type { ProfileName } from '../../engine/registry/desktop-profiles.js';
import { withLimits } from '../../engine/sanitizer/limits.js';
import * as GL from '../../generated/constants.js';
import { openDoor, profileNamed, type GLContext } from '../desktop/create-context.js';
import { MalformedStream } from './exchange.js';
import type { ProgramPointer } from './pointer.js';
import { ContextFlag, SurfaceImage, Verdict } from './protocol.js';
import type { Watcher } from './watcher.js';

/** As with a driver, a program gets the newest version that is compatible with what it asks for. */
const NEWEST_VERSIONS = { core: 46, compatibility: 46, es: 32 };

const profiles = new Map<ProfileName, Profile>();

/** With the extensions that only a program with EGL can use. */
function nativeProfile(name: ProfileName): Profile {
  if (!profiles.has(name)) {
    const profile = profileNamed(name, NEWEST_VERSIONS[name]);
    const sync = name === 'es' ? 'GL_OES_EGL_sync' : 'GL_EXT_EGL_sync';
    profiles.set(name, { ...profile, extensions: [...profile.extensions, 'GL_OES_EGL_image', sync].sort() });
  }
  return profiles.get(name)!;
}

const revisionOf = (image: Image): number => image.texels.stored?.store.revision ?? 0;

export class WindowSystem {
  private readonly contexts = new Map<number, GLContext>();
  private readonly surfaces = new Map<number, Surface>();
  /** The revision of each front image when the library last read it. */
  private readonly shown = new WeakMap<Image, number>();
  private lastId = 0;
  private readonly defaults = readOptions({});
  private surfaceMemory: Memory | undefined;

  constructor(
    private readonly watcher: Watcher,
    private readonly program: ForeignProgram,
  ) {}

  /** `undefined` for 0, and for a context of the process that this one was forked from. */
  context(id: number): GLContext | undefined {
    return this.contexts.get(id);
  }

  createContext(shareId: number, version: number, flags: number): number {
    const share = this.context(shareId)?.[CONTEXT] ?? null;
    const profile = flags & ContextFlag.es ? 'es' : flags & ContextFlag.compatibility ? 'compatibility' : 'core';
    if (version > NEWEST_VERSIONS[profile] || (shareId !== 0 && share === null)) return 0;
    const context = openContext(
      withLimits(nativeProfile(profile), this.defaults.limits),
      {
        ...this.defaults,
        debug: (flags & ContextFlag.debug) !== 0,
        lenient: this.watcher.lenient,
        foreign: {
          program: this.program,
          forwardCompatible: (flags & ContextFlag.forwardCompatible) !== 0,
          losesOnReset: (flags & ContextFlag.loseOnReset) !== 0,
        },
      },
      share,
    );
    const gl = openDoor(context);
    this.contexts.set(++this.lastId, gl);
    this.watcher.contextOpened(context, gl);
    return this.lastId;
  }

  destroyContext(id: number): void {
    this.context(id)?.destroy();
    this.contexts.delete(id);
  }

  /** Tells whether there was room. */
  private allocate(width: number, height: number, make: () => void): boolean {
    try {
      if (Math.max(width, height) > OUR_LIMITS.MAX_RENDERBUFFER_SIZE) {
        this.watcher.say(this.program.site(), `a surface of ${width}×${height} is past MAX_RENDERBUFFER_SIZE.`);
        return false;
      }
      make();
      return true;
    } catch (thrown) {
      if (!(thrown instanceof Failure)) throw thrown;
      this.watcher.say(this.program.site(), `there is no room for a surface of ${width}×${height}: ${thrown.text}`);
      return false;
    }
  }

  createSurface(config: SurfaceConfig): number {
    const { color, depthStencil, samples, buffering } = config;
    const hasFormats =
      sizedFormat(color)?.aspect === 'color' &&
      sizedFormat(color)!.renderable &&
      (depthStencil === GL.NONE || (sizedFormat(depthStencil)?.aspect ?? 'color') !== 'color');
    if (!hasFormats || (samples !== 0 && samples !== 4) || !buffering)
      throw new MalformedStream('there is no such kind of surface');
    const memory = (this.surfaceMemory ??= new Memory(getDevice(), Infinity));
    const make = (): unknown => this.surfaces.set(++this.lastId, new Surface(memory, config));
    return this.allocate(config.width, config.height, make) ? this.lastId : 0;
  }

  resizeSurface(id: number, width: number, height: number): boolean {
    const surface = this.surfaces.get(id);
    if (!surface || (surface.config.width === width && surface.config.height === height)) return surface !== undefined;
    this.watcher.surfaceEnding(surface);
    return this.allocate(width, height, () => surface.resize(width, height));
  }

  destroySurface(id: number): void {
    const surface = this.surfaces.get(id);
    if (!surface) return;
    this.watcher.surfaceEnding(surface);
    for (const gl of this.contexts.values()) {
      const { framebuffers } = gl[CONTEXT];
      if (framebuffers.default.surface === surface || framebuffers.defaultRead.surface === surface)
        framebuffers.show(null);
    }
    surface.free();
    this.surfaces.delete(id);
  }

  showSurfaces(context: number, draw: number, read: number): void {
    this.context(context)?.[CONTEXT].framebuffers.show(
      this.surfaces.get(draw) ?? null,
      this.surfaces.get(read) ?? null,
    );
  }

  swap(id: number, gl: GLContext | undefined): number {
    const surface = this.surfaces.get(id);
    if (!surface) return Verdict.proceed;
    gl?.[CONTEXT].sanitizer?.swapping(surface);
    surface.swap();
    if (gl) settle(gl[CONTEXT], 'a swap of the buffers');
    return Verdict[this.watcher.swapped(surface, gl?.[CONTEXT] ?? null)];
  }

  frontChanged(id: number): boolean {
    const front = this.surfaces.get(id)?.front;
    return front !== undefined && revisionOf(front) !== (this.shown.get(front) ?? 0);
  }

  readSurface(
    id: number,
    which: number,
    format: number,
    type: number,
    pixels: ProgramPointer | null,
    stride: number,
  ): void {
    const surface = this.surfaces.get(id);
    const layout = clientLayout(format, type);
    if (!pixels || !layout || layout.format.aspect !== (which === SurfaceImage.depth ? 'depth' : 'color'))
      throw new MalformedStream('a surface cannot be read in that way');
    const image = [surface?.front, surface?.back, surface?.depthStencil][which];
    if (!image || isEmpty(image)) return;
    const { width, height } = image;
    const { threads, loopBudget, drawBudget } = this.defaults;
    const settings = new DeviceSettings(threads, loopBudget, drawBudget, new Mailbox(), new Set());
    const source = resolve(settings, surface!, image, { x: 0, y: 0, width, height }).pixels('read');
    this.shown.set(image, revisionOf(image));
    const { bytes, color } = source.layout;
    const hasBytes =
      bytes === 4 &&
      color.length >= 3 &&
      color.every((each, index) => each?.offset === 8 * index && each.encoding === 'unorm');
    if (hasBytes && format === GL.BGRA && type === GL.UNSIGNED_BYTE)
      return pixels.exchange.writeSwapped(pixels.address, stride, source, image, color.length === 3);
    const box = scratchBox(layout, image);
    convertPixels(source, box, image);
    pixels.copyRows('write', { offset: 0, rowStride: stride, sliceStride: 0 }, box, width * layout.bytes, height, 1);
  }
}
