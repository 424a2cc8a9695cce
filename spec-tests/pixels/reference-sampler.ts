// Texture lookups as the equations of OpenGL 4.6 §8.13 to §8.15 and §8.23 give them, slowly and in doubles.

export interface Level {
  /** Along each axis; a face's size for a cube map. */
  size: number[];
  /** Four numbers a texel, layer after layer. */
  texels: number[];
}

export interface SamplerState {
  target: string;
  levels: Level[];
  minFilter: string;
  magFilter: string;
  wrap: string[];
  border: number[];
  seamless: boolean;
  compare: string | null;
}

export interface Place {
  /** Without the layer; a direction for a cube map. */
  coordinates: number[];
  layer: number;
  offset: number[];
  reference: number;
  /** In texels. It stands for the rounding that the specification allows. */
  nudge: number[];
}

export const clamp = (value: number, low: number, high: number) => Math.max(low, Math.min(value, high));
const modulo = (value: number, period: number) => value - period * Math.floor(value / period);
const mirror = (value: number) => (value >= 0 ? value : -(1 + value));
const weighted = (colors: number[][], weights: number[]) =>
  [0, 1, 2, 3].map((channel) => colors.reduce((sum, color, index) => sum + color[channel] * weights[index], 0));

/** Table 8.20. */
const WRAPS = {
  CLAMP_TO_EDGE: (index, size) => clamp(index, 0, size - 1),
  CLAMP_TO_BORDER: (index, size) => clamp(index, -1, size),
  REPEAT: modulo,
  MIRRORED_REPEAT: (index, size) => size - 1 - mirror(modulo(index, 2 * size) - size),
  MIRROR_CLAMP_TO_EDGE: (index, size) => clamp(mirror(index), 0, size - 1),
};

export const COMPARISONS = {
  LEQUAL: (reference, depth) => reference <= depth,
  LESS: (reference, depth) => reference < depth,
  GEQUAL: (reference, depth) => reference >= depth,
  GREATER: (reference, depth) => reference > depth,
  EQUAL: (reference, depth) => reference === depth,
  NOTEQUAL: (reference, depth) => reference !== depth,
};

/** Table 8.19: the directions of s, of t and of the major axis, for each face. */
const FACES = ['-z -y +x', '+z -y -x', '+x +z +y', '+x -z -y', '+x -y +z', '-x -y -z'].map((row) =>
  row.split(' ').map(([sign, name]) => [...'xyz'].map((axis) => (axis === name ? Number(`${sign}1`) : 0))),
);

const dot = (left: number[], right: number[]) => left.reduce((sum, value, axis) => sum + value * right[axis], 0);

function faceOf(direction: number[]) {
  const reaches = FACES.map(([, , major]) => dot(major, direction));
  return reaches.indexOf(Math.max(...reaches));
}

function onFace(face: number, direction: number[]) {
  const [s, t, major] = FACES[face].map((axis) => dot(axis, direction));
  return [s, t].map((value) => (value / major + 1) / 2);
}

const isCube = ({ target }: SamplerState) => target.includes('CUBE');
const inTexels = ({ target }: SamplerState, { size }: Level, coordinates: number[]) =>
  coordinates.map((value, axis) => (target === 'TEXTURE_RECTANGLE' ? value : value * size[axis]));

/** Equations 8.7 and 8.10, before any bias. */
export function baseLod(state: SamplerState, coordinates: number[], gradients: number[][]) {
  const lengths = gradients.map((gradient) => {
    if (!isCube(state)) return Math.hypot(...inTexels(state, state.levels[0], gradient));
    const step = 1e-6 / Math.hypot(...gradient);
    const [here, there] = [0, step].map((far) =>
      onFace(
        faceOf(coordinates),
        coordinates.map((value, axis) => value + far * gradient[axis]),
      ),
    );
    return (Math.hypot(there[0] - here[0], there[1] - here[1]) / step) * state.levels[0].size[0];
  });
  return Math.log2(Math.max(...lengths));
}

function texelAt(state: SamplerState, { size, texels }: Level, indices: number[], layer: number, reference: number) {
  const at = 4 * indices.reduceRight((index, value, axis) => index * size[axis] + value, layer);
  const isBorder = indices.some((index, axis) => index < 0 || index >= size[axis]);
  const color = isBorder ? state.border : texels.slice(at, at + 4);
  return state.compare ? Array(4).fill(Number(COMPARISONS[state.compare](reference, color[0]))) : color;
}

/** §8.13.1: past an edge lies the next face, and past a corner the mean of the three texels that meet there. */
function seamlessTexel(state: SamplerState, level: Level, [x, y]: number[], face: number, place: Place): number[] {
  const [size] = level.size;
  const [innerX, innerY] = [x, y].map((index) => clamp(index, 0, size - 1));
  if (x !== innerX && y !== innerY) {
    const three = [
      [innerX, innerY],
      [x, innerY],
      [innerX, y],
    ].map((indices) => seamlessTexel(state, level, indices, face, place));
    return weighted(three, [1 / 3, 1 / 3, 1 / 3]);
  }
  // A point just over the edge, beside the nearest texel of this face.
  const [s, t] = [x, y].map((index) => clamp((2 * index + 1) / size - 1, -1.0001, 1.0001));
  const direction = [0, 1, 2].map((axis) => FACES[face][0][axis] * s + FACES[face][1][axis] * t + FACES[face][2][axis]);
  const next = faceOf(direction);
  const indices = onFace(next, direction).map((value) => Math.floor(value * size));
  return texelAt(state, level, indices, place.layer * 6 + next, place.reference);
}

/** The texels that a filter reads, with x changing fastest, and their weights. */
export function footprint(state: SamplerState, level: Level, place: Place, linear: boolean) {
  const face = isCube(state) ? faceOf(place.coordinates) : 0;
  const position = inTexels(state, level, isCube(state) ? onFace(face, place.coordinates) : place.coordinates).map(
    (value, axis) => value + place.offset[axis] + place.nudge[axis] - (linear ? 0.5 : 0),
  );
  const corners = Array.from({ length: linear ? 1 << position.length : 1 }, (_, corner) =>
    position.map((_, axis) => (corner >> axis) & 1),
  );
  const seamless = isCube(state) && state.seamless;
  const colors = corners.map((corner) => {
    const indices = position.map((value, axis) => Math.floor(value) + corner[axis]);
    if (seamless && linear) return seamlessTexel(state, level, indices, face, place);
    const wrapped = indices.map((index, axis) =>
      WRAPS[seamless ? 'CLAMP_TO_EDGE' : state.wrap[axis]](index, level.size[axis]),
    );
    return texelAt(state, level, wrapped, isCube(state) ? place.layer * 6 + face : place.layer, place.reference);
  });
  const share = (isUpper: number, axis: number) => (linear ? Math.abs(1 - isUpper - modulo(position[axis], 1)) : 1);
  return { colors, weights: corners.map((corner) => corner.map(share).reduce((product, each) => product * each)) };
}

/** `lod` is λ, with its bias and clamps. */
export function sample(state: SamplerState, place: Place, lod: number) {
  const [filter, , between] = (lod > 0 ? state.minFilter : state.magFilter).split('_');
  const read = (number: number) => {
    const level = state.levels[clamp(number, 0, state.levels.length - 1)];
    const { colors, weights } = footprint(state, level, place, filter === 'LINEAR');
    return weighted(colors, weights);
  };
  if (between !== 'LINEAR') return read(between ? Math.ceil(lod + 0.5) - 1 : 0);
  return weighted([read(Math.floor(lod)), read(Math.floor(lod) + 1)], [1 - (lod % 1), lod % 1]);
}
