// A drop-in for the `gl` package (headless-gl).
import type { WebGLOptions } from '../webgl/options.js';
import { createCanvas } from '../page/canvas.js';
import { STATE, type WebGLState } from '../webgl/state.js';
import { allowByteDepthTextures, bindMethods, poseAsHeadless } from './manners.js';
import * as classes from './classes.js';

export * from './classes.js';

export interface HeadlessAttributes extends WebGLContextAttributes, WebGLOptions {
  createWebGL2Context?: boolean;
}

export interface StackGLExtensions {
  getExtension(name: 'STACKGL_resize_drawingbuffer'): { resize(width: number, height: number): void };
  getExtension(name: 'STACKGL_destroy_context'): { destroy(): void };
  resize(width: number, height: number): void;
  destroy(): void;
}

/** `null`, as in headless-gl, if the width or height is not positive. */
function createGL(
  width: number,
  height: number,
  attributes: HeadlessAttributes & { createWebGL2Context: true },
): StackGLExtensions & WebGL2RenderingContext;
function createGL(
  width: number,
  height: number,
  attributes?: HeadlessAttributes,
): StackGLExtensions & WebGLRenderingContext;
function createGL(width: number, height: number, attributes?: HeadlessAttributes): object | null {
  if (!((width | 0) > 0 && (height | 0) > 0)) return null;
  const canvas = createCanvas(width | 0, height | 0);
  // headless-gl never antialiases, and its users' reference images show that.
  const gl = canvas.getContext(attributes?.createWebGL2Context ? 'webgl2' : 'webgl', {
    ...attributes,
    antialias: attributes?.antialias ?? false,
  }) as WebGLRenderingContext;
  const state: WebGLState = Reflect.get(gl, STATE);
  const resize = (newWidth: number, newHeight: number): void => {
    if (!((newWidth | 0) > 0 && (newHeight | 0) > 0))
      throw new RangeError(`resize: a drawing buffer cannot be ${newWidth}×${newHeight}.`);
    if (canvas.width !== (newWidth | 0)) canvas.width = newWidth;
    if (canvas.height !== (newHeight | 0)) canvas.height = newHeight;
  };
  const destroy = (): void => {
    if (!state.lost) state.lose();
  };
  bindMethods(gl);
  allowByteDepthTextures(gl);
  poseAsHeadless(gl, { STACKGL_resize_drawingbuffer: { resize }, STACKGL_destroy_context: { destroy } });
  // headless-gl has no canvas, so programs assign a stand-in.
  Object.defineProperty(gl, 'canvas', { value: canvas, writable: true, configurable: true, enumerable: true });
  return Object.assign(gl, { resize, destroy });
}

export default Object.assign(createGL, classes);
