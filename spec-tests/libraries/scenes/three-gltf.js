import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { addLights, createStage } from './three-stage.js';

export default async function gltf(canvas, fixtures) {
  const { scene, drawn } = createStage(canvas);
  addLights(scene);
  scene.add((await new GLTFLoader().loadAsync(new URL('vase.gltf', fixtures).href)).scene);
  return drawn;
}
