// Users keep image snapshots, so pixels change from one release to the next only to correct a fault. The digests in
// fixtures/released/pictures.json are those of release 0.1.0. If a scene or its library changes, take the new digest
// from that release, not from this code.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createContext } from '../../src/doors/desktop/index.js';
import { createCanvas } from '../../src/doors/page/index.js';
import { digestOf, PICTURES } from './pictures.js';

const pinned = JSON.parse(readFileSync(new URL('../../fixtures/released/pictures.json', import.meta.url), 'utf8'));

test.for(Object.keys(pinned))('%s has the pixels that were released', async (name, { task }) => {
  Object.assign(task.meta, { incidental: true });
  expect(digestOf(await PICTURES[name]({ createContext, createCanvas }))).toBe(pinned[name]);
});
