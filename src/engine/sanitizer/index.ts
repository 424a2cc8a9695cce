/** The sanitizer and the guaranteed limits. docs/sanitizer.md describes them, and docs/architecture.md how they work. */
export { withMinimumLimits } from './minimum-limits.js';
export { startSanitizer } from './sanitizer.js';
