import type { ContextOptions, GLCompatibilityContext } from '../../src/doors/desktop/index.js';
import { openGl } from './gl.js';

/** As `openGl`, for the compatibility profile. */
export function openOld(options: ContextOptions = {}): GLCompatibilityContext {
  return openGl({ profile: 'compatibility', ...options }) as GLCompatibilityContext;
}
