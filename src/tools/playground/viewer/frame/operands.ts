// What a step of a shader was computed from: the names in its statement, with the values that they had.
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

const LONGEST_STATEMENT = 8;
const MOST_OF_A_NAME = 4;
const SWIZZLE = /\.([xyzw]{1,4}|[rgba]{1,4}|[stpq]{1,4})$/;

/** `lights[i].color.rgb` as `lights.color.`, which is a prefix of the path of each of its parts. */
const pathOf = (name: string): string => `${name.replace(/\[[^\]]*\]|\(\)|\s/g, '').replace(SWIZZLE, '')}.`;

function namesRead(lines: string[], { line, kind }: TraceEntry): string[] {
  if (kind === 'parameter') return [];
  const text = lines.slice(line - 1, line - 1 + LONGEST_STATEMENT).map((each) => each.replace(/\/\/.*/, ''));
  const end = text.findIndex((each) => /[;{]/.test(each));
  // What a plain assignment writes to, it does not read.
  const statement = text
    .slice(0, end < 0 ? 1 : end + 1)
    .join(' ')
    .replace(/[\w.]+\s*=(?!=)/g, ' ');
  const chains = statement.replace(/\[([^\][]*)\]([\w.]*)/g, '$2 $1').match(/(?<![\w.])[A-Za-z_][\w.]*/g) ?? [];
  return [...new Set(chains.map(pathOf))];
}

export function operandsOf(
  entries: readonly TraceEntry[],
  at: number,
  lines: string[],
  uniforms: UniformValue[],
): Operand[] {
  const step = entries[at];
  const operands = namesRead(lines, step).flatMap((path): Operand[] => {
    const isRelated = (name: string): boolean => pathOf(name).startsWith(path) || path.startsWith(pathOf(name));
    const found = new Map<string, Operand>();
    // The locals of a function that has returned are out of scope, but what it writes to a global is not.
    for (const isLocal of [true, false]) {
      for (let index = at - 1; index >= 0 && found.size < MOST_OF_A_NAME; index--) {
        const entry = entries[index];
        const isInScope = entry.function === step.function || entry.kind === 'input' || entry.kind === 'result';
        if (isInScope !== isLocal || !isRelated(entry.name)) continue;
        if (!found.has(entry.name)) found.set(entry.name, { ...entry, from: entry.kind === 'input' ? 'input' : entry });
        const isWhole = !SWIZZLE.test(entry.name) && !entry.name.includes('[') && path.startsWith(pathOf(entry.name));
        if (isWhole || entry.kind === 'input') break;
      }
      if (found.size > 0) break;
      const given = uniforms.filter(({ name }) => isRelated(name) || isRelated(name.replace(/^\w+\./, '')));
      if (given.length > 0) return given.slice(0, MOST_OF_A_NAME).map((each) => ({ ...each, from: 'uniform' }));
    }
    return [...found.values()];
  });
  return [...new Map(operands.map((each) => [each.name, each])).values()];
}
