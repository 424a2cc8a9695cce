import * as THREE from 'three';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { UnrealBloomPass } from 'three/addons/postprocessing/UnrealBloomPass.js';
import { addFloor, addLights, addShapes, COLORS, createStage } from './three-stage.js';

export default function postProcessing(canvas) {
  const { renderer, scene, camera, drawn } = createStage(canvas);
  renderer.toneMapping = THREE.ReinhardToneMapping;
  addLights(scene);
  addFloor(scene);
  addShapes(
    scene,
    (index) =>
      new THREE.MeshStandardMaterial({
        color: COLORS[index],
        emissive: COLORS[index],
        emissiveIntensity: index === 1 ? 4 : 0,
      }),
  );
  const composer = new EffectComposer(renderer);
  composer.addPass(new RenderPass(scene, camera));
  composer.addPass(new UnrealBloomPass(new THREE.Vector2(canvas.width, canvas.height), 0.8, 0.4, 0.8));
  composer.addPass(new OutputPass());
  return { ...drawn, frame: () => composer.render(0) };
}
