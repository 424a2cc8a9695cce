import type { ImageHook } from '../../model/pixels/image-hook.js';
import { read, unpacked } from '../pixels/conversion.js';
import { levelParameter } from './formats.js';
import { getParameter, levelChanged, setParameter } from './objects.js';

export const IMAGE_HOOK: ImageHook = { setParameter, getParameter, levelParameter, levelChanged, unpacked, read };
