// §2.3.1, §2.3.2 and §22.2: what a context says about itself.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import type { Limits } from '../../model/limits.js';
import { fail } from '../../model/rule.js';
import { requireBelow, requireEnum } from '../../model/rules/common.js';
import { stringRules } from '../../model/rules/debug.js';
import type { StateVariable } from '../../model/state-table.js';
import { constantNamed } from '../../registry/enum-names.js';
import { loadSpirv } from '../../spirv/load.js';
import { nanoseconds } from '../queries/counters.js';

const PRODUCT = 'glassbox-gl';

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
  if (name === GL.EXTENSIONS && context.behaviors.listsExtensionsAsOne) return context.profile.extensions.join(' ');
  if (name === GL.EXTENSIONS) fail(stringRules.extensionsAsOne);
  requireEnum('name', name, [GL.VENDOR, GL.RENDERER, GL.VERSION, GL.SHADING_LANGUAGE_VERSION]);
  if (name === GL.VERSION) return `${context.profile.versionText} ${PRODUCT}`;
  if (name === GL.SHADING_LANGUAGE_VERSION) return context.profile.language.version;
  return name === GL.RENDERER ? `${PRODUCT} (WebAssembly SIMD)` : PRODUCT;
}

export function getStringi(context: Context, name: number, index: number): string {
  requireEnum('name', name, [GL.EXTENSIONS, GL.SHADING_LANGUAGE_VERSION, GL.SPIR_V_EXTENSIONS]);
  const { extensions, language } = context.profile;
  const strings =
    name === GL.SPIR_V_EXTENSIONS
      ? loadSpirv().SPIRV_EXTENSIONS
      : name === GL.EXTENSIONS
        ? extensions
        : language.directives;
  requireBelow('index', index, strings.length, 'the number of such strings');
  return strings[index];
}

export function contextState(limits: Limits): Record<number, StateVariable> {
  const integer = (get: StateVariable['get']): StateVariable => ({ type: 'integer', get });
  const table: Record<number, StateVariable> = {
    [GL.MAJOR_VERSION]: integer(({ profile }) => Math.floor(profile.version / 10)),
    [GL.MINOR_VERSION]: integer(({ profile }) => profile.version % 10),
    [GL.CONTEXT_PROFILE_MASK]: integer(({ profile }) => profile.mask),
    [GL.CONTEXT_FLAGS]: integer(
      ({ settings }) =>
        GL.CONTEXT_FLAG_ROBUST_ACCESS_BIT |
        (settings.debug ? GL.CONTEXT_FLAG_DEBUG_BIT : 0) |
        (settings.foreign?.forwardCompatible ? GL.CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT : 0),
    ),
    [GL.CONTEXT_RELEASE_BEHAVIOR]: integer(() => GL.CONTEXT_RELEASE_BEHAVIOR_FLUSH),
    [GL.RESET_NOTIFICATION_STRATEGY]: integer(({ settings }) =>
      settings.foreign?.losesOnReset === false ? GL.NO_RESET_NOTIFICATION : GL.LOSE_CONTEXT_ON_RESET,
    ),
    [GL.NUM_EXTENSIONS]: integer(({ profile }) => profile.extensions.length),
    [GL.NUM_SHADING_LANGUAGE_VERSIONS]: integer(({ profile }) => profile.language.directives.length),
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
