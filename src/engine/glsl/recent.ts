/**
 * Remembers recent compilations and links. Test suites build the same programs in context after context; giving them
 * the same IR also gives them the kernels that were compiled from it.
 */
import type { Stage } from '../ir/shader.js';
import { compileShader as compile, type CompiledShader } from './compile.js';
import { linkProgram as link, type LinkResult } from './merge/program.js';
import type { CompileOptions, LinkOptions } from './options.js';
import type { LinkedProgram } from './reflection.js';

const MOST_SHADERS = 128;
const MOST_PROGRAMS = 48;
/** Longer sources are rare, and would hold too much memory. */
const LONGEST_KEY = 200_000;

/** A map keeps its keys in order of insertion, so the first is the one used longest ago. */
function recall<Result>(recent: Map<string, Result>, most: number, key: string, make: () => Result): Result {
  if (key.length > LONGEST_KEY) return make();
  const result = recent.get(key) ?? make();
  recent.delete(key);
  recent.set(key, result);
  if (recent.size > most) recent.delete(recent.keys().next().value!);
  return result;
}

const serials = new WeakMap<object, number>();
let lastSerial = 0;

/** Stands in a key for an object that never changes. */
function serialOf(object: object): number {
  if (!serials.has(object)) serials.set(object, ++lastSerial);
  return serials.get(object)!;
}

const describe = (options: object): string =>
  JSON.stringify(options, (key, value) => {
    if (key === 'limits' || key === 'embedded') return serialOf(value);
    return value instanceof Map || value instanceof Set ? [...value] : value;
  });

interface Ingredients {
  readonly compiled: readonly CompiledShader[];
  readonly options: LinkOptions;
}

const ingredients = new WeakMap<LinkedProgram, Ingredients>();
const shaders = new Map<string, CompiledShader>();
const programs = new Map<string, LinkResult>();

export function compileShader(
  stage: Stage,
  source: string | readonly string[],
  options: CompileOptions,
): CompiledShader {
  const strings = typeof source === 'string' ? [source] : source;
  const lengths = strings.map((string) => string.length);
  if (lengths.reduce((sum, length) => sum + length, 0) > LONGEST_KEY) return compile(stage, strings, options);
  const key = describe([stage, options, lengths]) + strings.join('');
  return recall(shaders, MOST_SHADERS, key, () => compile(stage, strings, options));
}

export function linkProgram(compiled: readonly CompiledShader[], options: LinkOptions): LinkResult {
  const key = describe([compiled.map(serialOf), options]);
  return recall(programs, MOST_PROGRAMS, key, () => {
    const result = link(compiled, options);
    if (result.program) ingredients.set(result.program, { compiled, options });
    return result;
  });
}

/** What a program was linked from, so that a tool can build it again. */
export function ingredientsOf(program: LinkedProgram): Ingredients {
  return ingredients.get(program)!;
}
