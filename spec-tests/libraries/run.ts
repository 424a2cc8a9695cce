// `npm run test:libraries [-- SCENE...]`: unmodified libraries must draw what they draw in Chromium on SwiftShader,
// and each scene's saved recording must replay to the same pixels.
import { percent, saveImage, shareWithin } from '../../bench/measure.js';
import { HEIGHT, WIDTH } from './play.js';
import { OTHER_SCENES, playInChromium, playInNode, THREE_SCENES } from './players.js';

const LEAST_SHARE = 0.97;
const TOLERANCE = 16;
/** Two blank frames would agree perfectly. */
const LEAST_COLORS = 200;

async function check(scene: string): Promise<string> {
  const [ours, theirs] = await Promise.all([playInNode(scene, 0, true), playInChromium(scene)]);
  saveImage(scene, ours.pixels, WIDTH, HEIGHT);
  saveImage(`${scene}-swiftshader`, theirs.pixels, WIDTH, HEIGHT);
  const share = shareWithin(ours.pixels, theirs.pixels, TOLERANCE);
  const summary = `${percent(share)} of pixels within ${TOLERANCE}/255`;
  if (new Set(new Uint32Array(Uint8Array.from(theirs.pixels).buffer)).size < LEAST_COLORS)
    throw new Error('the scene is nearly blank');
  if (ours.error !== theirs.error) throw new Error(`getError gave ${ours.error}, and in Chromium ${theirs.error}`);
  if (share < LEAST_SHARE) throw new Error(`only ${summary}`);
  return summary;
}

const scenes = process.argv.length > 2 ? process.argv.slice(2) : [...THREE_SCENES, ...OTHER_SCENES];
let failed = 0;
for (const scene of scenes) {
  try {
    console.log(`ok   ${scene}: ${await check(scene)}`);
  } catch (error) {
    console.log(`FAIL ${scene}: ${(error as Error).message}`);
    failed++;
  }
}
console.log(`${scenes.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
