import { describe, expect, it } from 'vitest';
import { NEEDS_NV, twinOf } from '../../src/engine/registry/selector-free.js';
import { COMPATIBILITY_SIGNATURES } from '../../src/generated/compatibility/signatures.js';
import { cover, GREEN, openOld, RED } from '../support/compatibility.js';
import { expectRule, pixelAt } from '../support/gl.js';

/** The name of each object that a command is aimed at, and its texture unit. */
const NAME = 1;
const UNIT = 3;
const PROGRAM = '!!ARBvp1.0 MOV result.position, vertex.position; END';
const bytesOf = (text) => Uint8Array.from(Buffer.from(text));

function targetFor(gl, command) {
  if (/Program/.test(command)) return gl.VERTEX_PROGRAM_ARB;
  if (/Status/.test(command)) return gl.FRAMEBUFFER;
  if (/TexEnv/.test(command)) return gl.TEXTURE_ENV;
  if (/Tex(ture)?Buffer|^textureBuffer/.test(command)) return gl.TEXTURE_BUFFER;
  if (/DMultisample/.test(command)) return gl[`TEXTURE_2D_MULTISAMPLE${/3D/.test(command) ? '_ARRAY' : ''}`];
  if (/^compressed.*3D|TextureLayer/.test(command)) return gl.TEXTURE_2D_ARRAY;
  return gl[`TEXTURE_${/\dD/.exec(command)?.[0] ?? '2D'}`];
}

/** Arguments that are valid, and that change something. */
function argumentsFor(gl, command) {
  const by = (cases) => gl[Object.entries<string>(cases).find(([pattern]) => command.match(pattern))![1]];
  const format = /ompressed/.test(command) ? gl.COMPRESSED_RED_RGTC1 : gl.RGBA;
  const target = targetFor(gl, command);
  const value = /TexEnv/.test(command) ? gl.ADD : /TexGen/.test(command) ? gl.SPHERE_MAP : 3;
  const counting = (length) => Array.from({ length }, (_, index) => index + 1);
  // prettier-ignore
  const given = {
    texture: NAME, buffer: NAME, readBuffer: NAME, writeBuffer: 2, program: NAME, framebuffer: NAME, renderbuffer: NAME,
    vaobj: NAME, texunit: gl.TEXTURE0 + UNIT, target, textarget: target, coord: gl.S, attachment: gl.COLOR_ATTACHMENT1,
    renderbuffertarget: gl.RENDERBUFFER, mode: by({ '^matrix': 'PROJECTION', '': 'COLOR_ATTACHMENT1' }),
    pname: by({
      TexEnv: 'TEXTURE_ENV_MODE', TexGen: 'TEXTURE_GEN_MODE', Level: 'TEXTURE_WIDTH', Tex: 'TEXTURE_MAX_LEVEL',
      '^texture': 'TEXTURE_MAX_LEVEL', BufferPointer: 'BUFFER_MAP_POINTER', Buffer: 'BUFFER_SIZE', String: 'PROGRAM_STRING_ARB',
      Program: 'PROGRAM_LENGTH_ARB', Renderbuffer: 'RENDERBUFFER_WIDTH', Attachment: 'FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE',
      '': 'FRAMEBUFFER_DEFAULT_WIDTH',
    }),
    param: value, params: [value, 2, 3, 4], m: counting(16), bufs: [gl.COLOR_ATTACHMENT1], n: 1, count: 1,
    internalformat: format === gl.RGBA ? gl.RGBA16 : format, format: /String/.test(command) ? gl.PROGRAM_FORMAT_ASCII_ARB : format,
    type: by({ 'AttribL': 'DOUBLE', 'Offset|Pointer|Format': /Fog/.test(command) ? 'DOUBLE' : 'SHORT', '': 'UNSIGNED_BYTE' }),
    pixels: Uint8Array.from(counting(256)), data: Uint8Array.from(counting(16)), bits: Uint8Array.from(counting(8)), imageSize: 8,
    width: 4, height: 4, depth: 1, levels: 1, samples: 4, size: /^(vertexArray|multiTex)/.test(command) ? 3 : 16, length: 16,
    usage: gl.STREAM_DRAW, access: /Range/.test(command) ? gl.MAP_READ_BIT : gl.READ_ONLY, stride: 8, index: 1, attribindex: 1,
    bindingindex: 2, divisor: 2, len: PROGRAM.length, string: bytesOf(PROGRAM), angle: 30, x: 1, y: 2, z: 3, w: 4, left: 1,
    right: 2, bottom: 1, top: 3, zNear: 1, zFar: 5,
  };
  const [, , ...parameters] = COMPATIBILITY_SIGNATURES[command];
  return parameters.flatMap(([name, , , pointer]) => (pointer?.direction === 'out' ? [] : [given[name] ?? 0]));
}

/** Makes the objects, and leaves all but the texture on `UNIT` unbound. */
function prepare(command) {
  const gl: any = openOld();
  const target = /Program|Status|TexEnv/.test(command) ? gl.TEXTURE_2D : targetFor(gl, command);
  gl.clearColor(1, 0.5, 0, 1);
  gl.clear(gl.COLOR_BUFFER_BIT);
  gl.createTextures(target, 1);
  for (const kind of ['Framebuffers', 'Renderbuffers', 'VertexArrays']) gl[`create${kind}`](1);
  for (const buffer of gl.createBuffers(2))
    gl.namedBufferData(buffer, 16, new Uint8Array(16).fill(buffer), gl.STATIC_DRAW);
  if (!/^bind/.test(command)) gl.bindTextureUnit(UNIT, NAME);
  const format = /ompressed/.test(command) ? gl.COMPRESSED_RED_RGTC1 : gl.RGBA8;
  const dimensions = Number(/\d(?=D)/.exec(command) ?? 2);
  if (/SubImage|^get.*(Image|Level)|Mipmap/.test(command))
    gl[`textureStorage${dimensions}D`](NAME, 2, format, ...[4, 4, 1].slice(0, dimensions));
  if (/Mipmap/.test(command)) gl.clearTexImage(NAME, 0, gl.RED, gl.FLOAT, Float32Array.of(1));
  if (/^(unmap|flush)/.test(command)) gl.mapNamedBufferRange(NAME, 0, 16, gl.MAP_WRITE_BIT | gl.MAP_FLUSH_EXPLICIT_BIT);
  if (/CoordPointer/.test(command)) gl.bindVertexArray(NAME);
  if (/ArrayTexCoord/.test(command)) gl.clientActiveTexture(gl.TEXTURE0 + UNIT);
  if (/^disable/.test(command)) gl.enableVertexArrayAttrib(NAME, 1);
  gl.matrixMode(gl.PROJECTION);
  gl.pushMatrix();
  gl.scalef(2, 3, 4);
  gl.matrixMode(gl.MODELVIEW);
  return { gl, target };
}

function select(gl, withFramebuffer) {
  gl.matrixMode(gl.PROJECTION);
  gl.activeTexture(gl.TEXTURE0 + UNIT);
  gl.clientActiveTexture(gl.TEXTURE0 + UNIT);
  gl.bindProgramARB(gl.VERTEX_PROGRAM_ARB, NAME);
  gl.bindVertexArray(NAME);
  gl.bindBuffer(gl.ARRAY_BUFFER, NAME);
  if (withFramebuffer) gl.bindFramebuffer(gl.FRAMEBUFFER, NAME);
}

const query = (gl, names, get) => names.split(/\s+/).map((name) => get(gl[name]));
const selectors = (gl) =>
  query(
    gl,
    `MATRIX_MODE ACTIVE_TEXTURE CLIENT_ACTIVE_TEXTURE VERTEX_ARRAY_BINDING ARRAY_BUFFER_BINDING FRAMEBUFFER_BINDING
    TEXTURE_BINDING_2D RENDERBUFFER_BINDING`,
    (pname) => gl.getIntegerv(pname),
  );

function snapshot(gl, target) {
  select(gl, true);
  const hasTexels = ![gl.TEXTURE_BUFFER, gl.TEXTURE_2D_MULTISAMPLE, gl.TEXTURE_2D_MULTISAMPLE_ARRAY].includes(target);
  const arrays = 'VERTEX NORMAL COLOR SECONDARY_COLOR INDEX EDGE_FLAG FOG_COORD TEXTURE_COORD'.replace(
    /\w+/g,
    '$&_ARRAY_STRIDE',
  );
  return [
    query(
      gl,
      `PROJECTION_MATRIX PROJECTION_STACK_DEPTH DRAW_BUFFER READ_BUFFER TEXTURE_BINDING_2D ${arrays}`,
      (pname) => gl.getFloatv(pname),
    ),
    query(gl, 'TEXTURE_WIDTH TEXTURE_INTERNAL_FORMAT', (pname) => gl.getTextureLevelParameteriv(NAME, 0, pname)),
    hasTexels && [0, 1].map((level) => gl.getTexImage(target, level, gl.RGBA, gl.UNSIGNED_BYTE)),
    hasTexels && gl.getTextureParameteriv(NAME, gl.TEXTURE_MAX_LEVEL),
    [gl.getTexEnviv(gl.TEXTURE_ENV, gl.TEXTURE_ENV_MODE), gl.getTexGeniv(gl.S, gl.TEXTURE_GEN_MODE)],
    [
      gl.getProgramLocalParameterfvARB(gl.VERTEX_PROGRAM_ARB, 1),
      gl.getProgramivARB(gl.VERTEX_PROGRAM_ARB, gl.PROGRAM_LENGTH_ARB),
    ],
    [NAME, 2].map(
      (buffer) => gl.getNamedBufferParameteriv(buffer, gl.BUFFER_MAPPED)[0] || gl.getNamedBufferSubData(buffer, 0, 16),
    ),
    gl.getNamedRenderbufferParameteriv(NAME, gl.RENDERBUFFER_WIDTH),
    gl.getNamedFramebufferAttachmentParameteriv(NAME, gl.COLOR_ATTACHMENT1, gl.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE),
    gl.getNamedFramebufferParameteriv(NAME, gl.FRAMEBUFFER_DEFAULT_WIDTH),
    query(
      gl,
      'VERTEX_ATTRIB_ARRAY_ENABLED VERTEX_ATTRIB_ARRAY_SIZE VERTEX_ATTRIB_BINDING VERTEX_ATTRIB_ARRAY_DIVISOR',
      (pname) => gl.getVertexAttribiv(1, pname),
    ),
    query(gl, 'VERTEX_BINDING_STRIDE VERTEX_BINDING_DIVISOR', (pname) => gl.getIntegeri_v(pname, 2)),
  ];
}

/** The twin of a command that names a buffer, renderbuffer or framebuffer names it too. */
function callTwin(gl, command, given) {
  const { twin, selector } = twinOf(command)!;
  if (selector === 'framebufferBinding') return gl[twin](gl.FRAMEBUFFER, ...given.slice(1));
  const skipped = /^(twoB|b|renderb|frameb)uffers?$/.test(selector) ? 0 : selector === 'vertexArrayAndBuffer' ? 2 : 1;
  return gl[twin](...given.slice(skipped));
}

describe('EXT_direct_state_access', () => {
  const commands = Object.keys(COMPATIBILITY_SIGNATURES);

  it('does with each command what selecting and its twin do, and leaves the selectors alone', () => {
    for (const command of commands.filter((name) => twinOf(name) && !/^compressed.*1D/.test(name))) {
      const [{ gl, target }, { gl: other }] = [prepare(command), prepare(command)];
      const given = argumentsFor(gl, command);
      const before = selectors(gl);
      const result = gl[command](...given);
      expect([gl.getError(), selectors(gl)], command).toEqual([gl.NO_ERROR, before]);
      const untouched = snapshot(other, target);
      other.bindFramebuffer(gl.FRAMEBUFFER, /^named/.test(command) ? NAME : 0);
      expect(result, command).toEqual(callTwin(other, command, given));
      const after = snapshot(gl, target);
      expect(after, command).toEqual(snapshot(other, target));
      if (!/^(get|check|flush)/.test(command)) expect(after, command).not.toEqual(untouched);
      gl.destroy();
      other.destroy();
    }
  });

  it('draws with objects that no command made or bound first', () => {
    const gl = openOld();
    gl.textureImage2DEXT(7, gl.TEXTURE_2D, 0, gl.RGBA, 1, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, Uint8Array.from(GREEN));
    gl.bindMultiTextureEXT(gl.TEXTURE1, gl.TEXTURE_2D, 7);
    gl.enablei(gl.TEXTURE_2D, 1);
    gl.namedBufferSubDataEXT(8, 0, 0, new Uint8Array(0));
    gl.namedBufferDataEXT(9, 24, Float32Array.of(-1, -1, 3, -1, -1, 3), gl.STATIC_DRAW);
    const [array] = gl.genVertexArrays(1);
    gl.vertexArrayVertexOffsetEXT(array, 9, 2, gl.FLOAT, 0, 0);
    gl.enableVertexArrayEXT(array, gl.VERTEX_ARRAY);
    gl.bindVertexArray(array);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    expect([pixelAt(gl), gl.isBuffer(8), gl.isEnabledi(gl.TEXTURE_2D, 1), gl.isEnabled(gl.TEXTURE_2D)]).toEqual([
      GREEN,
      true,
      true,
      false,
    ]);
    gl.disablei(gl.TEXTURE_2D, 1);
    gl.color3f(1, 0, 0);
    cover(gl);
    expect(pixelAt(gl)).toEqual(RED);
  });

  it('stores a command in a list with its pixels, and runs a proxy at once', () => {
    const gl = openOld();
    const texel = Uint8Array.from(RED);
    gl.newList(1, gl.COMPILE);
    gl.textureImage2DEXT(7, gl.TEXTURE_2D, 0, gl.RGBA, 1, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, texel);
    gl.textureImage2DEXT(0, gl.PROXY_TEXTURE_2D, 0, gl.RGBA, 4, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, null);
    gl.endList();
    texel.fill(0);
    expect([gl.isTexture(7), gl.getTexLevelParameteriv(gl.PROXY_TEXTURE_2D, 0, gl.TEXTURE_WIDTH)]).toEqual([
      false,
      [4],
    ]);
    gl.callList(1);
    expect([...gl.getTextureImageEXT(7, gl.TEXTURE_2D, 0, gl.RGBA, gl.UNSIGNED_BYTE)!]).toEqual(RED);
  });

  it('reads and switches by index what depends on a selector', () => {
    const gl = openOld();
    gl.matrixScalefEXT(gl.TEXTURE2, 5, 1, 1);
    gl.matrixScalefEXT(gl.MATRIX1_ARB, 6, 1, 1);
    expect([gl.getFloati_v(gl.TEXTURE_MATRIX, 2)[0], gl.getDoublei_v(gl.PROGRAM_MATRIX_EXT, 1)[0]]).toEqual([5, 6]);
    const enabled = () => [1, 2, 3].flatMap((set) => gl.getBooleani_v(gl.TEXTURE_COORD_ARRAY, set));
    gl.enableClientStateIndexedEXT(gl.TEXTURE_COORD_ARRAY, 1);
    gl.enableClientStateiEXT(gl.TEXTURE_COORD_ARRAY, 3);
    expect(enabled()).toEqual([true, false, true]);
    gl.disableClientStateIndexedEXT(gl.TEXTURE_COORD_ARRAY, 1);
    gl.disableClientStateiEXT(gl.TEXTURE_COORD_ARRAY, 3);
    expect(enabled()).toEqual([false, false, false]);
    gl.bindBuffer(gl.ARRAY_BUFFER, 1);
    gl.multiTexCoordPointerEXT(gl.TEXTURE2, 2, gl.FLOAT, 0, 12);
    const pname = gl.TEXTURE_COORD_ARRAY_POINTER;
    expect([gl.getPointerIndexedvEXT(pname, 2), gl.getPointeri_vEXT(pname, 1)]).toEqual([[12], [0]]);
  });

  it('queries vertex arrays and framebuffers that are not bound', () => {
    const gl = openOld();
    const [array] = gl.genVertexArrays(1);
    gl.vertexArrayNormalOffsetEXT(array, 4, gl.SHORT, 0, 8);
    gl.vertexArrayVertexAttribOffsetEXT(array, 4, 2, 3, gl.FLOAT, false, 0, 16);
    gl.enableVertexArrayEXT(array, gl.TEXTURE5);
    expect([
      gl.getVertexArrayIntegervEXT(array, gl.NORMAL_ARRAY_BUFFER_BINDING),
      gl.getVertexArrayPointervEXT(array, gl.NORMAL_ARRAY_POINTER),
      gl.getVertexArrayPointeri_vEXT(array, 2, gl.VERTEX_ATTRIB_ARRAY_POINTER),
      gl.getVertexArrayIntegeri_vEXT(array, 5, gl.TEXTURE_COORD_ARRAY),
    ]).toEqual([[4], [8], [16], [1]]);
    gl.disableVertexArrayEXT(array, gl.TEXTURE5);
    expect(gl.getVertexArrayIntegeri_vEXT(array, 5, gl.TEXTURE_COORD_ARRAY)).toEqual([0]);
    gl.framebufferReadBufferEXT(3, gl.COLOR_ATTACHMENT2);
    expect(gl.getFramebufferParameterivEXT(3, gl.READ_BUFFER)).toEqual([gl.COLOR_ATTACHMENT2]);
    const [cube] = gl.createTextures(gl.TEXTURE_CUBE_MAP, 1);
    const face = gl.TEXTURE_CUBE_MAP_NEGATIVE_Y;
    gl.namedFramebufferTextureFaceEXT(3, gl.COLOR_ATTACHMENT0, cube, 0, face);
    const pname = gl.FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE;
    expect(gl.getNamedFramebufferAttachmentParameteriv(3, gl.COLOR_ATTACHMENT0, pname)).toEqual([face]);
  });

  it('puts client state back to its first values', () => {
    const gl = openOld();
    const state = () => query(gl, 'PACK_ALIGNMENT COLOR_ARRAY COLOR_ARRAY_SIZE', (pname) => gl.getIntegerv(pname)[0]);
    gl.pixelStorei(gl.PACK_ALIGNMENT, 1);
    gl.colorPointer(3, gl.FLOAT, 0, new Float32Array(3));
    gl.enableClientState(gl.COLOR_ARRAY);
    gl.pushClientAttribDefaultEXT(gl.CLIENT_VERTEX_ARRAY_BIT);
    expect(state()).toEqual([1, 0, 4]);
    gl.popClientAttrib();
    gl.clientAttribDefaultEXT(gl.CLIENT_PIXEL_STORE_BIT);
    expect(state()).toEqual([4, 1, 3]);
  });

  it('has errors of its own, and cites the twin for the rest', () => {
    const gl = openOld();
    const refuses = (id, calls) => expectRule(gl, id, gl.INVALID_OPERATION, calls);
    gl.bindTexture(gl.TEXTURE_2D, 1);
    refuses('direct-access/other-target', () => gl.generateTextureMipmapEXT(1, gl.TEXTURE_3D));
    refuses('direct-access/buffer-zero', () => gl.unmapNamedBufferEXT(0));
    refuses('direct-access/unit-past-limit', () => gl.bindMultiTextureEXT(0, gl.TEXTURE_2D, 1));
    refuses('direct-access/no-vertex-array', () => gl.enableVertexArrayAttribEXT(9, 0));
    const message = expectRule(gl, 'common/bad-enum', gl.INVALID_ENUM, () =>
      gl.textureParameteriEXT(1, gl.TEXTURE_2D, 1, 1),
    );
    expect(message).toContain('compatibility §8.10)');
    for (const command of commands.filter((name) => NEEDS_NV.test(name)))
      refuses('compatibility/not-supported', () => gl[command](...argumentsFor(gl, command)));
  });
});
