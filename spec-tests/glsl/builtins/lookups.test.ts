// Every overload of every texture function on float, int and uint samplers, aimed at a random texel that holds its own
// address. Filtering and shadow samplers are in spec-tests/pixels.
import { describe, expect, it } from 'vitest';
import type { Builtin } from '../../../src/engine/glsl/builtins/functions.js';
import { opaqueOverloads } from '../../../src/engine/glsl/builtins/texture-functions.js';
import { Language } from '../../../src/engine/glsl/language.js';
import { builtinType } from '../../../src/engine/glsl/types.js';
import { bindNewBuffer, COVER, openGl } from '../../support/gl.js';
import { randomSource } from '../random-shaders.js';
import { shadeWords } from '../rendering.js';

const SIZE = 16;
/** The sampler's suffix, its target, the axes of a layer, and the layers. */
const SHAPES: [string, string, number, number][] = [
  ['1D', '1D', 1, 0],
  ['2D', '2D', 2, 0],
  ['3D', '3D', 3, 0],
  ['Cube', 'CUBE_MAP', 2, 6],
  ['2DRect', 'RECTANGLE', 2, 0],
  ['Buffer', 'BUFFER', 1, 0],
  ['1DArray', '1D_ARRAY', 1, 3],
  ['2DArray', '2D_ARRAY', 2, 3],
  ['CubeArray', 'CUBE_MAP_ARRAY', 2, 12],
  ['2DMS', '2D_MULTISAMPLE', 2, 0],
  ['2DMSArray', '2D_MULTISAMPLE_ARRAY', 2, 3],
];
const KINDS = [
  { prefix: '', format: 'RGBA32F', type: 'FLOAT', Elements: Float32Array },
  { prefix: 'i', format: 'RGBA32I', type: 'INT', Elements: Int32Array },
  { prefix: 'u', format: 'RGBA32UI', type: 'UNSIGNED_INT', Elements: Uint32Array },
];

const combine = (...parts: string[][]): string[] =>
  parts.reduce((names, options) => names.flatMap((name) => options.map((option) => name + option)));
const NAMES = [
  ...combine(['texture'], ['', 'Proj'], ['', 'Lod', 'Grad'], ['', 'Offset']),
  ...combine(['texture'], ['1D', '2D', '3D', 'Cube', '2DRect'], ['', 'Proj'], ['', 'Lod']),
  ...combine(['texture'], ['Gather', 'GatherOffset', 'GatherOffsets', 'Size', 'QueryLod', 'QueryLevels', 'Samples']),
  ...combine(['texelFetch'], ['', 'Offset']),
];

const texelAt = ([x, y = 0, z = 0]: number[], level: number): number[] =>
  [0, 1, 2, 3].map((channel) => x + y * 16 + z * 256 + level * 4096 + channel * 8192);

describe.each(SHAPES)('sampler%s', (suffix, target, axes, layers) => {
  const [cube, multisample, rectangle] = [/Cube/, /MS/, /Rect/].map((pattern) => pattern.test(suffix));
  const levels = multisample || rectangle || target === 'BUFFER' ? 1 : 2;
  const extent = (level: number): number[] => [...Array(axes).fill(SIZE >> level), ...(layers ? [layers] : [])];

  /** Clearing is the only way to fill a multisample texture, so there each layer holds one value. */
  function bindTexture(gl: any, { format, type, Elements, prefix }: (typeof KINDS)[number]): void {
    const [texture] = gl.createTextures(gl[`TEXTURE_${target}`], 1);
    const transfer = [prefix ? gl.RGBA_INTEGER : gl.RGBA, gl[type]];
    const texels = (level: number) => {
      const [width, height = 1, depth = 1] = extent(level);
      const place = (index: number): number[] => [
        index % width,
        Math.floor(index / width) % height,
        Math.floor(index / width / height),
      ];
      return new Elements(
        Array.from({ length: width * height * depth }, (_, index) => texelAt(place(index), level)).flat(),
      );
    };
    const size = target === 'CUBE_MAP' ? [SIZE, SIZE] : extent(0);
    gl.bindTextureUnit(0, texture);
    if (target === 'BUFFER')
      return gl.textureBuffer(texture, gl[format], bindNewBuffer(gl, gl.TEXTURE_BUFFER, texels(0)));
    if (multisample) {
      gl[`textureStorage${size.length}DMultisample`](texture, 4, gl[format], ...size, true);
      for (let z = 0; z < (layers || 1); z++)
        gl.clearTexSubImage(texture, 0, 0, 0, z, SIZE, SIZE, 1, ...transfer, new Elements(texelAt([0, 0, z], 0)));
      return;
    }
    gl[`textureStorage${size.length}D`](texture, levels, gl[format], ...size);
    for (let level = 0; level < levels; level++) {
      const region = extent(level);
      gl[`textureSubImage${region.length}D`](
        texture,
        level,
        ...region.map(() => 0),
        ...region,
        ...transfer,
        texels(level),
      );
    }
    gl.textureParameteri(texture, gl.TEXTURE_MIN_FILTER, rectangle ? gl.NEAREST : gl.NEAREST_MIPMAP_NEAREST);
    gl.textureParameteri(texture, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
  }

  /** A cube is looked at through its +Z face, where s grows with x and t falls with y. */
  function coordinatesOf(texel: number[], layer: number, level: number, within: number): number[] {
    const normalized = texel.map((place) => (place + within) / (rectangle ? 1 : SIZE >> level));
    return cube ? [normalized[0] * 2 - 1, 1 - normalized[1] * 2, 1, layer] : [...normalized, layer];
  }

  function aim(
    { name, parameters, roles, lookup }: Builtin,
    below: (bound: number) => number,
  ): { call: string; expected: number[] } {
    const { kind, projective } = lookup!;
    const level = levels > 1 && (roles!.includes('lod') || roles!.includes('gradientX')) ? 1 : 0;
    const texel = Array.from({ length: axes }, () => 2 + below(3));
    const offsets = [0, 1, 2, 3].map(() => texel.map(() => (roles!.includes('offset') ? below(5) - 2 : 0)));
    const layer = below(cube ? layers / 6 : layers || 1);
    const component = roles!.includes('component') ? below(4) : 0;
    const place =
      kind === 'fetch' ? [...texel, layer] : coordinatesOf(texel, layer, level, kind === 'gather' ? 1 : 0.5);
    const step = (axis: number): number[] =>
      [0, 1, 2].map((index) => (index === Math.min(axis, axes - 1) ? (cube ? 4 : 2) / SIZE : 0));
    const values = parameters.slice(1).map(({ type }, index) => {
      const role = roles![index + 1];
      if (type.isArray) return `ivec2[](${offsets.map((offset) => `ivec2(${offset})`)})`;
      const projected = [...[...place, 0].slice(0, type.size - 1), 1].map((value) => value * 4);
      const numbers = {
        coordinates: projective ? projected : place,
        lod: [level],
        bias: [0.25],
        offset: offsets[0],
        component: [component],
        gradientX: step(0),
        gradientY: step(1),
      }[role as string]!;
      return `${type.name}(${numbers.slice(0, type.size)})`;
    });
    const read = (...shifts: number[][]): number[] => {
      const moved = texel.map((start, axis) =>
        multisample ? 0 : shifts.reduce((sum, shift) => sum + shift[axis], start),
      );
      return texelAt([...moved, cube ? layer * 6 + 4 : layer], level);
    };
    const corners = [
      [0, 1],
      [1, 1],
      [1, 0],
      [0, 0],
    ];
    const gathered = () =>
      corners.map(
        (corner, index) => (name.endsWith('Offsets') ? read(offsets[index]) : read(offsets[0], corner))[component],
      );
    const size = [...extent(level).slice(0, axes), cube ? layers / 6 : layers];
    // The coordinates are the same in every pixel, so the level that would be read is the first.
    const expected =
      { size, levels: [levels], samples: [4], queryLod: [0] }[kind as string] ??
      (kind === 'gather' ? gathered() : read(offsets[0]));
    return { call: `${name}(${['image', ...values]})${kind === 'queryLod' ? '.x' : ''}`, expected };
  }

  it.each(KINDS)('of $type', (kind) => {
    const gl = openGl();
    const below = randomSource(axes + layers);
    const sampler = builtinType(`${kind.prefix}sampler${suffix}`)!;
    bindTexture(gl, kind);
    // The names that carry a dimension last exist in 4.10, and the newest queries come to it as extensions.
    const language = new Language('fragment', {});
    const extensions = ['ARB_texture_query_levels', 'ARB_shader_texture_image_samples'];
    language.version = 410;
    for (const extension of extensions) language.enabled.add(extension);
    const cases = NAMES.flatMap((name) => opaqueOverloads(language, name, sampler) ?? []).map((overload) => {
      const { call, expected } = aim(overload, below);
      return { call, expected: expected.slice(0, overload.returnType.size) };
    });
    const fragment = `#version 410
      ${extensions.map((extension) => `#extension GL_${extension} : require`).join('\n')}
      uniform ${sampler.name} image;
      out uvec4 words;
      void main() {
        switch (int(gl_FragCoord.x) + int(gl_FragCoord.y) * 8) {
          ${cases.map(({ call, expected }, index) => `case ${index}: words = uvec4(${call}${', 0'.repeat(4 - expected.length)}); break;`).join('\n')}
        }
      }`;
    const words = shadeWords(gl, 8, { vertex: COVER, fragment });
    expect(cases.length).toBeGreaterThan(1);
    expect(
      cases.map(({ call, expected }, index) => ({
        call,
        expected: [...words.slice(index * 4, index * 4 + expected.length)],
      })),
    ).toEqual(cases);
  });
});
