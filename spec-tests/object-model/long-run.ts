// Usage: npm run test:long -- [COMMANDS] [SEED]
// Runs the same random sequences on this implementation and on Mesa, each against the model.
import { drawAuditor } from '../../src/commands/draw/validation.js';
import { auditDrawCache } from '../support/draw-audit.js';
import { createMesaContext, hasMesa } from '../support/mesa.js';
import { glassbox, mesa } from './harness/implementations.js';
import { DIFFERENCES } from './harness/mesa-differences.js';
import { checkSequences, newTally, type Tally } from './harness/property.js';

const [goal = 1_000_000, firstSeed = 1] = process.argv.slice(2).map(Number);
const [ours, theirs] = [newTally(), newTally()];
const withheld = new Map<string, number>();

drawAuditor.check = auditDrawCache;
if (!hasMesa()) console.log('Mesa is not installed, so only the model is consulted.');
for (let seed = firstSeed; (hasMesa() ? theirs : ours).commands < goal; seed++) {
  checkSequences(glassbox, { seed, numRuns: 20 }, ours);
  if (hasMesa()) checkSequences(() => mesa(withheld), { seed, numRuns: 20 }, theirs);
  // Native memory and freed mappings are given back only between tasks.
  await new Promise(setImmediate);
}

const summary = ({ commands, failed }: Tally): string =>
  `${commands} commands, ${failed} of them invalid, all as the model expects`;
console.log(`glassbox-gl: ${summary(ours)}`);
if (hasMesa()) {
  console.log(`Mesa: ${summary(theirs)}; ${theirs.withheld} more withheld:`);
  for (const { title, show, expected, mesa: behaviour } of DIFFERENCES) {
    const gl = createMesaContext();
    const stillDiffers = behaviour === 'Crashes.' || show(gl, () => createMesaContext({ share: gl })) !== expected;
    console.log(
      `${String(withheld.get(title) ?? 0).padStart(8)}  ${title}${stillDiffers ? '' : ' (this Mesa no longer differs)'}`,
    );
    gl.destroy();
  }
}
