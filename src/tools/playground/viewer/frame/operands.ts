// What a step of a shader was computed from: the names that it read, with the values that they had.
import type { ShaderValue } from '../../../inspect/recording-types.js';
import type { UniformValue } from '../../../inspect/replay/describe.js';
import type { TraceEntry } from '../../../inspect/replay/tracer.js';

export interface Operand {
  readonly name: string;
  readonly type: string;
  readonly value: ShaderValue;
  /** The entry that gave it its value, or else where it comes from. */
  readonly from: TraceEntry | 'uniform' | 'input';
}

const MOST_OF_A_NAME = 4;
const SWIZZLE = /\.([xyzw]{1,4}|[rgba]{1,4}|[stpq]{1,4})$/;

/** `lights[i].color.rgb` as `lights.color.`, which is a prefix of the path of each of its parts. */
const pathOf = (name: string): string => `${name.replace(/\[[^\]]*\]|\(\)|\s/g, '').replace(SWIZZLE, '')}.`;

export function operandsOf(entries: readonly TraceEntry[], at: number, uniforms: UniformValue[]): Operand[] {
  const operands = entries[at].reads.flatMap(({ name: read, scope }): Operand[] => {
    const path = pathOf(read);
    const isRelated = (name: string): boolean => pathOf(name).startsWith(path) || path.startsWith(pathOf(name));
    // A member of a block is known to the API by the block's name, and to the shader by its instance's.
    const isMember = ({ name, block }: UniformValue): boolean =>
      block !== undefined && pathOf(name).split('.')[1] === path.split('.')[1] && name.includes('.');
    const given = scope === null ? uniforms.filter((each) => isRelated(each.name) || isMember(each)) : [];
    const exact = given.filter(({ name }) => read.startsWith(name));
    if (given.length > 0)
      return (exact.length > 0 ? exact : given).slice(0, MOST_OF_A_NAME).map((each) => ({ ...each, from: 'uniform' }));
    const found = new Map<string, Operand>();
    for (let index = at - 1; index >= 0 && found.size < MOST_OF_A_NAME; index--) {
      const entry = entries[index];
      if ((scope !== null && entry.function !== scope) || !isRelated(entry.name)) continue;
      if (!found.has(entry.name)) found.set(entry.name, { ...entry, from: entry.kind === 'input' ? 'input' : entry });
      const isWhole = !SWIZZLE.test(entry.name) && !entry.name.includes('[') && path.startsWith(pathOf(entry.name));
      if (isWhole || entry.kind === 'input') break;
    }
    return [...found.values()];
  });
  return [...new Map(operands.map((each) => [each.name, each])).values()];
}
