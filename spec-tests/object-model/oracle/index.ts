import { bufferSemantics } from './buffers.js';
import { imageSemantics } from './images.js';
import { nameSemantics } from './names.js';
import { programSemantics } from './programs.js';
import { querySemantics } from './queries.js';

export const SEMANTICS = {
  ...nameSemantics,
  ...bufferSemantics,
  ...imageSemantics,
  ...programSemantics,
  ...querySemantics,
};
