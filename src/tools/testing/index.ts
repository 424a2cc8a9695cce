// Importing this registers the matchers with the runner, if there is one. `expect.extend` also takes the whole module.
import { testScope } from '../../doors/page/failed-assets.js';
import type { LeakOptions } from '../inspect/objects.js';
import { currentOwners } from './assets.js';
import { toHaveNoGLErrors, toHaveNoLeaks } from './context-matchers.js';
import { toMatchImage, type ImageOptions } from './image-matcher.js';
import { recordEveryContext } from './recordings.js';
import { findExpect } from './runner.js';
import { watchVitestAssertions } from './vitest.js';

export { toHaveNoGLErrors, toHaveNoLeaks, toMatchImage, type ImageOptions };

export interface GlassboxMatchers<Result = void> {
  /** Compares a canvas, a context or an image with this test's snapshot. */
  toMatchImage(options?: ImageOptions): Result;
  /** Compares with a PNG file, whose path is relative to the test file, or with another picture. */
  toMatchImage(expected: string | object, options?: ImageOptions): Result;
  /** Nothing that the program made in this context is still alive. */
  toHaveNoLeaks(options?: LeakOptions): Result;
  /** No call on this context has ever raised a GL error, and the sanitizer, if it is on, has found nothing. */
  toHaveNoGLErrors(): Result;
}

/* eslint-disable @typescript-eslint/no-namespace, @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars */
declare global {
  namespace jest {
    // Vitest's assertions extend this interface too. Its parameters have to be those of both runners.
    interface Matchers<R, T = {}> extends GlassboxMatchers<R> {}
  }
}

findExpect()?.extend({ toHaveNoGLErrors, toHaveNoLeaks, toMatchImage });
watchVitestAssertions();
if (process.env.GLASSBOX_RECORD === '1') recordEveryContext();
testScope.owners = currentOwners;
