/** How frame time and memory follow the number of threads and the amount of work. */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import * as measure from './measure.js';
import type { Scene } from './scenes/scene.js';

const { WIDTH: width, HEIGHT: height, milliseconds, ratio } = measure;

export function compareThreadCounts(scenes: readonly Scene[]): void {
  const rows = scenes.map((scene) => {
    const renderers = [1, 2, 4].map((threads) =>
      measure.rendererOf(measure.createContext({ width, height, threads }), scene),
    );
    const [one, two] = measure.timeInterleaved(renderers.slice(0, 2).map(({ frame }) => frame));
    renderers[2].frame();
    const isSame = renderers.every(({ pixels }) => Buffer.compare(pixels, renderers[0].pixels) === 0);
    for (const { destroy } of renderers) destroy();
    const name = scene.isFillBound ? `${scene.name} (fill-bound)` : scene.name;
    return [name, milliseconds(one), milliseconds(two), ratio(one / two), isSame ? 'yes' : 'NO'];
  });
  measure.printTable('Threads', ['scene', 'one', 'two', 'speed-up', 'same bits on 1, 2 and 4'], rows);
}

export function compareAmounts(scenes: readonly Scene[]): void {
  const cases = [
    { what: 'triangles', name: 'mesh', amount: 10, side: 1 },
    { what: 'pixels', name: 'layers', amount: 1, side: Math.sqrt(10) },
    { what: 'draws', name: 'draws', amount: 10, side: 1 },
  ];
  const rows = cases.flatMap(({ what, name, amount, side }) => {
    const scene = scenes.find((candidate) => candidate.name === name);
    if (!scene) return [];
    const larger = { width: Math.round(width * side), height: Math.round(height * side) };
    const renderers = [
      measure.rendererOf(measure.createContext({ width, height }), scene),
      measure.rendererOf(measure.createContext(larger), scene, amount),
    ];
    const [before, after] = measure.timeInterleaved(renderers.map(({ frame }) => frame));
    for (const { destroy } of renderers) destroy();
    return [[what, milliseconds(before), milliseconds(after), ratio(after / before)]];
  });
  measure.printTable('Ten times the work', ['of', 'before', 'after', 'ratio'], rows);
}

export function measureLongFrames(): void {
  const script = fileURLToPath(new URL('long-frame.js', import.meta.url));
  const rows = [10_000, 100_000, 1_000_000, 10_000_000].map((draws) => [
    draws.toLocaleString('en'),
    `${execFileSync(process.execPath, [script, String(draws)], { encoding: 'utf8' }).trim()} MB`,
  ]);
  measure.printTable('One frame in a new process', ['draws', 'peak resident memory'], rows);
}
