/** §4.3.4, §4.3.6 and §4.5: a stage's inputs and outputs. */
import { quote, reject } from '../diagnostics.js';
import { INPUT_VERTICES, type Qualifiers } from '../qualifiers.js';
import { arrayType, type Field } from '../types.js';
import type { Variable } from '../variable.js';
import type { Checker } from './checker.js';
import {
  allowLayout,
  allowWords,
  checkComponent,
  checkFeedbackOffset,
  outputLayoutKeys,
  requireBelow,
  resolveOutputLayout,
} from './layout.js';

export const INTERPOLATION_WORDS = 'smooth flat noperspective centroid sample';

export function checkVarying(checker: Checker, variable: Variable): void {
  const { stage } = checker.language;
  const { storage, qualifiers, type, at, name } = variable;
  if (stage === 'compute') reject(at, 'a compute shader cannot declare inputs or outputs');
  if (type.contains('bool')) reject(at, `${quote(name)} is an input or output, so it cannot be or hold a bool`);
  if (qualifiers.invariant) checkInvariant(checker, variable, at);
  if (stage === 'vertex' && storage === 'in') checkAttribute(checker, variable);
  else if (stage === 'fragment' && storage === 'out') checkFragmentOutput(checker, variable);
  else checkBetweenStages(checker, variable);
  checkComponent(qualifiers, type, qualifiers.layout.location !== undefined);
}

export function checkInvariant({ language }: Checker, { storage, name, builtin }: Variable, at: number): void {
  let allowed: boolean;
  if (storage === 'out') allowed = language.stage !== 'fragment' || language.from(130, 100);
  else if (storage !== 'in' || language.stage === 'vertex' || language.from(Infinity, 300)) allowed = false;
  else allowed = !builtin || name === 'gl_FragCoord' || name === 'gl_PointCoord' || name === 'gl_in';
  if (!allowed) reject(at, `${quote(name)} cannot be invariant; only what passes from one stage to the next can`);
}

function checkAttribute(checker: Checker, { qualifiers, type, at }: Variable): void {
  const { language } = checker;
  allowWords(qualifiers, 'in attribute layout precise', 'a vertex shader input');
  allowLayout(checker, qualifiers, ['location', 'component'], 'a vertex shader input');
  if (type.contains('struct')) reject(at, 'a vertex shader input cannot be a structure');
  if (type.isArray) language.require('desktop150', at, 'an array as a vertex shader input');
  if (type.innermost.isInteger) language.require('integers', at, 'an integer as a vertex shader input');
  if (type.contains('double')) language.require('doubleAttributes', at, 'a double as a vertex shader input');
  if (qualifiers.layout.location === undefined) return;
  language.require('attributeLocation', at, 'the location of a vertex shader input');
  if (qualifiers.storage === 'attribute') reject(at, "a location needs 'in' in place of 'attribute'");
}

function checkFragmentOutput(checker: Checker, { qualifiers, type, at }: Variable): void {
  const { language } = checker;
  const { location, index } = qualifiers.layout;
  const element = type.innermost;
  allowWords(qualifiers, 'out varying inout layout precise invariant', 'a fragment shader output');
  allowLayout(
    checker,
    qualifiers,
    ['location', 'component', 'index', ...(qualifiers.storage === 'inout' ? (['noncoherent'] as const) : [])],
    'a fragment shader output',
  );
  if (!element.basic || element.isMatrix || element.contains64Bits || (language.es && type.element.isArray)) {
    reject(at, `a fragment shader output cannot be ${type.name}`);
  }
  if (location !== undefined) language.require('attributeLocation', at, 'the location of a fragment shader output');
  if (index === undefined) return;
  language.require('outputIndex', at, "layout qualifier 'index'");
  if (location === undefined) reject(at, "'index' needs a 'location' too");
  requireBelow(at, 'the index', index, 2);
}

function checkBetweenStages(checker: Checker, variable: Variable): void {
  const { language } = checker;
  const { qualifiers, type, at, storage } = variable;
  const what = storage === 'in' ? 'an input' : 'an output';
  allowWords(qualifiers, `in out varying layout precise invariant patch ${INTERPOLATION_WORDS}`, what);
  allowLayout(
    checker,
    qualifiers,
    ['location', 'component', ...(storage === 'out' ? outputLayoutKeys(checker) : [])],
    what,
  );
  if (qualifiers.storage === 'varying') {
    if (qualifiers.interpolation && !language.has('shader4'))
      reject(at, `'${qualifiers.interpolation}' needs 'in' or 'out' in place of 'varying'`);
    if (qualifiers.words.includes('layout')) reject(at, "a layout needs 'in' or 'out' in place of 'varying'");
  }
  if (qualifiers.layout.location !== undefined)
    language.require('varyingLocation', at, `the location of ${what} between stages`);
  if (type.contains('struct')) language.require('v150', at, `a structure as ${what}`);
  if (type.contains('int')) language.require('integers', at, `an integer as ${what}`);

  checkInterpolation(checker, variable, storage);
  checkPatch(checker, qualifiers, storage);
  if (storage === 'out') {
    qualifiers.invariant ||= language.invariantAll && language.es;
    resolveOutputLayout(checker, qualifiers);
    checkFeedbackOffset(qualifiers, type);
  }
  makePerVertex(checker, variable);
  if (language.es && (variable.perVertex ? variable.type.element : type).depth > 1)
    reject(at, `${what} cannot nest arrays or structures in ${language.name}`);
}

export function checkInterpolation(
  { language }: Checker,
  { qualifiers, type, name, at }: Field,
  storage: string,
): void {
  const interpolated = language.stage === 'fragment' || (storage === 'out' && language.version === 300);
  const discrete = type.contains('int') || type.contains('uint') || type.contains64Bits;
  if (interpolated && discrete && qualifiers.interpolation !== 'flat') {
    reject(at, `${quote(name)} is or holds an integer or a double, so it must be 'flat'`);
  }
}

export function checkPatch({ language }: Checker, { auxiliary, at }: Qualifiers, storage: string): void {
  if (auxiliary === 'patch' && language.stage !== (storage === 'in' ? 'tessEvaluation' : 'tessControl')) {
    reject(at, "'patch' applies only to tessellation control outputs and tessellation evaluation inputs");
  }
}

/** Marks, checks and if possible sizes a variable that has one element for each vertex of a primitive or patch. */
export function makePerVertex(checker: Checker, variable: Variable): void {
  const { stage } = checker.language;
  const arrayed = variable.storage === 'in' ? stage !== 'vertex' && stage !== 'fragment' : stage === 'tessControl';
  if (!arrayed || variable.qualifiers.auxiliary === 'patch') return;
  const name = quote(variable.name || variable.type.name);
  if (!variable.type.isArray) reject(variable.at, `${name} must be an array, with one element for each vertex`);
  variable.perVertex = true;
  const count = vertexCount(checker, variable.storage);
  if (count !== undefined) return sizePerVertex(variable, count, variable.at);
  const other = checker.unit.globals.find(
    ({ perVertex, storage, type }) => perVertex && storage === variable.storage && type.length > 0,
  );
  if (other && variable.type.length > 0 && variable.type.length !== other.type.length) {
    reject(
      variable.at,
      `${name} has ${variable.type.length} vertices, but ${quote(other.name)} has ${other.type.length}`,
    );
  }
}

function vertexCount({ language, unit }: Checker, storage: string): number | undefined {
  if (storage === 'out') return unit.outputLayout.vertices;
  return language.stage === 'geometry'
    ? INPUT_VERTICES[unit.inputLayout.primitive ?? '']
    : language.limits.MAX_PATCH_VERTICES;
}

export function sizePerVertex(variable: Variable, count: number, at: number): void {
  const { type, maxIndex, name } = variable;
  if (type.length > 0 && type.length !== count)
    reject(at, `${quote(name)} has ${type.length} elements, but there are ${count} vertices`);
  if (maxIndex >= count) reject(at, `${quote(name)} is indexed with ${maxIndex}, but there are only ${count} vertices`);
  variable.type = arrayType(type.element, count);
}
