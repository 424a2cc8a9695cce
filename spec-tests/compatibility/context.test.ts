import { expect, it } from 'vitest';
import { inspect } from '../../src/tools/inspect/index.js';
import { cover, openOld } from '../support/compatibility.js';
import { bindNewBuffer, expectRule } from '../support/gl.js';

it('says which profile it is from 3.2 on', () => {
  const gl = openOld();
  expect(gl.getString(gl.VERSION)).toMatch(/^4\.5 \(Compatibility Profile\)/);
  expect(openOld({ version: '2.1' }).getString(gl.VERSION)).toMatch(/^2\.1 [^(]/);
});

it.each([{ version: '1.1' }, { version: '3.1', profile: 'core' }])(
  'has the commands of the extensions that it lists, as %j',
  (options) => {
    const gl = openOld(options);
    gl.pushDebugGroup(gl.DEBUG_SOURCE_APPLICATION, 1, -1, 'old');
    expect(gl.genFramebuffers(1)).toEqual([1]);
    expectRule(gl, 'common/command-too-new', gl.INVALID_OPERATION, () => gl.genSamplers(1));
  },
);

it('lists its extensions in one string', () => {
  const gl = openOld();
  expect(gl.getString(gl.EXTENSIONS).split(' ')).toContain('GL_ARB_compatibility');
});

it('refuses out loud what it lacks', () => {
  const gl = openOld();
  expectRule(gl, 'compatibility/not-supported', gl.INVALID_OPERATION, () =>
    gl.texImage3D(gl.TEXTURE_3D, 0, gl.RGBA, 1, 1, 1, 0, gl.COLOR_INDEX, gl.BITMAP, new Uint8Array(4)),
  );
});

it('locks arrays once', () => {
  const gl = openOld();
  expectRule(gl, 'compatibility/array-lock', gl.INVALID_OPERATION, () => gl.unlockArraysEXT());
  gl.lockArraysEXT(2, 5);
  expect(
    [gl.ARRAY_ELEMENT_LOCK_FIRST_EXT, gl.ARRAY_ELEMENT_LOCK_COUNT_EXT].flatMap((name) => gl.getIntegerv(name)),
  ).toEqual([2, 5]);
  expectRule(gl, 'compatibility/array-lock', gl.INVALID_OPERATION, () => gl.lockArraysEXT(0, 1));
  gl.unlockArraysEXT();
});

it('knows display lists as objects, which are shared, labelled and leaked', () => {
  const gl = openOld();
  const other = openOld({ share: gl });
  const first = gl.genLists(3);
  other.objectLabel(gl.DISPLAY_LIST, first + 1, -1, 'gear');
  gl.newList(first + 1, gl.COMPILE);
  gl.endList();
  other.deleteLists(first, 1);
  expect(
    inspect(gl)
      .leaks()
      .map(({ kind, name, label }) => [kind, name, label]),
  ).toEqual([
    ['displayList', first + 1, 'gear'],
    ['displayList', first + 2, ''],
  ]);
  expect(inspect(gl).explain('displayList', first + 1)).toContain('display list');
  gl.deleteLists(1, 2 ** 31 - 1);
  expect(inspect(gl).leaks()).toEqual([]);
  expectRule(gl, 'name/not-an-object', gl.INVALID_VALUE, () => gl.getObjectLabel(gl.DISPLAY_LIST, first));
});

it('answers the old questions about the framebuffer', () => {
  const gl = openOld();
  const RGBA_INTEGER_MODE_EXT = 0x8d9e;
  expect(gl.getBooleanv(RGBA_INTEGER_MODE_EXT)).toEqual([false]);
  gl.clearIndex(3);
  gl.indexMask(5);
  gl.hint(gl.FOG_HINT, gl.NICEST);
  const names = ['RED_BITS', 'DEPTH_BITS', 'STENCIL_BITS', 'INDEX_CLEAR_VALUE', 'INDEX_WRITEMASK', 'FOG_HINT'];
  expect(names.flatMap((name) => gl.getIntegerv(gl[name]))).toEqual([8, 24, 8, 3, 5, gl.NICEST]);
});

it('tells of the bound buffer texture', () => {
  const gl = openOld();
  const buffer = bindNewBuffer(gl, gl.TEXTURE_BUFFER, 16);
  gl.bindTexture(gl.TEXTURE_BUFFER, 1);
  gl.texBuffer(gl.TEXTURE_BUFFER, gl.RG8, buffer);
  const TEXTURE_BUFFER_FORMAT_ARB = 0x8c2e;
  expect(gl.getIntegerv(gl.TEXTURE_BUFFER_DATA_STORE_BINDING)).toEqual([buffer]);
  expect(gl.getIntegerv(TEXTURE_BUFFER_FORMAT_ARB)).toEqual([gl.RG8]);
});

it('has the handles of ARB_shader_objects', () => {
  const gl: any = openOld();
  const [program, shader] = [gl.createProgramObjectARB(), gl.createShaderObjectARB(gl.VERTEX_SHADER)];
  gl.shaderSourceARB(shader, 1, ['void main() { gl_Position = gl_Nothing; }'], null);
  gl.compileShaderARB(shader);
  expect(gl.getInfoLogARB(shader)).toContain('gl_Nothing');
  gl.shaderSourceARB(shader, 1, ['void main() { gl_Position = gl_Vertex; }'], null);
  gl.compileShaderARB(shader);
  gl.attachObjectARB(program, shader);
  gl.linkProgramARB(program);
  gl.useProgramObjectARB(program);
  gl.deleteObjectARB(shader);
  expect(gl.getHandleARB(gl.PROGRAM_OBJECT_ARB)).toBe(program);
  expect(gl.getAttachedObjectsARB(program)).toEqual([shader]);
  expect(gl.getObjectParameterivARB(shader, gl.OBJECT_TYPE_ARB)).toEqual([gl.SHADER_OBJECT_ARB]);
  expect(gl.getObjectParameterfvARB(shader, gl.OBJECT_DELETE_STATUS_ARB)).toEqual([1]);
});

it('says why an old program is black', () => {
  const gl = openOld();
  const why = () =>
    inspect(gl)
      .whyBlack()
      .map(({ message }) => message)
      .join('\n');
  gl.drawArrays(gl.QUADS, 0, 4);
  expect(why()).toContain('no positions');
  gl.enable(gl.LIGHTING);
  gl.lightModelfv(gl.LIGHT_MODEL_AMBIENT, [0, 0, 0, 1]);
  cover(gl);
  expect(why()).toContain('no light is');
  gl.disable(gl.LIGHTING);
  gl.matrixMode(gl.PROJECTION);
  gl.translatef(5, 0, 0);
  cover(gl);
  expect(why()).toContain('matrix mode');
  gl.loadIdentity();
  cover(gl);
  expect(why()).toBe('');
});
