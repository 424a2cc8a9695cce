import { readFileSync } from 'node:fs';
import { PACKAGE_ROOT } from '../package-root.js';
import { printable, UsageError } from './usage-error.js';

interface Subcommand {
  readonly summary: string;
  /** Loaded on demand. It gives the exit code. */
  load(): Promise<(parameters: string[]) => number | Promise<number>>;
}

const SUBCOMMANDS: Record<string, Subcommand> = {
  exec: {
    summary: 'run a native program on glassbox-gl, and explain its GL errors',
    load: async () => (await import('../exec/exec.js')).exec,
  },
  env: {
    summary: 'print the variables that do the same for a whole shell',
    load: async () => (await import('../exec/env.js')).env,
  },
  run: {
    summary: 'run a GL script, report its errors, and save its frame',
    load: async () => (await import('./run.js')).run,
  },
  replay: {
    summary: 'draw a recording again, or open it in the frame debugger',
    load: async () => (await import('./replay.js')).replay,
  },
  diff: {
    summary: 'find the draw at which two recordings part, and why',
    load: async () => (await import('./diff.js')).diff,
  },
  check: {
    summary: 'compile and link shader files, and point at their errors',
    load: async () => (await import('./check.js')).check,
  },
  playground: {
    summary: 'serve the playground and its lessons on this machine',
    load: async () => (await import('./playground.js')).playground,
  },
};

function usage(): string {
  const rows = Object.entries(SUBCOMMANDS).map(([name, { summary }]) => `  ${name.padEnd(12)}${summary}`);
  return ['Usage: glassbox COMMAND ...', '', ...rows, '', 'glassbox COMMAND --help describes a command.'].join('\n');
}

async function main([name, ...parameters]: string[]): Promise<number> {
  if (name === '--help' || name === '-h' || name === 'help') {
    console.log(usage());
    return 0;
  }
  if (name === '--version') {
    // Two folders up from both src/tools/cli and dist/cjs.
    console.log(JSON.parse(readFileSync(new URL('package.json', PACKAGE_ROOT), 'utf8')).version);
    return 0;
  }
  try {
    if (!Object.hasOwn(SUBCOMMANDS, name))
      throw new UsageError(`${name ? `there is no command '${name}'` : 'no command given'}\n\n${usage()}`);
    return await (
      await SUBCOMMANDS[name].load()
    )(parameters);
  } catch (error) {
    const isBadFlag = String((error as { code?: string } | null)?.code).startsWith('ERR_PARSE_ARGS');
    if (!(error instanceof UsageError) && !isBadFlag) throw error;
    const advice = `. glassbox ${name} --help lists the options.`;
    console.error(printable(`glassbox: ${(error as Error).message.replace(/\. To specify a positional[^]*/, advice)}`));
    return 2;
  }
}

void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
