import { newPass, screenOf } from './passes.js';
import type { Scene } from './scene.js';

const SIZE = 96;

const CAST = `
uniform sampler3D densities;
void main() {
  vec3 ray = normalize(vec3((uv - 0.5) * vec2(1.78, 1.0), 1.0)), eye = vec3(0.35, 0.6, -1.6);
  vec3 first = -eye / ray, last = (1.0 - eye) / ray, near = min(first, last), far = max(first, last);
  float end = min(min(far.x, far.y), far.z);
  color = vec4(0.0);
  for (float along = max(max(near.x, near.y), near.z); along < end && color.a < 0.95; along += 0.02) {
    float density = texture(densities, eye + ray * along).r;
    color += (1.0 - color.a) * 0.12 * density * vec4(density, 0.6, 1.0 - density, 1.0);
  }
}`;

export const volume: Scene = {
  name: 'volume',
  isFillBound: true,
  setup(gl) {
    const [cast, screen] = [newPass(gl, CAST), screenOf(gl)];
    const densities = Uint8Array.from({ length: SIZE ** 3 }, (_, index) => {
      const [x, y, z] = [1, SIZE, SIZE * SIZE].map((stride) => (Math.floor(index / stride) % SIZE) / 7);
      return 160 * Math.max(0, Math.sin(x) * Math.cos(y) + Math.sin(y) * Math.cos(z) + Math.sin(z) * Math.cos(x));
    });
    gl.bindTexture(gl.TEXTURE_3D, gl.genTextures(1)[0]);
    gl.texImage3D(gl.TEXTURE_3D, 0, gl.R8, SIZE, SIZE, SIZE, 0, gl.RED, gl.UNSIGNED_BYTE, densities);
    gl.texParameteri(gl.TEXTURE_3D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
    for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T, gl.TEXTURE_WRAP_R]) {
      gl.texParameteri(gl.TEXTURE_3D, axis, gl.CLAMP_TO_EDGE);
    }
    return () => cast(screen, []);
  },
};
