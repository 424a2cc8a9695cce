export { createContext, type ContextOptions, type GLContext } from './commands/front-door/create-context.js';
export { GLError } from './model/errors.js';
export type {
  ActiveVariable,
  DebugCallback,
  DebugMessage,
  GLsync,
  PrecisionFormat,
  ProgramBinary,
} from './registry/types.js';
