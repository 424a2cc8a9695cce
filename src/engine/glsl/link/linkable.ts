/** What a front end gives the linker: a stage's interface, and a way to get its IR. Nothing here is a syntax tree. */
import type { Shader, Stage } from '../../ir/shader.js';
import type { Position } from '../diagnostics.js';
import type { Language } from '../language.js';
import type { ShaderLimits } from '../limits.js';
import type { Layout, Qualifiers } from '../qualifiers.js';
import type { LinkedProgram, Subroutines } from '../reflection.js';
import type { Field } from '../types.js';
import type { Global } from './globals.js';
import type { StageInterface } from './interface.js';

/** One compiled shader. */
export interface Origin {
  language: Language;
  /** Turns the `at` of a declaration into a place for a message. */
  source: { position(at: number): Position };
  /** Declared xfb_stride by buffer. */
  feedbackStrides: Map<number, number>;
  usesFeedbackLayout: boolean;
}

/** A function declared with `subroutine(...)`. */
export interface Subroutine {
  name: string;
  qualifiers: Qualifiers;
}

export interface LinkableStage {
  stage: Stage;
  units: Origin[];
  /** That of the shader with the highest version. */
  language: Language;
  limits: ShaderLimits;
  /** All but uniforms and buffers, which belong to the whole program. */
  globals: Global[];
  subroutines: Subroutine[];
  subroutineUniforms: Global[];
  inputLayout: Layout;
  outputLayout: Layout;
  /** The members of a redeclared gl_PerVertex. */
  perVertex: { in: Field[] | null; out: Field[] | null };
  /** Called once, when every variable has its place. */
  lower(layout: StageLayout): Shader;
}

/** What the linker has decided for a stage. */
export interface StageLayout {
  inputs: StageInterface;
  outputs: StageInterface;
  /** See `UniformLayout`. */
  positions: Map<Global, number>;
  program: LinkedProgram;
  subroutines: Subroutines;
}
