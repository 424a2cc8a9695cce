// Mutates shaders that use most of the language, and holds the front end to giving a verdict, never an exception.
import { readFileSync } from 'node:fs';
import { type CompileOptions, compileShader, linkProgram } from './building.js';
import type { Stage } from '../../src/engine/ir/shader.js';
import { randomProgram, randomSource } from './random-shaders.js';

export interface FuzzCase {
  shaders: { stage: Stage; source: string }[];
  options: CompileOptions;
}

const TOKEN = /\w+(?:\.\d*)?|[-+*/%<>=!&|^#]+|[ \t]+|[^]/g;
const ODD_TOKENS =
  '0 -1 2147483647 0xffffffffu 1e40 65536 [] [0] () {} , ; . ? : ## # \\\n \n#if \n#endif\n \n#define /* */ \0 ☃ void defined __LINE__ gl_in gl_PerVertex .length()'.split(
    ' ',
  );
const VERSIONS = ['100', '110', '130', '150', '300 es', '310 es', '330', '420', '460'];

/** Programs are separated by a line of "====", and each shader starts with a line such as "---- vertex". */
export function parsePrograms(text: string): FuzzCase['shaders'][] {
  return text.split(/^====\n/m).map((program) =>
    [...program.matchAll(/^---- (\w+)\n([^]*?)(?=^----|(?![^]))/gm)].map(([, stage, source]) => ({
      stage: stage as Stage,
      source,
    })),
  );
}

export function seedPrograms(): FuzzCase['shaders'][] {
  const programs = parsePrograms(readFileSync(new URL('fuzz-seeds.txt', import.meta.url), 'utf8'));
  const generated = `#version 450\n${randomProgram(5, true)}\nout uvec4 words; void main() { words = result(uint(gl_FragCoord.x)); }`;
  return [...programs, [{ stage: 'fragment', source: generated }]];
}

export function* fuzzCases(seed: number): Generator<FuzzCase, never> {
  const below = randomSource(seed);
  const pick = <T>(items: T[]): T => items[below(items.length)];
  const programs = seedPrograms();
  const vocabulary = [...new Set(programs.flat().flatMap(({ source }) => source.match(TOKEN)!))];
  const isAlike = (a: string, b: string): boolean => /\w/.test(a) === /\w/.test(b) && /^\d/.test(a) === /^\d/.test(b);
  for (;;) {
    const shaders = pick(programs).map((shader) => ({ ...shader }));
    const victim = pick(shaders);
    const tokens: string[] = victim.source.match(TOKEN)!;
    for (let count = 1 + below(3) * below(2); count > 0; count--) {
      const at = below(tokens.length);
      const from = below(tokens.length);
      pick([
        () => (tokens[at] = pick(tokens.filter((token) => isAlike(token, tokens[at])))),
        () => (tokens[at] = pick(vocabulary.filter((token) => isAlike(token, tokens[at]))) ?? ''),
        () => tokens.splice(at, below(2), ` ${pick(ODD_TOKENS)} `),
        () => tokens.splice(at, 1 + below(6)),
        () => tokens.splice(at, 0, ...tokens.slice(from, from + 1 + below(20))),
      ])();
    }
    const lines = tokens.join('').split('\n');
    if (below(3) === 0)
      lines.splice(1 + below(lines.length), below(2), pick(pick(pick(programs)).source.split('\n').slice(1)));
    if (below(12) === 0) lines[0] = `#version ${pick(VERSIONS)}`;
    victim.source = lines.join('\n');
    const es = /^#version (100|300 es)/.test(victim.source);
    yield { shaders, options: es && below(2) ? { webgl: { version: 2, extensions: new Set() } } : {} };
  }
}

/** Says whether the program linked. Throws if the front end does, or fails without saying why. */
export function runFuzzCase({ shaders, options }: FuzzCase): boolean {
  const compiled = shaders.map(({ stage, source }) => compileShader(stage, source, options));
  const linked = linkProgram(compiled);
  for (const { ok, log } of [...compiled, { ok: linked.program !== null, log: linked.log }]) {
    if (ok === /^ERROR: /m.test(log) || /\[object |\bNaN\b|undefined\b(?!')/.test(log))
      throw new Error(`The verdict was ${ok} and the log: ${log}`);
  }
  return linked.program !== null;
}
