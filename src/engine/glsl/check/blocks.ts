/** §4.3.9 and §4.4.5: interface blocks. */
import { quote, reject } from '../diagnostics.js';
import { STAGE_NAMES } from '../language.js';
import { bufferPacking, placementOf } from '../placement.js';
import type { Token } from '../preprocess/scanner.js';
import { copyQualifiers, MEMORY, type LayoutKey, type Qualifiers } from '../qualifiers.js';
import { aggregateType, hasUnsizedDimension, type Field, type Type } from '../types.js';
import { makeVariable, type Variable } from '../variable.js';
import { checkVariableSize } from './aggregates.js';
import type { Checker } from './checker.js';
import {
  allowLayout,
  allowWords,
  checkBinding,
  checkComponent,
  checkFeedbackOffset,
  MEMORY_WORDS,
  outputLayoutKeys,
  resolveOutputLayout,
} from './layout.js';
import { resolvePrecision } from './precision.js';
import { redeclarePerVertex } from './redeclarations.js';
import { checkInterpolation, checkPatch, INTERPOLATION_WORDS, makePerVertex } from './varyings.js';

export function declareBlock(
  checker: Checker,
  name: Token,
  qualifiers: Qualifiers,
  fields: Field[],
  instance: Token | null,
  withDimensions: (type: Type) => Type,
): void {
  const { storage, at } = qualifiers;
  if (!checker.atGlobalScope) reject(at, 'an interface block must be declared outside all functions');
  if (storage !== 'in' && storage !== 'out' && storage !== 'uniform' && storage !== 'buffer') {
    reject(at, 'an interface block must be one of in, out, uniform and buffer');
  }
  for (const field of fields) checkMember(checker, field, storage, name.text === 'gl_PerVertex');
  const type = withDimensions(aggregateType('block', name.text, fields));
  const block = makeVariable(instance?.text ?? '', type, name.at, qualifiers, storage);
  if (type.isArray && hasUnsizedDimension(type.element))
    reject(block.at, 'only the first dimension of a block array can have no size');
  if (storage === 'in' || storage === 'out') checkVaryingBlock(checker, block);
  else checkBufferBlock(checker, block, storage);
  if (checker.language.es && !block.perVertex && type.isArray && type.element.isArray)
    reject(block.at, `${checker.language.name} has no arrays of arrays of blocks`);
  if (name.text === 'gl_PerVertex') return redeclarePerVertex(checker, block);
  declareBlockName(checker, name, storage);
  if (instance) {
    checker.checkName(instance.text, instance.at);
    checker.declare(instance.text, instance.at, block);
  } else {
    fields.forEach((field, index) => checker.declare(field.name, field.at, { kind: 'member', block, index }));
  }
  checker.addGlobal(block);
}

/** One name can serve a block of each interface, but nothing else at global scope. */
function declareBlockName(checker: Checker, { text, at }: Token, storage: string): void {
  checker.checkName(text, at);
  if (checker.globalScope.names!.get(text)?.kind !== 'blockName') checker.declare(text, at, { kind: 'blockName' });
  const taken = checker.unit.globals.some(
    ({ storage: other, type: { innermost } }) =>
      other === storage && innermost.base === 'block' && innermost.name === text,
  );
  if (taken) reject(at, `there is already a block named ${quote(text)} in the '${storage}' interface`);
}

function checkMember(checker: Checker, field: Field, storage: string, builtin: boolean): void {
  const { name, type, at } = field;
  field.qualifiers = copyQualifiers(field.qualifiers);
  if (!builtin) checker.checkName(name, at);
  if (field.qualifiers.storage && field.qualifiers.storage !== storage) {
    reject(at, `a member of a block that is '${storage}' cannot be '${field.qualifiers.storage}'`);
  }
  if (type.containsOpaque) reject(at, `a block cannot hold ${type.name}, which is or holds an opaque type`);
  if (type.isArray && hasUnsizedDimension(type.element))
    reject(at, `only the first dimension of ${quote(name)} can have no size`);
  resolvePrecision(checker, field.qualifiers, type, at);
}

export function checkPacking({ language }: Checker, { layout, storage, at }: Qualifiers): void {
  if (layout.packing === 'std430' && storage !== 'buffer') reject(at, "'std430' applies only to storage blocks");
  if (language.webgl && layout.packing && layout.packing !== 'std140')
    reject(at, "WebGL allows only the 'std140' layout");
}

function checkBufferBlock(checker: Checker, block: Variable, storage: 'uniform' | 'buffer'): void {
  const { language } = checker;
  const { qualifiers, type, at } = block;
  const uniform = storage === 'uniform';
  const what = uniform ? 'a uniform block' : 'a storage block';
  const words = `${storage} layout precise ${uniform ? '' : MEMORY_WORDS}`;
  if (uniform) language.require('uniformBlocks', at, what);
  if (uniform && block.name) language.require('v150', at, 'an instance name on a uniform block');
  allowWords(qualifiers, words, what);
  allowLayout(checker, qualifiers, ['packing', 'matrix', 'binding', 'align'], what);
  checkPacking(checker, qualifiers);
  if (type.isUnsized) reject(at, `an array of blocks that are '${storage}' needs a size`);
  checkBinding(
    qualifiers,
    type.elementCount,
    checker.limits[uniform ? 'MAX_UNIFORM_BUFFER_BINDINGS' : 'MAX_SHADER_STORAGE_BUFFER_BINDINGS'],
  );
  qualifiers.layout = {
    ...checker.defaults[storage],
    ...(language.webgl && { packing: 'std140' }),
    ...qualifiers.layout,
  };
  const { fields } = type.innermost;
  for (const field of fields) {
    const member = field.qualifiers;
    allowWords(member, words, `a member of ${what}`);
    allowLayout(checker, member, ['matrix', 'offset', 'align'], `a member of ${what}`);
    if (member.layout.offset !== undefined)
      language.require('enhancedLayouts', field.at, "the 'offset' of a block member");
    if (field.type.isUnsized && language.es && (uniform || field !== fields.at(-1))) {
      reject(field.at, `${quote(field.name)} needs a size; only the last member of a storage block can do without`);
    }
    member.layout.matrix ??= qualifiers.layout.matrix;
    if (qualifiers.layout.align !== undefined) member.layout.align ??= qualifiers.layout.align;
    member.memory |= qualifiers.memory;
    checker.hasWriteOnly ||= (member.memory & MEMORY.writeonly) !== 0;
    checkPlacement(member, qualifiers.layout.packing!);
  }
  // Laying the block out is what finds offsets that are misaligned or overlap.
  if (fields.some((field) => field.qualifiers.layout.offset !== undefined))
    placementOf(type.innermost, bufferPacking(qualifiers));
}

function checkPlacement({ layout: { offset, align }, at }: Qualifiers, packing: string): void {
  if ((offset ?? align) !== undefined && !packing.startsWith('std'))
    reject(at, "'offset' and 'align' need a std140 or std430 block");
  if (align !== undefined && (align === 0 || align & (align - 1)))
    reject(at, `align is ${align}, but must be a power of two`);
}

function checkVaryingBlock(checker: Checker, block: Variable): void {
  const { language } = checker;
  const { qualifiers, type, at, storage } = block;
  const what = storage === 'in' ? 'an input block' : 'an output block';
  language.require('varyingBlocks', at, what);
  if (language.stage === 'compute' || language.stage === (storage === 'in' ? 'vertex' : 'fragment')) {
    reject(at, `a ${STAGE_NAMES[language.stage]} shader cannot have ${what}`);
  }
  const outputKeys: LayoutKey[] = storage === 'out' ? outputLayoutKeys(checker) : [];
  allowWords(qualifiers, `${storage} layout precise patch`, what);
  allowLayout(checker, qualifiers, ['location', ...outputKeys], what);
  if (qualifiers.layout.location !== undefined) language.require('varyingLocation', at, 'the location of a block');
  checkPatch(checker, qualifiers, storage);
  checkVariableSize(type, at);
  if (storage === 'out') {
    resolveOutputLayout(checker, qualifiers);
    checkFeedbackOffset(qualifiers, type.innermost);
  }
  for (const field of type.innermost.fields) checkVaryingMember(checker, block, field, outputKeys);
  makePerVertex(checker, block);
  const perVertexType = block.perVertex ? block.type.element : type;
  const located = type.innermost.fields.filter((field) => field.qualifiers.layout.location !== undefined).length;
  if (perVertexType.isUnsized) reject(at, 'an array of blocks needs a size');
  if (located > 0 && perVertexType.isArray) reject(at, 'the members of an array of blocks cannot have locations');
  if (located > 0 && located < type.innermost.fields.length && qualifiers.layout.location === undefined) {
    reject(at, 'in a block without a location, either all members have one or none has');
  }
}

function checkVaryingMember(checker: Checker, block: Variable, field: Field, outputKeys: LayoutKey[]): void {
  const { qualifiers, type, at } = field;
  const { layout } = qualifiers;
  const parent = block.qualifiers.layout;
  allowWords(qualifiers, `in out layout precise invariant patch ${INTERPOLATION_WORDS}`, 'a block member');
  allowLayout(checker, qualifiers, ['location', 'component', ...outputKeys], 'a block member');
  if (type.contains('bool')) reject(at, `${quote(field.name)} is an input or output, so it cannot be or hold a bool`);
  if (layout.location !== undefined) checker.language.require('memberLocation', at, 'the location of a block member');
  if (block.qualifiers.auxiliary === 'patch') qualifiers.auxiliary = 'patch';
  else if (qualifiers.auxiliary === 'patch') reject(at, "a member can be 'patch' only if its block is");
  checkPatch(checker, qualifiers, block.storage);
  checkInterpolation(checker, field, block.storage);
  checkComponent(qualifiers, type, (layout.location ?? parent.location) !== undefined);
  if (block.storage !== 'out') return;
  resolveOutputLayout(checker, qualifiers, parent);
  checkFeedbackOffset(qualifiers, type);
  if (type.isUnsized) checkFeedbackOffset(block.qualifiers, type);
  for (const key of ['stream', 'xfb_buffer'] as const) {
    if (layout[key] !== parent[key])
      reject(at, `${quote(field.name)} has ${key} ${layout[key]}, but its block has ${parent[key]}`);
  }
}
