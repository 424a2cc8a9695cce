/** §4.3.5 and §4.4.3 to §4.4.8: uniforms outside blocks. */
import { quote, reject } from '../diagnostics.js';
import { uniformLocationCount } from '../link/locations.js';
import { MEMORY, type LayoutKey, type Qualifiers } from '../qualifiers.js';
import type { Type } from '../types.js';
import type { Variable } from '../variable.js';
import type { Checker } from './checker.js';
import { allowLayout, allowWords, checkBinding, checkMemoryQualifiers, MEMORY_WORDS, requireBelow } from './layout.js';

const LAYOUTS: Partial<Record<Type['base'], LayoutKey[]>> = {
  sampler: ['location', 'binding'],
  image: ['location', 'binding', 'format'],
  atomic: ['binding', 'offset'],
};

export function checkUniform(checker: Checker, variable: Variable): void {
  const { qualifiers, type, at, name } = variable;
  const { base } = type.innermost;
  allowWords(qualifiers, `uniform layout precise subroutine ${MEMORY_WORDS}`, 'a uniform');
  allowLayout(checker, qualifiers, LAYOUTS[base] ?? ['location'], `a uniform of type ${type.name}`);
  checkMemoryQualifiers(qualifiers, type);
  if ((base === 'subroutine') !== (qualifiers.subroutine?.length === 0) || qualifiers.subroutine?.length) {
    reject(at, "a subroutine uniform is declared as 'subroutine uniform Type name', with a subroutine type");
  }
  const { location } = qualifiers.layout;
  if (location !== undefined) {
    checker.language.require('uniformLocation', at, "a uniform's location");
    const limit = checker.limits[base === 'subroutine' ? 'MAX_SUBROUTINE_UNIFORM_LOCATIONS' : 'MAX_UNIFORM_LOCATIONS'];
    requireBelow(at, `the last location of ${quote(name)}`, location + uniformLocationCount(type) - 1, limit);
  }
  if (base === 'sampler') checkBinding(qualifiers, type.elementCount, checker.limits.MAX_COMBINED_TEXTURE_IMAGE_UNITS);
  if (base === 'image') checkImage(checker, variable);
  if (base === 'atomic') {
    if (type.isUnsized) reject(at, 'an array of atomic counters needs a size');
    placeAtomicCounter(checker, qualifiers, type.elementCount);
  }
}

function checkImage({ language }: Checker, { qualifiers, type, at, name }: Variable): void {
  const { format } = qualifiers.layout;
  checkBinding(qualifiers, type.elementCount, language.limits.MAX_IMAGE_UNITS);
  if (!format) {
    if (language.es || !(qualifiers.memory & MEMORY.writeonly))
      reject(at, `image ${quote(name)} needs a format layout qualifier`);
    return;
  }
  const result = format.endsWith('ui') ? 'uint' : format.endsWith('i') ? 'int' : 'float';
  if (result !== type.innermost.shape!.result) reject(at, `format '${format}' does not suit ${type.innermost.name}`);
  if (!language.es) return;
  if (!language.has('allImageFormats') && !/^(r32|rgba(32|8|16[fui]))/.test(format))
    reject(at, `format '${format}' is not available in ${language.name}`);
  if (!format.startsWith('r32') && !(qualifiers.memory & (MEMORY.readonly | MEMORY.writeonly))) {
    reject(at, `an image of format '${format}' must be readonly or writeonly in ${language.name}`);
  }
}

/** Fills in the offset of `count` counters, and moves their binding's default past them. */
export function placeAtomicCounter(checker: Checker, { layout, at }: Qualifiers, count: number): void {
  if (layout.binding === undefined) reject(at, 'an atomic counter needs a binding');
  requireBelow(at, 'the binding', layout.binding, checker.limits.MAX_ATOMIC_COUNTER_BUFFER_BINDINGS);
  layout.offset ??= checker.counterOffsets.get(layout.binding) ?? 0;
  if (layout.offset % 4 !== 0) reject(at, `offset ${layout.offset} is not a multiple of 4`);
  const end = layout.offset + count * 4;
  requireBelow(at, 'the size of the atomic counter buffer', end, checker.limits.MAX_ATOMIC_COUNTER_BUFFER_SIZE + 1);
  checker.counterOffsets.set(layout.binding, end);
}
