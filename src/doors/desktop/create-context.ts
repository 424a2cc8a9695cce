import {
  CONTEXT,
  contextListeners,
  finishOpening,
  frontDoorListeners,
  openContext,
} from '../../engine/commands/contexts/open-context.js';
import { readOptions, type Options } from '../../engine/commands/contexts/options.js';
import type { Context } from '../../engine/model/context.js';
import type { Profile } from '../../engine/model/profile.js';
import { coreProfile } from '../../engine/profiles/core.js';
import type { ProfileName } from '../../engine/registry/desktop-profiles.js';
import { withLimits } from '../../engine/sanitizer/limits.js';
import { loadSanitizer } from '../../engine/sanitizer/load.js';
import * as GL from '../../generated/constants.js';
import type { GLCompatibilityContext } from './compatibility.js';
import { GLContext } from './context.js';
import type { GLESContext } from './es.js';
import { loadCompatibility } from './load-compatibility.js';
import { loadEs } from './load-es.js';

export { GLContext };

export type ContextOptions = Options<GLContext | GLCompatibilityContext>;

export function profileNamed(name: ProfileName, version: number): Profile {
  if (name === 'es') return loadEs().esProfile(version);
  return name === 'core' ? coreProfile(version) : loadCompatibility().compatibilityProfile(version);
}

/** Creates a context whose default framebuffer is RGBA8 with 24-bit depth and 8-bit stencil. */
export function createContext(options: ContextOptions & { profile: 'compatibility' }): GLCompatibilityContext;
export function createContext(options: ContextOptions & { profile: 'es' }): GLESContext;
export function createContext(options?: ContextOptions): GLContext;
export function createContext(options: ContextOptions = {}): GLContext | GLCompatibilityContext {
  const settings = readOptions(options);
  const share = options.share ?? null;
  if (share !== null && !(share instanceof GLContext)) {
    throw new TypeError('createContext: share must be a context from createContext.');
  }
  if (share?.[CONTEXT].destroyed) throw new TypeError('createContext: share is a context that has been destroyed.');
  const { version, width, height, samples } = settings;
  const profile = withLimits(profileNamed(settings.profile, version), settings.limits);
  if (share && share[CONTEXT].profile.api !== profile.api)
    throw new TypeError('createContext: OpenGL and OpenGL ES contexts cannot share objects.');
  const context = openContext(profile, settings, share && share[CONTEXT]);
  const formats = { color: GL.RGBA8, depthStencil: GL.DEPTH24_STENCIL8 };
  finishOpening(context, 'createContext', () =>
    context.framebuffers.showOwnSurface({ width, height, samples, ...formats, buffering: 'merged' }),
  );
  return openDoor(context);
}

function newDoor(context: Context): GLContext {
  if (context.profile.api === 'OpenGL ES') return new (loadEs().GLESContext)(context);
  return context.profileState
    ? (new (loadCompatibility().GLCompatibilityContext)(context) as unknown as GLContext)
    : new GLContext(context);
}

/** Gives a context the object that programs call, and tells the tools that watch. */
export function openDoor(context: Context): GLContext {
  if (context.settings.sanitize) loadSanitizer().startSanitizer(context);
  const gl = newDoor(context);
  for (const listener of contextListeners) listener(context);
  for (const listener of frontDoorListeners) listener(gl);
  return gl;
}
