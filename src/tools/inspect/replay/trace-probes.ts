// The code that logs one invocation's assignments, and the table that gives the log its meaning.
import { expressionText } from '../../../engine/glsl/lower/expression-text.js';
import { toWords } from '../../../engine/glsl/lower/places.js';
import type { ProbedStage, Probes } from '../../../engine/glsl/lower/probes.js';
import type { Expression, Unit } from '../../../engine/glsl/tree.js';
import { flatKinds, type Base, type Type } from '../../../engine/glsl/types.js';
import type { Value } from '../../../engine/ir/ir.js';
import type { TraceStep } from '../recording-types.js';
import { isChosen, Shared } from './pixel-trials.js';

export const MOST_SCALARS = 256;
/** Where the invocations that are not followed write, which is outside any memory. */
const NOWHERE = 0x40000000;

/** A variable, a part of one, or the result of a call. */
export interface Read {
  readonly name: string;
  /** The function that it is local to. */
  readonly scope: string | null;
}

export interface TraceEntry extends TraceStep {
  /** Only assignments are part of the API. The viewer shows the rest too. */
  readonly kind: 'assignment' | 'input' | 'parameter' | 'result';
  /** In `Trace.sources`. */
  readonly source: number;
  /** What its value was computed from. */
  reads: readonly Read[];
}

export type Site = Omit<TraceEntry, 'value'> & { readonly kinds: readonly Base[] };

/** Whether an invocation is the one to follow. */
function isFollowed({ b, stage, memory }: ProbedStage): Value {
  const wanted = (offset: number): Value => b.load(memory(0), b.int(offset));
  if (stage === 'vertex') return b.ieq(b.systemValue('instanceId'), wanted(Shared.turn));
  const [x, y] = [0, 1].map((axis) => b.floatToInt(b.fadd(b.systemValue('fragCoord', axis), 0.0625)));
  return isChosen(b, memory(0), b.and(b.ieq(x, wanted(Shared.x)), b.ieq(y, wanted(Shared.y))));
}

function lineFinder(text: string): (offset: number) => number {
  const lines = new Int32Array(text.length + 1);
  for (let at = 0, line = 1; at <= text.length; at++) {
    lines[at] = line;
    if (text[at] === '\n' || (text[at] === '\r' && text[at + 1] !== '\n')) line++;
  }
  return (offset) => lines[offset] ?? 1;
}

/** The compiler keeps a swizzle's components, but not which letters named them. */
function asWritten(name: string, text: string, offset: number): string {
  const [, base, ending, swizzle] = /^(.*?(\w*|\]))\.([xyzw]{1,4})$/.exec(name) ?? [];
  if (!swizzle) return name;
  const spellings = ['xyzw', 'rgba', 'stpq'].map((set) =>
    [...swizzle].map((letter) => set['xyzw'.indexOf(letter)]).join(''),
  );
  const nearby = text.slice(Math.max(0, offset - name.length), offset + 2 * name.length);
  return `${base}.${spellings.find((letters) => nearby.includes(`${ending}.${letters}`)) ?? swizzle}`;
}

function rootOf(expression: Expression): Expression {
  return ['swizzle', 'field', 'index'].includes(expression.kind) ? rootOf(expression.operands[0]) : expression;
}

function readsOf(expression: Expression | undefined, inside: string): Read[] {
  if (!expression) return [];
  const root = rootOf(expression);
  const within = (part: Expression): Read[] => readsOf(part, inside);
  if (root.kind !== 'variable') {
    const result =
      expression.kind === 'call' ? [{ name: `${expression.callee.name}()`, scope: expression.callee.name }] : [];
    return [...result, ...expression.operands.flatMap(within)];
  }
  const isLocal = root.variable.storage === 'local' || root.variable.storage === 'parameter';
  const subscripts = (part: Expression): Read[] =>
    part === root ? [] : [...subscripts(part.operands[0]), ...part.operands.slice(1).flatMap(within)];
  return [{ name: expressionText(expression), scope: isLocal ? inside : null }, ...subscripts(expression)];
}

export function loggingProbes(stage: ProbedStage, sites: Site[], units: Unit[]): Probes {
  const { b } = stage;
  const finders: ((offset: number) => number)[] = [];
  /** With the sites of each one's parameters. */
  const callers = [{ name: 'main', parameters: [] as (Site | undefined)[] }];
  const inside = (): string => callers.at(-1)!.name;
  let cursor: ReturnType<typeof b.variable>;
  /** A value is evaluated just before it is assigned or returned. */
  let latest: Expression | undefined;
  let combining: Expression | undefined;
  let lastParameters: (Site | undefined)[] = [];

  function log(
    site: Pick<Site, 'kind' | 'name' | 'reads'>,
    unit: Unit | null,
    at: number,
    type: Type,
    values: readonly Value[],
  ): Site | undefined {
    if (!unit || !b.reachable || values.length === 0 || type.containsOpaque) return undefined;
    if (!units.includes(unit)) finders[units.push(unit) - 1] = lineFinder(unit.source.original);
    const source = units.indexOf(unit);
    const { offset } = unit.source.position(Math.max(0, at));
    const kept = values.slice(0, MOST_SCALARS);
    const name = asWritten(site.name, unit.source.original, offset);
    const where = { source, line: finders[source](offset), function: inside() };
    const number = sites.push({
      ...site,
      ...where,
      name,
      type: type.name,
      kinds: flatKinds(type).slice(0, kept.length),
    });
    const words = [b.int(number), ...toWords(kept)];
    const start = b.get(cursor);
    words.forEach((word, index) => b.store(stage.memory(0), b.iadd(start, index * 4), word));
    b.set(cursor, b.umin(b.iadd(start, words.length * 4), NOWHERE));
    return sites.at(-1);
  }

  const unitOf = (key: string): Unit => stage.input.merged.definitions.get(key)!.unit;
  return {
    started: () => void (cursor = b.variable(b.select(isFollowed(stage), b.int(Shared.log), b.int(NOWHERE)))),
    combined(assignment, _left, _right, result) {
      combining = assignment;
      return result;
    },
    assigned({ kind, unit, at, name, type, values }) {
      const callee = kind === 'outArgument' ? lastParameters.find(Boolean)?.function : undefined;
      // An increment evaluates nothing, so what came last is of an earlier statement.
      const source = combining ?? (latest && kind !== 'outArgument' && latest.at >= at ? latest : undefined);
      const reads = callee ? [{ name: `${callee}()`, scope: callee }] : readsOf(source, inside());
      log({ kind: 'assignment', name, reads }, unit, at, type, values);
      combining = latest = undefined;
    },
    entered(callee, given) {
      const parameters: (Site | undefined)[] = [];
      callers.push({ name: callee.name, parameters });
      for (const [index, { at, name, type }] of callee.variables.entries())
        parameters.push(log({ kind: 'parameter', name, reads: [] }, unitOf(callee.key), at, type, given[index] ?? []));
    },
    returned(callee, result) {
      const last = callee.body!.at(-1);
      const value = callee.returns === 1 && last?.kind === 'return' ? (last.value ?? undefined) : undefined;
      const site = { kind: 'result', name: `${callee.name}()`, reads: readsOf(value, callee.name) } as const;
      log(site, unitOf(callee.key), value?.at ?? callee.at, callee.returnType, result);
      lastParameters = callers.pop()!.parameters;
    },
    evaluated(expression, values) {
      const root = rootOf((latest = expression));
      if (expression.kind === 'call')
        lastParameters.forEach((site, index) => site && (site.reads = readsOf(expression.operands[index], inside())));
      if (root.kind === 'variable' && root.variable.storage === 'in')
        log(
          { kind: 'input', name: expressionText(expression), reads: [] },
          stage.unit(),
          root.at,
          expression.type,
          values,
        );
      return values;
    },
  };
}
