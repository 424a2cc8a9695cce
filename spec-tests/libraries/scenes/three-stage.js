// What the three.js scenes share. A scene takes a canvas, and gives what draws a frame and the context that it draws in.
import * as THREE from 'three';

export function createStage(canvas) {
  const renderer = new THREE.WebGLRenderer({ canvas, antialias: true });
  const scene = new THREE.Scene();
  scene.background = new THREE.Color(0x26303f);
  const camera = new THREE.PerspectiveCamera(40, canvas.width / canvas.height, 0.1, 50);
  camera.position.set(0, 2.6, 6.5);
  camera.lookAt(0, 0.6, 0);
  const drawn = { gl: renderer.getContext(), frame: () => renderer.render(scene, camera) };
  return { renderer, scene, camera, drawn };
}

export function addLights(scene) {
  const sun = new THREE.DirectionalLight(0xfff2dd, 2.5);
  sun.position.set(3, 6, 4);
  scene.add(sun, new THREE.HemisphereLight(0xbbccff, 0x332211, 0.8));
  return sun;
}

export function checkerTexture(size = 128) {
  const texels = new Uint8Array(size * size * 4).map((_, index) => {
    const [channel, x, y] = [index % 4, (index >> 2) % size, Math.floor(index / 4 / size)];
    return channel === 3 ? 255 : ((x ^ y) & 32 ? 200 : 140) - channel * 12;
  });
  const texture = new THREE.DataTexture(texels, size, size);
  texture.colorSpace = THREE.SRGBColorSpace;
  texture.wrapS = texture.wrapT = THREE.RepeatWrapping;
  texture.magFilter = THREE.LinearFilter;
  texture.minFilter = THREE.LinearMipmapLinearFilter;
  texture.generateMipmaps = texture.needsUpdate = true;
  return texture;
}

export function addFloor(scene) {
  const map = checkerTexture();
  map.repeat.set(3, 3);
  const floor = new THREE.Mesh(new THREE.PlaneGeometry(12, 12), new THREE.MeshStandardMaterial({ map }));
  floor.rotation.x = -Math.PI / 2;
  scene.add(floor);
  return floor;
}

export function addShapes(scene, materialFor) {
  const shapes = [
    new THREE.SphereGeometry(0.8, 48, 24),
    new THREE.TorusKnotGeometry(0.6, 0.22, 128, 20),
    new THREE.BoxGeometry(1.2, 1.2, 1.2),
  ];
  return shapes.map((geometry, index) => {
    const mesh = new THREE.Mesh(geometry, materialFor(index));
    mesh.position.set((index - 1) * 2.3, 1.05, 0);
    mesh.rotation.y = 0.5;
    scene.add(mesh);
    return mesh;
  });
}

export const COLORS = [0xe0603a, 0x4aa0e0, 0x7ac060];
