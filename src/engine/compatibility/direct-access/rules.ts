import * as GL from '../../../generated/constants.js';
import type { GLObject } from '../../model/object.js';
import { defineRules, rule } from '../../model/rule.js';
import { enumName } from '../../registry/enum-names.js';

export const directAccessRules = defineRules('direct-access', {
  otherTarget: rule(
    GL.INVALID_OPERATION,
    'EXT_direct_state_access, Errors',
    ({ texture, own, target }: { texture: GLObject; own: number; target: number }) =>
      `${texture} is a ${enumName(own)}, so it cannot be used as a ${enumName(target)}.`,
  ),
  bufferZero: rule(
    GL.INVALID_OPERATION,
    'EXT_direct_state_access, Errors',
    () => '0 is not the name of a buffer. Use one from genBuffers.',
  ),
  unitPastLimit: rule(
    GL.INVALID_OPERATION,
    'EXT_direct_state_access, Errors',
    ({ texunit, count }: { texunit: number; count: number }) =>
      `texunit is ${enumName(texunit)}; it must be TEXTURE0 plus 0 to ${count - 1}.`,
  ),
  noVertexArray: rule(
    GL.INVALID_OPERATION,
    'EXT_direct_state_access, its additions to §2.10',
    ({ explanation }: { explanation: string }) => explanation,
  ),
});
