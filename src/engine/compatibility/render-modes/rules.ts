import * as GL from '../../../generated/constants.js';
import { defineRules, rule } from '../../model/rule.js';
import { section } from '../rules.js';

export const renderModeRules = defineRules('render-mode', {
  noBuffer: rule(
    GL.INVALID_OPERATION,
    section('21.2'),
    ({ command }: { command: string }) => `this mode has nowhere to put its results. Call ${command} first.`,
  ),
  bufferInUse: rule(
    GL.INVALID_OPERATION,
    section('21.2'),
    () => 'the array cannot change while its mode is on. Call renderMode with RENDER first.',
  ),
  noNameToReplace: rule(GL.INVALID_OPERATION, section('21.2'), () => 'the name stack is empty. Call pushName first.'),
  nameStackEmpty: rule(GL.STACK_UNDERFLOW, section('21.2'), () => 'nothing has been pushed on the name stack.'),
  nameStackFull: rule(
    GL.STACK_OVERFLOW,
    section('21.2'),
    ({ depth }: { depth: number }) => `the name stack already holds ${depth} names, which is MAX_NAME_STACK_DEPTH.`,
  ),
});
