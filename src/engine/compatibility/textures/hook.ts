import type { ImageHook } from '../../model/pixels/image-hook.js';
import { fragmentColor } from '../clamping.js';
import { read } from '../pixels/conversion.js';
import { indexTransfer, unpack } from '../pixels/unpacking.js';
import { levelParameter } from './formats.js';
import { getParameter, levelChanged, setParameter } from './objects.js';

export const IMAGE_HOOK: ImageHook = {
  setParameter,
  getParameter,
  queriedColor: fragmentColor,
  levelParameter,
  levelChanged,
  indexTransfer,
  unpack,
  read,
};
