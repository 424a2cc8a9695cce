/** A C program under `glassbox exec`, beside the same calls from JavaScript. */
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as measure from './measure.js';
import { draws, FRAGMENT, VERTEX } from './scenes/draws.js';

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));
const PROGRAM = pathOf('../out/bench/native');
const DRAWS = 10_000;
const DRAWS_OF_THE_SCENE = 5000;
const ROUNDS = 3;

// Variables such as NODE_EXTRA_CA_CERTS slow every start, and would flatter the ratio.
const node = (...args: string[]): string => execFileSync(process.execPath, args, { encoding: 'utf8', env: {} });
const exec = (...args: string[]): string => node(pathOf('../dist/cjs/cli.js'), 'exec', '--', PROGRAM, ...args);

function timeFrames(): [native: number, script: number] {
  const gl = measure.createContext({ width: measure.WIDTH, height: measure.HEIGHT });
  const script = measure.rendererOf(gl, draws, DRAWS / DRAWS_OF_THE_SCENE);
  const rounds = Array.from({ length: ROUNDS }, () => {
    const [time, sum] = exec(VERTEX, FRAGMENT, String(DRAWS)).split(' ').map(Number);
    if (sum !== script.pixels.reduce((total, byte) => total + byte, 0)) throw new Error('C drew another picture.');
    return [time, ...measure.timeInterleaved([script.frame])];
  });
  script.destroy();
  return [measure.median(rounds.map(([time]) => time)), measure.median(rounds.map(([, time]) => time))];
}

export function compareWithJavaScript(): void {
  mkdirSync(pathOf('../out/bench'), { recursive: true });
  execFileSync('cc', ['-O2', pathOf('native.c'), '-o', PROGRAM, '-lEGL', '-lOpenGL'], { stdio: 'inherit' });
  const row = (name: string, [native, script]: number[]): string[] => [
    name,
    measure.milliseconds(native),
    measure.milliseconds(script),
    measure.ratio(native / script),
  ];
  measure.printTable(
    'Native programs',
    ['what', 'C, through exec', 'JavaScript', 'ratio'],
    [
      row('a frame of 10,000 small draws', timeFrames()),
      row(
        'a new process, to its first pixel and its end',
        measure.timeInterleaved([exec, () => node(pathOf('first-triangle.js'))]),
      ),
    ],
  );
}
