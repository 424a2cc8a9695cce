// A drop-in for the `gl` package (headless-gl).
import { contextInterface } from '../webgl/context.js';
import type { WebGLOptions } from '../webgl/options.js';
import { createCanvas } from '../page/canvas.js';
import { realmOf, VALUE_INTERFACES } from '../webgl/realm.js';
import { STATE, type WebGLState } from '../webgl/state.js';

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
  })!;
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
  for (const [name, extension] of Object.entries({
    STACKGL_resize_drawingbuffer: { resize },
    STACKGL_destroy_context: { destroy },
  })) {
    state.offered.push(name);
    state.extensions.set(name, extension);
  }
  // headless-gl has no canvas, so programs assign a stand-in.
  Object.defineProperty(gl, 'canvas', { value: canvas, writable: true, configurable: true, enumerable: true });
  return Object.assign(gl, { resize, destroy });
}

const realm = realmOf(globalThis);
for (const name of VALUE_INTERFACES) Object.defineProperty(createGL, name, { get: () => realm.interface(name) });
Object.defineProperty(createGL, 'WebGLRenderingContext', { get: () => contextInterface(realm, 1) });
Object.defineProperty(createGL, 'WebGL2RenderingContext', { get: () => contextInterface(realm, 2) });

export default createGL;
