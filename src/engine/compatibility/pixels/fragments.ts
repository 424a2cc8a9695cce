// Bitmaps and pixel rectangles reach the fragment stage as points, one for each pixel of the framebuffer that they cover.
import * as GL from '../../../generated/constants.js';
import { deviceOf } from '../../commands/device-of.js';
import { buildState, DrawCache } from '../../commands/draw/validation.js';
import type { AttributeArray, DrawState } from '../../device/types.js';
import type { Context } from '../../model/context.js';
import { DIRTY_ALL } from '../../model/dirty.js';
import { WORDS_PER_CURRENT_VALUE } from '../../model/vertex-array.js';
import { clamps } from '../clamping.js';
import { Programs } from '../shaders/programs.js';
import type { Demand } from '../shaders/vertex.js';
import { stateOf } from '../state.js';
import { Location } from '../vertices/locations.js';

/** A position and a colour. */
const FLOATS_PER_POINT = 8;
const POINTS_PER_DRAW = 1 << 15;

function passThrough(context: Context, { varyings, coordinateSets }: Demand): string {
  const color = clamps(context, GL.CLAMP_FRAGMENT_COLOR) ? 'clamp(gl_Color, 0.0, 1.0)' : 'gl_Color';
  const sources = { gl_FrontColor: color, gl_FrontSecondaryColor: 'gl_SecondaryColor', gl_FogFragCoord: 'gl_FogCoord' };
  return `void main() {
    gl_Position = gl_Vertex;
    ${Object.entries(sources)
      .map(([name, value]) => (varyings.has(name) ? `${name} = ${value};` : ''))
      .join('')}
    ${coordinateSets.map((set) => `gl_TexCoord[${set}] = gl_MultiTexCoord${set};`).join('')}
  }`;
}

const programsByContext = new WeakMap<Context, Programs>();

/** What every fragment takes from the raster position. */
function associatedData(context: Context): Int32Array {
  const { secondaryColor, distance, textureCoordinates } = stateOf(context).pixels.raster;
  const floats = new Float32Array(Location.count * WORDS_PER_CURRENT_VALUE);
  floats.set(secondaryColor, Location.secondaryColor * WORDS_PER_CURRENT_VALUE);
  floats[Location.fogCoordinate * WORDS_PER_CURRENT_VALUE] = distance;
  textureCoordinates.forEach((each, set) =>
    floats.set(each, (Location.textureCoordinates + set) * WORDS_PER_CURRENT_VALUE),
  );
  return new Int32Array(floats.buffer);
}

export function pointState(context: Context): DrawState {
  const programs = programsByContext.get(context) ?? new Programs(context, passThrough);
  programsByContext.set(context, programs);
  // As with lines, there is no polygon stipple, back colour, sprite or round edge.
  const state = buildState(context, programs.choose(null, GL.LINES), null, DIRTY_ALL);
  programs.loadFixedUniforms();
  const { width, height } = state.target;
  return {
    ...state,
    feedback: null,
    vertexInput: { arrays: [], currentValues: associatedData(context) },
    raster: {
      ...state.raster,
      viewports: [{ x: 0, y: 0, width, height, near: 0, far: 1, scissor: null }],
      pointSize: 1,
      polygonOffset: null,
      clipOriginUpperLeft: false,
      depthZeroToOne: true,
      clipDistances: 0,
      multisample: false,
    },
  };
}

/** Takes one fragment, whose colour is the four values from `colors[at]` on. It must lie in the writable area. */
export type Emit = (x: number, y: number, depth: number, colors: ArrayLike<number>, at: number) => void;

/** `produce` emits up to `most` fragments. */
export function drawFragments(context: Context, state: DrawState, most: number, produce: (emit: Emit) => void): void {
  const { width, height } = state.target;
  const { memory } = context.group;
  const points = new Float32Array(Math.min(most, POINTS_PER_DRAW) * FLOATS_PER_POINT);
  let used = 0;
  const flush = (): void => {
    const store = memory.allocate(used * 4);
    try {
      store.write().set(new Uint8Array(points.buffer, 0, used * 4));
      const format = { type: 'float', size: 4, bgra: false, conversion: 'float' } as const;
      const arrays: AttributeArray[] = [];
      arrays[Location.position] = { format, store, offset: 0, stride: FLOATS_PER_POINT * 4, divisor: 0 };
      arrays[Location.color] = { ...arrays[Location.position], offset: 16 };
      const call = { ...new DrawCache().call, mode: GL.POINTS, count: used / FLOATS_PER_POINT, instances: 1 };
      deviceOf(context).draw({ ...state, vertexInput: { ...state.vertexInput, arrays } }, call);
    } finally {
      memory.free(store);
    }
    used = 0;
  };
  produce((x, y, depth, colors, at) => {
    points[used++] = (2 * x + 1) / width - 1;
    points[used++] = (2 * y + 1) / height - 1;
    points[used++] = depth;
    points[used++] = 1;
    for (let component = 0; component < 4; component++) points[used++] = colors[at + component];
    if (used === points.length) flush();
  });
  if (used > 0) flush();
}
