import * as THREE from 'three';
import { configureTextBuilder, Text } from 'troika-three-text';

/** troika lays out text in a worker, and makes its distance fields in a second WebGL context. */
export default async function text(container) {
  const font = '/node_modules/@fontsource/tinos/files/tinos-latin-700-normal.woff';
  configureTextBuilder({ defaultFontURL: font, unicodeFontsURL: '/no-fallback-fonts' });
  const renderer = new THREE.WebGLRenderer({ antialias: true });
  renderer.setSize(container.clientWidth, container.clientHeight);
  container.append(renderer.domElement);
  const words = Object.assign(new Text(), {
    text: 'Signed distance fields, laid out in a worker',
    fontSize: 0.7,
    maxWidth: 5,
    anchorX: 'center',
    anchorY: 'middle',
    color: 0xffcc66,
    outlineWidth: 0.03,
    outlineColor: 0x803010,
  });
  await new Promise((resolve) => words.rotateY(0.3).sync(resolve));
  const scene = Object.assign(new THREE.Scene(), { background: new THREE.Color(0x26303f) }).add(words);
  renderer.render(scene, new THREE.PerspectiveCamera(45, 4 / 3).translateZ(5.5));
}
