/** Vertex fetch (OpenGL 4.6 §10.3). */
import type { Channel, ChannelEncoding } from '../../formats/layout.js';
import { doubleToWords } from '../../ir/bits.js';
import type { Value } from '../../ir/ir.js';
import { Attribute } from '../../abi/records.js';
import type { MachineBuilder } from '../machine.js';
import { completeColor, decodeChannel } from '../pixel/channels.js';
import type { AttributeFormat, AttributeType } from '../state.js';

/** The bits of each component, and how they are stored. */
const TYPES: Record<AttributeType, readonly [bits: number | readonly number[], ChannelEncoding]> = {
  byte: [8, 'sint'],
  unsignedByte: [8, 'uint'],
  short: [16, 'sint'],
  unsignedShort: [16, 'uint'],
  int: [32, 'sint'],
  unsignedInt: [32, 'uint'],
  fixed: [32, 'sint'],
  halfFloat: [16, 'float'],
  float: [32, 'float'],
  double: [64, 'float'],
  int2101010: [[10, 10, 10, 2], 'sint'],
  unsignedInt2101010: [[10, 10, 10, 2], 'uint'],
  unsignedInt10f11f11f: [[11, 11, 10], 'ufloat'],
};

export function attributeBytes({ type, size }: AttributeFormat): number {
  const [bits] = TYPES[type];
  return typeof bits === 'number' ? (bits / 8) * size : 4;
}

function decodeComponents(b: MachineBuilder, words: Value[], { type, size, conversion }: AttributeFormat): Value[] {
  const [widths, stored] = TYPES[type];
  let offset = 0;
  return Array.from({ length: size }, (_, index) => {
    if (type === 'double') return b.fromDouble(b.pair(words[2 * index], words[2 * index + 1]), 'float');
    if (type === 'fixed') return b.fmul(b.intToFloat(words[index]), 1 / 65536);
    const bits = typeof widths === 'number' ? widths : widths[index];
    const normalized = conversion === 'normalized' && { sint: 'snorm', uint: 'unorm' }[stored as string];
    const channel = { offset, bits, encoding: normalized || stored } as Channel;
    offset += bits;
    const value = decodeChannel(b, words, channel);
    if (conversion === 'integer' || (channel.encoding !== 'sint' && channel.encoding !== 'uint')) return value;
    return stored === 'uint' && bits === 32 ? b.uintToFloat(value) : b.intToFloat(value);
  });
}

/** The words that the shader sees. `record` is the address of the `Attribute`, and `elements` each lane's number. */
export function fetchAttribute(b: MachineBuilder, format: AttributeFormat, record: Value, elements: Value): Value[] {
  const zeros = b.int(b.host.table('zeros', () => new Int32Array(8)));
  const offsets = b.imul(elements, b.broadcast(record, Attribute.stride));
  const inside = b.ult(elements, b.broadcast(record, Attribute.elements));
  const addresses = b.select(inside, b.iadd(b.broadcast(record, Attribute.address), offsets), zeros);
  const words = b.loadWords(b.lanesOf(addresses), Math.ceil(attributeBytes(format) / 4));
  if (format.conversion === 'double') {
    return [0, 0, 0, 0, 0, 0, ...doubleToWords(1)].map((word, index) => words[index] ?? b.int(word));
  }
  const components = completeColor(b, decodeComponents(b, words, format), format.conversion === 'integer');
  return format.bgra ? [2, 1, 0, 3].map((index) => components[index]) : components;
}
