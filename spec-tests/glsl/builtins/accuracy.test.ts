// Every overload of every built-in function that computes from its arguments alone, on random arguments.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { tableOverloads } from '../../../src/engine/glsl/builtins/functions.js';
import { SIGNATURES } from '../../../src/engine/glsl/builtins/signatures.js';
import type { Signature } from '../../../src/engine/glsl/tree.js';
import type { Type } from '../../../src/engine/glsl/types.js';
import { openGl } from '../../support/gl.js';
import { Arithmetic, bounded } from './bounds.js';
import { ORDINARY, REFERENCES, type Reference } from './references.js';
import { decode, encode, fromWords, runRows, toWords, wordsIn } from './words.js';

const SAMPLES = Number(process.env.GLASSBOX_SAMPLES ?? 32);
const SEED = Number(process.env.GLASSBOX_SEED ?? 460);

/** stage-functions.test.ts has these. */
/** It is tested with its extension, which only the compatibility profile has. */
const OLD_NAME = 'truncate';
const MEET_THE_STAGE = /^(atomic|dFd|fwidth|interpolateAt|Emit|End|a(ny|ll)Invocation)|[bB]arrier/;

const BITS = fc.oneof(
  fc.noBias(fc.integer()),
  fc.integer({ min: -2, max: 2 }),
  fc.nat(31).map((bit) => 1 << bit),
);

/** Values of the type, rounded as it holds them. */
function sample(type: Type, domain: fc.Arbitrary<number> | undefined, seed: number): number[][] {
  const { base, size } = type;
  const scalars = base === 'bool' ? fc.nat(1) : (domain ?? (base === 'float' || base === 'double' ? ORDINARY : BITS));
  const pool = fc.sample(scalars, { seed, numRuns: SAMPLES * size });
  return Array.from({ length: SAMPLES }, (_, row) =>
    decode(type, encode(type, pool.slice(row * size, (row + 1) * size))),
  );
}

interface Case {
  title: string;
  inputs: Type[];
  outputs: Type[];
  /** By parameter, then by row. */
  samples: number[][][];
  firstOutput: number;
  /** Where the first row's result, worked out as a constant expression, goes; -1 if it cannot be one. */
  firstFolded: number;
}

class Batch {
  readonly rows: number[][] = Array.from({ length: SAMPLES }, () => []);
  body = '';
  outputs = 0;

  constructor(private readonly reference: Reference) {}

  private write(type: Type, name: string): void {
    for (const word of toWords(type, name)) this.body += `OUT(${this.outputs++}u) = ${word};\n`;
  }

  add({ name, parameters, returnType }: Signature): Case {
    const inputs = parameters.filter(({ direction }) => direction === 'in').map(({ type }) => type);
    const extras = parameters.slice(inputs.length).map(({ type }) => type);
    const samples = inputs.map((type, index) =>
      sample(type, this.reference.domains?.[index], SEED + this.outputs + index),
    );
    const read = inputs.map((type, index) => {
      const start = this.rows[0].length;
      this.rows.forEach((row, place) => row.push(...encode(type, samples[index][place])));
      return fromWords(
        type,
        Array.from({ length: wordsIn(type) }, (_, word) => `IN(${start + word}u)`),
      );
    });
    const results = returnType.base === 'void' ? [] : [returnType];
    const firstOutput = this.outputs;
    this.body += `{\n${extras.map((type, index) => `${type.name} out${index};`).join('')}`;
    this.body += `${results.length ? `${returnType.name} result = ` : ''}${name}(${[...read, ...extras.map((_, index) => `out${index}`)].join(', ')});\n`;
    results.forEach((type) => this.write(type, 'result'));
    extras.forEach((type, index) => this.write(type, `out${index}`));
    const firstFolded = extras.length === 0 ? this.outputs : -1;
    if (firstFolded >= 0) {
      const literals = inputs.map((type, index) =>
        fromWords(
          type,
          encode(type, samples[index][0]).map((word) => `${word}u`),
        ),
      );
      this.body += `const ${returnType.name} folded = ${name}(${literals.join(', ')});\n`;
      this.write(returnType, 'folded');
    }
    this.body += '}\n';
    return {
      title: `${name}(${inputs.map((type) => type.name).join(', ')})`,
      inputs,
      outputs: [...results, ...extras],
      samples,
      firstOutput,
      firstFolded,
    };
  }
}

function decodeAll(types: Type[], words: number[], start: number): number[] {
  let end = start;
  return types.flatMap((type) => decode(type, words.slice(end, (end += wordsIn(type)))));
}

/** Returns the number of components that the specification defines, and so were checked. */
function verify(
  reference: Reference,
  { title, inputs, outputs, samples, firstOutput }: Case,
  results: number[][],
): number {
  const math = new Arithmetic(inputs[0].base === 'double');
  let checked = 0;
  results.forEach((words, row) => {
    const values = samples.map((rows) => rows[row]);
    const observed = decodeAll(outputs, words, firstOutput);
    const expected = reference.expected({
      values,
      kind: inputs[0].base,
      rows: inputs[0].rows,
      resultSize: outputs[0].size,
      math,
    });
    if (expected.length !== observed.length)
      expect.fail(`${title} gave ${observed.length} components, not ${expected.length}`);
    expected.forEach((real, index) => {
      if (real === null) return;
      const { value, error } = bounded(real);
      checked++;
      if (Object.is(observed[index], value) || Math.abs(observed[index] - value) <= error) return;
      expect.fail(
        `${title} of ${JSON.stringify(values)}: component ${index} is ${observed[index]}, not ${value} ± ${error}`,
      );
    });
  });
  return checked;
}

describe('built-in functions are within the specified accuracy', () => {
  const names = Object.keys(SIGNATURES).flatMap((group) => group.split(' '));
  // Those of 64-bit integers are exact, and int64.test.ts has them.
  const isForInt64 = (name) => /64|[iI]nt2x32|ballot|^read/.test(name);

  it.each(names.filter((name) => !MEET_THE_STAGE.test(name) && !isForInt64(name) && name !== OLD_NAME))(
    '%s',
    (name) => {
      const reference = REFERENCES[name] ?? expect.fail('this function has no reference');
      const batch = new Batch(reference);
      const cases = tableOverloads(name, false).map((overload) => batch.add(overload));
      const results = runRows(openGl(), batch.body, batch.rows, batch.outputs);
      for (const each of cases) {
        expect(verify(reference, each, results), `${each.title} was hardly checked`).toBeGreaterThan(SAMPLES / 8);
        if (each.firstFolded < 0) continue;
        // The builder may drop the sign of a zero.
        const [running, folded] = [each.firstOutput, each.firstFolded].map((start) =>
          decodeAll(each.outputs, results[0], start).map((x) => x + 0),
        );
        expect(folded, `${each.title} as a constant expression`).toEqual(running);
      }
    },
  );
});
