import { describe, expect, it } from 'vitest';
import { BLACK, cover, GREEN, openOld, RED, rows, WHITE } from '../support/compatibility.js';
import { bindNewBuffer, expectRule, pixelAt } from '../support/gl.js';

const SQUARE = Float32Array.of(-1, -1, 1, -1, 1, 1, -1, 1);

describe('begin and end', () => {
  it('gives each vertex the colour that was current for it', () => {
    const gl = openOld();
    gl.color3f(1, 0, 0);
    gl.begin(gl.POINTS);
    gl.vertex2f(-0.75, -0.75);
    gl.vertex2f(-0.25, -0.75);
    gl.color3ub(0, 255, 0);
    gl.vertex2f(0.25, -0.75);
    gl.color3f(0, 0, 1);
    gl.end();
    expect([0, 1, 2, 3].map((x) => pixelAt(gl, x))).toEqual([RED, RED, GREEN, BLACK]);
    expect(gl.getFloatv(gl.CURRENT_COLOR)).toEqual([0, 0, 1, 1]);
  });

  it.each([
    ['QUADS', [0, 1, 2, 3], 3],
    ['QUAD_STRIP', [0, 1, 3, 2], 3],
    ['POLYGON', [0, 1, 2, 3], 0],
  ])('takes the flat colour of %s from its provoking vertex', (mode, order, provoking) => {
    for (const convention of ['FIRST_VERTEX_CONVENTION', 'LAST_VERTEX_CONVENTION']) {
      const gl = openOld();
      gl.provokingVertex(gl[convention]);
      gl.shadeModel(gl.FLAT);
      gl.enable(gl.CULL_FACE);
      gl.begin(gl[mode]);
      order.forEach((corner, place) => {
        gl.color3f(Number(place !== provoking), Number(place === provoking), 0);
        gl.vertex2fv(SQUARE.subarray(corner * 2));
      });
      gl.end();
      expect(rows(gl)).toEqual(['gggg', 'gggg', 'gggg', 'gggg']);
    }
  });

  it('outlines a quad without its diagonal, or an edge whose flag is off', () => {
    const gl = openOld({ width: 5, height: 5 });
    gl.polygonMode(gl.FRONT_AND_BACK, gl.LINE);
    gl.rectf(-0.8, -0.8, 0.8, 0.8);
    expect(rows(gl).slice(1, 4)).toEqual(['w...w', 'w...w', 'w...w']);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.begin(gl.QUADS);
    // It reaches past the far plane, so it is clipped.
    gl.vertex3f(-0.8, -0.8, 0);
    gl.edgeFlag(false);
    gl.vertex3f(0.8, -0.8, 0);
    gl.edgeFlag(true);
    gl.vertex3f(0.8, 9, 2);
    gl.vertex3f(-0.8, 9, 2);
    gl.end();
    expect(rows(gl).slice(1, 4)).toEqual(['w....', 'w....', 'w....']);
  });

  it('has a polygon mode for each face', () => {
    const gl = openOld({ width: 5, height: 5 });
    gl.polygonMode(gl.BACK, gl.LINE);
    expect(gl.getIntegerv(gl.POLYGON_MODE)).toEqual([gl.FILL, gl.LINE]);
    gl.rectf(0.8, -0.8, -0.8, 0.8);
    expect(rows(gl)[2]).toBe('w...w');
    cover(gl);
    expect(rows(gl)[2]).toBe('wwwww');
  });

  it('refuses most commands in between, and an end alone', () => {
    const gl = openOld();
    expectRule(gl, 'compatibility/inside-primitive', gl.INVALID_OPERATION, () => {
      gl.begin(gl.LINES);
      gl.enable(gl.FOG);
      gl.end();
    });
    expect(gl.isEnabled(gl.FOG)).toBe(false);
    expectRule(gl, 'compatibility/end-without-begin', gl.INVALID_OPERATION, () => gl.end());
  });
});

describe('the commands for current values', () => {
  const LARGEST = { b: 127, s: 32767, i: 2 ** 31 - 1, ub: 255, us: 65535, ui: 2 ** 32 - 1, f: 1, d: 1 };
  const QUERIES = {
    color: 'CURRENT_COLOR',
    secondaryColor: 'CURRENT_SECONDARY_COLOR',
    normal: 'CURRENT_NORMAL',
    texCoord: 'CURRENT_TEXTURE_COORDS',
    multiTexCoord: 'CURRENT_TEXTURE_COORDS',
    fogCoord: 'CURRENT_FOG_COORD',
    index: 'CURRENT_INDEX',
    vertex: null,
  };

  it.each(Object.keys(QUERIES))('set the same value in every spelling of %s', (stem) => {
    const gl = openOld();
    const isNormalized = /olor|normal/.test(stem);
    const names = ['', 1, 2, 3, 4].flatMap((size) =>
      ['', 'P'].flatMap((packed) =>
        Object.keys(LARGEST).flatMap((type) => ['', 'v'].map((vector) => ({ size, packed, type, vector }))),
      ),
    );
    let tried = 0;
    for (const { size, packed, type, vector } of names) {
      const name = `${stem}${packed}${size}${type}${vector}`;
      if (!(name in gl)) continue;
      const wanted = [1, 0, 1, 0].slice(0, Number(size || 1));
      const given = packed
        ? [isNormalized ? 0x3ff003ff : 0x00100001]
        : wanted.map((value) => value * (isNormalized ? LARGEST[type] : 1));
      const first = [
        ...(stem === 'multiTexCoord' ? [gl.TEXTURE0] : []),
        ...(packed ? [gl.UNSIGNED_INT_2_10_10_10_REV] : []),
      ];
      gl[name](...first, ...(vector ? [given] : given));
      const read = () =>
        QUERIES[stem] ? gl.getFloatv(gl[QUERIES[stem]]) : gl.getVertexAttribfv(0, gl.CURRENT_VERTEX_ATTRIB);
      expect(read(), name).toEqual([...wanted, ...[0, 0, 0, 1].slice(wanted.length)].slice(0, read().length));
      gl[name](...first, ...(vector ? [given.map(() => 0)] : given.map(() => 0)));
      expect(read()[0], name).toBe(0);
      tried++;
    }
    expect(tried).toBeGreaterThanOrEqual(4);
  });

  it.each(['s', 'i', 'f', 'd'])('draw rect%s and its vector form', (type) => {
    const gl = openOld();
    gl[`rect${type}`](-1, -1, 0, 0);
    gl[`rect${type}v`]([0, 0], [1, 1]);
    expect(rows(gl)).toEqual(['..ww', '..ww', 'ww..', 'ww..']);
  });
});

describe('arrays', () => {
  it('reads client memory at the draw, and mixes it with buffers', () => {
    const gl = openOld();
    const colors = new Uint8Array(16);
    gl.enableClientState(gl.VERTEX_ARRAY);
    gl.enableClientState(gl.COLOR_ARRAY);
    gl.colorPointer(4, gl.UNSIGNED_BYTE, 0, colors);
    const buffer = bindNewBuffer(gl, gl.ARRAY_BUFFER, SQUARE);
    gl.vertexPointer(2, gl.FLOAT, 0, 0);
    expect(gl.getIntegerv(gl.VERTEX_ARRAY_BUFFER_BINDING)).toEqual([buffer]);
    colors.set([...GREEN, ...GREEN, ...GREEN, ...GREEN]);
    gl.drawElements(gl.QUADS, 4, gl.UNSIGNED_BYTE, Uint8Array.of(0, 1, 2, 3));
    colors.fill(255);
    expect(rows(gl)).toEqual(['gggg', 'gggg', 'gggg', 'gggg']);
    gl.disableClientState(gl.COLOR_ARRAY);
    gl.drawArrays(gl.POLYGON, 0, 4);
    expect(pixelAt(gl)).toEqual(WHITE);
    gl.deleteBuffers(1, [buffer]);
    expect(gl.getIntegerv(gl.VERTEX_ARRAY_BUFFER_BINDING)).toEqual([0]);
  });

  it('draws nothing without positions', () => {
    const gl = openOld();
    gl.drawArrays(gl.POINTS, 0, 1);
    expect(rows(gl).join('')).toBe('.'.repeat(16));
  });

  it('throws for a client array that is too short', () => {
    const gl = openOld();
    gl.enableClientState(gl.VERTEX_ARRAY);
    gl.vertexPointer(2, gl.FLOAT, 0, SQUARE);
    expect(() => gl.drawArrays(gl.POINTS, 0, 5)).toThrow(/vertex array/);
  });

  it('takes single elements of interleaved arrays', () => {
    const gl = openOld();
    const data = [0, 2, 4, 6].flatMap((at) => [0.5, 0.25, 1, 0, 0, SQUARE[at], SQUARE[at + 1], 0]);
    gl.interleavedArrays(gl.T2F_C3F_V3F, 0, Float32Array.from(data));
    expect([gl.getIntegerv(gl.COLOR_ARRAY_STRIDE), gl.getPointerv(gl.VERTEX_ARRAY_POINTER)]).toEqual([[32], [20]]);
    gl.begin(gl.QUADS);
    for (const index of [0, 1, 2, 3]) gl.arrayElement(index);
    gl.end();
    expect(pixelAt(gl)).toEqual(RED);
    expect(gl.getFloatv(gl.CURRENT_TEXTURE_COORDS)).toEqual([0.5, 0.25, 0, 1]);
  });

  it('feeds each other array to its own attribute', () => {
    const gl = openOld();
    gl.clientActiveTexture(gl.TEXTURE3);
    gl.activeTexture(gl.TEXTURE3);
    gl.texCoordPointer(1, gl.SHORT, 0, Int16Array.of(0, 7));
    gl.normalPointer(gl.BYTE, 0, Int8Array.of(0, 0, 0, 127, 0, -127));
    gl.secondaryColorPointer(gl.BGRA, gl.UNSIGNED_BYTE, 0, Uint8Array.of(0, 0, 0, 0, 255, 0, 0, 255));
    gl.fogCoordPointer(gl.HALF_FLOAT, 0, Uint16Array.of(0, 0x4000));
    gl.indexPointer(gl.DOUBLE, 0, Float64Array.of(0, 5));
    gl.edgeFlagPointer(0, Uint8Array.of(1, 0));
    for (const name of ['TEXTURE_COORD', 'NORMAL', 'SECONDARY_COLOR', 'FOG_COORD', 'INDEX', 'EDGE_FLAG'])
      gl.enableClientState(gl[`${name}_ARRAY`]);
    gl.arrayElement(1);
    const current = ['TEXTURE_COORDS', 'NORMAL', 'SECONDARY_COLOR', 'FOG_COORD', 'INDEX'];
    expect(current.map((name) => gl.getFloatv(gl[`CURRENT_${name}`]))).toEqual([
      [7, 0, 0, 1],
      [1, 0, -1],
      [0, 0, 1, 1],
      [2],
      [5],
    ]);
    expect(gl.getBooleanv(gl.EDGE_FLAG)).toEqual([false]);
    gl.edgeFlagv([1]);
    expect(gl.getBooleanv(gl.EDGE_FLAG)).toEqual([true]);
  });

  it('refuses a size that the array does not take', () => {
    const gl = openOld();
    expectRule(gl, 'compatibility/array-size', gl.INVALID_VALUE, () => gl.vertexPointer(1, gl.FLOAT, 0, SQUARE));
  });
});
