import { ALL_COMMAND_VERSIONS } from '../../generated/compatibility/commands.js';
import * as GL from '../../generated/constants.js';
import { loadCitations } from '../citations/load.js';
import { assemblyCapabilities, assemblyState } from '../compatibility/assembly/commands.js';
import { attributeStackState } from '../compatibility/attributes/stacks.js';
import { Drawer } from '../compatibility/drawer.js';
import { evaluatorCapabilities, evaluatorState } from '../compatibility/evaluators/commands.js';
import { fixedFunctionCapabilities, fixedFunctionState } from '../compatibility/fixed-function/queries.js';
import { transformState } from '../compatibility/fixed-function/transform.js';
import { oldFramebufferState } from '../compatibility/framebuffer.js';
import { listState } from '../compatibility/lists/commands.js';
import { oldExtensions } from '../compatibility/old-extensions.js';
import { pixelState } from '../compatibility/pixels/queries.js';
import { renderModeState } from '../compatibility/render-modes/commands.js';
import { FIXED_FUNCTION_SYMBOLS } from '../compatibility/shaders/symbols.js';
import { CompatibilityState } from '../compatibility/state.js';
import { bufferTextureState } from '../compatibility/textures/buffer-state.js';
import { compressedFormatState } from '../compatibility/textures/compressed-state.js';
import { findOldFormat } from '../compatibility/textures/formats.js';
import { IMAGE_HOOK } from '../compatibility/textures/hook.js';
import { arrayCapabilities, arrayState } from '../compatibility/vertices/arrays.js';
import { currentState } from '../compatibility/vertices/current.js';
import { OUR_LIMITS } from '../model/limits.js';
import type { Profile, ShadingLanguage } from '../model/profile.js';
import { StateTables } from '../model/state-table.js';
import { versionName } from '../registry/enum-names.js';
import { FIRST_WITH_PROFILES, coreProfile } from './core.js';
import { CAPABILITY_TABLES, STATE_TABLES } from './state-tables.js';
import { withoutCoreAdvice } from './wording.js';

function languageOf(core: ShadingLanguage): ShadingLanguage {
  const withProfile = core.directives.filter((directive) => directive.endsWith(' core'));
  return {
    version: core.version,
    directives: [...core.directives, ...withProfile.map((directive) => directive.replace('core', 'compatibility'))],
    compileOptions: (features) => ({ ...core.compileOptions(features), fixedFunction: FIXED_FUNCTION_SYMBOLS }),
  };
}

function makeProfile(version: number): Profile {
  const core = coreProfile(Math.max(version, FIRST_WITH_PROFILES));
  const hasProfiles = version >= FIRST_WITH_PROFILES;
  return {
    ...core,
    name: `OpenGL ${versionName(version)} compatibility`,
    version,
    versionText: `${versionName(version)}${hasProfiles ? ' (Compatibility Profile)' : ''}`,
    mask: GL.CONTEXT_COMPATIBILITY_PROFILE_BIT,
    commandVersions: ALL_COMMAND_VERSIONS,
    extensions: [...core.extensions, ...oldExtensions()].sort(),
    state: new StateTables(
      OUR_LIMITS,
      [
        ...STATE_TABLES,
        arrayState,
        assemblyState,
        attributeStackState,
        bufferTextureState,
        compressedFormatState,
        currentState,
        evaluatorState,
        listState,
        renderModeState,
        fixedFunctionState,
        oldFramebufferState,
        pixelState,
        transformState,
      ],
      [...CAPABILITY_TABLES, arrayCapabilities, assemblyCapabilities, evaluatorCapabilities, fixedFunctionCapabilities],
    ),
    behaviors: {
      ...core.behaviors,
      hasDefaultVertexArray: true,
      listsExtensionsAsOne: true,
      hasClientArrays: true,
      hasQuads: true,
      linksEmptyPrograms: true,
      hasDisplayLists: true,
      hasTextureBorders: true,
      hasClampWrap: true,
      hasLuminancePixels: true,
      bindsUnusedNames: true,
      beginsUnusedNames: true,
    },
    initial: { ...core.initial, depthTextureMode: GL.LUMINANCE },
    cite: (breach) => loadCitations().citeDesktop(breach, true),
    reword: withoutCoreAdvice,
    findFormat: findOldFormat,
    imageHook: IMAGE_HOOK,
    language: languageOf(core.language),
    makeState(context): CompatibilityState {
      context.drawHook = new Drawer(context);
      return new CompatibilityState(context);
    },
  };
}

const profiles = new Map<number, Profile>();

/** `version` is ten times the OpenGL version. */
export function compatibilityProfile(version: number): Profile {
  if (!profiles.has(version)) profiles.set(version, makeProfile(version));
  return profiles.get(version)!;
}
