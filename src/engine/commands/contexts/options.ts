import type { ContextSettings } from '../../model/context.js';
import { OUR_LIMITS } from '../../model/limits.js';
import type { NameReuse } from '../../model/name-pool.js';
import { PROFILE_NAMES, VERSIONS, type ProfileName } from '../../registry/desktop-profiles.js';

const DEFAULT_LOOP_BUDGET = 1 << 26;
/** Two triangles, or a work group of its own, for each texel of the largest texture. */
const DEFAULT_DRAW_BUDGET = 6 * 16384 * 16384;

export interface Options<Share> {
  /** Of the default framebuffer. Default 300. */
  width?: number;
  /** Default 150. */
  height?: number;
  /** Newer commands, enums and GLSL versions are errors. Default `'4.5'`, and `'3.2'` for ES. */
  version?: (typeof VERSIONS)[ProfileName][number];
  /** The default is core. `'compatibility'` adds the fixed-function pipeline and what else core removed, and `'es'` is OpenGL ES. */
  profile?: ProfileName;
  /** Turns debug output on, warns of likely mistakes, and remembers where each object was made and deleted. */
  debug?: boolean;
  /** A context to share objects with. */
  share?: Share | null;
  /** Any number above 1 makes the default framebuffer 4× multisampled. */
  samples?: number;
  /** The most threads to draw with. Default: the number of cores. */
  threads?: number;
  /** Throws a `GLError` for each GL error, as well as recording it, and for a command abandoned for its budget. */
  throwOnError?: boolean;
  /** Accepts what the specification forbids but Mesa allows and programs rely on, with a portability warning. */
  lenient?: boolean;
  /** Reports undefined and non-portable behaviour through debug output, apart from the findings that it names. */
  sanitize?: boolean | { suppress?: readonly string[] };
  /** Reports and enforces the least that the version guarantees, and the coarsest alignments. */
  limits?: 'minimum';
  /** Bytes of buffers and images past which a share group gets `OUT_OF_MEMORY`. Its first context decides. */
  memoryLimit?: number;
  /** Whether a deleted name is handed out again at once (the default) or never. A share group's first context decides. */
  nameReuse?: NameReuse;
  /** Deleting an object leaves its indexed and image bindings in place, as some drivers before 4.4 did. */
  keepIndexedBindingsOnDelete?: boolean;
  /** Loop iterations after which a shader invocation is taken never to end. A long iteration counts as several. */
  loopBudget?: number;
  /** Vertices or compute invocations past which one command is taken to be a mistake, and is skipped. */
  drawBudget?: number;
}

export interface Settings extends ContextSettings {
  readonly limits: 'minimum' | undefined;
  readonly memoryLimit: number;
  readonly nameReuse: NameReuse;
}

const NAMES: readonly (keyof Options<never>)[] = [
  'width',
  'height',
  'version',
  'profile',
  'debug',
  'share',
  'samples',
  'threads',
  'throwOnError',
  'lenient',
  'sanitize',
  'limits',
  'memoryLimit',
  'nameReuse',
  'keepIndexedBindingsOnDelete',
  'loopBudget',
  'drawBudget',
];

function quoted(value: unknown): string {
  return typeof value === 'string' ? `'${value}'` : typeof value === 'object' && value ? 'an object' : String(value);
}

/** What a command line asks of every context in the process, unless the program asks for it in a way of its own. */
export const imposed: Pick<Options<never>, 'sanitize' | 'limits'> = {};

function readSanitize(given: Options<never>['sanitize']): Settings['sanitize'] {
  if (given === undefined || given === null || given === false) return null;
  const { suppress = [], ...rest } = given === true ? {} : given;
  const isWellFormed = Array.isArray(suppress) && suppress.every((name) => typeof name === 'string');
  if ((given !== true && typeof given !== 'object') || Object.keys(rest).length > 0 || !isWellFormed)
    throw new TypeError(`createContext: sanitize must be true, false or { suppress: [names] }, not ${quoted(given)}.`);
  return { suppress: suppress.map((name: string) => (name.includes('/') ? name : `sanitizer/${name}`)) };
}

/** What the options say: the settings, and the version and surface that a door then gives the context. */
export interface ReadOptions extends Settings {
  readonly profile: ProfileName;
  /** Ten times the OpenGL version. */
  readonly version: number;
  readonly width: number;
  readonly height: number;
  /** 0 or 4. */
  readonly samples: number;
}

export function readOptions(options: Options<unknown>): ReadOptions {
  if (typeof options !== 'object' || options === null) {
    throw new TypeError(`createContext: options must be an object such as { width, height }, not ${quoted(options)}.`);
  }
  const unknown = Object.keys(options).find((name) => !(NAMES as string[]).includes(name));
  if (unknown)
    throw new TypeError(`createContext: there is no option '${unknown}'. The options are ${NAMES.join(', ')}.`);

  function whole(name: keyof Options<never>, fallback: number, lowest: number, highest: number): number {
    const value = options[name] ?? fallback;
    if (typeof value !== 'number')
      throw new TypeError(`createContext: ${name} must be a number, not ${quoted(value)}.`);
    if (Math.trunc(value) === value && value >= lowest && value <= highest) return value;
    throw new RangeError(`createContext: ${name} must be a whole number from ${lowest} to ${highest}, not ${value}.`);
  }

  function choice<Value>(name: keyof Options<never>, fallback: Value, allowed: readonly Value[]): Value {
    const value = (options[name] ?? fallback) as Value;
    if (allowed.includes(value)) return value;
    const Kind = typeof value === typeof fallback ? RangeError : TypeError;
    throw new Kind(`createContext: ${name} must be one of ${allowed.map(quoted).join(', ')}, not ${quoted(value)}.`);
  }

  const flag = (name: keyof Options<never>): boolean => choice(name, false, [true, false]);
  const profile = choice<ProfileName>('profile', PROFILE_NAMES[0], PROFILE_NAMES);
  return {
    profile,
    version: Number(choice<string>('version', profile === 'es' ? '3.2' : '4.5', VERSIONS[profile]).replace('.', '')),
    width: whole('width', 300, 1, OUR_LIMITS.MAX_RENDERBUFFER_SIZE),
    height: whole('height', 150, 1, OUR_LIMITS.MAX_RENDERBUFFER_SIZE),
    samples: whole('samples', 0, 0, 64) > 1 ? OUR_LIMITS.MAX_SAMPLES : 0,
    debug: flag('debug'),
    throwOnError: flag('throwOnError'),
    lenient: flag('lenient'),
    sanitize: readSanitize(options.sanitize || imposed.sanitize),
    limits: options.limits === undefined ? imposed.limits : choice('limits', 'minimum', ['minimum'] as const),
    keepIndexedBindingsOnDelete: flag('keepIndexedBindingsOnDelete'),
    threads: whole('threads', 0, 0, 1024),
    loopBudget: whole('loopBudget', DEFAULT_LOOP_BUDGET, 1, 0x7fffffff),
    drawBudget: whole('drawBudget', DEFAULT_DRAW_BUDGET, 1, Infinity),
    memoryLimit: whole('memoryLimit', Infinity, 0, Infinity),
    nameReuse: choice<NameReuse>('nameReuse', 'immediate', ['immediate', 'never']),
  };
}
