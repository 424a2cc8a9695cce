/** Turns a draw's state into a `Pipeline` record, compiling any kernel that it lacks. */
import { Feedback, Flag, Pipeline, StageIndex } from '../abi/records.js';
import { factsOf } from '../codegen/shader-facts.js';
import { buildFragmentKernel, buildTestKernel, canShadeLater, hasTests, isOpaque } from '../codegen/stages/fragment.js';
import { KernelBuilder } from '../codegen/stages/kernel.js';
import { buildControlKernel, buildEvaluationKernel, buildGeometryKernel } from '../codegen/stages/primitive-stages.js';
import { buildVertexKernel } from '../codegen/stages/vertex.js';
import type { Shader } from '../ir/shader.js';
import type { DeviceCounters } from './counters.js';
import { encodeOutput, type EncodedOutput } from './encode-output.js';
import { encodeRaster, type EncodedRaster } from './encode-raster.js';
import { encodeResources, type EncodedResources } from './encode-resources.js';
import { encodeVertexInput, type EncodedVertexInput } from './encode-vertex-input.js';
import type { Kernel } from './kernel-table.js';
import { bareShader, DRAW_STAGES, linkageOf, type Linkage, type LinkedStage } from './linkage.js';
import type { JobOwner, Queue } from './queue.js';
import { RecordWriter, rememberLast } from './record.js';
import type {
  DrawState,
  FragmentState,
  RasterState,
  RenderTarget,
  StageResources,
  Surface,
  VertexInput,
} from './types.js';

export interface EncodedPipeline extends JobOwner {
  readonly record: RecordWriter;
  readonly linkage: Linkage;
  /** The address of the `Feedback` records. */
  readonly feedback: number;
  /** It reads what it writes, or writes more than its attachments, so it runs alone and on one thread. */
  readonly isSolitary: boolean;
  /** It uses memory that the program can touch at any time. */
  readonly usesExposed: boolean;
}

/** The most invocations of a patch, in fours. */
const PATCH_FRAMES = 8;

export class PipelineEncoder {
  private readonly output: (target: RenderTarget, fragment: FragmentState, raster: RasterState) => EncodedOutput;
  private readonly raster: (raster: RasterState, target: RenderTarget, _: null) => EncodedRaster;
  private readonly vertexInput: (input: VertexInput, shader: Shader, _: null) => EncodedVertexInput;
  private readonly resources: ((shader: Shader, resources: StageResources | undefined, _: null) => EncodedResources)[];
  private readonly noShader = bareShader('fragment');

  constructor(private readonly queue: Queue) {
    this.output = rememberLast(queue, (target, fragment, raster) => encodeOutput(queue, target, fragment, raster));
    this.raster = rememberLast(queue, (raster, target) => encodeRaster(queue, raster, target));
    this.vertexInput = rememberLast(queue, (input, shader) => encodeVertexInput(queue, input, shader));
    this.resources = DRAW_STAGES.map(() =>
      rememberLast(queue, (shader, resources) => encodeResources(queue, shader, resources), true),
    );
  }

  /** With `fragmentOnly`, the pipeline is for a rectangle job. */
  encode(state: DrawState, fragmentOnly = false): EncodedPipeline {
    const { queue } = this;
    const linkage = linkageOf(state.executable, state.raster, state.feedback);
    const hasEffects = linkage.hasEffects || state.feedback !== null;
    if (hasEffects) queue.flush();
    queue.makeRoomForKernels();
    return queue.ordered(() => this.write(state, linkage, hasEffects, fragmentOnly));
  }

  private write(state: DrawState, linkage: Linkage, hasEffects: boolean, fragmentOnly: boolean): EncodedPipeline {
    const { queue } = this;
    const { target, raster, settings } = state;
    const record = new RecordWriter(queue, linkage.template);
    const shader = state.executable.fragment?.shader;
    const readsColors = shader !== undefined && factsOf(shader).systemValues.has('storedColor');
    const output = this.output(target, readsColors ? { ...state.fragment, readsColors } : state.fragment, raster);
    let scratchBytes = 0;
    for (const stage of linkage.stages) {
      if (fragmentOnly && stage.index !== StageIndex.fragment) continue;
      const resources = this.resources[stage.index](stage.program.shader, state.resources[stage.name], null);
      const input =
        stage.index === StageIndex.vertex ? this.vertexInput(state.vertexInput, stage.program.shader, null) : null;
      const kernel = this.kernelFor(stage, resources, input, output, state.counters !== null);
      if (input) record.word(Pipeline.attributes, input.address);
      record.word(Pipeline.kernels + 4 * stage.index, kernel.index);
      record.word(Pipeline.resources + 4 * stage.index, resources.address);
      record.word(Pipeline.frameBytes + 4 * stage.index, kernel.frameBytes);
      scratchBytes = Math.max(
        scratchBytes,
        kernel.frameBytes * (stage.index === StageIndex.tessControl ? PATCH_FRAMES : 1),
      );
    }
    queue.reserveScratch(linkage.patchBytes + scratchBytes);
    this.writeFixedState(record, state, output);
    const feedback = this.writeFeedback(record, state, linkage);
    const isSolitary = hasEffects || (queue.conflicts && samplesItsTarget(state, output.written));
    const last = linkage.stages[linkage.stages.length - 1];
    if (last.name === 'fragment' && state.counters === null)
      this.writeOrder(record, last.program.shader, output, isSolitary);
    return {
      settings,
      shaders: linkage.shaders,
      record,
      linkage,
      feedback,
      isSolitary,
      usesExposed: queue.usesExposed,
    };
  }

  /** Lets the core test a draw's quads first, and shade those that are still seen afterwards. */
  private writeOrder(record: RecordWriter, shader: Shader, output: EncodedOutput, isSolitary: boolean): void {
    const { kernels } = this.queue;
    const { key } = output;
    if (!canShadeLater(shader, key)) return;
    if (!isSolitary) record.word(Pipeline.colorSet, output.colorSet);
    if (isOpaque(shader, key)) record.setBits(Pipeline.flags, Flag.opaque);
    if (!hasTests(key)) return;
    const tests = kernels.kernel(this.noShader, output.testsName, () => {
      const kernel = new KernelBuilder(kernels, this.noShader, { textures: [], images: [] });
      buildTestKernel(kernel, key);
      return kernel.finish();
    });
    record.word(Pipeline.testKernel, tests.index);
  }

  private kernelFor(
    { name, program, plan, key }: LinkedStage,
    resources: EncodedResources,
    input: EncodedVertexInput | null,
    output: EncodedOutput,
    counts: boolean,
  ): Kernel {
    const { kernels } = this.queue;
    const own = name === 'fragment' ? output.name.and(counts) : key.and(input?.name);
    return kernels.kernel(program.shader, own.and(resources.name), (isTuned) => {
      const kernel = new KernelBuilder(kernels, program.shader, resources, isTuned);
      const sources = { vertex: program.inputSources, patch: program.patchSources };
      if (name === 'vertex') buildVertexKernel(kernel, input!.key, plan);
      else if (name === 'tessControl') buildControlKernel(kernel, sources);
      else if (name === 'tessEvaluation') buildEvaluationKernel(kernel, sources, plan);
      else if (name === 'geometry') buildGeometryKernel(kernel, sources, plan);
      else buildFragmentKernel(kernel, { ...output.key, counts });
      return kernel.finish();
    });
  }

  private writeFixedState(record: RecordWriter, state: DrawState, output: EncodedOutput): void {
    const { raster, target, patch } = state;
    const { viewports, flags, depthResolution } = this.raster(raster, target, null);
    const { hasEffects, reports } = factsOf(state.executable.vertex.shader);
    const needsExactVertices = state.counters !== null || hasEffects || reports;
    record.word(Pipeline.loopBudget, Math.min(state.settings.loopBudget, 0x7fffffff));
    record.word(Pipeline.counters, (state.counters as DeviceCounters | null)?.address ?? 0);
    record.word(Pipeline.attachments, output.attachments);
    record.word(Pipeline.fragmentValues, output.values);
    record.word(Pipeline.viewports, viewports);
    record.word(Pipeline.viewportCount, raster.viewports.length);
    // A framebuffer that is not layered takes every layer as its own.
    record.word(Pipeline.layers, target.layers > 1 ? target.layers : -1);
    record.word(Pipeline.samples, target.samples);
    record.word(Pipeline.flags, flags | (needsExactVertices ? Flag.exactVertices : 0));
    record.word(Pipeline.stipplePattern, raster.lineStipple?.pattern ?? 0);
    record.word(Pipeline.stippleRepeat, raster.lineStipple?.repeat ?? 0);
    record.float(Pipeline.lineWidth, Math.min(Math.max(raster.lineWidth, 1), 64));
    record.float(Pipeline.pointSize, raster.pointSize ?? 1);
    record.float(Pipeline.depthResolution, depthResolution);
    if (raster.polygonOffset) {
      record.float(Pipeline.offsetFactor, raster.polygonOffset.factor);
      record.float(Pipeline.offsetUnits, raster.polygonOffset.units);
      record.float(Pipeline.offsetClamp, raster.polygonOffset.clamp);
    }
    record.word(Pipeline.patchVertices, patch.vertices);
    if (state.executable.tessEvaluation) record.floatList(Pipeline.defaultLevels, [...patch.outer, ...patch.inner]);
  }

  private writeFeedback(pipeline: RecordWriter, { feedback }: DrawState, linkage: Linkage): number {
    if (!feedback) return 0;
    const { queue } = this;
    const record = new RecordWriter(queue, feedback.length * Feedback.bytes);
    feedback.forEach(({ range, stride, stream, vertices }, index) => {
      const at = index * Feedback.bytes;
      record.word(at + Feedback.address, queue.write(range.store) + range.offset);
      record.word(at + Feedback.stride, stride);
      record.word(at + Feedback.stream, stream);
      record.word(at + Feedback.capacity, stride > 0 ? Math.floor(range.size / stride) : 0x7fffffff);
      record.word(at + Feedback.vertices, vertices);
      record.word(at + Feedback.captures, queue.copy(linkage.captures[index]));
      record.word(at + Feedback.captureCount, linkage.captures[index].length / 2);
    });
    pipeline.word(Pipeline.feedback, record.address);
    pipeline.word(Pipeline.feedbackCount, feedback.length);
    return record.address;
  }
}

function overlap(a: Surface, b: Surface): boolean {
  const endOf = ({ offset, layers, layerPitch }: Surface): number => offset + layers * layerPitch;
  return a.store === b.store && a.offset < endOf(b) && b.offset < endOf(a);
}

function samplesItsTarget({ resources }: DrawState, written: readonly Surface[]): boolean {
  return Object.values(resources).some(({ textures, images }) =>
    [...textures.flatMap((binding) => binding?.levels ?? []), ...images].some(
      (read) => read && written.some((surface) => overlap(read, surface)),
    ),
  );
}
