/** The desktop scenes with the sanitizer and without it. */
import * as measure from './measure.js';
import type { Scene } from './scenes/scene.js';

const { WIDTH: width, HEIGHT: height } = measure;

export function compareWithSanitizer(scenes: readonly Scene[]): void {
  const rows = scenes.map((scene) => {
    const [plain, checked] = [false, true].map((sanitize) =>
      measure.rendererOf(measure.createContext({ width, height, sanitize }), scene),
    );
    const [off, on] = measure.timeInterleaved([plain.frame, checked.frame]);
    const agreement = measure.percent(measure.shareWithin(plain.pixels, checked.pixels, 0));
    plain.destroy();
    checked.destroy();
    return [scene.name, measure.milliseconds(off), measure.milliseconds(on), measure.ratio(on / off), agreement];
  });
  const header = ['scene', 'off', 'on', 'ratio', 'identical pixels'];
  measure.printTable(`Frame time with the sanitizer, ${width}×${height}`, header, rows);
}
