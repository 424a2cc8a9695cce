/** Where each of four samples lies in its pixel, with y up. */
export { SAMPLE_POSITIONS } from '../codegen/samples.js';
export { surfaceShape } from '../formats/shape.js';
