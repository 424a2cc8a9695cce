// ARB_texture_buffer_object asks the context what later versions ask the texture.
import * as GL from '../../../generated/constants.js';
import { getTexLevelParameteriv } from '../../commands/index.js';
import type { StateTable, StateVariable } from '../../model/state-table.js';

const TEXTURE_BUFFER_FORMAT_ARB = 0x8c2e;

function ofBoundTexture(pname: number): StateVariable {
  return { type: 'integer', get: (context) => getTexLevelParameteriv(context, GL.TEXTURE_BUFFER, 0, pname) };
}

export const bufferTextureState: StateTable = () => ({
  [GL.TEXTURE_BUFFER_DATA_STORE_BINDING]: ofBoundTexture(GL.TEXTURE_BUFFER_DATA_STORE_BINDING),
  [TEXTURE_BUFFER_FORMAT_ARB]: ofBoundTexture(GL.TEXTURE_INTERNAL_FORMAT),
});
