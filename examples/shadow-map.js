// Draws depth as the sun sees it, then compares against it with a shadow sampler.
import { useNewProgram } from './program.js';

export const options = { width: 640, height: 360 };

const MAP_SIZE = 1024;

// Four boxes, made from the vertex and instance numbers alone. The sun and the eye both project in parallel.
const VERTEX = `#version 450
layout(location = 0) uniform bool fromSun;
const vec3 centers[] = { { 0, -0.1, 0 }, { -0.3, 0.9, 0.2 }, { 1.3, 0.4, -0.9 }, { -1.4, 0.3, 1.7 } };
const vec3 halfSizes[] = { { 3, 0.1, 3 }, { 0.4, 0.9, 0.4 }, { 0.6, 0.4, 0.6 }, { 0.3, 0.3, 0.3 } };
const vec3 paints[] = { { 0.85, 0.83, 0.78 }, { 0.9, 0.35, 0.25 }, { 0.25, 0.5, 0.85 }, { 0.95, 0.75, 0.25 } };
const vec2 corners[] = { { -1, -1 }, { 1, -1 }, { 1, 1 }, { -1, -1 }, { 1, 1 }, { -1, 1 } };
const vec3 sun = normalize(vec3(-0.7, 0.75, 0.25));
out vec3 mapPosition;
flat out vec3 paint;
flat out float sunlight;

vec3 seenFrom(vec3 direction, vec3 point) {
  vec3 right = normalize(cross(vec3(0, 1, 0), direction));
  return point * mat3(right, cross(direction, right), -direction) / 4.6;
}

void main() {
  int axis = gl_VertexID / 12;
  mat3 axes = mat3(1.0);
  vec3 normal = axes[axis] * (gl_VertexID % 12 < 6 ? 1.0 : -1.0);
  vec2 corner = corners[gl_VertexID % 6];
  vec3 point = normal + axes[(axis + 1) % 3] * corner.x + axes[(axis + 2) % 3] * corner.y;
  point = centers[gl_InstanceID] + halfSizes[gl_InstanceID] * point;
  mapPosition = seenFrom(sun, point) * 0.5 + 0.5;
  paint = paints[gl_InstanceID];
  sunlight = max(dot(normal, sun), 0.0);
  vec3 onScreen = seenFrom(normalize(vec3(0.8, 0.7, 1.0)), point) * vec3(1.0, 16.0 / 9.0, 1.0);
  gl_Position = vec4(fromSun ? seenFrom(sun, point) : onScreen, 1.0);
}`;

const FRAGMENT = `#version 450
layout(binding = 0) uniform sampler2DShadow shadowMap;
in vec3 mapPosition;
flat in vec3 paint;
flat in float sunlight;
out vec4 color;
void main() {
  color = vec4(paint * (vec3(0.36, 0.39, 0.48) + 0.8 * sunlight * texture(shadowMap, mapPosition)), 1.0);
}`;

export default function shadowMap(gl) {
  const [map] = gl.createTextures(gl.TEXTURE_2D, 1);
  gl.textureStorage2D(map, 1, gl.DEPTH_COMPONENT24, MAP_SIZE, MAP_SIZE);
  gl.textureParameteri(map, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
  gl.textureParameteri(map, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
  const [framebuffer] = gl.createFramebuffers(1);
  gl.namedFramebufferTexture(framebuffer, gl.DEPTH_ATTACHMENT, map, 0);
  gl.bindVertexArray(gl.createVertexArrays(1)[0]);
  gl.enable(gl.DEPTH_TEST);

  // Depth alone needs no fragment shader. The offset keeps a surface from shadowing itself.
  useNewProgram(gl, { [gl.VERTEX_SHADER]: VERTEX });
  gl.uniform1i(0, 1);
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  gl.viewport(0, 0, MAP_SIZE, MAP_SIZE);
  gl.clear(gl.DEPTH_BUFFER_BIT);
  gl.enable(gl.POLYGON_OFFSET_FILL);
  gl.polygonOffset(2, 8);
  gl.drawArraysInstanced(gl.TRIANGLES, 0, 36, 4);
  gl.disable(gl.POLYGON_OFFSET_FILL);

  useNewProgram(gl, { [gl.VERTEX_SHADER]: VERTEX, [gl.FRAGMENT_SHADER]: FRAGMENT });
  gl.bindFramebuffer(gl.FRAMEBUFFER, 0);
  gl.viewport(0, 0, options.width, options.height);
  gl.clearColor(0.1, 0.12, 0.17, 1);
  gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  gl.bindTextureUnit(0, map);
  gl.drawArraysInstanced(gl.TRIANGLES, 0, 36, 4);
}
