import * as GL from '../../../generated/constants.js';
import { enumName } from '../../registry/enum-names.js';
import type { BufferObject } from '../buffer.js';
import { defineRules, rule } from '../rule.js';

type OfBuffer = { buffer: BufferObject };
type Range = OfBuffer & { offset: number; size: number };

const FLAG_NAMES = ['MAP_READ_BIT', 'MAP_WRITE_BIT', 'MAP_PERSISTENT_BIT', 'MAP_COHERENT_BIT'] as const;

function flagNames(bits: number): string {
  return FLAG_NAMES.filter((name) => bits & GL[name]).join(' | ');
}

function nothingBound({ target }: { target: number }): string {
  return `no buffer is bound to ${enumName(target)}. Call bindBuffer first.`;
}

export const bufferRules = defineRules('buffer', {
  noneBound: rule(GL.INVALID_OPERATION, '6.1', nothingBound),
  noneBoundToClear: rule(GL.INVALID_VALUE, '6.2.1', nothingBound),
  emptyRange: rule(
    GL.INVALID_VALUE,
    '6.1.1',
    ({ size }: { size: number }) => `size is ${size}, but a bound range needs at least one byte.`,
  ),
  misalignedRange: rule(
    GL.INVALID_VALUE,
    '6.7.1',
    (values: { target: number; parameter: string; value: number; alignment: number }) =>
      `${values.parameter} is ${values.value}, but for ${enumName(values.target)} it must be a multiple of ${values.alignment}.`,
  ),
  bindingsPastLimit: rule(
    GL.INVALID_OPERATION,
    '6.1.1',
    ({ first, count, limit, name }: { first: number; count: number; limit: number; name: string }) =>
      `${count} bindings from index ${first} go past ${name}, which is ${limit}.`,
  ),
  emptyStorage: rule(
    GL.INVALID_VALUE,
    '6.2',
    ({ buffer, size }: OfBuffer & { size: number }) =>
      `size is ${size}, but immutable storage for ${buffer} needs at least one byte.`,
  ),
  persistentWithoutAccess: rule(
    GL.INVALID_VALUE,
    '6.2',
    ({ buffer }: OfBuffer) => `MAP_PERSISTENT_BIT for ${buffer} also needs MAP_READ_BIT or MAP_WRITE_BIT.`,
  ),
  coherentWithoutPersistent: rule(
    GL.INVALID_VALUE,
    '6.2',
    ({ buffer }: OfBuffer) => `MAP_COHERENT_BIT for ${buffer} also needs MAP_PERSISTENT_BIT.`,
  ),
  redefinedStorage: rule(
    GL.INVALID_OPERATION,
    '6.2',
    ({ buffer }: OfBuffer) => `${buffer} has immutable storage, which cannot be replaced. Create a new buffer.`,
  ),
  immutableStore: rule(
    GL.INVALID_OPERATION,
    '6.2',
    ({ buffer }: OfBuffer) =>
      `${buffer} has immutable storage created without DYNAMIC_STORAGE_BIT. Pass that flag to namedBufferStorage, or copy from a staging buffer.`,
  ),
  rangeOutside: rule(
    GL.INVALID_VALUE,
    '6.2',
    ({ buffer, offset, size }: Range) =>
      `${size} bytes at offset ${offset} go past the end of ${buffer}, which has ${buffer.size}.${buffer.size === 0 ? ' Give it storage with bufferData first.' : ''}`,
  ),
  mapped: rule(
    GL.INVALID_OPERATION,
    '6.3.2',
    ({ buffer }: OfBuffer) => `${buffer} is mapped. Unmap it first, or map it with MAP_PERSISTENT_BIT.`,
  ),
  clearMisaligned: rule(
    GL.INVALID_VALUE,
    '6.2.1',
    ({ buffer, offset, size, bytes }: Range & { bytes: number }) =>
      `offset ${offset} and size ${size} in ${buffer} must both be multiples of ${bytes}, the size of one element.`,
  ),
  clearSource: rule(
    GL.INVALID_VALUE,
    '6.2.1',
    ({ format, type }: { format: number; type: number }) =>
      `format ${enumName(format)} with type ${enumName(type)} does not describe a color.`,
  ),
  overlappingCopy: rule(
    GL.INVALID_VALUE,
    '6.6',
    ({ buffer, offset, size, to }: Range & { to: number }) =>
      `the ${size} bytes at offsets ${offset} and ${to} of ${buffer} overlap. Copy through a second buffer.`,
  ),
  emptyMapping: rule(GL.INVALID_OPERATION, '6.3', ({ buffer }: OfBuffer) => `cannot map 0 bytes of ${buffer}.`),
  alreadyMapped: rule(GL.INVALID_OPERATION, '6.3', ({ buffer }: OfBuffer) => `${buffer} is already mapped.`),
  contradictoryAccess: rule(
    GL.INVALID_OPERATION,
    '6.3',
    ({ buffer, problem }: OfBuffer & { problem: string }) => `access for ${buffer} ${problem}.`,
  ),
  accessNotInStorage: rule(
    GL.INVALID_OPERATION,
    '6.3',
    ({ buffer, bits }: OfBuffer & { bits: number }) =>
      `the storage of ${buffer} was created without ${flagNames(bits)}. Pass that to bufferStorage or namedBufferStorage.`,
  ),
  notMapped: rule(GL.INVALID_OPERATION, '6.3.1', ({ buffer }: OfBuffer) => `${buffer} is not mapped.`),
  flushNotExplicit: rule(
    GL.INVALID_OPERATION,
    '6.3',
    ({ buffer }: OfBuffer) => `${buffer} was mapped without MAP_FLUSH_EXPLICIT_BIT.`,
  ),
  flushOutside: rule(
    GL.INVALID_VALUE,
    '6.3',
    ({ buffer, offset, size }: Range) =>
      `${size} bytes at offset ${offset} go past the ${buffer.mapping?.length} mapped bytes of ${buffer}. The offset counts from the start of the mapping.`,
  ),
});
