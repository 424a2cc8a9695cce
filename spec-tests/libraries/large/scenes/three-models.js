import * as THREE from 'three';
import { DRACOLoader } from 'three/addons/loaders/DRACOLoader.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { KTX2Loader } from 'three/addons/loaders/KTX2Loader.js';

const LIBRARIES = '/node_modules/three/examples/jsm/libs';

/** Two Draco meshes, with a WebP and a KTX2 texture, and a caption from a 2D canvas. */
export default async function models(container) {
  const renderer = new THREE.WebGLRenderer({ antialias: true });
  renderer.setSize(container.clientWidth, container.clientHeight);
  container.append(renderer.domElement);
  const loader = new GLTFLoader()
    .setDRACOLoader(new DRACOLoader().setDecoderPath(`${LIBRARIES}/draco/gltf/`))
    .setKTX2Loader(new KTX2Loader().setTranscoderPath(`${LIBRARIES}/basis/`).detectSupport(renderer));
  const scene = new THREE.Scene();
  scene.background = new THREE.Color(0x26303f);
  const loaded = await Promise.all(['/webp.glb', '/ktx2.glb'].map((url) => loader.loadAsync(url)));
  loaded.forEach((gltf, index) => scene.add(gltf.scene.translateX(index * 2.8 - 1.4)));
  const canvas = Object.assign(document.createElement('canvas'), { width: 256, height: 64 });
  Object.assign(canvas.getContext('2d'), { font: 'bold 34px Arial', fillStyle: 'gold' }).fillText(
    'WebP & KTX2',
    10,
    44,
  );
  const caption = new THREE.Sprite(new THREE.SpriteMaterial({ map: new THREE.CanvasTexture(canvas) }));
  caption.scale.set(4, 1, 1);
  scene.add(caption.translateY(1.8), new THREE.HemisphereLight(0xffffff, 0x333333, 3));
  renderer.render(scene, new THREE.PerspectiveCamera(45, 4 / 3).translateZ(6));
}
