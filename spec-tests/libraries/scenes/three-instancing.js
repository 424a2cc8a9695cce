import * as THREE from 'three';
import { addLights, createStage } from './three-stage.js';

const SIDE = 40;

export default function instancing(canvas) {
  const { scene, drawn } = createStage(canvas);
  addLights(scene);
  const mesh = new THREE.InstancedMesh(
    new THREE.IcosahedronGeometry(0.11, 1),
    new THREE.MeshPhongMaterial(),
    SIDE * SIDE,
  );
  for (let index = 0; index < mesh.count; index++) {
    const [x, z] = [index % SIDE, Math.floor(index / SIDE)].map((step) => (step / SIDE - 0.5) * 8);
    mesh.setMatrixAt(index, new THREE.Matrix4().makeTranslation(x, 0.5 * Math.sin(x * 1.5) * Math.cos(z), z));
    mesh.setColorAt(index, new THREE.Color().setHSL(index / mesh.count, 0.7, 0.5));
  }
  scene.add(mesh);
  return drawn;
}
