// Finds where two recordings part.
import type { Surface } from '../../../engine/device/types.js';
import { firstDifference } from '../capture/pool.js';
import { indexOf } from '../format/contents.js';
import type { Draw } from '../format/work.js';
import type { DrawInfo } from '../recording-types.js';
import { drawInfo } from './describe.js';
import { both, inputCauses, shapeOf, texelDifference, type Cause, type Pair, type Side } from './diff-inputs.js';
import { placeOf, screenOf, surfaceAt, titleOf } from './images.js';
import type { Player } from './player.js';

export interface Difference {
  /** The first draw whose picture differs, in each recording. `null` where the difference is in no draw of it. */
  readonly draws: Pair<DrawInfo | null>;
  /** How the pictures differ. */
  readonly picture: Cause;
  readonly causes: readonly Cause[];
}

/** For decoded values, in which what was stored once is one object. */
function sameness(): (a: unknown, b: unknown) => boolean {
  const equals = new WeakMap<object, object>();
  const isSame = (a: unknown, b: unknown): boolean => {
    if (Object.is(a, b) || equals.get(a as object) === (b ?? 0)) return true;
    if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
    let result: boolean;
    if (ArrayBuffer.isView(a) && ArrayBuffer.isView(b)) {
      const [first, second] = [a, b].map(
        ({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength),
      );
      result = first.length === second.length && firstDifference(first, second) === first.length;
    } else {
      const [first, second] = [a, b].map((value) =>
        value instanceof Map || value instanceof Set ? [...value.entries()] : Object.entries(value),
      );
      result =
        first.length === second.length &&
        first.every((entry, at) => isSame(entry[0], second[at][0]) && isSame(entry[1], second[at][1]));
    }
    if (result) equals.set(a, b);
    return result;
  };
  return isSame;
}

/** How much work the two have in common at their start. Its pictures need no comparing. */
function commonWork([a, b]: Pair<Player>): number {
  const isSame = sameness();
  const first = a.contents.work.findIndex((work, index) => !isSame(work, b.contents.work[index]));
  return first < 0 ? a.contents.work.length : first;
}

function compare(players: Pair<Player>, surfaces: Pair<Surface>, done: Pair<number>): Cause | null {
  const title = titleOf(players[0].contents, placeOf(surfaces[0]));
  const shapes = both(surfaces, shapeOf);
  if (shapes[0] !== shapes[1]) return { kind: 'state', subject: `the size of the ${title}`, values: shapes };
  const live = both(surfaces, (surface, side) => {
    players[side].bytesOf(surface.store, done[side]);
    return players[side].bind(surface);
  });
  const found = texelDifference(players, live);
  if (!found) return null;
  const subject = `${found.count} ${found.count === 1 ? 'pixel' : 'pixels'} of ${title}, first at (${found.x}, ${found.y})`;
  return { kind: 'earlier', subject, values: found.values };
}

/** A depth buffer is part of the picture if something can look at it. */
function pictureSurfaces({ player, draw }: Side): Surface[] {
  const { colors, depth } = draw.state.target;
  const isTexture = depth && player.contents.owners.get(indexOf(depth.store))?.kind === 'texture';
  return [...colors, isTexture && draw.state.fragment.depth ? depth : null].filter((each) => each !== null);
}

function compareAll(sides: Pair<Side>, lists: Pair<Surface[]>, offset: number): Cause | null {
  const players = both(sides, ({ player }) => player);
  const done = both(sides, ({ index }) => index + offset);
  for (let at = 0; at < Math.min(lists[0].length, lists[1].length); at++) {
    const found = compare(players, [lists[0][at], lists[1][at]], done);
    if (found) return found;
  }
  return null;
}

/** The call that last wrote an image before some work. */
function lastWriter(player: Player, surface: Surface, before: number): string {
  const index = player.planner.writersOf(indexOf(surface.store)).findLast((each) => each < before);
  const { call, place } = player.contents.origins[index ?? -1] ?? {};
  return call ? `${call}${place ? ` at ${place}` : ''}` : 'what came before the recording';
}

function earlierCause(sides: Pair<Side>, lists: Pair<Surface[]>): Cause[] {
  const found = compareAll(sides, lists, 0);
  if (!found || found.kind !== 'earlier') return [];
  const values = both(
    sides,
    ({ player, index }, side) => `${found.values[side]}, from ${lastWriter(player, lists[side][0], index)}`,
  );
  return [{ kind: 'earlier', subject: `before the draw, ${found.subject}`, values }];
}

function sideOf(player: Player, draw: number): Side {
  return { player, index: player.draws[draw], draw: player.contents.work[player.draws[draw]] as Draw };
}

/** One recording may have a draw that the other lacks, after which they agree again. */
function extraDraw(players: Pair<Player>, draw: number): Pair<boolean> {
  return both(players, (player, side) => {
    const other = players[1 - side];
    if (player.draws.length <= other.draws.length) return false;
    return draw >= other.draws.length || inputCauses([sideOf(player, draw + 1), sideOf(other, draw)]).length === 0;
  });
}

function explain(players: Pair<Player>, draw: number, picture: Cause): Difference {
  const isExtra = extraDraw(players, draw);
  if (isExtra.includes(true)) {
    const values = both(isExtra, (has) => (has ? 'makes this draw' : 'does not'));
    const draws = both(players, (player, side) => (isExtra[side] ? drawInfo(player, draw) : null));
    return { draws, picture, causes: [{ kind: 'call', subject: 'an extra draw', values }] };
  }
  const sides = both(players, (player) => sideOf(player, draw));
  const depths = both(sides, ({ draw: { state } }) =>
    state.target.depth && (state.fragment.depth ?? state.fragment.stencil) ? [state.target.depth] : [],
  );
  const causes = [
    ...inputCauses(sides),
    ...earlierCause(sides, both(sides, pictureSurfaces)),
    ...earlierCause(sides, depths),
  ];
  return { draws: both(players, (player) => drawInfo(player, draw)), picture, causes };
}

/** `null` if every draw and the last picture are the same. */
export function diff(players: Pair<Player>): Difference | null {
  const common = commonWork(players);
  const shared = Math.min(...players.map(({ draws }) => draws.length));
  for (let draw = 0; draw < shared; draw++) {
    if (players[0].draws[draw] < common) continue;
    const sides = both(players, (player) => sideOf(player, draw));
    const picture = compareAll(sides, both(sides, pictureSurfaces), 1);
    if (picture) return explain(players, draw, picture);
  }
  const screens = both(players, screenOf);
  const surfaces = both(screens, (screen, side) => surfaceAt(players[side].contents, screen));
  const picture = compare(
    players,
    surfaces,
    both(screens, ({ done }) => done),
  );
  if (!picture) return null;
  if (players.some(({ draws }) => draws.length > shared)) return explain(players, shared, picture);
  const values = both(players, (player, side) => lastWriter(player, surfaces[side], screens[side].done));
  return {
    draws: [null, null],
    picture,
    causes: [{ kind: 'earlier', subject: 'the last call that wrote it', values }],
  };
}
