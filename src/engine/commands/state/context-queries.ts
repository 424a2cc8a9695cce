// §2.3.1, §2.3.2 and §22.2: what a context says about itself.
import type { Context } from '../../model/context.js';
import { limits } from '../../model/limits.js';
import { fail } from '../../model/rule.js';
import { requireBelow, requireEnum } from '../../model/rules/common.js';
import { stringRules } from '../../model/rules/debug.js';
import * as GL from '../../../generated/constants.js';
import { constantNamed, versionName } from '../../registry/enum-names.js';
import { highestGlslVersion } from '../programs/shaders.js';
import { nanoseconds } from '../queries/counters.js';
import { extensionsOf } from './extensions.js';
import type { StateVariable } from './variable.js';

const PRODUCT = 'glassbox-gl';
const DESKTOP_GLSL = [460, 450, 440, 430, 420, 410, 400, 330, 150, 140, 130, 120, 110];
const EMBEDDED_GLSL = [
  { directive: '310 es', since: 45 },
  { directive: '300 es', since: 43 },
  { directive: '100', since: 41 },
];

function languageVersions(context: Context): string[] {
  const desktop = DESKTOP_GLSL.filter((version) => version <= highestGlslVersion(context));
  return [
    ...desktop.map((version) => (version === 110 ? '' : version >= 150 ? `${version} core` : `${version}`)),
    ...EMBEDDED_GLSL.filter(({ since }) => since <= context.version).map(({ directive }) => directive),
  ];
}

export function getError(context: Context): number {
  const { error } = context;
  context.error = GL.NO_ERROR;
  return error;
}

/** The only reset here is the one that the program causes by destroying or losing the context. */
export function getGraphicsResetStatus(context: Context): number {
  return context.lostReason === null ? GL.NO_ERROR : GL.GUILTY_CONTEXT_RESET;
}

export function getString(context: Context, name: number): string {
  if (name === GL.EXTENSIONS) fail(stringRules.extensionsAsOne);
  requireEnum('name', name, [GL.VENDOR, GL.RENDERER, GL.VERSION, GL.SHADING_LANGUAGE_VERSION]);
  if (name === GL.VERSION) return `${versionName(context.version)} (Core Profile) ${PRODUCT}`;
  if (name === GL.SHADING_LANGUAGE_VERSION) return (highestGlslVersion(context) / 100).toFixed(2);
  return name === GL.RENDERER ? `${PRODUCT} (WebAssembly SIMD)` : PRODUCT;
}

export function getStringi(context: Context, name: number, index: number): string {
  requireEnum('name', name, [GL.EXTENSIONS, GL.SHADING_LANGUAGE_VERSION]);
  const strings = name === GL.EXTENSIONS ? extensionsOf(context.version) : languageVersions(context);
  requireBelow('index', index, strings.length);
  return strings[index];
}

export function contextState(): Record<number, StateVariable> {
  const integer = (get: StateVariable['get']): StateVariable => ({ type: 'integer', get });
  const table: Record<number, StateVariable> = {
    [GL.MAJOR_VERSION]: integer(({ version }) => Math.floor(version / 10)),
    [GL.MINOR_VERSION]: integer(({ version }) => version % 10),
    [GL.CONTEXT_PROFILE_MASK]: integer(() => GL.CONTEXT_CORE_PROFILE_BIT),
    [GL.CONTEXT_FLAGS]: integer(
      ({ settings }) => GL.CONTEXT_FLAG_ROBUST_ACCESS_BIT | (settings.debug ? GL.CONTEXT_FLAG_DEBUG_BIT : 0),
    ),
    [GL.CONTEXT_RELEASE_BEHAVIOR]: integer(() => GL.CONTEXT_RELEASE_BEHAVIOR_FLUSH),
    [GL.RESET_NOTIFICATION_STRATEGY]: integer(() => GL.LOSE_CONTEXT_ON_RESET),
    [GL.NUM_EXTENSIONS]: integer(({ version }) => extensionsOf(version).length),
    [GL.NUM_SHADING_LANGUAGE_VERSIONS]: integer((context) => languageVersions(context).length),
    [GL.TIMESTAMP]: integer(nanoseconds),
  };
  for (const [name, value] of Object.entries(limits)) {
    table[constantNamed(name)] =
      name.startsWith('MAX_COMPUTE_WORK_GROUP_') && typeof value === 'object'
        ? { type: 'integer', count: value.length, indexedOnly: true, get: (_, index) => value[index] }
        : { type: 'float', get: () => value };
  }
  return table;
}
