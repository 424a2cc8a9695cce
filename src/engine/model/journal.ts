import type { NameSpace } from './name-space.js';
import type { GLObject } from './object.js';

/** Told of what a command may have changed, so that a tool can follow thousands of objects without looking at them all. */
export interface JournalReader {
  object(object: GLObject): void;
  name(names: NameSpace<GLObject>, name: number): void;
}

/** It has a reader only during a call that is being recorded. */
export const journal: { reader: JournalReader | null } = { reader: null };
