// Stand-ins for GLFW, GLAD and GLEW. There is one window, which stays open for a set number of frames, with no input.
import type { ContextOptions } from '../../doors/desktop/create-context.js';
import type { Profile } from '../../engine/model/profile.js';
import { VERSIONS } from '../../engine/registry/desktop-profiles.js';
import { findContext } from '../inspect/context-of.js';
import { builtIn, type LibraryFunction } from './library.js';
import { Exit, type Machine, type Window } from './machine.js';
import { allocate, Fault, requirePointer, stringPointer, type Value } from './memory.js';
import { addMember, DOUBLE, emptyStruct, FLOAT, INT, pointerTo, TEXT, UNSIGNED, VOID, type CType } from './types.js';
import { GLFW } from './window-constants.js';

export const USUAL_FRAMES = 3;
const FRAMES_PER_SECOND = 60;
/** A loop that pays no heed to the request to close is ended after this many more frames. */
const FRAMES_TO_CLOSE_IN = 2;
/** A loop that does not swap is asked to close after this many polls, which take two seconds. */
const IDLE_POLLS = 240;
/** Up to these, a frame's time stands still. */
const [POLLS_IN_A_FRAME, READINGS_IN_A_FRAME] = [4, 256];
const MONITOR = { width: 1280, height: 720, redBits: 8, greenBits: 8, blueBits: 8, refreshRate: FRAMES_PER_SECOND };

const ADDRESS = pointerTo(VOID);
const [WINDOW, MONITOR_TYPE, VIDEO_MODE] = ['GLFWwindow', 'GLFWmonitor', 'GLFWvidmode'].map((name) =>
  emptyStruct(name),
);
for (const name of Object.keys(MONITOR)) addMember(VIDEO_MODE, name, INT);

export function windowTypeNamed(name: string): CType | undefined {
  if (/^(GLADloadproc|GLADloadfunc|GLFWglproc|GLFW\w+fun)$/.test(name)) return ADDRESS;
  return [WINDOW, MONITOR_TYPE, VIDEO_MODE].find((type) => type.name === name);
}

/** As drivers do, it gives the newest version that can run the program, and the compatibility profile unless told not to. */
function optionsOf({ hints }: Machine, width: number, height: number): ContextOptions {
  const isCore = hints.get(GLFW.OPENGL_PROFILE) === GLFW.OPENGL_CORE_PROFILE || hints.get(GLFW.OPENGL_FORWARD_COMPAT);
  const profile = hints.get(GLFW.CLIENT_API) === GLFW.OPENGL_ES_API ? 'es' : isCore ? 'core' : 'compatibility';
  const version = VERSIONS[profile].at(-1);
  return { width, height, profile, version, lenient: true, samples: (hints.get(GLFW.SAMPLES) ?? 0) > 1 ? 4 : 0 };
}

function createWindow([width, height]: Value[], machine: Machine): Window {
  if (machine.window)
    throw new Fault('there can be only one window here. For more, compile the program and use glassbox exec');
  const { host } = machine;
  let gl: object;
  try {
    gl = host.open?.(optionsOf(machine, Number(width), Number(height))) ?? host.gl;
  } catch (error) {
    throw new Fault((error as Error).message.replace('createContext', 'glfwCreateWindow'));
  }
  const size = [Number(width), Number(height)] as const;
  return (machine.window = { gl, size, isCurrent: false, isClosing: false, swaps: 0, polls: 0, userPointer: 0 });
}

function windowOf(given: Value, { window }: Machine): Window {
  if (window && given === window) return window;
  throw new Fault(given === 0 ? 'this window is NULL' : 'this is not a window from glfwCreateWindow');
}

function isTimeUp({ window, host }: Machine, grace = 0): boolean {
  return (
    window !== null &&
    (window.swaps >= (host.frames ?? USUAL_FRAMES) + grace || window.polls >= IDLE_POLLS * (1 + grace))
  );
}

function swap([given]: Value[], machine: Machine): void {
  const window = windowOf(given, machine);
  Object.assign(window, { swaps: window.swaps + 1, polls: 0 });
  machine.clockReadings = 0;
  machine.time += 1 / FRAMES_PER_SECOND;
  if (isTimeUp(machine, FRAMES_TO_CLOSE_IN)) throw new Exit(0);
}

function poll(machine: Machine): void {
  if (machine.window && ++machine.window.polls > POLLS_IN_A_FRAME) machine.time += 1 / (2 * FRAMES_PER_SECOND);
  if (isTimeUp(machine, FRAMES_TO_CLOSE_IN)) throw new Exit(0);
}

function shouldClose([window]: Value[], machine: Machine): number {
  poll(machine);
  return Number(windowOf(window, machine).isClosing || isTimeUp(machine));
}

/** A program that waits for the clock must see it move. */
function readClock(_: Value[], machine: Machine): number {
  if (++machine.clockReadings > READINGS_IN_A_FRAME) machine.time += 0.001;
  return machine.time;
}

function putAll(type: CType, places: Value[], values: readonly number[]): void {
  places.forEach((place, index) => place !== 0 && requirePointer(place).store(type, values[index]));
}

function videoMode(): Value {
  const mode = allocate('the video mode', VIDEO_MODE.size);
  Object.values(MONITOR).forEach((value, index) => mode.plus(index * 4).store(INT, value));
  return mode;
}

function profileOf(machine: Machine): Profile | undefined {
  return findContext(machine.hasWindow ? machine.window?.gl : machine.host.gl)?.profile;
}

export function versionOf(machine: Machine): [major: number, minor: number] {
  const version = profileOf(machine)?.version ?? 0;
  return [Math.floor(version / 10), version % 10];
}

/** A version, such as `GL_VERSION_3_3`, counts as one. */
export function hasExtension(name: string, machine: Machine): number {
  const profile = profileOf(machine);
  const [, major, minor] = /^GL_VERSION_(\d)_(\d)$/.exec(name) ?? [];
  return Number(
    major ? Number(major + minor) <= (profile?.version ?? 0) : (profile?.extensions.includes(name) ?? false),
  );
}

const size = builtIn(VOID, 'window width height', ([window, ...places], machine) =>
  putAll(INT, places, windowOf(window, machine).size),
);
const events = builtIn(VOID, '...', (_, machine) => poll(machine));
/** A loader fails until a context is current. GLAD's result is the version, with the major one times 10,000. */
const loadGlad = builtIn(INT, '...', (_, machine) => {
  const [major, minor] = machine.hasWindow && !machine.window?.isCurrent ? [0, 0] : versionOf(machine);
  return major * 10_000 + minor;
});
const loadGlew = builtIn(UNSIGNED, '', (_, { window, hasWindow }) => Number(hasWindow && !window?.isCurrent));
const supports = builtIn(INT, 'name', ([name], machine) => hasExtension(requirePointer(name).text(), machine));

const FUNCTIONS = new Map<string, LibraryFunction>(
  Object.entries({
    glfwInit: builtIn(INT, '', () => 1),
    glfwWindowHint: builtIn(
      VOID,
      'hint value',
      ([hint, value], { hints }) => void hints.set(Number(hint), Number(value)),
    ),
    glfwDefaultWindowHints: builtIn(VOID, '', (_, { hints }) => hints.clear()),
    glfwCreateWindow: builtIn(pointerTo(WINDOW), 'width height title monitor share', createWindow),
    glfwMakeContextCurrent: builtIn(VOID, 'window', ([window], machine) => {
      if (window !== 0) windowOf(window, machine).isCurrent = true;
      else if (machine.window) machine.window.isCurrent = false;
    }),
    glfwGetCurrentContext: builtIn(pointerTo(WINDOW), '', (_, { window }) => (window?.isCurrent ? window : 0)),
    glfwWindowShouldClose: builtIn(INT, 'window', shouldClose),
    glfwSetWindowShouldClose: builtIn(
      VOID,
      'window value',
      ([window, value], machine) => void (windowOf(window, machine).isClosing = value !== 0),
    ),
    glfwSwapBuffers: builtIn(VOID, 'window', swap),
    glfwPollEvents: events,
    glfwWaitEvents: events,
    glfwWaitEventsTimeout: events,
    // Some loops end only on Escape.
    glfwGetKey: builtIn(INT, 'window key', ([, key], machine) => Number(key === GLFW.KEY_ESCAPE && isTimeUp(machine))),
    glfwGetMouseButton: builtIn(INT, 'window button'),
    glfwGetCursorPos: builtIn(VOID, 'window x y', ([, ...places]) => putAll(DOUBLE, places, [0, 0])),
    glfwGetFramebufferSize: size,
    glfwGetWindowSize: size,
    glfwGetWindowPos: builtIn(VOID, 'window x y', ([, ...places]) => putAll(INT, places, [0, 0])),
    glfwGetWindowContentScale: builtIn(VOID, 'window x y', ([, ...places]) => putAll(FLOAT, places, [1, 1])),
    glfwGetWindowAttrib: builtIn(INT, 'window attribute', ([, name], { hints }) => hints.get(Number(name)) ?? 0),
    glfwSetWindowUserPointer: builtIn(
      VOID,
      'window pointer',
      ([window, pointer], machine) => void (windowOf(window, machine).userPointer = pointer),
    ),
    glfwGetWindowUserPointer: builtIn(ADDRESS, 'window', ([window], machine) => windowOf(window, machine).userPointer),
    glfwGetTime: builtIn(DOUBLE, '', readClock),
    glfwSetTime: builtIn(VOID, 'time', ([time], machine) => void (machine.time = Number(time))),
    glfwGetMonitorWorkarea: builtIn(VOID, 'monitor x y width height', ([, ...places]) =>
      putAll(INT, places, [0, 0, MONITOR.width, MONITOR.height]),
    ),
    glfwGetInputMode: builtIn(INT, 'window mode', ([, mode]) => (mode === GLFW.CURSOR ? GLFW.CURSOR_NORMAL : 0)),
    glfwJoystickPresent: builtIn(INT, 'joystick'),
    glfwRawMouseMotionSupported: builtIn(INT, ''),
    glfwGetPrimaryMonitor: builtIn(pointerTo(MONITOR_TYPE), '', () => MONITOR),
    glfwGetVideoMode: builtIn(pointerTo(VIDEO_MODE), 'monitor', videoMode),
    glfwGetVersion: builtIn(VOID, 'major minor revision', (places) => putAll(INT, places, [3, 3, 0])),
    glfwGetVersionString: builtIn(TEXT, '', () => stringPointer('3.3.0, a stand-in of glassbox-gl')),
    glfwGetError: builtIn(INT, 'description'),
    glfwGetProcAddress: builtIn(ADDRESS, 'name'),
    glfwExtensionSupported: supports,
    gladLoadGL: loadGlad,
    gladLoadGLLoader: loadGlad,
    gladLoadGLES2: loadGlad,
    gladLoadGLES2Loader: loadGlad,
    gladLoaderLoadGL: loadGlad,
    GLAD_VERSION_MAJOR: builtIn(INT, 'version', ([version]) => Math.floor(Number(version) / 10_000)),
    GLAD_VERSION_MINOR: builtIn(INT, 'version', ([version]) => Number(version) % 10_000),
    glewInit: loadGlew,
    gl3wInit: loadGlew,
    glewIsSupported: supports,
    glewGetString: builtIn(TEXT, 'name', () => stringPointer('2.2.0')),
    glewGetErrorString: builtIn(TEXT, 'error', ([error]) =>
      stringPointer(error ? 'No context is current' : 'No error'),
    ),
  }),
);

/** Nothing happens to the window, so callbacks are never called, and what would change its looks does nothing. */
const WITHOUT_EFFECT =
  /^glfw(Set\w+Callback|Terminate|DestroyWindow|SwapInterval|InitHint|WindowHintString|SetInputMode|SetCursor(Pos)?|CreateStandardCursor|PostEmptyEvent|[GS]etClipboardString|[GS]etWindowMonitor|GetKeyName|(Show|Hide|Focus|Maximize|Iconify|Restore)Window|SetWindow(Title|Pos|Size|SizeLimits|AspectRatio|Attrib))$/;

export function windowFunctionNamed(name: string): LibraryFunction | undefined {
  return FUNCTIONS.get(name) ?? (WITHOUT_EFFECT.test(name) ? builtIn(ADDRESS, '...') : undefined);
}
