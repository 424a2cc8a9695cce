// Loaders catch a failure and draw on without the asset. This remembers it, so that such a picture is not accepted.

export interface FailedAsset {
  /** Its URL or path, or that of the file that it came in. */
  readonly name: string;
  readonly message: string;
  /** The tests, or else the suite, that were running when it was asked for. */
  readonly owners: readonly object[];
}

const KEPT = 500;

/** The matchers replace this with one that asks the test runner. */
export const testScope = { owners: (): object[] => [] };

/** A worker passes its failures on to the page. */
export const failureListeners = new Set<(name: string, message: string) => void>();

let failures: FailedAsset[] = [];

/** Call when an asset is asked for, and the result if it fails, which may be during a later test. */
export function failureReporter(): (name: string, message: string) => void {
  const owners = testScope.owners();
  return (name, message) => {
    for (const listener of failureListeners) listener(name, message);
    const isRepeat = (other: FailedAsset): boolean => other.message === message && other.owners[0] === owners[0];
    failures = [...failures.filter((other) => !isRepeat(other)).slice(-KEPT), { name, message, owners }];
  };
}

/** Those of the given tests and suites. With no test runner, all. */
export function failedAssets(within: readonly object[]): FailedAsset[] {
  return failures.filter(({ owners }) => within.length === 0 || owners.some((owner) => within.includes(owner)));
}
