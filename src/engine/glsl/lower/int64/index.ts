/**
 * ARB_gpu_shader_int64, and ARB_shader_ballot, which needs it. A 64-bit integer is the IR's pair of words, as a double
 * is. Everything here is straight-line code, so that the builder folds constant expressions.
 */
export { absolute, constant, operation, unaryOperation } from './arithmetic.js';
export { ballotFunction, subGroupVariable } from './ballot.js';
export { convert } from './conversions.js';
export { FUNCTIONS } from './functions.js';
