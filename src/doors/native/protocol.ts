// How a native program and its engine talk. `npm run generate` writes these numbers into native/generated/protocol.h.
//
// The two processes share one file in memory: a page of counters, a ring of calls from the program, and an exchange for
// the engine's replies. Past those lie the pages of persistently mapped buffers, each at its address in the engine.
//
// A call is 8-byte slots: a header (number, count of arguments and flags in the first four bytes, length in the
// rest), the address that it was made from, one slot for each argument, and then a span for each array or text that it
// reads. A span is a slot that holds its length, and then a copy unless it is too long. The engine fetches
// anything else itself, once the command is known to be valid, so the library needs to know nothing of GL's state.

/** Changes with anything in this file, or with the numbers of commands. */
export const PROTOCOL_VERSION = 10;

export const Layout = {
  ringStart: 1 << 16,
  ringBytes: 1 << 22,
  exchangeStart: (1 << 16) + (1 << 22),
  exchangeBytes: 1 << 22,
  mappingsStart: 1 << 24,
  /** A longer span is not copied into the ring. */
  longestSpan: 1 << 17,
} as const;

/** The engine inherits the shared file, and a socket whose only use is to close when either process ends. */
export const Descriptor = { memory: 3, lifeline: 4 } as const;

/** Indices of 32-bit words in the first page, each in a cache line of its own. All wrap around. */
export const Counter = {
  written: 0,
  consumed: 16,
  replies: 32,
  acknowledgements: 48,
  engineAsleep: 64,
  programAsleep: 80,
  version: 96,
} as const;

export const CallFlag = { waits: 1 } as const;

/** Calls that are not GL commands. native/client/engine.h says what they do. */
export const Control = {
  /** The rest of the ring is unused, and the next call is at its start. */
  wrap: 0xf000,
  /** (context) The calls that follow are for this context, or for none if it is 0. */
  select: 0xf001,
  /** (start, end, bias, path) */
  describeModule: 0xf002,
  /** (site, text) */
  nameSite: 0xf003,
  /** (share, major, minor, flags) */
  createContext: 0xf004,
  /** (context) */
  destroyContext: 0xf005,
  /** (width, height, samples, color, depthStencil, buffering) */
  createSurface: 0xf006,
  /** (surface, width, height) */
  resizeSurface: 0xf007,
  /** (surface) */
  destroySurface: 0xf008,
  /** (context, draw, read) */
  showSurfaces: 0xf009,
  /** (surface) */
  swap: 0xf00a,
  /** (surface, image, format, type, pixels, stride) */
  readSurface: 0xf00b,
  /** (0, text) */
  say: 0xf00c,
  /** The program is exiting. The result is 0, or one more than the code that it should exit with instead. */
  goodbye: 0xf00e,
  /** (surface) */
  frontChanged: 0xf020,
  /** (context, image, target, name, level, layer) The result is an `ImageFault`, or 0. */
  createImage: 0xf021,
  /** (image) */
  destroyImage: 0xf022,
  /** (target, image, isRenderbuffer) */
  useImage: 0xf023,
} as const;

/** Which of a context's calls must wait for the engine, besides those that always do. */
export const Waiting = { all: 1, draws: 2 } as const;
export const ContextFlag = { debug: 1, forwardCompatible: 2, compatibility: 4, loseOnReset: 8, es: 16 } as const;
/** Why an EGL image could not be made. */
export const ImageFault = { parameter: 1, match: 2, access: 3 } as const;

export const Buffering = { single: 0, double: 1, merged: 2 } as const;
export const SurfaceImage = { front: 0, back: 1, depth: 2 } as const;
/** What the program should do after a swap. It also proceeds after one that is `uncounted`, which is not a frame. */
export const Verdict = { proceed: 0, close: 1, exit: 2, uncounted: 3 } as const;

/**
 * A reply is a list of steps, each of six slots (its kind, then its operands) and perhaps data. The library writes the
 * result of a step over its first operand.
 */
export const Step = {
  /** (result, `Waiting`) The call is over. */
  done: 1,
  /** The library acknowledges, and waits for more steps. */
  more: 2,
  /** (address, bytes of a row, rows, stride) Copies the data that follows into the program. */
  write: 3,
  /** The same operands. Copies from the program into the room that follows. */
  read: 4,
  /** (address) Gives the length of the text there. */
  measure: 5,
  /** (bytes) Gives the address of new memory, or 0. */
  allocate: 6,
  /** (address) */
  free: 7,
  /** (offset in the shared file, bytes) Gives the address of a mapping, or 0. */
  map: 8,
  /** (address, bytes) */
  unmap: 9,
  /** (bytes) Gives the address of a lasting copy of the text that follows. */
  keepText: 10,
  /** (bytes, function, userParam, source and type, id and severity) A debug message, to deliver once the call is over. */
  callback: 11,
} as const;

export const STEP_BYTES = 48;
