import type { ShaderLimits } from './limits.js';

export interface WebGLProfile {
  version: 1 | 2;
  /** The WebGL extensions enabled on the context, by their WebGL names, such as "OES_standard_derivatives". */
  extensions: ReadonlySet<string>;
}

export interface CompileOptions {
  limits: ShaderLimits;
  /** The highest desktop GLSL version that the context accepts, such as 150 for OpenGL 3.2. Default 460. */
  maxVersion?: number;
  /** Compile by WebGL's rules: GLSL ES only, with the restrictions of the WebGL specification. */
  webgl?: WebGLProfile;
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
  limits: ShaderLimits;
}
