// Runs display lists.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import { requireEnum, requireNonNegative } from '../../model/rules/common.js';
import { readElements, type ElementsType, type Memory } from '../memory.js';
import { stateOf } from '../state.js';
import { listRules } from './rules.js';
import { listsOf, type Step } from './state.js';

export const MAX_LIST_NESTING = 64;
/** A list that calls itself twice would otherwise run 2⁶⁴ times. */
const MOST_REFUSALS = 1 << 16;

const NAME_TYPES = new Map<number, [Elements: ElementsType, each: number]>([
  [GL.BYTE, [Int8Array, 1]],
  [GL.UNSIGNED_BYTE, [Uint8Array, 1]],
  [GL.SHORT, [Int16Array, 1]],
  [GL.UNSIGNED_SHORT, [Uint16Array, 1]],
  [GL.INT, [Int32Array, 1]],
  [GL.UNSIGNED_INT, [Uint32Array, 1]],
  [GL.FLOAT, [Float32Array, 1]],
  // 2_BYTES to 4_BYTES.
  ...[2, 3, 4].map((each): [number, [ElementsType, number]] => [GL.FLOAT + each - 1, [Uint8Array, each]]),
]);

/** The offsets that `callLists` was given. */
export function readOffsets(count: number, type: number, lists: Memory): number[] {
  requireNonNegative('n', count);
  requireEnum('type', type, [...NAME_TYPES.keys()]);
  const [Elements, each] = NAME_TYPES.get(type)!;
  const elements = readElements(lists, Elements, count * each, 'lists');
  return Array.from({ length: count }, (_, index) => {
    let offset = 0;
    for (let part = 0; part < each; part++) offset = offset * 256 + Math.floor(elements[index * each + part]);
    return offset;
  });
}

function runSteps(context: Context, steps: readonly Step[]): void {
  for (const step of steps) {
    try {
      step(context);
    } catch (error) {
      context.recover(error);
    }
  }
}

/** What a list holds is not the program's call, so neither an open list nor an observer sees it. */
export function runList(context: Context, name: number): void {
  const { gate, lists } = stateOf(context);
  const steps = listsOf(context).find(name)?.steps;
  if (lists.depth === 0) lists.refusals = 0;
  if (!steps || lists.refusals > MOST_REFUSALS) return;
  if (lists.depth === MAX_LIST_NESTING) {
    if (++lists.refusals > MOST_REFUSALS) fail(listRules.runaway, { name });
    return;
  }
  const { compiler } = gate;
  const { capture, command } = context;
  gate.compiler = context.capture = null;
  lists.depth++;
  try {
    runSteps(context, steps);
  } finally {
    lists.depth--;
    gate.compiler = compiler;
    context.capture = capture;
    context.command = command;
  }
}

export function runOffsets(context: Context, offsets: readonly number[]): void {
  const { base } = stateOf(context).lists;
  for (const offset of offsets) runList(context, (base + offset) >>> 0);
}

/** Goes through the entry point, which checks the arguments and reports errors under the command's own name. */
export function callStep(name: string, given: readonly unknown[]): Step {
  return ({ entryPoints }) => Reflect.apply(Reflect.get(entryPoints, name), entryPoints, given);
}
