/** The kernels of the stages that see whole patches or primitives: control, evaluation and geometry. */
import { Call, GeometryTask, Vertex } from '../../abi/records.js';
import type { Value } from '../../ir/ir.js';
import { STAGE, type VaryingArea } from '../../ir/shader-builder.js';
import type { SystemValue } from '../../ir/shader.js';
import { LANES } from '../machine.js';
import type { KernelBuilder } from './kernel.js';
import { recordVectors, storeRecords, wholePlan, type RecordPlan } from './records.js';

/** For each input slot, the slot of the stage before that feeds it, or -1. */
export interface Sources {
  readonly vertex: ArrayLike<number>;
  readonly patch: ArrayLike<number>;
}

/** Reads slot `source + offset` of each lane's record. */
function readSlot({ b }: KernelBuilder, records: Value, source: number | undefined, offset: Value): Value {
  if (source === undefined || source < 0) return b.int(0);
  return b.gather(b.word(0), b.iadd(records, b.shl(offset, 2)), source * 4);
}

function readPatchVertex(kernel: KernelBuilder, sources: Sources, slot: number, [vertex, offset]: Value[]): Value {
  const { b } = kernel;
  const index = b.umin(vertex, b.isub(b.broadcast(kernel.call, Call.patchVertices), 1));
  return readSlot(kernel, b.gather(kernel.field(Call.patch), b.shl(index, 2), 0), sources.vertex[slot], offset);
}

function patchValues({ b, call }: KernelBuilder): Partial<Record<SystemValue, Value>> {
  return { primitiveId: b.broadcast(call, Call.primitiveId), patchVertices: b.broadcast(call, Call.patchVertices) };
}

export function buildControlKernel(kernel: KernelBuilder, sources: Sources): void {
  const { b, shader } = kernel;
  const stride = wholePlan(shader).length * 4;
  const outputAddress = (area: VaryingArea, slot: number, [vertex, offset]: Value[]): Value => {
    const inRecord = b.shl(b.iadd(offset, slot), 2);
    if (area === 'patchOutput') return b.iadd(b.broadcast(kernel.call, Call.group), inRecord);
    const record = b.imul(b.umin(vertex, shader.tessControl!.outputVertices - 1), stride);
    return b.iadd(b.iadd(b.broadcast(kernel.call, Call.output), record), inRecord);
  };
  kernel.forEachFour((_, numbers, exist) => {
    const invocationId = b.smin(numbers, shader.tessControl!.outputVertices - 1);
    const systemValues = { ...patchValues(kernel), invocationId };
    kernel.runShader(exist, {
      systemValue: (name) => systemValues[name],
      operation({ operation, immediate, data }, args) {
        if (operation !== STAGE.loadVarying && operation !== STAGE.storeVarying) return undefined;
        if (data === 'vertexInput') return readPatchVertex(kernel, sources, immediate, args);
        const address = outputAddress(data as VaryingArea, immediate, args);
        if (operation === STAGE.loadVarying) return b.gather(b.word(0), address, 0, 'changing');
        b.forEachLane(exist, (lane) => b.storeLane(32, b.lane(address, lane), 0, args[2], lane));
        return null;
      },
    });
  });
}

export function buildEvaluationKernel(kernel: KernelBuilder, sources: Sources, plan: RecordPlan): void {
  const { b, shader } = kernel;
  kernel.forEachFour((first, _, exist) => {
    const coordinates = b.iadd(kernel.field(Call.input), b.shl(first, 3));
    const [u, v] = [0, 16].map((offset) => b.load('v128.load', coordinates, offset));
    const w = shader.tessEvaluation!.domain === 'triangles' ? b.fsub(b.fsub(1, u), v) : b.float(0);
    kernel.runShader(exist, {
      systemValue: (name, component) => (name === 'tessCoord' ? [u, v, w][component] : patchValues(kernel)[name]),
      operation({ operation, immediate, data }, args) {
        if (operation !== STAGE.loadVarying) return undefined;
        if (data === 'vertexInput') return readPatchVertex(kernel, sources, immediate, args);
        return readSlot(kernel, b.broadcast(kernel.call, Call.group), sources.patch[immediate], args[1]);
      },
    });
    storeRecords(kernel, plan, kernel.field(Call.output), first);
  });
}

export function buildGeometryKernel(kernel: KernelBuilder, sources: Sources, plan: RecordPlan): void {
  const { b } = kernel;
  const { inputVertices, maxVertices } = kernel.shader.geometry!;
  const tasks = kernel.field(Call.input);
  const taskOffsets = b.vector(...LANES.map((lane) => lane * GeometryTask.bytes));
  const task = (offset: number): Value => b.gather(tasks, taskOffsets, offset);
  kernel.forEachFour((_first, _numbers, exist) => {
    const emitted = b.variable(b.int(0));
    const startsStrip = b.variable(b.bool(true));

    const emitVertex = (stream: number): void =>
      b.if(b.slt(b.get(emitted), maxVertices), () => {
        const records = b.iadd(task(GeometryTask.output), b.imul(b.get(emitted), plan.length * 4));
        const vectors = recordVectors(kernel, plan);
        const starts = b.get(startsStrip);
        b.forEachLane(exist, (lane) => {
          const record = b.lane(records, lane);
          vectors.forEach((lanes, vector) => lanes && b.store(record, vector * 16, lanes[lane]));
          b.store(record, Vertex.x, b.word(stream));
          b.storeLane(32, record, Vertex.y, starts, lane);
        });
        b.set(emitted, b.iadd(b.get(emitted), 1));
        b.set(startsStrip, b.bool(false));
      });

    kernel.runShader(exist, {
      systemValue(name) {
        if (name === 'invocationId') return task(GeometryTask.invocation);
        return name === 'primitiveId' ? task(GeometryTask.primitiveId) : undefined;
      },
      operation({ operation, immediate }, [vertex, offset]) {
        if (operation === STAGE.loadVarying) {
          const places = b.iadd(taskOffsets, b.shl(b.umin(vertex, inputVertices - 1), 2));
          return readSlot(kernel, b.gather(tasks, places, GeometryTask.vertices), sources.vertex[immediate], offset);
        }
        if (operation === STAGE.emitVertex) emitVertex(immediate);
        else if (operation === STAGE.endPrimitive) b.set(startsStrip, b.bool(true));
        else return undefined;
        return null;
      },
    });
    for (const lane of LANES) {
      b.storeLane(32, tasks, lane * GeometryTask.bytes + GeometryTask.emitted, b.get(emitted), lane);
    }
  });
}
