import * as GL from '../../../generated/constants.js';
import { defineRules, rule } from '../rule.js';

export const debugRules = defineRules('debug', {
  ambiguousIds: rule(
    GL.INVALID_OPERATION,
    '20.4',
    () => 'ids mean something only within one source and type. Give both, and DONT_CARE as the severity.',
  ),
  textTooLong: rule(
    GL.INVALID_VALUE,
    '20.5',
    ({ length, limit }: { length: number; limit: number }) =>
      `the text has ${length} bytes; it must have fewer than ${limit}.`,
  ),
  groupOverflow: rule(
    GL.STACK_OVERFLOW,
    '20.6',
    ({ limit }: { limit: number }) => `the debug group stack is full at ${limit}. Is a popDebugGroup missing?`,
  ),
  groupUnderflow: rule(GL.STACK_UNDERFLOW, '20.6', () => 'no debug group has been pushed.'),
});

export const stringRules = defineRules('string', {
  extensionsAsOne: rule(
    GL.INVALID_ENUM,
    '22.2',
    () =>
      'the core profile does not list EXTENSIONS in one string. Call getStringi(EXTENSIONS, i) for each i below NUM_EXTENSIONS.',
  ),
});
