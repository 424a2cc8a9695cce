// A three.js scene whose orange sphere comes out green.
import { createCanvas, installGlobals } from 'glassbox-gl/webgl';
import * as THREE from 'three';
import { addFloor, addLights, addShapes, COLORS, createStage } from '../libraries/scenes/three-stage.js';

installGlobals();
const { renderer, scene, camera } = createStage(createCanvas(640, 400));
addLights(scene);
addFloor(scene);
const [sphere] = addShapes(scene, (index) => new THREE.MeshStandardMaterial({ color: COLORS[index], roughness: 0.4 }));
sphere.material.onBeforeCompile = (shader) => {
  shader.uniforms.gain = { value: 1.25 };
  shader.fragmentShader = `uniform float gain;\n${shader.fragmentShader}`.replace(
    '#include <opaque_fragment>',
    'outgoingLight = outgoingLight.grb * gain;\n#include <opaque_fragment>',
  );
};
renderer.render(scene, camera);
