// Where Mesa 22.3 leaves the specification. The model follows the specification, so these calls are kept from Mesa.
import { INDEXED_TARGETS, indexedHolder, INDICES } from '../oracle/buffers.js';
import type { Space } from '../oracle/world.js';
import {
  errorOf,
  INVALID_OPERATION,
  INVALID_VALUE,
  isForeignFramebuffer,
  type Call,
  type Difference,
} from './difference.js';
import { PROGRAM_DIFFERENCES } from './mesa-program-differences.js';

function namesReserved({ context, names }: Call, ...spaces: Space[]): boolean {
  return names.some(
    ([space, name]) => spaces.includes(space) && context.spaces[space].has(name) && !context.find(space, name),
  );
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
      const isUnused = context.world.isEs && command.startsWith('bind') && !context.find('buffer', parameters[2]);
      if (!isUnused && !namesReserved(call, 'buffer', 'programPipeline')) return false;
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
    title: 'Misaligned offset with buffer 0',
    section: '6.1.1',
    specification: 'The range is checked only for a buffer other than 0, but for the offset of a storage buffer.',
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
  ...PROGRAM_DIFFERENCES,
];
