import type { LinkedProgram, LinkSettings, Uniform } from '../glsl/index.js';
import type { CallSite } from './call-site.js';
import type { Compilation } from './program.js';

const MISSES_KEPT = 64;

const KINDS = ['float', 'double', 'int', 'uint', 'bool', 'sampler', 'image', 'atomic', 'int64_t', 'uint64_t'];

/** One number for a type, so that a uniform command checks it with one comparison. */
export function shapeCode(kind: string, columns: number, rows: number): number {
  return KINDS.indexOf(kind) * 64 + columns * 8 + rows;
}

/** What a uniform location leads to. */
export interface UniformSlot {
  readonly uniform: Uniform;
  readonly code: number;
  readonly word: number;
  /** This element and those after it. */
  readonly remaining: number;
  /** A uniform command has given it a value, if only zero. */
  wasSet: boolean;
}

/** What a successful link leaves: the code, and the state that the next link resets. */
export class ProgramImage {
  /** The default uniform block. `version` goes up with each change. */
  readonly words: Int32Array;
  version = 0;
  readonly floats: Float32Array;
  readonly bytes: DataView;
  /** By location: `null` where an inactive uniform has reserved it, and `undefined` where nothing has. */
  readonly slots: (UniformSlot | null | undefined)[];
  readonly uniformBlockBindings: number[];
  readonly storageBlockBindings: number[];
  /** How many active transform feedback objects record from it. */
  captureCount = 0;
  /** What `getUniformLocation` has given, and the names for which it gave -1, with where each was first asked for. */
  readonly foundLocations = new Set<number>();
  missedNames: Map<string, CallSite | null> | null = null;
  /** Itself, unless it is a program's link made again with fixed-function code around it. */
  readonly original: ProgramImage;

  constructor(
    readonly linked: LinkedProgram,
    /** What was linked, for program binaries. */
    readonly compilations: readonly Compilation[],
    readonly options: Required<LinkSettings>,
    original: ProgramImage | null = null,
  ) {
    this.original = original ?? this;
    this.words = new Int32Array(linked.initialUniforms);
    this.floats = new Float32Array(this.words.buffer);
    this.bytes = new DataView(this.words.buffer);
    this.uniformBlockBindings = original?.uniformBlockBindings ?? linked.uniformBlocks.map((block) => block.binding);
    this.storageBlockBindings = original?.storageBlockBindings ?? linked.storageBlocks.map((block) => block.binding);
    this.slots = Array.from(linked.locations, (location) => {
      if (location === undefined) return undefined;
      if (location === 'inactive') return null;
      const { uniform, element } = location;
      const code = shapeCode(uniform.kind, uniform.columns, uniform.rows);
      const word = uniform.word + element * uniform.wordsPerElement;
      return { uniform, code, word, remaining: uniform.arraySize - element, wasSet: false };
    });
  }

  noteLookup(name: string, location: number, site: () => CallSite | null): void {
    if (location >= 0) return void this.foundLocations.add(location);
    const missed = (this.missedNames ??= new Map());
    if (missed.size < MISSES_KEPT && name.length <= 256 && !missed.has(name)) missed.set(name, site());
  }
}
