/** §4.3: declaring a variable. */
import { quote, reject } from '../diagnostics.js';
import { STAGE_NAMES } from '../language.js';
import { constantWords } from '../lower/constants.js';
import type { Token } from '../preprocess/scanner.js';
import { copyQualifiers, type Qualifiers } from '../qualifiers.js';
import type { Expression, Statement } from '../tree.js';
import { hasUnsizedDimension, VOID, type Type } from '../types.js';
import { makeVariable, type Variable, type VariableStorage } from '../variable.js';
import { checkVariableSize } from './aggregates.js';
import type { Checker } from './checker.js';
import { sizedLike } from './constructors.js';
import { allowWords } from './layout.js';
import { convertTo } from './nodes.js';
import { resolvePrecision } from './precision.js';
import { redeclareBuiltin, resizeArray } from './redeclarations.js';
import { checkUniform, placeAtomicCounter } from './uniforms.js';
import { checkVarying } from './varyings.js';
import { isWebGLGlobalInitializer } from './webgl.js';

function storageOf(checker: Checker, qualifiers: Qualifiers): VariableStorage {
  const { language } = checker;
  const { storage, at } = qualifiers;
  if (!checker.atGlobalScope) return 'local';
  if (storage && qualifiers.constant) reject(at, `'const' and '${storage}' cannot be combined`);
  switch (storage) {
    case '':
      return 'global';
    case 'inout':
      if (language.stage === 'fragment' && language.has('framebufferFetch') && language.has('v130')) return 'out';
      return reject(at, "'inout' applies only to parameters");
    case 'attribute':
    case 'varying':
      if (language.stage === 'vertex') return storage === 'attribute' ? 'in' : 'out';
      if (language.stage === 'fragment' && storage === 'varying')
        return qualifiers.words.includes('out') ? 'out' : 'in';
      if (language.stage !== 'geometry' || storage === 'attribute' || language.es)
        reject(at, `a ${STAGE_NAMES[language.stage]} shader cannot declare '${storage}' variables`);
      checker.tolerate(at, "a geometry shader declares its outputs with 'out', not 'varying'");
      return 'out';
    case 'in':
    case 'out':
      if (storage === 'out' && language.stage === 'fragment' && language.has('shader4')) return storage;
      language.require('inOut', at, `'${storage}' on a global variable`);
      return storage;
    default:
      return storage;
  }
}

function checkStorage(checker: Checker, variable: Variable): void {
  const { storage, qualifiers, type, at } = variable;
  if (storage === 'uniform') return checkUniform(checker, variable);
  if (storage === 'buffer') reject(at, 'a buffer variable must be declared inside a block');
  if (type.containsOpaque)
    reject(at, `${type.name} is or holds an opaque type, so it can only be a uniform or a parameter`);
  if (storage === 'in' || storage === 'out') return checkVarying(checker, variable);
  if (storage === 'shared' && checker.language.stage !== 'compute')
    reject(at, 'only a compute shader has shared variables');
  allowWords(qualifiers, storage === 'shared' ? 'shared precise' : 'const precise', `a ${storage} variable`);
}

/** Returns the statement that initialises the variable, if anything has to run. */
export function declareVariable(
  checker: Checker,
  { text: name, at }: Token,
  declared: Type,
  written: Qualifiers,
  initializer: Expression | null,
): Statement | null {
  const type = initializer ? sizedLike(declared, initializer.type) : declared;
  const storage = storageOf(checker, written);
  const variable = makeVariable(name, type, at, storage === 'local' ? written : copyQualifiers(written), storage);
  if (type === VOID) reject(at, `variable ${quote(name)} cannot be void`);
  if (name.startsWith('gl_') && !initializer && redeclareBuiltin(checker, variable)) return null;
  checker.checkName(name, at);
  checkStorage(checker, variable);
  resolvePrecision(checker, variable.qualifiers, type, at);
  checkVariableSize(type, at);
  if (variable.type.isArray) checkArraySizes(checker, variable);
  const value = initializer && initialize(checker, variable, initializer);
  if (!value && written.constant) reject(at, `constant ${quote(name)} needs an initialiser`);
  const target = resizeArray(checker, variable) ?? variable;
  if (target === variable) {
    checker.declare(name, at, variable);
    if (storage !== 'local') checker.addGlobal(variable);
  }
  if (storage === 'uniform' || (written.constant && variable.value)) return null;
  return storage === 'local' || value ? { kind: 'declare', variable: target, initializer: value } : null;
}

function checkArraySizes({ language }: Checker, { type, name, at, perVertex }: Variable): void {
  if (hasUnsizedDimension(type.element))
    reject(at, `only the first dimension of ${quote(name)} can be left without a size`);
  if (type.isUnsized && language.es && !perVertex) reject(at, `array ${quote(name)} needs a size in ${language.name}`);
}

function initialize(checker: Checker, variable: Variable, initializer: Expression): Expression {
  const { language } = checker;
  const { storage, type, qualifiers, at } = variable;
  const name = quote(variable.name);
  if (storage === 'uniform') language.require('desktop120', at, 'an initialiser on a uniform');
  else if (storage !== 'local' && storage !== 'global')
    reject(at, `${name} is '${qualifiers.storage}', so it cannot have an initialiser`);
  if (type.containsOpaque) reject(at, `${name} is or holds an opaque type, so it cannot have an initialiser`);
  if (type.isArray || (checker.restricted && type.contains('array')))
    language.require('v120', at, 'an initialiser on an array');
  const value = convertTo(checker, initializer, type, `to initialise ${name}`);
  variable.initialized = true;
  if (value.constant) {
    if (qualifiers.constant || storage !== 'local') variable.value = constantWords(value);
    return value;
  }
  let allowed: boolean;
  if (storage === 'local') allowed = !qualifiers.constant || language.has('pack420');
  else if (qualifiers.constant || storage === 'uniform') allowed = false;
  else allowed = language.has('globalInitializers') || isWebGLGlobalInitializer(checker, value);
  if (!allowed) reject(value.at, `the initialiser of ${name} must be a constant expression`);
  return value;
}

/** A type with no declarator after it: a structure's definition, or the default offset of an atomic counter binding. */
export function declareNothing(checker: Checker, type: Type, qualifiers: Qualifiers): void {
  if (qualifiers.storage === 'buffer') reject(qualifiers.at, "only a block can be qualified with 'buffer'");
  if (type.base === 'atomic' && qualifiers.storage === 'uniform')
    placeAtomicCounter(checker, copyQualifiers(qualifiers), 0);
  else if (qualifiers.precision) resolvePrecision(checker, qualifiers, type, qualifiers.at);
  if (type.isUnsized && checker.language.es) reject(qualifiers.at, `an array needs a size in ${checker.language.name}`);
}
