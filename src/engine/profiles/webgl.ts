import * as GL from '../../generated/constants.js';
import { loadCitations } from '../citations/load.js';
import { embeddedFormat } from '../formats/table.js';
import { OUR_LIMITS } from '../model/limits.js';
import type { Profile } from '../model/profile.js';
import { sharedStateTables } from './state-tables.js';
import { forEmbedded } from './wording.js';

/** WebGL's door chooses the methods and enums that a program sees, so the tables for those are empty. */
export function makeWebGLProfile(version: 1 | 2, extensions: readonly string[]): Profile {
  const isFirst = version === 1;
  return {
    name: `WebGL ${version}`,
    api: 'WebGL',
    version: version * 10,
    cite: (breach) => loadCitations().citeWebGl(breach, isFirst),
    reword: forEmbedded,
    versionText: `WebGL ${version}.0`,
    mask: 0,
    commandVersions: new Uint8Array(0),
    laterEnums: null,
    findFormat: embeddedFormat,
    limits: OUR_LIMITS,
    extensions,
    features: isFirst ? ['es2'] : ['es2', 'es3'],
    adviseOn(features) {
      const extension = features.find((feature) => extensions.includes(feature));
      if (extension) return `an extension. Call getExtension('${extension}') first`;
      return features.includes('es3') ? 'WebGL 2' : null;
    },
    language: {
      version: isFirst ? '1.0' : '3.00',
      directives: isFirst ? ['100'] : ['300 es', '100'],
      compileOptions: (enabled) => ({ webgl: { version, extensions: new Set(enabled) } }),
    },
    state: sharedStateTables(OUR_LIMITS),
    initial: {
      programPointSize: true,
      srgbWrites: true,
      seamlessCubeMaps: true,
      primitiveRestartFixedIndex: !isFirst,
      clampReadColor: GL.FALSE,
      depthTextureMode: GL.RED,
      filterableFloatBits: isFirst ? 0 : 16,
    },
    behaviors: {
      forbidsUndefined: true,
      hasDefaultVertexArray: true,
      hasClientArrays: false,
      listsExtensionsAsOne: false,
      hasQuads: false,
      linksEmptyPrograms: false,
      hasDisplayLists: false,
      hasTextureBorders: false,
      hasClampWrap: false,
      bindsUnusedNames: false,
      beginsUnusedNames: false,
      hasPatches: false,
      clipsPointCenters: false,
      hasLuminancePixels: true,
      needsPowerOfTwo: isFirst,
      filtersDepth: isFirst,
      maskedAttachmentClosesLoop: true,
      hasDepthStencilPoint: isFirst,
      attachmentsShareSize: true,
      colorAttachmentsDiffer: true,
      depthAndStencilAreOne: true,
      attachedBaseMustBeComplete: true,
      checksAttachedLevel: false,
    },
  };
}
