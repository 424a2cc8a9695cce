import * as THREE from 'three';
import { addFloor, addLights, addShapes, COLORS, createStage } from './three-stage.js';

export default function shadows(canvas) {
  const { renderer, scene, drawn } = createStage(canvas);
  renderer.shadowMap.enabled = true;
  const sun = addLights(scene);
  const lamp = new THREE.PointLight(0xffaa66, 20);
  lamp.position.set(-1.2, 3, 1.5);
  scene.add(lamp);
  sun.castShadow = lamp.castShadow = true;
  sun.shadow.mapSize.set(1024, 1024);
  sun.shadow.normalBias = lamp.shadow.normalBias = 0.03;
  addFloor(scene).receiveShadow = true;
  for (const mesh of addShapes(
    scene,
    (index) => new THREE.MeshStandardMaterial({ color: COLORS[index], roughness: 0.5 }),
  )) {
    mesh.castShadow = mesh.receiveShadow = true;
  }
  return drawn;
}
