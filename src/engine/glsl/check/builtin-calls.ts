/** What chapter 8 asks of arguments beyond their types. */
import type { Builtin } from '../builtins/functions.js';
import { reject } from '../diagnostics.js';
import { constantWords } from '../lower/constants.js';
import { MEMORY } from '../qualifiers.js';
import { declarationOf, isAccess, rootVariable, type Expression } from '../tree.js';
import { requireWritable } from './access.js';
import type { Checker } from './checker.js';
import { constantInteger, memoryOf, withEffects } from './nodes.js';

export function checkBuiltinCall(checker: Checker, builtin: Builtin, call: Expression): Expression {
  const { name, parameters, returnType } = builtin;
  const first = parameters[0]?.type.base;
  if (first === 'sampler') {
    checkLookup(checker, builtin, call.operands);
  } else if (first === 'image') {
    checkImageAccess(name, call.operands[0]);
    withEffects(call);
  } else if (first === 'atomic') {
    withEffects(call);
  } else if (name.startsWith('atomic')) {
    const storage = rootVariable(call.operands[0])?.storage;
    if (storage !== 'buffer' && storage !== 'shared')
      reject(call.at, `${name} works only on buffer and shared variables`);
    requireWritable(checker, call.operands[0]);
  } else if (name.startsWith('interpolateAt')) {
    checkInterpolant(checker, name, call.operands[0]);
  } else if (name.includes('Stream')) {
    checker.unit.streamCalls.set(constantInteger(call.operands[0], `the argument of ${name}`), call.at);
  } else if (name === 'barrier' && checker.language.stage === 'tessControl') {
    if (checker.flow.function?.name !== 'main' || checker.flow.nested || checker.flow.function.returns > 0) {
      reject(
        call.at,
        'a tessellation control shader can call barrier() only in main, outside control flow and before any return',
      );
    }
  }
  if (returnType.base === 'void' || parameters.some(({ direction }) => direction !== 'in')) withEffects(call);
  if (call.constant && (checker.language.version === 110 || /^noise|^ballot|Invocation/.test(name)))
    call.constant = false;
  return call;
}

function checkLookup({ language }: Checker, { name, roles }: Builtin, values: Expression[]): void {
  roles?.forEach((role, index) => {
    const value = values[index];
    if (role === 'component') {
      const component = constantInteger(value, `the component argument of ${name}`);
      if (component < 0 || component > 3) reject(value.at, `the component argument of ${name} must be 0, 1, 2 or 3`);
    }
    if (role !== 'offset') return;
    const gathers = name.startsWith('textureGather');
    if (!value.constant) {
      if (name === 'textureGatherOffset' && language.has('gpuShader5OrEs32')) return;
      reject(value.at, `the offset argument of ${name} must be a constant expression`);
    }
    const { MIN_PROGRAM_TEXEL_OFFSET: least, MAX_PROGRAM_TEXEL_OFFSET: most } = language.limits;
    if (!gathers && language.es && constantWords(value).some((offset) => offset < least || offset > most)) {
      reject(value.at, `the offset argument of ${name} must lie between ${least} and ${most}`);
    }
  });
}

function checkImageAccess(name: string, image: Expression): void {
  if (name === 'imageSize' || name === 'imageSamples') return;
  const memory = memoryOf(image);
  if (name !== 'imageStore' && memory & MEMORY.writeonly) reject(image.at, `${name} cannot read a writeonly image`);
  if (name !== 'imageLoad' && memory & MEMORY.readonly) reject(image.at, `${name} cannot write to a readonly image`);
  if (!name.startsWith('imageAtomic')) return;
  const format = (declarationOf(image) ?? rootVariable(image))?.qualifiers.layout.format;
  if (format && !format.startsWith('r32')) reject(image.at, `${name} needs an image of format r32i, r32ui or r32f`);
}

function checkInterpolant({ language }: Checker, name: string, interpolant: Expression): void {
  const root = rootVariable(interpolant);
  if (root?.storage !== 'in' || (root.builtin && !root.name.endsWith('Distance'))) {
    reject(interpolant.at, `the first argument of ${name} must be a shader input`);
  }
  for (let part = interpolant; isAccess(part); part = part.operands[0]) {
    if (part.kind === 'swizzle' && !language.from(440))
      reject(part.at, `${name} cannot take a swizzle in ${language.name}`);
  }
}
