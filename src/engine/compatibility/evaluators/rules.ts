import * as GL from '../../../generated/constants.js';
import { defineRules, rule } from '../../model/rule.js';
import { section } from '../rules.js';

export const evaluatorRules = defineRules('evaluator', {
  badAxis: rule(GL.INVALID_VALUE, section('21.1'), ({ problem }: { problem: string }) => `${problem}.`),
  activeUnit: rule(
    GL.INVALID_OPERATION,
    section('21.1'),
    () => 'maps can be defined only while the active texture unit is TEXTURE0.',
  ),
  answerTooLong: rule(
    GL.INVALID_OPERATION,
    section('21.1'),
    ({ bytes, bufSize }: { bytes: number; bufSize: number }) =>
      `the answer has ${bytes} bytes, but bufSize is ${bufSize}.`,
  ),
});
