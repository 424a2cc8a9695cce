import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';

/** Runs scenarios from a minified bundle, as a user's program might be. */
export class Launcher {
  private readonly folder = mkdtempSync(join(tmpdir(), 'glassbox-scenarios-'));
  private readonly outfile = join(this.folder, 'main.mjs');

  constructor() {
    const entryPoints = [fileURLToPath(new URL('main.ts', import.meta.url))];
    buildSync({
      entryPoints,
      outfile: this.outfile,
      bundle: true,
      minify: true,
      lineLimit: 160,
      format: 'esm',
      platform: 'node',
    });
  }

  /** Gives what the scenario printed, and rejects if it failed. */
  async run(scenario: string, flags = ['--expose-gc'], prefix: string[] = []): Promise<string> {
    const [program, ...parameters] = [...prefix, process.execPath, ...flags, this.outfile, scenario];
    return (await promisify(execFile)(program, parameters, { timeout: 900_000 })).stdout;
  }

  close(): void {
    rmSync(this.folder, { recursive: true });
  }
}
