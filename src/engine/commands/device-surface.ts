import type { Surface } from '../device/types.js';
import type { TexelLayout } from '../formats/layout.js';
import type { Image } from '../model/pixels/image.js';

const linearLayouts = new Map<TexelLayout, TexelLayout>();

/** The layout through which an sRGB image is read or written without conversion. */
export function withoutSrgb(layout: TexelLayout): TexelLayout {
  if (!layout.srgb) return layout;
  let linear = linearLayouts.get(layout);
  if (!linear)
    linearLayouts.set(layout, (linear = { name: layout.name.slice(1), bytes: layout.bytes, color: layout.color }));
  return linear;
}

/** An image that is not empty, as the device sees it. */
export function surfaceOf(image: Image, layout = image.format.layout): Surface {
  const { texels } = image;
  const { store, shape } = texels.uncompressed(image.format);
  return {
    store,
    offset: image.firstLayer * shape.layerPitch,
    layout,
    width: texels.extent.width,
    height: texels.extent.height,
    layers: image.layers,
    samples: texels.samples,
    rowPitch: shape.rowPitch,
    samplePitch: shape.samplePitch,
    layerPitch: shape.layerPitch,
  };
}
