/** §5.5 to §5.8: naming a variable or a part of one, and writing to it. */
import { quote, reject } from '../diagnostics.js';
import { MEMORY } from '../qualifiers.js';
import { declarationOf, isAccess, rootVariable, type Expression } from '../tree.js';
import { arrayType, basicType, INT, subscriptCount, subscriptType } from '../types.js';
import type { Variable } from '../variable.js';
import { checkVariableSize } from './aggregates.js';
import { explainMissingBuiltin } from './builtin-variables.js';
import type { Checker } from './checker.js';
import { constantInteger, literal, memoryOf, node, requireValue, saturatedToInt } from './nodes.js';
import { checkWebGLIndex } from './webgl.js';

/** For a built-in array whose size the shader chooses, the largest that it may choose. */
export function builtinArrayLimit({ limits, language }: Checker, name: string): number | undefined {
  if (name === 'gl_TexCoord') return language.fixedFunction?.textureCoordinates;
  if (name === 'gl_ClipDistance') return limits.MAX_CLIP_DISTANCES;
  return name === 'gl_CullDistance' ? limits.MAX_CULL_DISTANCES : undefined;
}

export function useVariable(checker: Checker, name: string, at: number): Expression {
  const named = checker.lookup(name);
  if (named?.kind === 'variable') return mention(checker, named, at);
  if (named?.kind === 'member') return fieldOf(mention(checker, named.block, at), named.index, at);
  if (named)
    reject(at, `${quote(name)} is a ${named.kind === 'functions' ? 'function' : 'block name'}, not a variable`);
  checker.rejectUndeclared(name, at, explainMissingBuiltin(checker, name) ?? `${quote(name)} is not declared`);
}

function mention(checker: Checker, variable: Variable, at: number): Expression {
  variable.used = true;
  if (variable.storage !== 'local' && variable.storage !== 'parameter') checker.uses.variables.add(variable);
  const expression = node({ kind: 'variable', variable }, variable.type, [], at);
  expression.constant = variable.qualifiers.constant && variable.value !== null;
  return expression;
}

function fieldOf(base: Expression, index: number, at: number): Expression {
  const field = base.type.fields[index];
  field.used = true;
  return node({ kind: 'field', index }, field.type, [base], at);
}

export function selectField(checker: Checker, base: Expression, name: string, at: number): Expression {
  const { type } = base;
  if (type.name === 'gl_PerVertex' && base.operands.length === 2 && checker.language.fixedFunction?.isPerVertex(name)) {
    // gl_in[i].gl_FrontColor is element i of an array of its own.
    const array = `${name}${rootVariable(base)?.storage === 'in' ? 'In' : 'Out'}`;
    return subscript(checker, useVariable(checker, array, at), base.operands[1], at);
  }
  if (type.name === 'gl_PerVertex' && name === 'gl_PointSize') {
    const { language } = checker;
    language.require(language.stage === 'geometry' ? 'geometryPointSize' : 'tessellationPointSize', at, name);
  }
  if (type.fields.length > 0) {
    const index = type.fieldIndex(name);
    if (index < 0) reject(at, `${quote(type.name)} has no member ${quote(name)}`);
    return fieldOf(base, index, at);
  }
  if (!type.basic || type.isMatrix) reject(at, `${type.name} has no members or components, so no ${quote(name)}`);
  if (type.isScalar) checker.language.require('pack420', at, 'swizzling a scalar');
  const letters = 'xyzw'.includes(name[0]) ? 'xyzw' : 'rgba'.includes(name[0]) ? 'rgba' : 'stpq';
  const components: number[] = [];
  if (name.length > 4) reject(at, `the swizzle ${quote(name)} has more than four components`);
  for (let index = 0; index < name.length; index++) {
    const component = letters.indexOf(name[index]);
    if (component < 0) reject(at, `${quote(name)} is not a swizzle: use letters from one of xyzw, rgba and stpq`);
    if (component >= type.rows) reject(at, `${type.name} has no component '${name[index]}'`);
    components.push(component);
  }
  return node({ kind: 'swizzle', components }, basicType(type.base, name.length), [base], at);
}

export function subscript(checker: Checker, base: Expression, index: Expression, at: number): Expression {
  const { type } = base;
  if (!type.isArray && (!type.basic || type.isScalar)) reject(at, `${type.name} is not an array, a matrix or a vector`);
  requireValue(checker, index);
  if (!index.type.isScalar || !index.type.isInteger)
    reject(index.at, `an index must be an integer, not ${index.type.name}`);
  if (index.type.contains64Bits) return subscript(checker, base, saturatedToInt(index), at);
  if (index.constant) {
    const value = constantInteger(index, 'an index');
    checkConstantIndex(checker, base, value, index.at);
    return node({ kind: 'index' }, subscriptType(type), [base, literal(index.type, value, index.at)], at);
  }
  if (checker.restricted) checkWebGLIndex(checker, base, index);
  if (type.isArray) checkDynamicIndex(checker, base, index.at);
  return node({ kind: 'index' }, subscriptType(type), [base, index], at);
}

function checkConstantIndex(checker: Checker, base: Expression, value: number, at: number): void {
  const declaration = declarationOf(base);
  const limit = subscriptCount(base.type) || (builtinArrayLimit(checker, declaration?.name ?? '') ?? Infinity);
  if (value < 0 || value >= limit) reject(at, `index ${value} is outside ${base.type.name}`);
  if (base.type.isUnsized && !isRuntimeSized(base)) checkVariableSize(arrayType(base.type.element, value + 1), at);
  if (declaration) declaration.maxIndex = Math.max(declaration.maxIndex, value);
}

/** The last member of a storage block, declared without a size. */
function isRuntimeSized(expression: Expression): boolean {
  if (expression.kind !== 'field' || !expression.type.isUnsized) return false;
  const isLast = expression.index === expression.operands[0].type.fields.length - 1;
  return isLast && rootVariable(expression)?.storage === 'buffer';
}

function checkDynamicIndex(checker: Checker, base: Expression, at: number): void {
  const { language } = checker;
  const root = rootVariable(base);
  const element = base.type.innermost;
  if (root) root.indexed = true;
  if (base.type.isUnsized && !isRuntimeSized(base)) {
    const sizedLater = base.kind === 'variable' && base.variable.perVertex && language.stage === 'tessControl';
    if (root?.storage === 'buffer' && root.name) declarationOf(base)!.maxIndex = Infinity;
    else if (!sizedLater) reject(at, 'an array without a size can only be indexed by constants');
  }
  if (element.base === 'block' && (root?.storage === 'uniform' || root?.storage === 'buffer')) {
    language.require(
      root.storage === 'uniform' ? 'gpuShader5OrEs32' : 'gpuShader5',
      at,
      'indexing an array of blocks by a variable',
    );
  } else if (element.contains('sampler') && (element.base === 'sampler' || language.es) && language.has('v130')) {
    language.require('gpuShader5OrEs32', at, 'indexing an array of samplers by a variable');
  } else if (language.es && element.base === 'image') {
    reject(at, `an array of images can only be indexed by constants in ${language.name}`);
  } else if (
    language.stage === 'fragment' &&
    root?.storage === 'out' &&
    language.from(Infinity, 300) &&
    !root.builtin
  ) {
    reject(at, `an array of fragment outputs can only be indexed by constants in ${language.name}`);
  }
}

export function lengthOf(checker: Checker, base: Expression, at: number): Expression {
  const { language } = checker;
  const { type } = base;
  language.require('v120', at, 'length()');
  if (!type.isArray) {
    if (!type.basic || type.isScalar) reject(at, `${type.name} has no length()`);
    language.require('pack420OrEs31', at, `length() of ${type.name}`);
  }
  if (type.isUnsized) {
    const sizedByLinking = language.has('storageBlocks') && !(base.kind === 'variable' && base.variable.perVertex);
    if (!sizedByLinking) reject(at, 'length() needs an array that has a size');
  } else if (base.pure) {
    return literal(INT, subscriptCount(type), at);
  }
  const expression = node({ kind: 'length' }, INT, [base], at);
  expression.constant = false;
  return expression;
}

function whyReadOnly(variable: Variable): string | null {
  if (variable.qualifiers.constant) return 'a constant';
  if (variable.storage === 'uniform') return 'a uniform';
  return variable.storage === 'in' ? 'an input' : null;
}

/** Checks that `target` is an l-value, and records the write. */
export function requireWritable(checker: Checker, target: Expression): void {
  const { at, type } = target;
  const variable = rootVariable(target);
  if (!variable) reject(at, 'only a variable, or part of one, can be assigned to');
  let name = variable.name;
  for (let part = target; isAccess(part); part = part.operands[0]) {
    if (part.kind === 'swizzle' && new Set(part.components).size < part.components.length) {
      reject(part.at, 'a swizzle that repeats a component cannot be assigned to');
    }
    if (part.kind === 'field') declarationOf(part)!.written = true;
    if (!variable.name) name = declarationOf(part)?.name ?? name;
    if (variable.perVertex && variable.storage === 'out' && part.operands[0].kind === 'variable')
      requireOwnVertex(part);
  }
  const reason = whyReadOnly(variable);
  if (reason) reject(at, `cannot assign to ${quote(name)}, which is ${reason}`);
  if (type.containsOpaque)
    reject(at, `cannot assign to ${quote(name)}, because ${type.name} is or holds an opaque type`);
  if (variable.storage === 'buffer' && memoryOf(target) & MEMORY.readonly) reject(at, `${quote(name)} is readonly`);
  if (type.isUnsized) reject(at, `cannot assign to ${quote(name)}, which has no size`);
  if (type.contains('block')) reject(at, 'an interface block cannot be assigned to as a whole');
  if (variable.perVertex && target.kind === 'variable') requireOwnVertex(target);
  if (checker.flow.loopIndices.includes(variable))
    reject(at, `WebGL does not let a loop's body change its index ${quote(name)}`);
  variable.written = true;
}

function requireOwnVertex(access: Expression): void {
  const index = access.operands[1];
  if (index?.kind !== 'variable' || index.variable.name !== 'gl_InvocationID') {
    reject(access.at, 'a tessellation control shader can write a per-vertex output only at index gl_InvocationID');
  }
}
