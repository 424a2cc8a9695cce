// §21.2 and §21.3: selection and feedback.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { ForeignPointer } from '../../model/foreign.js';
import { fail, rejectType, requireLength } from '../../model/rule.js';
import { requireEnum, requireNonNegative } from '../../model/rules/common.js';
import type { StateTable, StateVariable } from '../../model/state-table.js';
import type { Bodies, Body } from '../body.js';
import type { Memory } from '../memory.js';
import { stateOf } from '../state.js';
import { ARRAY_BODIES } from '../vertices/arrays.js';
import { renderModeRules as rules } from './rules.js';
import { FEEDBACK_TYPES, ResultBuffer, type RenderModeState } from './state.js';

const MAX_NAME_STACK_DEPTH = 64;

const modesOf = (context: Context): RenderModeState => stateOf(context).renderModes;

function newBuffer(context: Context, mode: number, size: number, memory: Memory): ResultBuffer {
  requireNonNegative('size', size);
  if (modesOf(context).mode === mode) fail(rules.bufferInUse);
  if (memory === null && size > 0) rejectType('buffer', 'is null');
  if (memory !== null && !(memory instanceof ForeignPointer)) requireLength(memory, size, 'buffer');
  return new ResultBuffer(memory, size);
}

function leaveMode(modes: RenderModeState): number {
  if (modes.mode !== GL.SELECT) return modes.mode === GL.FEEDBACK ? modes.feedback!.deliver() : 0;
  modes.recordHit();
  const { hits } = modes;
  modes.hits = modes.names.length = 0;
  return modes.selection!.deliver() < 0 ? -1 : hits;
}

function renderMode(context: Context, mode: number): number {
  const state = stateOf(context);
  const modes = state.renderModes;
  requireEnum('mode', mode, [GL.RENDER, GL.SELECT, GL.FEEDBACK]);
  if (mode === GL.SELECT && !modes.selection) fail(rules.noBuffer, { command: 'selectBuffer' });
  if (mode === GL.FEEDBACK && !modes.feedback) fail(rules.noBuffer, { command: 'feedbackBuffer' });
  const result = leaveMode(modes);
  modes.mode = mode;
  state.gate.dropsClears = mode !== GL.RENDER;
  state.settingsChanged();
  return result;
}

/** `change` gives the new stack. */
function nameCommand(change: (names: readonly number[], name: number) => number[]): Body {
  return (context, name: number) => {
    const modes = modesOf(context);
    if (modes.mode !== GL.SELECT) return;
    const names = change(modes.names, name);
    modes.recordHit();
    modes.names.splice(0, Infinity, ...names);
  };
}

export const RENDER_MODE_BODIES: Bodies = {
  renderMode,
  initNames: nameCommand(() => []),
  popName: nameCommand((names) => (names.length > 0 ? names.slice(0, -1) : fail(rules.nameStackEmpty))),
  loadName: nameCommand((names, name) =>
    names.length > 0 ? [...names.slice(0, -1), name] : fail(rules.noNameToReplace),
  ),
  pushName: nameCommand((names, name) =>
    names.length < MAX_NAME_STACK_DEPTH ? [...names, name] : fail(rules.nameStackFull, { depth: names.length }),
  ),
  passThrough: (context, token: number) => modesOf(context).report([GL.PASS_THROUGH_TOKEN, token], []),
  selectBuffer(context, size: number, memory: Memory): void {
    modesOf(context).selection = newBuffer(context, GL.SELECT, size, memory);
  },
  feedbackBuffer(context, size: number, type: number, memory: Memory): void {
    requireEnum('type', type, FEEDBACK_TYPES);
    modesOf(context).feedback = newBuffer(context, GL.FEEDBACK, size, memory);
    modesOf(context).feedbackType = type;
  },
  getPointerv(context, pname: number): unknown[] {
    const isSelection = pname === GL.SELECTION_BUFFER_POINTER;
    if (!isSelection && pname !== GL.FEEDBACK_BUFFER_POINTER) return ARRAY_BODIES.getPointerv(context, pname);
    const memory = modesOf(context)[isSelection ? 'selection' : 'feedback']?.memory;
    return [memory instanceof ForeignPointer ? memory.address : 0];
  },
};

function row(read: (modes: RenderModeState) => number): StateVariable {
  return { type: 'integer', get: (context) => read(modesOf(context)) };
}

export const renderModeState: StateTable = () => ({
  [GL.RENDER_MODE]: row(({ mode }) => mode),
  [GL.NAME_STACK_DEPTH]: row(({ names }) => names.length),
  [GL.MAX_NAME_STACK_DEPTH]: row(() => MAX_NAME_STACK_DEPTH),
  [GL.SELECTION_BUFFER_SIZE]: row(({ selection }) => selection?.size ?? 0),
  [GL.FEEDBACK_BUFFER_SIZE]: row(({ feedback }) => feedback?.size ?? 0),
  [GL.FEEDBACK_BUFFER_TYPE]: row(({ feedbackType }) => feedbackType),
});
