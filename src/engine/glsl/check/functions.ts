/** §6.1: declaring and defining functions and subroutines. */
import { builtinOverloads } from '../builtins/functions.js';
import { isRemovedLookup } from '../builtins/texture-functions.js';
import { checkLimit, quote, reject } from '../diagnostics.js';
import type { Token } from '../preprocess/scanner.js';
import type { Qualifiers } from '../qualifiers.js';
import type { Parameter, Signature, Statement, UserFunction } from '../tree.js';
import { hasUnsizedDimension, sameType, Type, VOID } from '../types.js';
import { makeVariable, type Variable } from '../variable.js';
import { checkVariableSize } from './aggregates.js';
import { emptyUses, type Checker, type Named } from './checker.js';
import { allowLayout, allowWords, checkMemoryQualifiers, MEMORY_WORDS } from './layout.js';
import { resolvePrecision } from './precision.js';

export function declareParameter(checker: Checker, name: Token | null, type: Type, qualifiers: Qualifiers): Variable {
  const at = name?.at ?? qualifiers.at;
  allowWords(qualifiers, `const in out inout precise ${MEMORY_WORDS}`, 'a parameter');
  const writes = qualifiers.storage === 'out' || qualifiers.storage === 'inout';
  if (type === VOID) reject(at, 'a parameter cannot be void');
  if (hasUnsizedDimension(type)) reject(at, 'an array parameter needs a size');
  if (type.contains('subroutine')) reject(at, 'a parameter cannot have a subroutine type');
  if (writes && qualifiers.constant) reject(at, `an '${qualifiers.storage}' parameter cannot be const`);
  if (writes && type.containsOpaque)
    reject(at, `${type.name} is or holds an opaque type, so it cannot be '${qualifiers.storage}'`);
  if (writes && type.isArray && checker.language.version === 110)
    checker.language.require('v120', at, 'an array as an out parameter');
  if (name) checker.checkName(name.text, at);
  checkMemoryQualifiers(qualifiers, type);
  checkVariableSize(type, at);
  resolvePrecision(checker, qualifiers, type, at);
  return makeVariable(name?.text ?? '', type, at, qualifiers, 'parameter');
}

function parameterOf({ type, qualifiers }: Variable): Parameter {
  return { type, direction: (qualifiers.storage || 'in') as Parameter['direction'] };
}

function sameParameterTypes(a: Parameter[], b: Parameter[]): boolean {
  return a.length === b.length && a.every(({ type }, index) => sameType(type, b[index].type));
}

function checkReturnType(checker: Checker, name: Token, type: Type, qualifiers: Qualifiers): void {
  allowWords(qualifiers, qualifiers.subroutine ? 'precise subroutine layout' : 'precise', "a function's result");
  if (type.isArray || (checker.restricted && type.contains('array')))
    checker.language.require('v120', name.at, 'returning an array');
  if (hasUnsizedDimension(type)) reject(name.at, 'an array that a function returns needs a size');
  if (type.containsOpaque) reject(name.at, `a function cannot return ${type.name}, which is or holds an opaque type`);
  checkVariableSize(type, name.at);
  resolvePrecision(checker, qualifiers, type, name.at);
}

function checkAgainstBuiltins({ language }: Checker, { name, parameters, at }: UserFunction): void {
  const builtins =
    language.es && !isRemovedLookup(language, name) ? builtinOverloads(language, name, parameters[0]?.type) : null;
  if (builtins && (!language.es100 || builtins.some((builtin) => sameParameterTypes(builtin.parameters, parameters)))) {
    reject(at, `${language.name} does not allow the built-in function ${quote(name)} to be declared again`);
  }
}

export function declareFunction(
  checker: Checker,
  name: Token,
  returnType: Type,
  qualifiers: Qualifiers,
  variables: Variable[],
  defining: boolean,
): UserFunction {
  const { text, at } = name;
  if (!checker.atGlobalScope && (defining || checker.language.version !== 110)) {
    reject(at, `a function cannot be ${defining ? 'defined' : 'declared'} inside another`);
  }
  checker.checkName(text, at);
  checkLimit('listLength', variables.length, at, 'the number of parameters');
  checkReturnType(checker, name, returnType, qualifiers);
  if (text === 'main' && (returnType !== VOID || variables.length > 0))
    reject(at, "main must be declared as 'void main()'");
  const parameters = variables.map(parameterOf);
  const declared: UserFunction = {
    name: text,
    at,
    key: `${text}(${parameters.map(({ type }) => type.name).join(', ')})`,
    returnType,
    parameters,
    qualifiers,
    variables,
    body: null,
    uses: emptyUses(),
    prototyped: !defining,
    returns: 0,
  };
  if (qualifiers.subroutine?.length === 0) return declareSubroutineType(checker, declared, defining);
  if (qualifiers.subroutine) checkSubroutine(checker, declared, defining);
  checkAgainstBuiltins(checker, declared);
  return addOverload(checker, declared, defining);
}

function addOverload(checker: Checker, declared: UserFunction, defining: boolean): UserFunction {
  const key = checker.functionKey(declared.name);
  const names = (checker.scope.names ??= new Map<string, Named>());
  const named = names.get(key) ?? { kind: 'functions', overloads: [] };
  if (named.kind !== 'functions' || names.get(declared.name)?.kind === 'type') {
    reject(declared.at, `${quote(declared.name)} is already declared, and not as a function`);
  }
  names.set(key, named);
  // In GLSL 1.10 a prototype can be local, and still be of the same function as one in another scope.
  const known = checker.language.version === 110 ? checker.unit.functions : named.overloads;
  const earlier = known.find(
    ({ name, parameters }) => name === declared.name && sameParameterTypes(parameters, declared.parameters),
  );
  if (!earlier || !named.overloads.includes(earlier)) named.overloads.push(earlier ?? declared);
  if (!earlier) {
    checkLimit('listLength', named.overloads.length, declared.at, 'the number of overloads');
    checkLimit('declarations', checker.unit.functions.push(declared), declared.at, 'the number of functions');
    return declared;
  }
  checkRedeclaration(checker, earlier, declared, defining);
  earlier.prototyped ||= !defining;
  if (defining) earlier.qualifiers = declared.qualifiers;
  return earlier;
}

function checkRedeclaration(
  { language }: Checker,
  earlier: UserFunction,
  later: UserFunction,
  defining: boolean,
): void {
  const { at, key } = later;
  const summary = ({ qualifiers }: Variable): string =>
    [qualifiers.storage || 'in', qualifiers.constant, qualifiers.memory].join();
  if (defining && earlier.body) reject(at, `${key} is already defined`);
  if (!defining && earlier.prototyped && language.es100) reject(at, `${key} already has a prototype`);
  if (!sameType(earlier.returnType, later.returnType))
    reject(at, `${key} was declared to return ${earlier.returnType.name}`);
  if (language.es && !language.webgl && earlier.qualifiers.precision !== later.qualifiers.precision) {
    reject(at, `the result of ${key} was declared ${earlier.qualifiers.precision}`);
  }
  const index = later.variables.findIndex((variable, place) => summary(variable) !== summary(earlier.variables[place]));
  if (index >= 0)
    reject(later.variables[index].at, `parameter ${index + 1} of ${key} was declared with other qualifiers`);
}

function declareSubroutineType(checker: Checker, declared: UserFunction, defining: boolean): UserFunction {
  if (defining)
    reject(declared.at, "a subroutine type has no body; a subroutine names its types, as in 'subroutine(Type)'");
  allowLayout(checker, declared.qualifiers, [], 'a subroutine type');
  const type = new Type('subroutine', declared.name);
  checker.declare(declared.name, declared.at, { kind: 'type', type });
  checker.subroutineTypes.set(type, declared);
  return declared;
}

function implementsType(declared: Signature, type: Signature): boolean {
  return (
    sameType(declared.returnType, type.returnType) &&
    sameParameterTypes(declared.parameters, type.parameters) &&
    declared.parameters.every(({ direction }, index) => direction === type.parameters[index].direction)
  );
}

function checkSubroutine(checker: Checker, declared: UserFunction, defining: boolean): void {
  const { at, name, qualifiers } = declared;
  if (!defining) reject(at, 'a subroutine cannot have a prototype');
  allowLayout(checker, qualifiers, ['index'], 'a subroutine');
  const { index } = qualifiers.layout;
  if (index !== undefined) {
    checker.language.require('uniformLocation', at, "a subroutine's index");
    if (index >= checker.limits.MAX_SUBROUTINES)
      reject(at, `a subroutine's index must be below ${checker.limits.MAX_SUBROUTINES}`);
  }
  for (const typeName of qualifiers.subroutine!) {
    const named = checker.lookup(typeName);
    const type = named?.kind === 'type' && checker.subroutineTypes.get(named.type);
    if (!type) reject(qualifiers.at, `${quote(typeName)} is not a subroutine type`);
    if (!implementsType(declared, type)) reject(at, `${quote(name)} does not have the signature of ${quote(typeName)}`);
  }
}

export function beginBody(checker: Checker, declared: UserFunction, variables: Variable[]): void {
  const unnamed = checker.language.webgl ? undefined : variables.find(({ name }) => !name);
  if (unnamed) reject(unnamed.at, "a parameter needs a name in a function's definition");
  declared.variables = variables;
  checker.flow = { ...checker.flow, function: declared };
  checker.openScope();
  for (const variable of variables) if (variable.name) checker.declare(variable.name, variable.at, variable);
  // Only GLSL ES 1.00 lets the body's outermost block hide a parameter, and WebGL does not follow it.
  if (checker.language.es100 && !checker.language.webgl) checker.openScope();
}

export function endBody(checker: Checker, declared: UserFunction, body: Statement[]): void {
  declared.body = body;
  checker.scope = checker.globalScope;
  checker.flow = { ...checker.flow, function: null };
  if (declared.returnType !== VOID && declared.returns === 0 && checker.errors === 0) {
    reject(declared.at, `${quote(declared.name)} must return ${declared.returnType.name}, but has no return statement`);
  }
}
