import { expect, test } from 'vitest';
import { createCanvas } from '../../src/doors/page/index.js';
import { inspect } from '../../src/tools/inspect/index.js';
import { openGl } from '../support/gl.js';

const callsOf = (recording: any) =>
  recording
    .toJSON()
    .steps.slice(1)
    .map(({ call }: any) => call);

test.each([
  ['a desktop', () => openGl()],
  ['a WebGL', () => createCanvas(1, 1).getContext('webgl2')],
])('recording %s context changes nothing of it, and sees methods that were taken earlier', (_, open) => {
  const gl: any = open();
  const clearColor = gl.clearColor.bind(gl);
  const before = Reflect.ownKeys(gl);
  const recording = inspect(Object.freeze(gl)).record();
  clearColor(1, 0, 0, 1);
  gl.isEnabled(gl.BLEND);
  expect(Reflect.ownKeys(gl)).toEqual(before);
  recording.stop();
  gl.flush();
  expect(callsOf(recording)).toEqual(['clearColor(1, 0, 0, 1)', 'isEnabled(BLEND) → false']);
});

test('an extension that was fetched before the recording is in it', () => {
  const gl = createCanvas(1, 1).getContext('webgl');
  const arrays = gl.getExtension('OES_vertex_array_object')!;
  const recording = inspect(gl).record();
  arrays.bindVertexArrayOES(null);
  expect(callsOf(recording)).toEqual(['bindVertexArrayOES(null)']);
});

test('two recordings overlap, and a call that throws is in both', () => {
  const gl: any = openGl();
  const first = inspect(gl).record();
  gl.flush();
  const second = inspect(gl).record();
  expect(() => gl.enable(undefined)).toThrow(TypeError);
  first.stop();
  gl.getIntegerv(gl.MAJOR_VERSION);
  expect(callsOf(first)).toEqual(['flush()', 'enable(undefined)']);
  expect(callsOf(second)).toEqual(['enable(undefined)', 'getIntegerv(MAJOR_VERSION) → [4]']);
});
