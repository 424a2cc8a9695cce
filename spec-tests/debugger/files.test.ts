// A file that is damaged, or was made to do harm, gets a RecordingError and nothing worse.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hashOf, readFile, writeFile } from '../../src/tools/inspect/format/file.js';
import { openRecording } from '../../src/tools/inspect/index.js';
import { COVER, GREEN, openGl, pixelAt, useNewProgram } from '../support/gl.js';

const FILE = new Uint8Array(readFileSync(new URL('../../fixtures/recording-v2.glrec', import.meta.url)));
const refusal = (message: RegExp) =>
  expect.objectContaining({ name: 'RecordingError', message: expect.stringMatching(message) });

function edited(change: (stored: any) => unknown): Uint8Array {
  const stored = readFile(FILE);
  change(stored);
  return writeFile(stored);
}

function withHeader(offset: number, value: number): Uint8Array {
  const file = FILE.slice();
  const header = new DataView(file.buffer);
  header.setUint32(offset, value, true);
  header.setUint32(12, hashOf(file.subarray(16)), true);
  return file;
}

describe('openRecording refuses', () => {
  it.each<[string, () => any, RegExp]>([
    ['an empty file', () => new Uint8Array(0), /not a glassbox-gl recording/],
    ['other JSON', () => '{"format":"glassbox-gl/graph"}', /not a glassbox-gl recording/],
    ['a file that is cut short', () => FILE.subarray(0, 500), /cut short/],
    ['a changed byte', () => FILE.map((byte, at) => (at === 300 ? byte ^ 4 : byte)), /checksum/],
    ['a later version', () => withHeader(8, 3), /version 3 .* up to 2/],
    ['a size that it cannot have', () => withHeader(20, 2 ** 31 - 2), /claims more/],
    [
      'first-version JSON with a wrong step',
      () => ({ format: 'glassbox-gl/recording', version: 1 }),
      /title should be text/,
    ],
    ['an image larger than its memory', () => edited(({ stores }) => stores.fill(4)), /inside its memory/],
    [
      'a framebuffer larger than its images',
      () => edited(({ tables }) => (tables.targets[0].width = 999)),
      /fits its images/,
    ],
    [
      'a word that is not in the vocabulary',
      () => edited(({ tables }) => (tables.rasters[0].cull = 'constructor')),
      /cull should be one of/,
    ],
    ['a reference to a property', () => edited(({ work }) => (work.at(-1).state = '__proto__')), /one of its states/],
  ])('%s', (_, make, message) => expect(() => openRecording(make())).toThrow(refusal(message)));

  it('a draw that would never end, at once', () => {
    const file = edited(({ tables }) => tables.calls.forEach((call) => (call.count = call.instances = 2 ** 31)));
    expect(() => openRecording(file).picture()).toThrow(refusal(/at most 4294967296/));
  });

  it('a shader that is not GLSL, when it is first needed', () => {
    const recording = openRecording(edited(({ tables }) => tables.sources.fill('process.exit(1)')));
    expect(() => recording.picture()).toThrow(refusal(/does not build/));
  });
});

it('no change to any one value does worse than a RecordingError, or touches the memory of a context', () => {
  const gl = openGl();
  useNewProgram(gl, { vertex: COVER, fragment: GREEN });
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  const places: string[][] = [];
  const visit = (value: any, path: string[]) => {
    if (typeof value !== 'object' || value === null) places.push(path);
    else
      for (const name of Object.keys(value))
        if (!['log', 'blobs', 'limits', 'origins'].includes(name)) visit(value[name], [...path, name]);
  };
  visit(readFile(FILE), []);
  const values = [-1, 0, 1, 2, 3, 14, 4096, 65_535, 'NaN', null, true, 1e30];
  const stride = process.env.GLASSBOX_RUNS ? 1 : 197;
  const outcomes = new Set<string>();
  for (let turn = 0; turn < places.length * values.length; turn += stride) {
    const path = places[Math.floor(turn / values.length)];
    const value = values[turn % values.length];
    const file = edited(
      (stored) => (path.slice(0, -1).reduce((holder, name) => holder[name], stored)[path.at(-1)!] = value),
    );
    try {
      openRecording(file).picture();
      outcomes.add('replayed');
    } catch (error: any) {
      expect(error.name, `${path} = ${value}: ${error.stack}`).toBe('RecordingError');
      expect(error.cause, `${path} = ${value}`).not.toBeInstanceOf(WebAssembly.RuntimeError);
      outcomes.add('refused');
    }
  }
  expect([[...outcomes].sort(), pixelAt(gl)]).toEqual([
    ['refused', 'replayed'],
    [0, 255, 0, 255],
  ]);
}, 600_000);
