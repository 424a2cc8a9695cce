// A list keeps the vertices that a draw would have read when the list was made, and gives them between Begin and End.
import * as GL from '../../../generated/constants.js';
import { requireUnmapped } from '../../commands/buffers/targets.js';
import { requireMode } from '../../commands/draw/primitives.js';
import { currentValue, storeCurrent } from '../../commands/vertex-arrays/current-values.js';
import type { Context } from '../../model/context.js';
import { ForeignPointer } from '../../model/foreign.js';
import { fail } from '../../model/rule.js';
import { commonRules, requireEnum, requireNonNegative } from '../../model/rules/common.js';
import { drawRules } from '../../model/rules/draw.js';
import { bytesOf } from '../../model/values.js';
import { listOf } from '../limits.js';
import { readElements, type ElementsType, type Memory } from '../memory.js';
import { compatibilityRules } from '../rules.js';
import { stateOf } from '../state.js';
import { elementValues, type ElementValue } from '../vertices/elements.js';
import { Location } from '../vertices/locations.js';
import { begin, end } from '../vertices/primitives.js';
import type { Step } from './state.js';

/** A command's arguments, by their names in the API's description. */
export type Named = Readonly<Record<string, unknown>>;

/** `null` restarts the primitive. */
type Vertex = readonly ElementValue[] | null;

const MOST_VERTICES = 1 << 22;

const INDEX_TYPES: Readonly<Record<number, ElementsType>> = {
  [GL.UNSIGNED_BYTE]: Uint8Array,
  [GL.UNSIGNED_SHORT]: Uint16Array,
  [GL.UNSIGNED_INT]: Uint32Array,
};

function requireCount(count: number): void {
  requireNonNegative('count', count);
  const reason = `a draw in a display list can have at most ${MOST_VERTICES} vertices`;
  if (count > MOST_VERTICES) fail(commonRules.outOfMemory, { bytes: count * 16, reason });
}

function readIndices({ vertices }: Context, type: number, count: number, given: unknown): ArrayLike<number> {
  requireEnum('index type', type, Object.keys(INDEX_TYPES).map(Number));
  const Elements = INDEX_TYPES[type];
  const buffer = vertices.elementBuffer.target;
  if (!buffer) {
    const memory = given instanceof ForeignPointer ? given : bytesOf(given);
    if (!memory && count > 0) fail(drawRules.noElementBuffer, { array: vertices.binding.target! });
    return readElements(memory, Elements, count, 'indices');
  }
  if (typeof given === 'object' && given !== null) fail(commonRules.clientArray, { parameter: 'indices' });
  const offset = Number(given);
  requireNonNegative('indices', offset);
  requireUnmapped(buffer);
  const bytes = new Uint8Array(count * Elements.BYTES_PER_ELEMENT);
  bytes.set(buffer.store?.read().subarray(offset, Math.min(offset + bytes.length, buffer.size)) ?? []);
  return new Elements(bytes.buffer);
}

function readVertices(context: Context, draw: Named): Vertex[] {
  const count = Number(draw.count) | 0;
  requireCount(count);
  if ('first' in draw) {
    const first = Number(draw.first) | 0;
    requireNonNegative('first', first);
    return listOf(count, (index) => elementValues(context, first + index));
  }
  const type = Number(draw.type);
  const indices = readIndices(context, type, count, draw.indices);
  const { primitiveRestart, primitiveRestartFixedIndex, primitiveRestartIndex } = context.vertices;
  let restart = primitiveRestart ? primitiveRestartIndex : -1;
  if (primitiveRestartFixedIndex) restart = 256 ** INDEX_TYPES[type].BYTES_PER_ELEMENT - 1;
  const known = new Map<number, Vertex>([[restart, null]]);
  return Array.from(indices, (index) => {
    if (!known.has(index)) known.set(index, elementValues(context, Math.max(0, index + Number(draw.basevertex ?? 0))));
    return known.get(index) as Vertex;
  });
}

function store(context: Context, vertex: readonly ElementValue[]): void {
  for (const { location, type, values } of vertex) storeCurrent(context, location, type, values);
}

function drawVertices(context: Context, mode: number, vertices: readonly Vertex[]): void {
  const { gate, versions } = stateOf(context);
  if (gate.isInsidePrimitive) fail(compatibilityRules.insidePrimitive);
  const before = (vertices.find((vertex) => vertex !== null) ?? []).map(({ location }) => {
    const type = context.vertices.currentTypes[location];
    return { location, type, values: currentValue(context, location, type) };
  });
  begin(context, mode);
  for (const vertex of vertices) {
    if (vertex) store(context, vertex);
    else {
      versions.material++;
      end(context);
      begin(context, mode);
    }
  }
  versions.material++;
  end(context);
  store(context, before);
  versions.material++;
}

function separateDraws(call: Named): Named[] {
  if (!('drawcount' in call)) return [call];
  const count = Number(call.drawcount) | 0;
  requireNonNegative('drawcount', count);
  const columns = ['first', 'count', 'basevertex']
    .filter((name) => name in call)
    .map((name) => [name, readElements(call[name] as Memory, Int32Array, count, name)] as const);
  return listOf(count, (index) => ({
    type: call.type,
    indices: (call.indices as unknown[] | undefined)?.[index],
    ...Object.fromEntries(columns.map(([name, values]) => [name, values[index]])),
  }));
}

export function drawStep(context: Context, name: string, call: Named): Step {
  const [mode, start, last] = [call.mode, call.start, call.end].map(Number);
  requireMode(context, mode);
  if (last < start) fail(drawRules.reversedRange, { start, end: last });
  const draws = separateDraws(call).map((draw) => readVertices(context, draw));
  return (running) => {
    running.command = name;
    for (const vertices of draws) drawVertices(running, mode, vertices);
  };
}

export function elementStep(context: Context, index: number): Step {
  const { primitiveRestart, primitiveRestartIndex } = context.vertices;
  if (primitiveRestart && index >>> 0 === primitiveRestartIndex) {
    return (running) => {
      const { gate, assembler } = stateOf(running);
      if (!gate.isInsidePrimitive) return;
      end(running);
      begin(running, assembler.mode);
    };
  }
  requireNonNegative('i', index);
  const vertex = elementValues(context, index);
  const hasColor = vertex.some(({ location }) => location === Location.color);
  return (running) => {
    if (hasColor) stateOf(running).versions.material++;
    store(running, vertex);
  };
}
