/** Holds a program to the limits that the context reports. */
import type { Stage } from '../../ir/shader.js';
import { STAGE_NAMES } from '../language.js';
import { SHADER_LIMITS } from '../limits.js';
import { wordCount } from '../placement.js';
import type { Type } from '../types.js';
import { failLink, requireAtMost } from './errors.js';
import { type Global, isBlock } from './globals.js';
import type { MergedStage } from './stage.js';
import { tightLeaves } from './uniforms.js';
import { fitsGrid } from './webgl-packing.js';

function stageLimit(stage: Stage, suffix: string): number {
  const limits: Record<string, number> = SHADER_LIMITS;
  // The fragment stage's limit on texture units has no stage in its name.
  return limits[`MAX_${stage.replace(/[A-Z]/, '_$&').toUpperCase()}_${suffix}`] ?? limits[`MAX_${suffix}`];
}

function countOf(type: Type, base: Type['base']): number {
  if (!type.contains(base)) return 0;
  if (type.isArray) return type.length * countOf(type.element, base);
  return type.base === base ? 1 : type.fields.reduce((sum, field) => sum + countOf(field.type, base), 0);
}

function sum(globals: Global[], measure: (global: Global) => number): number {
  return globals.reduce((total, global) => total + measure(global), 0);
}

const blocksOf = (storage: string) => (global: Global) =>
  global.storage === storage ? countOf(global.type, 'block') : 0;

const COUNTED: [what: string, limit: string, measure: (global: Global) => number][] = [
  [
    'uniform components',
    'UNIFORM_COMPONENTS',
    (global) => (isBlock(global) || global.type.innermost.shape ? 0 : wordCount(global.type)),
  ],
  ['samplers', 'TEXTURE_IMAGE_UNITS', ({ type }) => countOf(type, 'sampler')],
  ['images', 'IMAGE_UNIFORMS', ({ type }) => countOf(type, 'image')],
  ['atomic counters', 'ATOMIC_COUNTERS', ({ type }) => countOf(type, 'atomic')],
  ['uniform blocks', 'UNIFORM_BLOCKS', blocksOf('uniform')],
  ['storage blocks', 'SHADER_STORAGE_BLOCKS', blocksOf('buffer')],
];

/** Each combined limit is the sum of the stages' limits, so only those need checking. */
export function checkUniformLimits({ stage, language, globals: own }: MergedStage, shared: Global[]): void {
  const globals = shared.filter(({ referencedBy }) => referencedBy.includes(stage));
  const name = `the ${STAGE_NAMES[stage]} shader`;
  for (const [what, limit, measure] of COUNTED)
    requireAtMost(`the number of ${what} in ${name}`, sum(globals, measure), stageLimit(stage, limit));
  const sharedBytes = sum(own, ({ storage, type, referencedBy }) =>
    storage === 'shared' && referencedBy.length > 0 ? wordCount(type) * 4 : 0,
  );
  requireAtMost('the size of shared variables', sharedBytes, SHADER_LIMITS.MAX_COMPUTE_SHARED_MEMORY_SIZE);
  if (language.webgl)
    requirePacking(
      globals.filter((global) => !isBlock(global)),
      stageLimit(stage, 'UNIFORM_VECTORS'),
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
  { stage, outputLayout }: MergedStage,
  storage: 'in' | 'out',
  [perVertex, perPatch]: [number, number],
): void {
  const what = `${storage}put components in the ${STAGE_NAMES[stage]} shader`;
  requireAtMost(`the number of ${what}`, perVertex, stageLimit(stage, `${storage.toUpperCase()}PUT_COMPONENTS`) ?? 0);
  requireAtMost(`the number of per-patch ${what}`, perPatch, SHADER_LIMITS.MAX_TESS_PATCH_COMPONENTS);
  if (storage === 'in') return;
  const vertices = outputLayout.vertices ?? outputLayout.max_vertices;
  if (vertices)
    requireAtMost(
      `over all vertices, the number of ${what}`,
      vertices * perVertex,
      stageLimit(stage, 'TOTAL_OUTPUT_COMPONENTS'),
    );
}
