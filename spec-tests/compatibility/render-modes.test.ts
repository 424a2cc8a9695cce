import { describe, expect, it } from 'vitest';
import { BLACK, cover, GREEN, openOld } from '../support/compatibility.js';
import { expectRule, pixelAt } from '../support/gl.js';

const [TYPE_2D, TYPE_4D_COLOR_TEXTURE] = [0x600, 0x604];

function draw(gl, mode, ...vertices) {
  gl.begin(mode);
  for (const [x, y, z = 0] of vertices) gl.vertex3f(x, y, z);
  gl.end();
}

function feedbackOf(gl, type, calls) {
  const values = new Float32Array(100);
  gl.feedbackBuffer(values.length, type, values);
  gl.renderMode(gl.FEEDBACK);
  calls();
  return [...values.subarray(0, gl.renderMode(gl.RENDER))];
}

describe('selection', () => {
  it('records the names and clipped depths of what is in view, and draws nothing', () => {
    const gl = openOld();
    const hits = new Uint32Array(9);
    gl.selectBuffer(hits.length, hits);
    gl.renderMode(gl.SELECT);
    gl.initNames();
    gl.pushName(7);
    gl.clearColor(1, 0, 0, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
    cover(gl);
    gl.loadName(8);
    gl.rectf(2, 2, 3, 3);
    gl.enable(gl.CULL_FACE);
    gl.rectf(1, -1, -1, 1);
    gl.pushName(9);
    draw(gl, gl.LINES, [0, 0, -3], [0, 0, 3]);
    gl.popName();
    expect(gl.renderMode(gl.RENDER)).toBe(2);
    expect([...hits]).toEqual([1, 2 ** 31, 2 ** 31, 7, 2, 0, 2 ** 32 - 1, 8, 9]);
    expect(pixelAt(gl)).toEqual(BLACK);
    gl.color3f(0, 1, 0);
    cover(gl);
    expect(pixelAt(gl)).toEqual(GREEN);
  });

  it('honours clip planes, and says when the array is too short', () => {
    const gl = openOld();
    gl.selectBuffer(2, new Uint32Array(2));
    gl.clipPlane(gl.CLIP_PLANE0, [1, 0, 0, 0]);
    gl.enable(gl.CLIP_PLANE0);
    gl.renderMode(gl.SELECT);
    draw(gl, gl.POINTS, [-0.5, 0]);
    expect(gl.renderMode(gl.SELECT)).toBe(0);
    draw(gl, gl.POINTS, [0.5, 0]);
    expect(gl.renderMode(gl.RENDER)).toBe(-1);
  });

  it('has rules', () => {
    const gl = openOld();
    expectRule(gl, 'render-mode/no-buffer', gl.INVALID_OPERATION, () => gl.renderMode(gl.SELECT));
    gl.selectBuffer(0, null);
    gl.renderMode(gl.SELECT);
    expectRule(gl, 'render-mode/buffer-in-use', gl.INVALID_OPERATION, () => gl.selectBuffer(0, null));
    expectRule(gl, 'render-mode/no-name-to-replace', gl.INVALID_OPERATION, () => gl.loadName(1));
    expectRule(gl, 'render-mode/name-stack-empty', gl.STACK_UNDERFLOW, () => gl.popName());
    for (let name = 0; name < 64; name++) gl.pushName(name);
    expectRule(gl, 'render-mode/name-stack-full', gl.STACK_OVERFLOW, () => gl.pushName(1));
  });
});

describe('feedback', () => {
  it('gives all the parts of a vertex', () => {
    const gl = openOld();
    gl.color4f(1, 0.5, 0, 1);
    gl.texCoord2f(3, 4);
    const values = feedbackOf(gl, TYPE_4D_COLOR_TEXTURE, () => [gl.passThrough(5), draw(gl, gl.POINTS, [0.5, 0])]);
    expect(values).toEqual([gl.PASS_THROUGH_TOKEN, 5, gl.POINT_TOKEN, 3, 2, 0.5, 1, 1, 0.5, 0, 1, 3, 4, 0, 1]);
  });

  it('gives the raster position for a bitmap, and does not draw it', () => {
    const gl = openOld();
    const values = feedbackOf(gl, TYPE_2D, () => gl.bitmap(1, 1, 0, 0, 0, 0, Uint8Array.of(255)));
    expect([values, pixelAt(gl)]).toEqual([[gl.BITMAP_TOKEN, 0, 0], BLACK]);
  });

  it('gives clipped lines and whole polygons', () => {
    const gl = openOld();
    const lines = feedbackOf(gl, TYPE_2D, () => draw(gl, gl.LINE_STRIP, [-1, 0], [0, 0], [0, 2]));
    expect(lines).toEqual([gl.LINE_RESET_TOKEN, 0, 2, 2, 2, gl.LINE_TOKEN, 2, 2, 2, 4]);
    expect(feedbackOf(gl, TYPE_2D, () => gl.rectf(0, 0, 2, 1))).toEqual([gl.POLYGON_TOKEN, 4, 2, 2, 4, 2, 4, 4, 2, 4]);
  });
});
