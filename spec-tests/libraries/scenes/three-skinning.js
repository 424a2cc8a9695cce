import * as THREE from 'three';
import { addFloor, addLights, COLORS, createStage } from './three-stage.js';

const BONES = 5;
const HEIGHT = 3;

function bentColumn() {
  const geometry = new THREE.CylinderGeometry(0.2, 0.45, HEIGHT, 48, 64).translate(0, HEIGHT / 2, 0);
  const { position } = geometry.attributes;
  const along = Array.from(
    { length: position.count },
    (_, index) => THREE.MathUtils.clamp(position.getY(index) / HEIGHT, 0, 0.999) * (BONES - 1),
  );
  geometry.setAttribute(
    'skinIndex',
    new THREE.Uint16BufferAttribute(
      along.flatMap((at) => [Math.floor(at), Math.floor(at) + 1, 0, 0]),
      4,
    ),
  );
  geometry.setAttribute(
    'skinWeight',
    new THREE.Float32BufferAttribute(
      along.flatMap((at) => [1 - (at % 1), at % 1, 0, 0]),
      4,
    ),
  );
  const mesh = new THREE.SkinnedMesh(geometry, new THREE.MeshStandardMaterial({ color: COLORS[0], roughness: 0.4 }));
  const bones = Array.from({ length: BONES }, () => new THREE.Bone());
  bones.forEach((bone, index) => {
    bone.position.y = index === 0 ? 0 : HEIGHT / (BONES - 1);
    (bones[index - 1] ?? mesh).add(bone);
  });
  mesh.bind(new THREE.Skeleton(bones));
  for (const bone of bones.slice(1)) bone.rotation.z = 0.45;
  mesh.position.x = -0.8;
  return mesh;
}

function morphedBox() {
  const geometry = new THREE.BoxGeometry(1.6, 1.6, 1.6, 24, 24, 24);
  const targetOf = (move) => {
    const target = geometry.attributes.position.clone();
    for (let index = 0; index < target.count; index++)
      target.setXYZ(index, ...move(new THREE.Vector3().fromBufferAttribute(target, index)));
    return target;
  };
  const twist = (point) => point.applyAxisAngle(new THREE.Vector3(0, 1, 0), point.y * 1.5);
  geometry.morphAttributes.position = [targetOf((point) => point.normalize()), targetOf(twist)];
  const mesh = new THREE.Mesh(geometry, new THREE.MeshStandardMaterial({ color: COLORS[1], flatShading: true }));
  mesh.morphTargetInfluences = [0.4, 0.6];
  mesh.position.set(1.6, 1.1, 0);
  return mesh;
}

export default function skinning(canvas) {
  const { scene, drawn } = createStage(canvas);
  addLights(scene);
  addFloor(scene);
  scene.add(bentColumn(), morphedBox());
  return drawn;
}
