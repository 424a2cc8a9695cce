/** What the parts of the benchmark share: timing, comparing images, and printing. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import type * as Engine from '../src/doors/desktop/index.js';
import type { Scene } from './scenes/scene.js';

/** The built package, which is what users run. */
export const PACKAGE: string = 'glassbox-gl';
export const { createContext }: typeof Engine = await import(PACKAGE);

export const WIDTH = 1280;
export const HEIGHT = 720;

export interface Renderer {
  readonly pixels: Uint8Array;
  /** Draws and reads back. */
  frame(): void;
  destroy(): void;
}

export function rendererOf(gl: Engine.GLContext, scene: Scene, amount = 1): Renderer {
  const [, , width, height] = gl.getIntegerv(gl.VIEWPORT);
  const draw = scene.setup(gl, amount);
  const pixels = new Uint8Array(width * height * 4);
  const frame = (): void => {
    draw();
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  };
  frame();
  const error = gl.getError();
  if (error !== gl.NO_ERROR) throw new Error(`The ${scene.name} scene raised GL error 0x${error.toString(16)}.`);
  return { pixels, frame, destroy: () => gl.destroy() };
}

export function median(values: readonly number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

const WARM_UP = 1000;
const MEASURE = 2500;
const LEAST_ROUNDS = 7;

/** The median milliseconds of each task. They take turns, so that all meet the same noise. */
export function timeInterleaved(tasks: readonly (() => void)[]): number[] {
  const times = tasks.map((): number[] => []);
  for (const duration of [WARM_UP, MEASURE]) {
    for (const list of times) list.length = 0;
    const end = performance.now() + duration;
    for (let round = 0; performance.now() < end || round < (duration === MEASURE ? LEAST_ROUNDS : 2); round++) {
      tasks.forEach((task, index) => {
        const start = performance.now();
        task();
        times[index].push(performance.now() - start);
      });
    }
  }
  return times.map(median);
}

/** The share of pixels whose channels all differ by at most `tolerance`. */
export function shareWithin(a: Uint8Array, b: Uint8Array, tolerance: number): number {
  let close = 0;
  for (let at = 0; at < a.length; at += 4) {
    let most = 0;
    for (let channel = at; channel < at + 4; channel++) most = Math.max(most, Math.abs(a[channel] - b[channel]));
    if (most <= tolerance) close++;
  }
  return close / (a.length / 4);
}

/** `pixels` has its bottom row first. */
export function saveImage(name: string, pixels: Uint8Array, width: number, height: number): void {
  const png = new PNG({ width, height });
  const row = width * 4;
  for (let y = 0; y < height; y++) png.data.set(pixels.subarray(y * row, (y + 1) * row), (height - 1 - y) * row);
  mkdirSync('out/bench', { recursive: true });
  writeFileSync(`out/bench/${name}.png`, PNG.sync.write(png, { colorType: 6 }));
}

export function printTable(title: string, header: string[], rows: string[][]): void {
  const widths = header.map((_, column) => Math.max(...[header, ...rows].map((row) => (row[column] ?? '').length)));
  const line = (row: string[]): string =>
    `| ${widths.map((width, column) => (row[column] ?? '').padEnd(width)).join(' | ')} |`;
  console.log(
    [`\n${title}\n`, line(header), line(widths.map((width) => '-'.repeat(width))), ...rows.map(line)].join('\n'),
  );
}

export const milliseconds = (value: number): string => `${value.toFixed(value < 10 ? 2 : 1)} ms`;
export const ratio = (value: number): string => `${value.toFixed(2)}×`;
export const percent = (share: number): string => `${(share * 100).toFixed(2)}%`;
