import type { CallSite } from '../../model/call-site.js';
import type { ProgramImage } from '../../model/program-image.js';

export interface Misspelling {
  /** As it was asked for. */
  readonly name: string;
  /** The active uniform whose name is nearest, of those that nothing has asked for. */
  readonly nearest: string;
  /** The two are so alike that the one was surely meant for the other. */
  readonly isLikely: boolean;
  readonly site: CallSite | null;
}

/** In letters added, dropped, changed or swapped. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, column) => column)];
  for (let row = 1; row <= a.length; row++) {
    const [above, costs] = [rows[row - 1], [row]];
    for (let column = 1; column <= b.length; column++) {
      const isSwap = row > 1 && column > 1 && a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1];
      const change = above[column - 1] + Number(a[row - 1] !== b[column - 1]);
      costs[column] = Math.min(
        above[column] + 1,
        costs[column - 1] + 1,
        change,
        isSwap ? rows[row - 2][column - 2] + 1 : Infinity,
      );
    }
    rows.push(costs);
  }
  return rows[a.length][b.length];
}

const plain = (name: string): string => name.replace(/\[\d+\]|_/g, '').toLowerCase();

/** The names that got location -1 and appear nowhere in the source. A uniform that is only unused is no mistake. */
export function misspeltUniforms({ missedNames, foundLocations, linked, compilations }: ProgramImage): Misspelling[] {
  const words = new Set(compilations.flatMap(({ result }) => result.unit?.source.text.match(/\w+/g) ?? []));
  const isAskedFor = (location: number, count: number): boolean =>
    [...foundLocations].some((each) => each >= location && each < location + count);
  const others = linked.uniforms.filter(
    ({ name, location, arraySize }) => location >= 0 && !name.startsWith('gl_') && !isAskedFor(location, arraySize),
  );
  return [...(missedNames ?? [])].flatMap(([name, site]) => {
    if (others.length === 0 || (name.match(/[A-Za-z_]\w*/g) ?? []).every((word) => words.has(word))) return [];
    const distances = others.map((other) => distance(plain(name), plain(other.name)));
    const least = Math.min(...distances);
    const nearest = others[distances.indexOf(least)].name.replace(/\[0\]$/, '');
    const differsInNumber = name.replace(/\d/g, '') === nearest.replace(/\d/g, '');
    return {
      name,
      nearest,
      isLikely: !differsInNumber && least <= Math.min(2, Math.floor(plain(name).length / 3)),
      site,
    };
  });
}
