import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { inspect } from '../../src/tools/inspect/index.js';
import { forAll } from '../pixels/support.js';
import { cover, GREEN, openOld, RED, rows } from '../support/compatibility.js';
import { expectRule, pixelAt } from '../support/gl.js';

const targetOf = (gl, text) => (text.startsWith('!!ARBvp') ? gl.VERTEX_PROGRAM_ARB : gl.FRAGMENT_PROGRAM_ARB);

function load(gl, text, target = targetOf(gl, text)) {
  gl.programStringARB(target, gl.PROGRAM_FORMAT_ASCII_ARB, text.length, new TextEncoder().encode(text));
  gl.enable(target);
}

/** What a vertex program leaves in `out`. */
function vertexResult(gl, body) {
  load(gl, `!!ARBvp1.0 OPTION ARB_position_invariant; OUTPUT out = result.texcoord; ${body} END`);
  gl.rasterPos2i(0, 0);
  return gl.getFloatv(gl.CURRENT_RASTER_TEXTURE_COORDS).map((value) => Math.round(value * 1000) / 1000 + 0);
}

describe('a vertex program', () => {
  it.each([
    ['ABS out, a;', [1, 2, 3, 4]],
    ['ADD out, a, -b.x;', [0.5, -2.5, 2.5, 3.5]],
    ['DP3 out, a, b;', [-5.5, -5.5, -5.5, -5.5]],
    ['DP4 out.xy, a, b; DPH out.zw, a, b;', [2.5, 2.5, -3.5, -3.5]],
    ['DST out, a, b;', [1, -3, 3, 2]],
    ['EXP out, b.y;', [2, 0.5, 2.828, 1]],
    ['LOG out, a.z;', [1, 1.5, 1.585, 1]],
    ['LIT out, b;', [1, 0.5, 2.25, 1]],
    ['FLR out.xy, b; FRC out.zw, -b.x;', [0, 1, 0.5, 0.5]],
    ['EX2 out.x, a.z; LG2 out.y, a.w; RCP out.z, a.y; RSQ out.w, -a.w;', [8, 2, -0.5, 0.5]],
    ['MAD out, a, 2, {1, 2};', [3, -2, 6, 9]],
    ['MAX out.xy, a, b; MIN out.zw, a, b;', [1, 1.5, -1, 2]],
    ['POW out.x, a.z, b.w; SUB out.y, a, b; MUL out.z, a, b; SLT out.w, a, b;', [9, -3.5, -3, 0]],
    ['SGE out, a, b;', [1, 0, 1, 1]],
    ['SWZ out, a, -w, 0, -1, x;', [-4, 0, -1, 1]],
    ['XPD out.xyz, a, b;', [-2.5, 2.5, 2.5, 1]],
    ['TEMP t; ALIAS u = t; MOV t, a; MOV t, u.wzyx; MOV out, t;', [4, 3, -2, 1]],
    ['ADDRESS i; PARAM l[3] = {1, 2e1, {3}}; ARL i.x, b.y; ADD out, l[i.x + 1], l[i.x - 1];', [4, 1, 1, 2]],
  ])('runs %s', (body, expected) => {
    const gl = openOld();
    gl.programEnvParameter4fARB(gl.VERTEX_PROGRAM_ARB, 3, 1, -2, 3, 4);
    gl.vertexAttrib4f(7, 0.5, 1.5, -1, 2);
    expect(vertexResult(gl, `PARAM a = program.env[3]; ATTRIB b = vertex.attrib[7]; # operands\n${body}`)).toEqual(
      expected,
    );
  });

  it('follows the state that it binds', () => {
    const gl = openOld();
    gl.lightfv(gl.LIGHT2, gl.DIFFUSE, [1, 2, 3, 4]);
    gl.materialfv(gl.BACK, gl.DIFFUSE, [2, 2, 2, 0.5]);
    expect(vertexResult(gl, 'MOV out, state.lightprod[2].back.diffuse;')).toEqual([2, 4, 6, 0.5]);
    gl.matrixMode(gl.MATRIX3_ARB);
    gl.translatef(5, 6, 7);
    expect(gl.getFloatv(gl.CURRENT_MATRIX_ARB).slice(12)).toEqual([5, 6, 7, 1]);
    expect(vertexResult(gl, 'PARAM m[] = {state.matrix.program[3].inverse.row[1..2]}; MOV out, m[1];')).toEqual([
      0, 0, 1, -7,
    ]);
  });

  it('draws, with a parameter that changes between draws', () => {
    const gl = openOld({ width: 2, height: 1 });
    load(gl, '!!ARBvp1.0 ADD result.position, vertex.position, program.local[0]; MOV result.color, vertex.normal; END');
    for (const x of [0, 1]) {
      gl.programLocalParameter4fARB(gl.VERTEX_PROGRAM_ARB, 0, x, 0, 0, 0);
      gl.normal3f(1 - x, x, 0);
      gl.rectf(-1, -1, 0, 1);
    }
    expect(rows(gl)).toEqual(['rg']);
  });
});

describe('a fragment program', () => {
  it('samples, saturates, kills and fogs', () => {
    const gl = openOld({ width: 2, height: 1 });
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 1, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, Uint8Array.from(RED));
    const body = `TEMP t; SUB t, 1, fragment.position.x; KIL t; TXP t, fragment.texcoord, texture[0], 2D;
      MUL_SAT t, t, 4; LRP result.color, 0.5, t.grba, t.grba; END`;
    load(gl, `!!ARBfp1.0 ${body}`);
    cover(gl);
    expect(rows(gl)).toEqual(['g.']);
    gl.fogfv(gl.FOG_COLOR, [0, 0, 1, 1]);
    gl.fogf(gl.FOG_START, -2);
    gl.fogf(gl.FOG_END, -1);
    load(gl, `!!ARBfp1.0 OPTION ARB_fog_linear; ${body}`);
    cover(gl);
    expect(rows(gl)).toEqual(['b.']);
  });

  it('is replaced for every context that has it bound', () => {
    const gl = openOld();
    const other = openOld({ share: gl });
    for (const each of [gl, other]) each.bindProgramARB(gl.FRAGMENT_PROGRAM_ARB, 9);
    load(gl, '!!ARBfp1.0 MOV result.color, {1}; END');
    cover(gl);
    load(other, '!!ARBfp1.0 CMP result.color, {1, -1, 1, -1}, 1, 0; END');
    cover(gl);
    expect(pixelAt(gl)).toEqual(GREEN);
  });
});

describe('program objects', () => {
  it('have names, a target, text and parameters', () => {
    const gl = openOld();
    const target = gl.VERTEX_PROGRAM_ARB;
    const [name] = gl.genProgramsARB(1);
    expect(gl.isProgramARB(name)).toBe(false);
    gl.bindProgramARB(target, name);
    expectRule(gl, 'assembly/other-target', gl.INVALID_OPERATION, () =>
      gl.bindProgramARB(gl.FRAGMENT_PROGRAM_ARB, name),
    );
    gl.enable(target);
    expectRule(gl, 'assembly/nothing-loaded', gl.INVALID_OPERATION, () => cover(gl));
    const text = '!!ARBvp1.0 TEMP a, b; MOV result.position, vertex.position; END';
    load(gl, text);
    expect(new TextDecoder().decode(gl.getProgramStringARB(target, gl.PROGRAM_STRING_ARB)!)).toBe(text);
    const names = ['BINDING', 'LENGTH', 'INSTRUCTIONS', 'NATIVE_TEMPORARIES', 'ATTRIBS'];
    expect(names.flatMap((each) => gl.getProgramivARB(target, gl[`PROGRAM_${each}_ARB`]))).toEqual([
      name,
      text.length,
      1,
      2,
      1,
    ]);
    for (const kind of ['Env', 'Local']) {
      for (const [index, type] of ['f', 'd'].entries()) {
        gl[`program${kind}Parameter4${type}ARB`](target, index, 1, 2, 3, index);
        gl[`program${kind}Parameter4${type}vARB`](target, 255, [5, 6, 7, index]);
        const read = [index, 255].flatMap((at) => gl[`getProgram${kind}Parameter${type}vARB`](target, at));
        expect(read).toEqual([1, 2, 3, index, 5, 6, 7, index]);
      }
    }
    expect(inspect(gl).leaks()).toMatchObject([{ kind: 'assemblyProgram', name }]);
    gl.deleteProgramsARB(1, [name]);
    expect(gl.getProgramivARB(target, gl.PROGRAM_BINDING_ARB)).toEqual([0]);
    expect(inspect(gl).leaks()).toEqual([]);
  });

  it.each([
    ['!!ARBvp1.0\nMOV ^missing, 1; END', 'line 2: expected a declared name'],
    ['!!ARBvp1.0 TEMP a, ^a; END', 'already declared'],
    ['!!ARBvp1.0 TEMP a; MOV a.^yx, a; END', 'a write mask'],
    ['!!ARBvp1.0 TEMP a; ADD a, vertex.normal, ^vertex.attrib[2]; END', 'may alias'],
    ['!!ARBvp1.0 TEMP a; ^SIN a, a.x; END', 'no instruction SIN'],
    ['!!ARBfp1.0 TEMP a; TEX a, a, texture, 2D; TEX a, a, texture, ^3D; END', 'already read as 2D'],
    ['!!ARBfp1.0 OPTION ARB_fog_exp; OPTION ^ARB_fog_linear; END', 'cannot go with'],
    ['!!ARBfp1.0 TEMP a;^', 'found the end'],
  ])('keep their old text after %j', (marked, problem) => {
    const gl = openOld();
    const text = marked.replace('^', '');
    load(gl, `${text.slice(0, 10)} END`);
    expect(expectRule(gl, 'assembly/invalid-text', gl.INVALID_OPERATION, () => load(gl, text))).toContain(problem);
    expect(gl.getIntegerv(gl.PROGRAM_ERROR_POSITION_ARB)).toEqual([marked.indexOf('^')]);
    expect(gl.getString(gl.PROGRAM_ERROR_STRING_ARB)).toContain(problem);
    expect(gl.getProgramivARB(targetOf(gl, text), gl.PROGRAM_LENGTH_ARB)).toEqual([14]);
  });

  it('refuse a mangled text, or else draw with it', () => {
    const gl = openOld();
    const words =
      `!!ARBfp1.0 TEMP t ; PARAM p [ ] = { 1e99 , state . matrix . mvp } ; TXB_SAT t . xz , - p [ 2 ] , texture [ 1 ] , CUBE ;
      SWZ result . depth , t , r , - 1 , 0 , g ; POW result . color , fragment . fogcoord . x , .5 . w ; END`.split(
        /\s+/,
      );
    forAll(150, fc.tuple(fc.nat(words.length - 1), fc.constantFrom('', ...words)), ([place, word]) => {
      load(gl, words.with(place, word).join(' '), gl.FRAGMENT_PROGRAM_ARB);
      if (gl.getError() === gl.NO_ERROR) cover(gl);
      expect(gl.getError()).toBe(gl.NO_ERROR);
    });
  });
});
