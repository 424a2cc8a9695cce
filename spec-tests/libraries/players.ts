// Plays a library's scene in a new Node process, or in a new Chromium.
import { fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { runInChromium } from '../support/chromium.js';

export const THREE_SCENES = ['shadows', 'physical', 'instancing', 'skinning', 'gltf', 'post-processing'].map(
  (name) => `three-${name}`,
);
export const OTHER_SCENES = ['regl', 'twgl', 'pixi', 'babylon', 'luma'];

export interface Played {
  first: number;
  steady: number;
  error: number;
  pixels: Uint8Array;
}

type Sent = Omit<Played, 'pixels'> & { pixels: string };

const decode = (sent: Sent): Played => ({ ...sent, pixels: Buffer.from(sent.pixels, 'base64') });

export function playInNode(scene: string, steadyTime = 0, checksReplay = false): Promise<Played> {
  const script = fileURLToPath(new URL('play-in-node.js', import.meta.url));
  const child = fork(script, [scene, String(steadyTime), ...(checksReplay ? ['replay'] : [])], {
    execArgv: [],
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    timeout: 120_000,
  });
  return new Promise((resolve, reject) => {
    child.on('message', (sent) => resolve(decode(sent as Sent)));
    child.on('close', (code) => reject(new Error(`${scene} ended with code ${code} before it had drawn.`)));
  });
}

export async function playInChromium(scene: string, steadyTime = 0): Promise<Played> {
  const source = `
    import { play } from './spec-tests/libraries/play.js';
    import scene from './spec-tests/libraries/scenes/${scene}.js';
    const createCanvas = (width, height) => Object.assign(document.createElement('canvas'), { width, height });
    export default () => play(scene, createCanvas, new URL('/fixtures/', location.href).href, ${steadyTime});`;
  return decode(await runInChromium<Sent>(source));
}
