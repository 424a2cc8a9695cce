import { Call, Pipeline } from '../../abi/records.js';
import type { Value } from '../../ir/ir.js';
import type { MachineBuilder } from '../machine.js';
import type { KernelBuilder } from './kernel.js';

/** Where rows are whole fours, it is worked out so that the emitter sees lanes that are equal, or consecutive. */
function localId(b: MachineBuilder, size: readonly number[], axis: number, first: Value, numbers: Value): Value {
  const inner = size.slice(0, axis).reduce((product, each) => product * each, 1);
  const along = (number: Value): Value => b.urem(divide(b, number, inner), size[axis]);
  if (size[0] % 4 !== 0) {
    const quotient = divide(b, numbers, inner);
    return b.isub(quotient, b.imul(divide(b, quotient, size[axis]), size[axis]));
  }
  if (axis > 0) return b.umin(b.splat(along(first)), size[axis] - 1);
  return b.iadd(b.umin(b.splat(along(first)), size[0] - 4), b.vector(0, 1, 2, 3));
}

/** Exact for the numbers of a work group's invocations, which are at most 1,027. */
function divide(b: MachineBuilder, number: Value, divisor: number): Value {
  return divisor === 1 ? number : b.ushr(b.imul(number, Math.ceil(2 ** 21 / divisor)), 21);
}

export function buildComputeKernel(kernel: KernelBuilder): void {
  const { b } = kernel;
  const { localSize } = kernel.shader.compute!;
  const [x, y, z] = localSize;
  kernel.forEachFour((first, numbers, exist) => {
    kernel.runShader((x * y * z) % 4 === 0 ? b.bool(true) : exist, {
      systemValue(name, component) {
        if (name === 'workGroupId') return b.broadcast(kernel.call, Call.workGroup + 4 * component);
        if (name === 'numWorkGroups')
          return b.broadcast(kernel.field(Call.pipeline), Pipeline.workGroups + 4 * component);
        if (name === 'localInvocationId') return localId(b, localSize, component, first, numbers);
        if (name !== 'localInvocationIndex') return undefined;
        return b.iadd(b.umin(b.splat(first), (x * y * z - 1) & ~3), b.vector(0, 1, 2, 3));
      },
    });
  });
}
