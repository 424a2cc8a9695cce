/** The desktop scenes beside Mesa's llvmpipe. */
import type { GLContext } from '../src/doors/desktop/index.js';
import * as measure from './measure.js';
import type { Scene } from './scenes/scene.js';

const { WIDTH: width, HEIGHT: height } = measure;

interface Mesa {
  createMesaContext(options: { width: number; height: number }): GLContext;
}

export async function compareWithMesa(scenes: readonly Scene[]): Promise<void> {
  const { createMesaContext }: Mesa = await import(new URL('../spec-tests/support/mesa.ts', import.meta.url).href);
  const probe = createMesaContext({ width: 1, height: 1 });
  const peer = probe.getString(probe.VERSION);
  probe.destroy();
  const ratios: number[] = [];
  const rows = scenes.map((scene) => {
    const contexts = [measure.createContext({ width, height }), createMesaContext({ width, height })];
    const [ours, mesa] = contexts.map((gl) => measure.rendererOf(gl, scene));
    const [ourTime, mesaTime] = measure.timeInterleaved([ours.frame, mesa.frame]);
    measure.saveImage(scene.name, ours.pixels, width, height);
    measure.saveImage(`${scene.name}-llvmpipe`, mesa.pixels, width, height);
    ours.destroy();
    mesa.destroy();
    ratios.push(ourTime / mesaTime);
    const agreement = measure.percent(measure.shareWithin(ours.pixels, mesa.pixels, 8));
    return [
      scene.name,
      measure.milliseconds(ourTime),
      measure.milliseconds(mesaTime),
      measure.ratio(ourTime / mesaTime),
      agreement,
    ];
  });
  rows.push(['geometric mean', '', '', measure.ratio(measure.geometricMean(ratios))]);
  const header = ['scene', 'glassbox-gl', 'llvmpipe', 'ratio', 'pixels within 8/255'];
  measure.printTable(`Frame time with readback, ${width}×${height}, beside ${peer}`, header, rows);
}
