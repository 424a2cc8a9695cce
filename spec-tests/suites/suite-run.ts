// What the runners of outside suites share: their options, results that resume, and the verdict.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { isPass, isUnexpected, readKnownFailures, selectCases, type KnownFailure } from './cases.js';
import { Results } from './results.js';

const OPTIONS_USAGE = `[--sample N] [--seed TEXT] [--shard 1/4] [--only PATTERN]
  [--results FILE] [--misses-of FILE] [--jobs N] [--timeout SECONDS] [--system | --glassbox PATH]`;

const parseCommandLine = () =>
  parseArgs({
    allowPositionals: true,
    options: {
      sample: { type: 'string', default: 'Infinity' },
      seed: { type: 'string', default: '1' },
      shard: { type: 'string', default: '1/1' },
      only: { type: 'string', default: '' },
      results: { type: 'string' },
      'misses-of': { type: 'string' },
      jobs: { type: 'string', default: '1' },
      timeout: { type: 'string', default: '180' },
      size: { type: 'string', default: '256' },
      lenient: { type: 'boolean', default: false },
      system: { type: 'boolean', default: false },
      glassbox: { type: 'string', default: fileURLToPath(new URL('../../dist/cjs/cli.js', import.meta.url)) },
    },
  });

export class SuiteRun {
  readonly positionals: string[];
  readonly jobs: number;
  readonly secondsPerCase: number;
  readonly options: ReturnType<typeof parseCommandLine>['values'];
  private readonly known: KnownFailure[];
  private readonly results: Results;
  private names: string[] = [];

  /** Reads the command line, and ends the process if it is wrong. */
  constructor(usage: string, takes: (positionals: string[]) => boolean, knownFailures: URL) {
    const { values: options, positionals } = parseCommandLine();
    [this.options, this.positionals] = [options, positionals];
    [this.jobs, this.secondsPerCase] = [Number(options.jobs), Number(options.timeout)];
    const [shard, shards] = this.shard;
    const numbers = [shard, shards, Number(options.sample), Number(options.size), this.jobs, this.secondsPerCase];
    if (!takes(positionals) || !numbers.every((each) => each >= 1) || shard > shards) {
      console.error(`Usage: ${usage} ${OPTIONS_USAGE}`);
      process.exit(2);
    }
    this.known = readKnownFailures(readFileSync(knownFailures, 'utf8'));
    this.results = new Results(options.results);
  }

  private get shard(): [number, number] {
    const [shard, shards] = this.options.shard.split('/').map(Number);
    return [shard, shards];
  }

  /** What to start a program of the suite with. */
  launcher(...flags: string[]): string[] {
    const { system, glassbox } = this.options;
    return system ? [] : [process.execPath, resolve(glassbox), 'exec', ...flags, '--'];
  }

  /** Chooses this run's cases from a list with one on each line, and gives those that have no result yet. */
  select(list: string): string[] {
    const { sample, seed, only, 'misses-of': missesOf } = this.options;
    this.names = selectCases(list, { sample: Number(sample), seed, shard: this.shard, only: new RegExp(only) });
    if (missesOf) {
      const other = new Results(missesOf);
      this.names = this.names.filter((name) => !isPass(other.statusOf(name) ?? 'Pass'));
    }
    return this.names.filter((name) => !this.results.statusOf(name));
  }

  readonly record = (name: string, status: string, details: string, milliseconds?: number): void => {
    this.results.add(name, status, `${details}\t${milliseconds ?? ''}`);
    if (this.isUnexpected(name, status)) console.log(`${status} ${name}: ${details}`);
  };

  private isUnexpected(name: string, status: string): boolean {
    return !this.options.system && isUnexpected(name, status, this.known);
  }

  /** Prints the totals, and sets the exit code. */
  judge(): void {
    const { names, results } = this;
    const count = (test: (status: string, name: string) => boolean): number =>
      names.filter((name) => test(results.statusOf(name)!, name)).length;
    const [passed, unsupported] = [count(isPass), count((status) => status === 'NotSupported')];
    const unexpected = count((status, name) => this.isUnexpected(name, status));
    console.log(
      `${names.length} cases: ${passed} passed, ${unsupported} unsupported, ${names.length - passed - unsupported} failed, of which ${unexpected} unexpectedly.`,
    );
    process.exitCode = unexpected > 0 || names.length === 0 ? 1 : 0;
  }
}
