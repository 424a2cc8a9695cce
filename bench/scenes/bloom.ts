import { newPass, newTarget, screenOf } from './passes.js';
import type { Scene } from './scene.js';

const GLOW = `
void main() {
  vec2 cell = fract(uv * vec2(8.0, 4.5)) - 0.5;
  color = vec4(vec3(uv, 0.5) * (0.2 + 0.02 / (0.002 + dot(cell, cell))), 1.0);
}`;

const BRIGHT = `
layout(binding = 0) uniform sampler2D image;
void main() { color = vec4(max(texture(image, uv).rgb - 1.0, 0.0), 1.0); }`;

const BLUR = `
layout(binding = 0) uniform sampler2D image;
const float weights[5] = float[](0.227, 0.195, 0.122, 0.054, 0.016);
void main() {
  vec2 stride = given / vec2(textureSize(image, 0));
  vec3 sum = texture(image, uv).rgb * weights[0];
  for (int tap = 1; tap < 5; tap++) {
    sum += (texture(image, uv + stride * tap).rgb + texture(image, uv - stride * tap).rgb) * weights[tap];
  }
  color = vec4(sum, 1.0);
}`;

const COMBINE = `
layout(binding = 0) uniform sampler2D image;
layout(binding = 1) uniform sampler2D halo;
void main() {
  vec3 light = texture(image, uv).rgb + texture(halo, uv).rgb;
  color = vec4(pow(light / (1.0 + light), vec3(1.0 / 2.2)), 1.0);
}`;

export const bloom: Scene = {
  name: 'bloom',
  isFillBound: true,
  setup(gl) {
    const screen = screenOf(gl);
    const [full, half, spare] = [1, 2, 2].map((divisor) =>
      newTarget(gl, screen.width / divisor, screen.height / divisor, [gl.RGBA16F]),
    );
    const [glow, bright, blur, combine] = [GLOW, BRIGHT, BLUR, COMBINE].map((source) => newPass(gl, source));
    return () => {
      glow(full, []);
      bright(half, full.textures);
      for (const spread of [1.5, 3.3]) {
        blur(spare, half.textures, [spread, 0]);
        blur(half, spare.textures, [0, spread]);
      }
      combine(screen, [...full.textures, ...half.textures]);
    };
  },
};
