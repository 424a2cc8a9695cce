/**
 * A place is a variable or a part of one. Wherever it lives, selecting from it only moves a byte offset, and reading
 * or writing it comes down to its backing's words.
 */
import type { Value } from '../../ir/ir.js';
import { isConstant } from '../../ir/ir.js';
import type { ShaderBuilder } from '../../ir/shader-builder.js';
import { tightPlacement, type Placement } from '../placement.js';
import { basicType, subscriptCount, subscriptType, type Type } from '../types.js';

/** A subscript known only at run time, already clamped below `count`. */
export interface Step {
  index: Value;
  stride: number;
  count: number;
}

export interface Backing {
  /** Holds bools as the API does, where any word but 0 is true. */
  readonly external: boolean;
  /** Nothing changes it while the shader runs. */
  readonly fixed: boolean;
  read(place: Place, offset: number): Value;
  write(place: Place, offset: number, word: Value): void;
}

export interface Place {
  type: Type;
  backing: Backing;
  placement: Placement;
  offset: number;
  steps: readonly Step[];
  /** How many of the next array dimensions choose a vertex or a buffer, and not an offset. */
  outer: number;
  /** The vertex or buffer chosen so far. */
  selector: Value | null;
  swizzle: number[] | null;
  /** All its scalars, where they are at hand. Most variables are never assigned again, and are read from here. */
  values: Value[] | null;
}

const NO_STEPS: readonly Step[] = [];
/** Keeps the offset of any element of an array sized at run time from wrapping around. */
const LARGEST_OFFSET = 0x3fffffff;

export function makePlace(
  type: Type,
  backing: Backing,
  placement = tightPlacement(type),
  offset = 0,
  outer = 0,
): Place {
  return { type, backing, placement, offset, steps: NO_STEPS, outer, selector: null, swizzle: null, values: null };
}

function part(place: Place, type: Type, placement: Placement, offset: number): Place {
  const { backing, steps, selector } = place;
  return {
    type,
    backing,
    placement,
    offset: place.offset + offset,
    steps,
    outer: 0,
    selector,
    swizzle: null,
    values: null,
  };
}

export function fieldPlace(place: Place, index: number): Place {
  const { offset, placement } = place.placement.members[index];
  return part(place, place.type.fields[index].type, placement, offset);
}

export function swizzlePlace(place: Place, components: number[]): Place {
  const swizzled = part(place, basicType(place.type.base, components.length), place.placement, 0);
  const earlier = place.swizzle;
  swizzled.swizzle = earlier ? components.map((component) => earlier[component]) : components;
  return swizzled;
}

/** Any index is safe: one that is out of range takes the nearest element. */
export function elementPlace(b: ShaderBuilder, place: Place, index: Value, signed: boolean): Place {
  const { type, placement, swizzle } = place;
  const count = subscriptCount(type) || Math.floor(LARGEST_OFFSET / placement.stride);
  let clamped = signed ? b.smin(b.smax(index, 0), count - 1) : b.umin(index, count - 1);
  if (place.outer > 0) {
    const chosen = part(place, type.element, placement, 0);
    chosen.outer = place.outer - 1;
    chosen.selector = place.selector ? b.iadd(b.imul(place.selector, count), clamped) : clamped;
    return chosen;
  }
  if (swizzle) clamped = choose(b, clamped, 0, count, (position) => b.int(swizzle[position]));
  const fixed = isConstant(clamped);
  const element = part(
    place,
    subscriptType(type),
    placement.element!,
    fixed ? clamped.immediate * placement.stride : 0,
  );
  if (!fixed)
    element.steps = [
      ...place.steps,
      { index: clamped, stride: placement.stride, count: swizzle ? Math.max(...swizzle) + 1 : count },
    ];
  return element;
}

/** Selects `option(index)`, for an index from `start` up to `end`, by a tree of comparisons. */
export function choose(
  b: ShaderBuilder,
  index: Value,
  start: number,
  end: number,
  option: (index: number) => Value,
): Value {
  if (isConstant(index)) return option(index.immediate);
  if (end - start === 1) return option(start);
  const middle = (start + end) >> 1;
  return b.select(b.slt(index, middle), choose(b, index, start, middle, option), choose(b, index, middle, end, option));
}

/** The part of a place's offset that is known only at run time, in units of `unit` bytes. */
export function dynamicOffset(b: ShaderBuilder, { steps }: Place, unit = 1): Value {
  let offset = b.int(0);
  for (const { index, stride } of steps) offset = b.iadd(offset, b.imul(index, stride / unit));
  return offset;
}

function componentOffset({ type, placement, swizzle, offset }: Place, index: number): number {
  if (type.columns === 1) return offset + (swizzle ? swizzle[index] : index) * placement.stride;
  return offset + Math.floor(index / type.rows) * placement.stride + (index % type.rows) * placement.element!.stride;
}

function parts(b: ShaderBuilder, place: Place): Place[] {
  const { type } = place;
  if (!type.isArray) return type.fields.map((_, index) => fieldPlace(place, index));
  return Array.from({ length: type.length }, (_, index) => elementPlace(b, place, b.int(index), false));
}

/** The flattened scalars. */
export function load(b: ShaderBuilder, place: Place, values: Value[] = []): Value[] {
  const { type, backing } = place;
  if (type.depth > 0) {
    for (const each of parts(b, place)) load(b, each, values);
    return values;
  }
  for (let index = 0; index < type.size; index++) {
    const offset = componentOffset(place, index);
    const word = backing.read(place, offset);
    if (type.contains64Bits) values.push(b.pair(word, backing.read(place, offset + 4)));
    else values.push(type.base === 'bool' && backing.external ? b.ine(word, 0) : word);
  }
  return values;
}

export function store(b: ShaderBuilder, place: Place, values: Value[], start = 0): void {
  const { type, backing } = place;
  if (type.depth > 0) {
    let next = start;
    for (const each of parts(b, place)) {
      store(b, each, values, next);
      next += each.type.size;
    }
    return;
  }
  for (let index = 0; index < type.size; index++) {
    const offset = componentOffset(place, index);
    const value = values[start + index];
    if (type.contains64Bits) value.args.forEach((word, half) => backing.write(place, offset + half * 4, word));
    else backing.write(place, offset, type.base === 'bool' && backing.external ? b.and(value, 1) : value);
  }
}

/** Doubles and 64-bit integers become their two words. */
export function toWords(values: Value[]): Value[] {
  return values.some(({ type }) => type === 'double')
    ? values.flatMap((value) => (value.type === 'double' ? value.args : value))
    : values;
}
