// npm run test:soak -- [scenario...]: the full-size runs behind the figures in docs/limits.md.
import { Launcher } from './scenarios/launch.js';

const named = process.argv.slice(2);
const launcher = new Launcher();
try {
  for (const name of named.length > 0
    ? named
    : ['endlessLoops', 'terminatedWorker', 'manyContexts', 'manyDropped', 'cycles'])
    process.stdout.write(await launcher.run(name, name === 'manyDropped' ? [] : undefined));
} finally {
  launcher.close();
}
