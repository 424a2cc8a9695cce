import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { inspect } from '../../src/tools/inspect/index.js';
import { openGl } from '../support/gl.js';

const FOLDER = new URL('../../examples/', import.meta.url);
const SCENES = readdirSync(FOLDER).filter((file) => /^(?!program\.)[\w-]+\.js$/.test(file));

it.each(SCENES)('whyBlack finds nothing wrong with %s, and leaves its picture alone', async (file) => {
  const { default: drawScene, options } = await import(new URL(file, FOLDER).href);
  const gl = openGl({ width: 64, height: 64, ...options });
  await drawScene(gl);
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, 0);
  const middleRow = () =>
    gl.readPixels(0, (options?.height ?? 64) >> 1, options?.width ?? 64, 1, gl.RGBA, gl.UNSIGNED_BYTE);
  const before = middleRow();
  expect(inspect(gl).whyBlack()).toEqual([]);
  expect(middleRow()).toEqual(before);
});
