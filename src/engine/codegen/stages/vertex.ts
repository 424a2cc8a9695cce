import type { Value } from '../../ir/ir.js';
import { STAGE } from '../../ir/shader-builder.js';
import { ATTRIBUTE_WORDS, type SystemValue } from '../../ir/shader.js';
import { Attribute, Call, Job, Pipeline } from '../../abi/records.js';
import type { AttributeFormat } from '../state.js';
import { fetchAttribute } from './attributes.js';
import type { KernelBuilder } from './kernel.js';
import { type RecordPlan, storeRecords } from './records.js';

/** By location; `null` for an attribute that takes its current value. */
export type AttributesKey = readonly ({ readonly format: AttributeFormat; readonly instanced: boolean } | null)[];

export function buildVertexKernel(kernel: KernelBuilder, attributes: AttributesKey, plan: RecordPlan): void {
  const { b } = kernel;
  const job = kernel.field(Call.job);
  kernel.forEachFour((first, _, exist) => {
    const vertexId = b.load('v128.load', b.iadd(kernel.field(Call.input), b.shl(first, 2)), 0);

    // Fetching again at each use costs nothing, since the builder finds the first fetch.
    const input = (slot: number): Value => {
      const [location, word] = [Math.floor(slot / ATTRIBUTE_WORDS), slot % ATTRIBUTE_WORDS];
      const record = b.iadd(kernel.field(Call.pipeline, Pipeline.attributes), location * Attribute.bytes);
      const array = attributes[location];
      if (!array) return b.broadcast(record, Attribute.current + word * 4);
      let elements = vertexId;
      if (array.instanced) {
        const step = b.udiv(kernel.field(Call.instance), b.field(record, Attribute.divisor));
        elements = b.splat(b.iadd(step, b.field(job, Job.baseInstance)));
      }
      return fetchAttribute(b, array.format, record, elements)[word] ?? b.int(0);
    };

    const systemValues: Partial<Record<SystemValue, Value>> = {
      vertexId,
      instanceId: b.broadcast(kernel.call, Call.instance),
      baseVertex: b.broadcast(job, Job.baseVertex),
      baseInstance: b.broadcast(job, Job.baseInstance),
      drawId: b.broadcast(job, Job.drawId),
    };
    kernel.runShader(exist, {
      systemValue: (name) => systemValues[name],
      operation: ({ operation, immediate }) => (operation === STAGE.input ? input(immediate) : undefined),
    });
    storeRecords(kernel, plan, kernel.field(Call.output), first);
  });
}
