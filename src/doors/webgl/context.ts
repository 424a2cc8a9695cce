// The two context interfaces, assembled from the methods.
import { CONTEXT, frontDoorListeners } from '../../engine/commands/contexts/open-context.js';
import { renderbufferFormats } from '../../engine/commands/embedded/formats.js';
import * as commands from '../../engine/commands/index.js';
import type { Profile } from '../../engine/model/profile.js';
import { fail } from '../../engine/model/rule.js';
import { requireEnum } from '../../engine/model/rules/common.js';
import { makeWebGLProfile } from '../../engine/profiles/webgl.js';
import * as GL from '../../generated/constants.js';
import { contextConstants } from './constants.js';
import { extensionNames, getExtension } from './extensions.js';
import { text, uint } from './idl.js';
import { command, entryPoints, query, RUN, type Method } from './method.js';
import { bufferMethods, bufferMethods2 } from './methods/buffers.js';
import { compressedMethods, compressedMethods2 } from './methods/compressed.js';
import { drawMethods, drawMethods2 } from './methods/draws.js';
import { fixedFunctionMethods } from './methods/fixed-function.js';
import { framebufferMethods, framebufferMethods2 } from './methods/framebuffers.js';
import { getIndexedParameter, getParameter } from './methods/parameters.js';
import { programMethods, programMethods2 } from './methods/programs.js';
import { feedbackMethods, queryMethods, syncMethods } from './methods/queries.js';
import { readMethods, readMethods2 } from './methods/reads.js';
import { textureMethods, textureMethods2 } from './methods/textures.js';
import { pixelStorei } from './methods/transfers.js';
import { uniformMethods, uniformMethods2 } from './methods/uniforms.js';
import { uploadMethods, uploadMethods2 } from './methods/uploads.js';
import { vertexMethods, vertexMethods2 } from './methods/vertices.js';
import type { Attributes, WebGLOptions } from './options.js';
import type { Interface, Realm } from './realm.js';
import { rules } from './rules.js';
import { STATE, WebGLState, type CanvasHost } from './state.js';

/** A method for each of those that TypeScript's DOM types declare, so that none can be missing. */
type MethodsOf<Api> = { [Name in keyof Api as Api[Name] extends CallableFunction ? Name : never]: Method };

function drawingBufferStorage(state: WebGLState, format: number, width: number, height: number): void {
  if (!state.attributes.alpha) fail(rules.opaqueStorage);
  requireEnum('drawing buffer format', format, [GL.RGBA8, GL.SRGB8_ALPHA8, GL.RGBA16F]);
  if (format !== GL.RGBA8) renderbufferFormats(state.context).require(state.context, format);
  const value = Math.max(width, height);
  if (value > state.context.limits.MAX_RENDERBUFFER_SIZE)
    fail(rules.tooLarge, {
      parameter: 'the size',
      value,
      limit: `MAX_RENDERBUFFER_SIZE, which is ${state.context.limits.MAX_RENDERBUFFER_SIZE}`,
    });
  state.drawingBuffer.allocate(format, width || 1, height || 1);
}

const contextMethods = {
  getContextAttributes: query([], (state) => Object.assign(new state.realm.scope.Object(), state.attributes)),
  isContextLost: query([], () => false, true),
  getError: query([], (state) => state.lostErrors.shift() ?? commands.getError(state.context), null, RUN),
  getSupportedExtensions: query([], (state) => state.realm.array(state.offered)),
  getExtension: query([text], getExtension),
  drawingBufferStorage: command([uint, uint, uint], drawingBufferStorage),
};

function sharedMethods(version: 1 | 2): MethodsOf<WebGLRenderingContext> {
  return {
    ...contextMethods,
    ...bufferMethods,
    ...compressedMethods(version),
    ...drawMethods,
    ...fixedFunctionMethods,
    ...framebufferMethods,
    ...programMethods,
    ...readMethods,
    ...textureMethods,
    ...uniformMethods(version),
    ...uploadMethods(version),
    ...vertexMethods,
    getParameter,
    pixelStorei,
  };
}

function webgl2Methods(): MethodsOf<WebGL2RenderingContext> {
  return {
    ...sharedMethods(2),
    ...bufferMethods2,
    ...compressedMethods2,
    ...drawMethods2,
    ...feedbackMethods,
    ...framebufferMethods2,
    ...programMethods2,
    ...queryMethods,
    ...readMethods2,
    ...syncMethods,
    ...textureMethods2,
    ...uniformMethods2,
    ...uploadMethods2,
    ...vertexMethods2,
    getIndexedParameter,
  };
}

type Holder = { readonly [STATE]?: WebGLState };

function attribute(
  read: (state: WebGLState) => unknown,
  write?: (state: WebGLState, value: unknown) => void,
): PropertyDescriptor {
  return {
    configurable: true,
    enumerable: true,
    // Libraries read every property of the prototype too, in order to find the constants.
    get(this: Holder) {
      return this[STATE] && read(this[STATE]);
    },
    set:
      write &&
      function (this: Holder, value: unknown) {
        write(this[STATE]!, value);
      },
  };
}

/** Only sRGB is supported, and an unsupported color space leaves the attribute as it was. */
const colorSpace = attribute(
  () => 'srgb',
  () => {},
);

const ATTRIBUTES: PropertyDescriptorMap = {
  canvas: attribute((state) => state.host.element),
  drawingBufferWidth: attribute((state) => (state.lost ? 0 : state.drawingBuffer.width)),
  drawingBufferHeight: attribute((state) => (state.lost ? 0 : state.drawingBuffer.height)),
  drawingBufferFormat: attribute((state) => (state.lost ? 0 : state.drawingBuffer.format)),
  drawingBufferColorSpace: colorSpace,
  unpackColorSpace: colorSpace,
  [CONTEXT]: { ...attribute((state) => state.context), enumerable: false },
};

const entriesByVersion: Record<string, object>[] = [];

function entriesOf(version: 1 | 2): Record<string, object> {
  return (entriesByVersion[version] ??= entryPoints(version === 1 ? sharedMethods(1) : webgl2Methods()));
}

const profiles: Profile[] = [];

function profileOf(version: 1 | 2): Profile {
  return (profiles[version] ??= makeWebGLProfile(version, extensionNames(version)));
}

export function contextInterface(realm: Realm, version: 1 | 2): Interface {
  return realm.interface(version === 1 ? 'WebGLRenderingContext' : 'WebGL2RenderingContext', (made) => {
    const constants = contextConstants(version);
    Object.assign(made, constants);
    Object.assign(made.prototype, constants, entriesOf(version));
    Object.defineProperties(made.prototype, ATTRIBUTES);
  });
}

/** Gives the object that the program uses, and the state behind it. */
export function createWebGLContext(
  version: 1 | 2,
  host: CanvasHost,
  realm: Realm,
  attributes: Attributes,
  options: WebGLOptions,
): { gl: object; state: WebGLState } {
  const gl = Object.create(contextInterface(realm, version).prototype);
  const state = new WebGLState(version, profileOf(version), host, realm, attributes, options, entriesOf(version));
  Object.defineProperty(gl, STATE, { value: state });
  for (const listener of frontDoorListeners) listener(gl);
  return { gl, state };
}
