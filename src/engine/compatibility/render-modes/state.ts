import * as GL from '../../../generated/constants.js';
import { ForeignPointer } from '../../model/foreign.js';
import type { Memory } from '../memory.js';

/** The program's array, and what will be put in it when the mode ends. */
export class ResultBuffer {
  private values: number[] = [];
  private hasOverflowed = false;

  constructor(
    readonly memory: Memory,
    readonly size: number,
  ) {}

  add(values: readonly number[]): void {
    for (const value of values) {
      if (this.values.length < this.size) this.values.push(value);
      else this.hasOverflowed = true;
    }
  }

  /** Gives the number of values, or -1 if some did not fit. */
  deliver(): number {
    const { memory, values, hasOverflowed } = this;
    if (!(memory instanceof ForeignPointer)) values.forEach((value, index) => ((memory as number[])[index] = value));
    else if (values.length > 0) memory.writeValues(values);
    this.values = [];
    this.hasOverflowed = false;
    return hasOverflowed ? -1 : values.length;
  }
}

/** A vertex as feedback reports it. */
export interface WindowVertex {
  /** x, y and z in the window, and the clip w. */
  readonly position: readonly number[];
  readonly color: readonly number[];
  readonly coordinates: readonly number[];
}

/** Table 21.2, from the type `2D` on: how many values each part of a vertex has. */
const VERTEX_SIZES = [
  [2, 0, 0],
  [3, 0, 0],
  [3, 4, 0],
  [3, 4, 4],
  [4, 4, 4],
];
const FIRST_TYPE = 0x0600;
export const FEEDBACK_TYPES: readonly number[] = VERTEX_SIZES.map((_, index) => FIRST_TYPE + index);

export class RenderModeState {
  mode: number = GL.RENDER;
  selection: ResultBuffer | null = null;
  feedback: ResultBuffer | null = null;
  feedbackType = FIRST_TYPE;
  readonly names: number[] = [];
  hits = 0;
  private nearest = Infinity;
  private farthest = -Infinity;

  /** Notes a vertex inside the clip volume. It counts only while selecting. */
  hit(depth: number): void {
    if (this.mode !== GL.SELECT) return;
    this.nearest = Math.min(this.nearest, depth);
    this.farthest = Math.max(this.farthest, depth);
  }

  /** Writes a record if there has been a hit since the last one. */
  recordHit(): void {
    if (this.nearest === Infinity) return;
    const depths = [this.nearest, this.farthest].map((depth) =>
      Math.round(Math.min(Math.max(depth, 0), 1) * 0xffffffff),
    );
    this.selection!.add([this.names.length, ...depths, ...this.names]);
    this.hits++;
    [this.nearest, this.farthest] = [Infinity, -Infinity];
  }

  /** Reports something that would have been drawn. `head` starts with its token. */
  report(head: readonly number[], vertices: readonly WindowVertex[]): void {
    if (this.mode !== GL.FEEDBACK) return;
    const sizes = VERTEX_SIZES[this.feedbackType - FIRST_TYPE];
    this.feedback!.add(head);
    for (const { position, color, coordinates } of vertices)
      this.feedback!.add([position, color, coordinates].flatMap((part, index) => part.slice(0, sizes[index])));
  }
}
