#version 130
in vec4 star; // x, y, brightness and warmth

out vec3 color;

void main() {
  color = mix(vec3(0.68, 0.8, 1.0), vec3(1.0, 0.86, 0.68), star.w) * (0.24 + 1.2 * star.z);
  gl_PointSize = 2.5 + 3.5 * star.z;
  gl_Position = vec4(star.xy, 0.999, 1.0);
}
