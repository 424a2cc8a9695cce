/**
 * A site is a place in a shader where something undefined can start. Beside each value that may depend on one, the
 * instrumented code keeps a shadow: 0 while the value is defined, and otherwise the code of the site to blame.
 */
import type { Stage } from '../../ir/shader.js';
import { findings, type Evidence, type Finding } from '../rules.js';

export const STAGES: readonly Stage[] = ['vertex', 'tessControl', 'tessEvaluation', 'geometry', 'fragment', 'compute'];

export interface Site extends Pick<Evidence, 'what' | 'detail'> {
  readonly rule: Finding;
  /** 0 for what is wrong with the shader as a whole. */
  readonly line: number;
  /** What only the draw can name: the object behind a sampler, image, block, attribute or draw buffer. */
  readonly resource?: readonly [kind: 'sampler' | 'image' | 'buffer' | 'attribute' | 'drawBuffer', index: number];
  /** It is a fault where it stands, and not a value that may come to matter. */
  readonly isImmediate?: boolean;
}

/** Where two shadows meet the larger wins, so a cause outranks what it leads to, and an earlier site a later one. */
function rankOf({ rule }: Site): number {
  if (rule === findings.mediumpOverflow) return 3;
  if (rule === findings.outsideDomain || rule === findings.undefinedOperation) return 1;
  return rule === findings.magnifiedError || rule === findings.mediumpPrecision ? 2 : 0;
}

/** Shadows up to this one, and above 0, stand for a value that is infinite in 16 bits. */
export const LARGEST_OVERFLOW_CODE = ~(3 << 28);

/** The shadow of a suppressed site. It is never reported, but what follows from it is not taken for a new fault. */
export const QUIET = 2;

/** The sites of one stage. Copies of inlined code share theirs. */
export class Sites {
  readonly list: Site[] = [];
  private readonly numbers = new Map<string, number>();

  constructor(private readonly stage: Stage) {}

  add(site: Site): number {
    const key = [site.rule.key, site.line, site.what, site.detail, site.resource].join('|');
    let number = this.numbers.get(key);
    if (number === undefined) this.numbers.set(key, (number = this.list.push(site) - 1));
    return number;
  }

  codeOf(number: number): number {
    return ~((rankOf(this.list[number]) << 28) | (STAGES.indexOf(this.stage) << 24) | number);
  }
}

/** The memory that a draw's kernels share with the sanitizer, in words. */
export const Table = {
  /** Not 0 once a cell is. */
  anything: 0,
  /** The first stamp of this command, and the first that no barrier has covered for each way of reading. */
  firstStamp: 1,
  storageBlock: 2,
  image: 3,
  atomicCounters: 4,
  /** For each subscript that must be uniform: one more than the first value seen in this draw. */
  subscripts: 16,
  /** By output slot: the shadow that went with it to the rasterizer, which can only interpolate whether there was one. */
  origins: 64,
  /** For each site, then for each stage: the complement of the lowest invocation in which it mattered, times 8, plus its stage. */
  cells: 576,
  cellsPerSite: 8,
} as const;
