import { isActive } from '../link/uniforms.js';
import { wordCount } from '../placement.js';
import type { Lowering } from './lowering.js';
import { lowerStatements } from './statements.js';

/** Runs a function that `CompileOptions.generated` describes, if the stage has it. It has no `return`. */
export function lowerGenerated(lowering: Lowering, key: string): void {
  const definition = lowering.resources!.input.merged.definitions.get(key);
  if (definition)
    lowering.withTargets({ unit: definition.unit }, () => lowerStatements(lowering, definition.function.body!));
}

/**
 * Hands over the outputs of one stream, which until now were ordinary variables. Returns one more than the highest
 * slot written.
 */
export function writeOutputs(lowering: Lowering, stream: number): number {
  const { b, resources, probes } = lowering;
  lowerGenerated(lowering, 'gl_After()');
  const { globals, stage } = resources!.input.merged;
  let end = 0;
  for (const global of globals) {
    if (
      global.storage !== 'out' ||
      !global.written ||
      !isActive(global) ||
      (global.qualifiers.layout.stream ?? 0) !== stream
    )
      continue;
    const start = resources!.slotOf(global);
    if (start < 0) continue;
    const place = resources!.placeOf(global);
    const words = wordCount(global.type);
    // Each element of an array of colours starts a new location.
    const run = stage === 'fragment' ? global.type.innermost.rows : words;
    // gl_FragData always has every draw buffer, but writes only those up to the last that the shader names.
    const count =
      global.name === 'gl_FragData' && !global.indexed && global.maxIndex >= 0 ? (global.maxIndex + 1) * 4 : words;
    for (let word = 0; word < count; word++) {
      const slot = start + Math.floor(word / run) * 4 + (word % run);
      const offset = place.offset + word * 4;
      const value = place.backing.read(place, offset);
      b.output(slot, value);
      if (stage === 'geometry' && probes?.emitted) place.backing.write(place, offset, probes.emitted(global, value));
      end = Math.max(end, slot + 1);
    }
  }
  return end;
}
