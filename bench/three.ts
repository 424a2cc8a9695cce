/** The libraries' scenes beside Chromium's SwiftShader, and our own engine inside Chromium. */
import { createHash } from 'node:crypto';
import {
  OTHER_SCENES,
  type Played,
  playInChromium,
  playInNode,
  THREE_SCENES,
} from '../spec-tests/libraries/players.js';
import { runInChromium } from '../spec-tests/support/chromium.js';
import * as measure from './measure.js';
import type { Scene } from './scenes/scene.js';

const { milliseconds, ratio, WIDTH: width, HEIGHT: height } = measure;
const ROUNDS = 3;
const STEADY_TIME = 2000;

export const LIBRARY_SCENES = [...THREE_SCENES, ...OTHER_SCENES];

export async function compareWithSwiftShader(scenes: readonly string[]): Promise<void> {
  const ratios = { first: [] as number[], steady: [] as number[] };
  const rows: string[][] = [];
  for (const scene of scenes) {
    const ours: Played[] = [];
    const theirs: Played[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      ours.push(await playInNode(scene, STEADY_TIME));
      theirs.push(await playInChromium(scene, STEADY_TIME));
    }
    const cells = (['first', 'steady'] as const).flatMap((frame) => {
      const [ourTime, theirTime] = [ours, theirs].map((runs) => measure.median(runs.map((run) => run[frame])));
      ratios[frame].push(ourTime / theirTime);
      return [milliseconds(ourTime), milliseconds(theirTime), ratio(ourTime / theirTime)];
    });
    rows.push([scene, ...cells, measure.percent(measure.shareWithin(ours[0].pixels, theirs[0].pixels, 16))]);
  }
  const means = [ratios.first, ratios.steady].flatMap((list) => ['', '', ratio(measure.geometricMean(list))]);
  const header = [
    'scene',
    'first frame',
    'SwiftShader',
    'ratio',
    'steady frame',
    'SwiftShader',
    'ratio',
    'within 16/255',
  ];
  measure.printTable('Libraries with readback, 640×360', header, [...rows, ['geometric mean', ...means]]);
}

/** Records a scene's calls in Node and makes them again in a page, so that both engines get the very same input. */
export async function compareEngines(scenes: readonly Scene[]): Promise<void> {
  const rows: string[][] = [];
  for (const scene of scenes) {
    const calls: unknown[] = [];
    const gl = measure.createContext({ width, height });
    const pack = (value: unknown): unknown =>
      ArrayBuffer.isView(value)
        ? {
            view: value.constructor.name,
            bytes: Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64'),
          }
        : value;
    const recorder = new Proxy(gl, {
      get(target, name) {
        const member: unknown = Reflect.get(target, name);
        if (typeof member !== 'function') return member;
        return (...args: unknown[]) => {
          calls.push([name, args.map(pack)]);
          return member.apply(target, args);
        };
      },
    });
    scene.setup(recorder, 1)();
    const inNode = createHash('sha256')
      .update(gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE)!)
      .digest('hex');
    gl.destroy();
    const inChromium = await runInChromium<string>(`
      import { createContext } from '${measure.PACKAGE}';
      const unpack = (value) => value?.view ? new (globalThis[value.view] ?? Uint8Array)(Uint8Array.fromBase64(value.bytes).buffer) : value;
      export default async () => {
        const gl = createContext({ width: ${width}, height: ${height}, threads: 2, throwOnError: true });
        // A page's worker starts only while the page is idle.
        gl.clear(gl.COLOR_BUFFER_BIT);
        gl.finish();
        await new Promise((resolve) => setTimeout(resolve, 300));
        for (const [name, args] of ${JSON.stringify(calls)}) gl[name](...args.map(unpack));
        const pixels = gl.readPixels(0, 0, ${width}, ${height}, gl.RGBA, gl.UNSIGNED_BYTE);
        return new Uint8Array(await crypto.subtle.digest('SHA-256', pixels)).toHex();
      };`);
    rows.push([scene.name, inNode === inChromium ? 'yes' : 'NO']);
  }
  measure.printTable('glassbox-gl in Node and in Chromium', ['scene', 'same bits'], rows);
}
