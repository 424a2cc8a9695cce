import type { SanitizeOptions } from '../cli/sanitize-flags.js';

/** What the command line asked for. Engines read it from the environment. Paths are absolute. */
export interface Settings extends SanitizeOptions {
  readonly png?: string;
  readonly report?: string;
  readonly record?: string;
  readonly json?: string;
  readonly expect?: string;
  readonly tolerance?: number;
  readonly maxDifferentPixels?: number;
  readonly maxDifferentRatio?: number;
  readonly frames?: number;
  readonly fps?: number;
  readonly errorExitCode?: number;
  readonly leaks?: boolean;
  readonly porting?: boolean;
  readonly strict?: boolean;
  readonly quiet?: boolean;
}

/** Where engines find `exec`, and the word that shows that they descend from it. */
export interface HubAddress {
  readonly path: string;
  readonly token: string;
}

export interface EngineSettings extends Settings {
  /** Absent under `env`, where each engine works alone. */
  readonly hub?: HubAddress;
}

export const ExitCode = { mismatch: 1, badFile: 2, engineFailed: 70, cannotRun: 126, notFound: 127 } as const;
