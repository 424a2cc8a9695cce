import type { Profile } from '../model/profile.js';
export function withMinimumLimits(profile: Profile): Profile {
  return profile;
}
