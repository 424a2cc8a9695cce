// Views one layer of an array texture as a plain 2D texture. The two share storage, which outlives the array.
import { drawCover } from './program.js';

export const options = { width: 320, height: 320 };

const LAYER_COLORS = [
  [220, 70, 60, 255],
  [60, 170, 110, 255],
  [70, 110, 220, 255],
];

export default function layerView(gl) {
  const [array] = gl.createTextures(gl.TEXTURE_2D_ARRAY, 1);
  gl.textureStorage3D(array, 1, gl.RGBA8, 8, 8, LAYER_COLORS.length);

  // A view needs a name that has no target yet, so it comes from genTextures and not createTextures.
  const [view] = gl.genTextures(1);
  gl.textureView(view, gl.TEXTURE_2D, array, gl.RGBA8, 0, 1, 1, 1);

  // Writes through either name reach the same texels: layer 1 turns green, and then gets a white square.
  LAYER_COLORS.forEach((color, layer) => {
    gl.clearTexSubImage(array, 0, 0, 0, layer, 8, 8, 1, gl.RGBA, gl.UNSIGNED_BYTE, color);
  });
  gl.clearTexSubImage(view, 0, 2, 2, 0, 4, 4, 1, gl.RGBA, gl.UNSIGNED_BYTE, [255, 255, 255, 255]);
  gl.deleteTextures(1, [array]);

  gl.textureParameteri(view, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
  gl.bindTextureUnit(0, view);
  drawCover(
    gl,
    `#version 450
    layout(binding = 0) uniform sampler2D layer;
    in vec2 uv;
    out vec4 color;
    void main() {
      color = texture(layer, uv);
    }`,
  );
}
