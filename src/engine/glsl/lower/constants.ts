import type { Expression } from '../tree.js';
import { lowerCall } from './calls.js';
import { evaluate } from './expressions.js';
import { Lowering } from './lowering.js';
import { toWords } from './places.js';

/**
 * The words of a constant expression. It is lowered like any other and the builder folds it, so it has exactly the
 * value that it would have at run time.
 */
export function constantWords(expression: Expression): number[] {
  return toWords(evaluate(new Lowering(lowerCall), expression)).map((word) => word.immediate);
}
