import * as GL from '../../generated/constants.js';
import { defineRules, rule } from '../model/rule.js';

/** A section of the compatibility profile's own specification. */
export const section = (number: string): string => `OpenGL 4.6 compatibility §${number}`;

export const compatibilityRules = defineRules('compatibility', {
  insidePrimitive: rule(
    GL.INVALID_OPERATION,
    section('10.7.5'),
    () => 'this command cannot come between begin and end. Call end first.',
  ),
  endWithoutBegin: rule(GL.INVALID_OPERATION, section('10.7'), () => 'no primitive has been begun. Call begin first.'),
  arraySize: rule(
    GL.INVALID_VALUE,
    section('10.3.3'),
    ({ size, sizes }: { size: number; sizes: string }) => `size is ${size}, but this array takes ${sizes}.`,
  ),
  arrayLock: rule(GL.INVALID_OPERATION, 'EXT_compiled_vertex_array, Errors', ({ isLocked }: { isLocked: boolean }) =>
    isLocked ? 'the arrays are already locked. Call unlockArraysEXT first.' : 'the arrays are not locked.',
  ),
  matrixStackFull: rule(
    GL.STACK_OVERFLOW,
    section('12.1.1'),
    ({ stack, depth }: { stack: string; depth: number }) =>
      `the ${stack} stack already holds ${depth} matrices. Each pushMatrix needs a popMatrix in the same matrix mode.`,
  ),
  matrixStackEmpty: rule(
    GL.STACK_UNDERFLOW,
    section('12.1.1'),
    ({ stack }: { stack: string }) => `nothing has been pushed on the ${stack} stack. Check the matrix mode.`,
  ),
  emptyVolume: rule(
    GL.INVALID_VALUE,
    section('12.1.1'),
    ({ problem }: { problem: string }) => `the view volume is not valid: ${problem}.`,
  ),
  unitNotFixedFunction: rule(
    GL.INVALID_OPERATION,
    section('16.1'),
    ({ unit, count }: { unit: number; count: number }) =>
      `the active texture unit is ${unit}, but only the first ${count} have fixed-function state.`,
  ),
  parameterRange: rule(
    GL.INVALID_VALUE,
    section('12.2.2'),
    ({ name, value, allowed }: { name: string; value: number; allowed: string }) =>
      `${name} is ${value}, but must be ${allowed}.`,
  ),
  notSupported: rule(
    GL.INVALID_OPERATION,
    section('1.2'),
    ({ feature }: { feature: string }) => `glassbox-gl does not support ${feature}. Its manual lists what is missing.`,
  ),
});
