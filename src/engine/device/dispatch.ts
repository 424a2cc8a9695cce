import { Job, JobKind, Limit, Pipeline } from '../abi/records.js';
import { factsOf } from '../codegen/shader-facts.js';
import { buildComputeKernel } from '../codegen/stages/compute.js';
import { KernelBuilder } from '../codegen/stages/kernel.js';
import type { DeviceCounters } from './counters.js';
import { encodeResources } from './encode-resources.js';
import type { Queue } from './queue.js';
import { RecordWriter } from './record.js';
import type { Dispatch } from './types.js';

/** A thread claims about this many invocations at a time. */
const INVOCATIONS_PER_CLAIM = 1024;
/** The core counts claims in 32 bits, so a larger dispatch goes in slices along z. */
const MOST_CLAIMS = 1 << 30;

/** A dispatch runs at once, in a batch of its own. */
export function dispatch(queue: Queue, { settings, program, resources, groups, counters }: Dispatch): void {
  const [width, height, depth] = groups;
  if (width * height * depth === 0) return;
  const { shader } = program;
  const { localSize, sharedBytes } = shader.compute!;
  const { hasBarriers, hasAtomics } = factsOf(shader);
  queue.flush();
  queue.startCommand(settings);
  queue.makeRoomForKernels();
  const encoded = encodeResources(queue, shader, resources);
  const kernel = queue.kernels.kernel(shader, encoded.name, (isTuned) => {
    const builder = new KernelBuilder(queue.kernels, shader, encoded, isTuned);
    buildComputeKernel(builder);
    return builder.finish();
  });
  const groupSize = localSize[0] * localSize[1] * localSize[2];
  const groupBytes = Math.ceil(sharedBytes / 16) * 16;
  queue.reserveScratch(groupBytes + kernel.frameBytes * (hasBarriers ? Math.ceil(groupSize / 4) : 1));

  const record = new RecordWriter(queue, Pipeline.bytes);
  record.word(Pipeline.kernels, kernel.index);
  record.word(Pipeline.resources, encoded.address);
  record.word(Pipeline.frameBytes, kernel.frameBytes);
  record.word(Pipeline.loopBudget, Math.min(settings.loopBudget, 0x7fffffff));
  record.word(Pipeline.counters, (counters as DeviceCounters | null)?.address ?? 0);
  record.word(Pipeline.groupSize, groupSize);
  record.word(Pipeline.groupBytes, groupBytes);
  record.word(Pipeline.hasBarriers, Number(hasBarriers));
  record.wordList(Pipeline.workGroups, groups);
  const uniforms = queue.copy(program.uniforms.words);

  const groupsPerClaim = Math.ceil(INVOCATIONS_PER_CLAIM / groupSize);
  const claimsPerLayer = Math.ceil(width / groupsPerClaim) * height;
  const layersPerSlice = Math.max(1, Math.floor(MOST_CLAIMS / claimsPerLayer));
  // The order of atomic operations shows in their results, so it must not depend on how threads are scheduled.
  queue.serialTiles = hasAtomics;
  queue.serialGeometry = true;
  // Claims take the place of tiles in deciding whether the work is worth sharing.
  queue.cover(Limit.tileSize, Limit.tileSize * Math.min(claimsPerLayer * depth, 256));
  for (let layer = 0; layer < depth; layer += layersPerSlice) {
    const job = queue.addJob(JobKind.dispatch, record.address, { settings, shaders: [shader] });
    const { words } = queue.heap;
    words[(job + Job.uniforms) >>> 2] = uniforms;
    words[(job + Job.count) >>> 2] = groupsPerClaim;
    words[(job + Job.firstInstance) >>> 2] = layer;
    words[(job + Job.instances) >>> 2] = Math.min(layersPerSlice, depth - layer);
    queue.runJobs();
    if (words[(job + Job.runaway) >>> 2] !== 0) break;
  }
  queue.flush();
}
