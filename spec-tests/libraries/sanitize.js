// `node sanitize.js SCENE [MILLISECONDS]` plays a scene on the built package with the sanitizer off and on. It prints the
// findings and the ratio of the frame times, and fails unless the pixels are identical.
import { createCanvas, installGlobals } from 'glassbox-gl/webgl';
import { play } from './play.js';

installGlobals();
const [name, steadyTime = 0] = process.argv.slice(2);
const { default: scene } = await import(`./scenes/${name}.js`);
const fixtures = new URL('../../fixtures/', import.meta.url).href;
const results = [];
for (const sanitize of [false, true]) {
  const options = { sanitize, log: (message) => console.log(`${name}: ${message}`) };
  installGlobals(globalThis, options);
  results.push(
    await play(scene, (width, height) => createCanvas(width, height, options), fixtures, Number(steadyTime)),
  );
}
const [off, on] = results;
const isSame = off.pixels === on.pixels;
const ratio = on.steady ? `, ${(on.steady / off.steady).toFixed(2)}× the time` : '';
console.log(`${name}: ${isSame ? 'identical' : 'DIFFERENT'} pixels${ratio}`);
// Some libraries leave an animation loop running.
process.exit(isSame ? 0 : 1);
