import { parseArgs } from 'node:util';
import { countMessages } from '../inspect/recording-format.js';
import { pictureOf, screenOf } from '../inspect/replay/images.js';
import { reportPage } from '../inspect/report-page.js';
import { writePng } from './frame.js';
import { outputPaths, writeOutput } from './outputs.js';
import { blaming, openFile } from './recording-file.js';
import { UsageError } from './usage-error.js';

const HELP = `Usage: glassbox replay FILE [options]

Draws a recording again, with no program present. FILE comes from --record, or from a recording's save().

  --png OUT      save its last frame
  --draw N       with --png: the frame just after draw N, counted from 0
  --opaque       save it with alpha 1, as a window would show it
  --report OUT   write an HTML page with its calls and the frame debugger

The exit code is 0, or 2 for a bad command line or a file that is not a sound recording.`;

const FLAGS = {
  png: { type: 'string' },
  draw: { type: 'string' },
  opaque: { type: 'boolean' },
  report: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function replay(parameters: string[]): number {
  const { values, positionals } = parseArgs({ args: parameters, options: FLAGS, allowPositionals: true });
  if (values.help) {
    console.log(HELP);
    return 0;
  }
  if (positionals.length !== 1) throw new UsageError(`replay takes one recording\n\n${HELP}`);
  if (values.draw !== undefined && !/^\d+$/.test(values.draw))
    throw new UsageError(`--draw takes a whole number, not '${values.draw}'`);
  const [path] = positionals;
  const { png, report } = outputPaths(values, ['png', 'report'], positionals, 'recording');
  const { stored, player } = openFile(path);
  const { log, work, isWindow } = player.contents;
  if (png || (!report && work.length > 0)) {
    const picture = blaming(path, () =>
      player.guarded(() => {
        const screen = screenOf(player);
        if (values.draw !== undefined) player.drawAt(Number(values.draw));
        return pictureOf(
          player,
          screen,
          values.draw === undefined ? screen.done : player.draws[Number(values.draw)] + 1,
        );
      }),
    );
    if (png) writePng(png, picture, values.opaque ?? isWindow);
  }
  if (report) writeOutput(report, reportPage(stored));
  const calls = log.steps.length - 1 + Math.max(0, log.omittedCalls - 1);
  console.log(
    [counted(calls, 'call'), counted(player.draws.length, 'draw'), counted(countMessages(log, 'error'), 'error')].join(
      ', ',
    ),
  );
  return 0;
}
