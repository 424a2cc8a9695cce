// §14.7 when a vertex shader or program is in use: the one vertex is drawn as a point, and its outputs are read back.
import * as GL from '../../../generated/constants.js';
import { programOfImages } from '../../commands/draw/executable.js';
import { buildState, DrawCache } from '../../commands/draw/validation.js';
import { Slot } from '../../ir/shader.js';
import type { Context } from '../../model/context.js';
import { DIRTY_ALL } from '../../model/dirty.js';
import type { Vector } from '../fixed-function/matrix.js';
import { listOf, OLD_LIMITS } from '../limits.js';
import { processVertices, slotOf, type Run } from '../render-modes/vertices.js';
import { Programs } from '../shaders/programs.js';

export interface RasterVertex {
  readonly clip: Vector;
  readonly clipDistances: Vector;
  readonly distance: number;
  readonly colors: Vector[];
  readonly coordinates: Vector[];
}

const At = { position: 0, color: 4, secondaryColor: 8, fog: 12, clipDistances: 16, coordinates: 24 } as const;

const programsByContext = new WeakMap<Context, Programs>();

export function shadeRasterVertex(context: Context, position: Vector): RasterVertex {
  const programs = programsByContext.get(context) ?? new Programs(context);
  programsByContext.set(context, programs);
  const vertex = context.programs.activeAt('vertex')?.image;
  const state = buildState(
    context,
    programs.choose(vertex ? programOfImages({ vertex }) : null, GL.POINTS),
    null,
    DIRTY_ALL,
  );
  programs.loadFixedUniforms();
  const currentValues = context.vertices.currentValues.slice();
  new Float32Array(currentValues.buffer).set(position);
  const stage = programs.lastVertexStage;
  const sets = stage.outputs.varyings.find(({ global }) => global.name === 'gl_TexCoord')?.global.type.length ?? 0;
  const runs: Run[] = [
    [At.position, Slot.position, 4],
    [At.color, slotOf(stage, 'gl_FrontColor'), 4],
    [At.secondaryColor, slotOf(stage, 'gl_FrontSecondaryColor'), 4],
    [At.fog, slotOf(stage, 'gl_FogFragCoord'), 1],
    [At.clipDistances, Slot.clipDistance, stage.shader.clipDistances],
    [At.coordinates, slotOf(stage, 'gl_TexCoord'), 4 * sets],
  ];
  const [values] = processVertices(
    context,
    { ...state, vertexInput: { arrays: [], currentValues } },
    { ...new DrawCache().call, mode: GL.POINTS, count: 1, instances: 1 },
    runs,
    At.coordinates + 4 * OLD_LIMITS.MAX_TEXTURE_COORDS,
  );
  const vectorAt = (at: number): Vector => values.slice(at, at + 4);
  return {
    clip: vectorAt(At.position),
    clipDistances: values.slice(At.clipDistances, At.coordinates),
    distance: values[At.fog],
    colors: [At.color, At.secondaryColor].map(vectorAt),
    coordinates: listOf(OLD_LIMITS.MAX_TEXTURE_COORDS, (set) => vectorAt(At.coordinates + 4 * set)),
  };
}
