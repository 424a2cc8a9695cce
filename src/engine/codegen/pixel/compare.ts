import type { Value } from '../../ir/ir.js';
import type { MachineBuilder } from '../machine.js';
import type { CompareFunction } from '../state.js';

/** `incoming` against `stored`, as floats or as integers below 2³¹. */
export function compare(
  b: MachineBuilder,
  test: CompareFunction,
  incoming: Value,
  stored: Value,
  floats: boolean,
): Value {
  const less = (x: Value, y: Value): Value => (floats ? b.flt(x, y) : b.slt(x, y));
  const atMost = (x: Value, y: Value): Value => (floats ? b.fle(x, y) : b.sle(x, y));
  switch (test) {
    case 'never':
    case 'always':
      return b.bool(test === 'always');
    case 'less':
      return less(incoming, stored);
    case 'greater':
      return less(stored, incoming);
    case 'lequal':
      return atMost(incoming, stored);
    case 'gequal':
      return atMost(stored, incoming);
    case 'equal':
      return floats ? b.feq(incoming, stored) : b.ieq(incoming, stored);
    case 'notequal':
      return floats ? b.fne(incoming, stored) : b.ine(incoming, stored);
  }
}
