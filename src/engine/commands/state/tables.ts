import { bufferState } from '../buffers/queries.js';
import { debugCapabilities, debugState } from '../debug/messages.js';
import { fixedFunctionCapabilities, fixedFunctionState } from '../pipeline-state/state.js';
import { pixelState } from '../pixels/state.js';
import { programState } from '../programs/program-queries.js';
import { feedbackState } from '../transform-feedback/objects.js';
import { vertexCapabilities, vertexState } from '../vertex-arrays/queries.js';
import { contextState } from './context-queries.js';
import type { CapabilityTable, StateTable } from './variable.js';

export const STATE_TABLES: StateTable[] = [
  contextState,
  bufferState,
  vertexState,
  programState,
  feedbackState,
  debugState,
  fixedFunctionState,
  pixelState,
];

export const CAPABILITY_TABLES: CapabilityTable[] = [vertexCapabilities, debugCapabilities, fixedFunctionCapabilities];
