import { describe, expect, it } from 'vitest';
import { openOld, rows } from '../support/compatibility.js';
import { expectRule } from '../support/gl.js';

const PLANE = [-1, -1, 0, -1, 1, 0, 1, -1, 0, 1, 1, 0];

describe('evaluators', () => {
  it.each(['f', 'd'])('evaluates curves, and leaves the current values alone (%s)', (type) => {
    const gl = openOld();
    gl[`map1${type}`](gl.MAP1_VERTEX_3, 0, 3, 3, 2, [-0.75, -0.75, 0, 0.75, -0.75, 0]);
    gl[`map1${type}`](gl.MAP1_COLOR_4, 0, 3, 4, 3, [1, 0, 0, 1, 1, 0, 0, 1, 0, 1, 0, 1]);
    gl.enable(gl.MAP1_VERTEX_3);
    gl.enable(gl.MAP1_COLOR_4);
    gl[`mapGrid1${type}`](3, 0, 3);
    gl.begin(gl.POINTS);
    gl[`evalCoord1${type}`](0);
    gl[`evalCoord1${type}v`]([1]);
    gl.evalPoint1(2);
    gl.end();
    gl.evalMesh1(gl.POINT, 3, 3);
    expect(rows(gl).at(-1)).toBe('rrrg');
    expect(gl.getFloatv(gl.CURRENT_COLOR)).toEqual([1, 1, 1, 1]);
  });

  it.each(['f', 'd'])('evaluates points of a surface (%s)', (type) => {
    const gl = openOld();
    gl[`map2${type}`](gl.MAP2_VERTEX_3, 0, 8, 6, 2, 0, 8, 3, 2, PLANE);
    gl.enable(gl.MAP2_VERTEX_3);
    gl[`mapGrid2${type}`](3, 1, 7, 3, 1, 7);
    gl.begin(gl.POINTS);
    gl[`evalCoord2${type}`](3, 1);
    gl[`evalCoord2${type}v`]([1, 7]);
    gl.evalPoint2(3, 1);
    gl.end();
    expect(rows(gl)).toEqual(['w...', '....', '...w', '.w..']);
  });

  it('lights a mesh from a display list with the normals of its surface', () => {
    const gl = openOld();
    gl.newList(1, gl.COMPILE);
    gl.map2f(gl.MAP2_VERTEX_3, 0, 1, 6, 2, 0, 1, 3, 2, PLANE);
    gl.mapGrid2f(2, 0, 1, 2, 0, 1);
    gl.evalMesh2(gl.FILL, 0, 1, 0, 2);
    gl.endList();
    gl.normal3f(1, 0, 0);
    for (const capability of [gl.MAP2_VERTEX_3, gl.AUTO_NORMAL, gl.LIGHTING, gl.LIGHT0]) gl.enable(capability);
    gl.callList(1);
    expect(rows(gl)).toEqual(Array(4).fill('ww..'));
  });

  it.each(['f', 'd', 'i'])('gives maps back (%s)', (type) => {
    const gl = openOld();
    gl.map1f(gl.MAP1_INDEX, 2, 5, 2, 2, [7, 0, 9]);
    const answers = [gl.COEFF, gl.ORDER].map((query) => gl[`getMap${type}v`](gl.MAP1_INDEX, query));
    expect([...answers, gl[`getnMap${type}v`](gl.MAP1_INDEX, gl.DOMAIN)]).toEqual([[7, 9], [2], [2, 5]]);
  });

  it('has rules', () => {
    const gl = openOld();
    expectRule(gl, 'evaluator/bad-axis', gl.INVALID_VALUE, () => gl.map1f(gl.MAP1_INDEX, 1, 1, 1, 1, [0]));
    expectRule(gl, 'evaluator/answer-too-long', gl.INVALID_OPERATION, () =>
      gl.getnMapfv(gl.MAP1_INDEX, gl.DOMAIN, 4, [0, 0]),
    );
    expectRule(gl, 'common/out-of-memory', gl.OUT_OF_MEMORY, () => gl.evalMesh2(gl.FILL, 0, 1e6, 0, 1e6));
    gl.activeTexture(gl.TEXTURE1);
    expectRule(gl, 'evaluator/active-unit', gl.INVALID_OPERATION, () => gl.map1f(gl.MAP1_INDEX, 0, 1, 1, 1, [0]));
  });
});
