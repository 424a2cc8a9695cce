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
  notSupported: rule(
    GL.INVALID_OPERATION,
    section('1.2'),
    ({ feature }: { feature: string }) => `glassbox-gl does not support ${feature}. Its manual lists what is missing.`,
  ),
});
