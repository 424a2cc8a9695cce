// GLSL 4.60 §8.9: every texture function on every sampler type that has it.
import { describe, expect, test } from 'vitest';
import { hasMesa } from '../support/mesa.js';
import { cover, renderFloats, useCover } from './drawing.js';
import { firstOf, noiseTexture, SAMPLED, sweep, SWEEP_UNIFORMS } from './sampled-textures.js';
import { expectClose, fitSize, peers } from './support.js';

const TILE = 16;
/**
 * On a cube the scale changes from pixel to pixel, and implementations estimate it in different ways. So the pixels of a
 * quad look in nearly one direction, with derivatives this many levels too small, and a bias makes up for it.
 */
const CUBE_BIAS = 7;

/** Each overload as a call on `image`, with `P` from the sweep. */
function lookupsOf(target: string, shadow: boolean) {
  const { type, coordinates, axes } = SAMPLED[target];
  const [cube, rectangle, arrayed] = [/Cube/, /Rect/, /Array/].map((pattern) => pattern.test(type));
  const plain = firstOf('P', coordinates);
  const compared =
    coordinates === 1 ? 'vec3(P.x, 0, 0.47)' : coordinates === 4 ? 'P, 0.47' : `vec${coordinates + 1}(${plain}, 0.47)`;
  const where = shadow ? compared : plain;
  const offset = firstOf('ivec3(2, -3, 1)', axes);
  const bias = cube ? CUBE_BIAS : 0;
  const lod = `1.3 - ${bias}.0`;
  const gradients = ['vec3(0.29, 0.01, 0.02)', 'vec3(0.01, 0.2, 0.03)']
    .map((gradient) => `${firstOf(gradient, axes)} / ${2 ** bias}.0`)
    .join(', ');
  const projected = shadow
    ? ['vec4(P.xy, 0.47, 1) * 1.7']
    : [`vec${coordinates + 1}(${plain}, 1) * 1.7`, 'vec4(P.xyz, 1) * 0.6'];
  const calls: string[] = [];
  const add = (exists: boolean, name: string, ...rest: string[]) =>
    exists && calls.push(`${name}(image, ${rest.join(', ')})`);
  const hasBias = !rectangle && !(shadow && arrayed && axes > 1);
  const hasLod = hasBias && !(shadow && cube);

  const families = [['texture', where], ...(cube || arrayed ? [] : projected.map((point) => ['textureProj', point]))];
  for (const [name, point] of families) {
    add(true, name, point);
    add(hasBias, name, point, '1.0');
    add(hasLod, `${name}Lod`, point, lod);
    add(!(shadow && cube && arrayed), `${name}Grad`, point, gradients);
    add(!cube, `${name}Offset`, point, offset);
    add(!cube && hasBias, `${name}Offset`, point, offset, '1.0');
    add(!cube && hasLod, `${name}LodOffset`, point, lod, offset);
    add(!cube, `${name}GradOffset`, point, gradients, offset);
  }
  const texel = firstOf('(ivec3(pixel, pixel.x * 0.3) % 2 + ivec3(1, 0, 0))', coordinates);
  const level = rectangle ? [] : ['1'];
  add(!cube && !shadow, 'texelFetch', texel, ...level);
  add(!cube && !shadow, 'texelFetchOffset', texel, ...level, firstOf('ivec3(-1, 1, 0)', axes));
  const [reference, component] = shadow ? [['0.47'], []] : [[], ['2']];
  const gathers = cube || axes === 2;
  add(gathers, 'textureGather', plain, ...reference);
  add(gathers && !shadow, 'textureGather', plain, ...component);
  add(axes === 2, 'textureGatherOffset', plain, ...reference, 'ivec2(pixel) - 9', ...component);
  add(
    axes === 2,
    'textureGatherOffsets',
    plain,
    ...reference,
    'ivec2[](ivec2(1, 2), ivec2(-3, 0), ivec2(0, 5), ivec2(2, -1))',
    ...component,
  );
  const values = [...new Set(calls)].map((call) => `vec4(${call})`);
  const sizes = (cube ? 2 : axes) + Number(arrayed);
  values.push(`vec4(textureSize(${['image', ...level].join(', ')})${', 0'.repeat(4 - sizes)})`);
  const queried = firstOf('P', axes);
  // Mesa 22 takes the wrong coordinates for the level of detail of a samplerCubeShadow.
  if (!rectangle && !(cube && shadow && !arrayed))
    values.push(`vec4(textureQueryLod(image, ${queried}), textureQueryLevels(image), 0)`);
  return values;
}

const SAMPLERS = Object.keys(SAMPLED).flatMap((target) => [
  { target, kind: 'float', format: 'RGBA8', type: `sampler${SAMPLED[target].type}` },
  ...(target === 'TEXTURE_3D'
    ? []
    : [{ target, kind: 'shadow', format: 'DEPTH_COMPONENT24', type: `sampler${SAMPLED[target].type}Shadow` }]),
  ...(target === 'TEXTURE_2D_ARRAY' ? [{ target, kind: 'int', format: 'RGBA16I', type: 'isampler2DArray' }] : []),
  ...(target === 'TEXTURE_2D' ? [{ target, kind: 'int', format: 'RGBA8UI', type: 'usampler2D' }] : []),
]);

describe.skipIf(!hasMesa())('against Mesa', () => {
  const onBoth = peers();

  test.each(SAMPLERS)('$type', ({ target, kind, format, type }) => {
    const lookups = lookupsOf(target, kind === 'shadow');
    const size = fitSize(target, [8, 8, 4]);
    const rectangle = target === 'TEXTURE_RECTANGLE';
    const cube = target.includes('CUBE');
    // Each lookup fills its own tile. Tiles hold whole quads, so derivatives stay defined.
    const source = `${SWEEP_UNIFORMS} uniform ${type} image; out vec4 color;
      void main() { ${sweep(target, 2 ** -CUBE_BIAS)} switch (int(gl_FragCoord.y) / ${TILE}) {
        ${lookups.map((lookup, index) => `case ${index}: color = ${lookup}; break;`).join('\n')} } }`;
    const [ours, mesa] = onBoth((gl) => {
      const texture = noiseTexture(gl, target, format, size, 11);
      const filters =
        kind === 'int'
          ? ['NEAREST_MIPMAP_NEAREST', 'NEAREST']
          : [rectangle ? 'LINEAR' : 'LINEAR_MIPMAP_LINEAR', 'LINEAR'];
      gl.textureParameteri(texture, gl.TEXTURE_MIN_FILTER, gl[filters[0]]);
      gl.textureParameteri(texture, gl.TEXTURE_MAG_FILTER, gl[filters[1]]);
      if (kind === 'shadow') gl.textureParameteri(texture, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
      if (cube) gl.textureParameterf(texture, gl.TEXTURE_LOD_BIAS, CUBE_BIAS);
      gl.enable(gl.TEXTURE_CUBE_MAP_SEAMLESS);
      gl.bindTextureUnit(0, texture);
      useCover(gl, source);
      if (!cube) gl.uniform1f(0, 1.19);
      if (!cube && !rectangle) gl.uniform3f(1, ...size);
      return renderFloats(gl, [TILE, TILE * lookups.length], () => cover(gl));
    });
    const failures = lookups.flatMap((lookup, index) => {
      const tile = (pixels: Float32Array) => pixels.subarray(index * TILE * TILE * 4, (index + 1) * TILE * TILE * 4);
      const fromDerivatives = !rectangle && !/Lod\w*\(image, .*1\.3|Fetch|Gather|Size/.test(lookup);
      // §8.14.1 lets the scale factor be approximated.
      const tolerance = fromDerivatives ? 0.07 : 0.016;
      try {
        expectClose(tile(ours), tile(mesa), tolerance, 0);
        return [];
      } catch (error: any) {
        return [`${lookup}: ${error.message}`];
      }
    });
    expect(failures.join('\n')).toBe('');
  });
});
