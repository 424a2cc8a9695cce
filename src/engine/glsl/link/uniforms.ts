/** OpenGL 4.6 §7.6 to §7.8: the default block, uniform and storage blocks, and atomic counters. */
import type { Stage } from '../../ir/shader.js';
import { quote } from '../diagnostics.js';
import type { ShaderLimits } from '../limits.js';
import { bufferPacking, placementOf, roundUp, tightPlacement, wordCount } from '../placement.js';
import type { Block, BufferLayout, LinkedProgram, Uniform } from '../reflection.js';
import { flatKinds, wordsPerScalar } from '../types.js';
import { isFixedFunction } from '../variable.js';
import { failAt, requireAtMost } from './errors.js';
import { describe, isBlock, type Global } from './globals.js';
import { uniformLocationCount } from './locations.js';
import { collectLeaves, elementSuffixes, firstFit, typedResource, type Leaf } from './resources.js';

type UniformLists = Pick<
  LinkedProgram,
  | 'uniforms'
  | 'locations'
  | 'initialUniforms'
  | 'uniformBlocks'
  | 'storageBlocks'
  | 'bufferVariables'
  | 'atomicCounterBuffers'
>;

export interface UniformLayout {
  lists: UniformLists;
  /** A default-block uniform's first word; a block's, or an atomic counter's buffer's, first index in its list. */
  positions: Map<Global, number>;
}

const NOT_IN_BUFFER: BufferLayout = { blockIndex: -1, offset: -1, arrayStride: -1, matrixStride: -1, rowMajor: false };
const NO_LOCATION = { location: -1, word: -1, wordsPerElement: 0, atomicCounterBufferIndex: -1 };

export function isActive({ referencedBy }: Global): boolean {
  return referencedBy.length > 0;
}

export function tightLeaves({ name, type }: Pick<Leaf, 'name' | 'type'>): Leaf[] {
  return collectLeaves({ name, type, offset: 0, placement: tightPlacement(type) });
}

export function layOutUniforms(globals: Global[], limits: ShaderLimits): UniformLayout {
  const lists: UniformLists = {
    uniforms: [],
    locations: [],
    initialUniforms: new Uint32Array(0),
    uniformBlocks: [],
    storageBlocks: [],
    bufferVariables: [],
    atomicCounterBuffers: [],
  };
  const layout = { lists, positions: new Map<Global, number>() };
  const isCounter = ({ type }: Global): boolean => type.contains('atomic');
  layOutDefaultBlock(
    globals.filter((global) => !isBlock(global) && !isCounter(global)),
    layout,
    limits,
  );
  // Blocks that are shared or std140 are active even when nothing reads them.
  for (const block of globals.filter(isBlock))
    if (isActive(block) || block.qualifiers.layout.packing !== 'packed') addBlock(block, layout, limits);
  addAtomicCounters(globals.filter(isCounter), layout);
  return layout;
}

function reserveLocations(globals: Global[], locations: UniformLists['locations'], limits: ShaderLimits): void {
  for (const global of globals) {
    const { location } = global.qualifiers.layout;
    if (location === undefined) continue;
    const end = location + uniformLocationCount(global.type);
    requireAtMost('the number of uniform locations', end, limits.MAX_UNIFORM_LOCATIONS);
    for (let each = location; each < end; each++) {
      if (locations[each]) failAt(global, `${describe(global)} takes location ${each}, which another uniform has too`);
      locations[each] = 'inactive';
    }
  }
}

function layOutDefaultBlock(globals: Global[], { lists, positions }: UniformLayout, limits: ShaderLimits): void {
  const active = globals.filter(isActive);
  const { locations } = lists;
  reserveLocations(globals, locations, limits);
  const words = new Uint32Array(active.reduce((sum, { type }) => sum + wordCount(type), 0));
  let word = 0;
  let firstFree = 0;
  for (const global of active) {
    const { type, qualifiers, value } = global;
    const isSettable = !isFixedFunction(global);
    const count = isSettable ? uniformLocationCount(type) : 0;
    firstFree = firstFit(locations, 1, firstFree);
    let location = qualifiers.layout.location ?? firstFit(locations, count, firstFree);
    requireAtMost('the number of uniform locations', location + count, limits.MAX_UNIFORM_LOCATIONS);
    for (const leaf of tightLeaves(global)) {
      const uniform: Uniform = {
        ...typedResource(leaf, global.referencedBy),
        ...NOT_IN_BUFFER,
        location: isSettable ? location : -1,
        word: word + leaf.offset / 4,
        wordsPerElement: wordCount(leaf.type.element),
        atomicCounterBufferIndex: -1,
      };
      lists.uniforms.push(uniform);
      for (let element = 0; isSettable && element < uniform.arraySize; element++)
        locations[location++] = { uniform, element };
    }
    const { binding } = qualifiers.layout;
    if (binding !== undefined)
      for (let element = 0; element < type.size; element++) words[word + element] = binding + element;
    if (value) words.set(externalWords(global, value), word);
    positions.set(global, word);
    word += wordCount(type);
  }
  lists.initialUniforms = words;
}

/** Inside a shader true is all ones; in the default block it is 1. */
function externalWords({ type }: Global, value: number[]): number[] {
  const kinds = flatKinds(type).flatMap((kind) => (wordsPerScalar(kind) === 2 ? [kind, kind] : [kind]));
  return value.map((word, index) => (kinds[index] === 'bool' ? word & 1 : word));
}

function bufferLayout({ type, offset, placement }: Leaf, blockIndex: number): BufferLayout {
  const element = type.isArray ? placement.element! : placement;
  const { rowMajor } = element;
  const matrixStride = !type.element.isMatrix ? 0 : rowMajor ? element.element!.stride : element.stride;
  return { blockIndex, offset, arrayStride: type.isArray ? placement.stride : 0, matrixStride, rowMajor };
}

function addBlock(global: Global, { lists, positions }: UniformLayout, limits: ShaderLimits): void {
  const { qualifiers, referencedBy } = global;
  const type = global.type.innermost;
  const uniform = global.storage === 'uniform';
  const blocks = uniform ? lists.uniformBlocks : lists.storageBlocks;
  const placement = placementOf(type, bufferPacking(qualifiers));
  const dataSize = roundUp(placement.size, bufferPacking(qualifiers) === 'std140' ? 16 : 4);
  requireAtMost(
    `the size of ${describe(global)}`,
    dataSize,
    limits[uniform ? 'MAX_UNIFORM_BLOCK_SIZE' : 'MAX_SHADER_STORAGE_BLOCK_SIZE'],
  );
  const limit = limits[uniform ? 'MAX_UNIFORM_BUFFER_BINDINGS' : 'MAX_SHADER_STORAGE_BUFFER_BINDINGS'];
  requireAtMost(
    `the number of ${uniform ? 'uniform' : 'storage'} blocks`,
    blocks.length + global.type.elementCount,
    limit,
  );
  const activeVariables: number[] = [];
  type.fields.forEach((field, index) => {
    const member = {
      name: global.name ? `${type.name}.${field.name}` : field.name,
      type: field.type,
      ...placement.members[index],
    };
    const topLevel = field.type.isArray && field.type.depth > 1;
    for (const leaf of collectLeaves(member, !uniform)) {
      const entry = { ...typedResource(leaf, field.used ? referencedBy : []), ...bufferLayout(leaf, blocks.length) };
      const topLevelArray = {
        topLevelArraySize: topLevel ? field.type.length : 1,
        topLevelArrayStride: topLevel ? member.placement.stride : 0,
      };
      activeVariables.push(
        (uniform
          ? lists.uniforms.push({ ...entry, ...NO_LOCATION })
          : lists.bufferVariables.push({ ...entry, ...topLevelArray })) - 1,
      );
    }
  });
  positions.set(global, blocks.length);
  elementSuffixes(global.type).forEach((suffix, element) => {
    const binding = qualifiers.layout.binding === undefined ? 0 : qualifiers.layout.binding + element;
    const isReached = global.indexed || global.type.element.isArray || element <= Math.max(global.maxIndex, 0);
    blocks.push({
      name: type.name + suffix,
      referencedBy: isReached ? referencedBy : [],
      binding,
      dataSize,
      activeVariables,
    });
  });
}

function checkCounterOverlap(counters: Global[]): void {
  const owners = new Map<string, Global>();
  for (const counter of counters) {
    const { binding, offset = 0 } = counter.qualifiers.layout;
    for (let element = 0; element < counter.type.size; element++) {
      const place = `offset ${offset + element * 4} of binding ${binding}`;
      const owner = owners.get(place);
      if (owner)
        failAt(counter, `atomic counters ${quote(owner.name)} and ${quote(counter.name)} are both at ${place}`);
      owners.set(place, counter);
    }
  }
}

function addAtomicCounters(counters: Global[], { lists, positions }: UniformLayout): void {
  checkCounterOverlap(counters);
  const active = counters.filter(isActive);
  const bindings = [...new Set(active.map(({ qualifiers }) => qualifiers.layout.binding!))].sort((a, b) => a - b);
  lists.atomicCounterBuffers = bindings.map((binding, index): Block => {
    const activeVariables: number[] = [];
    const stages = new Set<Stage>();
    let dataSize = 0;
    for (const counter of active.filter(({ qualifiers }) => qualifiers.layout.binding === binding)) {
      const start = counter.qualifiers.layout.offset!;
      for (const leaf of tightLeaves(counter)) {
        const layout = bufferLayout({ ...leaf, offset: start + leaf.offset }, -1);
        const uniform = {
          ...typedResource(leaf, counter.referencedBy),
          ...layout,
          ...NO_LOCATION,
          atomicCounterBufferIndex: index,
        };
        activeVariables.push(lists.uniforms.push(uniform) - 1);
      }
      for (const stage of counter.referencedBy) stages.add(stage);
      dataSize = Math.max(dataSize, start + counter.type.size * 4);
      positions.set(counter, index);
    }
    return { name: '', referencedBy: [...stages], binding, dataSize, activeVariables };
  });
}
