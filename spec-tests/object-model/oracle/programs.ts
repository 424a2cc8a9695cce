// Chapter 7, §13.3.2 and §10.4. Every shader here compiles, and every vertex shader records one output into binding 0.
import { isBlocked, vertexArrayOf } from './buffers.js';
import { adopt } from './names.js';
import { Thing, type ContextModel, type Semantics, type Verdict } from './world.js';

export const SHADER_TYPES = ['VERTEX_SHADER', 'FRAGMENT_SHADER'];

function lookUp(context: ContextModel, must: Verdict, kind: 'shader' | 'program', name: number): Thing | undefined {
  const thing = context.find('program', name);
  return must.value(thing) && must.operation(thing!.kind === kind) ? thing : undefined;
}

function linkedOrNone(context: ContextModel, must: Verdict, name: number): Thing | undefined {
  const program = name === 0 ? undefined : lookUp(context, must, 'program', name);
  must.operation(!program || program.linked);
  return program;
}

function flag(kind: 'shader' | 'program'): Semantics {
  return (context, must, name: number) => {
    const thing = name === 0 ? undefined : lookUp(context, must, kind, name);
    if (thing) thing.deleted = true;
  };
}

function activeProgram(context: ContextModel, type: string): Thing | undefined {
  const program = context.at('PROGRAM') ?? context.at('PIPELINE')?.at(type);
  return program?.stages.includes(type) ? program : undefined;
}

function isRecordedFrom(context: ContextModel, program: Thing | undefined): boolean {
  return [...context.world.living()].some((thing) => thing.active && program && thing.recordsFrom === program);
}

/** §11.1.3.11. */
function canExecutePipeline(context: ContextModel): boolean {
  const programs = SHADER_TYPES.flatMap((type) => activeProgram(context, type) ?? []);
  return (
    programs.length > 0 &&
    programs.every((program) => program.stages.every((type) => activeProgram(context, type) === program))
  );
}

export const programSemantics: Record<string, Semantics> = {
  createShader(context, must, target: string, name: number) {
    if (must.enum(SHADER_TYPES.includes(target)))
      adopt(context, 'program', name, Object.assign(new Thing('shader', name), { target }));
  },
  createProgram: (context, _must, name: number) => adopt(context, 'program', name, new Thing('program', name)),
  createShaderProgramv(context, _must, type: string, _count, _strings, name: number) {
    adopt(
      context,
      'program',
      name,
      Object.assign(new Thing('program', name), {
        linked: true,
        separable: true,
        stages: [type],
        records: !context.world.isEs,
      }),
    );
  },
  deleteShader: flag('shader'),
  deleteProgram: flag('program'),
  attachShader(context, must, programName: number, name: number) {
    const program = lookUp(context, must, 'program', programName);
    const shader = lookUp(context, must, 'shader', name);
    const isSecond = [...(program?.slots.values() ?? [])].some(({ thing }) => thing.target === shader?.target);
    must.operation(!(context.world.isEs && isSecond));
    if (!must.failed && must.operation(!program!.at(`shader ${name}`))) program!.put(`shader ${name}`, shader);
  },
  detachShader(context, must, programName: number, name: number) {
    const program = lookUp(context, must, 'program', programName);
    lookUp(context, must, 'shader', name);
    if (!must.failed && must.operation(program!.at(`shader ${name}`))) program!.put(`shader ${name}`, undefined);
  },
  linkProgram(context, must, name: number) {
    const program = lookUp(context, must, 'program', name);
    if (!program || !must.operation(!isRecordedFrom(context, program))) return;
    const types = [...program.slots.values()].map((hold) => hold.thing.target);
    // Two shaders of one type both define main.
    program.linked =
      types.length >= (context.world.isEs && !program.separable ? 2 : 1) && new Set(types).size === types.length;
    if (program.linked) program.stages = types;
  },
  useProgram(context, must, name: number) {
    must.operation(!context.recording);
    const program = linkedOrNone(context, must, name);
    if (!must.failed) context.put('PROGRAM', program);
  },
  bindProgramPipeline(context, must, name: number) {
    must.operation(!context.recording && context.canBind('programPipeline', name));
    if (!must.failed) context.put('PIPELINE', context.materialize('programPipeline', name));
  },
  useProgramStages(context, must, name: number, bits: string[], programName: number) {
    must.operation(name !== 0 && context.canBind('programPipeline', name));
    must.operation(!(context.recording && !context.at('PROGRAM') && context.at('PIPELINE')?.name === name));
    const program = linkedOrNone(context, must, programName);
    must.operation(!program || program.separable);
    if (must.failed) return;
    const pipeline = context.materialize('programPipeline', name)!;
    for (const type of bits.map((bit) => bit.replace('_BIT', '')))
      pipeline.put(type, program?.stages.includes(type) ? program : undefined);
  },
  activeShaderProgram(context, must, name: number, programName: number) {
    must.operation(name !== 0 && context.canBind('programPipeline', name));
    const program = linkedOrNone(context, must, programName);
    if (!must.failed) context.materialize('programPipeline', name)!.put('ACTIVE_PROGRAM', program);
  },

  beginTransformFeedback(context, must) {
    const { feedback } = context;
    const recordsFrom = activeProgram(context, 'VERTEX_SHADER');
    must.operation(!feedback.active && recordsFrom?.records && feedback.at('TRANSFORM_FEEDBACK_BUFFER 0'));
    if (!must.failed) Object.assign(feedback, { active: true, recordsFrom });
  },
  endTransformFeedback({ feedback }, must) {
    if (must.operation(feedback.active)) Object.assign(feedback, { active: false, paused: false });
  },
  pauseTransformFeedback(context, must) {
    if (must.operation(context.recording)) context.feedback.paused = true;
  },
  resumeTransformFeedback(context, must) {
    const { feedback } = context;
    if (must.operation(feedback.paused && feedback.recordsFrom === activeProgram(context, 'VERTEX_SHADER')))
      feedback.paused = false;
  },

  drawArrays(context, must) {
    const array = vertexArrayOf(context);
    must.operation(array && (context.at('PROGRAM') || !context.at('PIPELINE') || canExecutePipeline(context)));
    // Framebuffer completeness is beyond this model, and §6.3.2 leaves the use of a mapped buffer to the implementation.
    if (context.at('DRAW_FRAMEBUFFER')) must.permitted.add('INVALID_FRAMEBUFFER_OPERATION');
    const holds = [...(array?.slots.values() ?? []), ...context.feedback.slots.values()];
    if (holds.some(({ thing }) => isBlocked(thing))) must.permitted.add('INVALID_OPERATION');
  },
};
