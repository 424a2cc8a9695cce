import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, it, vi } from 'vitest';
import { createContext } from '../../src/doors/desktop/index.js';
import { getDevice } from '../../src/engine/device/index.js';
import { desktopShaderExtensions } from '../../src/engine/glsl/language.js';
import { SIGNATURES } from '../../src/generated/signatures.js';
import { REMOVED_COMMANDS } from '../../src/generated/versions.js';
import { bindNewBuffer, expectRule, openGl, readBuffer, reportsOf } from '../support/gl.js';

describe('createContext', () => {
  it.each<[any, RegExp]>([
    [{ width: 0 }, /width must be a whole number from 1 to 16384/],
    [{ height: '5' }, /height must be a number/],
    [{ version: '4.7' }, /version must be one of '3.1'/],
    [{ version: 3.3 }, /version must be one of/],
    [{ widht: 5 }, /no option 'widht'/],
    [{ share: {} }, /share must be a context/],
    [640, /options must be an object/],
    [{ width: 512, height: 512, memoryLimit: 1100000 }, /OUT_OF_MEMORY in createContext/],
  ])('refuses %j', (options, message) => {
    const before = getDevice().allocatedBytes;
    expect(() => createContext(options)).toThrow(message);
    expect(getDevice().allocatedBytes).toBe(before);
  });

  it('describes itself', () => {
    const gl = openGl({ version: '3.3' });
    const strings = [gl.VERSION, gl.SHADING_LANGUAGE_VERSION, gl.VENDOR].map((name) => gl.getString(name));
    expect(strings).toEqual(['3.3 (Core Profile) glassbox-gl', '3.30', 'glassbox-gl']);
    expect(
      [gl.MAJOR_VERSION, gl.MINOR_VERSION, gl.CONTEXT_PROFILE_MASK].flatMap((name) => gl.getIntegerv(name)),
    ).toEqual([3, 3, 1]);
    expect(gl.getIntegerv(gl.CONTEXT_FLAGS)[0] & gl.CONTEXT_FLAG_DEBUG_BIT).not.toBe(0);
    expect(gl.getStringi(gl.SHADING_LANGUAGE_VERSION, 0)).toBe('330 core');
  });

  it('lists every extension that shaders can enable', () => {
    const gl = openGl();
    const [count] = gl.getIntegerv(gl.NUM_EXTENSIONS);
    const listed = Array.from({ length: count }, (_, index) => gl.getStringi(gl.EXTENSIONS, index));
    expect([...desktopShaderExtensions()].filter((name) => !listed.includes(`GL_${name}`))).toEqual([]);
    expectRule(gl, 'common/index-past-limit', gl.INVALID_VALUE, () => gl.getStringi(gl.EXTENSIONS, count));
  });

  it('reads indexed limits through every type', () => {
    const gl = openGl();
    const queries = [gl.getIntegeri_v, gl.getInteger64i_v, gl.getFloati_v, gl.getDoublei_v, gl.getBooleani_v] as any[];
    expect(queries.flatMap((query) => query.call(gl, gl.MAX_COMPUTE_WORK_GROUP_SIZE, 2))).toEqual([
      64,
      64,
      64,
      64,
      true,
    ]);
    expectRule(gl, 'common/bad-enum', gl.INVALID_ENUM, () => gl.getIntegerv(gl.MAX_COMPUTE_WORK_GROUP_SIZE));
  });
});

describe('versions', () => {
  it('names the version that each newer command needs', () => {
    const gl: any = openGl({ version: '3.2' });
    for (const [name, [version]] of Object.entries(SIGNATURES).filter(([, [since]]) => since > 32 && since <= 46)) {
      const message = expectRule(gl, 'common/command-too-new', gl.INVALID_OPERATION, () => gl[name]());
      expect(message).toContain(`needs OpenGL ${(version / 10).toFixed(1)}`);
    }
  });

  it('names the version that a newer enum needs', () => {
    const gl = openGl({ version: '3.3' });
    const tooNew = (call: () => unknown): string => expectRule(gl, 'common/enum-too-new', gl.INVALID_ENUM, call);
    expect(tooNew(() => gl.bindBuffer(gl.SHADER_STORAGE_BUFFER, 0))).toMatch(
      /SHADER_STORAGE_BUFFER as target needs OpenGL 4.3/,
    );
    expect(tooNew(() => gl.createShader(gl.TESS_CONTROL_SHADER))).toContain('4.0');
    expect(tooNew(() => gl.drawArrays(gl.PATCHES, 0, 3))).toContain('4.0');
  });

  it('names the version that newer GLSL needs', () => {
    const gl = openGl({ version: '3.2' });
    const shader = gl.createShader(gl.VERTEX_SHADER);
    gl.shaderSource(shader, 1, ['#version 330\nvoid main() {}'], null);
    expectRule(gl, 'compiler/compile-failed', gl.NO_ERROR, () => gl.compileShader(shader));
    expect(gl.getShaderInfoLog(shader)).toMatch(/3\.3/);
  });

  it('answers each removed command with its replacement', () => {
    const gl = openGl();
    const messages = new Map(
      REMOVED_COMMANDS.map((name) => [
        name,
        expectRule(gl, 'common/removed-command', gl.INVALID_OPERATION, () => gl[name]()),
      ]),
    );
    expect(messages.get('matrixMode')).toContain('uniformMatrix4fv');
    expect(messages.get('begin')).toContain('drawArrays');
    expect(messages.get('enableClientState')).toContain('enableVertexAttribArray');
    const selection = [...messages].filter(([, message]) => message.includes('object ids')).map(([name]) => name);
    expect(selection.join()).toBe(
      'feedbackBuffer,selectBuffer,renderMode,initNames,loadName,passThrough,popName,pushName',
    );
    expect(reportsOf(gl, () => gl.enable(gl.LIGHTING))[0].message).toContain('removed from the core profile');
    expect(gl.getError()).toBe(gl.INVALID_ENUM);
  });
});

describe('memory', () => {
  it('gives OUT_OF_MEMORY past the limit, with everything else intact', () => {
    const gl = openGl({ memoryLimit: 100_000 });
    const buffer = bindNewBuffer(gl, gl.ARRAY_BUFFER, Uint8Array.of(1, 2));
    const message = expectRule(gl, 'common/out-of-memory', gl.OUT_OF_MEMORY, () =>
      gl.bufferData(gl.ARRAY_BUFFER, 200_000, null, gl.STATIC_DRAW),
    );
    expect(message).toContain('memoryLimit is 100000');
    expect(readBuffer(gl, buffer)).toEqual([1, 2]);
    for (let round = 0; round < 3; round++) gl.bufferData(gl.ARRAY_BUFFER, 90_000, null, gl.STATIC_DRAW);
  });

  it('gives OUT_OF_MEMORY past the address space, and for too many names', () => {
    const gl = openGl();
    expectRule(gl, 'common/out-of-memory', gl.OUT_OF_MEMORY, () => bindNewBuffer(gl, gl.ARRAY_BUFFER, 2 ** 40));
    expectRule(gl, 'name/too-many', gl.OUT_OF_MEMORY, () => gl.genBuffers(2 ** 31 - 1));
  });

  it('does nothing but raise CONTEXT_LOST once destroyed', () => {
    const gl = openGl();
    expect(gl.getGraphicsResetStatus()).toBe(gl.NO_ERROR);
    gl.destroy();
    gl.destroy();
    expectRule(gl, 'common/context-lost', gl.CONTEXT_LOST, () => expect(gl.genBuffers(1)).toEqual([]));
    expect(gl.getGraphicsResetStatus()).not.toBe(gl.NO_ERROR);
    expect(() => createContext({ share: gl })).toThrow(/destroyed/);
  });

  it('frees the memory of a context that is garbage-collected', async () => {
    setFlagsFromString('--expose-gc');
    const collect = runInNewContext('gc');
    const size = 32 << 20;
    (() => {
      const gl = createContext({ width: 1, height: 1 });
      gl.debugMessageCallback(() => gl, null);
      bindNewBuffer(gl, gl.ARRAY_BUFFER, size);
    })();
    const held = getDevice().allocatedBytes;
    await vi.waitFor(() => {
      collect();
      expect(getDevice().allocatedBytes).toBeLessThanOrEqual(held - size);
    }, 10_000);
  });
});
