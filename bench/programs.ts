/** Unmodified programs under `glassbox exec`, beside the same programs on the system's GL. They need an X display. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { basename, delimiter, dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { geometricMean, milliseconds, printTable, ratio } from './measure.js';

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));
const EXEC = [process.execPath, pathOf('../dist/cjs/cli.js'), 'exec', '--quiet', '--'];
const TIMER = pathOf('../out/bench/frame-timer.so');
const SECONDS_OF_A_SCENE = 2;

function outputOf([command, ...args]: string[], cwd?: string): string {
  const { stdout, error } = spawnSync(command, args, { encoding: 'utf8', cwd });
  if (error) throw error;
  return stdout;
}

/** Ours, then the system's: the milliseconds of each frame time that the command prints. */
function frameTimes(command: string[], cwd?: string): number[][] {
  return [EXEC, []].map((launcher) => {
    const output = outputOf([...launcher, ...command], cwd);
    const times = [...output.matchAll(/FrameTime: ([\d.]+)|= ([\d.]+) FPS$/gm)];
    if (times.length === 0) throw new Error(`${command.join(' ')} drew nothing. Is there an X display?\n${output}`);
    return times.map(([, time, rate]) => (time ? Number(time) : 1000 / Number(rate)));
  });
}

const row = (name: string, ours: number, theirs: number): string[] => [
  name,
  milliseconds(ours),
  milliseconds(theirs),
  ratio(ours / theirs),
];

function glmark2Rows(): string[][] {
  // A benchmark with no scene sets the options of all, and the default list then runs.
  const [ours, theirs] = frameTimes(['glmark2', '--benchmark', `:duration=${SECONDS_OF_A_SCENE}`]);
  const mean = (times: number[]): number => times.reduce((sum, time) => sum + time) / times.length;
  const ratios = ours.map((time, index) => time / theirs[index]);
  const [best, worst] = [Math.min(...ratios), Math.max(...ratios)].map((each) => ratios.indexOf(each));
  return [
    row(`glmark2, geometric mean of ${ours.length} scenes`, geometricMean(ours), geometricMean(theirs)),
    row('its mean frame', mean(ours), mean(theirs)),
    row(`its best scene, number ${best + 1}`, ours[best], theirs[best]),
    row(`its worst scene, number ${worst + 1}`, ours[worst], theirs[worst]),
  ];
}

function glfwRows(programs: string[]): string[][] {
  mkdirSync(dirname(TIMER), { recursive: true });
  execFileSync('cc', ['-O2', '-shared', '-fPIC', pathOf('frame-timer.c'), '-o', TIMER, '-ldl'], { stdio: 'inherit' });
  return programs.map((program) => {
    const preloaded = ['sh', '-c', 'LD_PRELOAD="$0 $LD_PRELOAD" exec "$1"', TIMER, program];
    const [[ours], [theirs]] = frameTimes(preloaded, dirname(program));
    return row(basename(program), ours, theirs);
  });
}

export function compareRealPrograms(): void {
  const gears = frameTimes(['timeout', '11', 'stdbuf', '-oL', 'glxgears']).map((times) => times.at(-1)!);
  const others = glfwRows(process.env.GLFW_PROGRAMS?.split(delimiter) ?? []);
  const rows = [...glmark2Rows(), row('glxgears', gears[0], gears[1]), ...others];
  printTable('Real programs', ['frame time of', 'glassbox-gl', "the system's GL", 'ratio'], rows);
}
