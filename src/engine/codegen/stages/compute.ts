import { Call, Pipeline } from '../../abi/records.js';
import type { KernelBuilder } from './kernel.js';

export function buildComputeKernel(kernel: KernelBuilder): void {
  const { b } = kernel;
  const [x, y, z] = kernel.shader.compute!.localSize;
  kernel.forEachFour((_, numbers, exist) => {
    kernel.runShader((x * y * z) % 4 === 0 ? b.bool(true) : exist, {
      systemValue(name, component) {
        if (name === 'workGroupId') return b.broadcast(kernel.call, Call.workGroup + 4 * component);
        if (name === 'numWorkGroups')
          return b.broadcast(kernel.field(Call.pipeline), Pipeline.workGroups + 4 * component);
        return name === 'localInvocationIndex' ? numbers : undefined;
      },
    });
  });
}
