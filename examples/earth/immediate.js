// The Earth as a program of the 1990s would draw it: immediate mode, matrix stacks and fixed-function lighting.
// `glassbox run examples/earth/immediate.js --porting` lists what stands between it and index.js.
import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { onSphere, stars } from './geometry.js';

export const options = { width: 1280, height: 720, profile: 'compatibility', version: '2.1' };

const [COLUMNS, ROWS, STAR_COUNT] = [96, 48, 1600];

function createMap(gl, name) {
  const { width, height, data } = PNG.sync.read(readFileSync(new URL(`maps/${name}.png`, import.meta.url)));
  const [texture] = gl.genTextures(1);
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texParameteri(gl.TEXTURE_2D, gl.GENERATE_MIPMAP, gl.TRUE);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
  // Intensity is taken from red, which in the map of clouds is their cover.
  const format = name === 'clouds' ? gl.INTENSITY8 : gl.RGB8;
  gl.texImage2D(gl.TEXTURE_2D, 0, format, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, data);
  return texture;
}

function createSphere(gl) {
  const list = gl.genLists(1);
  gl.newList(list, gl.COMPILE);
  for (let row = 0; row < ROWS; row++) {
    gl.begin(gl.QUAD_STRIP);
    for (let column = 0; column <= COLUMNS; column++) {
      for (const t of [row / ROWS, (row + 1) / ROWS]) {
        const point = onSphere((column / COLUMNS) * 360 - 180, 90 - t * 180);
        gl.texCoord2f(column / COLUMNS, t);
        gl.normal3fv(point);
        gl.vertex3fv(point);
      }
    }
    gl.end();
  }
  gl.endList();
  return list;
}

function drawStars(gl) {
  const values = stars(STAR_COUNT);
  gl.begin(gl.POINTS);
  for (let at = 0; at < values.length; at += 4) {
    const brightness = 0.15 + 2 * values[at + 2];
    gl.color3f(brightness, brightness, brightness);
    gl.vertex2f(values[at], values[at + 1]);
  }
  gl.end();
}

function placeCamera(gl) {
  const [, , width, height] = gl.getIntegerv(gl.VIEWPORT);
  const top = 0.78;
  gl.matrixMode(gl.PROJECTION);
  gl.frustum((-top * width) / height, (top * width) / height, -top, top, 4, 8);
  gl.matrixMode(gl.MODELVIEW);
  gl.translatef(0, 0, -6);
}

export default function earth(gl) {
  const [ground, clouds, sphere] = [createMap(gl, 'day'), createMap(gl, 'clouds'), createSphere(gl)];
  gl.clearColor(0.004, 0.006, 0.016, 1);
  gl.clear(gl.COLOR_BUFFER_BIT);
  drawStars(gl);

  placeCamera(gl);
  gl.enable(gl.LIGHTING);
  gl.enable(gl.LIGHT0);
  gl.lightfv(gl.LIGHT0, gl.POSITION, [-0.8, 0.25, 0.55, 0]);
  gl.materialfv(gl.FRONT, gl.DIFFUSE, [1.3, 1.3, 1.3, 1]);
  gl.rotatef(31, 1, 0, 0);
  gl.rotatef(-13, 0, 1, 0);
  gl.enable(gl.CULL_FACE);
  gl.enable(gl.TEXTURE_2D);
  gl.bindTexture(gl.TEXTURE_2D, ground);
  gl.callList(sphere);

  gl.enable(gl.BLEND);
  gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  gl.bindTexture(gl.TEXTURE_2D, clouds);
  gl.callList(sphere);

  gl.deleteLists(sphere, 1);
  gl.deleteTextures(2, [ground, clouds]);
}
