// Why a draw covered no sample.
import type { DrawState, RasterState, Rectangle } from '../../../engine/device/types.js';
import { primitiveName } from '../../../engine/registry/enum-names.js';
import * as GL from '../../../generated/constants.js';
import { because, type Cause } from './cause.js';
import { Laboratory } from './laboratory.js';
import { culprits, type Scene } from './suspects.js';

interface Obstacle extends Cause {
  lift(raster: RasterState): RasterState;
}

const boxText = ({ x, y, width, height }: Rectangle): string => `(${x}, ${y}, ${width}, ${height})`;

function obstaclesOf({ raster, target }: DrawState): Obstacle[] {
  const [viewport] = raster.viewports;
  const whole = { x: 0, y: 0, width: target.width, height: target.height };
  const size = `${target.width}×${target.height} framebuffer`;
  const winding = raster.frontIsClockwise ? 'clockwise' : 'counter-clockwise';
  const facing =
    raster.cull === 'both'
      ? 'cullFace is FRONT_AND_BACK'
      : `all are ${raster.cull}-facing, where the front is the side whose vertices go ${winding} on screen`;
  return [
    {
      ...because(
        'culled',
        `Face culling removed every triangle: ${facing}. Reverse the winding, change frontFace or cullFace, or disable CULL_FACE.`,
      ),
      lift: (old) => ({ ...old, cull: 'none' }),
    },
    {
      ...because(
        'scissor',
        `The scissor box ${boxText(viewport.scissor ?? whole)} leaves out all that was drawn. Change it, or disable SCISSOR_TEST.`,
      ),
      lift: (old) => ({ ...old, viewports: old.viewports.map((each) => ({ ...each, scissor: null })) }),
    },
    {
      ...because(
        'viewport',
        `The viewport ${boxText(viewport)} puts nothing in the ${size}. Call viewport(0, 0, ${target.width}, ${target.height}).`,
      ),
      lift: (old) => ({ ...old, viewports: old.viewports.map((each) => ({ ...each, ...whole })) }),
    },
    {
      ...because(
        'clipped',
        'Every primitive was clipped by an enabled CLIP_DISTANCE: gl_ClipDistance is negative at all its vertices.',
      ),
      lift: (old) => ({ ...old, clipDistances: 0 }),
    },
  ];
}

function describePositions(positions: Float32Array, { raster }: DrawState, wasClipped: boolean): Cause {
  const vertices = Array.from({ length: positions.length / 4 }, (_, index) => [
    ...positions.subarray(index * 4, index * 4 + 4),
  ]);
  const example = `The first gl_Position is (${vertices[0]?.map((value) => Number(value.toPrecision(4))).join(', ')}).`;
  const clipped = (why: string): Cause => because('clipped', `Every primitive was clipped: ${why}. ${example}`);
  if (positions.some((value) => !Number.isFinite(value)))
    return because('not-a-number', `gl_Position is NaN or infinite, so nothing can be placed. ${example}`);
  if (vertices.every(([, , , w]) => w === 0))
    return clipped('w is 0 at every vertex. Write gl_Position, with a w of 1 for a point');
  if (vertices.every(([, , , w]) => w <= 0))
    return clipped(
      'w is negative, so the vertices are behind the camera. Check the view matrix, and the order and transposition of the matrices',
    );
  const sides: [string, (vertex: number[]) => boolean][] = [
    ['left of the view (x < -w)', ([x, , , w]) => x < -w],
    ['right of the view (x > w)', ([x, , , w]) => x > w],
    ['below the view (y < -w)', ([, y, , w]) => y < -w],
    ['above the view (y > w)', ([, y, , w]) => y > w],
    ['nearer than the near plane', ([, , z, w]) => !raster.depthClamp && z < (raster.depthZeroToOne ? 0 : -w)],
    ['beyond the far plane (z > w)', ([, , z, w]) => !raster.depthClamp && z > w],
  ];
  const side = sides.find(([, isOutside]) => vertices.every(isOutside));
  if (side) return clipped(`all the vertices are ${side[0]}`);
  if (wasClipped || vertices.every((vertex) => sides.some(([, isOutside]) => isOutside(vertex))))
    return clipped('they lie outside the view volume, where x, y and z are between -w and w');
  const isOnePoint = vertices.every((vertex) => vertex.every((value, axis) => value === vertices[0][axis]));
  const shape = isOnePoint
    ? 'all the vertices are at one point'
    : 'they have no area, or are too small to cover a pixel';
  return because(
    'degenerate',
    `The primitives are degenerate: ${shape}. Check the type, size and stride of the position attribute, and the scale. ${example}`,
  );
}

function restartProblem({ context, state, laboratory }: Scene): Cause | null {
  const { call } = laboratory;
  if (call.indexBytes === 0 || call.restartIndex < 0) return null;
  if (new Laboratory({ ...call, restartIndex: -1 }, 0).positions(state).length === 0) return null;
  const advice =
    context.profile.api === 'WebGL'
      ? 'WebGL 2 always has primitive restart on, so use a wider index type'
      : 'Disable primitive restart, or use a wider index type';
  return because(
    'indices',
    `The index ${call.restartIndex} is the primitive restart index, so it ends each primitive before that is whole, and draws no vertex. ${advice}.`,
  );
}

function indexProblem({ laboratory: { call } }: Scene): Cause | null {
  if (call.indexBytes === 0 || call.mode === GL.POINTS) return null;
  const size = call.indices?.byteLength ?? 0;
  const end = call.first + call.count * call.indexBytes;
  const advice = 'Check the count, the byte offset and the index type against the data.';
  if (end > size)
    return because(
      'indices',
      `The draw reads indices up to byte ${end}, but the element buffer has ${size} bytes. ${advice}`,
    );
  const bytes = call.indices!.read().subarray(call.first, end);
  const indexAt = (position: number): string =>
    bytes.subarray(position * call.indexBytes, (position + 1) * call.indexBytes).join();
  const stride = call.mode === GL.TRIANGLES ? 3 : 0;
  for (let first = 0; stride > 0 && first + 2 < call.count; first += stride) {
    if (new Set([0, 1, 2].map((corner) => indexAt(first + corner))).size === 3) return null;
  }
  return stride > 0 || !bytes.some(Boolean)
    ? because('indices', `Every primitive repeats an index, so none has any size. ${advice}`)
    : null;
}

export function whyNothingCovered(scene: Scene): Cause[] {
  const { state, laboratory } = scene;
  const { call } = laboratory;
  const obstacles = obstaclesOf(state);
  const without = (lifted: Obstacle[]): DrawState => ({
    ...state,
    raster: lifted.reduce((raster, { lift }) => lift(raster), state.raster),
  });
  const { counts } = laboratory.run(without(obstacles));
  if (counts.samplesRasterized > 0) {
    const isEnough = (lifted: Obstacle[]): boolean => laboratory.run(without(lifted)).counts.samplesRasterized > 0;
    const needed = obstacles.reduce((kept, each) => {
      const fewer = kept.filter((other) => other !== each);
      return isEnough(fewer) ? fewer : kept;
    }, obstacles);
    return needed.map(({ cause, message }) => ({ cause, message }));
  }
  const restart = counts.primitivesSubmitted === 0 && restartProblem(scene);
  if (restart) return [restart];
  if (counts.primitivesSubmitted === 0)
    return [
      because(
        'empty-draw',
        `A count of ${call.count} is too few vertices for ${primitiveName(call.mode)}. The count is of vertices, not primitives.`,
      ),
    ];
  if (counts.clippingInput === 0) {
    const message = state.executable.geometry
      ? 'The geometry shader emitted no whole primitive. Check EmitVertex and max_vertices.'
      : 'Tessellation made no primitive. An outer level of 0 discards its patch.';
    return [because('empty-draw', message)];
  }
  const indices = indexProblem(scene);
  if (indices) return [indices];
  const symptom = describePositions(laboratory.positions(state), state, counts.clippingOutput === 0);
  const found = culprits(
    scene,
    (changed) => laboratory.positions(changed).join(),
    (changed) => String(laboratory.run({ ...changed, raster: without(obstacles).raster }).counts.samplesRasterized > 0),
  );
  // Changing an offset of zero may bring the vertices into view, but that does not make it the fault.
  const likely = found.filter(({ cause }) => cause !== 'unset-uniform' || symptom.cause !== 'clipped');
  return likely.length > 0 ? likely : [symptom];
}
