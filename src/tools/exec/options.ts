import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { readSanitizeFlags, SANITIZE_FLAGS } from '../cli/sanitize-flags.js';
import { fileError, UsageError } from '../cli/usage-error.js';
import { evidencePaths } from '../testing/difference.js';
import type { Settings } from './settings.js';

export const OPTIONS_HELP = `  --png FILE           save the last frame, as a window would show it
  --frames N           end the program after N swaps
  --fps N              fix the program's clock, so that each swap takes 1/N of a second
  --leaks              list the objects that the program never deleted
  --error-exitcode N   exit with N after a GL error, a failed compile or link, a finding, a leak or a mismatch
  --expect FILE        fail unless the last frame matches this PNG
  --tolerance N        how far a channel may be off, from 0 to 255 (default 0)
  --max-different N    how many pixels may be further off: a number, or a share such as 3% (default 0)
  --json FILE          write the errors, leaks and verdict as data
  --report FILE        write an HTML page with the calls and the frame debugger
  --record FILE        save a recording, for glassbox replay and glassbox diff
  --sanitize           report what is undefined or not portable
  --suppress NAME      leave out the findings of this name
  --limits minimum     report and enforce only the limits that are guaranteed
  --porting            list what the program used that the core profile removed
  --strict             raise every error of the specification, even where Mesa does not
  --quiet              print no messages about the program`;

const [TEXT, SWITCH] = [{ type: 'string' }, { type: 'boolean' }] as const;
const FLAGS = {
  png: TEXT,
  frames: TEXT,
  fps: TEXT,
  leaks: SWITCH,
  'error-exitcode': TEXT,
  expect: TEXT,
  tolerance: TEXT,
  'max-different': TEXT,
  json: TEXT,
  report: TEXT,
  porting: SWITCH,
  strict: SWITCH,
  quiet: SWITCH,
  ...SANITIZE_FLAGS,
  record: TEXT,
  help: { type: 'boolean', short: 'h' },
} as const;

const WHOLE = /^\d+$/;
const DECIMAL = /^\d+(\.\d+)?$/;

function readNumber(
  flag: string,
  text: string | undefined,
  least: number,
  most: number,
  form = WHOLE,
): number | undefined {
  if (text === undefined) return undefined;
  if (form.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  const range = most === Number.MAX_SAFE_INTEGER ? `${least} up` : `${least} to ${most}`;
  throw new UsageError(`--${flag} takes a ${form === WHOLE ? 'whole ' : ''}number from ${range}, not '${text}'`);
}

function readAllowance(text: string | undefined): Settings {
  if (text?.endsWith('%'))
    return { maxDifferentRatio: readNumber('max-different', text.slice(0, -1), 0, 100, DECIMAL)! / 100 };
  return { maxDifferentPixels: readNumber('max-different', text, 0, Number.MAX_SAFE_INTEGER) };
}

function readPath(flag: string, text: string | undefined): string | undefined {
  if (text === '') throw new UsageError(`--${flag} needs the name of a file`);
  return text && resolve(text);
}

function firstBytes(path: string): string {
  const descriptor = openSync(path, 'r');
  try {
    const bytes = Buffer.alloc(4);
    return bytes.toString('latin1', 0, readSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}

/** The same for every name of an ordinary file, links included. */
function identify(path: string): string | null {
  try {
    const file = statSync(path, { bigint: true });
    return file.isFile() ? `${file.dev}:${file.ino}` : null;
  } catch {
    return null;
  }
}

function isProgram(path: string): boolean {
  try {
    return identify(path) !== null && ['\x7fELF', '#!'].some((mark) => firstBytes(path).startsWith(mark));
  } catch {
    return false;
  }
}

function checkExpected(path: string): void {
  let start: string;
  try {
    start = firstBytes(path);
  } catch (error) {
    throw new UsageError(`${fileError('read', path, error).message}. --png makes a picture for --expect.`);
  }
  if (start !== '\x89PNG') throw new UsageError(`--expect needs a PNG, and ${path} is not one`);
}

function checkOutputs(settings: Settings, command: string[]): void {
  const flags = (['png', 'json', 'report', 'record'] as const).filter((flag) => settings[flag] !== undefined);
  if (flags.length === 0) return;
  const taken = new Map(command.map((word) => [identify(word), "a file of the program's command line"]));
  const claim = (path: string, owner: string): unknown => taken.set(identify(path) ?? path, owner);
  if (settings.expect) {
    claim(settings.expect, 'the picture of --expect');
    claim(evidencePaths(settings.expect).diff, 'the picture of differences');
  }
  for (const flag of flags) {
    const path = settings[flag]!;
    const owner = isProgram(path) ? 'a program' : taken.get(identify(path) ?? path);
    if (owner) throw new UsageError(`--${flag} would overwrite ${path}, which is ${owner}`);
    claim(path, `the file of --${flag}`);
  }
}

/** The program's words start after `--`, or at the first that is neither an option nor its value. */
function splitCommand(parameters: string[]): [options: string[], command: string[]] {
  for (let index = 0; index < parameters.length; index++) {
    const word = parameters[index];
    if (word === '--') return [parameters.slice(0, index), parameters.slice(index + 1)];
    if (!word.startsWith('-')) return [parameters.slice(0, index), parameters.slice(index)];
    if (FLAGS[word.slice(2) as keyof typeof FLAGS]?.type === 'string' && parameters[index + 1] !== '--') index++;
  }
  return [parameters, []];
}

/** `null` after `--help`. */
export function readCommandLine(parameters: string[]): { settings: Settings; command: string[] } | null {
  const [args, command] = splitCommand(parameters);
  if (args.length === 0) return { settings: {}, command };
  const { values } = parseArgs({ args, options: FLAGS });
  if (values.help) return null;
  if (values.expect === undefined && (values.tolerance ?? values['max-different']) !== undefined)
    throw new UsageError('--tolerance and --max-different need --expect');
  const settings: Settings = {
    png: readPath('png', values.png),
    report: readPath('report', values.report),
    record: readPath('record', values.record),
    json: readPath('json', values.json),
    expect: readPath('expect', values.expect),
    tolerance: readNumber('tolerance', values.tolerance, 0, 255),
    ...readAllowance(values['max-different']),
    frames: readNumber('frames', values.frames, 1, Number.MAX_SAFE_INTEGER),
    fps: readNumber('fps', values.fps, 0.001, 100_000, DECIMAL),
    errorExitCode: readNumber('error-exitcode', values['error-exitcode'], 0, 255),
    leaks: values.leaks,
    porting: values.porting,
    ...readSanitizeFlags(values),
    strict: values.strict,
    quiet: values.quiet,
  };
  if (settings.expect) checkExpected(settings.expect);
  checkOutputs(settings, command);
  return { settings, command };
}
