import type { TexelLayout } from '../formats/layout.js';
import type { SurfaceShape } from './types.js';

/** Where each of four samples lies in its pixel, with y up. */
export { SAMPLE_POSITIONS } from '../codegen/samples.js';

/** The pitches of an image. Width and height are padded to even, so that kernels read and write whole 2×2 quads. */
export function surfaceShape(
  layout: TexelLayout,
  width: number,
  height: number,
  layers: number,
  samples: number,
): SurfaceShape {
  const rowPitch = (width + (width & 1)) * layout.bytes;
  const samplePitch = rowPitch * (height + (height & 1));
  const layerPitch = samplePitch * samples;
  return { rowPitch, samplePitch, layerPitch, byteLength: layerPitch * layers };
}
