/** OpenGL 4.6 §7.10: numbering a stage's subroutines and subroutine uniforms. */
import { quote } from '../diagnostics.js';
import type { Subroutines } from '../reflection.js';
import type { Type } from '../types.js';
import { failAt, failLink, requireAtMost } from './errors.js';
import type { Global } from './globals.js';
import type { LinkableStage, Subroutine } from './linkable.js';
import { firstFit } from './resources.js';
import { isActive, tightLeaves } from './uniforms.js';

/** Numbers items from 0: those that ask for a place get it, and the rest fill the gaps. */
function allocate<T>(
  items: T[],
  wanted: (item: T) => number | undefined,
  size: (item: T) => number,
  what: string,
): Map<T, number> {
  const taken: boolean[] = [];
  const places = new Map<T, number>();
  const explicit = items.filter((item) => wanted(item) !== undefined);
  for (const item of [...explicit, ...items.filter((each) => !explicit.includes(each))]) {
    const start = wanted(item) ?? firstFit(taken, size(item));
    if (firstFit(taken, size(item), start) !== start) failLink(`${what} ${start} is given twice`);
    for (let index = 0; index < size(item); index++) taken[start + index] = true;
    places.set(item, start);
  }
  return places;
}

/** Adds each subroutine uniform's location to `positions`. */
export function layOutSubroutines(
  { subroutines, subroutineUniforms, limits }: LinkableStage,
  positions: Map<Global, number>,
): Subroutines {
  const indices = allocate(
    subroutines,
    ({ qualifiers }) => qualifiers.layout.index,
    () => 1,
    'subroutine index',
  );
  const wanted = ({ qualifiers }: Global): number | undefined => qualifiers.layout.location;
  const placed = subroutineUniforms.filter((global) => isActive(global) || wanted(global) !== undefined);
  const locations = allocate(placed, wanted, ({ type }) => type.size, 'subroutine uniform location');
  const result: Subroutines = {
    functions: subroutines.map((each) => ({ name: each.name, index: indices.get(each)! })),
    uniforms: [],
    locationCount: 0,
  };
  for (const global of placed) {
    const start = locations.get(global)!;
    const compatible = compatibleSubroutines(subroutines, global).map((each) => indices.get(each)!);
    result.locationCount = Math.max(result.locationCount, start + global.type.size);
    requireAtMost(
      'the number of subroutine uniform locations',
      result.locationCount,
      limits.MAX_SUBROUTINE_UNIFORM_LOCATIONS,
    );
    if (!isActive(global)) continue;
    if (compatible.length === 0) failAt(global, `no subroutine has the type of ${quote(global.name)}`);
    positions.set(global, start);
    for (const { name, type, offset } of tightLeaves(global)) {
      const { isArray } = type;
      result.uniforms.push({
        name: isArray ? `${name}[0]` : name,
        isArray,
        arraySize: type.size,
        location: start + offset / 4,
        compatible,
      });
    }
  }
  return result;
}

export function compatibleSubroutines<Each extends Subroutine>(subroutines: Each[], { type }: { type: Type }): Each[] {
  return subroutines.filter(({ qualifiers }) => qualifiers.subroutine!.includes(type.innermost.name));
}
