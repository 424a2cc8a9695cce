import * as GL from '../../../generated/constants.js';
import { defineRules, rule } from '../../model/rule.js';

const ERRORS = 'ATI_fragment_shader, Errors';

export const registerShaderRules = defineRules('register-shader', {
  emptyRange: rule(GL.INVALID_VALUE, ERRORS, () => 'range is 0; it must be at least 1.'),
  outOfTurn: rule(GL.INVALID_OPERATION, ERRORS, ({ isOpen }: { isOpen: boolean }) =>
    isOpen
      ? 'a shader is being defined. Call endFragmentShaderATI first.'
      : 'no shader is being defined. Call beginFragmentShaderATI first.',
  ),
  invalid: rule(GL.INVALID_OPERATION, ERRORS, (problem: string) => `${problem}.`),
});
