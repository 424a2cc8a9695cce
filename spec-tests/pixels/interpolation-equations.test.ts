// §14.6.1 and §15.2.2: where in a pixel an input is taken, and its value there in perspective. It needs no Mesa.
import { expect, test } from 'vitest';
import { cover, renderFloats, setAttribute, useCover, useProgram } from './drawing.js';
import { bindNewFramebuffer, expectClose, open } from './support.js';

const EDGE = 12;
/** Window x and y, depth, w, and the input's value. */
const CORNERS = [
  [0.75, 1.125, 0.2, 1, 3],
  [11.5, 2.25, 0.9, 4, -5],
  [4.25, 11.625, 0.5, 2.5, 8],
];
const CENTER = [0.5, 0.5];

function barycentric([x, y]: number[]) {
  const areas = CORNERS.map((_, corner) => {
    const [[ax, ay], [bx, by]] = [1, 2].map((step) => CORNERS[(corner + step) % 3]);
    return (ax - x) * (by - y) - (bx - x) * (ay - y);
  });
  return areas.map((area) => area / (areas[0] + areas[1] + areas[2]));
}

const linear = (point: number[], valueOf: (corner: number[]) => number) =>
  barycentric(point).reduce((sum, weight, corner) => sum + weight * valueOf(CORNERS[corner]), 0);
const inverseW = (point: number[]) => linear(point, ([, , , w]) => 1 / w);

/** Equation 14.9, and its form without perspective. */
const VALUES = {
  smooth: (point) => linear(point, ([, , , w, value]) => value / w) / inverseW(point),
  noperspective: (point) => linear(point, ([, , , , value]) => value),
};

/** Gives the four samples of each pixel, side by side. */
function drawSamples(gl: any, qualifiers: string, expression: string) {
  const [color] = gl.createTextures(gl.TEXTURE_2D_MULTISAMPLE, 1);
  gl.textureStorage2DMultisample(color, 4, gl.RGBA32F, EDGE, EDGE, true);
  bindNewFramebuffer(gl, { COLOR_ATTACHMENT0: color });
  const positions = [0, 1, 2, 3].map((sample) => [...gl.getMultisamplefv(gl.SAMPLE_POSITION, sample)].slice(0, 2));
  gl.viewport(0, 0, EDGE, EDGE);
  gl.clear(gl.COLOR_BUFFER_BIT);
  useProgram(
    gl,
    `layout(location = 0) in vec4 position; layout(location = 1) in vec4 given; ${qualifiers} out float value;
    void main() { gl_Position = position; value = given.x; }`,
    `${qualifiers} in float value; out vec4 color; void main() { color = vec4(${expression}, gl_FragCoord.zw, 1); }`,
  );
  const clipOf = ([x, y, z, w]: number[]) => [...[x / EDGE, y / EDGE, z].map((value) => (2 * value - 1) * w), w];
  setAttribute(gl, 0, CORNERS.flatMap(clipOf));
  setAttribute(
    gl,
    1,
    CORNERS.flatMap((corner) => [corner[4], 0, 0, 0]),
  );
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  gl.bindTextureUnit(0, color);
  useCover(
    gl,
    `uniform sampler2DMS image; out vec4 color;
    void main() { ivec2 at = ivec2(gl_FragCoord); color = texelFetch(image, ivec2(at.x / 4, at.y), at.x % 4); }`,
  );
  return { positions, samples: renderFloats(gl, [EDGE * 4, EDGE], () => cover(gl)) };
}

/** The qualifier, the expression, and the place in the pixel. Of the places that `centroid` allows, we take this one. */
const PLACES: [string, string, (pixel: { own: number[]; all: number[][]; covered: number[][] }) => number[]][] = [
  ['', 'value', () => CENTER],
  ['sample', 'value', ({ own }) => own],
  ['centroid', 'value', ({ covered }) => (covered.length === 4 ? CENTER : covered[0])],
  ['', 'interpolateAtCentroid(value)', ({ covered }) => (covered.length === 4 ? CENTER : covered[0])],
  ['', 'interpolateAtOffset(value, vec2(0.25, -0.375))', () => [0.75, 0.125]],
  ['', 'interpolateAtSample(value, 2)', ({ all }) => all[2]],
  ['', 'interpolateAtSample(value, 1 + int(gl_FragCoord.x < 0.0))', ({ all }) => all[1]],
];

test.each(Object.keys(VALUES).flatMap((kind) => PLACES.map((place) => [kind, ...place] as const)))(
  'a %s %s input read as %s follows the equations',
  (kind, qualifier, expression, placeIn) => {
    const { positions, samples } = drawSamples(open(), `${kind} ${qualifier}`, expression);
    const expected = Array.from({ length: EDGE * EDGE * 4 }, (_, index) => {
      const inWindow = ([x, y]: number[]) => [((index >> 2) % EDGE) + x, Math.floor(index / 4 / EDGE) + y];
      const covered = positions.filter((position) => barycentric(inWindow(position)).every((weight) => weight > 0));
      const own = positions[index % 4];
      if (!covered.includes(own)) return [0, 0, 0, 0];
      const fragment = inWindow(qualifier === 'sample' ? own : CENTER);
      const value = VALUES[kind](inWindow(placeIn({ own, all: positions, covered })));
      return [value, linear(fragment, ([, , z]) => z), inverseW(fragment), 1];
    });
    expect(expected.filter((color) => color[3]).length).toBeGreaterThan(100);
    expectClose(samples, expected.flat(), 2e-5);
  },
);
