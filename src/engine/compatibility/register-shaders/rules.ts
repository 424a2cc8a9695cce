import * as GL from '../../../generated/constants.js';
import { defineRules, rule, warning } from '../../model/rule.js';

const ERRORS = 'ATI_fragment_shader, Errors';

export const registerShaderRules = defineRules('register-shader', {
  emptyRange: rule(GL.INVALID_VALUE, ERRORS, () => 'range is 0; it must be at least 1.'),
  outOfTurn: rule(GL.INVALID_OPERATION, ERRORS, ({ isOpen }: { isOpen: boolean }) =>
    isOpen
      ? 'a shader is being defined. Call endFragmentShaderATI first.'
      : 'no shader is being defined. Call beginFragmentShaderATI first.',
  ),
  undefinedShader: warning(
    'ATI_fragment_shader §3.8.11',
    () =>
      'the bound shader has no valid definition, so what is drawn is undefined. Here the texture environments apply.',
  ),
  invalid: rule(GL.INVALID_OPERATION, ERRORS, (problem: string) => `${problem}.`),
});
