import * as GL from '../../../generated/constants.js';
import type { Context } from '../context.js';
import { GLObject } from '../object.js';

/** Table 23.18: the state that a sampler object has, and that a texture has for when no sampler is bound. */
export class SamplerParameters {
  minFilter: number = GL.NEAREST_MIPMAP_LINEAR;
  magFilter: number = GL.LINEAR;
  wrapS: number = GL.REPEAT;
  wrapT: number = GL.REPEAT;
  wrapR: number = GL.REPEAT;
  minLod = -1000;
  maxLod = 1000;
  lodBias = 0;
  maxAnisotropy = 1;
  reduction: number = GL.WEIGHTED_AVERAGE_ARB;
  compareMode: number = GL.NONE;
  compareFunction: number = GL.LEQUAL;
  srgbDecode: number = GL.DECODE_EXT;
  /** Floats, or the integers given to an `I` command. */
  borderColor: readonly number[] = [0, 0, 0, 0];

  get usesMipmaps(): boolean {
    return this.minFilter !== GL.NEAREST && this.minFilter !== GL.LINEAR;
  }

  get blendsTexels(): boolean {
    return (
      this.magFilter !== GL.NEAREST || (this.minFilter !== GL.NEAREST && this.minFilter !== GL.NEAREST_MIPMAP_NEAREST)
    );
  }
}

export function repeats(wrap: number): boolean {
  return wrap !== GL.CLAMP_TO_EDGE && wrap !== GL.CLAMP_TO_BORDER && wrap !== GL.CLAMP;
}

export class SamplerObject extends GLObject {
  readonly sampling = new SamplerParameters();

  constructor(context: Context, name: number) {
    super(context, 'sampler', name);
  }
}
