import { bufferState } from '../commands/buffers/queries.js';
import { debugCapabilities, debugState } from '../commands/debug/messages.js';
import { pipelineCapabilities, pipelineState } from '../commands/pipeline-state/state.js';
import { programState } from '../commands/programs/program-queries.js';
import { contextState } from '../commands/state/context-queries.js';
import { pixelState } from '../commands/state/image-state.js';
import { feedbackState } from '../commands/transform-feedback/objects.js';
import { vertexCapabilities, vertexState } from '../commands/vertex-arrays/queries.js';
import type { Limits } from '../model/limits.js';
import { StateTables, type CapabilityTable, type StateTable } from '../model/state-table.js';

export const STATE_TABLES: StateTable[] = [
  contextState,
  bufferState,
  vertexState,
  programState,
  feedbackState,
  debugState,
  pipelineState,
  pixelState,
];

export const CAPABILITY_TABLES: CapabilityTable[] = [vertexCapabilities, debugCapabilities, pipelineCapabilities];

/** The state of the core profile, of which ES and WebGL show a part. */
export function sharedStateTables(limits: Limits): StateTables {
  return new StateTables(limits, STATE_TABLES, CAPABILITY_TABLES);
}
