// After a run of the whole suite: fails if a rule was never triggered or a command never worked, or if docs/rules.md
// lacks a rule. With GLASSBOX_WRITE_RULES=1 it writes that page.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { Reporter, TestModule, Vitest } from 'vitest/node';

/** From inventory.test.ts. */
export interface Inventory {
  rules: { id: string; outcome: string; citation: string; messageId: number }[];
  commands: string[];
}

interface Witness {
  file: string;
  test: string;
  ruleCount: number;
}

const INTRODUCTION = `# Rules

Every GL error and warning comes from one rule. Its id ends the message and is \`GLError.rule\`; its number is the id of
the debug message, for \`debugMessageControl\`. Both are stable. A bare § is a section of OpenGL 4.6 core.
Where a rule serves several commands, a message cites the section of its own command, in its context's own specification.

\`npm run docs:rules\` generates this page from a run of the tests, and \`npm test\` fails if a rule has no test that
triggers it. Tests are named by their path under \`spec-tests/\`.
`;

function renderRules({ rules }: Inventory, witnesses: Map<string, Witness>): string {
  const lines = [INTRODUCTION.trimEnd()];
  let subject = '';
  for (const { id, outcome, citation, messageId } of rules.toSorted((left, right) => (left.id < right.id ? -1 : 1))) {
    if (!id.startsWith(`${subject}/`)) {
      subject = id.split('/')[0];
      lines.push('', `## ${subject}`, '', '| rule | number | outcome | section | test |', '|---|---|---|---|---|');
    }
    const witness = witnesses.get(id);
    const test = witness ? `\`${witness.file}\`: ${witness.test.replace(/[|<*]/g, '\\$&')}` : 'none';
    lines.push(`| \`${id}\` | ${messageId} | ${outcome} | ${citation.replace('OpenGL 4.6 ', '')} | ${test} |`);
  }
  return `${lines.join('\n')}\n`;
}

export default class CoverageReporter implements Reporter {
  private vitest!: Vitest;

  onInit(vitest: Vitest): void {
    this.vitest = vitest;
  }

  async onTestRunEnd(modules: readonly TestModule[]): Promise<void> {
    const { config } = this.vitest;
    if (config.testNamePattern || modules.length < (await this.vitest.globTestSpecifications()).length) return;
    const witnesses = new Map<string, Witness>();
    const exercised = new Set<string>();
    let inventory: Inventory | undefined;
    for (const module of modules.toSorted((left, right) => (left.moduleId < right.moduleId ? -1 : 1))) {
      const file = relative(join(config.root, 'spec-tests'), module.moduleId).replaceAll('\\', '/');
      for (const test of module.children.allTests('passed')) {
        const meta = test.meta() as {
          rules?: object;
          commands?: string[];
          inventory?: Inventory;
          incidental?: boolean;
        };
        inventory ??= meta.inventory;
        if (meta.incidental) continue;
        for (const command of meta.commands ?? []) exercised.add(command.replace(/(ARB|EXT|KHR)$/, ''));
        const ids = Object.keys(meta.rules ?? {});
        // The test that triggers the fewest rules says the most about each.
        for (const id of ids.filter((entry) => ids.length < (witnesses.get(entry)?.ruleCount ?? Infinity))) {
          witnesses.set(id, { file, test: test.name, ruleCount: ids.length });
        }
      }
    }
    if (inventory) this.judge(inventory, witnesses, exercised);
  }

  private judge(inventory: Inventory, witnesses: Map<string, Witness>, exercised: Set<string>): void {
    const page = join(this.vitest.config.root, 'docs', 'rules.md');
    if (process.env.GLASSBOX_WRITE_RULES === '1') writeFileSync(page, renderRules(inventory, witnesses));
    const documented = readFileSync(page, 'utf8');
    const ids = inventory.rules.map(({ id }) => id);
    const gaps = Object.entries({
      'Rules that no test triggers': ids.filter((id) => !witnesses.has(id)),
      'Commands that no test calls with success': inventory.commands.filter((command) => !exercised.has(command)),
      'Rules missing from docs/rules.md (run `npm run docs:rules`)': ids.filter(
        (id) => !documented.includes(`\`${id}\``),
      ),
    }).filter(([, names]) => names.length > 0);
    for (const [problem, names] of gaps) console.error(`${problem}: ${names.join(', ')}\n`);
    if (gaps.length > 0) process.exitCode = 1;
    else console.log(`All ${ids.length} rules were triggered, and all ${inventory.commands.length} commands worked.\n`);
  }
}
