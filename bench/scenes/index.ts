import type { GLContext } from '../../src/doors/desktop/index.js';
import { bloom } from './bloom.js';
import { atomics, matrices } from './compute.js';
import { deferred, multisampling, shadows } from './lit.js';
import { overdraw } from './overdraw.js';
import { lines, sprites, tessellation } from './primitives.js';
import { video } from './video.js';
import { volume } from './volume.js';
import { widgets } from './widgets.js';
import { draws } from './draws.js';
import { layers } from './layers.js';
import { march } from './march.js';
import { mesh } from './mesh.js';
import type { Scene } from './scene.js';

interface EarthExample {
  setup(gl: GLContext): unknown;
  draw(gl: GLContext, scene: unknown): void;
}

const example: EarthExample = await import(new URL('../../examples/earth/index.js', import.meta.url).href);

const earth: Scene = {
  name: 'earth',
  isFillBound: false,
  setup(gl) {
    const scene = example.setup(gl);
    return () => example.draw(gl, scene);
  },
};

export const SCENES: readonly Scene[] = [
  earth,
  mesh,
  layers,
  march,
  draws,
  bloom,
  matrices,
  deferred,
  video,
  widgets,
  overdraw,
  shadows,
  volume,
  multisampling,
  atomics,
  sprites,
  lines,
  tessellation,
];
