import * as GL from '../../../generated/constants.js';
import { defineRules, rule } from '../../model/rule.js';
import { section } from '../rules.js';

export const listRules = defineRules('list', {
  zeroName: rule(GL.INVALID_VALUE, section('21.4'), () => 'no display list has the name 0. Get a name from genLists.'),
  alreadyOpen: rule(
    GL.INVALID_OPERATION,
    section('21.4'),
    ({ name }: { name: number }) => `display list ${name} is still being made. Call endList first.`,
  ),
  noneOpen: rule(GL.INVALID_OPERATION, section('21.4'), () => 'no display list is being made. Call newList first.'),
  runaway: rule(
    GL.OUT_OF_MEMORY,
    section('21.4'),
    ({ name }: { name: number }) =>
      `lists call one another without end, so this call runs no more of them. List ${name} is one of them.`,
  ),
  notStorable: rule(
    GL.INVALID_OPERATION,
    section('21.4.1'),
    () => 'a display list cannot hold an instanced or indirect command. Call it after endList.',
  ),
});
