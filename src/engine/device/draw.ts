/** Cuts draws into jobs. A draw whose state has not changed allocates nothing and looks nothing up. */
import { Feedback, Job, JobKind, Limit, StageIndex } from '../abi/records.js';
import type { DeviceCounters } from './counters.js';
import type { EncodedPipeline, PipelineEncoder } from './encode-pipeline.js';
import type { Queue } from './queue.js';
import type { DrawCall, DrawState, UniformStorage } from './types.js';

const LINE_LOOP = 2;
const PATCHES = 14;
/** By mode: the vertices of the first primitive, and how many more each further one takes. */
const FIRST_TAKES = [1, 2, 2, 2, 3, 3, 3, 0, 0, 0, 4, 4, 6, 6];
const NEXT_TAKES = [1, 2, 1, 1, 3, 1, 1, 0, 0, 0, 4, 1, 6, 2];

/** Primitives in a job of a stage that multiplies them. */
const PATCHES_PER_JOB = 16;
const GEOMETRY_PER_JOB = 256;
/** What a job costs apart from its primitives, counted in primitives. */
const COST_OF_A_JOB = 8;

export class Drawer {
  private state: DrawState | null = null;
  private pipeline: EncodedPipeline | null = null;
  /** By stage: the uniforms last copied into the queue. */
  private readonly copies = Array.from({ length: 5 }, () => ({
    of: null as UniformStorage | null,
    version: 0,
    address: 0,
  }));
  /** Of the command in hand. */
  private leader = 0;
  private indices = 0;
  private hasRunAway = false;

  constructor(
    private readonly queue: Queue,
    private readonly encoder: PipelineEncoder,
  ) {
    queue.onStaleCopy.push(() => (this.state = null));
    queue.onFlush.push(() => {
      this.state = this.pipeline = null;
      this.retireLeader();
      for (const copy of this.copies) copy.of = null;
    });
  }

  draw(state: DrawState, call: DrawCall): void {
    const { queue } = this;
    if (call.count <= 0 || call.instances <= 0 || (call.continuesCommand && this.hasRunAway)) return;
    queue.startCommand(state.settings);
    const pipeline = state === this.state ? this.pipeline! : this.prepare(state);
    this.copyUniforms(pipeline);
    this.indices = call.indices ? queue.readVertices(call.indices) : 0;
    if (!call.continuesCommand) {
      this.leader = 0;
      this.hasRunAway = false;
    }
    if (state.counters) (state.counters as DeviceCounters).verticesSubmitted += call.count * call.instances;

    const restartAt = this.findRestart(call, 0);
    if (restartAt === call.count) this.addRun(state, call, 0, call.count, 0, 0, call.instances);
    else this.addRestartingRuns(state, call);

    if (state.feedback) this.finishFeedback(state, pipeline);
    else if (pipeline.isSolitary || pipeline.usesExposed || queue.usesExposed || this.hasRunAway) queue.flush();
  }

  private prepare(state: DrawState): EncodedPipeline {
    const { queue } = this;
    const pipeline = this.encoder.encode(state);
    queue.cover(state.target.width, state.target.height);
    // A job that is run again after running out of memory would be counted twice.
    if (pipeline.isSolitary || state.counters) queue.serialGeometry = true;
    if (pipeline.isSolitary) queue.serialTiles = true;
    this.state = state;
    return (this.pipeline = pipeline);
  }

  private copyUniforms({ linkage: { stages } }: EncodedPipeline): void {
    let previous: (typeof this.copies)[number] | null = null;
    for (let index = 0; index < stages.length; index++) {
      const { uniforms } = stages[index].program;
      const copy = this.copies[stages[index].index];
      if (copy.of !== uniforms || copy.version !== uniforms.version) {
        // The stages of one program share its uniforms.
        copy.address = previous?.of === uniforms ? previous.address : this.queue.copy(uniforms.words);
        copy.of = uniforms;
        copy.version = uniforms.version;
      }
      previous = copy;
    }
  }

  /** How many of the draw's indices lie inside their buffer. */
  private readable({ indices, first, indexBytes, count }: DrawCall): number {
    return indices ? Math.max(0, Math.min(count, Math.floor((indices.byteLength - first) / indexBytes))) : 0;
  }

  /** The position of the first restart from `start` on, or the draw's count. */
  private findRestart(call: DrawCall, start: number): number {
    if (call.indexBytes === 0 || call.restartIndex < 0) return call.count;
    const length = this.readable(call) - start;
    if (length <= 0) return call.count;
    const address = this.indices + call.first + start * call.indexBytes;
    const found = this.queue.core.exports.find_restart(address, call.indexBytes, length, call.restartIndex);
    return found === length ? call.count : start + found;
  }

  private addRestartingRuns(state: DrawState, call: DrawCall): void {
    for (let instance = 0; instance < call.instances && !this.hasRunAway; instance++) {
      let primitiveBase = 0;
      for (let start = 0; start < call.count;) {
        const end = this.findRestart(call, start);
        primitiveBase += this.addRun(state, call, start, end - start, primitiveBase, instance, instance + 1);
        if (end < call.count && state.counters) (state.counters as DeviceCounters).verticesSubmitted--;
        start = end + 1;
      }
    }
  }

  /** Adds the jobs for a run of vertices with no restart in it, and returns its number of primitives. */
  private addRun(
    state: DrawState,
    call: DrawCall,
    start: number,
    count: number,
    primitiveBase: number,
    firstInstance: number,
    endInstance: number,
  ): number {
    const { queue, copies } = this;
    const pipeline = this.pipeline!;
    const { mode, indexBytes } = call;
    const size = mode === PATCHES ? state.patch.vertices : FIRST_TAKES[mode];
    if (count < size) return 0;
    const total =
      Math.floor((count - size) / (mode === PATCHES ? size : NEXT_TAKES[mode])) + (mode === LINE_LOOP ? 2 : 1);
    let perJob = Math.floor(Math.min(Limit.jobIndices, Limit.jobVertexBytes / pipeline.linkage.stride) / size);
    if (state.executable.geometry) perJob = Math.min(perJob, GEOMETRY_PER_JOB);
    if (mode === PATCHES) perJob = Math.min(perJob, PATCHES_PER_JOB);
    const instancesPerJob = Math.max(1, Math.floor(perJob / (total + COST_OF_A_JOB)));
    const { words } = queue.heap;

    for (let instance = firstInstance; instance < endInstance; instance += instancesPerJob) {
      const instances = Math.min(instancesPerJob, endInstance - instance);
      for (let primitive = 0; primitive < total; primitive += perJob) {
        if (!queue.hasRoomForJob) this.runJobsSoFar();
        if (this.hasRunAway) return total;
        const primitives = Math.min(perJob, total - primitive);
        const job = queue.addJob(JobKind.draw, pipeline.record.address, pipeline);
        words[(job + Job.leader) >>> 2] = this.leader ||= job;
        for (let stage = 0; stage <= StageIndex.fragment; stage++)
          words[((job + Job.uniforms) >>> 2) + stage] = copies[stage].address;
        words[(job + Job.mode) >>> 2] = mode;
        words[(job + Job.first) >>> 2] = indexBytes === 0 ? call.first : this.indices + call.first + start * indexBytes;
        words[(job + Job.count) >>> 2] = count;
        words[(job + Job.indexBytes) >>> 2] = indexBytes;
        words[(job + Job.readableIndices) >>> 2] = Math.max(0, this.readable(call) - start);
        words[(job + Job.baseVertex) >>> 2] = indexBytes === 0 ? 0 : call.baseVertex;
        words[(job + Job.baseInstance) >>> 2] = call.baseInstance;
        words[(job + Job.drawId) >>> 2] = call.drawId;
        words[(job + Job.primitiveBase) >>> 2] = primitiveBase;
        words[(job + Job.firstPrimitive) >>> 2] = primitive;
        words[(job + Job.primitives) >>> 2] = primitives;
        words[(job + Job.firstInstance) >>> 2] = instance;
        words[(job + Job.instances) >>> 2] = instances;
        words[(job + Job.hiddenEdges) >>> 2] = call.hiddenEdges ? queue.read(call.hiddenEdges) + primitive : 0;
        queue.primitives += (primitives * (mode === PATCHES ? 64 : 1) + COST_OF_A_JOB) * instances;
      }
    }
    return total;
  }

  /** Makes room in the middle of a draw. If its own shader ran away, the rest of it is dropped. */
  private runJobsSoFar(): void {
    this.queue.runJobs();
    this.retireLeader();
  }

  /** Once its jobs have run. */
  private retireLeader(): void {
    this.hasRunAway ||= this.leader !== 0 && this.queue.heap.words[(this.leader + Job.runaway) >>> 2] !== 0;
    this.leader = 0;
  }

  private finishFeedback({ feedback }: DrawState, pipeline: EncodedPipeline): void {
    this.queue.flush(() =>
      feedback!.forEach((buffer, index) => {
        buffer.vertices = this.queue.heap.words[(pipeline.feedback + index * Feedback.bytes + Feedback.vertices) >>> 2];
      }),
    );
  }
}
