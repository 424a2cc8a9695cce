// Every pixel of random lookups against the equations of the specification, with no outliers and no need of Mesa.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cover, renderFloats, useCover } from './drawing.js';
import { baseLod, clamp, COMPARISONS, footprint, sample } from './reference-sampler.js';
import { firstOf, SAMPLED } from './sampled-textures.js';
import {
  between,
  createTexture,
  fitSize,
  forAll,
  oneOf,
  open,
  randomBytes,
  randomFrom,
  seeds,
  setEnabled,
  upload,
  volume,
} from './support.js';

const EDGE = 16;
/** Derivatives are tiny, so that a quad has one scale even on a cube. The sampler's bias makes up for it. */
const SHRINK = 8;
const LOD_ERROR = 0.005;
const COLOR_ERROR = 6e-4;
/** In texels. Weights may have 8 bits where texels do. */
const positionError = (format: string) => (/^R[GBA]*8$/.test(format) ? 1 / 400 : 1e-4);

const wraps = oneOf('CLAMP_TO_EDGE REPEAT MIRRORED_REPEAT CLAMP_TO_BORDER MIRROR_CLAMP_TO_EDGE');
const cases = fc.record({
  lookup: oneOf('texture texture texture bias textureLod textureGrad textureGather'),
  format: oneOf('RGBA8 RGBA8 RGB8 RG8 R8 SRGB8_ALPHA8 RGBA16 RGBA16F RGBA32F DEPTH_COMPONENT32F DEPTH_COMPONENT32F'),
  size: fc.tuple(fc.constantFrom(8, 4, 7, 16, 1), fc.constantFrom(8, 5, 2), fc.constantFrom(4, 3)),
  minFilter: oneOf(`NEAREST LINEAR NEAREST_MIPMAP_NEAREST LINEAR_MIPMAP_NEAREST NEAREST_MIPMAP_LINEAR
    LINEAR_MIPMAP_LINEAR LINEAR_MIPMAP_LINEAR`),
  magFilter: oneOf('NEAREST LINEAR LINEAR'),
  wrap: fc.tuple(wraps, wraps, wraps),
  offset: fc.option(fc.tuple(between(-8, 7), between(-8, 7), between(-8, 7)), { freq: 2 }),
  lodRange: fc.constantFrom([-1000, 1000], [-1000, 1000], [0.3, 1.6]),
  baseLevel: fc.constantFrom(0, 0, 1),
  compare: fc.constantFrom(...Object.keys(COMPARISONS)),
  seamless: fc.constantFrom(true, true, false),
  seed: fc.noShrink(seeds),
});

/** Bends a random case into one that GL and GLSL allow. */
function legalize(target: string, chosen: any) {
  const [cube, rectangle, arrayed] = [/CUBE/, /RECT/, /ARRAY/].map((pattern) => pattern.test(target));
  const state = { ...chosen, target, size: fitSize(target, chosen.size), axes: cube ? 2 : SAMPLED[target].axes };
  if (target === 'TEXTURE_3D' && state.format.startsWith('DEPTH')) state.format = 'RGBA8';
  if (!state.format.startsWith('DEPTH')) state.compare = null;
  const gathers = state.lookup === 'textureGather' && state.axes === 2;
  if (!gathers && (state.lookup === 'textureGather' || rectangle || (state.compare && (cube || arrayed))))
    state.lookup = 'texture';
  if (cube) state.offset = null;
  if (rectangle) {
    state.wrap = state.wrap.map((mode) => (mode.includes('REPEAT') ? 'CLAMP_TO_BORDER' : 'CLAMP_TO_EDGE'));
    state.minFilter = state.minFilter.split('_')[0];
  }
  state.levelCount = rectangle ? 1 : 32 - Math.clz32(Math.max(...state.size.slice(0, state.axes)));
  state.baseLevel = Math.min(state.baseLevel, state.levelCount - 1);
  return state;
}

const fromSrgb = (value: number) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);

/** Binds a texture of noise, and gives what the reference needs to know of it. */
function bindNoise(gl: any, state: any) {
  const { target, format, size, axes, compare, levelCount } = state;
  const channels = compare ? 1 : /[RGBA]+/.exec(format.replace('SRGB8_ALPHA', 'RGBA'))![0].length;
  const complete = (value: number, index: number) => (index % 4 < channels ? value : Number(index % 4 === 3));
  const texture = createTexture(gl, target, format, size, levelCount);
  const levels = Array.from({ length: levelCount }, (_, level) => {
    const extent = size.map((edge, axis) => (axis < axes ? Math.max(1, edge >> level) : edge));
    const bytes = randomBytes(state.seed + level, volume(extent) * 4);
    // Depths are eighths, so that some equal the reference.
    const values = Array.from(bytes, (byte) => (compare ? (byte >> 5) / 8 : byte / 255));
    const depths = new Float32Array(values.filter((_, index) => index % 4 === 0));
    const pixels = compare ? [gl.DEPTH_COMPONENT, gl.FLOAT, depths] : [gl.RGBA, gl.UNSIGNED_BYTE, bytes];
    upload(gl, texture, target, level, extent, pixels);
    const linear = values.map((value, index) => (format.startsWith('SRGB') && index % 4 < 3 ? fromSrgb(value) : value));
    return { size: extent.slice(0, axes), texels: linear.map(complete) };
  });
  const border = [0.25, 0.875, 0.5, 0.625];
  const [sampler] = gl.createSamplers(1);
  const integers = { MIN_FILTER: state.minFilter, MAG_FILTER: state.magFilter };
  state.wrap.forEach((mode, axis) => (integers[`WRAP_${'STR'[axis]}`] = mode));
  if (compare) Object.assign(integers, { COMPARE_MODE: 'COMPARE_REF_TO_TEXTURE', COMPARE_FUNC: compare });
  for (const [name, value] of Object.entries(integers)) gl.samplerParameteri(sampler, gl[`TEXTURE_${name}`], gl[value]);
  const floats = {
    LOD_BIAS: [SHRINK],
    MIN_LOD: [state.lodRange[0]],
    MAX_LOD: [state.lodRange[1]],
    BORDER_COLOR: border,
  };
  for (const [name, value] of Object.entries(floats)) gl.samplerParameterfv(sampler, gl[`TEXTURE_${name}`], value);
  gl.textureParameteri(texture, gl.TEXTURE_BASE_LEVEL, state.baseLevel);
  setEnabled(gl, { TEXTURE_CUBE_MAP_SEAMLESS: state.seamless });
  gl.bindSampler(0, sampler);
  gl.bindTextureUnit(0, texture);
  return { ...state, levels: levels.slice(state.baseLevel), border: border.map(complete) };
}

/** What each pixel looks up. A quad has one starting point and one pair of derivatives. */
function randomInputs({ target, seed, size, axes }: any) {
  const random = randomFrom(seed);
  const cube = target.includes('CUBE');
  const unit = (axis: number) => (target.includes('RECT') ? size[axis] : 1);
  const vector = (make: (axis: number) => number) => [0, 1, 2, 3].map((axis) => Math.fround(make(axis)));
  const gradient = (scale: number) => vector((axis) => ((random() - 0.5) * scale * unit(axis)) / size[axis % axes]);
  const layerAxis = SAMPLED[target].axes;
  const quads = Array.from({ length: (EDGE * EDGE) / 4 }, () => {
    const start = vector((axis) =>
      axis === layerAxis ? random() * 6 - 1 : cube ? random() * 2 - 1 : (random() * 3.4 - 1.2) * unit(axis),
    );
    const scale = 2 ** (random() * 5 - 0.5 - SHRINK);
    return { start, steps: [gradient(scale), gradient(scale)] };
  });
  return Array.from({ length: EDGE * EDGE }, (_, pixel) => {
    const [x, y] = [pixel % EDGE, Math.floor(pixel / EDGE)];
    const { start, steps } = quads[(y >> 1) * (EDGE / 2) + (x >> 1)];
    const at = (across: number, up: number) =>
      vector((axis) => start[axis] + across * steps[0][axis] + up * steps[1][axis]);
    const scale = 2 ** (random() * 5 - 0.5 - SHRINK);
    const [lod, bias, reference] = vector(
      (axis) => [random() * 5 - 1 - SHRINK, random() * 2 - 1, (pixel % 9) / 8][axis],
    );
    const derivatives = [at(1, 0), at(0, 1)].map((next) => next.map((value, axis) => value - start[axis]));
    const gradients = [gradient(scale), gradient(scale)];
    return { point: at(x & 1, y & 1), gradients, lod, bias, reference, start, derivatives };
  });
}

function callOf({ target, lookup, compare, offset }: any) {
  const { coordinates, axes } = SAMPLED[target];
  const point = firstOf('given(0)', coordinates);
  const isApart = lookup === 'textureGather' || coordinates === 4;
  const joined = coordinates === 1 ? `vec3(${point}, 0, given(3).z)` : `vec${coordinates + 1}(${point}, given(3).z)`;
  const parts = [
    !compare ? point : isApart ? `${point}, given(3).z` : joined,
    lookup === 'textureLod' && 'given(3).x',
    lookup === 'textureGrad' && `${firstOf('given(1)', axes)}, ${firstOf('given(2)', axes)}`,
    offset && firstOf(`ivec3(${offset})`, axes),
    lookup === 'bias' && 'given(3).y',
    lookup === 'textureGather' && !compare && '1',
  ];
  return `${lookup === 'bias' ? 'texture' : lookup}${offset ? 'Offset' : ''}(image, ${parts.filter(Boolean).join(', ')})`;
}

function render(gl: any, state: any, inputs: ReturnType<typeof randomInputs>) {
  const data = inputs.flatMap(({ point, gradients, lod, bias, reference }) =>
    [point, ...gradients, [lod, bias, reference, 0]].flat(),
  );
  gl.namedBufferData(
    gl.getIntegerv(gl.SHADER_STORAGE_BUFFER_BINDING)[0],
    data.length * 4,
    new Float32Array(data),
    gl.STATIC_DRAW,
  );
  useCover(
    gl,
    `uniform sampler${SAMPLED[state.target].type}${state.compare ? 'Shadow' : ''} image; out vec4 color;
    layout(std430, binding = 0) readonly buffer Inputs { vec4 inputs[]; };
    vec4 given(int index) { return inputs[(int(gl_FragCoord.y) * ${EDGE} + int(gl_FragCoord.x)) * 4 + index]; }
    void main() { color = vec4(${callOf(state)}); }`,
  );
  return renderFloats(gl, [EDGE, EDGE], () => cover(gl));
}

function expectedColor(state: any, input: any, nudge = [0, 0, 0], lodNudge = 0) {
  const { target, lookup, size } = state;
  const { axes, coordinates } = SAMPLED[target];
  const spatial = (vector: number[]) => vector.slice(0, axes);
  const layers = coordinates === axes ? 1 : target.includes('CUBE') ? size[2] / 6 : size[axes];
  const place = {
    coordinates: spatial(input.point),
    layer: clamp(Math.round(input.point[axes]), 0, layers - 1),
    offset: state.offset ?? [0, 0, 0],
    reference: input.reference,
    nudge,
  };
  if (lookup === 'textureGather') {
    const { colors } = footprint(state, state.levels[0], place, true);
    return [2, 3, 1, 0].map((corner) => colors[corner][1]);
  }
  const [from, gradients] =
    lookup === 'textureGrad' ? [input.point, input.gradients] : [input.start, input.derivatives];
  const base = lookup === 'textureLod' ? input.lod : baseLod(state, spatial(from), gradients.map(spatial)) + lodNudge;
  return sample(state, place, clamp(base + SHRINK + (lookup === 'bias' ? input.bias : 0), ...state.lodRange));
}

/** Whether rounding, of the position or of the level of detail, can explain a color. */
function isAllowed(color: number[], state: any, input: any) {
  const reach = positionError(state.format);
  const isWithin = (candidates: number[][]) =>
    color.every((value, channel) => {
      const values = candidates.map((candidate) => candidate[channel]);
      return Math.abs(value - clamp(value, Math.min(...values), Math.max(...values))) <= COLOR_ERROR + reach;
    });
  const exact = expectedColor(state, input);
  const nudged = (signs: number) => {
    const [x, y, z, lod] = [1, 2, 4, 8].map((bit) => (signs & bit ? 1 : -1));
    return expectedColor(state, input, [x * reach, y * reach, z * reach], lod * LOD_ERROR);
  };
  return isWithin([exact]) || isWithin([exact, ...Array.from({ length: 16 }, (_, signs) => nudged(signs))]);
}

test.each(Object.keys(SAMPLED))('lookups in a %s follow the equations', (target) => {
  const gl = open();
  gl.bindBufferBase(gl.SHADER_STORAGE_BUFFER, 0, gl.createBuffers(1)[0]);
  forAll({ TEXTURE_2D: 120, TEXTURE_CUBE_MAP: 50 }[target] ?? 25, fc.noShrink(cases), (chosen) => {
    const state = bindNoise(gl, legalize(target, chosen));
    const inputs = randomInputs(state);
    const pixels = render(gl, state, inputs);
    const wrong = inputs.flatMap((input, pixel) => {
      const color = [...pixels.subarray(pixel * 4, pixel * 4 + 4)];
      return isAllowed(color, state, input) ? [] : [`at ${input.point}: ${color}, not ${expectedColor(state, input)}`];
    });
    expect(wrong.slice(0, 3), `${callOf(state)} is wrong in ${wrong.length} pixels`).toEqual([]);
  });
});
