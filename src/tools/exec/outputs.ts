// The files of --png, --expect, --report, --record and --json.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { PNG } from 'pngjs';
import { fileError } from '../cli/usage-error.js';
import { portingAsData } from '../porting/summary.js';
import { evidencePaths, findMismatch } from '../testing/difference.js';
import type { Message, Picture } from './news.js';
import type { Tally } from './tally.js';
import { printLine, shortened } from './terminal.js';
import type { Exit } from './verdict.js';

interface Comparison {
  readonly file: string;
  readonly matches: boolean;
  readonly message: string | null;
  readonly diff: string | null;
}

const JSON_VERSION = 1;

function write(path: string, content: string | Uint8Array): boolean {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return true;
  } catch (error) {
    printLine(`glassbox: ${fileError('write', path, error).message}`);
    return false;
  }
}

function writePicture(path: string, { width, height, data }: Picture): boolean {
  return write(path, PNG.sync.write({ width, height, data: Buffer.from(data) } as PNG));
}

function lacking(what: string, flag: string, tally: Tally): false {
  const reason = tally.processes.length > 0 ? 'the program drew nothing' : 'the program made no GL context';
  printLine(`glassbox: there is no ${what} for --${flag}: ${reason}`);
  return false;
}

function compareWith(file: string, frame: Picture | null, tally: Tally): Comparison {
  const failure = (message: string, diff: string | null = null): Comparison => {
    tally.say(`glassbox: the last frame does not match ${shortened(file)}. ${message}`);
    return { file: shortened(file), matches: false, message, diff };
  };
  if (!frame) return failure('The program drew no frame.');
  let expected: Picture;
  try {
    expected = PNG.sync.read(readFileSync(file));
  } catch {
    return failure('That is not a PNG that can be read.');
  }
  // A window shows no alpha.
  for (let alpha = 3; alpha < expected.data.length; alpha += 4) expected.data[alpha] = 255;
  const mismatch = findMismatch(frame, expected, tally.settings);
  if (!mismatch) return { file: shortened(file), matches: true, message: null, diff: null };
  const paths = evidencePaths(file);
  const diff = mismatch.diff && writePicture(paths.diff, mismatch.diff) ? shortened(paths.diff) : null;
  const comparison = failure(mismatch.text, diff);
  if (writePicture(paths.actual, frame)) tally.say(`  actual: ${shortened(paths.actual)}`);
  if (diff) tally.say(`  diff:   ${diff}`);
  return comparison;
}

/** docs/exec.md describes it. */
function verdictAsData(tally: Tally, exit: Exit, passed: boolean, expect: Comparison | null): object {
  const placed = <Item extends { place: string | null }>(item: Item): Item => ({
    ...item,
    place: item.place && shortened(item.place),
  });
  const messages = (severity: Message['severity']): object[] =>
    tally
      .messages(severity)
      .map(({ rule, command, place, message, count }) => placed({ rule, command, place, message, count }));
  return {
    format: 'glassbox-gl/exec',
    version: JSON_VERSION,
    passed,
    exit,
    errors: messages('error'),
    warnings: messages('warning'),
    findings: messages('finding'),
    leaksChecked: tally.settings.leaks === true,
    leaks: tally.leaks.map(placed),
    expect,
    porting: tally.porting && portingAsData(tally.porting, shortened),
    processes: tally.processes.map(({ name, result }) => ({
      name,
      ending: result?.ending.how ?? 'failed',
      swaps: result?.swaps ?? null,
      blank: result?.blank ?? [],
    })),
  };
}

export function writeOutputs(tally: Tally, exit: Exit, isClean: boolean): { matches: boolean; areWritten: boolean } {
  const { png, expect, report, record, json } = tally.settings;
  const frame = tally.shown?.frame ?? null;
  const { page, file } = tally.reported?.result!.report ?? {};
  const comparison = expect ? compareWith(expect, frame, tally) : null;
  const matches = comparison?.matches ?? true;
  const written = [
    !png || (frame ? writePicture(png, frame) : lacking('frame', 'png', tally)),
    !report || (page ? write(report, page) : lacking('call', 'report', tally)),
    !record || (file ? write(record, Buffer.from(file, 'base64')) : lacking('call', 'record', tally)),
  ];
  if (json) {
    const hasDied =
      tally.processes.length === 1 && exit.code === null && tally.processes[0].result?.ending.how === 'died';
    const passed = isClean && matches && !exit.code && !exit.signal && !hasDied && !written.includes(false);
    written.push(write(json, `${JSON.stringify(verdictAsData(tally, exit, passed, comparison), null, 2)}\n`));
  }
  return { matches, areWritten: !written.includes(false) };
}
