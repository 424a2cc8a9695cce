/** How an executable's stages fit together: the plan of each one's vertex records, and the fields that say so. */
import { Pipeline, StageIndex, TessMode } from '../abi/records.js';
import { factsOf } from '../codegen/shader-facts.js';
import { RasterPlan, type RecordPlan, varyingsEnd, varyingsOf, wholePlan } from '../codegen/stages/records.js';
import { Body } from '../ir/ir.js';
import { type FragmentLayout, PatchSlot, type Shader, Slot, type Stage } from '../ir/shader.js';
import { Key } from './key.js';
import type { Executable, FeedbackBuffer, RasterState, StageProgram } from './types.js';

export const DRAW_STAGES = ['vertex', 'tessControl', 'tessEvaluation', 'geometry', 'fragment'] as const;

export interface LinkedStage {
  readonly index: number;
  readonly name: (typeof DRAW_STAGES)[number];
  readonly program: StageProgram;
  readonly plan: RecordPlan;
  /** Tells apart this stage's kernels for different neighbours. */
  readonly key: Key;
}

export interface Linkage {
  readonly stages: readonly LinkedStage[];
  /** By stage index. */
  readonly shaders: readonly (Shader | undefined)[];
  /** A `Pipeline` record with the fields that follow from the stages alone. */
  readonly template: Int32Array;
  /** For each feedback buffer, `Feedback.captures`. */
  readonly captures: readonly Int32Array[];
  readonly hasEffects: boolean;
  /** The vertex stage's record size. */
  readonly stride: number;
  /** Scratch memory that a patch takes before any frame. */
  readonly patchBytes: number;
}

export function bareShader(stage: Stage, body = new Body(), fragment?: Partial<FragmentLayout>): Shader {
  const flags = { broadcastColor: false, earlyTests: false, originUpperLeft: false, pixelCenterInteger: false };
  const resources = { samplers: [], images: [], buffers: [], privateBytes: 0, constants: new Int32Array(0) };
  const layout = { interpolation: [], perSample: false, ...flags, ...fragment };
  return { stage, body, outputSlots: 0, clipDistances: 0, cullDistances: 0, ...resources, fragment: layout };
}

export function programOf(shader: Shader, words = new Int32Array(0)): StageProgram {
  return { shader, uniforms: { words, version: 0 }, inputSources: [], patchSources: [] };
}

/** Without a fragment shader, depth and stencil are still written. */
let emptyFragment: StageProgram | undefined;

const known = new WeakMap<Executable, Map<number | string, Linkage>>();

export function linkageOf(
  executable: Executable,
  raster: RasterState,
  feedback: readonly FeedbackBuffer[] | null,
): Linkage {
  let variants = known.get(executable);
  if (!variants) known.set(executable, (variants = new Map()));
  const switches = raster.clipDistances * 4 + Number(raster.pointSize === null) * 2 + Number(raster.discard);
  const key = feedback ? `${switches} ${JSON.stringify(feedback.map(({ captures }) => captures))}` : switches;
  let linkage = variants.get(key);
  if (!linkage) variants.set(key, (linkage = link(executable, raster, feedback ?? [])));
  return linkage;
}

function link(executable: Executable, raster: RasterState, feedback: readonly FeedbackBuffer[]): Linkage {
  const fragment = raster.discard
    ? undefined
    : (executable.fragment ?? (emptyFragment ??= programOf(bareShader('fragment'))));
  // Without an evaluation shader there is no tessellation to control.
  const programs = { ...executable, tessControl: executable.tessEvaluation && executable.tessControl, fragment };
  const last = (executable.geometry ?? executable.tessEvaluation ?? executable.vertex).shader;
  const varyings = varyingsOf(fragment?.shader);
  const rasterPlan = new RasterPlan(varyings, fragment?.inputSources ?? []);
  const fields: [number, number][] = [
    [Pipeline.smoothEnd, varyingsEnd(varyings.smooth)],
    [Pipeline.interpolatedEnd, varyingsEnd(varyings.interpolated)],
    [Pipeline.flatEnd, varyingsEnd(varyings.slots.length)],
    ...rasterFields(last, raster, rasterPlan),
    ...stageFields(programs),
  ];
  const captures = feedback.map((buffer) =>
    Int32Array.from(buffer.captures.flatMap(({ slot, offset }) => [rasterPlan.offsetOf(slot), offset])),
  );

  const stages = DRAW_STAGES.flatMap((name): LinkedStage[] => {
    const program = programs[name];
    if (!program) return [];
    if (name === 'fragment') return [{ index: StageIndex.fragment, name, program, plan: [], key: Key.empty }];
    const plan = program.shader === last ? rasterPlan.finish() : wholePlan(program.shader);
    fields.push([Pipeline.strides + 4 * StageIndex[name], plan.length * 4]);
    const key = Key.empty.and([plan, Array.from(program.inputSources), Array.from(program.patchSources)].join(';'));
    return [{ index: StageIndex[name], name, program, plan, key }];
  });
  const template = new Int32Array(Pipeline.bytes / 4);
  for (const [offset, value] of fields) template[offset / 4] = value;
  const control = programs.tessControl?.shader;
  return {
    stages,
    shaders: DRAW_STAGES.map((name) => programs[name]?.shader),
    template,
    captures,
    hasEffects: stages.some(({ program }) => factsOf(program.shader).hasEffects),
    stride: stages[0].plan.length * 4,
    patchBytes: control
      ? patchOutputBytes(control) + control.tessControl!.outputVertices * wholePlan(control).length * 4
      : 0,
  };
}

/** The outputs of the last stage that the rasterizer itself reads. */
function rasterFields(last: Shader, raster: RasterState, plan: RasterPlan): [number, number][] {
  const { outputs } = factsOf(last);
  const placeOf = (slot: number): number => (outputs.has(slot) ? plan.offsetOf(slot) : 0);
  const clips = Array.from({ length: last.clipDistances }, (_, index) => Slot.clipDistance + index).filter(
    (_, index) => raster.clipDistances & (1 << index),
  );
  const culls = Array.from({ length: last.cullDistances }, (_, index) => Slot.cullDistance + index);
  return [
    [Pipeline.pointSizeAt, raster.pointSize === null ? placeOf(Slot.pointSize) : 0],
    [Pipeline.layerAt, placeOf(Slot.layer)],
    [Pipeline.viewportIndexAt, placeOf(Slot.viewportIndex)],
    [Pipeline.primitiveIdAt, placeOf(Slot.primitiveId)],
    [Pipeline.distancesAt, plan.append(...clips, ...culls)],
    [Pipeline.clipDistances, clips.length],
    [Pipeline.cullDistances, culls.length],
  ];
}

function patchOutputBytes(control: Shader): number {
  return Math.ceil(Math.max(control.tessControl!.patchSlots, PatchSlot.user) / 4) * 16;
}

function stageFields({ tessControl, tessEvaluation, geometry }: Executable): [number, number][] {
  const fields: [number, number][] = [];
  if (tessControl) {
    const { shader } = tessControl;
    fields.push(
      [Pipeline.groupSize, shader.tessControl!.outputVertices],
      [Pipeline.groupBytes, patchOutputBytes(shader)],
    );
    fields.push([Pipeline.hasBarriers, Number(factsOf(shader).hasBarriers)]);
  }
  if (tessEvaluation) {
    const { domain, spacing, clockwise, pointMode } = tessEvaluation.shader.tessEvaluation!;
    const shape = (domain === 'triangles' ? 0 : TessMode[domain]) | (spacing === 'equal' ? 0 : TessMode[spacing]);
    fields.push([Pipeline.tessMode, shape | (clockwise ? TessMode.clockwise : 0) | (pointMode ? TessMode.points : 0)]);
  }
  if (geometry) {
    const { output, maxVertices, invocations } = geometry.shader.geometry!;
    fields.push([Pipeline.geometryOutput, { points: 1, lineStrip: 2, triangleStrip: 3 }[output]]);
    fields.push([Pipeline.geometryMaxVertices, maxVertices], [Pipeline.geometryInvocations, invocations]);
  }
  return fields;
}
