import { describe, expect, it } from 'vitest';
import { cover, openOld } from '../support/compatibility.js';
import { expectRule, pixelAt } from '../support/gl.js';

function define(gl, instructions) {
  gl.beginFragmentShaderATI();
  instructions();
  gl.endFragmentShaderATI();
}

function drawn(gl) {
  gl.enable(gl.FRAGMENT_SHADER_ATI);
  cover(gl);
  expect(gl.getError()).toBe(gl.NO_ERROR);
  return pixelAt(gl);
}

const plain = (source): [number, number, number] => [source, 0, 0];

describe('ATI_fragment_shader', () => {
  it('runs the two instructions of a pair at once, with masks and modifiers', () => {
    const gl = openOld();
    const { REG_0_ATI: first, CON_0_ATI: constant, PRIMARY_COLOR: primary } = gl;
    gl.color4f(0.2, 0.4, 0.6, 0.8);
    gl.setFragmentShaderConstantATI(constant, [0.5, 0.5, 0.5, 0.25]);
    define(gl, () => {
      gl.colorFragmentOp2ATI(gl.MUL_ATI, first, 0, 1, ...plain(primary), ...plain(constant));
      gl.alphaFragmentOp3ATI(gl.MAD_ATI, first, 0, ...plain(primary), ...plain(constant), ...plain(gl.ZERO));
      gl.colorFragmentOp1ATI(gl.MOV_ATI, first, gl.RED_BIT_ATI, 0, first, gl.ALPHA, gl.COMP_BIT_ATI);
      gl.alphaFragmentOp2ATI(gl.ADD_ATI, first, 0, first, gl.RED, 0, ...plain(first));
    });
    expect(drawn(gl)).toEqual([204, 102, 153, 102]);
    gl.setFragmentShaderConstantATI(constant, [0.5, 0, 0, 0.25]);
    expect(drawn(gl)).toEqual([204, 0, 0, 102]);
  });

  it('samples at coordinates that the first pass worked out, and keeps its own constants', () => {
    const gl = openOld();
    const { REG_0_ATI: first, REG_1_ATI: second, CON_3_ATI: constant } = gl;
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 2, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8));
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
    gl.enable(gl.TEXTURE_2D);
    gl.multiTexCoord4f(gl.TEXTURE2, 1, 0, 0, 2);
    const name = gl.genFragmentShadersATI(2) + 1;
    gl.bindFragmentShaderATI(name);
    define(gl, () => {
      gl.setFragmentShaderConstantATI(constant, [0.5, 0, 0, 0]);
      gl.passTexCoordATI(second, gl.TEXTURE2, gl.SWIZZLE_STQ_DQ_ATI);
      gl.colorFragmentOp3ATI(gl.LERP_ATI, second, 0, 0, ...plain(constant), ...plain(gl.ONE), ...plain(second));
      gl.sampleMapATI(first, second, gl.SWIZZLE_STR_ATI);
      gl.alphaFragmentOp1ATI(gl.MOV_ATI, first, 0, ...plain(gl.ONE));
    });
    gl.setFragmentShaderConstantATI(constant, [0, 0, 0, 0]);
    expect(drawn(gl)).toEqual([5, 6, 7, 255]);
    gl.deleteFragmentShaderATI(name);
    expectRule(gl, 'register-shader/undefined-shader', gl.NO_ERROR, () => cover(gl));
  });

  it('refuses what the extension forbids', () => {
    const gl = openOld();
    expectRule(gl, 'register-shader/empty-range', gl.INVALID_VALUE, () => gl.genFragmentShadersATI(0));
    expectRule(gl, 'register-shader/out-of-turn', gl.INVALID_OPERATION, () => gl.endFragmentShaderATI());
    gl.beginFragmentShaderATI();
    const fromRegister = () => gl.passTexCoordATI(gl.REG_0_ATI, gl.REG_1_ATI, gl.SWIZZLE_STR_ATI);
    expectRule(gl, 'register-shader/invalid', gl.INVALID_OPERATION, fromRegister);
  });
});
