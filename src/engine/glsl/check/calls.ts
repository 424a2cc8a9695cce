/** §6.1: choosing among overloads, and passing arguments. */
import { builtinOverloads, explainMissingFunction, type Builtin } from '../builtins/functions.js';
import { quote, reject } from '../diagnostics.js';
import type { Language } from '../language.js';
import { MEMORY } from '../qualifiers.js';
import type { Expression, Parameter, Signature, UserFunction } from '../tree.js';
import { sameType, type Base, type Type } from '../types.js';
import { requireWritable } from './access.js';
import { checkBuiltinCall } from './builtin-calls.js';
import type { Checker } from './checker.js';
import { convertKind, converts, memoryOf, node, requireValue, withEffects } from './nodes.js';

type Typed = { type: Type };

function describeSignature({ name, parameters }: Signature): string {
  return `${name}(${parameters.map(({ type }) => type.name).join(', ')})`;
}

function matchesExactly({ parameters }: Signature, values: Typed[]): boolean {
  if (parameters.length !== values.length) return false;
  for (let index = 0; index < values.length; index++) {
    if (!sameType(parameters[index].type, values[index].type)) return false;
  }
  return true;
}

function accepts(language: Language, { type, direction }: Parameter, given: Type): boolean {
  return (
    (direction === 'out' || converts(language, given, type)) && (direction === 'in' || converts(language, type, given))
  );
}

const WIDER_KINDS: Partial<Record<Base, Base>> = { float: 'double', int: 'int64_t', uint: 'uint64_t' };

/** Whether one conversion of an argument beats another. The order is partial: int to uint beats nothing. */
function isBetterConversion(given: Type, a: Parameter, b: Parameter): boolean {
  const label = ({ type, direction }: Parameter): string => {
    if (sameType(type, given)) return 'exact';
    const [from, to] = direction === 'out' ? [type, given] : [given, type];
    if (WIDER_KINDS[from.base] === to.base) return 'widening';
    return `${from.isInteger ? 'integer' : from.base} to ${to.base}`;
  };
  const [first, second] = [label(a), label(b)];
  if (first === second || second === 'exact') return false;
  return first === 'exact' || first === 'widening' || (first === 'integer to float' && second === 'integer to double');
}

function isBetter(a: Signature, b: Signature, values: Typed[]): boolean {
  const beats = (one: Signature, other: Signature): boolean =>
    values.some(({ type }, index) => isBetterConversion(type, one.parameters[index], other.parameters[index]));
  return beats(a, b) && !beats(b, a);
}

export function chooseOverload<T extends Signature>(
  language: Language,
  overloads: readonly T[],
  values: Typed[],
  at: number,
): T | null {
  for (const overload of overloads) if (matchesExactly(overload, values)) return overload;
  const viable = overloads.filter(
    ({ parameters }) =>
      parameters.length === values.length &&
      parameters.every((parameter, index) => accepts(language, parameter, values[index].type)),
  );
  if (viable.length <= 1) return viable[0] ?? null;
  const ranks = language.has('intToUint') || language.has('doubles') || 'feature' in viable[0];
  const best = ranks && viable.find((a) => viable.every((b) => a === b || isBetter(a, b, values)));
  return best || reject(at, `the call is ambiguous between ${listSignatures(viable)}`);
}

function listSignatures(signatures: readonly Signature[]): string {
  const shown = signatures.slice(0, 6).map(describeSignature).join(', ');
  return signatures.length > 6 ? `${shown} and ${signatures.length - 6} more` : shown;
}

function rejectMismatch(name: string, overloads: readonly Signature[], values: Expression[], at: number): never {
  const given = values.map(({ type }) => type.name).join(', ');
  const alike = overloads.filter(({ parameters }) => parameters.length === values.length);
  const known = overloads.length > 0 ? `; there is ${listSignatures(alike.length > 0 ? alike : overloads)}` : '';
  reject(at, `no overload of ${quote(name)} takes (${given})${known}`);
}

/** Inputs get their conversions here. Outputs are converted as they are copied back. */
function passArguments(checker: Checker, { parameters }: Signature, values: Expression[]): Expression[] {
  return values.map((value, index) => {
    const { type, direction } = parameters[index];
    if (direction !== 'out') requireValue(checker, value);
    if (direction === 'in') return convertKind(value, type.base);
    if (type.isArray && checker.language.version === 110)
      checker.language.require('v120', value.at, 'an array as an out argument');
    requireWritable(checker, value);
    return value;
  });
}

export function callFunction(checker: Checker, name: string, values: Expression[], at: number): Expression {
  const { language } = checker;
  const named = checker.lookup(checker.functionKey(name));
  if (named && named.kind !== 'functions') reject(at, `${quote(name)} is not a function here`);
  const own = named ? chooseOverload(language, named.overloads, values, at) : null;
  if (own) return callUserFunction(checker, own, values, at);
  if (name === 'ftransform' && language.fixedFunction && language.stage === 'vertex' && values.length === 0)
    return language.fixedFunction.ftransform(checker, at);
  // On the desktop a shader's own functions hide the built-in ones of that name; in GLSL ES they overload them.
  const builtins = named && !language.es ? null : builtinOverloads(language, name, values[0]?.type);
  const builtin: Builtin | null = builtins && chooseOverload(language, builtins, values, at);
  if (builtin) {
    if (builtin.lookup?.legacySampler && language.dropsDeprecated)
      checker.tolerate(at, explainMissingFunction(language, builtin.name)!);
    const call = node(
      { kind: 'builtin', signature: builtin },
      builtin.returnType,
      passArguments(checker, builtin, values),
      at,
    );
    return checkBuiltinCall(checker, builtin, call);
  }
  if (named || builtins) rejectMismatch(name, [...(named?.overloads ?? []), ...(builtins ?? [])], values, at);
  checker.rejectUndeclared(
    name,
    at,
    explainMissingFunction(language, name) ?? `no function ${quote(name)} is declared`,
  );
}

function callUserFunction(checker: Checker, callee: UserFunction, values: Expression[], at: number): Expression {
  const droppable = checker.language.from(430, 310) ? MEMORY.restrict : 0;
  values.forEach((value, index) => {
    if (value.type.innermost.base !== 'image') return;
    const lost = memoryOf(value) & ~callee.variables[index].qualifiers.memory & ~droppable;
    if (lost) reject(value.at, `passing this image to ${quote(callee.name)} would drop one of its memory qualifiers`);
  });
  if (!checker.uses.calls.has(callee)) checker.uses.calls.set(callee, at);
  return withEffects(node({ kind: 'call', callee }, callee.returnType, passArguments(checker, callee, values), at));
}

export function callSubroutine(checker: Checker, selector: Expression, values: Expression[], at: number): Expression {
  const signature = checker.subroutineTypes.get(selector.type)!;
  if (!chooseOverload(checker.language, [signature], values, at))
    rejectMismatch(signature.name, [signature], values, at);
  const operands = [...passArguments(checker, signature, values), selector];
  return withEffects(node({ kind: 'subroutineCall', signature }, signature.returnType, operands, at));
}
