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
import * as GL from '../../generated/constants.js';
import type { GLCompatibilityContext } from './compatibility.js';
import { GLContext } from './context.js';
import { loadCompatibility } from './load-compatibility.js';

export { GLContext };

export type ContextOptions = Options<GLContext | GLCompatibilityContext>;

export function profileNamed(name: ProfileName, version: number): Profile {
  return name === 'core' ? coreProfile(version) : loadCompatibility().compatibilityProfile(version);
}

/** Creates a context whose default framebuffer is RGBA8 with 24-bit depth and 8-bit stencil. */
export function createContext(options: ContextOptions & { profile: 'compatibility' }): GLCompatibilityContext;
export function createContext(options?: ContextOptions): GLContext;
export function createContext(options: ContextOptions = {}): GLContext | GLCompatibilityContext {
  const settings = readOptions(options);
  const share = options.share ?? null;
  if (share !== null && !(share instanceof GLContext)) {
    throw new TypeError('createContext: share must be a context from createContext.');
  }
  if (share?.[CONTEXT].destroyed) throw new TypeError('createContext: share is a context that has been destroyed.');
  const { version, width, height, samples } = settings;
  const context = openContext(profileNamed(settings.profile, version), settings, share && share[CONTEXT]);
  const formats = { color: GL.RGBA8, depthStencil: GL.DEPTH24_STENCIL8 };
  finishOpening(context, 'createContext', () =>
    context.framebuffers.showOwnSurface({ width, height, samples, ...formats, buffering: 'merged' }),
  );
  return openDoor(context);
}

/** Gives a context the object that programs call, and tells the tools that watch. */
export function openDoor(context: Context): GLContext {
  const gl = context.profileState
    ? (new (loadCompatibility().GLCompatibilityContext)(context) as unknown as GLContext)
    : new GLContext(context);
  for (const listener of contextListeners) listener(context);
  for (const listener of frontDoorListeners) listener(gl);
  return gl;
}
