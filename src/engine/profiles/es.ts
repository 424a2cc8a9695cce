import * as GL from '../../generated/constants.js';
import { ES_COMMAND_VERSIONS, ES_ENUMS } from '../../generated/es/tables.js';
import { isRenderable } from '../commands/embedded/formats.js';
import { citeEs } from '../es/citations.js';
import { EsDrawer } from '../es/drawer.js';
import { ES_EXTENSIONS } from '../es/extensions.js';
import { findEsFormat } from '../es/formats.js';
import { esState } from '../es/state.js';
import { OUR_LIMITS, type Limits } from '../model/limits.js';
import type { Profile, ShadingLanguage } from '../model/profile.js';
import { StateTables } from '../model/state-table.js';
import { NO_VERSION } from '../registry/desktop-profiles.js';
import { versionName } from '../registry/enum-names.js';
import { coreProfile } from './core.js';
import { CAPABILITY_TABLES, STATE_TABLES } from './state-tables.js';
import { forEmbedded } from './wording.js';

/** What each version brings, as `commands/embedded` names it. WebGL 2 has all of 3.0 but ETC2. */
const FEATURES = Object.entries({
  es2: 20,
  es3: 30,
  etc2: 30,
  es31: 31,
  es32: 32,
  'EXT_render_snorm+EXT_texture_norm16': 32,
});

/** ES keeps a viewport's position as it was given. */
const LIMITS: Limits = { ...OUR_LIMITS, VIEWPORT_BOUNDS_RANGE: [-(2 ** 31), 2 ** 31] };
const ES2_LIMITS: Limits = { ...LIMITS, MAX_DRAW_BUFFERS: 1, MAX_COLOR_ATTACHMENTS: 1 };

const upTo = (version: number, rows: readonly (readonly [string, number])[]): string[] =>
  rows.filter(([, since]) => since <= version).map(([name]) => name);

/** Values outside this range mean different things to different commands, which check them. */
function laterEnums(version: number): Profile['laterEnums'] {
  const versions = new Map(
    Object.entries(ES_ENUMS).flatMap(([since, values]) => values.map((value) => [value, Number(since)])),
  );
  return {
    get(value) {
      const needed = value < 0x100 || value > 0xffff ? 0 : (versions.get(value) ?? NO_VERSION);
      return needed > version ? needed : undefined;
    },
  };
}

function languageOf(version: number, extensions: readonly string[]): ShadingLanguage {
  const embedded = { version: version === 20 ? 100 : version * 10, extensions };
  return {
    version: `OpenGL ES GLSL ES ${(embedded.version / 100).toFixed(2)}`,
    directives: [],
    compileOptions: () => ({ embedded }),
  };
}

function makeProfile(version: number): Profile {
  const name = `OpenGL ES ${versionName(version)}`;
  const extensions = upTo(version, ES_EXTENSIONS);
  const isFirst = version === 20;
  const limits = isFirst ? ES2_LIMITS : LIMITS;
  return {
    name,
    api: 'OpenGL ES',
    version,
    versionText: name,
    mask: 0,
    commandVersions: ES_COMMAND_VERSIONS,
    laterEnums: laterEnums(version),
    findFormat: findEsFormat,
    limits,
    extensions: extensions.map((extension) => `GL_${extension}`).sort(),
    features: [...upTo(version, FEATURES), ...extensions],
    adviseOn(features) {
      const versions = [...FEATURES, ...ES_EXTENSIONS]
        .filter(([each]) => features.includes(each))
        .map(([, since]) => since);
      return versions.length > 0 ? `OpenGL ES ${versionName(Math.min(...versions))}` : null;
    },
    language: languageOf(version, extensions),
    state: new StateTables(limits, [...STATE_TABLES, esState], CAPABILITY_TABLES),
    initial: {
      programPointSize: true,
      srgbWrites: true,
      seamlessCubeMaps: !isFirst,
      primitiveRestartFixedIndex: false,
      clampReadColor: GL.FALSE,
      depthTextureMode: GL.RED,
      filterableFloatBits: 32,
    },
    behaviors: {
      ...coreProfile(45).behaviors,
      hasDefaultVertexArray: true,
      hasClientArrays: true,
      listsExtensionsAsOne: true,
      bindsUnusedNames: true,
      hasLuminancePixels: true,
      clipsPointCenters: false,
      needsPowerOfTwo: isFirst,
      filtersDepth: false,
      attachmentsShareSize: isFirst,
      depthAndStencilAreOne: !isFirst,
      checksAttachedLevel: version >= 31,
    },
    cite: citeEs,
    reword: forEmbedded,
    makeState(context) {
      context.drawHook = new EsDrawer(context);
      context.framebuffers.isRenderable = (format) => isRenderable(context, format);
      return null;
    },
  };
}

const profiles = new Map<number, Profile>();

/** `version` is ten times the version of OpenGL ES. */
export function esProfile(version: number): Profile {
  if (!profiles.has(version)) profiles.set(version, makeProfile(version));
  return profiles.get(version)!;
}
