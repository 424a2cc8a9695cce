/** What the parts of the instrumenting pass share: the new code, and what it adds to the stage's interface. */
import type { Value } from '../../ir/ir.js';
import { isConstant } from '../../ir/ir.js';
import { ShaderBuilder } from '../../ir/shader-builder.js';
import { probeSpace, type BufferDeclaration, type Shader, type Space } from '../../ir/shader.js';
import type { MarkedStage } from './marks.js';
import { QUIET, STAGES, Table, type Site } from './sites.js';
import type { Plane, Variant } from './variant.js';

export const isClean = (shadow: Value): boolean => isConstant(shadow) && shadow.immediate === 0;

export class Rewriter {
  readonly b = new ShaderBuilder();
  readonly shader: Shader;
  readonly buffers: BufferDeclaration[];
  readonly addedSamplers: number[] = [];
  readonly addedImages: [number, Plane][] = [];
  readonly addedInputs = new Map<number, number>();
  readonly carried = new Map<number, number>();
  readonly clean = this.b.int(0);
  readsTable = false;

  constructor(
    readonly marked: MarkedStage,
    readonly variant: Variant,
  ) {
    this.shader = marked.shader;
    this.buffers = [...marked.shader.buffers];
  }

  memory(number: number): Space {
    return probeSpace(this.buffers, number);
  }

  codeOf(site: number): number {
    const { sites } = this.marked;
    return this.variant.suppressed.includes(sites.list[site].rule.id) ? QUIET : sites.codeOf(site);
  }

  /** The shadow that blames `site` where `condition` holds. */
  blame(site: Site | number, condition = this.b.bool(true)): Value {
    return this.b.and(condition, this.codeOf(typeof site === 'number' ? site : this.marked.sites.add(site)));
  }

  /** The same for a site at the source of an operation. */
  blameAt(operation: Value, site: Omit<Site, 'line' | 'what'> & { what?: string }, condition?: Value): Value {
    const source = this.marked.sourceOf(operation);
    const isOwn = source !== null || site.resource !== undefined;
    return isOwn
      ? this.blame({ line: 0, what: 'fixed-function texturing', ...source, ...site }, condition)
      : this.clean;
  }

  join(...shadows: Value[]): Value {
    return shadows.reduce((x, y) => (isClean(x) || x === y ? y : isClean(y) ? x : this.b.umax(x, y)), this.clean);
  }

  /** An invocation's number among all those of a dispatch. */
  invocation(): Value {
    const { b } = this;
    const [x, y, z] = [0, 1, 2].map((axis) => b.systemValue('workGroupId', axis));
    const [width, height] = [0, 1].map((axis) => b.systemValue('numWorkGroups', axis));
    const group = b.iadd(b.imul(b.iadd(b.imul(z, height), y), width), x);
    return b.iadd(b.imul(group, this.groupSize), b.systemValue('localInvocationIndex'));
  }

  get groupSize(): number {
    return this.shader.compute!.localSize.reduce((product, size) => product * size);
  }

  private location(): Value {
    const { b, shader } = this;
    if (shader.stage === 'compute') return this.invocation();
    if (shader.stage !== 'fragment') return b.systemValue(shader.stage === 'vertex' ? 'vertexId' : 'primitiveId');
    const [x, y] = [0, 1].map((axis) => b.floatToInt(b.systemValue('fragCoord', axis)));
    return b.or(b.shl(y, 14), x);
  }

  /** Raises a word of the table to `value`. Most invocations find it there already, and skip the atomic. */
  raise(word: Value, value: Value, then?: () => void): void {
    const { b } = this;
    const offset = b.shl(word, 2);
    b.if(b.ult(b.load(this.memory(0), offset), value), () => {
      b.atomic('umax', this.memory(0), offset, value);
      then?.();
    });
  }

  /** The shadow has come to matter. Keeping the lowest invocation gives the same finding with any number of threads. */
  report(shadow: Value): void {
    const { b } = this;
    b.if(b.ult(QUIET, shadow), () => {
      const code = b.not(shadow);
      const cell = b.iadd(b.imul(b.and(code, 0xffffff), Table.cellsPerSite), b.and(b.ushr(code, 24), 7));
      this.raise(
        b.iadd(cell, Table.cells),
        b.not(b.or(b.shl(this.location(), 3), STAGES.indexOf(this.shader.stage))),
        () => b.store(this.memory(0), b.int(4 * Table.anything), b.int(1)),
      );
    });
  }
}
