import { fail, type Rule } from '../../engine/model/rule.js';
import { enumName } from '../../engine/registry/enum-names.js';
import { rules } from './rules.js';
import type { WebGLState } from './state.js';

/** Enum values by what brings them: `webgl1` (which WebGL 2 has too), `webgl2`, or any of some extensions. */
type Groups = Readonly<Record<string, readonly number[]>>;

const EVERYWHERE: readonly string[] = ['webgl1'];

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
        sources.set(
          value,
          features === 'webgl1' ? EVERYWHERE : [...(sources.get(value) ?? []), ...features.split(' ')],
        );
      }
    }
    return (this.sources = sources);
  }

  has(state: WebGLState, value: number): boolean {
    const sources = this.table.get(value);
    if (sources === EVERYWHERE) return true;
    if (sources === undefined) return false;
    for (const source of sources) if (state.features.has(source)) return true;
    return false;
  }

  available(state: WebGLState): number[] {
    return [...this.table.keys()].filter((value) => this.has(state, value));
  }

  require(state: WebGLState, value: number, broken: Rule<{ problem: string }> = rules.badEnum): number {
    return this.has(state, value) ? value : fail(broken, { problem: this.explain(state, value) });
  }

  private explain(state: WebGLState, value: number): string {
    const sources = this.table.get(value) ?? [];
    const subject = `${enumName(value)} as ${this.parameter}`;
    const extension = sources.find((source) => state.offered.includes(source));
    if (extension) return `${subject} needs an extension. Call getExtension('${extension}') first`;
    if (sources.includes('webgl2')) return `${subject} needs WebGL 2`;
    const choices = this.available(state);
    const advice = choices.length > 0 && choices.length <= 12 ? `. Use one of ${choices.map(enumName).join(', ')}` : '';
    return `${subject} is not valid in WebGL ${state.version}${advice}`;
  }
}

/** `count` consecutive enums. */
export function series(first: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => first + index);
}
