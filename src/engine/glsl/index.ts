/** The GLSL front end: source text in; diagnostics, reflection and IR out. docs/glsl.md describes it. */
import { SHADER_LIMITS as DEFAULT_LIMITS } from './limits.js';

// Not a re-export, which would make the Node build evaluate limits.ts after the files that read it.
export const SHADER_LIMITS = DEFAULT_LIMITS;
export type { CompiledShader } from './compile.js';
export type { Diagnostic, Position } from './diagnostics.js';
export type { ShaderLimits } from './limits.js';
export { type InterfaceMatch, matchInterfaces } from './link/interface.js';
export type { LinkResult } from './link/link.js';
export { compileShader, linkProgram } from './recent.js';
export type * from './options.js';
export type * from './reflection.js';
