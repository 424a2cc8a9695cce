// A runner's tests, in the terms that snapshots need.

export interface Test {
  /** The runner's own object for it. */
  readonly key: object;
  readonly id?: string;
  /** With the names of its suites. */
  readonly name: string;
  /** Changes when the test is retried or repeated. */
  readonly attempt: string;
  readonly hasPassed: boolean;
}

export interface RunningTest extends Test {
  /** The tests of that name which are declared before it, or `null` if there are others and the order is unknown. */
  readonly namesakes: Test[] | null;
}

export const OUTSIDE = 'it was called outside a test. Move it into one';

/** Vitest joins the names of suites with " > " and Jest with " ". One file should serve both. */
export const plain = (name: string): string => name.replaceAll(' > ', ' ');

export function among(tests: Test[], key: object, isOrdered = true): RunningTest | string {
  const test = tests.find((each) => each.key === key);
  if (!test) return OUTSIDE;
  const alike = tests.filter(({ name }) => name === test.name);
  return { ...test, namesakes: isOrdered || alike.length === 1 ? alike.slice(0, alike.indexOf(test)) : null };
}
