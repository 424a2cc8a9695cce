// The variables that make a program and its children draw with glassbox-gl. docs/exec.md explains each.
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { UsageError } from '../cli/usage-error.js';
import { PACKAGE_ROOT } from '../package-root.js';
import type { EngineSettings } from './settings.js';

type Variables = Record<string, string>;

const ROOT = fileURLToPath(PACKAGE_ROOT);
export const BINARIES: string = join(ROOT, 'native/prebuilt', `linux-${process.arch}`);

/** Once loaded, they answer to these names before an RPATH, or an LD_LIBRARY_PATH that a script sets, is searched. */
const GL_LIBRARIES = ['libGL.so.1', 'libOpenGL.so.0', 'libGLX.so.0', 'libEGL.so.1', 'libGLESv2.so.2', 'libOSMesa.so.8'];
const CLOCK = 'libglassbox-clock.so';
const HEADLESS = 'libglassbox-headless.so';

const listOf = (text: string | undefined, separator: RegExp): string[] => (text ?? '').split(separator).filter(Boolean);

function loaderVariables(inherited: NodeJS.ProcessEnv, libraries: string[]): Variables {
  if (/[:;]/.test(BINARIES)) throw new UsageError(`the system's loader cannot search ${BINARIES}, for its : or ;`);
  // LD_PRELOAD cannot hold a space, but it can name what LD_LIBRARY_PATH finds.
  const ours = libraries.map((name) => (BINARIES.includes(' ') ? name : join(BINARIES, name)));
  const isOurs = (path: string): boolean =>
    dirname(path) === BINARIES || [...GL_LIBRARIES, CLOCK, HEADLESS].includes(basename(path));
  const preloaded = listOf(inherited.LD_PRELOAD, /[: ]/).filter((path) => !isOurs(path));
  const searched = inherited.LD_LIBRARY_PATH ? inherited.LD_LIBRARY_PATH.split(':') : [];
  // AddressSanitizer refuses to start behind any preloaded library, for fear of one that replaces malloc.
  const sanitizer = new Set(['verify_asan_link_order=0', ...listOf(inherited.ASAN_OPTIONS, /:/)]);
  return {
    LD_LIBRARY_PATH: [BINARIES, ...searched.filter((path) => path !== BINARIES)].join(':'),
    LD_PRELOAD: [...preloaded, ...ours].join(':'),
    ASAN_OPTIONS: [...sanitizer].join(':'),
  };
}

/** Our windows are X11's, which a Wayland desktop has too. */
function toolkitDefaults({ DISPLAY, WAYLAND_DISPLAY }: NodeJS.ProcessEnv): Variables {
  if (!DISPLAY) return { SDL_VIDEODRIVER: 'offscreen', VTK_DEFAULT_OPENGL_WINDOW: 'vtkEGLRenderWindow' };
  return WAYLAND_DISPLAY ? { SDL_VIDEODRIVER: 'x11', QT_QPA_PLATFORM: 'xcb', GDK_BACKEND: 'x11' } : {};
}

/** What to set on top of `inherited`. */
export function variablesFor(settings: EngineSettings, inherited: NodeJS.ProcessEnv): Variables {
  const libraries = [...(settings.fps ? [CLOCK] : []), ...(inherited.DISPLAY ? [] : [HEADLESS]), ...GL_LIBRARIES];
  const defaults = {
    // moderngl otherwise asks ctypes.util.find_library, which looks only at what is installed.
    GLCONTEXT_LINUX_LIBGL: 'libGL.so.1',
    GLCONTEXT_LINUX_LIBEGL: 'libEGL.so.1',
    ...toolkitDefaults(inherited),
  };
  return {
    ...Object.fromEntries(Object.entries(defaults).filter(([name]) => !inherited[name])),
    ...(inherited.XDG_SESSION_TYPE === 'wayland' && { XDG_SESSION_TYPE: 'x11' }),
    ...loaderVariables(inherited, libraries),
    GLASSBOX_NODE: process.execPath,
    GLASSBOX_ENGINE: join(ROOT, 'dist/cjs/native-engine.js'),
    GLASSBOX_OPTIONS: JSON.stringify(settings),
    ...(!inherited.DISPLAY && { GLASSBOX_DISPLAY_KEEPER: join(ROOT, 'dist/cjs/native-display.js') }),
    ...(settings.fps && { GLASSBOX_FRAME_NANOSECONDS: String(Math.round(1e9 / settings.fps)) }),
  };
}
