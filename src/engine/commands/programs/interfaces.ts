// §7.3.1: a program's interfaces as lists of resources, and table 7.2 as the way to read their properties.
import * as GL from '../../../generated/constants.js';
import type { LinkedProgram } from '../../glsl/index.js';
import type { Stage } from '../../ir/shader.js';
import type { ProgramImage } from '../../model/program-image.js';
import { failEnum } from '../../model/rules/common.js';

/** The fields that any kind of resource may have. An interface's `properties` say which ones its resources do. */
export interface AnyResource {
  name?: string;
  referencedBy?: readonly Stage[];
  type?: number;
  isArray?: boolean;
  arraySize?: number;
  blockIndex?: number;
  offset?: number;
  arrayStride?: number;
  matrixStride?: number;
  rowMajor?: boolean;
  location?: number;
  locationsPerElement?: number;
  component?: number;
  index?: number;
  patch?: boolean;
  atomicCounterBufferIndex?: number;
  topLevelArraySize?: number;
  topLevelArrayStride?: number;
  binding?: number;
  dataSize?: number;
  activeVariables?: readonly number[];
  bufferIndex?: number;
  stride?: number;
  compatible?: readonly number[];
}

export interface ProgramInterface {
  readonly properties: readonly number[];
  /** A subroutine with an explicit index can leave gaps. */
  list(image: ProgramImage): readonly (AnyResource | undefined)[];
}

type Reader = (resource: AnyResource) => number | boolean | readonly number[] | undefined;

const STAGE_ENUMS: readonly (readonly [Stage, referencedBy: number, subroutine: number, uniform: number])[] = [
  ['vertex', GL.REFERENCED_BY_VERTEX_SHADER, GL.VERTEX_SUBROUTINE, GL.VERTEX_SUBROUTINE_UNIFORM],
  ['tessControl', GL.REFERENCED_BY_TESS_CONTROL_SHADER, GL.TESS_CONTROL_SUBROUTINE, GL.TESS_CONTROL_SUBROUTINE_UNIFORM],
  [
    'tessEvaluation',
    GL.REFERENCED_BY_TESS_EVALUATION_SHADER,
    GL.TESS_EVALUATION_SUBROUTINE,
    GL.TESS_EVALUATION_SUBROUTINE_UNIFORM,
  ],
  ['geometry', GL.REFERENCED_BY_GEOMETRY_SHADER, GL.GEOMETRY_SUBROUTINE, GL.GEOMETRY_SUBROUTINE_UNIFORM],
  ['fragment', GL.REFERENCED_BY_FRAGMENT_SHADER, GL.FRAGMENT_SUBROUTINE, GL.FRAGMENT_SUBROUTINE_UNIFORM],
  ['compute', GL.REFERENCED_BY_COMPUTE_SHADER, GL.COMPUTE_SUBROUTINE, GL.COMPUTE_SUBROUTINE_UNIFORM],
];

export function subroutineInterfaces(stage: Stage): { functions: number; uniforms: number } {
  const [, , functions, uniforms] = STAGE_ENUMS.find(([candidate]) => candidate === stage)!;
  return { functions, uniforms };
}

function buildReaders(): Map<number, Reader> {
  return new Map<number, Reader>([
    [GL.NAME_LENGTH, (resource) => resource.name!.length + 1],
    [GL.TYPE, (resource) => resource.type],
    [GL.ARRAY_SIZE, (resource) => resource.arraySize],
    [GL.OFFSET, (resource) => resource.offset],
    [GL.BLOCK_INDEX, (resource) => resource.blockIndex],
    [GL.ARRAY_STRIDE, (resource) => resource.arrayStride],
    [GL.MATRIX_STRIDE, (resource) => resource.matrixStride],
    [GL.IS_ROW_MAJOR, (resource) => resource.rowMajor],
    [GL.ATOMIC_COUNTER_BUFFER_INDEX, (resource) => resource.atomicCounterBufferIndex],
    [GL.BUFFER_BINDING, (resource) => resource.binding],
    [GL.BUFFER_DATA_SIZE, (resource) => resource.dataSize],
    [GL.NUM_ACTIVE_VARIABLES, (resource) => resource.activeVariables!.length],
    [GL.ACTIVE_VARIABLES, (resource) => resource.activeVariables],
    [GL.NUM_COMPATIBLE_SUBROUTINES, (resource) => resource.compatible!.length],
    [GL.COMPATIBLE_SUBROUTINES, (resource) => resource.compatible],
    [GL.TOP_LEVEL_ARRAY_SIZE, (resource) => resource.topLevelArraySize],
    [GL.TOP_LEVEL_ARRAY_STRIDE, (resource) => resource.topLevelArrayStride],
    [GL.LOCATION, (resource) => resource.location],
    [GL.LOCATION_COMPONENT, (resource) => resource.component],
    [GL.LOCATION_INDEX, (resource) => resource.index],
    [GL.IS_PER_PATCH, (resource) => resource.patch],
    [GL.TRANSFORM_FEEDBACK_BUFFER_INDEX, (resource) => resource.bufferIndex],
    [GL.TRANSFORM_FEEDBACK_BUFFER_STRIDE, (resource) => resource.stride],
    ...STAGE_ENUMS.map(([stage, property]): [number, Reader] => [
      property,
      (resource) => resource.referencedBy!.includes(stage),
    ]),
  ]);
}

function withBindings(blocks: readonly AnyResource[], bindings: readonly number[]): AnyResource[] {
  return blocks.map((block, index) => ({ ...block, binding: bindings[index] }));
}

function subroutinesByIndex(linked: LinkedProgram, stage: Stage): AnyResource[] {
  const list: AnyResource[] = [];
  for (const subroutine of linked.stages[stage]?.subroutines.functions ?? []) list[subroutine.index] = subroutine;
  return list;
}

/** §7.3.1.1: the names in a module's translation are ours, and not the program's. */
const nameless = (resource: AnyResource | undefined): AnyResource => ({ ...resource, name: '' });

function buildInterfaces(): Map<number, ProgramInterface> {
  const referenced = STAGE_ENUMS.map(([, property]) => property);
  const typed = [GL.NAME_LENGTH, GL.TYPE, GL.ARRAY_SIZE];
  const placed = [
    ...typed,
    ...referenced,
    GL.OFFSET,
    GL.BLOCK_INDEX,
    GL.ARRAY_STRIDE,
    GL.MATRIX_STRIDE,
    GL.IS_ROW_MAJOR,
  ];
  const buffer = [GL.BUFFER_BINDING, GL.NUM_ACTIVE_VARIABLES, GL.ACTIVE_VARIABLES];
  const sized = [...buffer, ...referenced, GL.BUFFER_DATA_SIZE];
  const varying = [...typed, ...referenced, GL.LOCATION, GL.LOCATION_COMPONENT, GL.IS_PER_PATCH];
  const selector = [
    GL.NAME_LENGTH,
    GL.ARRAY_SIZE,
    GL.LOCATION,
    GL.NUM_COMPATIBLE_SUBROUTINES,
    GL.COMPATIBLE_SUBROUTINES,
  ];
  const table = new Map<number, ProgramInterface>();
  const add = (name: number, properties: number[], list: ProgramInterface['list']): void => {
    table.set(name, {
      properties,
      list: (image) => (image.compilations[0]?.fromSpirv ? list(image).map(nameless) : list(image)),
    });
  };
  add(GL.UNIFORM, [...placed, GL.LOCATION, GL.ATOMIC_COUNTER_BUFFER_INDEX], ({ linked }) => linked.uniforms);
  add(
    GL.BUFFER_VARIABLE,
    [...placed, GL.TOP_LEVEL_ARRAY_SIZE, GL.TOP_LEVEL_ARRAY_STRIDE],
    ({ linked }) => linked.bufferVariables,
  );
  add(GL.UNIFORM_BLOCK, [...sized, GL.NAME_LENGTH], (image) =>
    withBindings(image.linked.uniformBlocks, image.uniformBlockBindings),
  );
  add(GL.SHADER_STORAGE_BLOCK, [...sized, GL.NAME_LENGTH], (image) =>
    withBindings(image.linked.storageBlocks, image.storageBlockBindings),
  );
  add(GL.ATOMIC_COUNTER_BUFFER, sized, ({ linked }) => linked.atomicCounterBuffers);
  add(GL.PROGRAM_INPUT, varying, ({ linked }) => linked.inputs);
  add(GL.PROGRAM_OUTPUT, [...varying, GL.LOCATION_INDEX], ({ linked }) => linked.outputs);
  add(
    GL.TRANSFORM_FEEDBACK_VARYING,
    [...typed, GL.OFFSET, GL.TRANSFORM_FEEDBACK_BUFFER_INDEX],
    ({ linked }) => linked.feedbackVaryings,
  );
  add(
    GL.TRANSFORM_FEEDBACK_BUFFER,
    [...buffer, GL.TRANSFORM_FEEDBACK_BUFFER_STRIDE],
    ({ linked }) => linked.feedbackBuffers,
  );
  for (const [stage, , functions, uniforms] of STAGE_ENUMS) {
    add(functions, [GL.NAME_LENGTH], ({ linked }) => subroutinesByIndex(linked, stage));
    add(uniforms, selector, ({ linked }) => linked.stages[stage]?.subroutines.uniforms ?? []);
  }
  return table;
}

let readers: Map<number, Reader> | undefined;
let interfaces: Map<number, ProgramInterface> | undefined;

export function requireInterface(name: number): ProgramInterface {
  interfaces ??= buildInterfaces();
  return interfaces.get(name) ?? failEnum('program interface', name);
}

export function requireProperty(property: number): (resource: AnyResource) => number[] {
  readers ??= buildReaders();
  const read = readers.get(property) ?? failEnum('resource property', property);
  return (resource) => [read(resource)].flat().map(Number);
}
