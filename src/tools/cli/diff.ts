import { parseArgs } from 'node:util';
import type { Cause, Pair } from '../inspect/replay/diff-inputs.js';
import { diff as findDifference, type Difference } from '../inspect/replay/diff.js';
import { screenOf } from '../inspect/replay/images.js';
import { blaming, openFile } from './recording-file.js';
import { printable, UsageError } from './usage-error.js';

const HELP = `Usage: glassbox diff A B [--all]

Names the first draw whose picture differs between two recordings, and what differs in its inputs.

  --all   list every difference of that draw, and not just a few of each kind

The exit code is 0 if every picture is the same, 1 if not, and 2 for a bad command line or file.`;

const FLAGS = { all: { type: 'boolean' }, help: { type: 'boolean', short: 'h' } } as const;
const SHOWN_OF_A_KIND = 5;

function linesOf({ draws, picture, causes }: Difference, showsAll: boolean): string[] {
  const pair = ({ subject, values }: Cause): string[] => [`  ${subject}`, `    A: ${values[0]}`, `    B: ${values[1]}`];
  const draw = draws[0] ?? draws[1];
  const calls = draws.flatMap((each, side) =>
    each ? `  ${'AB'[side]}: ${[each.call, each.program, each.place].filter(Boolean).join(', ')}` : [],
  );
  const kinds = [...new Set(causes.map(({ kind }) => kind))];
  const listed = kinds.flatMap((kind) => {
    const alike = causes.filter((cause) => cause.kind === kind);
    const shown = showsAll ? alike : alike.slice(0, SHOWN_OF_A_KIND);
    const more = alike.length - shown.length;
    return [...shown.flatMap(pair), ...(more > 0 ? [`  and ${more} more of that kind, which --all lists`] : [])];
  });
  return [
    draw ? `The recordings part at draw ${draw.index}.` : 'Every draw agrees, but the last pictures differ.',
    ...calls,
    '',
    causes.length > 0 ? 'What differs:' : 'Its shaders, uniforms, textures, vertices and state are the same in both.',
    ...listed,
    '',
    'The effect:',
    ...pair(picture),
  ];
}

export function diff(parameters: string[]): number {
  const { values, positionals } = parseArgs({ args: parameters, options: FLAGS, allowPositionals: true });
  if (values.help) {
    console.log(HELP);
    return 0;
  }
  if (positionals.length !== 2) throw new UsageError(`diff takes two recordings\n\n${HELP}`);
  const players = positionals.map((path) => {
    const { player } = openFile(path);
    blaming(path, () => screenOf(player));
    return player;
  }) as unknown as Pair<ReturnType<typeof openFile>['player']>;
  const difference = blaming(positionals.join(' or '), () => players[0].guarded(() => findDifference(players)));
  const same = `The recordings draw the same pictures, in ${players.map(({ draws }) => draws.length).join(' and ')} draws.`;
  console.log(printable(difference ? linesOf(difference, values.all ?? false).join('\n') : same));
  return difference ? 1 : 0;
}
