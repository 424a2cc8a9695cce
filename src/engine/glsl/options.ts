import type { Checker, Named } from './check/checker.js';
import type { ShaderLimits } from './limits.js';
import type { Expression } from './tree.js';

export interface WebGLProfile {
  version: 1 | 2;
  /** The WebGL extensions enabled on the context, by their WebGL names, such as "OES_standard_derivatives". */
  extensions: ReadonlySet<string>;
}

/** The built-ins of the compatibility profile, whose own code supplies them. */
export interface FixedFunctionSymbols {
  readonly textureCoordinates: number;
  /** Declares a variable or type with this reserved name, if the shader's stage has one. */
  symbol(checker: Checker, name: string): Named | undefined;
  /** Whether gl_PerVertex has this member, beside those of the core profile. */
  isPerVertex(name: string): boolean;
  ftransform(checker: Checker, at: number): Expression;
}

export interface CompileOptions {
  limits: ShaderLimits;
  /** The highest desktop GLSL version that the context accepts, such as 150 for OpenGL 3.2. Default 460. */
  maxVersion?: number;
  /** Compile by WebGL's rules: GLSL ES only, with the restrictions of the WebGL specification. */
  webgl?: WebGLProfile;
  /** Compile for OpenGL ES: its highest GLSL ES version, and its extensions without their "GL_" prefix. */
  embedded?: { readonly version: number; readonly extensions: readonly string[] };
  fixedFunction?: FixedFunctionSymbols;
  /**
   * The engine wrote this shader, so it may declare reserved names. Linked with others, its `gl_Before()` runs before
   * main and its `gl_After()` before the outputs are taken, and they read its `gl_OwnX` in place of `gl_X`.
   */
  generated?: boolean;
  /** It is the translation of a SPIR-V module. */
  fromSpirv?: boolean;
  /** What Mesa accepts against the specification is a warning. */
  lenient?: boolean;
}

/** What a program object has been told before it is linked. */
export interface LinkSettings {
  /** From bindAttribLocation. */
  attributeBindings?: ReadonlyMap<string, number>;
  /** From bindFragDataLocation and bindFragDataLocationIndexed. */
  fragmentBindings?: ReadonlyMap<string, { location: number; index: number }>;
  /** From transformFeedbackVaryings. */
  feedbackVaryings?: readonly string[];
  feedbackMode?: 'interleaved' | 'separate';
  separable?: boolean;
}

export interface LinkOptions extends LinkSettings {
  /** Fixed function can take every stage. */
  allowsEmpty?: boolean;
  limits: ShaderLimits;
}
