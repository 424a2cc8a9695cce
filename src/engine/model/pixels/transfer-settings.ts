import type { Conversion } from '../../formats/convert.js';
import type { Profile } from '../profile.js';

/** Tables 8.1 and 18.1. */
export class PixelStore {
  swapBytes = false;
  lsbFirst = false;
  rowLength = 0;
  imageHeight = 0;
  skipPixels = 0;
  skipRows = 0;
  skipImages = 0;
  alignment = 4;
  blockWidth = 0;
  blockHeight = 0;
  blockDepth = 0;
  blockSize = 0;
}

/** Pixel transfers: §8.4 and §18.2. */
export class TransferSettings {
  readonly pack = new PixelStore();
  readonly unpack = new PixelStore();
  clampReadColor: number;
  /** WebGL's additions to unpacking. */
  flipY = false;
  alpha: Conversion['alpha'] = undefined;

  constructor({ initial }: Profile) {
    this.clampReadColor = initial.clampReadColor;
  }
}
