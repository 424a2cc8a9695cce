/** The options that `run`, `exec` and `env` have in common for the sanitizer. */
import { UsageError } from './usage-error.js';

export const SANITIZE_FLAGS = {
  sanitize: { type: 'boolean' },
  suppress: { type: 'string', multiple: true },
  limits: { type: 'string' },
} as const;

/** As `createContext` takes them. */
export interface SanitizeOptions {
  readonly sanitize?: { readonly suppress: string[] };
  readonly limits?: 'minimum';
}

export function readSanitizeFlags(values: {
  sanitize?: boolean;
  suppress?: string[];
  limits?: string;
}): SanitizeOptions {
  const { sanitize, suppress = [], limits } = values;
  if (suppress.length > 0 && !sanitize) throw new UsageError('--suppress needs --sanitize');
  if (limits !== undefined && limits !== 'minimum') throw new UsageError(`--limits takes minimum, not '${limits}'`);
  return { sanitize: sanitize ? { suppress: suppress.flatMap((names) => names.split(',')) } : undefined, limits };
}

/** Only a command line that suppresses something has to load the names. */
export async function checkSuppressed({ sanitize }: SanitizeOptions): Promise<void> {
  if (!sanitize?.suppress.length) return;
  const problem = (await import('../../engine/sanitizer/rules.js')).whyUnknown(sanitize.suppress);
  if (problem) throw new UsageError(`--suppress: ${problem}`);
}
