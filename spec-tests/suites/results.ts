import { appendFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';

/** The statuses of a run. With a file it resumes: each line is a case, its status and the details, between tabs. */
export class Results {
  private readonly statuses = new Map<string, string>();

  constructor(private readonly path: string | undefined) {
    const lines = path && existsSync(path) ? readFileSync(path, 'utf8').split('\n') : [];
    for (const line of lines) this.statuses.set(...(line.split('\t', 2) as [string, string]));
  }

  statusOf(name: string): string | undefined {
    return this.statuses.get(name);
  }

  add(name: string, status: string, details: string): void {
    this.statuses.set(name, status);
    if (!this.path) return;
    mkdirSync(dirname(this.path), { recursive: true });
    appendFileSync(this.path, `${name}\t${status}\t${details}\n`);
  }
}
