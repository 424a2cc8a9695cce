import { describe, expect, it, onTestFinished } from 'vitest';
import * as computeParticles from '../../examples/compute-particles.js';
import * as geometryPolygons from '../../examples/geometry-polygons.js';
import * as mixedPipeline from '../../examples/mixed-pipeline.js';
import * as sharedUniformBlock from '../../examples/shared-uniform-block.js';
import * as tessellatedDisc from '../../examples/tessellated-disc.js';
import { openGl, pixelAt } from '../support/gl.js';
import { createMesaContext, hasMesa } from '../support/mesa.js';

function draw(example) {
  const gl = openGl(example.options);
  return { gl, result: example.default(gl) };
}

function expectColors(example, probes: [x: number, y: number, color: number[]][]): void {
  const { gl } = draw(example);
  for (const [x, y, color] of probes) {
    color.forEach((channel, index) =>
      expect(Math.abs(pixelAt(gl, x, y)[index] - channel), `at ${x}, ${y}`).toBeLessThan(4),
    );
  }
}

it('turns and tints both squares from one uniform block', () => {
  const [tint, background] = [
    [255, 153, 51],
    [0, 0, 51],
  ];
  expectColors(sharedUniformBlock, [
    [120, 210, tint],
    [180, 180, background],
    [360, 210, tint],
    [420, 180, background],
    [360, 120, [0, 0, 0]],
  ]);
});

it('draws each outline with each shade', () => {
  const [white, blue] = [
    [255, 255, 255],
    [0, 102, 255],
  ];
  expectColors(mixedPipeline, [
    [143, 143, [255, 255, 0]],
    [240, 80, [128, 128, 0]],
    [300, 140, white],
    [140, 300, blue],
    [240, 290, blue],
    [300, 300, white],
  ]);
});

it('makes a polygon of each point', () => {
  const background = [0, 0, 51];
  expectColors(geometryPolygons, [
    [80, 80, [255, 0, 51]],
    [80, 30, background],
    [240, 30, [255, 85, 51]],
    [80, 240, [255, 170, 51]],
    [290, 215, [255, 255, 51]],
  ]);
});

it('rounds the disc as the tessellation level rises', () => {
  const { gl } = draw(tessellatedDisc);
  const covered = [0, 200, 400].map(
    (x) => gl.readPixels(x, 0, 200, 200, gl.BLUE, gl.UNSIGNED_BYTE)!.filter(Boolean).length / (Math.PI * 90 * 90),
  );
  expect(covered[0]).toBeCloseTo(2 / Math.PI, 1);
  expect(covered[1]).toBeLessThan(covered[2]);
  expect(covered[2]).toBeCloseTo(1, 1);
});

it('shows the moved particles through the map and on screen', () => {
  const { gl, result } = draw(computeParticles);
  // The first particle goes straight up at 1.3 for one second, under a gravity of 2 applied in 60 steps.
  const expected = [0, -0.5 + 1.3 - 61 / 60, 0, -0.7];
  expected.forEach((value, index) => expect(result[index]).toBeCloseTo(value, 4));
  expect(pixelAt(gl, 200, Math.floor((expected[1] + 1) * 200))[0]).toBeGreaterThan(150);
});

describe.skipIf(!hasMesa())('Mesa draws the same', () => {
  it.each(Object.entries({ sharedUniformBlock, mixedPipeline, geometryPolygons }))('%s', (_, example) => {
    const { width, height } = example.options;
    const mesa = createMesaContext(example.options);
    onTestFinished(() => mesa.destroy());
    example.default(mesa);
    const [ours, theirs] = [draw(example).gl, mesa].map((gl) => {
      const pixels = new Uint8Array(width * height * 4);
      gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
      return pixels;
    });
    expect(ours.filter((value, index) => Math.abs(value - theirs[index]) > 2).length).toBeLessThan(ours.length / 500);
  });
});
