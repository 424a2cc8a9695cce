// What users stored with release 0.1.0 must open. That release wrote the files of fixtures/released: never rewrite them.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { toDot, toMermaid } from '../../src/tools/inspect/diagrams.js';
import { openRecording } from '../../src/tools/inspect/index.js';
import { decodeRuns } from '../../src/tools/inspect/recording-format.js';
import { Drafts, OWN } from '../../src/tools/playground/drafts.js';
import { fromFragment } from '../../src/tools/playground/share.js';
import { sceneAt } from '../../src/tools/playground/viewer/scene.js';
import { openGl } from '../support/gl.js';

const pathOf = (name: string) => fileURLToPath(new URL(`../../fixtures/released/${name}`, import.meta.url));
const textOf = (name: string) => readFileSync(pathOf(name), 'utf8').trim();

const SCRIPT = '// Größe ≥ 1 ???>>>\nGLuint buffer;\nglCreateBuffers(1, &buffer);\n';

test('an object graph is drawn with all of its nodes and edges', () => {
  const graph = JSON.parse(textOf('graph-v1.json'));
  for (const diagram of [toDot(graph), toMermaid(graph)]) {
    for (const text of ['context 1', 'texture 1', 'albédo', 'buffer 1', 'shader 1', 'ATTACHMENT0'])
      expect(diagram).toContain(text);
  }
});

test('a recording steps through its calls, with their pictures', () => {
  const opened = openRecording(readFileSync(pathOf('recording-v1.json')));
  const recording = opened.toJSON();
  expect(openRecording(opened.save()).toJSON()).toEqual(recording);
  const calls = ({ steps }) => steps.map(({ call, place, messages }) => [call, place, messages]);
  const original = JSON.parse(textOf('recording-v1.json'));
  expect(calls(recording)).toEqual(calls(original));
  const scenes = recording.steps.map((_, index) => sceneAt(recording, index));
  expect(scenes.map(({ changes }) => changes)).toEqual(original.steps.map((_, at) => sceneAt(original, at).changes));
  expect(scenes[1].changes).toEqual(['texture 1 is created']);
  expect(scenes[6].changes).toContain('COLOR_ATTACHMENT0 of framebuffer 1 now holds texture 1');
  const orphan = scenes.at(-1).nodes.find(({ state }) => state === 'deleted');
  expect(recording.texts[orphan.explanation]).toContain('COLOR_ATTACHMENT0 of framebuffer 1');
  expect([...decodeRuns(recording.pictures[orphan.picture]).slice(-4)]).toEqual([255, 128, 51, 255]);
  expect(opened.toHTML()).toContain('texture/target-is-fixed');
});

test('a shared link gives its script', () => {
  expect(fromFragment(textOf('link-v1.txt'))).toMatchObject({ language: 'c', source: SCRIPT });
});

test("a playground draft is the learner's own script", () => {
  const stored = JSON.parse(textOf('draft-v1.json'));
  expect(new Drafts(() => ({ getItem: (key) => stored[key] ?? null }) as Storage).read(OWN)).toBe(SCRIPT);
});

test('a program binary links with its bindings, and draws', () => {
  const gl = openGl();
  const binary = readFileSync(pathOf('program-v1.bin'));
  const program = gl.createProgram();
  gl.programBinary(program, 0x474c4258, binary, binary.length);
  expect(gl.getAttribLocation(program, 'shift')).toBe(3);
  expect([...gl.getProgramiv(program, gl.TRANSFORM_FEEDBACK_BUFFER_MODE)]).toEqual([gl.SEPARATE_ATTRIBS]);
  expect(gl.getTransformFeedbackVarying(program, 0).name).toBe('height');
  gl.useProgram(program);
  gl.bindVertexArray(gl.createVertexArrays(1)[0]);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  expect([...gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE)]).toEqual([255, 51, 153, 255]);
});

test('image snapshots are found by their names, and match, in a run that may write none', () => {
  const vitest = fileURLToPath(new URL('../../node_modules/vitest/vitest.mjs', import.meta.url));
  const options = { cwd: pathOf('image-snapshots'), env: { ...process.env, CI: '1' }, encoding: 'utf8' } as const;
  const report = JSON.parse(execFileSync(process.execPath, [vitest, 'run', '--reporter=json'], options));
  expect(report).toMatchObject({ numPassedTests: 2, snapshot: { matched: 3, added: 0 } });
});
