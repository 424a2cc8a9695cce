// A sky in a cube map, with a mirror ball in front of it. Direct state access treats the six faces as layers.
import { drawCover } from './program.js';

export const options = { width: 640, height: 360 };

const SIZE = 128;
const SUN = [-0.55, 0.25, -0.8];

/** The direction of the point (s, t) of each face, from +X to -Z. */
const FACES = [
  (s, t) => [1, -t, -s],
  (s, t) => [-1, -t, s],
  (s, t) => [s, 1, t],
  (s, t) => [s, -1, -t],
  (s, t) => [s, -t, 1],
  (s, t) => [-s, -t, -1],
];

const mix = (from, to, share) =>
  from.map((value, index) => value + (to[index] - value) * Math.min(1, Math.max(0, share)));

function skyColor(direction) {
  const [x, y, z] = direction.map((value) => value / Math.hypot(...direction));
  const sky = mix([1, 0.72, 0.45], [0.14, 0.32, 0.72], Math.sqrt(Math.max(y, 0)) * 1.3);
  const sunlit = mix(sky, [1, 0.98, 0.85], 0.006 / Math.hypot(x - SUN[0], y - SUN[1], z - SUN[2]) ** 2);
  const around = Math.atan2(x, z);
  const hills = 0.04 * Math.sin(around * 5) + 0.02 * Math.sin(around * 13);
  return mix(sunlit, mix([0.3, 0.27, 0.3], [0.07, 0.16, 0.1], -y * 2.5), (hills - y) * 60);
}

export default function cubeMapSky(gl) {
  const coordinate = (texel) => (((texel % SIZE) + 0.5) / SIZE) * 2 - 1;
  const texels = FACES.flatMap((face) =>
    Array.from({ length: SIZE * SIZE }, (_, index) =>
      skyColor(face(coordinate(index), coordinate(Math.floor(index / SIZE)))),
    ),
  );
  const [sky] = gl.createTextures(gl.TEXTURE_CUBE_MAP, 1);
  gl.textureStorage2D(sky, 1, gl.RGB8, SIZE, SIZE);
  gl.textureSubImage3D(sky, 0, 0, 0, 0, SIZE, SIZE, 6, gl.RGB, gl.FLOAT, new Float32Array(texels.flat()));
  gl.textureParameteri(sky, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
  gl.enable(gl.TEXTURE_CUBE_MAP_SEAMLESS);
  gl.bindTextureUnit(0, sky);

  drawCover(
    gl,
    `#version 450
    layout(binding = 0) uniform samplerCube sky;
    in vec2 uv;
    out vec4 color;
    void main() {
      vec3 ray = normalize(vec3((uv - vec2(0.5, 0.4)) * vec2(16.0, 9.0), -7.0));
      vec3 ball = vec3(0.9, 0.2, -3.0);
      float along = dot(ray, ball);
      float inside = 0.8 - dot(ball, ball) + along * along;
      if (inside > 0.0) ray = reflect(ray, normalize(ray * (along - sqrt(inside)) - ball));
      color = vec4(texture(sky, ray).rgb * (inside > 0.0 ? 0.88 : 1.0), 1.0);
    }`,
  );
}
