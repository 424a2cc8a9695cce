import { readFileSync } from 'node:fs';

const PASSED_ON = ['SIGHUP', 'SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGUSR1', 'SIGUSR2', 'SIGALRM'] as const;
/** Dying of any other would dump Node's core, perhaps over the program's. */
const LEAVES_NO_CORE = ['SIGHUP', 'SIGINT', 'SIGTERM', 'SIGKILL', 'SIGUSR2', 'SIGALRM'];

/** A key at a terminal signals its whole foreground group, so the program has had the signal already. */
async function isFromKeyboard(signal: NodeJS.Signals): Promise<boolean> {
  if (signal !== 'SIGINT' && signal !== 'SIGQUIT') return false;
  if (![0, 1, 2].some((await import('node:tty')).isatty)) return false;
  try {
    const [, , group, , , foreground] = readFileSync('/proc/self/stat', 'latin1').split(') ').at(-1)!.split(' ');
    return group === foreground;
  } catch {
    return true;
  }
}

/** Hears the signals that are meant for the program. */
export function onSignals(listener: (signal: NodeJS.Signals, hasReachedProgram: boolean) => void): void {
  for (const signal of PASSED_ON) process.on(signal, async () => listener(signal, await isFromKeyboard(signal)));
}

/** Ends this process as the program ended, or else gives the code that a shell would. */
export async function dieOf(signal: NodeJS.Signals): Promise<number> {
  if (LEAVES_NO_CORE.includes(signal)) {
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  }
  return 128 + (await import('node:os')).constants.signals[signal];
}
