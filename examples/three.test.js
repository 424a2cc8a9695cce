import * as THREE from 'three';

test('a cube', () => {
  const renderer = new THREE.WebGLRenderer({ antialias: true });
  renderer.setSize(256, 256);
  const camera = new THREE.PerspectiveCamera();
  camera.position.set(1.5, 1.5, 2);
  camera.lookAt(0, 0, 0);
  const cube = new THREE.Mesh(new THREE.BoxGeometry(), new THREE.MeshNormalMaterial());
  renderer.render(new THREE.Scene().add(cube), camera);
  expect(renderer.domElement).toMatchImage();
  expect(renderer.getContext()).toHaveNoGLErrors();
});
