import { newPass, newTexture, screenOf, stripes } from './passes.js';
import type { Scene } from './scene.js';

const [WIDTH, HEIGHT] = [1920, 1080];

const SHOW = `
layout(binding = 0) uniform sampler2D frame;
void main() { color = vec4(sqrt(texture(frame, uv).rgb), 1.0); }`;

export const video: Scene = {
  name: 'video',
  isFillBound: false,
  setup(gl) {
    const [show, screen] = [newPass(gl, SHOW), screenOf(gl)];
    const texture = newTexture(gl, gl.SRGB8_ALPHA8, WIDTH, HEIGHT, 11);
    const frame = stripes(WIDTH, HEIGHT, 3);
    return () => {
      gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, WIDTH, HEIGHT, gl.BGR, gl.UNSIGNED_BYTE, frame);
      gl.generateMipmap(gl.TEXTURE_2D);
      show(screen, [texture]);
    };
  },
};
