// Keeps the default uniform block of a draw's code in step with the state and with the program that it was made from.
import { locationCount } from '../../glsl/link/locations.js';
import type { Context } from '../../model/context.js';
import type { ProgramImage } from '../../model/program-image.js';
import { stateOf } from '../state.js';
import { PRIVATE_UNIFORMS, STATE_UNIFORMS, type StateUniform } from './uniforms.js';

interface Plan {
  readonly fixed: { readonly uniform: StateUniform; readonly word: number; version: number }[];
  /** The context whose state it holds: contexts can share a program. */
  holder: number;
  /** Runs of words to take from the original. */
  readonly copies: { readonly from: number; readonly to: number; readonly length: number }[];
  copiedVersion: number;
  readonly attributes: ReadonlySet<number>;
}

const plans = new WeakMap<ProgramImage, Plan>();

function makePlan({ linked, original }: ProgramImage): Plan {
  const fixed: Plan['fixed'] = [];
  const copies: Plan['copies'] = [];
  const originals = new Map(original.linked.uniforms.map(({ name, word }) => [name, word]));
  for (const { name, word, arraySize, wordsPerElement } of linked.uniforms) {
    const [root] = name.split(/[.[]/);
    const uniform = root.startsWith('gl_') && (STATE_UNIFORMS[root] ?? PRIVATE_UNIFORMS[root]);
    // The first member of a structure or array is where the whole starts.
    if (uniform && fixed.at(-1)?.uniform !== uniform) fixed.push({ uniform, word, version: -1 });
    if (!uniform && word >= 0)
      copies.push({ from: originals.get(name)!, to: word, length: arraySize * wordsPerElement });
  }
  const attributes = new Set<number>();
  for (const { storage, builtin, referencedBy, qualifiers, type } of linked.stages.vertex?.inputs.merged.globals ??
    []) {
    if (storage !== 'in' || builtin || referencedBy.length === 0) continue;
    for (let each = 0; each < locationCount(type, true); each++) attributes.add(qualifiers.layout.location! + each);
  }
  return { fixed, holder: 0, copies, copiedVersion: -1, attributes };
}

function planOf(image: ProgramImage): Plan {
  let plan = plans.get(image);
  if (!plan) plans.set(image, (plan = makePlan(image)));
  return plan;
}

export const readsAttribute = (image: ProgramImage, location: number): boolean =>
  planOf(image).attributes.has(location);

export function copyOwnUniforms(image: ProgramImage): void {
  const { original } = image;
  if (original === image) return;
  const plan = planOf(image);
  if (plan.copiedVersion === original.version) return;
  for (const { from, to, length } of plan.copies) image.words.set(original.words.subarray(from, from + length), to);
  plan.copiedVersion = original.version;
  image.version++;
}

export function loadFixedUniforms(context: Context, image: ProgramImage): void {
  const plan = planOf(image);
  const { settings, versions } = stateOf(context);
  for (const entry of plan.fixed) {
    const version = versions[entry.uniform.follows];
    if (entry.version === version && plan.holder === context.id) continue;
    image.floats.set(entry.uniform.read(settings, context), entry.word);
    entry.version = version;
    image.version++;
  }
  plan.holder = context.id;
}
