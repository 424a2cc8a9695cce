import * as GL from '../../../generated/constants.js';
import type { Vector } from '../fixed-function/matrix.js';
import { listOf, OLD_LIMITS } from '../limits.js';

/** §14.7's current raster position, with its associated data. */
export interface RasterPosition {
  readonly isValid: boolean;
  /** Window coordinates, and the clip w. */
  readonly position: Vector;
  readonly distance: number;
  readonly color: Vector;
  readonly secondaryColor: Vector;
  readonly textureCoordinates: readonly Vector[];
}

export const SCALES = [GL.RED_SCALE, GL.GREEN_SCALE, GL.BLUE_SCALE, GL.ALPHA_SCALE];
export const BIASES = [GL.RED_BIAS, GL.GREEN_BIAS, GL.BLUE_BIAS, GL.ALPHA_BIAS];
export const TRANSFER_SWITCHES: number[] = [GL.MAP_COLOR, GL.MAP_STENCIL];
export const TRANSFER_INTEGERS: number[] = [GL.INDEX_SHIFT, GL.INDEX_OFFSET];

/** What `pixelTransfer` sets, as it is at first. */
export const PLAIN_TRANSFER: Readonly<Record<number, number>> = Object.fromEntries([
  ...[...SCALES, GL.DEPTH_SCALE].map((pname) => [pname, 1]),
  ...[...BIASES, GL.DEPTH_BIAS, ...TRANSFER_SWITCHES, ...TRANSFER_INTEGERS].map((pname) => [pname, 0]),
]);

export const PIXEL_MAPS = listOf(10, (index) => GL.PIXEL_MAP_I_TO_I + index);
export const MAX_PIXEL_MAP_TABLE = 65536;

/** Values are replaced and never changed in place, so saving one is keeping it. */
export class PixelState {
  raster: RasterPosition = {
    isValid: true,
    position: [0, 0, 0, 1],
    distance: 0,
    color: [1, 1, 1, 1],
    secondaryColor: [0, 0, 0, 1],
    textureCoordinates: listOf(OLD_LIMITS.MAX_TEXTURE_COORDS, () => [0, 0, 0, 1]),
  };
  zoom: Vector = [1, 1];
  transfer = PLAIN_TRANSFER;
  readonly maps: Record<number, Vector> = Object.fromEntries(PIXEL_MAPS.map((map) => [map, [0]]));
  accumulationClear: Vector = [0, 0, 0, 0];
  /** RGBA, made when it is first used. */
  accumulation: { readonly width: number; readonly height: number; readonly values: Float32Array } | null = null;

  /** For `pushAttrib`. The result restores the groups that `mask` names. */
  save(mask: number): () => void {
    const { raster, zoom, transfer, accumulationClear } = this;
    return () => {
      if (mask & GL.CURRENT_BIT) this.raster = raster;
      if (mask & GL.PIXEL_MODE_BIT) Object.assign(this, { zoom, transfer });
      if (mask & GL.ACCUM_BUFFER_BIT) this.accumulationClear = accumulationClear;
    };
  }
}
