import { indexedBindings, type IndexedBufferBinding } from './buffer.js';
import type { Context } from './context.js';
import { DIRTY_TRANSFORM_FEEDBACK } from './dirty.js';
import type { NameSpace } from './name-space.js';
import { GLObject } from './object.js';
import type { ProgramImage } from './program-image.js';
import { DefaultingReference, LastingReference } from './reference.js';

/** What lasts from `beginTransformFeedback` to `endTransformFeedback`. */
export interface Capture {
  readonly mode: number;
  readonly image: ProgramImage;
  /** By entry of the program's `feedbackBuffers`. The device advances these counts. */
  progress: readonly { readonly vertices: number }[];
}

export class TransformFeedbackObject extends GLObject {
  readonly buffers: IndexedBufferBinding[];
  capture: Capture | null = null;
  paused = false;
  /** By stream: how many vertices the last finished capture recorded. */
  recordedVertices: number[] | null = null;

  constructor(context: Context, name: number) {
    super(context, 'transformFeedback', name);
    this.buffers = indexedBindings(
      context,
      this,
      'TRANSFORM_FEEDBACK_BUFFER',
      0,
      context.limits.MAX_TRANSFORM_FEEDBACK_BUFFERS,
    );
  }

  get active(): boolean {
    return this.capture !== null;
  }

  get recording(): boolean {
    return this.capture !== null && !this.paused;
  }

  setCapture(capture: Capture | null): void {
    if (this.capture) this.capture.image.captureCount--;
    if (capture) capture.image.captureCount++;
    this.capture = capture;
    this.paused = false;
    this.changed();
  }

  protected override dispose(): void {
    this.setCapture(null);
  }
}

export class FeedbackState {
  readonly names: NameSpace<TransformFeedbackObject>;
  readonly binding: DefaultingReference<TransformFeedbackObject>;

  constructor(context: Context) {
    const fallback = new TransformFeedbackObject(context, 0);
    new LastingReference(context, 'default transform feedback').set(fallback);
    this.names = context.nameSpace('transformFeedback');
    this.binding = new DefaultingReference(context, 'TRANSFORM_FEEDBACK_BINDING', DIRTY_TRANSFORM_FEEDBACK, fallback);
  }
}
