// Random fixed-function state, held to Mesa and to the laws of display lists and attribute stacks.
import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import * as GL from '../../src/generated/constants.js';
import { expectClose, forAll } from '../pixels/support.js';
import { openOld } from '../support/compatibility.js';
import { createMesaContext, hasMesa } from '../support/mesa.js';

const SIZE = { width: 24, height: 24 };

const among = (names) => fc.constantFrom(...names.split(' ').map((name) => GL[name]));
const between = (least, most) => fc.integer({ min: 0, max: 16 }).map((step) => least + ((most - least) * step) / 16);
const vector = (least, most) => fc.array(between(least, most), { minLength: 4, maxLength: 4 });
const color = vector(0, 1);
const call = (name, ...parameters) => fc.tuple(fc.constant(name), ...parameters);
const light = among('LIGHT0 LIGHT1');
const switches = among(
  `LIGHTING LIGHTING LIGHT0 LIGHT1 COLOR_MATERIAL NORMALIZE FOG TEXTURE_2D TEXTURE_2D TEXTURE_GEN_S
TEXTURE_GEN_T COLOR_SUM CLIP_PLANE0 BLEND`.replace('\n', ' '),
);
const environment = (pname, values) => call('texEnvi', among('TEXTURE_ENV'), among(pname), among(values));

const setting = fc.oneof(
  { weight: 8, arbitrary: call('enable', switches) },
  call('disable', switches),
  call('lightfv', light, among('AMBIENT DIFFUSE SPECULAR'), color),
  call('lightfv', light, among('POSITION'), vector(0.25, 2)),
  call('lightf', light, among('LINEAR_ATTENUATION QUADRATIC_ATTENUATION'), between(0, 1)),
  call('materialfv', among('FRONT BACK FRONT_AND_BACK'), among('AMBIENT DIFFUSE SPECULAR EMISSION'), color),
  call('materialf', among('FRONT_AND_BACK'), among('SHININESS'), between(1, 17)),
  call('lightModeli', among('LIGHT_MODEL_TWO_SIDE LIGHT_MODEL_LOCAL_VIEWER'), fc.constant(1)),
  call('lightModeli', among('LIGHT_MODEL_COLOR_CONTROL'), among('SEPARATE_SPECULAR_COLOR')),
  call('colorMaterial', among('FRONT_AND_BACK FRONT'), among('EMISSION DIFFUSE SPECULAR')),
  call('shadeModel', among('FLAT SMOOTH')),
  call('fogi', among('FOG_MODE'), among('EXP EXP2 LINEAR')),
  call('fogfv', among('FOG_COLOR'), color),
  call('secondaryColor3fv', color),
  environment('TEXTURE_ENV_MODE', 'REPLACE MODULATE BLEND ADD COMBINE COMBINE'),
  environment('COMBINE_RGB', 'ADD_SIGNED INTERPOLATE SUBTRACT DOT3_RGB'),
  environment('OPERAND0_RGB OPERAND1_RGB', 'ONE_MINUS_SRC_COLOR SRC_ALPHA'),
  call('texEnvfv', among('TEXTURE_ENV'), among('TEXTURE_ENV_COLOR'), color),
  call('texGeni', among('S T'), among('TEXTURE_GEN_MODE'), among('OBJECT_LINEAR SPHERE_MAP NORMAL_MAP')),
  call('bindTexture', among('TEXTURE_2D'), fc.integer({ min: 1, max: 4 })),
  call('clipPlane', among('CLIP_PLANE0'), vector(0.125, 1)),
  call('rotatef', between(-40, 40), between(0, 1), between(0, 1), between(0.5, 1)),
  call('scalef', fc.constantFrom(-1, 0.75), between(0.5, 1), between(0.5, 1)),
);
const settings = fc.array(setting, { minLength: 12, maxLength: 30 });

function prepare(gl) {
  ['RGBA8', 'LUMINANCE8_ALPHA8', 'INTENSITY8', 'ALPHA8'].forEach((format, index) => {
    const texels = Uint8Array.from({ length: 16 }, (_, at) => (at * 67 + 40) % 256);
    gl.bindTexture(GL.TEXTURE_2D, 4 - index);
    gl.texParameteri(GL.TEXTURE_2D, GL.TEXTURE_MIN_FILTER, GL.LINEAR);
    gl.texImage2D(GL.TEXTURE_2D, 0, GL[format], 2, 2, 0, GL.RGBA, GL.UNSIGNED_BYTE, texels);
  });
  gl.blendFunc(GL.SRC_ALPHA, GL.ONE_MINUS_SRC_ALPHA);
  return gl;
}

function draw(gl, calls) {
  gl.clear(GL.COLOR_BUFFER_BIT);
  gl.translatef(0, 0, -0.5);
  for (const [name, ...given] of calls) gl[name](...given);
  gl.begin(GL.TRIANGLE_FAN);
  for (const [x, y] of [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ]) {
    gl.color4f(0.5 + x / 4, 0.5 + y / 4, 0.75, 0.625);
    gl.normal3f(0.36 * x, 0.48 * y, 0.8);
    gl.texCoord2f(x / 2, y / 2);
    gl.vertex2f(0.7 * x, 0.7 * y);
  }
  gl.end();
}

/** Leaves the state as it found it. */
function picture(gl, drawing) {
  gl.pushAttrib(GL.ALL_ATTRIB_BITS);
  gl.loadIdentity();
  drawing();
  gl.popAttrib();
  return gl.readPixels(0, 0, SIZE.width, SIZE.height, GL.RGBA, GL.UNSIGNED_BYTE);
}

it.skipIf(!hasMesa())('fixed function draws as Mesa does', () => {
  const mesa = createMesaContext({ ...SIZE, profile: 'compatibility' });
  onTestFinished(() => mesa.destroy());
  const contexts = [openOld(SIZE), mesa].map(prepare);
  forAll(25, settings, (calls) => {
    // Both of these are in docs/mesa-differences.md.
    const words = calls.flat();
    fc.pre(!words.includes(GL.FOG) || !(words.includes(GL.COLOR_SUM) || words.includes(GL.SEPARATE_SPECULAR_COLOR)));
    mesa.disable(GL.COLOR_SUM);
    const [ours, theirs] = contexts.map((gl) => picture(gl, () => draw(gl, calls)));
    expectClose(ours, theirs, 6, 6);
  });
});

it('a list changes nothing until it is called, and then draws what its calls draw', () => {
  const gl = prepare(openOld(SIZE));
  const plain = picture(gl, () => draw(gl, []));
  forAll(20, settings, (calls) => {
    gl.newList(1, GL.COMPILE);
    draw(gl, calls);
    gl.endList();
    expect(picture(gl, () => draw(gl, []))).toEqual(plain);
    expect(picture(gl, () => gl.callList(1))).toEqual(picture(gl, () => draw(gl, calls)));
  });
});
