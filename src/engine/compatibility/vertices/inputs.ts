// Turns immediate vertices into the device's vertex input.
import { type Scratch } from '../../commands/draw/client-arrays.js';
import type { AttributeArray, AttributeFormat } from '../../device/types.js';
import { WORDS_PER_CURRENT_VALUE, type CurrentValueType } from '../../model/vertex-array.js';
import type { Assembler } from './assembler.js';

const CURRENT_FORMATS: Record<CurrentValueType, AttributeFormat> = {
  float: { type: 'float', size: 4, bgra: false, conversion: 'float' },
  int: { type: 'int', size: 4, bgra: false, conversion: 'integer' },
  uint: { type: 'unsignedInt', size: 4, bgra: false, conversion: 'integer' },
  double: { type: 'double', size: 4, bgra: false, conversion: 'double' },
};

export function assembledArrays(
  assembler: Assembler,
  types: readonly CurrentValueType[],
  scratch: Scratch,
): AttributeArray[] {
  const stride = WORDS_PER_CURRENT_VALUE * 4;
  const each = assembler.count * stride;
  const store = scratch(each * assembler.varying.length);
  const { buffer, byteOffset, length } = store.write();
  const words = new Int32Array(buffer, byteOffset, length / 4);
  const arrays: AttributeArray[] = [];
  assembler.varying.forEach((location, index) => {
    words.set(assembler.arrayAt(location), (index * each) / 4);
    arrays[location] = { format: CURRENT_FORMATS[types[location]], store, offset: index * each, stride, divisor: 0 };
  });
  return arrays;
}
