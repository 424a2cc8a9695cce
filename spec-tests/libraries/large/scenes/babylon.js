import {
  ArcRotateCamera,
  Engine,
  HemisphericLight,
  MeshBuilder,
  Scene,
  StandardMaterial,
  Texture,
  Vector3,
} from '@babylonjs/core';
import { AdvancedDynamicTexture, Button } from '@babylonjs/gui';

export default async function knot(container) {
  const canvas = container.appendChild(document.createElement('canvas'));
  canvas.style.cssText = 'width: 100%; height: 100%';
  const engine = new Engine(canvas, true);
  const scene = new Scene(engine);
  new ArcRotateCamera('camera', 1, 1.1, 9, Vector3.Zero(), scene).attachControl();
  new HemisphericLight('sky', new Vector3(0.3, 1, 0.5), scene);
  const material = Object.assign(new StandardMaterial('checks'), { diffuseTexture: new Texture('/checks.png') });
  MeshBuilder.CreateTorusKnot('knot', { radius: 1.7, radialSegments: 96 }).material = material;
  const look = { width: '120px', height: '40px', top: '90px', color: 'white', background: 'green', cornerRadius: 10 };
  AdvancedDynamicTexture.CreateFullscreenUI('controls').addControl(
    Object.assign(Button.CreateSimpleButton('play', 'Play again'), look),
  );
  await scene.whenReadyAsync();
  engine.runRenderLoop(() => scene.render());
  for (let frame = 0; frame < 20; frame++) await new Promise(requestAnimationFrame);
}
