// §13.6 to §13.8 and chapter 14: clipping, the viewport transform, and points, lines and polygons.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hasMesa } from '../support/mesa.js';
import { renderFloats, setAttribute, useProgram } from './drawing.js';
import { blend, rasterize, type Fragment, type Vertex } from './reference-rasterizer.js';
import { between, expectClose, forAll, oneOf, open, peers, randomFrom, seeds, setEnabled } from './support.js';

const EDGE = 48;
const SIZE = [EDGE, EDGE];

const VERTEX = `layout(location = 0) in vec4 position; layout(location = 1) in vec4 values;
  out float smoothValue; noperspective out float screenValue; flat out float flatValue; out float gl_ClipDistance[2];
  void main() {
    gl_Position = position; gl_PointSize = 1.0 + 8.0 * values.w;
    smoothValue = values.x; screenValue = values.y; flatValue = 1.0 + values.z;
    gl_ClipDistance[0] = values.w - 0.3; gl_ClipDistance[1] = values.x - 0.2;
  }`;

const fragment = (
  first: string,
) => `in float smoothValue; noperspective in float screenValue; flat in float flatValue; out vec4 color;
  void main() { color = vec4(${first}, gl_FragCoord.z, gl_FrontFacing ? flatValue : -flatValue); }`;

const states = fc.record({
  seed: seeds,
  reach: fc.constantFrom(0.95, 1.6),
  cull: fc.option(oneOf('BACK FRONT FRONT_AND_BACK'), { freq: 2 }),
  frontFace: oneOf('CCW CW'),
  provoking: oneOf('LAST_VERTEX_CONVENTION FIRST_VERTEX_CONVENTION'),
  origin: oneOf('LOWER_LEFT UPPER_LEFT'),
  depthMode: oneOf('NEGATIVE_ONE_TO_ONE ZERO_TO_ONE'),
  depthClamp: fc.boolean(),
  depthRange: fc.constantFrom([0, 1], [0.75, 0.25]),
  clip: fc.constantFrom(0, 0, 1, 3),
  viewport: fc.constantFrom([0, 0, EDGE, EDGE], [-7, 5, 61, 37]),
  scissor: fc.option(fc.tuple(between(-4, 20), between(-4, 20), between(0, 40), between(0, 40)), { freq: 2 }),
});

function apply(gl: any, state: any) {
  setEnabled(gl, {
    CULL_FACE: !!state.cull,
    DEPTH_CLAMP: state.depthClamp,
    SCISSOR_TEST: !!state.scissor,
    CLIP_DISTANCE0: state.clip > 0,
    CLIP_DISTANCE1: state.clip > 1,
  });
  gl.cullFace(gl[state.cull ?? 'BACK']);
  gl.frontFace(gl[state.frontFace]);
  gl.provokingVertex(gl[state.provoking]);
  gl.clipControl(gl[state.origin], gl[state.depthMode]);
  gl.depthRange(...state.depthRange);
  gl.viewport(...state.viewport);
  gl.scissor(...(state.scissor ?? [0, 0, EDGE, EDGE]));
}

function randomVertices({ seed, reach }: any, count: number): Vertex[] {
  const random = randomFrom(seed);
  return Array.from({ length: count }, () => {
    const w = 0.5 + random() * 2;
    const position = [...[0, 1, 2].map(() => (random() * 2 - 1) * reach * w), w];
    return { position, values: Array.from({ length: 4 }, random) };
  });
}

/** Draws `count` random vertices with perspective. `prepare` sets what is special to the kind of primitive. */
function drawRandom(gl: any, state: any, mode: string, count: number, shader: string, prepare = () => {}) {
  const vertices = randomVertices(state, count);
  useProgram(gl, state.clip === 0 && state.forMesa ? VERTEX.replace(/[^;\n]*gl_ClipDistance.*/g, '') : VERTEX, shader);
  setAttribute(
    gl,
    0,
    vertices.flatMap(({ position }) => position),
  );
  setAttribute(
    gl,
    1,
    vertices.flatMap(({ values }) => values),
  );
  return renderFloats(gl, SIZE, () => {
    apply(gl, state);
    prepare();
    gl.drawArrays(gl[mode], 0, count);
    gl.disable(gl.SCISSOR_TEST);
    gl.polygonMode(gl.FRONT_AND_BACK, gl.FILL);
  });
}

/** With depth clamping, Mesa clamps `gl_FragCoord.z` too, where we may clamp only what the depth test sees. */
function clampDepths(pixels: Float32Array, { depthRange }: any) {
  const clamp = (value: number) => Math.min(Math.max(value, Math.min(...depthRange)), Math.max(...depthRange));
  return pixels.map((value, index) => (index % 4 === 2 ? clamp(value) : value));
}

const covered = (pixels: Float32Array) => pixels.filter((value, index) => index % 4 === 3 && value !== 0).length;

/** §14.5.1 lets a line's fragments stray by one pixel. Counts those of `a` that have no match that near in `b`. */
function strays(a: Float32Array, b: Float32Array, tolerance: number) {
  let count = 0;
  for (let pixel = 0; pixel < EDGE * EDGE; pixel++) {
    const matches = (step: number) =>
      [0, 1, 2, 3].every((at) => Math.abs(a[pixel * 4 + at] - b[(pixel + step) * 4 + at]) <= tolerance);
    if (a[pixel * 4 + 3] !== 0 && ![-EDGE, 0, EDGE].some((row) => [-1, 0, 1].some((column) => matches(row + column))))
      count++;
  }
  return count;
}

function expectSimilarLines(ours: Float32Array, mesa: Float32Array) {
  const allowed = 4 + covered(mesa) * 0.1;
  expect(Math.abs(covered(ours) - covered(mesa)), 'fragments more or fewer').toBeLessThanOrEqual(allowed);
  expect(strays(ours, mesa, 0.1), 'fragments that Mesa lacks').toBeLessThanOrEqual(allowed);
  expect(strays(mesa, ours, 0.1), 'fragments that we lack').toBeLessThanOrEqual(allowed);
}

const INTERPOLATED = fragment('smoothValue, screenValue');
const triangleModes = oneOf('TRIANGLES TRIANGLE_STRIP TRIANGLE_FAN');
const pointStates = fc
  .tuple(states, fc.option(fc.constantFrom(1, 2, 3, 6.5), { freq: 2 }), oneOf('UPPER_LEFT LOWER_LEFT'))
  .map(([state, pointSize, pointOrigin]) => ({ ...state, pointSize, pointOrigin }));

function applyPoints(gl: any, { pointSize, pointOrigin }: any) {
  setEnabled(gl, { PROGRAM_POINT_SIZE: pointSize === null });
  gl.pointSize(pointSize ?? 1);
  gl.pointParameteri(gl.POINT_SPRITE_COORD_ORIGIN, gl[pointOrigin]);
}

describe('against the equations of the specification', () => {
  const rest = ({ depth, front, provoking }: Fragment) => [depth, (front ? 1 : -1) * (1 + provoking.values[2])];

  test('triangles', () => {
    const gl = open();
    forAll(60, fc.tuple(states, triangleModes), ([state, mode]) => {
      const expected = rasterize(EDGE, state, mode, randomVertices(state, 6), (each) => [
        blend(each.vertices, each.weights, 0),
        blend(each.vertices, each.screenWeights, 1),
        ...rest(each),
      ]);
      expectClose(
        clampDepths(drawRandom(gl, state, mode, 6, INTERPOLATED), state),
        clampDepths(expected, state),
        0.01,
        6,
      );
    });
  });

  test('points', () => {
    const gl = open();
    forAll(60, pointStates, (state) => {
      const expected = rasterize(EDGE, state, 'POINTS', randomVertices(state, 8), (each) => [
        ...each.pointCoordinate,
        ...rest(each),
      ]);
      const drawn = drawRandom(gl, state, 'POINTS', 8, fragment('gl_PointCoord'), () => applyPoints(gl, state));
      expectClose(clampDepths(drawn, state), clampDepths(expected, state), 0.01, 10);
    });
  });
});

describe.skipIf(!hasMesa())('against Mesa', () => {
  const onBoth = peers();
  // Mesa 22 applies clip distances even when none is enabled, and can make NaN of noperspective inputs when it clips.
  const PERSPECTIVE = fragment('smoothValue, 0');
  const compare = (state: any, ...rest: [string, number, string, ((gl: any) => void)?]) =>
    onBoth((gl) =>
      clampDepths(
        drawRandom(gl, { ...state, forMesa: true }, rest[0], rest[1], rest[2], () => rest[3]?.(gl)),
        state,
      ),
    );

  test('triangles', () => {
    forAll(150, fc.tuple(states, triangleModes), ([state, mode]) => {
      const [ours, mesa] = compare(state, mode, 6, PERSPECTIVE);
      expectClose(ours, mesa, 0.01, 6);
    });
  });

  test('points, with their size and coordinates', () => {
    forAll(80, pointStates, (chosen) => {
      // Mesa lets some points spill past the scissor box, and clips them at the viewport by other rules than §13.7.
      const state = { ...chosen, reach: 0.95, viewport: [0, 0, EDGE, EDGE], scissor: null };
      const [ours, mesa] = compare(state, 'POINTS', 8, fragment('gl_PointCoord'), (gl) => applyPoints(gl, state));
      expectClose(ours, mesa, 0.01, 10);
    });
  });

  test('lines', () => {
    forAll(
      100,
      fc.tuple(states, oneOf('LINES LINE_STRIP LINE_LOOP'), fc.constantFrom(1, 1, 3)),
      ([state, mode, width]) => {
        const [ours, mesa] = compare(state, mode, 4, PERSPECTIVE, (gl) => gl.lineWidth(width));
        expectSimilarLines(ours, mesa);
      },
    );
  });

  test('polygon modes', () => {
    forAll(60, fc.tuple(states, oneOf('LINE POINT')), ([chosen, mode]) => {
      // Which of the edges that clipping makes are drawn is not portable, so nothing is clipped here.
      // Mesa also lets points spill past the scissor box.
      const scissor = mode === 'POINT' ? null : chosen.scissor;
      const state = { ...chosen, reach: 0.95, clip: 0, depthMode: 'NEGATIVE_ONE_TO_ONE', scissor };
      const [ours, mesa] = compare(state, 'TRIANGLES', 6, INTERPOLATED, (gl) => {
        gl.lineWidth(1);
        gl.pointSize(3);
        gl.disable(gl.PROGRAM_POINT_SIZE);
        gl.polygonMode(gl.FRONT_AND_BACK, gl[mode]);
      });
      expectSimilarLines(ours, mesa);
    });
  });

  test('polygon offset and its clamp', () => {
    const offsets = fc.tuple(
      fc.constantFrom(0, 1, -2),
      fc.constantFrom(0, 100000, -50000),
      fc.constantFrom(0, 0.004, -0.002),
    );
    forAll(40, fc.tuple(states, offsets), ([chosen, offset]) => {
      const state = { ...chosen, reach: 0.95, depthClamp: false, depthRange: [0.25, 0.75], cull: null, forMesa: true };
      const [ours, mesa] = onBoth((gl) => {
        const depths = new Float32Array(EDGE * EDGE);
        drawRandom(gl, state, 'TRIANGLES', 3, INTERPOLATED, () => {
          setEnabled(gl, { POLYGON_OFFSET_FILL: true, DEPTH_TEST: true });
          gl.polygonOffsetClamp(...offset);
          gl.drawArrays(gl.TRIANGLES, 0, 3);
          gl.readPixels(0, 0, EDGE, EDGE, gl.DEPTH_COMPONENT, gl.FLOAT, depths);
          setEnabled(gl, { POLYGON_OFFSET_FILL: false, DEPTH_TEST: false });
        });
        return depths;
      });
      expectClose(ours, mesa, 0.002, 6, 1);
    });
  });
});

function drawFlat(gl: any, mode: number, windowPoints: number[][]) {
  useProgram(
    gl,
    'layout(location = 0) in vec4 position; void main() { gl_Position = position; }',
    'out vec4 color; void main() { color = vec4(1); }',
  );
  setAttribute(
    gl,
    0,
    windowPoints.flatMap(([x, y]) => [(x / EDGE) * 2 - 1, (y / EDGE) * 2 - 1, 0, 1]),
  );
  gl.enable(gl.BLEND);
  gl.blendFunc(gl.SRC_ALPHA, gl.ONE);
  return renderFloats(gl, SIZE, () => gl.drawArrays(mode, 0, windowPoints.length)).filter(
    (_, index) => index % 4 === 0,
  );
}

test('a thin line has one fragment in each column that it crosses, within a pixel of the ideal', () => {
  const gl = open();
  const coordinate = between(16, EDGE * 16 - 16).map((sixteenths) => sixteenths / 16 + 1 / 64);
  forAll(150, fc.tuple(coordinate, coordinate, coordinate, coordinate), ([x0, y0, x1, y1]) => {
    const pixels = drawFlat(gl, gl.LINES, [
      [x0, y0],
      [x1, y1],
    ]);
    const xMajor = Math.abs(x1 - x0) >= Math.abs(y1 - y0);
    const [a0, b0, a1, b1] = xMajor ? [x0, y0, x1, y1] : [y0, x0, y1, x1];
    for (let along = 0; along < EDGE; along++) {
      const hits = [...Array(EDGE).keys()].filter(
        (across) => pixels[xMajor ? across * EDGE + along : along * EDGE + across],
      );
      const inside = Math.min(along + 0.5 - Math.min(a0, a1), Math.max(a0, a1) - along - 0.5);
      if (Math.abs(inside) > 1) expect(hits).toHaveLength(inside > 0 ? 1 : 0);
      if (inside > 1)
        expect(Math.abs(hits[0] + 0.5 - b0 - ((along + 0.5 - a0) * (b1 - b0)) / (a1 - a0))).toBeLessThanOrEqual(0.51);
    }
  });
});

test('a loop through pixel centres draws each pixel once', () => {
  const gl = open();
  const pixels = drawFlat(gl, gl.LINE_LOOP, [
    [4.5, 4.5],
    [20.5, 4.5],
    [20.5, 12.5],
    [4.5, 12.5],
  ]);
  expect([pixels.reduce((sum, value) => sum + value), Math.max(...pixels)]).toEqual([48, 1]);
});

test('the outline of a polygon starts with its closing edge', () => {
  const gl = open();
  useProgram(
    gl,
    `out float value;
    void main() { value = gl_VertexID == 1 ? 1 : 0; gl_Position = vec4(gl_VertexID - 1, 0.01, 0, 1.1); }`,
    'in float value; out vec4 color; void main() { color = vec4(value); }',
  );
  gl.polygonMode(gl.FRONT_AND_BACK, gl.LINE);
  // The triangle is flat, so the closing edge, which is dark throughout, lies under or over the other two.
  const pixels = renderFloats(gl, SIZE, () => gl.drawArrays(gl.TRIANGLES, 0, 3));
  expect(Math.max(...pixels)).toBeGreaterThan(0.9);
});

test('smoothing scales alpha by coverage, for its own kind of primitive only', () => {
  const gl = open();
  const line = [
    [3.2, 4.1],
    [43.2, 33.3],
  ];
  const triangle = [...line, [3.2, 33.3]];
  const measure = (mode: number, points: number[][]) => {
    const pixels = drawFlat(gl, mode, points);
    return { area: pixels.reduce((sum, value) => sum + value), shades: new Set(pixels).size };
  };
  gl.lineWidth(1.5);
  for (const [smooth, depthTest] of [
    ['LINE', false],
    ['POLYGON', false],
    ['LINE', true],
  ] as const) {
    setEnabled(gl, { LINE_SMOOTH: smooth === 'LINE', POLYGON_SMOOTH: smooth === 'POLYGON', DEPTH_TEST: depthTest });
    const [ofLine, ofTriangle] = [measure(gl.LINES, line), measure(gl.TRIANGLES, triangle)];
    const [smoothed, plain, area] = smooth === 'LINE' ? [ofLine, ofTriangle, 74.3] : [ofTriangle, ofLine, 584];
    expect([smoothed.shades, plain.shades]).toEqual([5, 2]);
    expect(Math.abs(smoothed.area - area)).toBeLessThan(4);
  }
});

test('a point is dropped when its centre leaves the view volume', () => {
  const gl = open();
  gl.pointSize(4);
  const count = (x: number) => drawFlat(gl, gl.POINTS, [[x, 10]]).reduce((sum, value) => sum + value);
  expect([count(10), count(1), count(-1)]).toEqual([16, 12, 0]);
});

test('each viewport has its own rectangle, depth range and scissor box', () => {
  const gl = open();
  const geometry = `layout(points, invocations = 3) in; layout(triangle_strip, max_vertices = 3) out;
    void main() { for (int i = 0; i < 3; i++) { gl_ViewportIndex = gl_InvocationID; gl_Position = vec4(vec2(i & 1, i >> 1) * 4.0 - 1.0, 0, 1); EmitVertex(); } }`;
  useProgram(gl, 'void main() {}', 'out vec4 color; void main() { color = vec4(gl_FragCoord.z); }', geometry);
  const pixels = renderFloats(gl, [8, 1], () => {
    gl.viewportArrayv(0, 2, [0, 0, 2, 1, 2, 0, 2, 1]);
    gl.viewportIndexedf(2, 5, 0, 3, 1);
    gl.depthRangeArrayv(1, 1, [0.5, 1]);
    gl.depthRangeIndexed(2, 0, 0.5);
    gl.scissorIndexed(2, 6, 0, 1, 1);
    gl.enablei(gl.SCISSOR_TEST, 2);
    gl.drawArrays(gl.POINTS, 0, 1);
  });
  expect([...pixels.filter((_, index) => index % 4 === 0)]).toEqual([0.5, 0.5, 0.75, 0.75, 0, 0, 0.25, 0]);
});
