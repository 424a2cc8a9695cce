// `node play-in-node.js SCENE STEADY_TIME [replay]` sends the parent process the result of a scene on the built package.
import { createCanvas, installGlobals } from 'glassbox-gl/webgl';
import { play } from './play.js';

installGlobals();
const checkReplays =
  process.argv[4] &&
  (await import('./replays.js')).recordCanvases(createCanvas(1, 1), await import('glassbox-gl/inspect'));
const { default: scene } = await import(`./scenes/${process.argv[2]}.js`);
const fixtures = new URL('../../fixtures/', import.meta.url).href;
const result = await play(scene, createCanvas, fixtures, Number(process.argv[3]));
checkReplays?.();
// Some libraries leave an animation loop running.
process.send(result, () => process.exit(0));
