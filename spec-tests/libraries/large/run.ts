// `npm run test:pages [-- SCENE...]`: libraries that need a whole page must draw what they draw in Chromium.
// It ends with the two tests of docs/page.md.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { PNG } from 'pngjs';
import { percent, shareWithin } from '../../../bench/measure.js';
import { launchChromium } from '../../support/chromium.js';
import { HEIGHT, HERE, OUT, playInChromium, playInNode, WIDTH } from './players.js';
import { prepare, runVitest } from './prepare.js';

const LEAST_SHARE = 0.97;
const TOLERANCE = 16;
/** A picture of the background alone must fail. */
const MOST_BACKGROUND = 0.93;

let browser: Promise<Browser> | undefined;

function backgroundShare(pixels: Uint8Array): number {
  const counts = new Map<number, number>();
  for (const color of new Uint32Array(Uint8Array.from(pixels).buffer)) counts.set(color, (counts.get(color) ?? 0) + 1);
  return [...counts.values()].reduce((most, count) => Math.max(most, count)) / (WIDTH * HEIGHT);
}

async function check(scene: string): Promise<string> {
  const theirs = await playInChromium(scene, () => (browser ??= launchChromium()));
  const ours = await playInNode(scene);
  const both = Object.assign(new PNG({ width: WIDTH, height: HEIGHT * 2 }), { data: Buffer.concat([ours, theirs]) });
  writeFileSync(join(OUT, `${scene}.png`), PNG.sync.write(both));
  const share = shareWithin(ours, theirs, TOLERANCE);
  const summary = `${percent(share)} of pixels within ${TOLERANCE}/255`;
  if (backgroundShare(theirs) > MOST_BACKGROUND) throw new Error('the scene is nearly blank');
  if (share < LEAST_SHARE) throw new Error(`only ${summary}`);
  return summary;
}

prepare();
const all = readdirSync(join(HERE, 'scenes')).map((file) => file.replace('.js', ''));
const scenes = process.argv.length > 2 ? process.argv.slice(2) : all;
let failed = 0;
for (const scene of scenes) {
  try {
    console.log(`ok   ${scene}: ${await check(scene)}`);
  } catch (error) {
    console.log(`FAIL ${scene}: ${(error as Error).message}`);
    failed++;
  }
}
await (await browser)?.close();
console.log(`${scenes.length - failed} passed, ${failed} failed. Each picture is above Chromium's in ${OUT}`);
runVitest('inherit', '--project', 'manual');
process.exitCode = failed > 0 ? 1 : 0;
