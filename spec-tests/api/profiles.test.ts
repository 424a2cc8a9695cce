// Profiles are data: contexts with different tables live side by side.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { openDoor } from '../../src/doors/desktop/create-context.js';
import { openContext } from '../../src/engine/commands/contexts/open-context.js';
import { readOptions } from '../../src/engine/commands/contexts/options.js';
import { OUR_LIMITS } from '../../src/engine/model/limits.js';
import { makeCoreProfile } from '../../src/engine/profiles/core.js';
import { openGl } from '../support/gl.js';

const SMALL = {
  MAX_TEXTURE_SIZE: 1024,
  MAX_ARRAY_TEXTURE_LAYERS: 256,
  MAX_RENDERBUFFER_SIZE: 1024,
  MAX_COLOR_ATTACHMENTS: 4,
  MAX_DRAW_BUFFERS: 4,
  MAX_VERTEX_ATTRIBS: 8,
  MAX_COMBINED_TEXTURE_IMAGE_UNITS: 48,
  MAX_UNIFORM_BUFFER_BINDINGS: 36,
  UNIFORM_BUFFER_OFFSET_ALIGNMENT: 256,
};

function openBoth(): [small: any, large: any] {
  const small = openDoor(openContext(makeCoreProfile(33, { ...OUR_LIMITS, ...SMALL }), readOptions({}), null));
  onTestFinished(() => small.destroy());
  return [small, openGl()];
}

function compiles(gl: any, source: string) {
  const shader = gl.createShader(gl.VERTEX_SHADER);
  gl.shaderSource(shader, 1, [source], null);
  gl.compileShader(shader);
  return gl.getShaderiv(shader, gl.COMPILE_STATUS)[0] === 1;
}

test('each context reports its own limits, version and extensions', () => {
  const [small, large] = openBoth();
  for (const [name, value] of Object.entries(SMALL)) {
    expect(small.getIntegerv(small[name]), name).toEqual([value]);
    expect(large.getIntegerv(large[name]), name).toEqual([(OUR_LIMITS as any)[name]]);
  }
  expect([small, large].map((gl) => gl.getString(gl.VERSION).slice(0, 3))).toEqual(['3.3', '4.5']);
  expect(small.getIntegerv(small.NUM_EXTENSIONS)[0]).toBeLessThan(large.getIntegerv(large.NUM_EXTENSIONS)[0]);
});

test.each<[string, (gl: any) => void]>([
  ['a wide texture', (gl) => gl.texImage2D(gl.TEXTURE_2D, 0, gl.R8, 1025, 1, 0, gl.RED, gl.UNSIGNED_BYTE, null)],
  ['a high level', (gl) => gl.getTexLevelParameteriv(gl.TEXTURE_2D, 11, gl.TEXTURE_WIDTH)],
  ['many layers', (gl) => gl.texImage3D(gl.TEXTURE_2D_ARRAY, 0, gl.R8, 1, 1, 257, 0, gl.RED, gl.BYTE, null)],
  ['a high unit', (gl) => gl.activeTexture(gl.TEXTURE0 + 48)],
  ['a high attribute', (gl) => gl.vertexAttrib1f(8, 0)],
  ['a high draw buffer', (gl) => gl.enablei(gl.BLEND, 4)],
  ['a high indexed query', (gl) => gl.getIntegeri_v(gl.UNIFORM_BUFFER_BINDING, 36)],
  ['a fine alignment', (gl) => gl.bindBufferRange(gl.UNIFORM_BUFFER, 0, gl.genBuffers(1)[0], 16, 16)],
  [
    'a high attachment',
    (gl) => {
      gl.bindFramebuffer(gl.FRAMEBUFFER, gl.genFramebuffers(1)[0]);
      gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT4, gl.RENDERBUFFER, 0);
    },
  ],
  ['a later command', (gl) => gl.createBuffers(1)],
  ['a later enum', (gl) => gl.bindBuffer(gl.SHADER_STORAGE_BUFFER, 0)],
])('%s is refused by the one and taken by the other', (_, call) => {
  const [small, large] = openBoth();
  for (const gl of [small, large, small]) {
    call(gl);
    expect(gl.getError() !== gl.NO_ERROR).toBe(gl === small);
  }
});

test("one shader is compiled by each context's limits", () => {
  const [small, large] = openBoth();
  const source = '#version 330\nfloat room[gl_MaxVertexAttribs - 8];\nvoid main() { gl_Position = vec4(room[0]); }';
  expect([large, small, large].map((gl) => compiles(gl, source))).toEqual([true, false, true]);
});

test('no command or part of the model asks which profile it serves', () => {
  const engine = new URL('../../src/engine/', import.meta.url);
  const asks = /profile\.(api|name|mask|version)\s*[<>=!]|==\s+[\w.]*profile\.(api|name|mask)\b|'(core|webgl[12])'/;
  const files = ['commands', 'model'].flatMap((folder) =>
    (readdirSync(new URL(folder, engine), { recursive: true }) as string[]).map((file) => `${folder}/${file}`),
  );
  expect(files.length).toBeGreaterThan(100);
  expect(
    files.filter((file) => file.endsWith('.ts') && asks.test(readFileSync(new URL(file, engine), 'utf8'))),
  ).toEqual([]);
});
