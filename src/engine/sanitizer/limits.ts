import type { Profile } from '../model/profile.js';
import { loadSanitizer } from './load.js';

/** The profile that the `limits` option asks for. */
export function withLimits(profile: Profile, limits: 'minimum' | undefined): Profile {
  return limits === 'minimum' ? loadSanitizer().withMinimumLimits(profile) : profile;
}
