import { createRequire } from 'node:module';

export interface NativeContext {
  context: unknown;
  surface: unknown;
}

interface Request {
  width: number;
  height: number;
  samples: number;
  debug: boolean;
  profile?: string;
  share: NativeContext | null;
}

const EGL = {
  PLATFORM_SURFACELESS_MESA: 0x31dd,
  OPENGL_ES_API: 0x30a0,
  OPENGL_API: 0x30a2,
  OPENGL_BIT: 8,
  PBUFFER_BIT: 1,
  CORE_PROFILE_BIT: 1,
  COMPATIBILITY_PROFILE_BIT: 2,
  ALPHA_SIZE: 0x3021,
  BLUE_SIZE: 0x3022,
  GREEN_SIZE: 0x3023,
  RED_SIZE: 0x3024,
  DEPTH_SIZE: 0x3025,
  STENCIL_SIZE: 0x3026,
  SAMPLES: 0x3031,
  SURFACE_TYPE: 0x3033,
  NONE: 0x3038,
  RENDERABLE_TYPE: 0x3040,
  HEIGHT: 0x3056,
  WIDTH: 0x3057,
  MAJOR_VERSION: 0x3098,
  MINOR_VERSION: 0x30fb,
  PROFILE_MASK: 0x30fd,
  DEBUG: 0x31b0,
};

function attributes(values: Partial<Record<keyof typeof EGL, number>>): Int32Array {
  const pairs = Object.entries(values).flatMap(([name, value]) => [EGL[name as keyof typeof EGL], value]);
  return Int32Array.of(...pairs, EGL.NONE);
}

/** A surfaceless EGL display, which needs no X server. */
export class Egl {
  readonly koffi = createRequire(import.meta.url)('koffi');
  current: NativeContext | null = null;
  private readonly library = this.koffi.load('libEGL.so.1');
  readonly getProcAddress = this.library.func('void *eglGetProcAddress(const char *)');
  private readonly bindApi = this.library.func('uint32 eglBindAPI(uint32)');
  private readonly chooseConfig = this.library.func('uint32 eglChooseConfig(void *, void *, void *, int, void *)');
  private readonly getConfigAttribute = this.library.func('uint32 eglGetConfigAttrib(void *, uintptr_t, int, void *)');
  private readonly createSurface = this.library.func('void *eglCreatePbufferSurface(void *, uintptr_t, void *)');
  private readonly createContext = this.library.func('void *eglCreateContext(void *, uintptr_t, void *, void *)');
  private readonly setCurrent = this.library.func('uint32 eglMakeCurrent(void *, void *, void *, void *)');
  private readonly destroySurface = this.library.func('uint32 eglDestroySurface(void *, void *)');
  private readonly destroyContext = this.library.func('uint32 eglDestroyContext(void *, void *)');
  private readonly display: unknown;

  constructor() {
    const getDisplay = this.library.func('void *eglGetPlatformDisplay(uint32, void *, void *)');
    const initialize = this.library.func('uint32 eglInitialize(void *, void *, void *)');
    this.display = getDisplay(EGL.PLATFORM_SURFACELESS_MESA, null, null);
    if (!this.display || !initialize(this.display, null, null)) throw new Error('EGL has no surfaceless display');
  }

  /** EGL lists deeper formats first, so the sizes are checked for an exact match. */
  private findConfig(samples: number): bigint {
    const exact = { RED_SIZE: 8, ALPHA_SIZE: 8, DEPTH_SIZE: 24, STENCIL_SIZE: 8, SAMPLES: samples > 1 ? 4 : 0 };
    const wanted = attributes({ ...exact, SURFACE_TYPE: EGL.PBUFFER_BIT, RENDERABLE_TYPE: EGL.OPENGL_BIT });
    const configs = new BigUint64Array(256);
    const count = new Int32Array(1);
    const value = new Int32Array(1);
    this.chooseConfig(this.display, wanted, configs, configs.length, count);
    const config = configs.subarray(0, count[0]).find((candidate) =>
      Object.entries(exact).every(([name, size]) => {
        this.getConfigAttribute(this.display, candidate, EGL[name as keyof typeof EGL], value);
        return value[0] === size;
      }),
    );
    if (!config) throw new Error(`EGL has no RGBA8 pbuffer with ${samples} samples`);
    return config;
  }

  create({ width, height, samples, debug, profile, share }: Request): NativeContext {
    const config = this.findConfig(samples);
    const mask = profile === 'compatibility' ? EGL.COMPATIBILITY_PROFILE_BIT : EGL.CORE_PROFILE_BIT;
    const version = {
      ...(profile === 'es'
        ? { MAJOR_VERSION: 3, MINOR_VERSION: 2 }
        : { MAJOR_VERSION: 4, MINOR_VERSION: 5, PROFILE_MASK: mask }),
      DEBUG: Number(debug),
    };
    this.bindApi(profile === 'es' ? EGL.OPENGL_ES_API : EGL.OPENGL_API);
    const surface = this.createSurface(this.display, config, attributes({ WIDTH: width, HEIGHT: height }));
    const context = this.createContext(this.display, config, share?.context ?? null, attributes(version));
    if (!surface || !context) throw new Error('EGL could not create a context of that profile');
    return { context, surface };
  }

  makeCurrent(native: NativeContext | null): void {
    if (native && !native.context) throw new Error('This Mesa context was destroyed');
    this.setCurrent(this.display, native?.surface ?? null, native?.surface ?? null, native?.context ?? null);
    this.current = native;
  }

  destroy(native: NativeContext): void {
    if (!native.context) return;
    if (this.current === native) this.makeCurrent(null);
    this.destroyContext(this.display, native.context);
    this.destroySurface(this.display, native.surface);
    native.context = null;
  }
}

let loaded: Egl | Error | undefined;

/** The display, or why there is none. */
export function loadEgl(): Egl | Error {
  if (loaded) return loaded;
  process.env.LIBGL_ALWAYS_SOFTWARE ??= '1';
  try {
    const egl = new Egl();
    egl.destroy(egl.create({ width: 1, height: 1, samples: 0, debug: false, share: null }));
    loaded = egl;
  } catch (error) {
    loaded = new Error(`Mesa is not available (install libegl1 and libgl1-mesa-dri): ${error}`);
  }
  return loaded;
}
