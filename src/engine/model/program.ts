import * as GL from '../../generated/constants.js';
import type { CompiledShader, LinkSettings } from '../glsl/index.js';
import type { Stage } from '../ir/shader.js';
import type { Context } from './context.js';
import { DIRTY_PROGRAM } from './dirty.js';
import type { NameSpace } from './name-space.js';
import { GLObject } from './object.js';
import type { ProgramImage } from './program-image.js';
import { LastingReference, Reference } from './reference.js';

/** Table 7.1, in pipeline order. */
export const STAGES: readonly { readonly stage: Stage; readonly type: number; readonly bit: number }[] = [
  { stage: 'vertex', type: GL.VERTEX_SHADER, bit: GL.VERTEX_SHADER_BIT },
  { stage: 'tessControl', type: GL.TESS_CONTROL_SHADER, bit: GL.TESS_CONTROL_SHADER_BIT },
  { stage: 'tessEvaluation', type: GL.TESS_EVALUATION_SHADER, bit: GL.TESS_EVALUATION_SHADER_BIT },
  { stage: 'geometry', type: GL.GEOMETRY_SHADER, bit: GL.GEOMETRY_SHADER_BIT },
  { stage: 'fragment', type: GL.FRAGMENT_SHADER, bit: GL.FRAGMENT_SHADER_BIT },
  { stage: 'compute', type: GL.COMPUTE_SHADER, bit: GL.COMPUTE_SHADER_BIT },
];

/** A compile's result, with the source that it came from. */
export interface Compilation {
  readonly sources: readonly string[];
  readonly result: CompiledShader;
  /** The one source is then the module's translation. */
  readonly fromSpirv?: boolean;
}

export class ShaderObject extends GLObject {
  sources: readonly string[] = [];
  /** SPIR-V, in place of the sources. */
  module: Uint32Array | null = null;
  compilation: Compilation | null = null;

  constructor(
    context: Context,
    name: number,
    readonly type: number,
    readonly stage: Stage,
  ) {
    super(context, 'shader', name);
  }

  protected override dispose(): void {
    this.group.programs.release(this.name, 'deleteShader', this.deletedAt);
  }
}

export class ProgramObject extends GLObject {
  linkStatus = false;
  validateStatus = false;
  log = '';
  /** The last successful link. It outlasts a failed one, because a program in use keeps running it (§7.3). */
  image: ProgramImage | null = null;
  binaryRetrievable = false;
  separable = false;
  readonly attributeBindings = new Map<string, number>();
  readonly fragmentBindings = new Map<string, { location: number; index: number }>();
  feedbackVaryings: readonly string[] = [];
  feedbackMode: 'interleaved' | 'separate' = 'interleaved';

  constructor(context: Context, name: number) {
    super(context, 'program', name);
  }

  get shaders(): ShaderObject[] {
    return this.holds.map((reference) => reference.target as ShaderObject);
  }

  /** The settings that the next link uses. */
  get linkOptions(): Required<LinkSettings> {
    const { feedbackVaryings, feedbackMode, separable } = this;
    const attributeBindings = new Map(this.attributeBindings);
    return {
      attributeBindings,
      fragmentBindings: new Map(this.fragmentBindings),
      feedbackVaryings,
      feedbackMode,
      separable,
    };
  }

  attach(shader: ShaderObject): void {
    new LastingReference(this, 'attached shader').set(shader);
  }

  detach(shader: ShaderObject): void {
    const [reference] = this.holds.splice(this.shaders.indexOf(shader), 1);
    reference.set(null);
  }

  protected override dispose(): void {
    this.group.programs.release(this.name, 'deleteProgram', this.deletedAt);
  }
}

export class PipelineObject extends GLObject {
  readonly stages = {} as Record<Stage, Reference<ProgramObject>>;
  readonly activeProgram: Reference<ProgramObject> = new LastingReference(this, 'ACTIVE_PROGRAM');
  validateStatus = false;
  log = '';

  constructor(context: Context, name: number) {
    super(context, 'programPipeline', name);
    for (const { stage } of STAGES) this.stages[stage] = new LastingReference(this, `${stage} stage`);
  }
}

/** The subroutines chosen for one stage. They hold only while `image` is the one that runs there. */
interface SubroutineSelection {
  readonly image: ProgramImage;
  readonly indices: Int32Array;
}

/** Chapter 7: which programs a context runs. */
export class ProgramState {
  compilerThreads = 0xffffffff;
  readonly current: Reference<ProgramObject>;
  readonly pipelineNames: NameSpace<PipelineObject>;
  readonly pipeline: Reference<PipelineObject>;
  readonly subroutines = new Map<Stage, SubroutineSelection>();

  constructor(context: Context) {
    this.current = new LastingReference(context, 'CURRENT_PROGRAM', DIRTY_PROGRAM);
    this.pipelineNames = context.nameSpace('programPipeline');
    this.pipeline = new Reference(context, 'PROGRAM_PIPELINE_BINDING', DIRTY_PROGRAM);
  }

  /** §7.3: the program whose code runs at a stage. */
  activeAt(stage: Stage): ProgramObject | null {
    const program = this.current.target ?? this.pipeline.target?.stages[stage].target;
    return program?.image?.linked.stages[stage] ? program : null;
  }

  /** §13.2: the program whose outputs transform feedback captures. */
  get lastVertexProgram(): ProgramObject | null {
    return this.activeAt('geometry') ?? this.activeAt('tessEvaluation') ?? this.activeAt('vertex');
  }

  /** §7.6.1: the program that `uniform*` changes. */
  get uniformTarget(): ProgramObject | null {
    return this.current.target ?? this.pipeline.target?.activeProgram.target ?? null;
  }
}
