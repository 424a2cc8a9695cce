/** OpenGL 4.6 §11.1.2.1 and GLSL 4.60 §4.4.2.1: what transform feedback captures, and where it goes. */
import { quote } from '../diagnostics.js';
import type { ShaderLimits } from '../limits.js';
import type { LinkOptions } from '../options.js';
import { roundUp, tightPlacement, wordCount } from '../placement.js';
import type { FeedbackBuffer, FeedbackVarying, LinkedProgram } from '../reflection.js';
import type { Type } from '../types.js';
import { failAt, failLink, requireAtMost } from './errors.js';
import { describe, isBlock, type Global } from './globals.js';
import type { LinkableStage } from './linkable.js';
import { collectLeaves, elementSuffixes, typeEnum, type Leaf } from './resources.js';
import { tightLeaves } from './uniforms.js';

/** An entry of the list of varyings. The `gl_NextBuffer` and `gl_SkipComponents` entries have no source. */
interface Capture {
  name: string;
  source: { global: Global; leaf: Leaf } | null;
  words: number;
  /** -1 for `gl_NextBuffer`. */
  buffer: number;
  offset: number;
}

export interface FeedbackPlan {
  captures: Capture[];
  strides: Map<number, number>;
}

function outputsOf({ globals }: LinkableStage): Global[] {
  return globals.filter(({ storage }) => storage === 'out');
}

function rootName(global: Global): string {
  return isBlock(global) && global.name ? global.type.innermost.name : global.name;
}

export function planFeedback(merged: LinkableStage | undefined, options: LinkOptions): FeedbackPlan {
  const names = options.feedbackVaryings ?? [];
  if (merged?.units.some((unit) => unit.usesFeedbackLayout)) return planFromLayout(merged);
  if (names.length === 0) return { captures: [], strides: new Map() };
  if (!merged)
    failLink('transform feedback varyings are set, but there is no vertex, tessellation evaluation or geometry shader');
  return planFromNames(merged, names, options.feedbackMode === 'separate');
}

function findSource(merged: LinkableStage, name: string): NonNullable<Capture['source']> {
  const [, arrayName, index] = /^(.*)\[(0|[1-9]\d*)\]$/.exec(name) ?? [];
  for (const global of outputsOf(merged)) {
    const type = global.perVertex ? global.type.element : global.type;
    for (const leaf of tightLeaves({ name: rootName(global), type })) {
      if (leaf.name === name) return { global, leaf };
      if (leaf.name !== arrayName || Number(index) >= leaf.type.length) continue;
      const offset = leaf.offset + Number(index) * leaf.placement.stride;
      return { global, leaf: { name, type: leaf.type.element, offset, placement: leaf.placement.element! } };
    }
  }
  failLink(`transform feedback varying ${quote(name)} is not an output, or is a structure and not one of its members`);
}

function planFromNames(merged: LinkableStage, names: readonly string[], separate: boolean): FeedbackPlan {
  const plan: FeedbackPlan = { captures: [], strides: new Map() };
  let buffer = 0;
  let offset = 0;
  for (const name of names) {
    const special = merged.language.es ? null : /^gl_(?:NextBuffer|SkipComponents([1-4]))$/.exec(name);
    if (special && separate) failLink(`${name} can be used only with INTERLEAVED_ATTRIBS`);
    const source = special ? null : findSource(merged, name);
    const words = source ? wordCount(source.leaf.type) : Number(special![1] ?? 0);
    const repeated =
      source &&
      plan.captures.find(
        (other) => other.source?.global === source.global && sharesWords(other.source.leaf, source.leaf),
      );
    if (repeated)
      failLink(`transform feedback varyings ${quote(repeated.name)} and ${quote(name)} capture the same value`);
    if (separate)
      requireAtMost(
        `the number of components in ${quote(name)}`,
        words,
        merged.limits.MAX_TRANSFORM_FEEDBACK_SEPARATE_COMPONENTS,
      );
    plan.captures.push({ name, source, words, buffer: words > 0 ? buffer : -1, offset: words > 0 ? offset : -1 });
    offset += words * 4;
    if (words > 0) plan.strides.set(buffer, offset);
    if (separate || words === 0) [buffer, offset] = [buffer + 1, 0];
  }
  return plan;
}

function sharesWords(a: Leaf, b: Leaf): boolean {
  return a.offset < b.offset + b.placement.size && b.offset < a.offset + a.placement.size;
}

function planFromLayout(merged: LinkableStage): FeedbackPlan {
  const captures: Capture[] = [];
  /** Returns the offset after the value. */
  const capture = (global: Global, whole: Leaf, buffer: number, start: number): number => {
    let offset = start;
    for (const leaf of collectLeaves(whole)) {
      offset = roundUp(offset, alignmentOf(leaf.type));
      captures.push({ name: leaf.name, source: { global, leaf }, words: wordCount(leaf.type), buffer, offset });
      offset += leaf.placement.size;
    }
    return roundUp(offset, alignmentOf(whole.type));
  };
  for (const global of outputsOf(merged)) {
    const { xfb_buffer: buffer = 0, xfb_offset: start } = global.qualifiers.layout;
    const type = global.type.innermost;
    if (!isBlock(global)) {
      if (start !== undefined)
        capture(
          global,
          { name: global.name, type: global.type, offset: 0, placement: tightPlacement(global.type) },
          buffer,
          start,
        );
      continue;
    }
    const { members, size } = tightPlacement(type);
    elementSuffixes(global.type).forEach((suffix, element) => {
      let next = start;
      type.fields.forEach((field, index) => {
        const offset =
          field.qualifiers.layout.xfb_offset ??
          (next === undefined ? undefined : roundUp(next, alignmentOf(field.type)));
        if (offset === undefined) return;
        const name = global.name ? `${type.name}${suffix}.${field.name}` : field.name;
        const member = {
          name,
          type: field.type,
          offset: element * size + members[index].offset,
          placement: members[index].placement,
        };
        const end = capture(global, member, buffer + element, offset);
        if (start !== undefined) next = end;
      });
    });
  }
  captures.sort((a, b) => a.buffer - b.buffer || a.offset - b.offset);
  return { captures, strides: layoutStrides(merged, captures) };
}

function alignmentOf(type: Type): number {
  return type.contains64Bits ? 8 : 4;
}

function layoutStrides({ units }: LinkableStage, captures: Capture[]): Map<number, number> {
  const declared = new Map<number, number>();
  for (const [buffer, stride] of units.flatMap(({ feedbackStrides }) => [...feedbackStrides])) {
    if ((declared.get(buffer) ?? stride) !== stride)
      failLink(`two shaders give buffer ${buffer} different values of xfb_stride`);
    declared.set(buffer, stride);
  }
  const strides = new Map<number, number>();
  for (const buffer of new Set(captures.map((each) => each.buffer))) {
    let end = 0;
    let alignment = 4;
    for (const { source, offset, words, name } of captures.filter((each) => each.buffer === buffer)) {
      if (offset < end)
        failAt(
          source!.global,
          `${quote(name)} at xfb_offset ${offset} overlaps the output before it in buffer ${buffer}`,
        );
      end = offset + words * 4;
      alignment = Math.max(alignment, alignmentOf(source!.leaf.type));
    }
    const stride = declared.get(buffer) ?? roundUp(end, alignment);
    if (stride < end) failLink(`buffer ${buffer} has xfb_stride ${stride}, but its outputs reach byte ${end}`);
    if (stride % alignment !== 0)
      failLink(`buffer ${buffer} captures doubles, so its xfb_stride must be a multiple of 8`);
    strides.set(buffer, stride);
  }
  return strides;
}

/** `slotOf` gives the slot of an output's first word. */
export function finishFeedback(
  { captures, strides }: FeedbackPlan,
  slotOf: (global: Global) => number,
  limits: ShaderLimits,
): Pick<LinkedProgram, 'feedbackVaryings' | 'feedbackBuffers'> {
  const feedbackBuffers = [...strides].map(([binding, stride]): FeedbackBuffer => {
    requireAtMost('the number of transform feedback buffers', binding + 1, limits.MAX_TRANSFORM_FEEDBACK_BUFFERS);
    requireAtMost(
      `the number of components captured in buffer ${binding}`,
      stride / 4,
      limits.MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS,
    );
    return { binding, stride, stream: -1, activeVariables: [], slots: new Array<number>(stride / 4).fill(-1) };
  });
  const feedbackVaryings = captures.map(({ name, source, words, buffer: binding, offset }, index): FeedbackVarying => {
    const bufferIndex = feedbackBuffers.findIndex((buffer) => buffer.binding === binding);
    const buffer = feedbackBuffers[bufferIndex];
    buffer?.activeVariables.push(index);
    if (!source) return { name, type: 0, arraySize: words, bufferIndex, offset };
    const { global, leaf } = source;
    const { stream = 0 } = global.qualifiers.layout;
    if (buffer.stream >= 0 && buffer.stream !== stream)
      failAt(global, `${describe(global)} is in stream ${stream}, but its buffer captures stream ${buffer.stream}`);
    buffer.stream = stream;
    for (let word = 0; word < words; word++) buffer.slots[offset / 4 + word] = slotOf(global) + leaf.offset / 4 + word;
    return { name, type: typeEnum(leaf.type.element), arraySize: leaf.type.length || 1, bufferIndex, offset };
  });
  for (const buffer of feedbackBuffers) buffer.stream = Math.max(buffer.stream, 0);
  return { feedbackVaryings, feedbackBuffers };
}
