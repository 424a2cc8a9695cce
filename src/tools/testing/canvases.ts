// A canvas that cannot be read would give a blank picture, which would be saved and then match for ever.
import { whyBlank } from '../../doors/page/surface.js';
import { bitmapReaders, IS_BLANK } from '../../doors/webgl/images/bitmap.js';
import { STATE, type WebGLState } from '../../doors/webgl/state.js';

interface Picture {
  readonly width: number;
  readonly height: number;
  getContext?(kind: '2d'): { getImageData?: object } | null;
}

/** Not `gl.canvas`, to which programs for headless-gl assign a stand-in. */
export function canvasOf(gl: unknown): object {
  return (gl as { [STATE]: WebGLState })[STATE].host.element;
}

function findObstacle(picture: Picture): string | null {
  if (!picture.getContext) return null;
  if (picture.width * picture.height === 0) return `it is ${picture.width}×${picture.height}`;
  const reason = whyBlank(picture);
  if (reason || bitmapReaders.has(picture) || Reflect.get(picture, IS_BLANK)) return reason;
  const read = picture.getContext('2d')?.getImageData;
  if (read) return '_isMockFunction' in read ? 'its 2D context is a mock' : null;
  return (
    'it has neither a WebGL context of this copy of glassbox-gl nor a 2D context with getImageData. Call ' +
    'installGlobals before it gets its context, and take the canvas and the matchers from one installed copy'
  );
}

export function requireReadable(picture: Picture): void {
  const obstacle = findObstacle(picture);
  if (obstacle) throw new Error(`toMatchImage cannot read this canvas: ${obstacle}.`);
}
