/** §13.6 to §14.6 evaluated at each pixel in double precision, without any clipping of geometry. */

export interface Vertex {
  /** In clip space. */
  position: number[];
  values: number[];
}

/** What survives at one pixel. The weights are those of the primitive's vertices. */
export interface Fragment {
  vertices: Vertex[];
  provoking: Vertex;
  weights: number[];
  screenWeights: number[];
  depth: number;
  front: boolean;
  pointCoordinate: number[];
}

const dot = (a: number[], b: number[]) => a.reduce((sum, value, index) => sum + value * b[index], 0);
const cross = (a: number[], b: number[]) => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export const blend = (vertices: Vertex[], weights: number[], index: number) =>
  dot(
    weights,
    vertices.map(({ values }) => values[index]),
  );

/** The window depth of a point of a primitive, or `null` if a depth plane or clip distance removes it. */
function depthOf(state: any, vertices: Vertex[], weights: number[]) {
  const [z, w] = [2, 3].map((axis) =>
    dot(
      weights,
      vertices.map(({ position }) => position[axis]),
    ),
  );
  const unit = state.depthMode === 'ZERO_TO_ONE' ? z / w : (z / w + 1) / 2;
  if (!state.depthClamp && (unit < 0 || unit > 1)) return null;
  if ((state.clip > 0 && blend(vertices, weights, 3) < 0.3) || (state.clip > 1 && blend(vertices, weights, 0) < 0.2))
    return null;
  const [near, far] = state.depthRange;
  return near + (far - near) * unit;
}

const flip = (state: any) => (state.origin === 'UPPER_LEFT' ? -1 : 1);

function triangleAt(state: any, vertices: Vertex[], provoking: Vertex, x: number, y: number): Fragment | null {
  const [left, bottom, width, height] = state.viewport;
  const device = [((x - left) / width) * 2 - 1, (((y - bottom) / height) * 2 - 1) * flip(state), 1];
  const [a, b, c] = vertices.map(({ position }) => [position[0], position[1], position[3]]);
  const area = dot(a, cross(b, c));
  const shares = [cross(b, c), cross(c, a), cross(a, b)].map((edge) => dot(edge, device) / area);
  const front = area > 0 === (state.frontFace === 'CCW');
  const culled = state.cull?.includes(front ? 'FRONT' : 'BACK');
  if (culled || shares.some((share) => share < 0) || device.some((value) => Math.abs(value) > 1)) return null;
  const weights = shares.map((share) => share / (shares[0] + shares[1] + shares[2]));
  const depth = depthOf(state, vertices, weights);
  const screenWeights = shares.map((share, index) => share * vertices[index].position[3]);
  return depth === null ? null : { vertices, provoking, weights, screenWeights, depth, front, pointCoordinate: [] };
}

function pointAt(state: any, vertex: Vertex, x: number, y: number): Fragment | null {
  const [left, bottom, width, height] = state.viewport;
  const [deviceX, deviceY] = [0, 1].map((axis) => vertex.position[axis] / vertex.position[3]);
  const size = state.pointSize ?? 1 + 8 * vertex.values[3];
  const s = 0.5 + (x - left - ((deviceX + 1) * width) / 2) / size;
  const t = 0.5 + (y - bottom - ((deviceY * flip(state) + 1) * height) / 2) / size;
  const depth = depthOf(state, [vertex], [1]);
  if (depth === null || Math.max(Math.abs(deviceX), Math.abs(deviceY)) > 1 || s < 0 || s >= 1 || t < 0 || t >= 1)
    return null;
  const pointCoordinate = [s, state.pointOrigin === 'UPPER_LEFT' ? 1 - t : t];
  return {
    vertices: [vertex],
    provoking: vertex,
    weights: [1],
    screenWeights: [1],
    depth,
    front: true,
    pointCoordinate,
  };
}

/** Table 13.2: the vertices of each triangle in drawing order, then the first and the last provoking vertex. */
function trianglesOf(mode: string, count: number) {
  if (mode === 'TRIANGLES')
    return Array.from({ length: count / 3 }, (_, i) => [i * 3, i * 3 + 1, i * 3 + 2, i * 3, i * 3 + 2]);
  return Array.from({ length: count - 2 }, (_, i) =>
    mode === 'TRIANGLE_FAN' ? [0, i + 1, i + 2, i + 1, i + 2] : [i + (i % 2), i + 1 - (i % 2), i + 2, i, i + 2],
  );
}

/** Shades the last fragment at each pixel of a square framebuffer. */
export function rasterize(
  edge: number,
  state: any,
  mode: string,
  vertices: Vertex[],
  shade: (fragment: Fragment) => number[],
) {
  const primitives: ((x: number, y: number) => Fragment | null)[] =
    mode === 'POINTS'
      ? vertices.map((vertex) => (x, y) => pointAt(state, vertex, x, y))
      : trianglesOf(mode, vertices.length).map((indices) => {
          const corners = indices.slice(0, 3).map((index) => vertices[index]);
          return (x, y) =>
            triangleAt(state, corners, vertices[indices[state.provoking.startsWith('FIRST') ? 3 : 4]], x, y);
        });
  const pixels = new Float32Array(edge * edge * 4);
  const [left, bottom, width, height] = state.scissor ?? [0, 0, edge, edge];
  for (let y = Math.max(bottom, 0); y < Math.min(bottom + height, edge); y++) {
    for (let x = Math.max(left, 0); x < Math.min(left + width, edge); x++) {
      const fragment = primitives.map((primitive) => primitive(x + 0.5, y + 0.5)).findLast(Boolean);
      if (fragment) pixels.set(shade(fragment), (y * edge + x) * 4);
    }
  }
  return pixels;
}
