const CORE_VERSIONS = ['3.1', '3.2', '3.3', '4.0', '4.1', '4.2', '4.3', '4.4', '4.5', '4.6'] as const;
const OLD_VERSIONS = ['1.0', '1.1', '1.2', '1.3', '1.4', '1.5', '2.0', '2.1', '3.0'] as const;

const ES_VERSIONS = ['2.0', '3.0', '3.1', '3.2'] as const;

/** In a table of versions: no version of this API has the command or enum. */
export const NO_VERSION = 254;

/** The versions that a program can ask for, by profile. The first profile is the default. */
export const VERSIONS = { core: CORE_VERSIONS, compatibility: [...OLD_VERSIONS, ...CORE_VERSIONS], es: ES_VERSIONS };

export type ProfileName = keyof typeof VERSIONS;

export const PROFILE_NAMES = Object.keys(VERSIONS) as ProfileName[];
