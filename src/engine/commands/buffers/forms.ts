import type { BufferObject } from '../../model/buffer.js';
import type { Context } from '../../model/context.js';
import { forms } from '../forms.js';
import { boundBuffer } from './targets.js';

export const onBound = forms(boundBuffer);
export const onNamed = forms((context: Context, name: number): BufferObject => context.group.buffers.require(name));
