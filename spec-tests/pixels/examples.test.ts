import { describe, expect, test } from 'vitest';
import { openGl, reportsOf } from '../support/gl.js';
import { createMesaContext, hasMesa } from '../support/mesa.js';
import { expectClose } from './support.js';

/** The red, green and blue at a place given from the top left, as in the saved picture. */
type Probe = (x: number, y: number) => number[];

const EXAMPLES = new URL('../../examples/', import.meta.url);

const brightness = (color: number[]) => color[0] + color[1] + color[2];

const CHECKS: Record<string, (at: Probe) => void> = {
  'atlas-to-array.js': (at) => {
    expect([at(20, 20), at(276, 20 + 32), at(276, 20 + 64), at(276, 20 + 128)]).toEqual([
      [46, 110, 190],
      [226, 204, 140],
      [84, 160, 70],
      [130, 126, 124],
    ]);
  },
  'layer-view.js': (at) => {
    expect([at(20, 20), at(160, 160)]).toEqual([
      [60, 170, 110],
      [255, 255, 255],
    ]);
  },
  'cube-map-sky.js': (at) => {
    expect(brightness(at(125, 128)), 'the sun').toBeGreaterThan(700);
    expect(at(410, 130)[2], 'the sky in the ball').toBeGreaterThan(at(410, 130)[0] * 3);
    expect(brightness(at(410, 260)), 'the ground in the ball').toBeLessThan(120);
  },
  'shadow-map.js': (at) => {
    expect(brightness(at(350, 190)), 'shadow on the floor').toBeLessThan(brightness(at(350, 270)) / 2);
    expect(at(350, 270), 'no acne').toEqual(at(351, 271));
  },
  'offscreen-multisampling.js': (at) => {
    const shades = (left: number) =>
      new Set(Array.from({ length: 240 * 40 }, (_, index) => at(left + (index % 240), 40 + Math.floor(index / 240))[0]))
        .size;
    expect([shades(0), shades(240)]).toEqual([2, 5]);
  },
  'earth/immediate.js': (at) => {
    const [sahara, ocean] = [at(520, 440), at(400, 450)];
    expect(sahara[0]).toBeGreaterThan(sahara[2] + 40);
    expect(ocean[2]).toBeGreaterThan(ocean[0] + 40);
    expect(brightness(at(900, 420)), 'the night side').toBeLessThan(40);
  },
  'earth/index.js': (at) => {
    const [sahara, ocean, glint, cairo] = [at(520, 520), at(470, 470), at(358, 515), at(761, 424)];
    expect(sahara[0]).toBeGreaterThan(sahara[2] + 40);
    expect(ocean[2]).toBeGreaterThan(ocean[0] + 40);
    expect(brightness(glint)).toBeGreaterThan(600);
    expect(brightness(cairo)).toBeGreaterThan(brightness(at(740, 500)) + 400);
  },
};

describe.each(Object.keys(CHECKS))('examples/%s', (file) => {
  let ours: any;
  const load = () => import(new URL(file, EXAMPLES).href);
  const frame = (gl: any, { width, height }: any) => gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE);

  test('draws its picture without an error or warning', async () => {
    const { default: run, options } = await load();
    const gl = openGl(options);
    expect(reportsOf(gl, () => run(gl))).toEqual([]);
    ours = frame(gl, options);
    CHECKS[file]((x, y) => [...ours.subarray(((options.height - 1 - y) * options.width + x) * 4).subarray(0, 3)]);
  });

  test.skipIf(!hasMesa())('has 99% of its pixels within 8/255 of Mesa', async () => {
    const { default: run, options } = await load();
    const mesa = createMesaContext(options);
    run(mesa);
    const theirs = frame(mesa, options);
    mesa.destroy();
    expectClose(ours, theirs, 8, options.width * options.height * 0.01);
  });
});
