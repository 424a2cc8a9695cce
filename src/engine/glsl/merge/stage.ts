/** Joins the shaders of one stage: their globals, functions and layouts. */
import type { Stage } from '../../ir/shader.js';
import { chooseOverload } from '../check/calls.js';
import { mergeLayout } from '../check/defaults.js';
import { findRecursion } from '../check/recursion.js';
import { checkClipVertex, checkColorOutputs, checkDistanceCount } from '../check/unit.js';
import { sizePerVertex } from '../check/varyings.js';
import { quote } from '../diagnostics.js';
import { STAGE_NAMES } from '../language.js';
import type { ShaderLimits } from '../limits.js';
import { failAt, failLink, requireAtMost } from '../link/errors.js';
import { GlobalTable, isShared, isSubroutineUniform, type Global } from '../link/globals.js';
import { samePerVertex, usesPerVertex } from '../link/per-vertex.js';
import { compatibleSubroutines } from '../link/subroutines.js';
import { typeDifference } from '../link/type-matching.js';
import type { Definition, MergedStage } from '../lower/merged-stage.js';
import { lowerStage } from '../lower/stage.js';
import { INPUT_VERTICES, type LayoutKey } from '../qualifiers.js';
import type { Unit, UserFunction, Uses } from '../tree.js';
import type { Field } from '../types.js';
import { isFixedFunction, type Variable } from '../variable.js';

export function mergeStage(
  stage: Stage,
  units: Unit[],
  globalOf: Map<Variable, Global>,
  limits: ShaderLimits,
): MergedStage {
  const table = new GlobalTable(globalOf);
  for (const unit of units) {
    for (const variable of unit.globals) {
      const ownConstant = variable.qualifiers.constant && units.length === 1;
      if (!ownConstant && (!isShared(variable) || isSubroutineUniform(variable))) table.add(variable, unit);
    }
  }
  table.finish();
  const own = units.filter(({ language }) => !language.options.generated);
  if (own.length < units.length) substituteInputs(own, table.globals, globalOf);
  const definitions = collectDefinitions(stage, units);
  const merged: MergedStage = {
    stage,
    units,
    language: (own.length > 0 ? own : units).reduce((a, b) => (b.language.version > a.language.version ? b : a))
      .language,
    limits,
    globals: table.globals,
    definitions,
    subroutines: [...definitions.values()]
      .map((each) => each.function)
      .filter(({ qualifiers }) => qualifiers.subroutine),
    subroutineUniforms: table.globals.filter(isSubroutineUniform),
    inputLayout: {},
    outputLayout: {},
    perVertex: { in: mergePerVertex(own, 'in'), out: mergePerVertex(own, 'out') },
    lower: (layout) => lowerStage({ ...layout, merged, globalOf }),
  };
  mergeLayouts(merged);
  checkSubroutineNames(merged);
  checkStreams(merged);
  markReferenced(merged, globalOf);
  checkDistanceCount(table.globals, limits);
  // Generated code makes distances from gl_ClipVertex.
  checkClipVertex(own.flatMap((unit) => unit.globals));
  if (stage === 'fragment')
    checkColorOutputs(
      table.globals.filter(({ storage }) => storage === 'out'),
      false,
    );
  return merged;
}

/** See `CompileOptions.generated`. */
function substituteInputs(units: Unit[], globals: Global[], globalOf: Map<Variable, Global>): void {
  for (const variable of units.flatMap((unit) => unit.globals).filter(isFixedFunction)) {
    const substitute = globals.find(({ name }) => name === variable.name.replace('gl_', 'gl_Own'));
    if (substitute) globalOf.set(variable, substitute);
  }
}

function checkSubroutineNames({ subroutines, definitions }: MergedStage): void {
  for (const { name, at, key } of subroutines) {
    const overloaded = [...definitions.values()].some(
      (other) => other.function.name === name && other.function.key !== key,
    );
    if (overloaded) failAt({ unit: definitions.get(key)!.unit, at }, `subroutine ${quote(name)} cannot be overloaded`);
  }
}

function collectDefinitions(stage: Stage, units: Unit[]): Map<string, Definition> {
  const definitions = new Map<string, Definition>();
  for (const unit of units) {
    for (const each of unit.functions) {
      if (!each.body) continue;
      if (definitions.has(each.key))
        failAt({ unit, at: each.at }, `${each.key} is defined in two ${STAGE_NAMES[stage]} shaders`);
      definitions.set(each.key, { function: each, unit });
    }
  }
  if (!definitions.has('main()')) failLink(`the ${STAGE_NAMES[stage]} shader has no main function`);
  return definitions;
}

/** Finds every called function's definition, and notes the globals that main can reach. */
function markReferenced(merged: MergedStage, globalOf: Map<Variable, Global>): void {
  const { stage, units, definitions, subroutines } = merged;
  const visit = (uses: Uses, unit: Unit): UserFunction[] => {
    const callees: UserFunction[] = [];
    for (const variable of uses.variables) {
      const global = globalOf.get(variable);
      if (global && global.referencedBy.at(-1) !== stage) global.referencedBy.push(stage);
      if (global && isSubroutineUniform(global)) callees.push(...compatibleSubroutines(subroutines, global));
    }
    for (const [declared, at] of uses.calls) callees.push(resolveCall(merged, declared, { unit, at }));
    return callees;
  };
  const roots = [
    ...['main()', 'gl_Before()', 'gl_After()'].flatMap((key) => definitions.get(key)?.function ?? []),
    ...subroutines,
    ...units.flatMap((unit) => visit(unit.initializerUses, unit)),
  ];
  const cycle =
    findRecursion(roots, (caller) => visit(caller.uses, definitions.get(caller.key)!.unit)) ??
    findUnreachedRecursion(merged);
  if (cycle)
    failAt(
      { unit: definitions.get(cycle.key)!.unit, at: cycle.at },
      `${cycle.key} calls itself, and GLSL has no recursion`,
    );
}

/** A cycle through several shaders is an error even where main does not lead to it. */
function findUnreachedRecursion({ definitions, units }: MergedStage): UserFunction | null {
  if (units.length === 1) return null;
  const definedAs = ({ key }: UserFunction): UserFunction | [] => definitions.get(key)?.function ?? [];
  const all = [...definitions.values()].map((each) => each.function);
  return findRecursion(all, ({ uses }) => [...uses.calls.keys()].flatMap(definedAs));
}

/** §6.1: a prototype that no definition matches exactly is resolved like a call, with implicit conversions. */
function resolveCall(
  { definitions, language }: MergedStage,
  declared: UserFunction,
  place: { unit: Unit; at: number },
): UserFunction {
  let definition = definitions.get(declared.key);
  if (definition?.function === declared) return declared;
  if (!definition) {
    const namesakes = [...definitions.values()]
      .map((each) => each.function)
      .filter(({ name }) => name === declared.name);
    const chosen = chooseOverload(language, [...new Set(namesakes)], declared.parameters, -1);
    if (!chosen) failAt(place, `${declared.key} is called but never defined`);
    definition = definitions.get(chosen.key)!;
    definitions.set(declared.key, definition);
  }
  const defined = definition.function;
  const differs =
    typeDifference(declared.returnType, defined.returnType, {}) ||
    declared.parameters.some(({ type, direction }, index) => {
      const other = defined.parameters[index];
      return direction !== other.direction || (!type.basic && typeDifference(type, other.type, {}));
    });
  if (differs) failAt(place, `the prototype of ${declared.key} does not match its definition`);
  return defined;
}

/** §7.5: if one shader of a stage redeclares gl_PerVertex, all that use it must, in the same way. */
function mergePerVertex(units: Unit[], storage: 'in' | 'out'): Field[] | null {
  const fields = units.find(({ perVertex }) => perVertex[storage])?.perVertex[storage];
  if (!fields) return null;
  for (const { perVertex, globals } of units) {
    const own = perVertex[storage];
    if (own ? !samePerVertex(own, fields) : usesPerVertex(globals, storage)) {
      failLink(
        `every shader of a stage that uses '${storage} gl_PerVertex' must redeclare it in the same way, or none`,
      );
    }
  }
  return fields;
}

const REQUIRED_LAYOUTS: Partial<Record<Stage, [storage: 'in' | 'out', key: LayoutKey, example: string][]>> = {
  tessControl: [['out', 'vertices', 'vertices = 3']],
  tessEvaluation: [['in', 'primitive', 'triangles']],
  geometry: [
    ['in', 'primitive', 'triangles'],
    ['out', 'primitive', 'triangle_strip'],
    ['out', 'max_vertices', 'max_vertices = 3'],
  ],
  compute: [['in', 'local_size_x', 'local_size_x = 64']],
};

function mergeLayouts({ stage, units, globals, inputLayout, outputLayout, limits }: MergedStage): void {
  for (const unit of units) {
    mergeLayout(inputLayout, unit.inputLayout, Object.keys(unit.inputLayout) as LayoutKey[], -1);
    mergeLayout(outputLayout, unit.outputLayout, Object.keys(unit.outputLayout) as LayoutKey[], -1);
  }
  for (const [storage, key, example] of REQUIRED_LAYOUTS[stage] ?? []) {
    if ((storage === 'in' ? inputLayout : outputLayout)[key] === undefined) {
      failLink(
        `the ${STAGE_NAMES[stage]} shader needs a declaration such as ${quote(`layout(${example}) ${storage};`)}`,
      );
    }
  }
  for (const global of globals) {
    if (!global.perVertex) continue;
    const inputs = stage === 'geometry' ? INPUT_VERTICES[inputLayout.primitive!]! : limits.MAX_PATCH_VERTICES;
    sizePerVertex(global, global.storage === 'in' ? inputs : outputLayout.vertices!, -1);
  }
  requireAtMost(
    'the number of subroutines',
    units.flatMap((unit) => unit.functions).filter((each) => each.qualifiers.subroutine).length,
    limits.MAX_SUBROUTINES,
  );
}

/** §8.13. Stream 0 is let through with any output, since `EmitVertex()` is defined as a call with that stream. */
function checkStreams({ units, limits, outputLayout: { primitive } }: MergedStage): void {
  for (const unit of units) {
    for (const [stream, at] of unit.streamCalls) {
      if (stream < 0 || stream >= limits.MAX_VERTEX_STREAMS)
        failAt({ unit, at }, `there is no vertex stream ${stream}`);
      if (stream > 0 && primitive !== 'points')
        failAt({ unit, at }, `vertex stream ${stream} needs an output of points, not ${primitive}`);
    }
  }
}
