import * as THREE from 'three';
import { RoomEnvironment } from 'three/addons/environments/RoomEnvironment.js';
import { addFloor, addShapes, COLORS, createStage } from './three-stage.js';

const FINISHES = [
  { clearcoat: 1, clearcoatRoughness: 0.1, roughness: 0.5 },
  { metalness: 1, roughness: 0.2, iridescence: 0.6 },
  { sheen: 1, sheenColor: 0xffffff, roughness: 0.8 },
];

export default function physical(canvas) {
  const { renderer, scene, drawn } = createStage(canvas);
  renderer.toneMapping = THREE.ACESFilmicToneMapping;
  scene.environment = new THREE.PMREMGenerator(renderer).fromScene(new RoomEnvironment(), 0.04).texture;
  addFloor(scene);
  addShapes(scene, (index) => new THREE.MeshPhysicalMaterial({ color: COLORS[index], ...FINISHES[index] }));
  return drawn;
}
