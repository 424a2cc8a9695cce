// Choosing the cases of a run, and judging them against the known failures.
import { createHash } from 'node:crypto';

/** These try to bring a driver down, and test no rule of the specification. */
const LEFT_OUT = /\.(graphicsfuzz|metamorphic|stress|security|robustness\.reset_context)\.|^security@|fuzz|crash/;

export interface Selection {
  /** How many cases to draw at random. */
  sample: number;
  seed: string;
  /** Which share, counted from 1, of how many. */
  shard: [number, number];
  only: RegExp;
}

export function selectCases(list: string, selection: Selection): string[] {
  const isWanted = (name: string): boolean => name !== '' && !LEFT_OUT.test(name) && selection.only.test(name);
  return drawCases(list.split(/\r?\n/).filter(isWanted), selection);
}

/** The cases stay in the list's order. A larger sample with the same seed holds the smaller one. */
export function drawCases(
  names: string[],
  { sample, seed, shard: [shard, shards] }: Omit<Selection, 'only'>,
): string[] {
  const lots = names.map((name) => createHash('sha1').update(`${seed} ${name}`).digest('hex'));
  const last = lots.toSorted()[Math.min(sample, names.length) - 1];
  return names.filter((_, index) => lots[index] <= last).filter((_, index) => index % shards === shard - 1);
}

export const isPass = (status: string): boolean => /^(Pass|QualityWarning|CompatibilityWarning)$/.test(status);

export interface KnownFailure {
  pattern: RegExp;
  reason: string;
}

/** Each line is a case, in which `*` stands for any text, then `#` and the reason. */
export function readKnownFailures(text: string): KnownFailure[] {
  return text
    .split('\n')
    .filter((line) => line.trim() !== '' && !line.startsWith('#'))
    .map((line) => {
      const [, name, reason] = /^(\S.*?) +# *(\S.*)$/.exec(line) ?? [];
      if (!reason) throw new Error(`This known failure has no reason: ${line}`);
      return { pattern: new RegExp(`^${name.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')}$`), reason };
    });
}

/** A case that the suite skips as unsupported is counted, but needs no excuse. Nothing excuses a crash or a hang. */
export function isUnexpected(name: string, status: string, known: readonly KnownFailure[]): boolean {
  if (isPass(status) || status === 'NotSupported') return false;
  return status === 'Crash' || status === 'Timeout' || !known.some(({ pattern }) => pattern.test(name));
}
