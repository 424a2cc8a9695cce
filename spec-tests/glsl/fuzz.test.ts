// GLASSBOX_RUNS and GLASSBOX_SEED make this a longer or a different run.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compileShader, linkProgram } from './building.js';
import { fuzzCases, runFuzzCase, seedPrograms } from './fuzzing.js';

const RUNS = Number(process.env.GLASSBOX_RUNS ?? 1200);
const SEED = Number(process.env.GLASSBOX_SEED ?? 1);

it('links every seed program', () => {
  for (const shaders of seedPrograms()) {
    const compiled = shaders.map(({ stage, source }) => compileShader(stage, source));
    expect([...compiled, linkProgram(compiled)].map(({ log }) => log).join('')).toBe('');
  }
});

it('gives a verdict on every mutated program', { timeout: RUNS * 50 }, () => {
  const cases = fuzzCases(SEED);
  let linked = 0;
  for (let run = 0; run < RUNS; run++) {
    const { value } = cases.next();
    try {
      linked += Number(runFuzzCase(value));
    } catch (cause) {
      throw new Error(value.shaders.map(({ source }) => source).join('\n'), { cause });
    }
  }
  // Otherwise the linker and the lowering would hardly be reached.
  expect(linked).toBeGreaterThan(RUNS / 20);
});

it('gives a verdict on any run of directives', () => {
  const word = fc.constantFrom(...'A B F F( ( ) , ## # defined 0 1 - ! / << && \\ /* */ // __LINE__ x; é'.split(' '));
  const start = fc.constantFrom(
    '#define ',
    '#define F(A,B) ',
    '#define A ',
    '#undef ',
    '#if ',
    '#ifdef ',
    '#elif ',
    '#else',
    '#endif',
    '#line ',
    '#',
    '',
  );
  const line = fc.tuple(start, fc.array(word, { maxLength: 6 })).map(([first, rest]) => first + rest.join(' '));
  const property = fc.property(fc.array(line, { maxLength: 6 }), (lines) => {
    runFuzzCase({ shaders: [{ stage: 'vertex', source: `${lines.join('\n')}\nvoid main() {}` }], options: {} });
  });
  fc.assert(property, { seed: SEED, numRuns: RUNS });
});
