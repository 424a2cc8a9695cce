/** Holds a program to the limits that the context reports. */
import type { Stage } from '../../ir/shader.js';
import { STAGE_NAMES } from '../language.js';
import { limitNamed, type ShaderLimits } from '../limits.js';
import { wordCount } from '../placement.js';
import type { Type } from '../types.js';
import { failLink, requireAtMost } from './errors.js';
import { isBlock, type Global } from './globals.js';
import type { LinkableStage } from './linkable.js';
import { isActive, tightLeaves } from './uniforms.js';
import { fitsGrid } from './webgl-packing.js';

function stageLimit(limits: ShaderLimits, stage: Stage, suffix: string): number {
  // The fragment stage's limit on texture units has no stage in its name.
  return (
    limitNamed(limits, `MAX_${stage.replace(/[A-Z]/, '_$&').toUpperCase()}_${suffix}`) ??
    limitNamed(limits, `MAX_${suffix}`) ??
    0
  );
}

function countOf(type: Type, base: Type['base']): number {
  if (!type.contains(base)) return 0;
  if (type.isArray) return type.length * countOf(type.element, base);
  return type.base === base ? 1 : type.fields.reduce((sum, field) => sum + countOf(field.type, base), 0);
}

function sum(globals: Global[], measure: (global: Global) => number): number {
  return globals.reduce((total, global) => total + measure(global), 0);
}

type Count = (globals: Global[]) => number;

const total =
  (base: Type['base']): Count =>
  (globals) =>
    sum(globals, ({ type }) => countOf(type, base));
const blocks =
  (storage: string): Count =>
  (globals) =>
    total('block')(globals.filter((global) => global.storage === storage));
const components: Count = (globals) =>
  sum(globals, (global) =>
    isBlock(global) || global.type.innermost.shape || global.type.contains('atomic') ? 0 : wordCount(global.type),
  );
const counterBuffers: Count = (globals) =>
  new Set(globals.filter(({ type }) => type.contains('atomic')).map(({ qualifiers }) => qualifiers.layout.binding))
    .size;

const COUNTED: [what: string, limit: string, count: Count][] = [
  ['uniform components', 'UNIFORM_COMPONENTS', components],
  ['samplers', 'TEXTURE_IMAGE_UNITS', total('sampler')],
  ['images', 'IMAGE_UNIFORMS', total('image')],
  ['atomic counters', 'ATOMIC_COUNTERS', total('atomic')],
  ['atomic counter buffers', 'ATOMIC_COUNTER_BUFFERS', counterBuffers],
  ['uniform blocks', 'UNIFORM_BLOCKS', blocks('uniform')],
  ['storage blocks', 'SHADER_STORAGE_BLOCKS', blocks('buffer')],
];

/** A block that is not packed is active in a shader that only declares it. */
function usedBy(stage: Stage, shared: Global[]): Global[] {
  return shared.filter(
    (global) =>
      global.referencedBy.includes(stage) ||
      (isBlock(global) && global.qualifiers.layout.packing !== 'packed' && global.unit.language.stage === stage),
  );
}

/** What two stages use counts twice. */
export function checkCombinedLimits(stages: LinkableStage[], shared: Global[], limits: ShaderLimits): void {
  const used = stages.map(({ stage }) => usedBy(stage, shared));
  const combined = (count: Count): number => used.reduce((all, globals) => all + count(globals), 0);
  for (const [what, suffix, count] of COUNTED) {
    const limit = limitNamed(limits, `MAX_COMBINED_${suffix}`);
    if (limit !== undefined) requireAtMost(`the number of ${what} in all stages`, combined(count), limit);
  }
  const colors = sum(stages.find(({ stage }) => stage === 'fragment')?.globals ?? [], (global) =>
    global.storage === 'out' && !global.builtin && isActive(global) ? global.type.elementCount : 0,
  );
  requireAtMost(
    'the number of images, storage blocks and fragment outputs',
    combined(total('image')) + combined(blocks('buffer')) + colors,
    limits.MAX_COMBINED_SHADER_OUTPUT_RESOURCES,
  );
}

export function checkUniformLimits({ stage, language, limits, globals: own }: LinkableStage, shared: Global[]): void {
  const globals = usedBy(stage, shared);
  const name = `the ${STAGE_NAMES[stage]} shader`;
  for (const [what, limit, count] of COUNTED)
    requireAtMost(`the number of ${what} in ${name}`, count(globals), stageLimit(limits, stage, limit));
  const sharedBytes = sum(own, ({ storage, type, referencedBy }) =>
    storage === 'shared' && referencedBy.length > 0 ? wordCount(type) * 4 : 0,
  );
  requireAtMost('the size of shared variables', sharedBytes, limits.MAX_COMPUTE_SHARED_MEMORY_SIZE);
  if (language.webgl)
    requirePacking(
      globals.filter((global) => !isBlock(global)),
      stageLimit(limits, stage, 'UNIFORM_VECTORS'),
      `the uniforms of ${name}`,
    );
}

export function requirePacking(globals: Global[], rows: number, what: string): void {
  // No scalar takes more than a row, which settles nearly every program at once.
  if (sum(globals, ({ type }) => type.size) <= rows) return;
  const types = globals
    .flatMap(tightLeaves)
    .map(({ type }) => type)
    .filter(({ element }) => element.basic);
  if (!fitsGrid(types, rows))
    failLink(`${what} do not pack into ${rows} vectors by the rules of GLSL ES 1.00, Appendix A`);
}

export function checkVaryingLimits(
  { stage, outputLayout, limits }: LinkableStage,
  storage: 'in' | 'out',
  [perVertex, perPatch]: [number, number],
): void {
  const what = `${storage}put components in the ${STAGE_NAMES[stage]} shader`;
  requireAtMost(
    `the number of ${what}`,
    perVertex,
    stageLimit(limits, stage, `${storage.toUpperCase()}PUT_COMPONENTS`),
  );
  requireAtMost(`the number of per-patch ${what}`, perPatch, limits.MAX_TESS_PATCH_COMPONENTS);
  if (storage === 'in') return;
  const vertices = outputLayout.vertices ?? outputLayout.max_vertices;
  if (vertices)
    requireAtMost(
      `over all vertices, the number of ${what}`,
      vertices * perVertex,
      stageLimit(limits, stage, 'TOTAL_OUTPUT_COMPONENTS'),
    );
}
