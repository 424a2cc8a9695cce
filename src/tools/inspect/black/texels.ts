import type { Surface } from '../../../engine/device/types.js';
import type { Channel } from '../../../engine/formats/layout.js';
import { maskOf } from '../../../engine/formats/texel.js';

/** Compares stored texels, in any format and without decoding them. A texel is named by its byte offset. */
export class Texels {
  readonly rgb: Uint8Array;
  readonly alpha: Uint8Array;

  constructor(private readonly surface: Surface) {
    this.rgb = this.bitsOf(0b0111);
    this.alpha = this.bitsOf(0b1000);
  }

  /** The bits of the channels in a color mask, which has red in bit 0. */
  bitsOf(channels: number): Uint8Array {
    const { layout } = this.surface;
    const others: Channel[] = layout.color.filter((_, component) => ((channels >> component) & 1) === 0);
    return maskOf(layout, others).map((byte) => ~byte);
  }

  /** Every sample of every pixel, without the padding. */
  some(test: (texel: number) => boolean): boolean {
    const { width, height, layers, samples, rowPitch, samplePitch, layout } = this.surface;
    for (let plane = 0; plane < layers * samples; plane++) {
      for (let y = 0; y < height; y++) {
        const row = plane * samplePitch + y * rowPitch;
        for (let x = 0; x < width; x++) if (test(row + x * layout.bytes)) return true;
      }
    }
    return false;
  }

  isLit(bytes: Uint8Array, texel: number, bits = this.rgb): boolean {
    for (let byte = 0; byte < bits.length; byte++) if (bytes[texel + byte] & bits[byte]) return true;
    return false;
  }

  same(first: Uint8Array, texel: number, second: Uint8Array, other = texel, bits = this.rgb): boolean {
    for (let byte = 0; byte < bits.length; byte++) {
      if ((first[texel + byte] ^ second[other + byte]) & bits[byte]) return false;
    }
    return true;
  }

  isBlack(bytes: Uint8Array, bits = this.rgb): boolean {
    return !this.some((texel) => this.isLit(bytes, texel, bits));
  }

  isFlat(bytes: Uint8Array, color = bytes): boolean {
    return !this.some((texel) => !this.same(bytes, texel, color, 0));
  }
}
