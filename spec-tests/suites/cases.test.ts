import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { isUnexpected, readKnownFailures, selectCases, type Selection } from './cases.js';

const LIST = [
  ...Array.from({ length: 100 }, (_, index) => `suite.group.${index}`),
  'suite.stress.long',
  'security@a',
].join('\n');
const select = (selection: Partial<Selection>) =>
  selectCases(LIST, { sample: Infinity, seed: '1', shard: [1, 1], only: /^/, ...selection });

it('draws samples that grow from one seed, and shards that make up the whole', () => {
  expect(select({})).toHaveLength(100);
  expect(select({ sample: 20 })).toEqual(expect.arrayContaining(select({ sample: 10 })));
  expect(select({ sample: 10, seed: '2' })).not.toEqual(select({ sample: 10 }));
  expect([1, 2, 3].flatMap((shard) => select({ shard: [shard, 3] })).sort()).toEqual(select({}).sort());
});

it('excuses a failure only with a reason, and never a crash', () => {
  const known = readKnownFailures('suite.group.1*  # A reason');
  expect(isUnexpected('suite.group.12', 'Fail', known)).toBe(false);
  expect(isUnexpected('suite.group.2', 'Fail', known)).toBe(true);
  expect(isUnexpected('suite.group.12', 'Crash', known)).toBe(true);
  expect(() => readKnownFailures('suite.group.1')).toThrow('no reason');
  expect(isUnexpected('spec@gl 1.0@a (b)', 'Fail', readKnownFailures('spec@gl 1.0@a (b)  # A reason'))).toBe(false);
  for (const list of ['../cts/known-failures.txt', '../piglit/compiled/known-failures.txt'])
    readKnownFailures(readFileSync(new URL(list, import.meta.url), 'utf8'));
});
