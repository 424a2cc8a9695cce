// Copies the tiles of an atlas into the layers of an array texture, where each can repeat and mipmap without bleeding.
import { drawCover } from './program.js';

export const options = { width: 512, height: 320 };

const TILE = 16;
const WATER_SAND_GRASS_ROCK = [
  [46, 110, 190],
  [226, 204, 140],
  [84, 160, 70],
  [130, 126, 124],
];

/** Two tiles by two, each speckled and with a darker edge. */
function paintAtlas() {
  return Array.from({ length: TILE * TILE * 4 }, (_, index) => {
    const [x, y] = [index % (TILE * 2), Math.floor(index / (TILE * 2))];
    const shade = x % TILE === 0 || y % TILE === 0 ? 0.78 : (x * 7 + y * y * 3) % 11 === 0 ? 0.88 : 1;
    const tile = Math.floor(x / TILE) + 2 * Math.floor(y / TILE);
    return [...WATER_SAND_GRASS_ROCK[tile].map((value) => value * shade), 255];
  }).flat();
}

export default function atlasToArray(gl) {
  const [atlas] = gl.createTextures(gl.TEXTURE_2D, 1);
  gl.textureStorage2D(atlas, 1, gl.RGBA8, TILE * 2, TILE * 2);
  gl.textureSubImage2D(atlas, 0, 0, 0, TILE * 2, TILE * 2, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(paintAtlas()));

  const [tiles] = gl.createTextures(gl.TEXTURE_2D_ARRAY, 1);
  gl.textureStorage3D(tiles, 5, gl.RGBA8, TILE, TILE, 4);
  for (let layer = 0; layer < 4; layer++) {
    const [x, y] = [(layer % 2) * TILE, (layer >> 1) * TILE];
    gl.copyImageSubData(atlas, gl.TEXTURE_2D, 0, x, y, 0, tiles, gl.TEXTURE_2D_ARRAY, 0, 0, 0, layer, TILE, TILE, 1);
  }
  gl.deleteTextures(1, [atlas]);
  gl.generateTextureMipmap(tiles);
  gl.textureParameteri(tiles, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
  gl.bindTextureUnit(0, tiles);

  drawCover(
    gl,
    `#version 450
    layout(binding = 0) uniform sampler2DArray tiles;
    in vec2 uv;
    out vec4 color;
    void main() {
      vec2 place = uv * vec2(16.0, 10.0);
      float fromCenter = length((floor(place) - vec2(7.5, 4.5)) * vec2(0.65, 1.0));
      color = texture(tiles, vec3(place, floor(4.3 - fromCenter * 0.8)));
    }`,
  );
}
