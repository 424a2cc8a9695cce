import type { TexelLayout } from './layout.js';

/** Distances in bytes between the parts of a stored image. */
export interface Shape {
  readonly rowPitch: number;
  readonly samplePitch: number;
  readonly layerPitch: number;
  readonly byteLength: number;
}

/** The pitches of an image. Width and height are padded to even, so that kernels read and write whole 2×2 quads. */
export function surfaceShape(
  layout: TexelLayout,
  width: number,
  height: number,
  layers: number,
  samples: number,
): Shape {
  const rowPitch = (width + (width & 1)) * layout.bytes;
  const samplePitch = rowPitch * (height + (height & 1));
  const layerPitch = samplePitch * samples;
  return { rowPitch, samplePitch, layerPitch, byteLength: layerPitch * layers };
}
