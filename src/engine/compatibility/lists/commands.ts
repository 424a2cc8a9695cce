// §21.4: display lists.
import * as GL from '../../../generated/constants.js';
import type { Call } from '../../model/capture.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import { requireEnum, requireNonNegative } from '../../model/rules/common.js';
import type { StateTable } from '../../model/state-table.js';
import type { Bodies } from '../body.js';
import type { Memory } from '../memory.js';
import { stateOf } from '../state.js';
import { stepOf } from './compile.js';
import { MAX_LIST_NESTING, readOffsets, runList, runOffsets } from './replay.js';
import { listRules as rules } from './rules.js';
import { deleteLists, generateLists, listsOf, obtainList, type Step } from './state.js';
import { joinVertexRuns } from './vertex-runs.js';

function newList(context: Context, name: number, mode: number): void {
  const { gate, lists } = stateOf(context);
  if (name === 0) fail(rules.zeroName);
  requireEnum('mode', mode, [GL.COMPILE, GL.COMPILE_AND_EXECUTE]);
  if (lists.open) fail(rules.alreadyOpen, { name: lists.open.name });
  const steps: Step[] = [];
  // Another observer, or the debug callback, can make calls inside a call.
  const calls: Call[] = [];
  const stopObserving = context.observeCalls({ before: (call) => calls.push(call), after: () => calls.pop() });
  lists.open = { name, mode, steps, stopObserving };
  gate.compiler = {
    compile(): boolean {
      const step = stepOf(context, calls.at(-1)!);
      if (step) steps.push(step);
      return !step || mode === GL.COMPILE_AND_EXECUTE;
    },
  };
}

function endList(context: Context): void {
  const { gate, lists } = stateOf(context);
  const open = lists.open ?? fail(rules.noneOpen);
  open.stopObserving();
  gate.compiler = lists.open = null;
  obtainList(context, open.name).steps = joinVertexRuns(open.steps);
}

export const LIST_BODIES: Bodies = {
  newList,
  endList,
  callList: (context, name: number) => (name === 0 ? fail(rules.zeroName) : runList(context, name)),
  callLists: (context, count: number, type: number, lists: Memory) =>
    runOffsets(context, readOffsets(count, type, lists)),
  isList: (context, name: number) => listsOf(context).find(name) !== null,
  listBase(context, base: number): void {
    stateOf(context).lists.base = base;
  },
  genLists(context, range: number): number {
    requireNonNegative('range', range);
    return generateLists(context, range);
  },
  deleteLists(context, first: number, range: number): void {
    requireNonNegative('range', range);
    deleteLists(context, first, range);
  },
};

export const listState: StateTable = () => ({
  [GL.LIST_BASE]: { type: 'mask', get: (context) => stateOf(context).lists.base },
  [GL.LIST_INDEX]: { type: 'mask', get: (context) => stateOf(context).lists.open?.name ?? 0 },
  [GL.LIST_MODE]: { type: 'integer', get: (context) => stateOf(context).lists.open?.mode ?? 0 },
  [GL.MAX_LIST_NESTING]: { type: 'integer', get: () => MAX_LIST_NESTING },
});
