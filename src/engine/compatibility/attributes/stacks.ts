// §21.6: the attribute stacks.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { DIRTY_ALL } from '../../model/dirty.js';
import { fail } from '../../model/rule.js';
import type { StateTable } from '../../model/state-table.js';
import type { Bodies } from '../body.js';
import { stateOf } from '../state.js';
import { saveClientGroups } from './client-groups.js';
import { attributeStackRules as rules } from './rules.js';
import { saveServerGroups } from './server-groups.js';

const DEPTH = 16;

type Stack = 'server' | 'client';

function push(context: Context, stack: Stack, mask: number): void {
  const entries = stateOf(context).attributeStacks[stack];
  if (entries.length === DEPTH) fail(rules.full, { stack, depth: DEPTH });
  entries.push((stack === 'server' ? saveServerGroups : saveClientGroups)(context, mask));
}

function pop(context: Context, stack: Stack): void {
  const state = stateOf(context);
  const restore = state.attributeStacks[stack].pop() ?? fail(rules.empty, { stack });
  restore();
  state.settingsChanged();
  state.versions.lights++;
  state.versions.matrices++;
  context.changed(DIRTY_ALL);
}

export const ATTRIBUTE_STACK_BODIES: Bodies = {
  pushAttrib: (context, mask: number) => push(context, 'server', mask),
  popAttrib: (context) => pop(context, 'server'),
  pushClientAttrib: (context, mask: number) => push(context, 'client', mask),
  popClientAttrib: (context) => pop(context, 'client'),
};

export const attributeStackState: StateTable = () => ({
  [GL.ATTRIB_STACK_DEPTH]: { type: 'integer', get: (context) => stateOf(context).attributeStacks.server.length },
  [GL.CLIENT_ATTRIB_STACK_DEPTH]: { type: 'integer', get: (context) => stateOf(context).attributeStacks.client.length },
  [GL.MAX_ATTRIB_STACK_DEPTH]: { type: 'integer', get: () => DEPTH },
  [GL.MAX_CLIENT_ATTRIB_STACK_DEPTH]: { type: 'integer', get: () => DEPTH },
});
