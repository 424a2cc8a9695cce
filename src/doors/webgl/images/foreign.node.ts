// Other packages' images in Node. The browser build takes foreign.browser.ts instead.
import { createRequire } from 'node:module';

/** An `Image` of `canvas` or `@napi-rs/canvas` shows its pixels only to its own package, which the program has loaded. */
export function drawForeignImage(image: object, width: number, height: number): ImageData | null {
  for (const base of [`${process.cwd()}/`, import.meta.url]) {
    for (const name of ['@napi-rs/canvas', 'canvas']) {
      try {
        const library = createRequire(base)(name);
        if (!(image instanceof library.Image)) continue;
        const drawing = library.createCanvas(width, height).getContext('2d');
        drawing.drawImage(image, 0, 0, width, height);
        return drawing.getImageData(0, 0, width, height);
      } catch {
        // Not installed there.
      }
    }
  }
  return null;
}
