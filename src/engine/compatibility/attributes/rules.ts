import * as GL from '../../../generated/constants.js';
import { defineRules, rule } from '../../model/rule.js';
import { section } from '../rules.js';

export const attributeStackRules = defineRules('attribute-stack', {
  full: rule(
    GL.STACK_OVERFLOW,
    section('21.6'),
    ({ stack, depth }: { stack: string; depth: number }) =>
      `the ${stack} attribute stack already holds ${depth} entries, which is MAX_${stack === 'client' ? 'CLIENT_' : ''}ATTRIB_STACK_DEPTH. Each push needs a pop.`,
  ),
  empty: rule(
    GL.STACK_UNDERFLOW,
    section('21.6'),
    ({ stack }: { stack: string }) => `nothing has been pushed on the ${stack} attribute stack.`,
  ),
});
