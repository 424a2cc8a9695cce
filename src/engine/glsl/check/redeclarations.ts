/** The few ways in which something declared can be declared again (§4.1.9, §4.8.1, §7.5). */
import { quote, reject } from '../diagnostics.js';
import { STAGE_NAMES } from '../language.js';
import { hasLocation } from '../link/locations.js';
import { PER_VERTEX_MEMBERS, perVertexBlock } from '../link/per-vertex.js';
import type { Token } from '../preprocess/scanner.js';
import { noQualifiers, type Qualifiers } from '../qualifiers.js';
import { aggregateType, arrayType, sameType, type Field, type Type } from '../types.js';
import { FRAGMENT_LAYOUTS, layoutSummary, makeVariable, type Variable } from '../variable.js';
import { builtinArrayLimit } from './access.js';
import type { Checker } from './checker.js';
import {
  allowLayout,
  allowWords,
  checkFeedbackOffset,
  outputLayoutKeys,
  requireBelow,
  resolveOutputLayout,
} from './layout.js';
import { checkInvariant, INTERPOLATION_WORDS } from './varyings.js';

function giveSize(earlier: Field, type: Type, at: number): void {
  if (type.length > 0 && earlier.maxIndex >= type.length) {
    reject(
      at,
      `${quote(earlier.name)} has been indexed with ${earlier.maxIndex}, so its size cannot be ${type.length}`,
    );
  }
  earlier.type = type;
}

function canTakeSize(earlier: Type, later: Type): boolean {
  return earlier.isUnsized && later.isArray && sameType(earlier.element, later.element);
}

/** If `variable` gives a size to an array of the same scope that has none, returns that array. */
export function resizeArray(checker: Checker, variable: Variable): Variable | null {
  const earlier = variable.type.isArray ? checker.scope.names?.get(variable.name) : undefined;
  if (earlier?.kind !== 'variable' || earlier.storage !== variable.storage || !canTakeSize(earlier.type, variable.type))
    return null;
  giveSize(earlier, variable.type, variable.at);
  earlier.value = variable.value;
  earlier.initialized = variable.initialized;
  return earlier;
}

/** `invariant name;` and `precise name;`. */
export function requalify(checker: Checker, { text, at }: Token, qualifiers: Qualifiers): void {
  const named = checker.lookup(text);
  const word = qualifiers.words.find((each) => each !== 'invariant' && each !== 'precise');
  if (word) reject(at, `expected a type before ${quote(text)}`);
  if (named?.kind !== 'variable' && named?.kind !== 'member')
    checker.rejectUndeclared(text, at, `${quote(text)} is not a declared variable`);
  const variable = named.kind === 'member' ? named.block : named;
  const declaration = named.kind === 'member' ? variable.type.fields[named.index] : variable;
  if (!checker.atGlobalScope && (qualifiers.invariant || checker.scope.names?.get(text) !== named)) {
    reject(
      at,
      `${quote(text)} can be made ${qualifiers.words[0]} only in the scope that declares it, and invariant only globally`,
    );
  }
  if (declaration.used) reject(at, `${quote(text)} must be made ${qualifiers.words[0]} before it is used`);
  if (!qualifiers.invariant) return;
  checkInvariant(checker, variable, at);
  declaration.qualifiers.invariant = true;
  variable.redeclared ||= variable.builtin;
}

/** To add a feedback layout, or for a separable program in a version that has no gl_PerVertex. */
function mayRedeclareOutput({ language }: Checker, { words }: Qualifiers): boolean {
  return !language.es && (words.includes('layout') || (language.has('varyingLocation') && !language.from(150)));
}

/** Says whether `variable` was a legal redeclaration of a built-in one. */
export function redeclareBuiltin(checker: Checker, variable: Variable): boolean {
  const { language } = checker;
  const { name, at, qualifiers, type } = variable;
  const builtin = checker.atGlobalScope ? checker.lookup(name) : undefined;
  if (builtin?.kind !== 'variable') return false;
  const keys = FRAGMENT_LAYOUTS[name];
  const limit = builtinArrayLimit(checker, name);
  const isVertexOutput = PER_VERTEX_MEMBERS.includes(name) && builtin.storage === 'out';
  const isOldColor = !builtin.builtin && name.endsWith('Color') && !hasLocation(builtin);
  // It can be given another precision, or be let off being coherent. Neither changes anything here.
  if (name === 'gl_LastFragData' && sameType(type, builtin.type) && !qualifiers.storage) {
    allowLayout(checker, qualifiers, ['noncoherent'], name);
    builtin.qualifiers.layout = qualifiers.layout;
    return true;
  }
  if (keys)
    language.require(name === 'gl_FragCoord' ? 'fragCoordLayout' : 'conservativeDepth', at, `redeclaring ${name}`);
  else if (!limit && !isOldColor && !(isVertexOutput && mayRedeclareOutput(checker, qualifiers))) return false;
  if (variable.storage !== builtin.storage) reject(at, `${name} must be redeclared as '${builtin.storage}'`);
  if (!sameType(type, builtin.type) && !canTakeSize(builtin.type, type))
    reject(at, `${name} is ${builtin.type.name}, not ${type.name}`);
  if (isVertexOutput && checker.unit.perVertex.out)
    reject(at, `${name} has already been redeclared as part of gl_PerVertex`);
  allowWords(
    qualifiers,
    `in out varying layout invariant precise ${isOldColor ? INTERPOLATION_WORDS : ''}`.trim(),
    name,
  );
  allowLayout(checker, qualifiers, keys ?? (isVertexOutput ? outputLayoutKeys(checker) : []), name);
  if (language.webgl && qualifiers.layout.depth === 'depth_unchanged') reject(at, 'WebGL has no depth_unchanged');
  if (limit) requireBelow(at, `the size of ${name}`, type.length, limit + 1);
  if (keys && builtin.used && !builtin.redeclared) reject(at, `${name} must be redeclared before it is used`);
  if (keys && builtin.redeclared && layoutSummary(builtin) !== layoutSummary(variable)) {
    reject(at, `${name} has already been redeclared with other qualifiers`);
  }
  if (isVertexOutput) {
    resolveOutputLayout(checker, qualifiers);
    checkFeedbackOffset(qualifiers, type);
  }
  giveSize(builtin, type, at);
  builtin.qualifiers = { ...qualifiers, invariant: qualifiers.invariant || builtin.qualifiers.invariant };
  builtin.redeclared = true;
  return true;
}

export function redeclarePerVertex(checker: Checker, block: Variable): void {
  const { language, unit, builtins } = checker;
  const { at } = block;
  const storage = block.storage as 'in' | 'out';
  const arrayed = storage === 'in' || language.stage === 'tessControl';
  if ((storage !== 'in' && storage !== 'out') || language.stage === 'fragment') {
    reject(at, `a ${STAGE_NAMES[language.stage]} shader has no gl_PerVertex that is '${storage}'`);
  }
  if (block.name !== (arrayed ? `gl_${storage}` : '') || block.type.element.isArray) {
    reject(at, `this gl_PerVertex must be redeclared ${arrayed ? `as gl_${storage}[]` : 'without an instance name'}`);
  }
  if (unit.perVertex[storage]) reject(at, 'gl_PerVertex has already been redeclared');
  const coordinates = !arrayed && block.type.fields.find(({ name }) => name === 'gl_TexCoord');
  if (coordinates && language.fixedFunction)
    redeclareBuiltin(checker, makeVariable(coordinates.name, coordinates.type, at, noQualifiers(at), 'out'));
  // These members are variables of their own, which are there whether or not they are redeclared.
  const isApart = ({ name }: Field): boolean =>
    language.fixedFunction?.isPerVertex(name) ||
    (language.stage === 'vertex' && /^gl_(Layer|ViewportIndex)$/.test(name) && checker.lookup(name) !== undefined);
  block.type = withoutFields(block.type, isApart);
  const { fields } = block.type.innermost;
  for (const field of fields) checkPerVertexMember(checker, field);
  for (const name of arrayed ? [block.name] : PER_VERTEX_MEMBERS) {
    const earlier = builtins.get(name);
    if (earlier?.kind === 'variable' && (earlier.used || earlier.redeclared)) {
      reject(at, `gl_PerVertex must be redeclared before ${name} is used or redeclared`);
    }
    unit.globals = unit.globals.filter((variable) => variable !== earlier);
    builtins.set(name, null);
  }
  unit.perVertex[storage] = fields;
  for (const variable of arrayed ? [block] : membersAsVariables(block)) {
    variable.builtin = variable.redeclared = true;
    builtins.set(variable.name, variable);
    unit.globals.push(variable);
  }
}

function withoutFields(type: Type, isLeftOut: (field: Field) => boolean): Type {
  if (type.isArray) return arrayType(withoutFields(type.element, isLeftOut), type.length);
  return aggregateType(
    'block',
    type.name,
    type.fields.filter((field) => !isLeftOut(field)),
  );
}

function checkPerVertexMember(checker: Checker, { name, type, at, qualifiers }: Field): void {
  const original = perVertexBlock(checker.language).fields.find((field) => field.name === name);
  if (!original) reject(at, `gl_PerVertex has no member ${quote(name)}`);
  if (!sameType(type, original.type) && !canTakeSize(original.type, type))
    reject(at, `${name} is ${original.type.name}, not ${type.name}`);
  if (qualifiers.layout.location !== undefined) reject(at, `${name} cannot have a location`);
  requireBelow(at, `the size of ${name}`, type.length, (builtinArrayLimit(checker, name) ?? 0) + 1);
}

/** Outside gl_in and gl_out the members are separate variables, so they take their feedback offsets here. */
function membersAsVariables(block: Variable): Variable[] {
  let offset = block.qualifiers.layout.xfb_offset;
  return block.type.fields.map(({ name, type, at, qualifiers }) => {
    if (offset !== undefined) offset = (qualifiers.layout.xfb_offset ??= offset) + type.size * 4;
    return makeVariable(name, type, at, qualifiers, 'out');
  });
}
