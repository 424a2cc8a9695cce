import { COMMAND_VERSIONS } from '../../generated/command-versions.js';
import * as GL from '../../generated/constants.js';
import { enumsByVersion } from '../../generated/versions.js';
import { loadCitations } from '../citations/load.js';
import { loadAstc } from '../formats/compressed/load-astc.js';
import type { Format } from '../formats/format.js';
import { effectiveFormat } from '../formats/table.js';
import { OUR_LIMITS, type Limits } from '../model/limits.js';
import type { Behaviors, InitialState, Profile, ShadingLanguage } from '../model/profile.js';
import { versionName } from '../registry/enum-names.js';
import { extensionsOf } from './core-extensions.js';
import { sharedStateTables } from './state-tables.js';

const DESKTOP_GLSL = [460, 450, 440, 430, 420, 410, 400, 330, 150, 140, 130, 120, 110];
const EMBEDDED_GLSL = [
  { directive: '320 es', since: 45 },
  { directive: '310 es', since: 45 },
  { directive: '300 es', since: 43 },
  { directive: '100', since: 41 },
];

const INITIAL: InitialState = {
  programPointSize: false,
  srgbWrites: false,
  seamlessCubeMaps: false,
  primitiveRestartFixedIndex: false,
  clampReadColor: GL.FIXED_ONLY,
  depthTextureMode: GL.RED,
  filterableFloatBits: 32,
};

function behaviorsOf(version: number): Behaviors {
  return {
    forbidsUndefined: false,
    hasDefaultVertexArray: false,
    hasClientArrays: false,
    listsExtensionsAsOne: false,
    hasQuads: false,
    linksEmptyPrograms: false,
    hasDisplayLists: false,
    hasTextureBorders: false,
    hasClampWrap: false,
    bindsUnusedNames: false,
    beginsUnusedNames: false,
    hasPatches: version >= 40,
    clipsPointCenters: true,
    hasLuminancePixels: false,
    needsPowerOfTwo: false,
    filtersDepth: true,
    maskedAttachmentClosesLoop: false,
    hasDepthStencilPoint: false,
    attachmentsShareSize: false,
    colorAttachmentsDiffer: false,
    depthAndStencilAreOne: false,
    attachedBaseMustBeComplete: false,
    checksAttachedLevel: true,
  };
}

/** A 4.5 context also takes GLSL 4.60, whose features it has as extensions. */
function languageOf(version: number): ShadingLanguage {
  const maxVersion = version === 32 ? 150 : version >= 45 ? 460 : version * 10;
  const desktop = DESKTOP_GLSL.filter((each) => each <= maxVersion);
  return {
    version: (maxVersion / 100).toFixed(2),
    directives: [
      ...desktop.map((each) => (each === 110 ? '' : each >= 150 ? `${each} core` : `${each}`)),
      ...EMBEDDED_GLSL.filter(({ since }) => since <= version).map(({ directive }) => directive),
    ],
    compileOptions: () => ({ maxVersion }),
  };
}

function enumsAfter(version: number): Map<number, number> | null {
  const later = Object.entries(enumsByVersion()).filter(([since]) => Number(since) > version);
  const rows = later.flatMap(([since, values]) => values.map((value) => [value, Number(since)] as const));
  return rows.length > 0 ? new Map(rows) : null;
}

function findCoreFormat(internalFormat: number): Format | undefined {
  const mayBeAstc =
    internalFormat >= GL.COMPRESSED_RGBA_ASTC_4x4_KHR && internalFormat <= GL.COMPRESSED_SRGB8_ALPHA8_ASTC_12x12_KHR;
  return mayBeAstc ? loadAstc().astcFormat(internalFormat) : effectiveFormat(internalFormat);
}

/** A context of an earlier version lists the extensions of this one, and so has its commands and enums. */
export const FIRST_WITH_PROFILES = 32;

/** `asked` is ten times the OpenGL version. */
export function makeCoreProfile(asked: number, limits: Limits): Profile {
  const version = Math.max(asked, FIRST_WITH_PROFILES);
  return {
    name: `OpenGL ${versionName(asked)} core`,
    api: 'OpenGL',
    version: asked,
    commandsUpTo: version,
    versionText: `${versionName(asked)} (Core Profile)`,
    mask: GL.CONTEXT_CORE_PROFILE_BIT,
    commandVersions: COMMAND_VERSIONS,
    laterEnums: enumsAfter(version),
    findFormat: findCoreFormat,
    limits,
    // A getter here would make the profile a hash table in V8, and slow every call.
    extensions: extensionsOf(version),
    features: [],
    cite: (breach) => loadCitations().citeDesktop(breach, false),
    adviseOn: () => null,
    language: languageOf(version),
    state: sharedStateTables(limits),
    initial: INITIAL,
    behaviors: behaviorsOf(version),
  };
}

const profiles = new Map<number, Profile>();

/** The core profile with our own limits. */
export function coreProfile(version: number): Profile {
  if (!profiles.has(version)) profiles.set(version, makeCoreProfile(version, OUR_LIMITS));
  return profiles.get(version)!;
}
