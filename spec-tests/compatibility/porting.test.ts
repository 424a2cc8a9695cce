import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import earth, { options } from '../../examples/earth/immediate.js';
import { CONTEXT } from '../../src/engine/commands/contexts/open-context.js';
import { COMPATIBILITY_SIGNATURES } from '../../src/generated/compatibility/signatures.js';
import { featureOf } from '../../src/tools/porting/features.js';
import { combine, portingLines } from '../../src/tools/porting/summary.js';
import { PortingSurvey } from '../../src/tools/porting/survey.js';
import { openOld } from '../support/compatibility.js';
import { bindNewBuffer, COVER, GREEN, openGl, reportsOf, useNewProgram } from '../support/gl.js';

function survey(calls, given = {}) {
  const gl = openOld(given);
  const watcher = new PortingSurvey();
  watcher.watch(gl[CONTEXT]);
  calls(gl);
  return watcher.result()!;
}

function useCore(gl, sources: object = { vertex: COVER, fragment: GREEN }) {
  gl.bindVertexArray(gl.genVertexArrays(1)[0]);
  useNewProgram(gl, sources);
}

const texture = (gl, internal, border, format) =>
  gl.texImage2D(gl.TEXTURE_2D, 0, internal, 4, 4, border, format, gl.UNSIGNED_BYTE, null);

describe('the porting report', () => {
  it('has a feature for every removed command', () => {
    expect(Object.keys(COMPATIBILITY_SIGNATURES).filter((name) => !featureOf('commands', name))).toEqual([]);
  });

  // Each of these is also an error in a core context.
  it.each<[string, (gl: any) => unknown]>([
    ['alpha-test', (gl) => gl.disable(gl.ALPHA_TEST)],
    ['texture-environment', (gl) => gl.enable(gl.TEXTURE_2D)],
    ['matrices', (gl) => gl.getFloatv(gl.MODELVIEW_MATRIX)],
    ['old-formats', (gl) => texture(gl, 3, 0, gl.RGB)],
    ['old-formats', (gl) => texture(gl, gl.ALPHA, 0, gl.RGBA)],
    ['old-formats', (gl) => texture(gl, gl.R8, 0, gl.LUMINANCE)],
    ['borders', (gl) => texture(gl, gl.R8, 1, gl.RED)],
    ['clamp-wrap', (gl) => gl.texParameterfv(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, [gl.CLAMP])],
    ['automatic-mipmaps', (gl) => gl.texParameteri(gl.TEXTURE_2D, gl.GENERATE_MIPMAP, 1)],
    ['own-names', (gl) => gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, 7)],
    ['accumulation', (gl) => gl.clear(gl.ACCUM_BUFFER_BIT)],
    ['polygon-mode-faces', (gl) => gl.polygonMode(gl.FRONT, gl.LINE)],
    ['extension-string', (gl) => gl.getString(gl.EXTENSIONS)],
    ['framebuffer-bits', (gl) => gl.getIntegerv(gl.DEPTH_BITS)],
    ['default-vertex-array', (gl) => gl.enableVertexAttribArray(1)],
    ['quads', (gl) => (useCore(gl), gl.drawArrays(gl.QUADS, 0, 4))],
    ['client-memory', (gl) => (useCore(gl), gl.drawElements(gl.POINTS, 1, gl.UNSIGNED_BYTE, new Uint8Array(1)))],
  ])('finds %s in a call of a core command', (feature, calls) => {
    expect(survey(calls).uses.map((use) => [use.feature, use.count])).toEqual([[feature, 1]]);
    const core = openGl();
    expect(reportsOf(core, () => calls(core))).not.toEqual([]);
    core.getError();
  });

  it('reads shaders, and not their comments', () => {
    const vertex =
      '#version 120\n// gl_Fog\nvoid main() { gl_Position = ftransform(); gl_FrontColor = gl_FrontMaterial.diffuse; }';
    const { uses } = survey((gl) => {
      useCore(gl, { vertex });
      gl.drawArrays(gl.POINTS, 0, 1);
    });
    expect(Object.fromEntries(uses.map(({ feature, words }) => [feature, words]))).toEqual({
      'old-glsl': ['#version 120'],
      matrices: ['gl_ModelViewProjectionMatrix'],
      lighting: ['gl_FrontMaterial'],
      'built-in-variables': ['gl_Vertex', 'gl_FrontColor'],
      'no-fragment-shader': ['drawArrays'],
    });
  });

  it('is empty for core calls, a pass for depth alone, and calls that failed', () => {
    const data = survey((gl) => {
      useCore(gl, { vertex: `#version 330\n${COVER}` });
      bindNewBuffer(gl, gl.ARRAY_BUFFER, 16);
      gl.vertexAttribPointer(0, 1, gl.FLOAT, false, 0, 4);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_SWIZZLE_R, gl.ALPHA);
      gl.colorMask(false, false, false, false);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
      gl.popMatrix();
      gl.getError();
    });
    expect(portingLines(data, () => 'here')).toEqual([
      'glassbox: this run used no features that the core profile removed',
      'glassbox: it needs OpenGL 3.3 core, for #version 330 in compileShader at here',
    ]);
  });

  it.each<[number, (gl: any) => unknown]>([
    [33, (gl) => gl.genSamplers(1)],
    [40, (gl) => gl.bindTexture(gl.TEXTURE_CUBE_MAP_ARRAY, 0)],
    [43, (gl) => gl.pushDebugGroup(gl.DEBUG_SOURCE_APPLICATION, 1, -1, '')],
    [46, (gl) => gl.polygonOffsetClamp(0, 0, 0)],
  ])('knows what became core in version %i', (version, calls) => expect(survey(calls).need?.version).toBe(version));

  it('adds up processes', () => {
    const parts = [survey((gl) => gl.loadIdentity()), survey((gl) => (gl.pushMatrix(), gl.genSamplers(1)))];
    expect(combine(parts)).toMatchObject({
      uses: [{ count: 2, words: ['loadIdentity', 'pushMatrix'] }],
      need: { version: 33 },
    });
  });

  it('of the Earth names every call that a core context refuses, as the manual shows', () => {
    const size = { width: 64, height: 36 };
    const data = survey(earth, { ...options, ...size });
    const core = openGl(size);
    const refused = reportsOf(core, () => earth(core)).filter(({ rule }) => rule.error);
    core.getError();
    const words = data.uses.flatMap((use) => use.words);
    const isExplained = ({ command, message }) => words.some((word) => word === command || message.includes(word));
    expect(refused.length).toBeGreaterThan(30_000);
    expect([...new Set(refused.filter((report) => !isExplained(report)).map(({ message }) => message))]).toEqual([]);
    // The test runner rewrites the example, so its lines are checked from the command line.
    const withoutPlaces = (text) => text.replace(/^\S+: (?=\w.* calls?:)/gm, '');
    const manual = withoutPlaces(readFileSync(new URL('../../docs/porting.md', import.meta.url), 'utf8'));
    expect(manual).toContain(withoutPlaces(portingLines(data, () => 'here').join('\n')));
  });
});
