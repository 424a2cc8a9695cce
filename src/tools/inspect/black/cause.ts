export type CauseId =
  | 'context-lost'
  | 'no-draw'
  | 'draw-error'
  | 'no-program'
  | 'empty-draw'
  | 'conditional-rendering'
  | 'rasterizer-discard'
  | 'over-budget'
  | 'endless-loop'
  | 'viewport'
  | 'scissor'
  | 'culled'
  | 'clipped'
  | 'degenerate'
  | 'unset-matrix'
  | 'unset-uniform'
  | 'not-a-number'
  | 'uniform-block'
  | 'attribute-disabled'
  | 'attribute-data'
  | 'indices'
  | 'incomplete-texture'
  | 'black-texture'
  | 'discarded'
  | 'sample-mask'
  | 'stencil-test'
  | 'depth-test'
  | 'no-color-buffer'
  | 'color-mask'
  | 'black-output'
  | 'blending'
  | 'transparent'
  | 'same-as-background'
  | 'changed-later'
  | 'cleared'
  | 'inputs-freed'
  | 'offscreen'
  | 'fixed-function'
  | 'unknown';

export interface Cause {
  readonly cause: CauseId;
  /** What was found, and what to do about it. */
  readonly message: string;
  /** The program's call that set what is at fault, or else the draw, where the context remembers such places. */
  readonly place?: string;
}

export function because(cause: CauseId, message: string): Cause {
  return { cause, message };
}
