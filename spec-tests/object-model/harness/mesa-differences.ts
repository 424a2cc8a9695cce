// Where Mesa 22.3 leaves the specification. The model follows the specification, so these calls are kept from Mesa.
import { INDEXED_TARGETS, indexedHolder, INDICES } from '../oracle/buffers.js';
import { SHADER_TYPES } from '../oracle/programs.js';
import type { ContextModel, Space, Thing } from '../oracle/world.js';
import { SOURCES } from './arguments.js';

export interface Call {
  context: ContextModel;
  command: string;
  parameters: any[];
  /** The names among the parameters. */
  names: [space: Space, name: number][];
}

export interface Difference {
  title: string;
  section: string;
  specification: string;
  mesa: string;
  commands: RegExp;
  applies(call: Call): unknown;
  /** Calls that show it, on a new context, and what they give by the specification. */
  show(gl: any, share: () => any): unknown;
  expected: unknown;
}

const INVALID_VALUE = 0x501;
const INVALID_OPERATION = 0x502;

const codeMakers = new WeakSet<ContextModel>();

function namesReserved({ context, names }: Call, ...spaces: Space[]): boolean {
  return names.some(
    ([space, name]) => spaces.includes(space) && context.spaces[space].has(name) && !context.find(space, name),
  );
}

export function isForeignFramebuffer(context: ContextModel, name: number): boolean {
  return context.world.everyContext.some((other) => other !== context && other.spaces.framebuffer.has(name));
}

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

function errorOf(gl: any, calls: () => unknown): number {
  calls();
  return gl.getError();
}

export const DIFFERENCES: Difference[] = [
  {
    title: 'Framebuffers of a sharing context',
    section: '5',
    specification: 'Framebuffers are containers, which are not shared.',
    mesa: 'Shares them.',
    commands: /Framebuffer|objectLabel/,
    applies: ({ context, names }) =>
      names.some(([space, name]) => space === 'framebuffer' && isForeignFramebuffer(context, name)),
    show: (gl, share) => share().isFramebuffer(gl.createFramebuffers(1)[0]),
    expected: false,
  },
  {
    title: 'Label on a reserved name',
    section: '20.7',
    specification: '`INVALID_VALUE`: a name from `gen*` has no object yet.',
    mesa: 'Accepts it.',
    commands: /^objectLabel/,
    applies: (call) => namesReserved(call, call.names[0][0]),
    show: (gl) => errorOf(gl, () => gl.objectLabel(gl.VERTEX_ARRAY, gl.genVertexArrays(1)[0], -1, 'label')),
    expected: INVALID_VALUE,
  },
  {
    title: 'DSA on a reserved container',
    section: '10.3.2, 13.3.2',
    specification: '`INVALID_OPERATION`.',
    mesa: 'Accepts reserved names of vertex arrays and transform feedback objects.',
    commands: /^(transformFeedbackBufferBase|vertexArray)/,
    applies: (call) => namesReserved(call, 'transformFeedback', 'vertexArray'),
    show: (gl) => errorOf(gl, () => gl.transformFeedbackBufferBase(gl.genTransformFeedbacks(1)[0], 0, 0)),
    expected: INVALID_OPERATION,
  },
  {
    title: 'Reserved buffer in `transformFeedbackBufferBase`',
    section: '13.3.2',
    specification: '`INVALID_VALUE`.',
    mesa: 'Accepts it.',
    commands: /^transformFeedbackBufferBase/,
    applies: (call) => namesReserved(call, 'buffer'),
    show: (gl) => errorOf(gl, () => gl.transformFeedbackBufferBase(0, 0, gl.genBuffers(1)[0])),
    expected: INVALID_VALUE,
  },
  {
    title: 'Reserved texture in `bindImageTexture` and `textureView`',
    section: '8.26, 8.18',
    specification: '`INVALID_VALUE`.',
    mesa: 'The first accepts it; the second gives `INVALID_OPERATION`.',
    commands: /^(bindImageTexture|textureView)$/,
    applies: (call) => namesReserved({ ...call, names: call.names.slice(-1) }, 'texture'),
    show: (gl) => errorOf(gl, () => gl.bindImageTexture(0, gl.genTextures(1)[0], 0, false, 0, gl.READ_ONLY, gl.RGBA8)),
    expected: INVALID_VALUE,
  },
  {
    title: 'Reserved query in `beginConditionalRender`',
    section: '10.9',
    specification: '`INVALID_VALUE`.',
    mesa: '`INVALID_OPERATION`.',
    commands: /^beginConditionalRender/,
    applies: (call) => namesReserved(call, 'query'),
    show: (gl) => errorOf(gl, () => gl.beginConditionalRender(gl.genQueries(1)[0], gl.QUERY_WAIT)),
    expected: INVALID_VALUE,
  },
  {
    title: '`enableVertexAttribArray` with no vertex array',
    section: '10.3.2',
    specification: '`INVALID_OPERATION`.',
    mesa: 'Accepts it.',
    commands: /^enableVertexAttribArray/,
    applies: ({ context }) => !context.at('VERTEX_ARRAY'),
    show: (gl) => errorOf(gl, () => gl.enableVertexAttribArray(0)),
    expected: INVALID_OPERATION,
  },
  {
    title: 'Negative count in a multi-bind',
    section: '2.3.1',
    specification: '`INVALID_VALUE`.',
    mesa: 'No error, or `INVALID_OPERATION`.',
    commands: /^(bind(Buffers|Textures|Samplers|VertexBuffers)|vertexArrayVertexBuffers)/,
    applies: ({ command, parameters }) => parameters[/^bindBuffers|^vertexArray/.test(command) ? 2 : 1] < 0,
    show: (gl) => errorOf(gl, () => gl.bindSamplers(1, -1, null)),
    expected: INVALID_VALUE,
  },
  {
    title: 'Negative offset in `bindBufferRange`',
    section: '6.1.1',
    specification: '`INVALID_VALUE`.',
    mesa: 'Accepts it if it is aligned.',
    commands: /^bindBufferRange/,
    applies: ({ parameters }) => parameters[3] < 0,
    show: (gl) => errorOf(gl, () => gl.bindBufferRange(gl.UNIFORM_BUFFER, 0, gl.createBuffers(1)[0], -256, 16)),
    expected: INVALID_VALUE,
  },
  {
    title: 'Range of an empty transform feedback binding',
    section: '6.7.1',
    specification: 'With no buffer bound, start and size read 0.',
    mesa: 'Keeps and checks the range that came with buffer 0.',
    commands: /^bindBuffers?Range/,
    applies: ({ parameters, names }) =>
      parameters[0] === 'TRANSFORM_FEEDBACK_BUFFER' && names.some(([, name]) => name === 0),
    show(gl) {
      gl.bindBufferRange(gl.TRANSFORM_FEEDBACK_BUFFER, 0, 0, 16, 16);
      return gl.getIntegeri_v(gl.TRANSFORM_FEEDBACK_BUFFER_START, 0)[0];
    },
    expected: 0,
  },
  {
    title: 'A failed command makes an object',
    section: '2.3.1',
    specification: 'A command that fails has no effect.',
    mesa: 'Makes the object of a reserved name before it checks the other arguments.',
    commands: /^(bindBuffer(Base|Range)|useProgramStages|activeShaderProgram)$/,
    applies(call) {
      const { context, command, parameters } = call;
      if (!namesReserved(call, 'buffer', 'programPipeline')) return false;
      if (!command.startsWith('bind'))
        return (
          parameters.at(-1) !== 0 &&
          !(context.find('program', parameters.at(-1))?.separable && context.find('program', parameters.at(-1))?.linked)
        );
      const [target, index, , offset = 0, size = 16] = parameters;
      return (
        !INDEXED_TARGETS.includes(target) ||
        index >= INDICES ||
        offset % 16 !== 0 ||
        size < 16 ||
        context.feedback.active
      );
    },
    show(gl) {
      const [name] = gl.genBuffers(1);
      gl.bindBufferBase(gl.ARRAY_BUFFER, 0, name);
      return gl.isBuffer(name);
    },
    expected: false,
  },
  {
    title: 'Deleting a buffer that has an indexed binding',
    section: '5.1.2',
    specification: 'Only the bindings of the deleted buffer are reset.',
    mesa: "Also resets the target's generic binding when that holds another buffer.",
    commands: /^deleteBuffers/,
    applies: ({ context, names }) =>
      names.some(([, name]) =>
        INDEXED_TARGETS.some((target) => {
          const buffer = context.find('buffer', name);
          const isIndexed = [0, 1, 2].some(
            (index) => indexedHolder(context, target).at(`${target} ${index}`) === buffer,
          );
          return buffer && isIndexed && (context.at(target) ?? buffer) !== buffer;
        }),
      ),
    show(gl) {
      const [indexed, generic] = gl.createBuffers(2);
      gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, indexed);
      gl.bindBuffer(gl.UNIFORM_BUFFER, generic);
      gl.deleteBuffers(1, [indexed]);
      return gl.getIntegerv(gl.UNIFORM_BUFFER_BINDING)[0] === generic;
    },
    expected: true,
  },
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
    title: 'Deleting an active query',
    section: '4.2.2, 5.1.3',
    specification: 'It stays active until `endQuery`.',
    mesa: 'Ends it.',
    commands: /^deleteQueries/,
    applies: ({ context, names }) => names.some(([, name]) => context.find('query', name)?.active),
    show(gl) {
      const queries = gl.genQueries(1);
      gl.beginQuery(gl.SAMPLES_PASSED, queries[0]);
      gl.deleteQueries(1, queries);
      return errorOf(gl, () => gl.endQuery(gl.SAMPLES_PASSED));
    },
    expected: 0,
  },
  {
    title: 'A failed `vertexAttribPointer` takes effect',
    section: '2.3.1',
    specification: 'A command that fails has no effect.',
    mesa: 'Reports the missing buffer, and sets the attribute all the same.',
    commands: /^vertexAttribPointer/,
    applies: ({ context, parameters }) =>
      context.at('VERTEX_ARRAY') && (parameters[4] < 0 || (!context.at('ARRAY_BUFFER') && parameters[5] !== 0)),
    show(gl) {
      gl.bindVertexArray(gl.genVertexArrays(1)[0]);
      gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 16);
      return gl.getVertexAttribiv(0, gl.VERTEX_ATTRIB_ARRAY_SIZE)[0];
    },
    expected: 4,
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
    title: 'Misaligned offset with buffer 0',
    section: '6.1.1',
    specification: 'The range is checked only for a buffer other than 0.',
    mesa: '`INVALID_VALUE`.',
    commands: /^bindBufferRange/,
    applies: ({ parameters }) => parameters[2] === 0 && parameters[3] % 16 !== 0,
    show: (gl) => errorOf(gl, () => gl.bindBufferRange(gl.UNIFORM_BUFFER, 0, 0, 3, 16)),
    expected: 0,
  },
  {
    title: 'Multi-bind of a deleted name that is still bound there',
    section: '6.1.1',
    specification: 'The name no longer means the deleted object.',
    mesa: 'Compares names, and keeps the orphan.',
    commands: /^(bind(Buffers|Textures|Samplers|VertexBuffer)|vertexArrayVertexBuffer)/,
    applies({ context, names }) {
      const arrays = [...context.spaces.vertexArray.values()];
      const holds = [context, context.feedback, ...arrays].flatMap((holder) => [...(holder?.slots.values() ?? [])]);
      return holds.some(
        ({ thing }) => thing.deleted && names.some(([space, name]) => space === thing.kind && name === thing.name),
      );
    },
    show(gl, share) {
      const buffers = gl.createBuffers(1);
      gl.bindBuffersBase(gl.UNIFORM_BUFFER, 0, 1, buffers);
      share().deleteBuffers(1, buffers);
      return errorOf(gl, () => gl.bindBuffersBase(gl.UNIFORM_BUFFER, 0, 1, buffers));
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
    title: 'Beginning the query that rendering depends on',
    section: '4.2.2',
    specification: '`INVALID_OPERATION`.',
    mesa: 'Accepts it.',
    commands: /^beginQuery/,
    applies: ({ context, parameters }) => context.at('condition')?.name === parameters[1],
    show(gl) {
      const [query] = gl.createQueries(gl.SAMPLES_PASSED, 1);
      gl.beginQuery(gl.SAMPLES_PASSED, query);
      gl.endQuery(gl.SAMPLES_PASSED);
      gl.beginConditionalRender(query, gl.QUERY_WAIT);
      return errorOf(gl, () => gl.beginQuery(gl.SAMPLES_PASSED, query));
    },
    expected: INVALID_OPERATION,
  },
  {
    title: 'Deleting an element buffer that was bound with no vertex array',
    section: '5.1.2, 10.3.1',
    specification: 'There is no default vertex array that could go on holding it.',
    mesa: 'A hidden one does, if another is bound at the time.',
    commands: /^deleteBuffers/,
    applies: ({ context, names }) =>
      context.at('VERTEX_ARRAY') && names.some(([, name]) => name === context.at('ELEMENT_ARRAY_BUFFER')?.name),
    show(gl) {
      const buffers = gl.genBuffers(1);
      gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, buffers[0]);
      gl.bindVertexArray(gl.genVertexArrays(1)[0]);
      gl.deleteBuffers(1, buffers);
      gl.bindVertexArray(0);
      return gl.getIntegerv(gl.ELEMENT_ARRAY_BUFFER_BINDING)[0];
    },
    expected: 0,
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
