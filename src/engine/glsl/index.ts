/** The GLSL front end: source text in; diagnostics, reflection and IR out. docs/glsl.md describes it. */
export type { CompiledShader } from './compile.js';
export type { Diagnostic, Position } from './diagnostics.js';
export { SHADER_LIMITS, type ShaderLimits } from './limits.js';
export { matchInterfaces, type InterfaceMatch } from './link/interface.js';
export type { LinkResult } from './merge/program.js';
export type * from './options.js';
export { compileShader, ingredientsOf, linkProgram } from './recent.js';
export type * from './reflection.js';
