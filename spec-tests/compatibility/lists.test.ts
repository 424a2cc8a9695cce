import { describe, expect, it } from 'vitest';
import { BLACK, cover, GREEN, openOld, RED, rows } from '../support/compatibility.js';
import { bindNewBuffer, expectRule, pixelAt } from '../support/gl.js';

function compile(gl, calls, name = gl.genLists(1)) {
  gl.newList(name, gl.COMPILE);
  calls();
  gl.endList();
  return name;
}

const shift = (gl) => gl.getFloatv(gl.MODELVIEW_MATRIX)[12];
const square = () => Float32Array.of(-1, -1, 1, -1, 1, 1, -1, 1);

describe('display lists', () => {
  it('stores commands with copies of their arrays, for any context of the share group', () => {
    const gl = openOld();
    const color = Uint8Array.of(255, 0, 0);
    const list = compile(gl, () => {
      gl.color3ubv(color);
      gl.begin(gl.TRIANGLES);
      gl.vertex2f(-1, -1);
      gl.vertex2fv([3, -1]);
      gl.vertex2i(-1, 3);
      gl.end();
      expect(gl.getnMapfv(gl.MAP1_INDEX, gl.ORDER)).toEqual([1]);
      expect([gl.getIntegerv(gl.LIST_INDEX), gl.getIntegerv(gl.LIST_MODE)].flat()).toEqual([1, gl.COMPILE]);
    });
    color.fill(0);
    expect(pixelAt(gl)).toEqual(BLACK);
    const other = openOld({ share: gl });
    other.callList(list);
    expect(pixelAt(other)).toEqual(RED);
  });

  it.each(['QUADS', 'QUAD_STRIP', 'POLYGON', 'TRIANGLE_FAN'])(
    'draws %s as the same calls do outside a list',
    (mode) => {
      const gl = openOld({ width: 32, height: 32 });
      const corner = (index) => gl.vertex2f(Math.cos(index * index), Math.sin(index * 1.3));
      const middle = () => {
        for (let index = 2; index < 150; index++) {
          corner(index);
          if (index % 3 === 0) gl.color3f(index / 150, 1 - index / 150, index % 2);
        }
      };
      const list = compile(gl, middle);
      const [direct, listed] = [middle, () => gl.callList(list)].map((calls) => {
        gl.clear(gl.COLOR_BUFFER_BIT);
        gl.enable(gl.COLOR_SUM);
        gl.color3f(1, 0, 1);
        gl.begin(gl[mode]);
        for (const index of [0, 1]) {
          gl.secondaryColor3f(0, 0.2 * index, 0);
          corner(index);
        }
        calls();
        corner(150);
        gl.end();
        return [[...gl.readPixels(0, 0, 32, 32, gl.RGBA, gl.UNSIGNED_BYTE)], gl.getFloatv(gl.CURRENT_COLOR)];
      });
      expect(new Set(direct[0]).size).toBeGreaterThan(50);
      expect(listed).toEqual(direct);
    },
  );

  it('keeps a call of a list as a call, and runs it once while compiling and executing', () => {
    const gl = openOld();
    compile(gl, () => gl.translatef(1, 0, 0), 1);
    gl.newList(2, gl.COMPILE_AND_EXECUTE);
    gl.callList(1);
    gl.endList();
    compile(gl, () => gl.translatef(10, 0, 0), 1);
    gl.callList(2);
    expect(shift(gl)).toBe(11);
  });

  it('stops at the limit of nesting', () => {
    const gl = openOld();
    gl.callList(compile(gl, () => [gl.translatef(1, 0, 0), gl.callList(1)]));
    expect([shift(gl)]).toEqual([gl.getIntegerv(gl.MAX_LIST_NESTING)].flat());
  });

  it('adds the base that is current when callLists runs', () => {
    const gl = openOld();
    compile(gl, () => gl.translatef(1, 0, 0), 300);
    const outer = compile(gl, () => gl.callLists(2, gl.FLOAT + 1, Uint8Array.of(1, 0, 1, 0)));
    gl.listBase(44);
    gl.callList(outer);
    gl.callLists(1, gl.FLOAT, [256.5]);
    expect(shift(gl)).toBe(3);
  });

  it('hands out and takes back runs of names', () => {
    const gl = openOld();
    compile(gl, () => {}, 0xffffffff);
    compile(gl, () => {}, 2);
    expect([gl.genLists(0), gl.genLists(3)]).toEqual([0, 3]);
    gl.deleteLists(4, 0x7fffffff);
    expect([1, 2, 3, 4].map((name) => gl.isList(name))).toEqual([false, true, true, false]);
  });

  it.each([
    (gl) => gl.drawArrays(gl.QUADS, 0, 4),
    (gl) => gl.drawElements(gl.QUADS, 4, gl.UNSIGNED_SHORT, Uint16Array.of(0, 1, 2, 3)),
    (gl) => gl.multiDrawArrays(gl.QUADS, [0, 0], [0, 4], 2),
    (gl) => [gl.begin(gl.QUADS), [0, 1, 2, 3].forEach((index) => gl.arrayElement(index)), gl.end()],
    (gl) => {
      bindNewBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, Uint8Array.of(9, 0, 1, 2, 3));
      gl.drawRangeElements(gl.QUADS, 0, 3, 4, gl.UNSIGNED_BYTE, 1);
    },
  ])('reads vertex arrays when the list is made (%#)', (draw) => {
    const gl = openOld();
    const positions = square();
    gl.vertexPointer(2, gl.FLOAT, 0, positions);
    gl.enableClientState(gl.VERTEX_ARRAY);
    const list = compile(gl, () => draw(gl));
    positions.fill(0);
    gl.color3f(0, 1, 0);
    gl.callList(list);
    expect(pixelAt(gl)).toEqual(GREEN);
  });

  it('unpacks pixels when the list is made', () => {
    const gl = openOld();
    const buffer = bindNewBuffer(gl, gl.PIXEL_UNPACK_BUFFER, Uint8Array.of(...RED, ...GREEN));
    gl.pixelStorei(gl.UNPACK_SKIP_PIXELS, 1);
    const list = compile(gl, () => gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 1, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, 0));
    gl.bufferSubData(gl.PIXEL_UNPACK_BUFFER, 0, 8, new Uint8Array(8));
    gl.callList(list);
    expect([...gl.getTexImage(gl.TEXTURE_2D, 0, gl.RGBA, gl.UNSIGNED_BYTE)]).toEqual(GREEN);
    expect([gl.getIntegerv(gl.PIXEL_UNPACK_BUFFER_BINDING), gl.getIntegerv(gl.UNPACK_SKIP_PIXELS)].flat()).toEqual([
      buffer,
      1,
    ]);
  });

  it('keeps bitmaps and pixel maps as they were unpacked', () => {
    const gl = openOld();
    gl.pixelStorei(gl.UNPACK_SKIP_PIXELS, 10);
    gl.pixelStorei(gl.UNPACK_ROW_LENGTH, 16);
    const list = compile(gl, () => {
      gl.bitmap(4, 2, 0, 0, 0, 0, Uint8Array.of(0, 0b00101100, 0, 0, 0, 0b00010000));
      gl.pixelMapfv(gl.PIXEL_MAP_R_TO_R, 2, Float32Array.of(0.5, 1));
    });
    gl.pixelStorei(gl.UNPACK_SKIP_PIXELS, 0);
    gl.callList(list);
    expect(rows(gl).slice(2)).toEqual(['.w..', 'w.ww']);
    expect([...gl.getPixelMapfv(gl.PIXEL_MAP_R_TO_R)]).toEqual([0.5, 1]);
  });

  it('raises the errors of stored commands when they run, and goes on', () => {
    const gl = openOld({ throwOnError: false });
    const list = compile(gl, () => [gl.drawArrays(gl.POINTS, 0, -1), gl.enable(1), gl.color3f(1, 0, 0), cover(gl)]);
    expect(gl.getError()).toBe(gl.NO_ERROR);
    gl.callList(list);
    expect([gl.getError(), pixelAt(gl)]).toEqual([gl.INVALID_VALUE, RED]);
  });

  it('has rules', () => {
    const gl = openOld();
    expectRule(gl, 'list/zero-name', gl.INVALID_VALUE, () => gl.newList(0, gl.COMPILE));
    expectRule(gl, 'list/none-open', gl.INVALID_OPERATION, () => gl.endList());
    compile(gl, () => [gl.callList(1), gl.callList(1)]);
    expectRule(gl, 'list/runaway', gl.OUT_OF_MEMORY, () => gl.callList(1));
    gl.newList(1, gl.COMPILE);
    expectRule(gl, 'list/already-open', gl.INVALID_OPERATION, () => gl.newList(2, gl.COMPILE));
    expectRule(gl, 'list/not-storable', gl.INVALID_OPERATION, () => gl.drawArraysInstanced(gl.POINTS, 0, 1, 1));
  });
});
