import { readdirSync, readFileSync } from 'node:fs';
import { compileFunction } from 'node:vm';
import { describe, expect, it } from 'vitest';
import { inspect } from '../../src/tools/inspect/index.js';
import { readLesson } from '../../src/tools/playground/lesson.js';
import { fromFragment, toFragment } from '../../src/tools/playground/share.js';
import { sceneAt } from '../../src/tools/playground/viewer/scene.js';
import { readSnippet } from '../../src/tools/snippet/index.js';
import { openGl } from '../support/gl.js';

const FOLDER = new URL('../../lessons/', import.meta.url);

/** What each answer claims: the output, the commands that fail, and what each call frees. */
const ANSWERS = [
  { output: 'generated exists: 0|created exists: 1|after a bind: 1', failed: ['namedBufferData'] },
  { output: 'bind-to-edit: 0 and 64|DSA: 32 and 64' },
  { failed: ['bufferData', 'enableVertexAttribArray'] },
  { output: 'bindings: 0 and 0', freed: ['deleteBuffers: buffer 1'] },
  { output: 'is a texture: 0', freed: ['deleteFramebuffers: texture 1, framebuffer 1'] },
  {
    output: 'names: 1 and 1|fresh exists: 0',
    freed: ['deleteFramebuffers: framebuffer 1', 'deleteFramebuffers: framebuffer 1'],
  },
  { output: 'in use: 1|afterwards: 0', freed: ['useProgram: program 1, shader 2, shader 3'], draws: true },
  {
    output: 'sees the buffer: true|sees the array: false|still bound, with bytes: 256',
    freed: ['bindBuffer: buffer 1'],
  },
  { output: 'unit 0: 1|unit 1: 0|unit 2: 2', failed: ['bindTextures'] },
  {
    output: 'the view holds 40 90 255',
    freed: ['deleteTextures: texture 1', 'deleteTextures: texture 2, texture storage'],
  },
  { output: 'copied 0 and 42', failed: ['copyNamedBufferSubData'] },
  {
    output: expect.stringMatching(/^callback: .*"terrain".*\|the next line\|getError says only 1282$/),
    failed: ['namedBufferSubData'],
  },
  { output: 'changed pixels: 0', failed: ['scalef'], draws: true },
  { failed: ['drawArrays'], draws: true },
  { failed: ['drawArrays'], draws: true },
  { failed: ['drawArrays'], draws: true },
  { failed: ['drawArrays'], draws: true },
];

describe('the lessons', () => {
  const files = readdirSync(FOLDER).sort();

  it('each have an answer to check', () => expect(files).toHaveLength(ANSWERS.length));

  it.each(files)('%s does what its answer says', (file) => {
    const { language, source, question } = readLesson(file, readFileSync(new URL(file, FOLDER), 'utf8'));
    const gl = openGl({ width: 16, height: 16, sanitize: true });
    const recording = inspect(gl).record();
    const lines: string[] = [];
    const log = (...values) => lines.push(values.join(' ').trim());
    if (language === 'c') readSnippet(source)({ gl, file, print: log });
    else compileFunction(source.replace(/^import .*/, ''), ['gl', 'createContext', 'console'])(gl, openGl, { log });
    recording.stop();
    gl.getError();
    const data = recording.toJSON();
    const steps = data.steps.map((step, index) => {
      const freed = sceneAt(data, index).nodes.filter(({ state }) => state === 'freed');
      return { ...step, command: step.call.split('(')[0], freed: freed.map(({ title }) => title).join(', ') };
    });
    expect(question).toContain('?');
    expect({
      output: lines.join('|'),
      failed: steps.filter(({ messages }) => messages.length > 0).map(({ command }) => command),
      freed: steps.filter(({ freed }) => freed).map(({ command, freed }) => `${command}: ${freed}`),
      draws:
        gl.readPixels(8, 8, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE).join() !==
        gl.readPixels(0, 15, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE).join(),
    }).toEqual({ output: '', failed: [], freed: [], draws: false, ...ANSWERS[files.indexOf(file)] });
  });
});

describe('a shared link', () => {
  it('carries any text, and version 1 keeps its meaning', () => {
    const script = { language: 'js', source: '// é 三 🙂 ???>>>\n' } as const;
    expect(fromFragment(toFragment(script))).toEqual(script);
    expect(fromFragment('#v1.c.Z2xGbHVzaCgpOw')).toEqual({ language: 'c', source: 'glFlush();' });
  });

  it('is refused if it is damaged or from a later version', () => {
    expect(fromFragment('#lesson-2')).toBeNull();
    expect(() => fromFragment('#v3.anything')).toThrow(/newer/);
    for (const fragment of ['#v1.c.A', '#v1.c.%%', '#v1.py.AA', '#v1.c._w'])
      expect(() => fromFragment(fragment)).toThrow(/damaged/);
  });
});
