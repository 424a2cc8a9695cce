// The pictures whose digests are pinned. Each takes the package's functions, so any release can draw them.
import { createHash } from 'node:crypto';
import { SCENES } from '../../bench/scenes/index.js';
import { FEATURE_OPTIONS, FEATURES } from './feature-pictures.js';

const SMALL = { width: 192, height: 108 };
const EXAMPLES = [
  'atlas-to-array',
  'compute-particles',
  'cube-map-sky',
  'geometry-polygons',
  'layer-view',
  'mixed-pipeline',
  'offscreen-multisampling',
  'shadow-map',
  'shared-uniform-block',
  'tessellated-disc',
];
const BENCHMARKS = ['earth', 'mesh', 'layers', 'march', 'draws'];
const LIBRARY_SCENES = ['regl', 'three-shadows', 'three-instancing', 'three-skinning', 'three-post-processing'];

function readBack(gl, width, height) {
  const data = new Uint8Array(width * height * 4);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, data);
  return { width, height, data };
}

function onDesktop({ createContext }, options, draw) {
  const gl = createContext({ ...options, throwOnError: true });
  draw(gl);
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, 0);
  const picture = readBack(gl, options.width, options.height);
  gl.destroy();
  return picture;
}

async function example(api, name) {
  const { options, default: draw } = await import(`../../examples/${name}.js`);
  return onDesktop(api, options, draw);
}

async function libraryScene({ createCanvas }, name) {
  const { default: scene } = await import(`../libraries/scenes/${name}.js`);
  const { gl, frame } = await scene(createCanvas(SMALL.width, SMALL.height, { throwOnError: true }));
  frame();
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  const picture = readBack(gl, SMALL.width, SMALL.height);
  gl.getExtension('WEBGL_lose_context').loseContext();
  return picture;
}

export const PICTURES = Object.fromEntries([
  ...EXAMPLES.map((name) => [`example: ${name}`, (api) => example(api, name)]),
  ...SCENES.filter(({ name }) => BENCHMARKS.includes(name)).map(({ name, setup }) => [
    `benchmark: ${name}`,
    (api) => onDesktop(api, SMALL, (gl) => setup(gl, 0.04)()),
  ]),
  ...Object.entries(FEATURES).map(([name, draw]) => [name, (api) => onDesktop(api, FEATURE_OPTIONS, draw)]),
  ...LIBRARY_SCENES.map((name) => [`WebGL: ${name}`, (api) => libraryScene(api, name)]),
]);

export const digestOf = ({ data }) => createHash('sha256').update(data).digest('hex').slice(0, 24);
