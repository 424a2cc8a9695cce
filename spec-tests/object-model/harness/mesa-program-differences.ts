// The differences that concern programs, pipelines and transform feedback.
import { SHADER_TYPES } from '../oracle/programs.js';
import type { ContextModel, Thing } from '../oracle/world.js';
import { SOURCES } from './arguments.js';
import { errorOf, INVALID_OPERATION, type Difference } from './difference.js';

const codeMakers = new WeakSet<ContextModel>();

function separable(gl: any, type: string): number {
  return gl.createShaderProgramv(gl[type], 1, [SOURCES[type]]);
}

/** The stages that a program has now and would lack after a link. */
function stagesLost(program: Thing): string[] {
  const types = [...program.slots.values()].map((hold) => hold.thing.target);
  return types.length === 0 ? [] : program.stages.filter((type) => !types.includes(type));
}

function relink(gl: any, program: number, types: string[]): void {
  for (const type of types) {
    const shader = gl.createShader(gl[type]);
    gl.shaderSource(shader, 1, [SOURCES[type]], null);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
}

function record(gl: any): number {
  const [buffer] = gl.createBuffers(1);
  gl.useProgram(separable(gl, 'VERTEX_SHADER'));
  gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
  gl.beginTransformFeedback(gl.POINTS);
  return buffer;
}

export const PROGRAM_DIFFERENCES: Difference[] = [
  {
    title: 'Unbinding or deleting a pipeline while a program is current',
    section: '7.4',
    specification: 'The binding reverts to 0.',
    mesa: 'Leaves it bound.',
    commands: /^(deleteProgramPipelines|bindProgramPipeline)/,
    applies: ({ context, command, names }) =>
      context.at('PROGRAM') &&
      context.at('PIPELINE') &&
      names.some(([, name]) => name === (command.startsWith('bind') ? 0 : context.at('PIPELINE')!.name)),
    show(gl) {
      const [pipeline] = gl.genProgramPipelines(1);
      gl.bindProgramPipeline(pipeline);
      gl.useProgram(separable(gl, 'VERTEX_SHADER'));
      gl.deleteProgramPipelines(1, [pipeline]);
      return gl.getIntegerv(gl.PROGRAM_PIPELINE_BINDING)[0];
    },
    expected: 0,
  },
  {
    title: 'Linking again without a stage that a pipeline uses',
    section: '7.3',
    specification: 'The link succeeds, and that stage of the pipeline has no code.',
    mesa: 'Crashes.',
    commands: /^linkProgram/,
    applies({ context, parameters }) {
      const program = context.find('program', parameters[0]);
      return (
        program &&
        stagesLost(program).some((type) => [...context.world.living()].some((thing) => thing.at(type) === program))
      );
    },
    show(gl) {
      const program = separable(gl, 'VERTEX_SHADER');
      gl.useProgramStages(gl.genProgramPipelines(1)[0], gl.VERTEX_SHADER_BIT, program);
      relink(gl, program, ['FRAGMENT_SHADER']);
      return gl.getProgramiv(program, gl.LINK_STATUS)[0];
    },
    expected: 1,
  },
  {
    title: 'A program that replaced one with more stages',
    section: '7.3',
    specification: 'Once deleted, it goes when it is no longer in use.',
    mesa: 'The stage that it emptied still holds it.',
    commands: /^(useProgram|linkProgram)/,
    applies({ context, command, parameters }) {
      const program = context.find('program', parameters.at(-1));
      if (command === 'linkProgram') {
        const isCurrent = [...context.world.contexts].some((user) => program && user.at('PROGRAM') === program);
        return isCurrent && stagesLost(program!).length > 0;
      }
      const oldAt = (type: string): Thing | undefined =>
        command === 'useProgram' ? context.at('PROGRAM') : context.find('programPipeline', parameters[0])?.at(type);
      return (
        program?.linked &&
        SHADER_TYPES.some((type) => oldAt(type)?.stages.includes(type) && !program.stages.includes(type))
      );
    },
    show(gl) {
      const programs = ['VERTEX_SHADER', 'FRAGMENT_SHADER', 'FRAGMENT_SHADER'].map((type) => separable(gl, type));
      for (const program of programs) gl.useProgram(program);
      gl.deleteProgram(programs[1]);
      return gl.isProgram(programs[1]);
    },
    expected: false,
  },
  {
    title: 'Linking a program that another context records from',
    section: '13.3.2',
    specification: '`INVALID_OPERATION`.',
    mesa: 'Looks only at the transform feedback objects of the calling context.',
    commands: /^linkProgram/,
    applies: ({ context, parameters }) =>
      [...context.world.living()].some(
        (thing) =>
          thing.active &&
          thing.recordsFrom?.name === parameters[0] &&
          thing !== context.defaultFeedback &&
          thing !== context.find('transformFeedback', thing.name),
      ),
    show(gl, share) {
      const [program, other] = [separable(gl, 'VERTEX_SHADER'), share()];
      other.useProgram(program);
      other.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, gl.createBuffers(1)[0]);
      other.beginTransformFeedback(gl.POINTS);
      return errorOf(gl, () => gl.linkProgram(program));
    },
    expected: INVALID_OPERATION,
  },
  {
    title: 'Deleting what active transform feedback uses',
    section: '5.1.2, 7.4',
    specification: 'The buffer or pipeline is unbound, with no error.',
    mesa: '`INVALID_OPERATION`, and it stays bound.',
    commands: /^delete(Buffers|ProgramPipelines)/,
    applies: ({ context, names }) =>
      context.feedback.active &&
      names.some(([space, name]) =>
        [context.at('PIPELINE'), ...[...context.feedback.slots.values()].map((hold) => hold.thing)].includes(
          context.find(space, name) ?? context.feedback,
        ),
      ),
    show: (gl) => errorOf(gl, () => gl.deleteBuffers(1, [record(gl)])),
    expected: 0,
  },
  {
    title: 'Binding the same pipeline again while recording',
    section: '13.3.2',
    specification: '`INVALID_OPERATION`.',
    mesa: 'Accepts it, as it does 0 while a program is current.',
    commands: /^bindProgramPipeline/,
    applies: ({ context, parameters }) =>
      context.recording && parameters[0] === (context.at('PROGRAM') ? 0 : context.at('PIPELINE')?.name),
    show: (gl) => errorOf(gl, () => [record(gl), gl.bindProgramPipeline(0)]),
    expected: INVALID_OPERATION,
  },
  {
    title: 'Destroying a context that has linked or drawn, while others share with it',
    section: '5.1.1',
    specification: 'The other contexts are not affected.',
    mesa: 'Crashes.',
    commands: /^(destroy|linkProgram|createShaderProgramv|drawArrays)$/,
    applies({ context, command }) {
      if (command !== 'destroy') codeMakers.add(context);
      return command === 'destroy' && codeMakers.has(context) && context.world.contexts.size > 1;
    },
    show(gl, share) {
      const other = share();
      const program = separable(other, 'VERTEX_SHADER');
      gl.useProgram(program);
      other.linkProgram(program);
      other.destroy();
      return errorOf(gl, () => gl.useProgram(0));
    },
    expected: 0,
  },
  {
    title: 'Deleting a list that has an active transform feedback object',
    section: '2.3.1, 13.3.1',
    specification: '`INVALID_OPERATION`, and nothing is deleted.',
    mesa: 'Deletes the names that come before it.',
    commands: /^deleteTransformFeedbacks/,
    applies: ({ context, names }) => names.slice(1).some(([space, name]) => context.find(space, name)?.active),
    show(gl) {
      const names = gl.createTransformFeedbacks(2);
      gl.bindTransformFeedback(gl.TRANSFORM_FEEDBACK, names[1]);
      record(gl);
      gl.deleteTransformFeedbacks(2, names);
      return gl.isTransformFeedback(names[0]);
    },
    expected: true,
  },
  {
    title: 'Linking a stage into a program that a pipeline uses',
    section: '11.1.3.11',
    specification: 'The pipeline uses only some of its stages, so a draw is `INVALID_OPERATION`.',
    mesa: 'Draws.',
    commands: /^linkProgram/,
    applies({ context, parameters }) {
      const program = context.find('program', parameters[0]);
      const isUsed = [...context.world.living()].some((thing) =>
        SHADER_TYPES.some((type) => program && thing.at(type) === program),
      );
      return isUsed && program!.slots.size > program!.stages.length;
    },
    show(gl) {
      const program = separable(gl, 'VERTEX_SHADER');
      const [pipeline] = gl.genProgramPipelines(1);
      gl.useProgramStages(pipeline, gl.ALL_SHADER_BITS, program);
      gl.bindProgramPipeline(pipeline);
      gl.bindVertexArray(gl.genVertexArrays(1)[0]);
      relink(gl, program, SHADER_TYPES);
      return errorOf(gl, () => gl.drawArrays(gl.POINTS, 0, 0));
    },
    expected: INVALID_OPERATION,
  },
];
