import { readOptions, type Settings } from '../../engine/commands/contexts/options.js';

/** What glassbox-gl adds to WebGL's context attributes. */
export interface WebGLOptions {
  /** Also warns of likely mistakes, such as an incomplete texture, and remembers where each object was made. */
  debug?: boolean;
  /** Throws a `GLError` for each GL error, as well as recording it. */
  throwOnError?: boolean;
  /** Reports undefined and non-portable behaviour as warnings, apart from the findings that it names. */
  sanitize?: boolean | { suppress?: readonly string[] };
  /** Reports and enforces the least that this version of WebGL guarantees. */
  limits?: 'minimum';
  /** Receives the explanation of each error and warning. Default: `console.warn`, 32 times for each context. */
  log?: ((message: string) => void) | false;
  /** The most threads to draw with. Default: the number of cores. */
  threads?: number;
  /** Bytes of buffers and images past which a context gets `OUT_OF_MEMORY`. */
  memoryLimit?: number;
  /** Loop iterations after which a shader invocation is taken never to end. */
  loopBudget?: number;
  /** Vertices past which one command is taken to be a mistake, and is skipped. */
  drawBudget?: number;
}

export type Attributes = Required<Omit<WebGLContextAttributes, 'xrCompatible'>>;

const POWER_PREFERENCES = ['default', 'low-power', 'high-performance'];

export function readAttributes(given: WebGLContextAttributes, Rejection: TypeErrorConstructor): Attributes {
  const flag = (name: keyof Attributes, fallback: boolean): boolean => {
    const value = given[name];
    return value === undefined ? fallback : Boolean(value);
  };
  const { powerPreference = 'default' } = given;
  if (!POWER_PREFERENCES.includes(powerPreference)) {
    throw new Rejection(`getContext: powerPreference must be one of ${POWER_PREFERENCES.join(', ')}.`);
  }
  return {
    alpha: flag('alpha', true),
    antialias: flag('antialias', true),
    depth: flag('depth', true),
    desynchronized: false,
    failIfMajorPerformanceCaveat: flag('failIfMajorPerformanceCaveat', false),
    powerPreference,
    premultipliedAlpha: flag('premultipliedAlpha', true),
    preserveDrawingBuffer: flag('preserveDrawingBuffer', false),
    stencil: flag('stencil', false),
  };
}

/** The first of `layers` that has an option decides it. */
export function mergeOptions(...layers: WebGLOptions[]): WebGLOptions {
  const names = [
    'debug',
    'throwOnError',
    'sanitize',
    'limits',
    'log',
    'threads',
    'memoryLimit',
    'loopBudget',
    'drawBudget',
  ] as const;
  return Object.fromEntries(names.map((name) => [name, layers.find((layer) => layer[name] !== undefined)?.[name]]));
}

export function settingsFor({
  debug,
  throwOnError,
  sanitize,
  limits,
  threads,
  memoryLimit,
  loopBudget,
  drawBudget,
}: WebGLOptions): Settings {
  const flags = { debug: Boolean(debug), throwOnError: Boolean(throwOnError) };
  return readOptions({
    ...flags,
    sanitize,
    limits,
    threads,
    memoryLimit,
    loopBudget,
    drawBudget,
    nameReuse: 'never',
  });
}
