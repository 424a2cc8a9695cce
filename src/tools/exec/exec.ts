// This process starts before the program does, so it imports little, and nothing of the engine.
import { spawn, type ChildProcess } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { checkSuppressed } from '../cli/sanitize-flags.js';
import { UsageError } from '../cli/usage-error.js';
import { BINARIES, variablesFor } from './environment.js';
import { Hub } from './hub.js';
import { OPTIONS_HELP, readCommandLine } from './options.js';
import { ExitCode, type Settings } from './settings.js';
import { dieOf, onSignals } from './signals.js';
import { requireSupportedSystem } from './system.js';
import { Tally } from './tally.js';
import { printLine } from './terminal.js';
import { judge, type Exit } from './verdict.js';

const HELP = `Usage: glassbox exec [options] -- PROGRAM [ARGUMENTS]

Runs a native program, unmodified. It and its children draw with glassbox-gl, and each GL error is explained at its line.

${OPTIONS_HELP}

The exit code is the program's own. If that is 0, it is 1 after a mismatch and 2 for a file that cannot be written.
It is 70 if an engine failed, and 126 or 127 if the program cannot be run or found.`;

const MILLISECONDS_BEFORE_SAYING_WHY_WE_WAIT = 2000;

function explainNoStart(program: string, { code, message }: NodeJS.ErrnoException): number {
  let reason = code === 'EACCES' ? 'it is not an executable file' : message;
  if (code === 'ENOENT') {
    const isPath = program.includes('/');
    if (!existsSync(program)) reason = isPath ? 'there is no such file' : 'there is no such program on the PATH';
    else reason = isPath ? 'its interpreter or loader is missing' : `it is not on the PATH. Write ./${program}`;
  }
  printLine(`glassbox: cannot run ${program}: ${reason}`);
  return code === 'ENOENT' ? ExitCode.notFound : ExitCode.cannotRun;
}

/** native/guard ends the program and removes the folder if this process is killed. Gives the way to dismiss it. */
function startGuard(program: ChildProcess, folder: string | null): () => Promise<unknown> {
  const guard = spawn(join(BINARIES, 'guard'), [String(program.pid), ...(folder ? [folder] : [])], {
    stdio: ['pipe', 'ignore', 'inherit'],
    detached: true,
    env: {},
  });
  guard.stdin.on('error', () => {});
  program.on('exit', () => guard.stdin.write('.'));
  const gone = new Promise((settle) => guard.on('exit', settle).on('error', settle));
  return () => (guard.kill('SIGKILL'), gone);
}

/** Children may still be drawing when the program ends. They are waited for, unless it was killed. */
async function awaitEngines(hub: Hub, tally: Tally, exit: Exit): Promise<void> {
  if (exit.signal) hub.stopEngines();
  const explanation = setTimeout(() => {
    const names = hub.drawing.map(({ name, pid }) => `${name} (${pid})`).join(', ');
    if (names) tally.say(`glassbox: the program has ended. Waiting for ${names}.`);
  }, MILLISECONDS_BEFORE_SAYING_WHY_WE_WAIT);
  await hub.idle();
  clearTimeout(explanation);
}

async function supervise([name, ...parameters]: string[], settings: Settings): Promise<number> {
  const tally = new Tally(settings);
  const hub = new Hub(tally);
  let dismissGuard: (() => Promise<unknown>) | undefined;
  let program: ChildProcess;
  let exit: Exit;
  try {
    const env = { ...process.env, ...variablesFor({ ...settings, hub: hub.address }, process.env) };
    // First, or a signal that came just after the program started would get Node's own treatment.
    onSignals((signal, hasReachedProgram) => {
      if (exit) hub.stopEngines();
      else if (!hasReachedProgram) program.kill(signal);
    });
    program = spawn(name, parameters, { stdio: 'inherit', env });
    if (program.pid) dismissGuard = startGuard(program, hub.folder);
    exit = await new Promise((settle, reject) =>
      program.on('error', reject).on('exit', (code, signal) => settle({ code, signal })),
    );
    await awaitEngines(hub, tally, exit);
  } catch (error) {
    if (error instanceof UsageError) throw error;
    return explainNoStart(name, error as NodeJS.ErrnoException);
  } finally {
    hub.close();
    await dismissGuard?.();
  }
  const hasLostEngine = tally.processes.some(({ result }) => result === null);
  if (exit.signal && !hasLostEngine) tally.say(`glassbox: ${name} was ended by ${exit.signal}`);
  const code = await judge(tally, exit);
  if (exit.signal && !hasLostEngine) return dieOf(exit.signal as NodeJS.Signals);
  return code ?? exit.code!;
}

export async function exec(parameters: string[]): Promise<number> {
  const asked = readCommandLine(parameters);
  if (!asked) {
    console.log(HELP);
    return 0;
  }
  await checkSuppressed(asked.settings);
  requireSupportedSystem();
  if (!asked.command[0]) throw new UsageError(`exec needs a program to run\n\n${HELP}`);
  return supervise(asked.command, asked.settings);
}
