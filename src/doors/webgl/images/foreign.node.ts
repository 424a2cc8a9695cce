// Other packages' images in Node. The browser build takes foreign.browser.ts instead.
import { createRequire } from 'node:module';

type CanvasLibrary = typeof import('@napi-rs/canvas');

const copies = new Map<string, CanvasLibrary[]>();

/** The program's copy of a package, and the one beside us. */
function installed(name: string): CanvasLibrary[] {
  const key = `${name} ${process.cwd()}`;
  const load = (base: string): CanvasLibrary[] => {
    try {
      return [createRequire(base)(name)];
    } catch {
      return [];
    }
  };
  if (!copies.has(key)) copies.set(key, [`${process.cwd()}/`, import.meta.url].flatMap(load));
  return copies.get(key)!;
}

/** An `Image` of `canvas` or `@napi-rs/canvas` shows its pixels only to its own package, which the program has loaded. */
export function drawForeignImage(image: object, width: number, height: number): ImageData | null {
  for (const name of ['@napi-rs/canvas', 'canvas']) {
    for (const library of installed(name)) {
      if (!(image instanceof library.Image)) continue;
      const drawing = library.createCanvas(width, height).getContext('2d');
      drawing.drawImage(image, 0, 0, width, height);
      return drawing.getImageData(0, 0, width, height) as ImageData;
    }
  }
  return null;
}

/** An `ImageData` of `@napi-rs/canvas` on the same bytes, if that package is installed. */
export function foreignImageData(data: Uint8ClampedArray, width: number, height: number): object | null {
  const [library] = installed('@napi-rs/canvas');
  try {
    return library ? new library.ImageData(data, width, height) : null;
  } catch {
    // It refuses some arrays that we take.
    return null;
  }
}
