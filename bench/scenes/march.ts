import { type Scene, useNewProgram, useNewSquare } from './scene.js';

const VERTEX = `
layout(location = 0) in vec2 position;
out vec2 screen;
void main() {
  screen = position * vec2(16.0 / 9.0, 1.0);
  gl_Position = vec4(position, 0.0, 1.0);
}`;

const FRAGMENT = `
in vec2 screen;
uniform vec3 eye;
out vec4 color;

float field(vec3 p) {
  vec3 cell = vec3(mod(p.x, 3.0) - 1.5, p.y - 0.7, mod(p.z, 3.0) - 1.5);
  float ball = length(cell) - 0.7;
  float ring = length(vec2(length(cell.xz) - 1.0, cell.y)) - 0.12;
  return min(min(ball, ring), p.y + 0.08 * sin(2.0 * p.x) * cos(2.0 * p.z));
}

void main() {
  vec3 ray = normalize(vec3(screen.x, screen.y - 0.55, 1.7));
  float travelled = 0.0;
  for (int step = 0; step < 64; step++) {
    float gap = field(eye + ray * travelled);
    if (gap < 0.002 || travelled > 30.0) break;
    travelled += gap;
  }
  vec3 shade = vec3(0.6, 0.7, 0.9);
  if (travelled < 30.0) {
    vec3 p = eye + ray * travelled;
    vec2 e = vec2(0.01, 0.0);
    vec3 n = normalize(vec3(field(p + e.xyy), field(p + e.yxy), field(p + e.yyx)) - field(p));
    vec3 lit = vec3(0.9, 0.7, 0.5) * (0.15 + max(dot(n, vec3(0.48, 0.8, -0.36)), 0.0));
    shade = mix(shade, lit, exp(-0.006 * travelled * travelled));
  }
  color = vec4(sqrt(shade), 1.0);
}`;

export const march: Scene = {
  name: 'march',
  isFillBound: true,
  setup(gl) {
    useNewSquare(gl);
    gl.uniform3f(gl.getUniformLocation(useNewProgram(gl, VERTEX, FRAGMENT), 'eye'), 0.3, 2.6, 0);
    return () => gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
  },
};
