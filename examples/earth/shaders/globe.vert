#version 130
// Draws the unit sphere at any radius. All lighting is in view space.
uniform mat4 projection;
uniform mat3 rotation;
uniform vec3 center;
uniform float radius;

in vec3 position;
in vec2 mapPosition;

out vec3 viewPosition;
out vec2 uv;

void main() {
  viewPosition = center + rotation * position * radius;
  uv = mapPosition;
  gl_Position = projection * vec4(viewPosition, 1.0);
}
