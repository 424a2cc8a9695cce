import type { Recording } from './recording-types.js';

/** By context, and by its canvas, so that a picture which fails a test can be saved with its recording. */
export const latestRecordings = new WeakMap<object, Recording>();
