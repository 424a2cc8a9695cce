// Porting to the core profile
// Predict: The Earth of examples/earth/immediate.js, made small, is drawn in the old way and then ported. What does the
// core context say to the old code? How many pixels does the port change?

import { createContext } from 'glassbox-gl';

const land = '.##..###/.##.####/..#.##../..#..#.#'.replaceAll('/', '');
const map = Uint8Array.from([...land].flatMap((cell) => (cell === '#' ? [70, 160, 60, 255] : [30, 80, 220, 255])));
const strips = [0, 1, 2, 3].map((row) =>
  Array.from({ length: 18 }, (_, index) => {
    const [s, t] = [(index >> 1) / 8, (row + (index & 1)) / 4];
    const [around, down] = [2 * Math.PI * s, Math.PI * t];
    return [-Math.sin(down) * Math.sin(around), Math.cos(down), -Math.sin(down) * Math.cos(around), s, t];
  }),
);

// Textures and culling are the same in both profiles.
function prepare(gl) {
  gl.bindTexture(gl.TEXTURE_2D, gl.genTextures(1)[0]);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 8, 4, 0, gl.RGBA, gl.UNSIGNED_BYTE, map);
  gl.enable(gl.CULL_FACE);
}

// Before. Each comment is a line of `glassbox run --porting`.
const [, , width, height] = gl.getIntegerv(gl.VIEWPORT);
const old = createContext({ profile: 'compatibility', width, height });
prepare(old);
old.scalef(0.75, 0.75, 0.75); // matrix stacks
old.enable(old.NORMALIZE); // lighting and materials
old.enable(old.LIGHTING);
old.enable(old.LIGHT0);
old.enable(old.TEXTURE_2D); // fixed-function texturing
for (const strip of strips) {
  old.begin(old.QUAD_STRIP); // quads and polygons
  for (const [x, y, z, s, t] of strip) {
    old.texCoord2f(s, t); // immediate mode
    old.normal3f(x, y, z);
    old.vertex3f(x, y, z);
  }
  old.end(); // drawing with no vertex shader, and no fragment shader
}

gl.scalef(0.75, 0.75, 0.75);

// After. Each quad becomes two triangles,
prepare(gl);
const corners = [0, 2, 4, 6, 8, 10, 12, 14].flatMap((first) => [2, 0, 3, 0, 1, 3].map((corner) => first + corner));
const vertices = new Float32Array(strips.flatMap((strip) => corners.flatMap((corner) => strip[corner])));

// immediate mode becomes a buffer and a vertex array,
gl.bindVertexArray(gl.genVertexArrays(1)[0]);
gl.bindBuffer(gl.ARRAY_BUFFER, gl.genBuffers(1)[0]);
gl.bufferData(gl.ARRAY_BUFFER, vertices.byteLength, vertices, gl.STATIC_DRAW);
gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 20, 0);
gl.vertexAttribPointer(1, 2, gl.FLOAT, false, 20, 12);
gl.enableVertexAttribArray(0);
gl.enableVertexAttribArray(1);

// matrices and lighting become a vertex shader, and texturing becomes a fragment shader.
const program = gl.createProgram();
function attach(type, source) {
  const shader = gl.createShader(type);
  gl.shaderSource(shader, 1, [`#version 330 core\n${source}`], null);
  gl.compileShader(shader);
  gl.attachShader(program, shader);
}
attach(
  gl.VERTEX_SHADER,
  `layout(location = 0) in vec3 position;
  layout(location = 1) in vec2 place;
  uniform mat3 model;
  out float light;
  out vec2 onMap;
  void main() {
    gl_Position = vec4(model * position, 1);
    onMap = place;
    // The default light shines from the eye. The default material takes 0.8 of it, and 0.2 of an ambient 0.2.
    light = 0.2 * 0.2 + 0.8 * max(normalize(model * position).z, 0.0);
  }`,
);
attach(
  gl.FRAGMENT_SHADER,
  `uniform sampler2D map;
  in float light;
  in vec2 onMap;
  out vec4 color;
  void main() { color = vec4(light * texture(map, onMap).rgb, 1); }`,
);
gl.linkProgram(program);
gl.useProgram(program);
gl.uniformMatrix3fv(gl.getUniformLocation(program, 'model'), 1, false, [0.75, 0, 0, 0, 0.75, 0, 0, 0, 0.75]);
gl.drawArrays(gl.TRIANGLES, 0, vertices.length / 5);

const [before, after] = [old, gl].map((each) => each.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE));
const isChanged = (_, pixel) =>
  [0, 1, 2].some((part) => Math.abs(before[4 * pixel + part] - after[4 * pixel + part]) > 1);
console.log('changed pixels:', Array.from({ length: width * height }).filter(isChanged).length);

// Answer: It refuses scalef, and names what replaces it. The port changes no pixel, since fixed function is only a pair
// of shaders that the driver wrote. A driver may cut a quad along either diagonal, though, and then its shading differs.
// With shaders of its own a program can do better: examples/earth/index.js lights each pixel, and adds night and air.
