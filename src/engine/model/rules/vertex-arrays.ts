import * as GL from '../../../generated/constants.js';
import { enumName } from '../../registry/enum-names.js';
import type { GLObject } from '../object.js';
import { defineRules, rule, warning } from '../rule.js';

export const vertexRules = defineRules('vertex-array', {
  noneBound: rule(
    GL.INVALID_OPERATION,
    '10.3.1',
    () =>
      'no vertex array is bound, and the core profile has no default one. Make one with genVertexArrays and bindVertexArray.',
  ),
  badSize: rule(
    GL.INVALID_VALUE,
    '10.3.2',
    ({ size }: { size: number }) => `size is ${enumName(size)}, but it counts the components of one vertex: 1 to 4.`,
  ),
  badCombination: rule(
    GL.INVALID_OPERATION,
    '10.3.2',
    ({ size, type, problem }: { size: number; type: number; problem: string }) =>
      `size ${enumName(size)} with type ${enumName(type)}: ${problem}.`,
  ),
  noArrayBuffer: rule(
    GL.INVALID_OPERATION,
    '10.3.2',
    ({ pointer }: { pointer: number | string }) =>
      `pointer is ${pointer}, but no buffer is bound to ARRAY_BUFFER for it to be an offset into. Call bindBuffer first.`,
  ),
  patchSize: rule(
    GL.INVALID_VALUE,
    '10.1.15',
    ({ value, limit }: { value: number; limit: number }) => `a patch has 1 to ${limit} vertices, not ${value}.`,
  ),
  strayElementBuffer: warning(
    '10.3.1',
    ({ buffer }: { buffer: GLObject }) =>
      `${buffer} was bound to ELEMENT_ARRAY_BUFFER while no vertex array is bound. That binding belongs to a vertex array, so no draw will use it. Bind the vertex array first.`,
    GL.DEBUG_TYPE_PORTABILITY,
    GL.DEBUG_SEVERITY_LOW,
  ),
});
