/** OpenGL ES 3.2 §7.4.1: between programs, every input and output has a partner, with the same precision. */
import { STAGE_NAMES } from '../language.js';
import type { Field } from '../types.js';
import { isFixedFunction } from '../variable.js';
import { describe } from './globals.js';
import { findMismatch, findOutput, type StageInterface } from './interface.js';

const precisionsOf = ({ qualifiers, type }: Field): string =>
  [qualifiers.precision, ...type.innermost.fields.map(precisionsOf)].join();

/** Why the two do not match exactly, or null. */
export function inexactMatch(outputs: StageInterface, inputs: StageInterface): string | null {
  const mismatch = findMismatch(outputs, inputs);
  if (mismatch) return mismatch[0];
  const [producer, consumer] = [outputs, inputs].map(({ merged }) => `the ${STAGE_NAMES[merged.stage]} shader`);
  const unread = new Set(outputs.varyings.filter(({ global }) => !isFixedFunction(global)));
  for (const input of inputs.varyings) {
    const output = findOutput(input, outputs);
    if (!output) return `${describe(input.global)} of ${consumer} has no matching output in ${producer}`;
    if (precisionsOf(input.global) !== precisionsOf(output.global))
      return `${describe(input.global)} of ${consumer} has another precision in ${producer}`;
    unread.delete(output);
  }
  const [stray] = unread;
  return stray ? `${describe(stray.global)} of ${producer} has no matching input in ${consumer}` : null;
}
