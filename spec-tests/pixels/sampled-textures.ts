import { randomColors } from './formats.js';
import { createTexture, randomFrom, upload, volume } from './support.js';

/** Each target's sampler type, and how many coordinates address it, with and without the layer. */
export const SAMPLED: Record<string, { type: string; coordinates: number; axes: number }> = {
  TEXTURE_2D: { type: '2D', coordinates: 2, axes: 2 },
  TEXTURE_1D: { type: '1D', coordinates: 1, axes: 1 },
  TEXTURE_3D: { type: '3D', coordinates: 3, axes: 3 },
  TEXTURE_1D_ARRAY: { type: '1DArray', coordinates: 2, axes: 1 },
  TEXTURE_2D_ARRAY: { type: '2DArray', coordinates: 3, axes: 2 },
  TEXTURE_RECTANGLE: { type: '2DRect', coordinates: 2, axes: 2 },
  TEXTURE_CUBE_MAP: { type: 'Cube', coordinates: 3, axes: 3 },
  TEXTURE_CUBE_MAP_ARRAY: { type: 'CubeArray', coordinates: 4, axes: 3 },
};

export const firstOf = (vector: string, count: number) => `${vector}.${'xyzw'.slice(0, count)}`;

/** A texture with every level, each filled with its own noise. */
export function noiseTexture(gl: any, target: string, format: string, size: number[], seed: number) {
  const shrinking = target.includes('CUBE') ? 2 : SAMPLED[target].axes;
  const levels = target === 'TEXTURE_RECTANGLE' ? 1 : 32 - Math.clz32(Math.max(...size.slice(0, shrinking)));
  const texture = createTexture(gl, target, format, size, levels);
  for (let level = 0; level < levels; level++) {
    const extent = size.map((edge, axis) => (axis < shrinking ? Math.max(1, edge >> level) : edge));
    const depths = () => [gl.DEPTH_COMPONENT, gl.FLOAT, new Float32Array(volume(extent)).map(randomFrom(seed + level))];
    upload(
      gl,
      texture,
      target,
      level,
      extent,
      format.startsWith('DEPTH') ? depths() : randomColors(format, extent, seed + level),
    );
  }
  return texture;
}

/**
 * GLSL for `vec4 P`, which sweeps over a texture and past its edges as the pixel moves. With the uniform `stride` at 1,
 * a pixel covers about a texel. Cube maps are swept over all directions instead, and `spreadInQuad` scales their derivatives.
 */
export function sweep(target: string, spreadInQuad = 1) {
  const pixel = 'vec2 pixel = mod(gl_FragCoord.xy, 16.0);';
  if (target.includes('CUBE')) {
    return `${pixel} vec2 within = mod(pixel - 0.5, 2.0);
      vec2 angle = (pixel - within * (1.0 - ${spreadInQuad}) + vec2(0.21, 0.13)) * vec2(0.3927, 0.19);
      vec4 P = vec4(sin(angle.y) * cos(angle.x), cos(angle.y), sin(angle.y) * sin(angle.x), pixel.x * 0.17 - 0.6);`;
  }
  const { axes, coordinates } = SAMPLED[target];
  return `${pixel} vec2 texel = (pixel - 6.0) * stride;
    vec4 P = vec4(texel.x + 0.043 * texel.y + 0.13, texel.y - 0.037 * texel.x + 0.29, 0.31 * (texel.x + texel.y) + 0.07, 0);
    ${target === 'TEXTURE_RECTANGLE' ? '' : `${firstOf('P', axes)} /= ${firstOf('size', axes)};`}
    ${coordinates > axes ? `P[${axes}] = (pixel.x + pixel.y) * 0.171 - 1.0;` : ''}`;
}

export const SWEEP_UNIFORMS = 'layout(location = 0) uniform float stride; layout(location = 1) uniform vec3 size;';
