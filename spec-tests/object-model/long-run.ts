// Usage: npm run test:long -- [COMMANDS] [SEED]
// Runs the same random sequences on this implementation and on Mesa, each against the model. Each batch has a process
// of its own, because some of Mesa's contexts cannot safely be destroyed.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { drawAuditor } from '../../src/engine/commands/draw/validation.js';
import { auditDrawCache } from '../support/draw-audit.js';
import { createMesaContext, hasMesa } from '../support/mesa.js';
import { glassbox, mesa } from './harness/implementations.js';
import { DIFFERENCES } from './harness/mesa-differences.js';
import { checkSequences, newTally } from './harness/property.js';

const SEQUENCES_PER_BATCH = 100;

function runBatch(seed: number): Record<string, number> {
  const parameters = { seed, numRuns: SEQUENCES_PER_BATCH };
  const withheld = new Map<string, number>();
  drawAuditor.check = auditDrawCache;
  const ours = checkSequences(glassbox, parameters);
  const theirs = hasMesa() ? checkSequences(() => mesa(withheld), parameters) : newTally();
  return {
    ours: ours.commands,
    invalid: ours.failed,
    mesa: theirs.commands,
    withheld: theirs.withheld,
    ...Object.fromEntries(withheld),
  };
}

function runAll(goal = 1_000_000, firstSeed = 1): void {
  const totals: Record<string, number> = { ours: 0, mesa: 0 };
  for (let seed = firstSeed; totals[hasMesa() ? 'mesa' : 'ours'] < goal; seed++) {
    process.stderr.write(`batch ${seed}, after ${totals.ours} commands\n`);
    const command = [...process.execArgv, fileURLToPath(import.meta.url), '--batch', String(seed)];
    const output = execFileSync(process.execPath, command, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
    for (const [key, count] of Object.entries<number>(JSON.parse(output))) totals[key] = (totals[key] ?? 0) + count;
  }
  console.log(`glassbox-gl: ${totals.ours} commands (${totals.invalid} invalid), all as the model expects`);
  if (!hasMesa()) return console.log('Mesa is not installed, so it was not compared.');
  console.log(`Mesa: ${totals.mesa} commands, all as the model expects; ${totals.withheld} more were withheld:`);
  for (const { title, show, expected, mesa: behaviour } of DIFFERENCES) {
    const gl = createMesaContext();
    const stillDiffers = behaviour === 'Crashes.' || show(gl, () => createMesaContext({ share: gl })) !== expected;
    console.log(
      `${String(totals[title] ?? 0).padStart(8)}  ${title}${stillDiffers ? '' : ' (this Mesa no longer differs)'}`,
    );
  }
}

const [first, second] = process.argv.slice(2);
if (first === '--batch') console.log(JSON.stringify(runBatch(Number(second))));
else runAll(...process.argv.slice(2).map(Number));
