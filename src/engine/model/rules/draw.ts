import * as GL from '../../../generated/constants.js';
import { primitiveName } from '../../registry/enum-names.js';
import type { GLObject } from '../object.js';
import { defineRules, rule, warning } from '../rule.js';

type OfAttribute = { attribute: string; array: GLObject };

export const drawRules = defineRules('draw', {
  badMode: rule(GL.INVALID_ENUM, '10.4', ({ mode }: { mode: number }) =>
    mode >= GL.QUADS && mode <= GL.POLYGON
      ? `${primitiveName(mode)} was removed from the core profile. Draw triangles instead.`
      : `${primitiveName(mode)} is not a primitive mode.`,
  ),
  needsPatches: rule(
    GL.INVALID_OPERATION,
    '11.2',
    ({ mode }: { mode: number }) =>
      `a tessellation shader is in use, so the mode must be PATCHES, not ${primitiveName(mode)}.`,
  ),
  needsTessellation: rule(GL.INVALID_OPERATION, '11.2', () => 'PATCHES needs a tessellation evaluation shader.'),
  wrongGeometryInput: rule(
    GL.INVALID_OPERATION,
    '11.3.1',
    ({ expected, given }: { expected: number; given: number }) =>
      `the geometry shader takes ${primitiveName(expected)}, but this draw gives it ${primitiveName(given)}.`,
  ),
  noElementBuffer: rule(
    GL.INVALID_OPERATION,
    'E.2.2',
    ({ array }: { array: GLObject }) =>
      `${array} has no element buffer to read indices from. Bind one to ELEMENT_ARRAY_BUFFER while the vertex array is bound.`,
  ),
  reversedRange: rule(
    GL.INVALID_VALUE,
    '10.4',
    ({ start, end }: { start: number; end: number }) => `end (${end}) is less than start (${start}).`,
  ),
  misalignedCommand: rule(
    GL.INVALID_VALUE,
    '10.4',
    ({ parameter, value }: { parameter: string; value: number }) =>
      `${parameter} is ${value}; it must be a multiple of 4.`,
  ),
  commandOutside: rule(
    GL.INVALID_OPERATION,
    '10.4',
    ({ buffer, end }: { buffer: GLObject; end: number }) =>
      `the command would read up to byte ${end} of ${buffer}, which has ${buffer.bytes}.`,
  ),
  noComputeShader: rule(GL.INVALID_OPERATION, '19', () => 'no program with a compute shader is in use.'),

  noProgram: warning('7.3', () => 'no program with a vertex shader is in use, so nothing is drawn. Call useProgram.'),
  attributeWithoutBuffer: warning(
    '10.3.9',
    ({ attribute, array }: OfAttribute) =>
      `${attribute} is enabled in ${array} but has no buffer, so it reads zero. Bind a buffer before vertexAttribPointer, and do not delete it while the vertex array is bound.`,
  ),
  attributeTypeMismatch: warning(
    '10.2.1',
    ({ attribute, array, given }: OfAttribute & { given: string }) =>
      `${attribute} is fed ${given} data by ${array}, so its value is undefined. Integer inputs need the I commands, such as vertexAttribIPointer, and doubles the L commands.`,
  ),
  attributePastBuffer: warning(
    '6.4',
    ({
      attribute,
      buffer,
      element,
      available,
    }: {
      attribute: string;
      buffer: GLObject;
      element: number;
      available: number;
    }) =>
      `${attribute} reads element ${element}, past the end of ${buffer}, whose ${buffer.bytes} bytes hold ${available}. What lies outside reads zero.`,
  ),
  indicesPastBuffer: warning(
    '6.4',
    ({ buffer, end }: { buffer: GLObject; end: number }) =>
      `the indices reach byte ${end}, past the end of ${buffer}, which has ${buffer.bytes}. count is a number of indices, not of bytes or triangles.`,
  ),
  blockNotBacked: warning(
    '7.6.3',
    ({ block, point, size, available }: { block: string; point: string; size: number; available: number }) =>
      `${block} needs ${size} bytes from ${point}, which has ${available}. The rest reads zero. Check bindBufferBase and the block's binding.`,
  ),
});
