import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as THREE from 'three';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { createCanvas } from '../../src/doors/page/index.js';
import { diff } from '../../src/tools/cli/diff.js';
import { inspect } from '../../src/tools/inspect/index.js';

const scratch = mkdtempSync(join(tmpdir(), 'glassbox-diff-'));
afterAll(() => rmSync(scratch, { recursive: true }));

function build() {
  const map = new THREE.DataTexture(
    Uint8Array.from({ length: 64 }, (_, at) => (at % 4 === 3 ? 255 : at * 41)),
    4,
    4,
  );
  map.needsUpdate = true;
  const wall = new THREE.Mesh(new THREE.PlaneGeometry(2, 2), new THREE.MeshBasicMaterial({ map }));
  const box = new THREE.Mesh(new THREE.BoxGeometry(), new THREE.MeshLambertMaterial({ color: 0xff8000 }));
  const sun = new THREE.DirectionalLight(0xffffff, 2);
  sun.position.set(1, 2, 3);
  wall.position.set(-0.5, 0, -1);
  box.position.x = 0.5;
  box.renderOrder = 1;
  return { scene: new THREE.Scene().add(wall, box, sun), map, wall, box, sun };
}

function record(name: string, plant: (parts: ReturnType<typeof build>) => unknown): string {
  const canvas = createCanvas(32, 32);
  const renderer = new THREE.WebGLRenderer({ canvas, context: canvas.getContext('webgl2', { antialias: false })! });
  const camera = new THREE.PerspectiveCamera();
  camera.position.z = 3;
  const parts = build();
  plant(parts);
  const recording = inspect(renderer.getContext()).record();
  renderer.render(parts.scene, camera);
  recording.stop();
  writeFileSync(join(scratch, name), recording.save());
  return join(scratch, name);
}

function compare(...paths: string[]) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  try {
    return { code: diff(paths), text: log.mock.calls.join('\n') };
  } finally {
    log.mockRestore();
  }
}

describe('glassbox diff, on a three.js scene,', () => {
  let original: string;
  beforeAll(() => void (original = record('original', () => {})));

  it.each<[string, Parameters<typeof record>[1], number, RegExp]>([
    [
      'a colour',
      ({ box }) => box.material.color.set(0xff0000),
      1,
      /uniform diffuse\n +A: \(1, 0\.2\d+, 0\)\n +B: \(1, 0, 0\)/,
    ],
    ['a light', ({ sun }) => (sun.intensity = 1), 1, /uniform directionalLights\[0\].color\n +A: \(2, 2, 2\)/],
    ['a texel', ({ map }) => (map.image.data![20] = 0), 0, /texture map \(texture \d+\), 1 texel, first at \(1, 1\)/],
    [
      'a filter',
      ({ map }) => (map.magFilter = THREE.LinearFilter),
      0,
      /texture map, TEXTURE_MAG_FILTER\n +A: NEAREST\n +B: LINEAR/,
    ],
    [
      'state',
      ({ box }) => (box.material.depthFunc = THREE.GreaterDepth),
      1,
      /state: depth test\n +A: LEQUAL\n +B: GREATER/,
    ],
    [
      'a vertex',
      ({ wall }) => wall.geometry.attributes.position.setY(1, 0.5),
      0,
      /attribute position of vertex 2\n +A: \(1, 1, 0\)\n +B: \(1, 0.5, 0\)/,
    ],
    [
      'the background',
      ({ scene }) => (scene.background = new THREE.Color(0x0000ff)),
      0,
      /before the draw, \d+ pixels[^]*B: \(0, 0, 1, 1\), from clear\(/,
    ],
    ['a missing object', ({ wall }) => (wall.visible = false), 0, /an extra draw\n +A: makes this draw/],
    [
      'a line of a shader',
      ({ box }) => {
        box.material.onBeforeCompile = (shader) =>
          (shader.fragmentShader = shader.fragmentShader.replace(
            'vec4( diffuse, opacity )',
            'vec4( diffuse.bgr, opacity )',
          ));
      },
      1,
      /fragment shader, line \d+\n.*\n +B: vec4 diffuseColor = vec4\( diffuse.bgr/,
    ],
  ])('names %s, and nothing else', (name, plant, draw, cause) => {
    const { code, text } = compare(original, record(name, plant));
    expect(text).toContain(`part at draw ${draw}.`);
    expect(text).toMatch(cause);
    expect([code, /What differs:\n([^]*?)\n\n/.exec(text)![1].split('\n').length], text).toEqual([1, 3]);
  });

  it('passes over a change that does not show', () => {
    const changed = record('hidden', ({ box }) => box.geometry.attributes.normal.setX(21, 1));
    expect(compare(original, changed)).toEqual({ code: 0, text: expect.stringContaining('the same pictures') });
  });
});
