import { describe, expect, it } from 'vitest';
import { cover, openOld, WHITE } from '../support/compatibility.js';
import { bindNewBuffer, expectRule, pixelAt } from '../support/gl.js';

const CHANGES = {
  CURRENT_BIT: ['CURRENT_COLOR', (gl) => gl.color3f(1, 0, 0)],
  POINT_BIT: ['POINT_SIZE', (gl) => gl.pointSize(3)],
  LINE_BIT: ['LINE_STIPPLE_REPEAT', (gl) => gl.lineStipple(2, 1)],
  POLYGON_BIT: ['POLYGON_MODE', (gl) => gl.polygonMode(gl.FRONT_AND_BACK, gl.POINT)],
  PIXEL_MODE_BIT: ['READ_BUFFER', (gl) => gl.readBuffer(gl.NONE)],
  LIGHTING_BIT: ['SHADE_MODEL', (gl) => gl.shadeModel(gl.FLAT)],
  FOG_BIT: ['FOG_END', (gl) => gl.fogf(gl.FOG_END, 4)],
  DEPTH_BUFFER_BIT: ['DEPTH_FUNC', (gl) => gl.depthFunc(gl.NEVER)],
  ACCUM_BUFFER_BIT: ['ACCUM_CLEAR_VALUE', (gl) => gl.clearAccum(1, 0, 0, 0)],
  STENCIL_BUFFER_BIT: ['STENCIL_FUNC', (gl) => gl.stencilFunc(gl.NEVER, 0, 1)],
  VIEWPORT_BIT: ['VIEWPORT', (gl) => gl.viewport(1, 1, 1, 1)],
  TRANSFORM_BIT: ['MATRIX_MODE', (gl) => gl.matrixMode(gl.PROJECTION)],
  ENABLE_BIT: ['PROGRAM_POINT_SIZE', (gl) => gl.enable(gl.PROGRAM_POINT_SIZE)],
  COLOR_BUFFER_BIT: ['COLOR_WRITEMASK', (gl) => gl.colorMask(false, true, true, true)],
  HINT_BIT: ['LINE_SMOOTH_HINT', (gl) => gl.hint(gl.LINE_SMOOTH_HINT, gl.NICEST)],
  EVAL_BIT: ['MAP1_GRID_SEGMENTS', (gl) => gl.mapGrid1f(3, 0, 1)],
  LIST_BIT: ['LIST_BASE', (gl) => gl.listBase(5)],
  TEXTURE_BIT: ['TEXTURE_BINDING_2D', (gl) => gl.bindTexture(gl.TEXTURE_2D, gl.genTextures(1)[0])],
  SCISSOR_BIT: ['SCISSOR_BOX', (gl) => gl.scissor(1, 1, 1, 1)],
  MULTISAMPLE_BIT: ['SAMPLE_COVERAGE_VALUE', (gl) => gl.sampleCoverage(0.5, false)],
};

describe('attribute stacks', () => {
  it.each(Object.keys(CHANGES))('%s restores its own group and no other', (bit) => {
    const gl = openOld();
    const read = () => Object.values(CHANGES).map(([pname]) => String(gl.getFloatv(gl[pname])));
    const before = read();
    gl.pushAttrib(gl[bit]);
    for (const [, change] of Object.values(CHANGES)) change(gl);
    gl.popAttrib();
    const after = read();
    expect(Object.keys(CHANGES).filter((_, index) => after[index] === before[index])).toEqual([bit]);
  });

  it('draws with the restored state', () => {
    const gl = openOld();
    gl.pushAttrib(gl.ALL_ATTRIB_BITS);
    for (const [, change] of Object.values(CHANGES)) change(gl);
    for (const capability of [gl.LIGHTING, gl.SCISSOR_TEST, gl.TEXTURE_2D]) gl.enable(capability);
    cover(gl);
    gl.popAttrib();
    cover(gl);
    expect(pixelAt(gl)).toEqual(WHITE);
  });

  it('restores the parameters of bound textures, and does not bring back a deleted one', () => {
    const gl = openOld();
    const [kept, deleted] = gl.genTextures(2);
    gl.bindTexture(gl.TEXTURE_2D, kept);
    gl.bindTexture(gl.TEXTURE_1D, deleted);
    gl.pushAttrib(gl.TEXTURE_BIT);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
    gl.deleteTextures(1, [deleted]);
    gl.popAttrib();
    const answers = [gl.getTexParameteriv(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER), gl.getIntegerv(gl.TEXTURE_BINDING_1D)];
    expect(answers.flat()).toEqual([gl.LINEAR, 0]);
  });

  it('restores arrays and storage modes', () => {
    const gl = openOld();
    gl.vertexPointer(2, gl.FLOAT, 0, Float32Array.of(-1, -1, 3, -1, -1, 3));
    gl.enableClientState(gl.VERTEX_ARRAY);
    gl.pushClientAttrib(gl.CLIENT_ALL_ATTRIB_BITS);
    bindNewBuffer(gl, gl.ARRAY_BUFFER, 64);
    gl.vertexPointer(3, gl.SHORT, 0, 0);
    gl.pixelStorei(gl.PACK_SKIP_PIXELS, 1);
    gl.popClientAttrib();
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    expect(pixelAt(gl)).toEqual(WHITE);
  });

  it('has limits', () => {
    const gl = openOld();
    expectRule(gl, 'attribute-stack/empty', gl.STACK_UNDERFLOW, () => gl.popAttrib());
    for (let depth = 0; depth < 16; depth++) gl.pushAttrib(0);
    expectRule(gl, 'attribute-stack/full', gl.STACK_OVERFLOW, () => gl.pushAttrib(0));
  });
});
