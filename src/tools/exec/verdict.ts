// The end of a command, or under `env` of a process: a summary, the files that were asked for, and the exit code.
import { portingLines } from '../porting/summary.js';
import type { Leak } from './news.js';
import { ExitCode } from './settings.js';
import { placeOf, type Tally } from './tally.js';
import { counted, printLine, shortened } from './terminal.js';

/** How the program ended. Under `env` an engine cannot know, and both are `null`. */
export interface Exit {
  readonly code: number | null;
  readonly signal: string | null;
}

const total = (list: { count: number }[]): number => list.reduce((sum, { count }) => sum + count, 0);

function leakLine(leak: Leak): string {
  const others = leak.count > 1 ? `, and ${leak.count - 1} more from this place` : '';
  return `${placeOf(leak)}: ${leak.certain ? 'leak' : 'still alive'}: ${leak.message}${others}`;
}

function summarize(tally: Tally): void {
  for (const { count, ...message } of tally.messages().filter(({ count }) => count > 1)) {
    const title = message.command ? /^.*?(?=:)/.exec(message.message)![0] : message.message.replace(/\.$/, '');
    tally.say(`${placeOf(message)}: ${count} times in all: ${title}${message.rule ? ` [${message.rule}]` : ''}`);
  }
  for (const line of new Set(tally.leaks.map(leakLine))) tally.say(line);
  for (const { name, result } of tally.processes) {
    if (result?.leaks.some(({ certain }) => !certain)) {
      const how = result.ending.how === 'stopped' ? 'had to be stopped' : 'ended abruptly';
      tally.say(
        `glassbox: ${name} ${how}, so its leaks could not be judged fairly. What was still alive does not count.`,
      );
    }
  }
  const causes = tally.processes.flatMap(({ result }) => result?.blank ?? []);
  for (const message of new Set(causes.map(({ message }) => message)))
    tally.say(`glassbox: the last frame is blank. ${message}`);
}

/** Gives the code to exit with, or `null` if the program's own stands. */
export async function judge(tally: Tally, exit: Exit): Promise<number | null> {
  const { png, expect, json, report, record, errorExitCode } = tally.settings;
  summarize(tally);
  if (tally.settings.porting) for (const line of portingLines(tally.porting, shortened)) tally.say(line);
  // A program that drew with some other GL would otherwise seem to have passed.
  if (tally.processes.length === 0 && (errorExitCode || tally.settings.leaks) && !(png ?? report ?? record))
    tally.say('glassbox: the program made no GL context, so nothing was checked');
  const errors = total(tally.messages('error'));
  const findings = total(tally.messages('finding'));
  const leaks = total(tally.leaks.filter(({ certain }) => certain));
  const counts = [
    ...(errors ? [counted(errors, 'GL error')] : []),
    ...(findings ? [counted(findings, 'finding')] : []),
    ...(leaks ? [counted(leaks, 'leak')] : []),
  ];
  if (counts.length > 0) tally.say(`glassbox: ${counts.join(', ')}`);

  let hasEngineFailed = tally.processes.some(({ result }) => result === null);
  for (const { result } of tally.processes) {
    if (result?.ending.how !== 'failed') continue;
    printLine(`glassbox: ${result.ending.reason}`);
    hasEngineFailed = true;
  }
  const isClean = errors + findings + leaks === 0 && !hasEngineFailed;
  const { matches, areWritten } =
    (png ?? expect ?? json ?? report ?? record)
      ? (await import('./outputs.js')).writeOutputs(tally, exit, isClean)
      : { matches: true, areWritten: true };

  if (hasEngineFailed) return ExitCode.engineFailed;
  // As with Valgrind, 0 leaves the program's code alone.
  if (errorExitCode && !(isClean && matches)) return errorExitCode;
  if (exit.code) return null;
  if (!matches) return ExitCode.mismatch;
  return areWritten ? null : ExitCode.badFile;
}
