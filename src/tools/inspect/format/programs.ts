// A program is stored as its sources and the options that they were built with.
import { FIXED_FUNCTION_SYMBOLS } from '../../../engine/compatibility/shaders/symbols.js';
import type { CompileOptions, LinkedProgram, LinkSettings, WebGLProfile } from '../../../engine/glsl/index.js';
import { ingredientsOf, SHADER_LIMITS, type ShaderLimits } from '../../../engine/glsl/index.js';
import type { Stage } from '../../../engine/ir/shader.js';
import {
  expected,
  flag,
  list,
  mapped,
  oneOf,
  optional,
  record,
  remembered,
  shared,
  text,
  whole,
  type Codec,
} from './codec.js';

export interface ShaderRecipe {
  readonly stage: Stage;
  readonly sources: readonly string[];
  readonly options: CompileOptions;
}

export interface ProgramRecipe {
  readonly shaders: readonly ShaderRecipe[];
  readonly settings: LinkSettings;
  readonly limits: ShaderLimits;
}

const recipes = new WeakMap<LinkedProgram, ProgramRecipe>();

export function recipeOf(program: LinkedProgram): ProgramRecipe {
  if (!recipes.has(program)) {
    const { compiled, options } = ingredientsOf(program);
    const shaders = compiled.map(({ stage, unit }) => ({
      stage,
      sources: unit!.source.strings,
      options: unit!.language.options,
    }));
    recipes.set(program, { shaders, settings: options, limits: options.limits });
  }
  return recipes.get(program)!;
}

/** A limit sizes arrays in the compiler, so it must be near ours. */
function isNear(stored: unknown, ours: unknown): boolean {
  if (Array.isArray(ours)) return Array.isArray(stored) && ours.every((each, axis) => isNear(stored[axis], each));
  return Number.isInteger(stored) && Math.abs(Number(stored)) <= 4 * Math.abs(Number(ours)) + 64;
}

const limits = shared<ShaderLimits>('limits', {
  write: (value) => Object.fromEntries(Object.keys(SHADER_LIMITS).map((name) => [name, Reflect.get(value, name)])),
  read(json) {
    const entries = Object.entries(SHADER_LIMITS).map(([name, ours]) => {
      const stored: unknown = Reflect.get(Object(json), name) ?? ours;
      return isNear(stored, ours) ? [name, stored] : expected(`limits with a ${name} near ${ours}`);
    });
    return Object.fromEntries(entries);
  },
});

const textSet = mapped<ReadonlySet<string>, readonly string[]>(list(text), Array.from, (stored) => new Set(stored));

function textMap<Value>(value: Codec<Value>): Codec<ReadonlyMap<string, Value>> {
  return mapped(
    list(record<{ name: string; value: Value }>({ name: text, value })),
    (map) => [...map].map(([name, each]) => ({ name, value: each })),
    (stored) => new Map(stored.map((each) => [each.name, each.value])),
  );
}

const compileOptions = record<CompileOptions>({
  limits,
  maxVersion: optional(whole(100, 460)),
  webgl: optional(record<WebGLProfile>({ version: oneOf(1, 2), extensions: textSet })),
  fixedFunction: mapped(flag, Boolean, (has): CompileOptions['fixedFunction'] =>
    has ? FIXED_FUNCTION_SYMBOLS : undefined,
  ),
  embedded: optional(
    record<NonNullable<CompileOptions['embedded']>>({ version: whole(100, 320), extensions: list(text) }),
  ),
  generated: optional(flag),
  fromSpirv: optional(flag),
  lenient: optional(flag),
});

const shader = record<ShaderRecipe>({
  stage: oneOf('vertex', 'tessControl', 'tessEvaluation', 'geometry', 'fragment', 'compute'),
  sources: list(shared('sources', text)),
  options: shared('compileOptions', compileOptions),
});

const location = whole(0, 63);

const settings = record<LinkSettings>({
  attributeBindings: optional(textMap(location)),
  fragmentBindings: optional(textMap(record<{ location: number; index: number }>({ location, index: whole(0, 1) }))),
  feedbackVaryings: optional(list(text)),
  feedbackMode: optional(oneOf('interleaved', 'separate')),
  separable: optional(flag),
});

export const program = remembered(
  shared('programs', record<ProgramRecipe>({ shaders: list(shared('shaders', shader), 1024, 1), settings, limits })),
);
