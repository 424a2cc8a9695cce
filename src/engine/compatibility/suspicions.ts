// The old mistakes that leave a picture black.
import * as GL from '../../generated/constants.js';
import type { Settings } from './fixed-function/settings.js';

export function suspicions({ enabled, lights, values }: Settings): string[] {
  const found: string[] = [];
  if (enabled.has(GL.LIGHTING) && !lights.some((_, index) => enabled.has(GL.LIGHT0 + index)))
    found.push('LIGHTING is enabled, but no light is. Enable LIGHT0, or disable LIGHTING.');
  if (values[GL.MATRIX_MODE][0] !== GL.MODELVIEW)
    found.push(
      'The matrix mode is not MODELVIEW, so loadIdentity and the transformations may have changed another matrix than was meant.',
    );
  return found;
}
