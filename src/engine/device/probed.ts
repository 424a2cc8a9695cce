/** Puts a shader that was lowered with probes in the place of the one that it was made from. */
import type { Shader } from '../ir/shader.js';
import type { BufferRange, DrawState, Executable, StageResources } from './types.js';

/** `memories` are by the numbers that the probes gave them. */
export function probedResources(
  resources: StageResources,
  shader: Shader,
  memories: readonly (BufferRange | null)[],
): StageResources {
  const buffers = shader.buffers.map(({ kind, programIndex }, index) =>
    kind === 'probe' ? memories[programIndex] : resources.buffers[index],
  );
  return { ...resources, buffers };
}

/** Kernels are found through the shader, so keep it for as long as it is drawn with. */
export function withProbedStage(state: DrawState, shader: Shader, memories: readonly BufferRange[]): DrawState {
  const stage = shader.stage as keyof Executable;
  return {
    ...state,
    executable: { ...state.executable, [stage]: { ...state.executable[stage], shader } },
    resources: { ...state.resources, [stage]: probedResources(state.resources[stage]!, shader, memories) },
  };
}
