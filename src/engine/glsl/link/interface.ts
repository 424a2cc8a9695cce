/** OpenGL 4.6 §7.4.1: matching one stage's outputs to the next stage's inputs. */
import { PatchSlot, Slot } from '../../ir/shader.js';
import { quote } from '../diagnostics.js';
import { STAGE_NAMES } from '../language.js';
import { wordCount } from '../placement.js';
import type { LinkedStage } from '../reflection.js';
import type { Field } from '../types.js';
import { isFixedFunction } from '../variable.js';
import { describe, isBlock, type Global } from './globals.js';
import type { LinkableStage } from './linkable.js';
import { hasLocation, interfaceType, locatedWords } from './locations.js';
import { samePerVertex } from './per-vertex.js';
import { propertyDifference, typeDifference } from './type-matching.js';

/** A user-defined input or output between stages: a variable or a whole block. */
export interface Varying {
  global: Global;
  patch: boolean;
  words: number;
  /** That of its first word; -1 when nothing needs it. */
  slot: number;
}

export interface StageInterface {
  merged: LinkableStage;
  varyings: Varying[];
}

export interface InterfaceMatch {
  /** For each input slot of the consumer, the producer's output slot that feeds it, or -1. */
  inputSources: Int32Array;
  patchSources: Int32Array;
  /** Why the two do not match, or null. The sources are usable either way. */
  mismatch: string | null;
}

export function stageInterface(merged: LinkableStage, storage: 'in' | 'out'): StageInterface {
  const external = merged.stage === (storage === 'in' ? 'vertex' : 'fragment');
  const globals = external ? [] : merged.globals.filter((global) => global.storage === storage && !global.builtin);
  const varyings = globals.map((global) => ({
    global,
    patch: global.qualifiers.auxiliary === 'patch',
    words: wordCount(interfaceType(global)),
    slot: -1,
  }));
  return { merged, varyings };
}

/** Gives slots to the chosen varyings, and returns the number of user words per vertex and per patch. */
export function assignSlots({ varyings }: StageInterface, needed: (varying: Varying) => boolean): [number, number] {
  const counts: [number, number] = [0, 0];
  for (const varying of varyings.filter(needed)) {
    varying.slot = (varying.patch ? PatchSlot.user : Slot.user) + counts[Number(varying.patch)];
    counts[Number(varying.patch)] += varying.words;
  }
  return counts;
}

export function slotCount({ varyings }: StageInterface, patch: boolean): number {
  const ends = varyings
    .filter((varying) => varying.patch === patch && varying.slot >= 0)
    .map(({ slot, words }) => slot + words);
  return Math.max(patch ? PatchSlot.user : Slot.user, ...ends);
}

function nameOf({ global }: Varying): string {
  if (isFixedFunction(global))
    return global.name.replace(/^gl_(?=(Secondary)?Color)/, 'gl_Front').replace(/(In|Out)$/, '');
  return isBlock(global) ? `block ${global.type.innermost.name}` : global.name;
}

function firstKey({ global }: Varying): number | null {
  return hasLocation(global) ? locatedWords(global)[0].key : null;
}

/** The output that an input reads: by location if it has one, else by name. */
export function findOutput(input: Varying, { varyings }: StageInterface): Varying | undefined {
  const key = firstKey(input);
  const block = isBlock(input.global);
  const named = varyings.find((output) => nameOf(output) === nameOf(input));
  if (key === null) return block || (named && firstKey(named) === null) ? named : undefined;
  return varyings.find((output) => firstKey(output) === key && isBlock(output.global) === block);
}

/** Between blocks of the same members. It does not matter whether the block or the member states a location. */
function memberLocationDifference(output: Global, input: Global): string | null {
  if (!isBlock(input) || !(hasLocation(output) || hasLocation(input))) return null;
  if (hasLocation(output) !== hasLocation(input)) return 'only one has a location';
  const written = locatedWords(output);
  const moved = locatedWords(input).find(({ key }, word) => key !== written[word].key);
  return moved ? `member ${quote(moved.owner.name)} has another location or component` : null;
}

function difference(output: Varying, input: Varying, version: number, es: boolean): string | null {
  const qualifiers = ({ qualifiers: a }: Field, { qualifiers: b }: Field): string | null =>
    propertyDifference({
      patch: [a.auxiliary === 'patch', b.auxiliary === 'patch'],
      sample: version < 430 ? [a.auxiliary === 'sample', b.auxiliary === 'sample'] : [0, 0],
      interpolation: version < 440 ? [a.interpolation || 'smooth', b.interpolation || 'smooth'] : [0, 0],
    });
  const members = (a: Field, b: Field): string | null =>
    qualifiers(a, b) ??
    propertyDifference({
      centroid: version < 430 ? [a.qualifiers.auxiliary === 'centroid', b.qualifiers.auxiliary === 'centroid'] : [0, 0],
    });
  const { invariant } = input.global.qualifiers;
  // On the desktop, the pragma that makes all outputs invariant leaves inputs free to say so or not.
  const excused = invariant && output.global.unit.language.invariantAll;
  const invariance: [boolean, boolean] = [output.global.qualifiers.invariant || excused, invariant];
  return (
    typeDifference(interfaceType(output.global), interfaceType(input.global), {
      anyStructName: !es,
      anyBlockName: true,
      members,
    }) ??
    qualifiers(output.global, input.global) ??
    memberLocationDifference(output.global, input.global) ??
    (version < (es ? 300 : 420) ? propertyDifference({ invariant: invariance }) : null)
  );
}

/** Why an input that is read can get no value from the output that it matches, if the language minds. */
function whyUnfed({ global: output }: Varying, { global: input }: Varying, { language }: LinkableStage): string | null {
  if (input.referencedBy.length === 0) return null;
  const { stream = 0 } = output.qualifiers.layout;
  if (stream !== 0) return `the output is in stream ${stream}, and only stream 0 is rasterized`;
  // GLSL 1.20 §4.3.6. Later versions, and GLSL ES, leave the value undefined.
  const mustWrite = [language, output.unit.language].every(({ es, version }) => !es && version <= 120);
  return mustWrite && !output.written ? `it is never written, which ${language.name} requires` : null;
}

/** Every word of the located outputs, for an input that reads part of one or spans several. */
function slotsByLocation({ varyings }: StageInterface, patch: boolean): Map<number, number> {
  const slots = new Map<number, number>();
  for (const { global, slot } of varyings.filter((varying) => varying.patch === patch && hasLocation(varying.global))) {
    locatedWords(global).forEach(({ key }, word) => slots.set(key, slot < 0 ? -1 : slot + word));
  }
  return slots;
}

/** Whether an input with a location reads any word of an output. */
export function overlaps(input: Varying, output: Varying): boolean {
  if (!hasLocation(input.global) || !hasLocation(output.global)) return false;
  const keys = new Set(locatedWords(input.global).map(({ key }) => key));
  return locatedWords(output.global).some(({ key }) => keys.has(key));
}

/** The culprit is null for gl_PerVertex. */
export function findMismatch(
  outputs: StageInterface,
  inputs: StageInterface,
): [reason: string, culprit: Global | null] | null {
  const [producer, consumer] = [outputs.merged, inputs.merged];
  const version = Math.max(producer.language.version, consumer.language.version);
  const between = `the ${STAGE_NAMES[producer.stage]} shader`;
  for (const input of inputs.varyings.filter(({ global }) => !isFixedFunction(global))) {
    const output = findOutput(input, outputs);
    const what = `${describe(input.global)} of the ${STAGE_NAMES[consumer.stage]} shader`;
    if (output) {
      const reason = difference(output, input, version, consumer.language.es) ?? whyUnfed(output, input, consumer);
      if (reason) return [`${what} does not match the output of ${between}: ${reason}`, input.global];
    } else if (
      input.global.used &&
      !outputs.varyings.some((other) => isBlock(other.global) !== isBlock(input.global) && overlaps(input, other))
    ) {
      const hint = outputs.varyings.some((other) => nameOf(other) === nameOf(input))
        ? '; give both the same location, or neither one'
        : '';
      return [`${what} has no matching output in ${between}${hint}`, input.global];
    }
  }
  const [written, read] = [producer.perVertex.out, consumer.perVertex.in];
  if (written && read && !samePerVertex(written, read)) {
    return [`gl_PerVertex is redeclared differently in ${between} and the ${STAGE_NAMES[consumer.stage]} shader`, null];
  }
  return null;
}

/** Works for the stages of one program and for those that meet in a pipeline. */
export function matchInterfaces({ outputs }: LinkedStage, { inputs }: LinkedStage): InterfaceMatch {
  const builtinsOnly = (patch: boolean, builtins: number): Int32Array =>
    new Int32Array(slotCount(inputs, patch)).map((_, slot) => (slot < builtins ? slot : -1));
  const inputSources = builtinsOnly(false, Slot.user);
  const patchSources = builtinsOnly(true, PatchSlot.user);
  for (const input of inputs.varyings) {
    if (input.slot < 0) continue;
    const sources = input.patch ? patchSources : inputSources;
    const output = findOutput(input, outputs);
    if (hasLocation(input.global)) {
      const slots = slotsByLocation(outputs, input.patch);
      locatedWords(input.global).forEach(({ key }, word) => (sources[input.slot + word] = slots.get(key) ?? -1));
    } else if (output && output.slot >= 0 && output.patch === input.patch) {
      for (let word = 0; word < Math.min(input.words, output.words); word++)
        sources[input.slot + word] = output.slot + word;
    }
  }
  return { inputSources, patchSources, mismatch: findMismatch(outputs, inputs)?.[0] ?? null };
}
