// One entry point of a module, as a GLSL 4.60 shader.
import type { Stage } from '../ir/shader.js';
import { readConstant } from './constants.js';
import { writeBody } from './control-flow.js';
import { FunctionBody, store } from './instructions.js';
import { invalid, type EntryPoint, type Module } from './module.js';
import { Scope } from './scope.js';
import { hasBuiltIns, memberList, nameOf, readType } from './types.js';
import { Declarer, pointerTo, type Variable } from './variables.js';
import { Decoration, Op, Storage } from './words.js';

const Mode = { Invocations: 0, Xfb: 11, LocalSize: 17, OutputVertices: 26 } as const;
const WORK_GROUP_SIZE = 25;

/** By execution mode: what a layout goes on, and its word. */
// prettier-ignore
const LAYOUTS: Record<number, [on: string, word: string]> = {
  1: ['in', 'equal_spacing'], 2: ['in', 'fractional_even_spacing'], 3: ['in', 'fractional_odd_spacing'], 4: ['in', 'cw'], 5: ['in', 'ccw'],
  6: ['gl_FragCoord', 'pixel_center_integer'], 7: ['gl_FragCoord', 'origin_upper_left'], 9: ['in', 'early_fragment_tests'],
  10: ['in', 'point_mode'], 14: ['gl_FragDepth', 'depth_greater'], 15: ['gl_FragDepth', 'depth_less'], 16: ['gl_FragDepth', 'depth_unchanged'],
  19: ['in', 'points'], 20: ['in', 'lines'], 21: ['in', 'lines_adjacency'], 22: ['in', 'triangles'], 23: ['in', 'triangles_adjacency'],
  24: ['in', 'quads'], 25: ['in', 'isolines'], 27: ['out', 'points'], 28: ['out', 'line_strip'], 29: ['out', 'triangle_strip'],
};

function layoutsOf(
  stage: Stage,
  modes: readonly (readonly number[])[],
  groupSize: string | undefined,
): Record<string, string[]> {
  const layouts: Record<string, string[]> = {};
  const add = (on: string, word: string): unknown => (layouts[on] ??= []).push(word);
  for (const [, mode, ...values] of modes) {
    // GLSL lets only the evaluation shader say how to tessellate.
    if (LAYOUTS[mode] && stage !== 'tessControl') add(...LAYOUTS[mode]);
    if (mode === Mode.Invocations) add('in', `invocations = ${values[0]}`);
    if (mode === Mode.OutputVertices && stage !== 'tessEvaluation')
      add('out', `${stage === 'geometry' ? 'max_vertices' : 'vertices'} = ${values[0]}`);
    if (mode === Mode.LocalSize && !groupSize)
      values.forEach((size, axis) => add('in', `local_size_${'xyz'[axis]} = ${size}`));
  }
  if (groupSize && stage === 'compute')
    for (const axis of 'xyz') add('in', `local_size_${axis} = ${groupSize}.${axis}`);
  return layouts;
}

interface Globals {
  /** Of structures and constants. */
  readonly declarations: string[];
  readonly variables: Variable[];
  groupSize?: string;
}

function readGlobals(scope: Scope, stage: Stage, constants: ReadonlyMap<number, number>): Globals {
  const globals: Globals = { declarations: [], variables: [] };
  const structures = new Set<string>();
  for (const instruction of scope.module.globals) {
    const { op, operands } = instruction;
    const [typeId, id, storage, initializer] = operands;
    const decorations = scope.module.decorationsOf(id);
    if (op >= Op.TypeVoid && op <= Op.TypeForwardPointer) {
      const type = readType(instruction, scope);
      scope.types.set(typeId, type);
      const members = scope.spend(memberList(type.members ?? []));
      if (!members || members.includes('[]') || hasBuiltIns(type) || structures.has(type.base)) continue;
      structures.add(type.base);
      globals.declarations.push(`struct ${type.base} {\n${members}};\n`);
    } else if (op === Op.Variable) {
      const type = scope.type(typeId).pointee ?? invalid(`variable ${id} is not a pointer`);
      const variable = {
        id,
        type,
        storage,
        decorations,
        initializer: initializer === undefined ? undefined : scope.value(initializer),
      };
      globals.variables.push(variable);
      scope.values.set(id, pointerTo(stage, variable));
    } else {
      scope.values.set(id, readConstant(scope, instruction, constants, globals.declarations));
      if (decorations.get(Decoration.BuiltIn) === WORK_GROUP_SIZE) globals.groupSize = scope.value(id).code;
    }
  }
  return globals;
}

/** The prototypes and then the definitions of the functions that the entry point can reach. */
function writeFunctions(scope: Scope, entry: number, opening: string): string {
  const reached = new Set([entry]);
  let [prototypes, definitions] = ['', ''];
  for (const id of reached) {
    const [head, ...rest] = scope.module.functions.get(id) ?? invalid(`there is no function ${id}`);
    const parameters = rest
      .filter(({ op }) => op === Op.FunctionParameter)
      .map(({ operands: [typeId, parameter] }) => {
        const { pointee, storage } = scope.type(typeId);
        const type = pointee ?? scope.type(typeId);
        scope.values.set(parameter, { code: `v${parameter}`, type, storage });
        if (storage === Storage.AtomicCounter) return `atomic_uint${type.dimensions} v${parameter}`;
        return `${pointee && storage !== Storage.UniformConstant ? 'inout ' : ''}${nameOf(type)} v${parameter}`;
      });
    const signature = `${nameOf(scope.type(head.operands[0]))} ${id === entry ? 'main' : `function${id}`}(${parameters.join(', ')})`;
    const body = new FunctionBody(scope);
    prototypes += `${signature};\n`;
    definitions += `${signature} {\n${id === entry ? opening : ''}${writeBody(scope, body, rest.slice(parameters.length))}}\n`;
    for (const callee of body.callees) reached.add(callee);
  }
  return prototypes + definitions;
}

/** `constants` has the values of specialisation constants, by their SpecId. It throws an `InvalidModule`. */
export function translate(
  module: Module,
  entry: EntryPoint,
  stage: Stage,
  constants: ReadonlyMap<number, number>,
): string {
  const scope = new Scope(module);
  const { declarations, variables, groupSize } = readGlobals(scope, stage, constants);
  const interfaceIds = new Set(entry.variables);
  const initialized = variables.filter(
    ({ id, storage, initializer }) => initializer && storage === Storage.Output && interfaceIds.has(id),
  );
  const opening = initialized.map(({ id, initializer }) => `${store(scope.value(id), initializer!)};\n`).join('');
  const functions = writeFunctions(scope, entry.id, opening);
  const modes = module.modes.map(({ operands }) => operands).filter(([id]) => id === entry.id);
  const layouts = layoutsOf(stage, modes, groupSize);
  const declarer = new Declarer(
    stage,
    functions,
    modes.some(([, mode]) => mode === Mode.Xfb),
    layouts,
  );
  // Two uniforms of one name are the same uniform.
  const declared = new Set(
    variables
      .filter(({ id }) => scope.used.has(id) || interfaceIds.has(id))
      .map((each) => scope.spend(declarer.declare(each))),
  );
  const defaults = ['in', 'out'].map((on) => (layouts[on] ? `layout(${layouts[on].join(', ')}) ${on};\n` : ''));
  const hasInt64 = [...scope.types.values()].some(({ scalar }) => scalar?.endsWith('64_t'));
  return [
    '#version 460 core\n',
    hasInt64 ? '#extension GL_ARB_gpu_shader_int64 : require\n' : '',
    ...declarations,
    ...defaults,
    ...declared,
    functions,
  ].join('');
}
