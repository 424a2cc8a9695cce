import { ArcRotateCamera } from '@babylonjs/core/Cameras/arcRotateCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import '@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js';
import { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { Color3, Vector3 } from '@babylonjs/core/Maths/math.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { CreateSphere } from '@babylonjs/core/Meshes/Builders/sphereBuilder.js';
import { CreateTorusKnot } from '@babylonjs/core/Meshes/Builders/torusKnotBuilder.js';
import { Scene } from '@babylonjs/core/scene.js';

export default async function shadowed(canvas) {
  const engine = new Engine(canvas, true);
  const scene = new Scene(engine);
  new ArcRotateCamera('camera', -1.3, 1.15, 7, new Vector3(0, 0.7, 0), scene);
  new HemisphericLight('sky', Vector3.Up(), scene).intensity = 0.4;
  const sun = new DirectionalLight('sun', new Vector3(-1, -2, 1), scene);
  sun.position.set(4, 8, -4);
  // The bias below is a share of this range.
  Object.assign(sun, { shadowMinZ: 1, shadowMaxZ: 20 });
  const shadows = new ShadowGenerator(1024, sun);
  shadows.usePercentageCloserFiltering = true;
  shadows.bias = 0.002;

  const ground = CreateGround('ground', { width: 9, height: 9 }, scene);
  ground.material = Object.assign(new StandardMaterial('ground', scene), { diffuseColor: new Color3(0.6, 0.6, 0.5) });
  const squares = new Uint8Array(64 * 64 * 4).map((_, index) => (((index >> 2) ^ (index >> 8)) & 8 ? 255 : 150));
  ground.material.diffuseTexture = Object.assign(RawTexture.CreateRGBATexture(squares, 64, 64, scene), {
    anisotropicFilteringLevel: 8,
    wrapU: RawTexture.WRAP_ADDRESSMODE,
    wrapV: RawTexture.WRAP_ADDRESSMODE,
    uScale: 4,
    vScale: 4,
  });
  ground.receiveShadows = true;
  const knot = CreateTorusKnot('knot', { radius: 0.6, tube: 0.2, radialSegments: 96 }, scene);
  knot.position.set(1.4, 1.2, 0);
  knot.material = Object.assign(new StandardMaterial('knot', scene), { diffuseColor: new Color3(0.3, 0.6, 0.9) });
  const ball = CreateSphere('ball', { diameter: 1.8 }, scene);
  ball.position.set(-1.4, 0.9, 0);
  ball.material = Object.assign(new PBRMaterial('ball', scene), {
    albedoColor: new Color3(0.9, 0.3, 0.1),
    metallic: 0.1,
    roughness: 0.35,
  });
  shadows.addShadowCaster(knot).addShadowCaster(ball);
  await scene.whenReadyAsync(true);
  await shadows.forceCompilationAsync();
  return { gl: canvas.getContext('webgl2'), frame: () => scene.render() };
}
