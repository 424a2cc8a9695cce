import { checkSuppressed } from '../cli/sanitize-flags.js';
import { UsageError } from '../cli/usage-error.js';
import { variablesFor } from './environment.js';
import { OPTIONS_HELP, readCommandLine } from './options.js';
import { requireSupportedSystem } from './system.js';

const HELP = `Usage: eval "$(glassbox env [options])"

Prints the commands that make every program of a POSIX shell draw with glassbox-gl. The options apply to each process
that draws, and %p in the name of a file to write stands for its process id.

${OPTIONS_HELP}`;

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

export async function env(parameters: string[]): Promise<number> {
  const asked = readCommandLine(parameters);
  if (!asked) {
    console.log(HELP);
    return 0;
  }
  await checkSuppressed(asked.settings);
  if (asked.command.length > 0) throw new UsageError('env takes no program. glassbox exec runs one.');
  requireSupportedSystem();
  const variables = Object.entries(variablesFor(asked.settings, process.env));
  console.log(variables.map(([name, value]) => `export ${name}=${quoted(value)};`).join('\n'));
  return 0;
}
