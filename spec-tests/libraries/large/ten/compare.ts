// `npm run bench:pages`: the time of a file of ten picture tests, here and in Chromium, from Vitest's start to its exit.
import { prepare, runVitest } from '../prepare.js';

const ROUNDS = 3;

function seconds(project: string): number {
  const start = performance.now();
  runVitest('pipe', '--project', project, '--update');
  return (performance.now() - start) / 1000;
}

prepare();
const rounds = Array.from({ length: ROUNDS }, () => [seconds('page'), seconds('chromium')]);
for (const [ours, theirs] of rounds)
  console.log(`installPage ${ours.toFixed(1)} s, Chromium ${theirs.toFixed(1)} s: ${(ours / theirs).toFixed(2)}×`);
