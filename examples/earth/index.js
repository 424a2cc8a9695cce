// The Earth at dusk over Europe and Africa, in OpenGL 3.2 core with GLSL 1.30.
import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { facing, onSphere, perspective, rotate, sphere, stars } from './geometry.js';

export const options = { width: 1280, height: 720, version: '3.2' };

const STAR_COUNT = 1600;
const CENTER = [0, -0.2, -6];
const HALO_RADIUS = 1.14;

const read = (path) => readFileSync(new URL(path, import.meta.url));

function createProgram(gl, attributes, vertexFiles, fragmentFiles) {
  const program = gl.createProgram();
  for (const [type, files] of [
    [gl.VERTEX_SHADER, vertexFiles],
    [gl.FRAGMENT_SHADER, fragmentFiles],
  ]) {
    const shader = gl.createShader(type);
    const sources = files.map((file) => read(`shaders/${file}`).toString());
    gl.shaderSource(shader, sources.length, sources, null);
    gl.compileShader(shader);
    if (!gl.getShaderiv(shader, gl.COMPILE_STATUS)[0]) throw new Error(gl.getShaderInfoLog(shader));
    gl.attachShader(program, shader);
    gl.deleteShader(shader);
  }
  attributes.forEach((name, location) => gl.bindAttribLocation(program, location, name));
  gl.linkProgram(program);
  if (!gl.getProgramiv(program, gl.LINK_STATUS)[0]) throw new Error(gl.getProgramInfoLog(program));
  return program;
}

function createMap(gl, name) {
  const { width, height, data } = PNG.sync.read(read(`maps/${name}.png`));
  const [texture] = gl.genTextures(1);
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, data);
  gl.generateMipmap(gl.TEXTURE_2D);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
  // The maps are squeezed towards the poles, which would otherwise blur the north.
  gl.texParameterf(gl.TEXTURE_2D, gl.TEXTURE_LOD_BIAS, -0.75);
  return texture;
}

/** `sizes` are the components of each float attribute, which are interleaved in `vertices`. */
function createVertexArray(gl, sizes, vertices, indices) {
  const [vertexArray] = gl.genVertexArrays(1);
  gl.bindVertexArray(vertexArray);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.genBuffers(1)[0]);
  gl.bufferData(gl.ARRAY_BUFFER, vertices.byteLength, vertices, gl.STATIC_DRAW);
  const bytesBefore = (location) => 4 * sizes.slice(0, location).reduce((sum, size) => sum + size, 0);
  sizes.forEach((size, location) => {
    gl.vertexAttribPointer(location, size, gl.FLOAT, false, bytesBefore(sizes.length), bytesBefore(location));
    gl.enableVertexAttribArray(location);
  });
  if (indices) {
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.genBuffers(1)[0]);
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices.byteLength, indices, gl.STATIC_DRAW);
  }
  return vertexArray;
}

/** Makes every object that `draw` needs. The picture fills the current viewport. */
export function setup(gl) {
  const [, , width, height] = gl.getIntegerv(gl.VIEWPORT);
  const { vertices, indices } = sphere(160, 80);
  const attributes = ['position', 'mapPosition'];
  return {
    projection: perspective(17.5, width / height, 4, 8),
    globeProgram: createProgram(gl, attributes, ['globe.vert'], ['common.glsl', 'globe.frag']),
    haloProgram: createProgram(gl, attributes, ['globe.vert'], ['common.glsl', 'halo.frag']),
    starProgram: createProgram(gl, ['star'], ['stars.vert'], ['stars.frag']),
    maps: { dayMap: createMap(gl, 'day'), nightMap: createMap(gl, 'night'), cloudMap: createMap(gl, 'clouds') },
    sphere: createVertexArray(gl, [3, 2], vertices, indices),
    lastVertex: vertices.length / 5 - 1,
    indexCount: indices.length,
    stars: createVertexArray(gl, [4], stars(STAR_COUNT)),
  };
}

function drawSphere(gl, scene, program, radius, spin) {
  const at = (name) => gl.getUniformLocation(program, name);
  const rotation = facing(13 - spin, 31, -10);
  gl.useProgram(program);
  gl.uniformMatrix4fv(at('projection'), 1, false, scene.projection);
  gl.uniformMatrix3fv(at('rotation'), 1, false, rotation);
  gl.uniform3fv(at('center'), 1, CENTER);
  gl.uniform1f(at('radius'), radius);
  gl.uniform3fv(at('sun.direction'), 1, rotate(rotation, onSphere(-72 - spin, -4)));
  gl.uniform3f(at('sun.ambient'), 0.004, 0.009, 0.026);
  gl.uniform3f(at('sun.diffuse'), 2.1, 2.08, 2.05);
  gl.uniform3f(at('sun.specular'), 1.5, 1.3, 0.95);
  Object.entries(scene.maps).forEach(([name, texture], unit) => {
    gl.activeTexture(gl.TEXTURE0 + unit);
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.uniform1i(at(name), unit);
  });
  gl.bindVertexArray(scene.sphere);
  gl.drawRangeElements(gl.TRIANGLES, 0, scene.lastVertex, scene.indexCount, gl.UNSIGNED_SHORT, 0);
}

/** Draws one frame, with the globe turned eastwards by `spin` degrees. */
export function draw(gl, scene, spin = 0) {
  gl.depthMask(true);
  gl.clearColor(0.004, 0.006, 0.016, 1);
  gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  gl.enable(gl.DEPTH_TEST);
  gl.enable(gl.CULL_FACE);
  gl.disable(gl.BLEND);
  gl.cullFace(gl.BACK);
  drawSphere(gl, scene, scene.globeProgram, 1, spin);

  // Stars and air add their light wherever the globe does not hide them.
  gl.depthMask(false);
  gl.enable(gl.BLEND);
  gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_COLOR);
  gl.enable(gl.PROGRAM_POINT_SIZE);
  gl.useProgram(scene.starProgram);
  gl.bindVertexArray(scene.stars);
  gl.drawArrays(gl.POINTS, 0, STAR_COUNT);
  gl.cullFace(gl.FRONT);
  drawSphere(gl, scene, scene.haloProgram, HALO_RADIUS, spin);
}

export default function earth(gl) {
  draw(gl, setup(gl));
}
