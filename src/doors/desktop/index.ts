export { GLError } from '../../engine/model/errors.js';
export type {
  ActiveVariable,
  DebugCallback,
  DebugMessage,
  GLsync,
  PrecisionFormat,
  ProgramBinary,
} from '../../engine/registry/types.js';
export type { GLCompatibilityContext } from './compatibility.js';
export { createContext, type ContextOptions, type GLContext } from './create-context.js';
export type { GLESContext } from './es.js';
