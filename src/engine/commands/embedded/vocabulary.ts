import type { Context } from '../../model/context.js';
import { fail, type Rule } from '../../model/rule.js';
import { enumName } from '../../registry/enum-names.js';
import { embeddedRules as rules } from './rules.js';

/** Enum values by the feature that brings them: `es2` (which every version has), `es3`, `es31`, `es32`, or any of some extensions. */
type Groups = Readonly<Record<string, readonly number[]>>;

const EVERYWHERE: readonly string[] = ['es2'];

/** The enums that one parameter takes, which depends on the version and on the extensions that are enabled. */
export class Vocabulary {
  private sources: Map<number, readonly string[]> | undefined;

  constructor(
    private readonly parameter: string,
    private readonly groups: () => Groups,
  ) {}

  private get table(): Map<number, readonly string[]> {
    if (this.sources) return this.sources;
    const sources = new Map<number, readonly string[]>();
    for (const [features, values] of Object.entries(this.groups())) {
      for (const value of values) {
        sources.set(value, features === 'es2' ? EVERYWHERE : [...(sources.get(value) ?? []), ...features.split(' ')]);
      }
    }
    return (this.sources = sources);
  }

  has(context: Context, value: number): boolean {
    const sources = this.table.get(value);
    if (sources === EVERYWHERE) return true;
    if (sources === undefined) return false;
    for (const source of sources) if (context.features.has(source)) return true;
    return false;
  }

  available(context: Context): number[] {
    return [...this.table.keys()].filter((value) => this.has(context, value));
  }

  require(context: Context, value: number, broken: Rule<{ problem: string }> = rules.badEnum): number {
    return this.has(context, value) ? value : fail(broken, { problem: this.explain(context, value) });
  }

  private explain(context: Context, value: number): string {
    const sources = this.table.get(value) ?? [];
    const subject = `${enumName(value)} as ${this.parameter}`;
    const needed = context.profile.adviseOn(sources);
    if (needed) return `${subject} needs ${needed}`;
    const choices = this.available(context);
    const advice = choices.length > 0 && choices.length <= 12 ? `. Use one of ${choices.map(enumName).join(', ')}` : '';
    return `${subject} is not valid in ${context.profile.name}${advice}`;
  }
}

/** `count` consecutive enums. */
export function series(first: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => first + index);
}
