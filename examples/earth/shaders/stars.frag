#version 130
in vec3 color;

void main() {
  vec2 offset = gl_PointCoord * 2.0 - 1.0;
  gl_FragColor = vec4(color * exp(-4.5 * dot(offset, offset)), 0.0);
}
