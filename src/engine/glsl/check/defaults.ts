/** §4.4: qualifiers followed by nothing, as in `layout(triangles) in;`. */
import { reject } from '../diagnostics.js';
import { STAGE_FEATURES, STAGE_NAMES } from '../language.js';
import type { ShaderLimits } from '../limits.js';
import { INPUT_VERTICES, LOCAL_SIZE_KEYS, type Layout, type LayoutKey, type Qualifiers } from '../qualifiers.js';
import { checkPacking } from './blocks.js';
import type { Checker } from './checker.js';
import { allowLayout, allowWords, requireBelow, resolveOutputLayout } from './layout.js';
import { sizePerVertex } from './varyings.js';

const STAGE_LAYOUTS: Record<string, [keys: LayoutKey[], primitives?: string[]] | undefined> = {
  'tessControl out': [['vertices']],
  'tessEvaluation in': [
    ['primitive', 'spacing', 'ordering', 'point_mode'],
    ['triangles', 'quads', 'isolines'],
  ],
  'geometry in': [['primitive', 'invocations'], Object.keys(INPUT_VERTICES)],
  'geometry out': [
    ['primitive', 'max_vertices'],
    ['points', 'line_strip', 'triangle_strip'],
  ],
  'fragment in': [['early_fragment_tests', 'post_depth_coverage']],
  'fragment out': [['blend']],
  'compute in': [[...LOCAL_SIZE_KEYS]],
};

const layoutRanges = (limits: ShaderLimits): [key: LayoutKey, least: number, most: number][] => [
  ['vertices', 1, limits.MAX_PATCH_VERTICES],
  ['invocations', 1, limits.MAX_GEOMETRY_SHADER_INVOCATIONS],
  ['max_vertices', 0, limits.MAX_GEOMETRY_OUTPUT_VERTICES],
  ['local_size_x', 1, limits.MAX_COMPUTE_WORK_GROUP_SIZE[0]],
  ['local_size_y', 1, limits.MAX_COMPUTE_WORK_GROUP_SIZE[1]],
  ['local_size_z', 1, limits.MAX_COMPUTE_WORK_GROUP_SIZE[2]],
];

export function declareDefaults(checker: Checker, qualifiers: Qualifiers): void {
  const { storage, at, layout } = qualifiers;
  if (!checker.atGlobalScope || !qualifiers.words.includes('layout')) reject(at, 'these qualifiers declare nothing');
  if (qualifiers.precision) reject(at, 'a default layout cannot have a precision');
  allowWords(qualifiers, 'layout in out uniform buffer', 'a default layout');
  if (storage === 'in' || storage === 'out') return declareStageLayout(checker, qualifiers, storage);
  if (storage !== 'uniform' && storage !== 'buffer')
    reject(at, 'a default layout needs one of in, out, uniform and buffer');
  allowLayout(checker, qualifiers, ['packing', 'matrix'], `'${storage}' alone`);
  checkPacking(checker, qualifiers);
  Object.assign(checker.defaults[storage], layout);
}

/** Adds `layout` to `merged`; shaders of one stage must agree just as declarations in one shader must. */
export function mergeLayout(merged: Layout, layout: Layout, keys: LayoutKey[], at: number): void {
  for (const key of keys) {
    const value = layout[key];
    if (value === undefined) continue;
    if (key === 'blend' && merged.blend) {
      merged.blend += ` ${value}`;
      continue;
    }
    if ((merged[key] ?? value) !== value) reject(at, `${key} is declared both as ${merged[key]} and as ${value}`);
    Object.assign(merged, { [key]: value });
  }
}

function declareStageLayout(checker: Checker, qualifiers: Qualifiers, storage: 'in' | 'out'): void {
  const { stage } = checker.language;
  const { layout, at } = qualifiers;
  const [keys = [], primitives] = STAGE_LAYOUTS[`${stage} ${storage}`] ?? [];
  const feedsVertices = storage === 'out' && stage !== 'fragment' && stage !== 'compute';
  const defaults: LayoutKey[] = feedsVertices ? ['xfb_buffer', 'xfb_stride'] : [];
  if (feedsVertices && stage === 'geometry') defaults.push('stream');
  const what = `'${storage}' alone in a ${STAGE_NAMES[stage]} shader`;
  allowLayout(checker, qualifiers, [...keys, ...defaults], what);
  if (keys.some((key) => key in layout)) checker.language.require(STAGE_FEATURES[stage], at, `a layout on ${what}`);
  if (layout.primitive && !primitives?.includes(layout.primitive))
    reject(at, `'${layout.primitive}' cannot be applied to ${what}`);
  for (const [key, least, most] of layoutRanges(checker.limits)) {
    const value = layout[key] as number | undefined;
    if (value !== undefined && (value < least || value > most))
      reject(at, `${key} is ${value}, but must lie between ${least} and ${most}`);
  }
  if (stage === 'compute') {
    const invocations = LOCAL_SIZE_KEYS.reduce((product, key) => product * (layout[key] ??= 1), 1);
    requireBelow(at, 'the size of a work group', invocations, checker.limits.MAX_COMPUTE_WORK_GROUP_INVOCATIONS + 1);
  }
  mergeLayout(storage === 'in' ? checker.unit.inputLayout : checker.unit.outputLayout, layout, keys, at);
  if (feedsVertices) {
    resolveOutputLayout(checker, qualifiers);
    checker.defaults.out = { stream: layout.stream, xfb_buffer: layout.xfb_buffer };
  }
  const vertices = stage === 'geometry' && storage === 'in' ? INPUT_VERTICES[layout.primitive ?? ''] : layout.vertices;
  if (vertices === undefined) return;
  for (const variable of checker.unit.globals) {
    if (variable.perVertex && variable.storage === storage) sizePerVertex(variable, vertices, at);
  }
}
