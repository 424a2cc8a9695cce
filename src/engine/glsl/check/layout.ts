/** §4.4: where each qualifier may appear, and the values that it may have. */
import { reject } from '../diagnostics.js';
import type { Feature } from '../language.js';
import type { LayoutKey, Qualifiers } from '../qualifiers.js';
import type { Type } from '../types.js';
import type { Checker } from './checker.js';

export const MEMORY_WORDS = 'coherent volatile restrict readonly writeonly';

/** Precision qualifiers are left to `resolvePrecision`. */
export function allowWords(qualifiers: Qualifiers, allowed: string, what: string): void {
  for (const word of qualifiers.words) {
    if (word !== qualifiers.precision && !` ${allowed} `.includes(` ${word} `)) {
      reject(qualifiers.at, `${what} cannot be qualified with '${word}'`);
    }
  }
}

const FEATURE_OF_LAYOUT: Partial<Record<LayoutKey, Feature>> = {
  component: 'enhancedLayouts',
  align: 'enhancedLayouts',
  xfb_buffer: 'enhancedLayouts',
  xfb_offset: 'enhancedLayouts',
  xfb_stride: 'enhancedLayouts',
  binding: 'binding',
  stream: 'gpuShader5',
  invocations: 'geometryInvocations',
  blend: 'advancedBlending',
  noncoherent: 'nonCoherentFetch',
  packing: 'uniformBlocks',
  matrix: 'uniformBlocks',
  depth: 'conservativeDepth',
  format: 'images',
  early_fragment_tests: 'images',
  post_depth_coverage: 'postDepthCoverage',
  origin_upper_left: 'fragCoordLayout',
  pixel_center_integer: 'fragCoordLayout',
};

export function allowLayout(checker: Checker, qualifiers: Qualifiers, allowed: LayoutKey[], what: string): void {
  for (const name in qualifiers.layout) {
    const key = name as LayoutKey;
    const value = qualifiers.layout[key];
    const written = `layout qualifier '${typeof value === 'string' ? value : key}'`;
    if (!allowed.includes(key)) reject(qualifiers.at, `${written} cannot be applied to ${what}`);
    const feature = FEATURE_OF_LAYOUT[key];
    if (feature) checker.language.require(feature, qualifiers.at, written);
  }
}

export function requireBelow(at: number, what: string, value: number, limit: number): void {
  if (value >= limit) reject(at, `${what} is ${value}, but can be at most ${limit - 1}`);
}

export function checkBinding({ at, layout }: Qualifiers, count: number, limit: number): void {
  if (layout.binding === undefined) return;
  requireBelow(
    at,
    count > 1 ? "the last element's binding" : 'the binding',
    layout.binding + Math.max(count, 1) - 1,
    limit,
  );
}

export function checkMemoryQualifiers({ at, memory }: Qualifiers, type: Type): void {
  if (memory && type.innermost.base !== 'image')
    reject(at, 'memory qualifiers apply only to images and storage blocks');
}

/** The layout qualifiers that an output of a vertex-processing stage takes, apart from its location. */
export function outputLayoutKeys({ language }: Checker): LayoutKey[] {
  return ['xfb_buffer', 'xfb_offset', 'xfb_stride', ...(language.stage === 'geometry' ? (['stream'] as const) : [])];
}

/** Gives an output its stream and feedback buffer, inherited from `parent` unless it names them. */
export function resolveOutputLayout(checker: Checker, { at, layout }: Qualifiers, parent = checker.defaults.out): void {
  const { unit } = checker;
  unit.usesFeedbackLayout ||= (layout.xfb_buffer ?? layout.xfb_offset ?? layout.xfb_stride) !== undefined;
  layout.stream ??= parent.stream!;
  layout.xfb_buffer ??= parent.xfb_buffer!;
  requireBelow(at, 'the stream', layout.stream, checker.limits.MAX_VERTEX_STREAMS);
  requireBelow(at, 'xfb_buffer', layout.xfb_buffer, checker.limits.MAX_TRANSFORM_FEEDBACK_BUFFERS);
  const stride = layout.xfb_stride;
  if (stride === undefined) return;
  const earlier = unit.feedbackStrides.get(layout.xfb_buffer) ?? stride;
  if (earlier !== stride)
    reject(at, `xfb_stride ${stride} contradicts the earlier ${earlier} for buffer ${layout.xfb_buffer}`);
  if (stride % 4 !== 0) reject(at, `xfb_stride ${stride} is not a multiple of 4`);
  requireBelow(at, 'xfb_stride', stride, checker.limits.MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS * 4 + 1);
  unit.feedbackStrides.set(layout.xfb_buffer, stride);
}

export function checkFeedbackOffset({ at, layout }: Qualifiers, type: Type): void {
  if (layout.xfb_offset === undefined) return;
  const alignment = type.contains64Bits ? 8 : 4;
  if (type.isUnsized) reject(at, 'xfb_offset cannot be applied to an array without a size');
  if (layout.xfb_offset % alignment !== 0)
    reject(at, `xfb_offset ${layout.xfb_offset} is not a multiple of ${alignment}`);
}

export function checkComponent({ at, layout }: Qualifiers, type: Type, hasLocation: boolean): void {
  const { component } = layout;
  if (component === undefined) return;
  const element = type.innermost;
  const width = element.contains64Bits ? 2 : 1;
  if (!hasLocation) reject(at, "'component' needs a 'location' too");
  if (!element.basic || element.isMatrix) reject(at, `'component' applies to scalars and vectors, not to ${type.name}`);
  if (component + element.rows * width > 4)
    reject(at, `${element.name} does not fit in a location from component ${component} on`);
  if (component % width !== 0) reject(at, `${element.name} must start at component 0 or 2`);
}
