import { readFileSync } from 'node:fs';
import * as THREE from 'three';
import { describe, expect, it } from 'vitest';
import { createCanvas } from '../../src/doors/page/index.js';
import { inspect } from '../../src/tools/inspect/index.js';
import { toHaveNoLeaks } from '../../src/tools/testing/index.js';

function stage(material) {
  const canvas = createCanvas(32, 32);
  const gl = canvas.getContext('webgl2', { debug: true })!;
  const renderer = new THREE.WebGLRenderer({ canvas, context: gl });
  const mesh = new THREE.Mesh(new THREE.BoxGeometry(), material);
  const camera = new THREE.PerspectiveCamera();
  camera.position.z = 3;
  return { gl, renderer, mesh, camera, scene: new THREE.Scene().add(mesh) };
}

describe('in a three.js scene', () => {
  it('the leak check finds a missing dispose(), with the line that made the object', () => {
    const map = new THREE.DataTexture(new Uint8Array(1024).fill(255), 16, 16);
    map.needsUpdate = true;
    const { gl, renderer, mesh, camera, scene } = stage(new THREE.MeshBasicMaterial({ map }));
    const since = inspect(gl).objects();
    renderer.render(scene, camera); // three.js makes its GL objects here.
    mesh.geometry.dispose();
    mesh.material.dispose();
    renderer.resetState();

    const leaks = inspect(gl).leaks({ since });
    expect(leaks).toMatchObject([{ kind: 'texture', bytes: 1024, deleted: false }]);
    const [, file, line] = /^(.*):(\d+):\d+$/.exec(leaks[0].createdAt!)!;
    expect(readFileSync(file, 'utf8').split('\n')[Number(line) - 1]).toContain('makes its GL objects here');
    expect(inspect(gl).explain(leaks[0])).toMatch(/through .*three\.module\.js:\d+/);
    expect(toHaveNoLeaks(gl, { since }).message()).toContain(
      `texture ${leaks[0].name} (1 KiB) was never deleted; made at ${file}:${line}`,
    );
    map.dispose();
    expect(toHaveNoLeaks(gl, { since }).pass).toBe(true);
  });

  it('a first round leaves out the table that three.js makes for standard materials', () => {
    const { gl, renderer, mesh, camera, scene } = stage(new THREE.MeshStandardMaterial());
    const leaksOfRound = () => {
      const since = inspect(gl).objects();
      renderer.render(scene, camera);
      mesh.geometry.dispose();
      mesh.material.dispose();
      renderer.resetState();
      return inspect(gl).leaks({ since });
    };
    expect(leaksOfRound()).toMatchObject([{ kind: 'texture', bytes: 1024 }]);
    expect(leaksOfRound()).toEqual([]);
  });

  it('a recording has every call of a frame', () => {
    const { gl, renderer, camera, scene } = stage(new THREE.MeshNormalMaterial());
    const recording = inspect(gl).record();
    renderer.render(scene, camera);
    recording.stop();
    const calls = recording.toJSON().steps.map(({ call }) => call);
    expect(calls.join('\n')).toMatch(/uniformMatrix4fv\(location of projectionMatrix, false, \[2.14451, 0, 0, 0, 0,/);
    expect(calls).toContain('drawElements(TRIANGLES, 36, UNSIGNED_SHORT, 0)');
  });

  it('whyBlack blames the metalness of a metal with nothing to reflect, and not its emissive', () => {
    const { gl, renderer, camera, scene, mesh } = stage(new THREE.MeshStandardMaterial({ metalness: 1 }));
    renderer.render(scene.add(new THREE.AmbientLight()), camera);
    expect(
      inspect(gl)
        .whyBlack()
        .map(({ message }) => message),
    ).toEqual([expect.stringContaining('metalness is 1')]);
    mesh.material.metalness = 0;
    renderer.render(scene, camera);
    expect(inspect(gl).whyBlack()).toEqual([]);
  });

  it('whyBlack tells a missing light from a camera that looks away, and from a working scene', () => {
    const { gl, renderer, camera, scene, mesh } = stage(new THREE.MeshLambertMaterial());
    const causes = () => {
      renderer.render(scene, camera);
      return inspect(gl)
        .whyBlack()
        .map(({ cause, message }) => `${cause} ${message}`)
        .join();
    };
    expect(causes()).toMatch(/^unset-uniform.*ambientLightColor/);
    scene.add(new THREE.AmbientLight());
    expect(causes()).toBe('');
    mesh.frustumCulled = false;
    camera.position.z = -3;
    expect(causes()).toMatch(/^clipped.*behind the camera/);
  });
});
