// How each command's arguments are drawn: mostly sensible, so that sequences get somewhere, and sometimes not.
import { BUFFER_TARGETS, genericHolder, INDEXED_TARGETS, INDICES } from '../oracle/buffers.js';
import { ATTACHMENTS, FRAMEBUFFER_TARGETS } from '../oracle/images.js';
import { IDENTIFIERS, PLURALS, QUERY_TARGETS, TEXTURE_TARGETS } from '../oracle/names.js';
import { SHADER_TYPES } from '../oracle/programs.js';
import type { ContextModel, Space, Thing } from '../oracle/world.js';

export const SOURCES: Record<string, string> = {
  VERTEX_SHADER: `#version 450
    layout(location = 0) in vec4 position;
    layout(location = 0, xfb_offset = 0) out vec4 copy;
    out gl_PerVertex { vec4 gl_Position; };
    void main() { gl_Position = copy = position; }`,
  FRAGMENT_SHADER: '#version 450\nout vec4 color; void main() { color = vec4(1); }',
};

export const ES_SOURCES: Record<string, string> = {
  VERTEX_SHADER: '#version 320 es\nlayout(location = 0) in vec4 position; void main() { gl_Position = position; }',
  FRAGMENT_SHADER: '#version 320 es\nout highp vec4 color; void main() { color = vec4(1); }',
};

/** The commands that ES and its extensions lack. */
export const DESKTOP_ONLY =
  /[nN]amed|^create(?!Shader|Program$)|^vertexArray|^bind\w+s(Base|Range)?$|^texture(Storage|Buffer)|Unit$|Conditional|^transformFeedbackBuffer/;

const NEVER_GENERATED = 9999;
const BEYOND_EVERY_LIMIT = 5000;
const NOT_A_TARGET = 'LESS';

/** The choices of one command, all derived from one seed. */
export class Dice {
  /** The names that have been drawn. */
  readonly names: [Space, number][] = [];

  constructor(
    private state: number,
    readonly context: ContextModel,
    /** Every name that has been handed out, deleted ones included. */
    private readonly issued: Record<Space, number[]>,
  ) {}

  below(limit: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    const mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    return (Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97) >>> 12) % limit;
  }

  pick<Value>(values: readonly Value[]): Value {
    return values[this.below(values.length)];
  }

  mostly<Value>(values: readonly Value[], ...rare: Value[]): Value {
    return this.pick(this.below(16) === 0 ? rare : values);
  }

  /** Usually a recent name in use that `suits`; otherwise a stale one, another context's, 0, or one never made. */
  name(space: Space, suits: (thing: Thing | undefined) => unknown = () => true): number {
    const usable = [...this.context.spaces[space]].filter(([, thing]) => suits(thing)).slice(-3);
    const doubtful = [...this.issued[space].slice(-4), 0, 0, space === 'sync' ? 0 : NEVER_GENERATED];
    const name = usable.length > 0 && this.below(6) > 0 ? this.pick(usable)[0] : this.pick(doubtful);
    this.names.push([space, name]);
    return name;
  }

  index = (): number => this.mostly([0, 0, 1, 2], BEYOND_EVERY_LIMIT);
  count = (): number => this.mostly([1, 1, 2], 0, -1);
  offset = (): number => this.mostly([0, 0, 16], 3, -16);
  size = (): number => this.mostly([16, 32, 64], 0, 6, -4);
  bytes = (): Uint8Array => Uint8Array.from({ length: 64 }, () => this.below(256));
  buffer = (): number => this.name('buffer');
  shader = (): number => this.name('program', (thing) => thing?.kind === 'shader');
  program = (): number => this.name('program', (thing) => thing?.kind === 'program');
  linkedProgram = (): number => this.name('program', (thing) => thing?.linked);
  existing = (space: Space): number => this.name(space, (thing) => thing);
  three = <Value>(draw: () => Value): Value[] => [draw(), draw(), draw()];
  list = (space: Space): number[] | null => (this.below(6) === 0 ? null : this.three(() => this.name(space)));
  bits = (...names: string[]): string[] => names.filter(() => this.below(4) > 0);

  span(): [first: number, count: number] {
    const first = this.index();
    return [first, this.mostly([1, Math.max(1, INDICES - first)], 0, -1)];
  }

  occupiedTarget(): string {
    const occupied = BUFFER_TARGETS.filter((target) => genericHolder(this.context, target).at(target));
    return this.mostly(occupied.length > 0 ? occupied : BUFFER_TARGETS, NOT_A_TARGET, 'ARRAY_BUFFER');
  }
}

type Draw = (dice: Dice) => unknown[];

const indexedTarget = (dice: Dice): string => dice.mostly(INDEXED_TARGETS, 'ARRAY_BUFFER');
const framebufferTarget = (dice: Dice): string => dice.mostly(FRAMEBUFFER_TARGETS, NOT_A_TARGET);
const vertexBuffer: Draw = (dice) => [dice.index(), dice.buffer(), dice.offset(), dice.size()];
const vertexBuffers: Draw = (dice) => [
  ...dice.span(),
  dice.list('buffer'),
  dice.three(dice.offset),
  dice.three(dice.size),
];
const textureImage: Draw = (dice) => [dice.pick(ATTACHMENTS), dice.existing('texture'), 0];
const renderbufferImage: Draw = (dice) => [dice.pick(ATTACHMENTS), 'RENDERBUFFER', dice.existing('renderbuffer')];
const storage: Draw = (dice) => [1, 'RGBA8', dice.mostly([1], 0), 1];
const withData = (dice: Dice): number => dice.name('buffer', (thing) => thing?.data.length);
const withStorage = (dice: Dice): number => dice.name('texture', (thing) => thing?.immutable);

/** By command: how often it is drawn, and its arguments. Strings stand for enums, and arrays of them for bit sets. */
export const COMMANDS: Record<string, [weight: number, draw: Draw]> = {
  objectLabel: [
    3,
    (dice) => {
      const [identifier, kind] = dice.pick(Object.entries(IDENTIFIERS));
      return [
        identifier,
        dice.name(kind === 'shader' ? 'program' : kind),
        -1,
        dice.mostly([`label ${dice.below(100)}`], null),
      ];
    },
  ],

  bindBuffer: [8, (dice) => [dice.mostly(BUFFER_TARGETS, NOT_A_TARGET), dice.buffer()]],
  bindBufferBase: [4, (dice) => [indexedTarget(dice), dice.index(), dice.buffer()]],
  bindBufferRange: [3, (dice) => [indexedTarget(dice), dice.index(), dice.buffer(), dice.offset(), dice.size()]],
  bindBuffersBase: [2, (dice) => [indexedTarget(dice), ...dice.span(), dice.list('buffer')]],
  bindBuffersRange: [2, (dice) => [indexedTarget(dice), ...vertexBuffers(dice)]],
  copyBufferSubData: [
    1,
    (dice) => [dice.occupiedTarget(), dice.occupiedTarget(), dice.offset(), dice.offset(), dice.size()],
  ],
  copyNamedBufferSubData: [1, (dice) => [withData(dice), withData(dice), dice.offset(), dice.offset(), dice.size()]],

  bindVertexArray: [4, (dice) => [dice.name('vertexArray')]],
  bindVertexBuffer: [2, vertexBuffer],
  vertexArrayVertexBuffer: [3, (dice) => [dice.name('vertexArray'), ...vertexBuffer(dice)]],
  bindVertexBuffers: [1, vertexBuffers],
  vertexArrayVertexBuffers: [1, (dice) => [dice.name('vertexArray'), ...vertexBuffers(dice)]],
  vertexAttribPointer: [
    2,
    (dice) => [
      dice.index(),
      4,
      'FLOAT',
      false,
      dice.size(),
      dice.pick(dice.context.world.isEs && !dice.context.at('ARRAY_BUFFER') ? [0] : [0, 16]),
    ],
  ],
  enableVertexAttribArray: [1, (dice) => [dice.index()]],
  vertexArrayElementBuffer: [2, (dice) => [dice.name('vertexArray'), dice.buffer()]],
  drawArrays: [4, (dice) => ['POINTS', 0, dice.context.recording ? 0 : 1]],

  bindTransformFeedback: [2, (dice) => ['TRANSFORM_FEEDBACK', dice.name('transformFeedback')]],
  transformFeedbackBufferBase: [3, (dice) => [dice.name('transformFeedback'), dice.index(), dice.buffer()]],
  beginTransformFeedback: [3, () => ['POINTS']],
  endTransformFeedback: [1, () => []],
  pauseTransformFeedback: [2, () => []],
  resumeTransformFeedback: [1, () => []],

  activeTexture: [1, (dice) => [dice.mostly(['TEXTURE0', 'TEXTURE1', 'TEXTURE2'], NOT_A_TARGET)]],
  bindTexture: [5, (dice) => [dice.mostly(['TEXTURE_2D', ...TEXTURE_TARGETS], NOT_A_TARGET), dice.name('texture')]],
  bindTextureUnit: [2, (dice) => [dice.below(INDICES), dice.name('texture')]],
  bindTextures: [1, (dice) => [...dice.span(), dice.list('texture')]],
  texStorage2D: [2, (dice) => ['TEXTURE_2D', ...storage(dice)]],
  textureStorage2D: [3, (dice) => [dice.name('texture', (thing) => thing?.target === 'TEXTURE_2D'), ...storage(dice)]],
  textureView: [
    3,
    (dice) => {
      const target = dice.mostly(['TEXTURE_2D', 'TEXTURE_2D_ARRAY'], 'TEXTURE_BUFFER');
      return [dice.name('texture', (thing) => !thing), target, withStorage(dice), 'RGBA8', 0, 1, 0, 1];
    },
  ],
  clearTexImage: [2, (dice) => [withStorage(dice), 0, 'RGBA', 'UNSIGNED_BYTE', dice.bytes()]],
  textureBuffer: [
    2,
    (dice) => [dice.name('texture', (thing) => thing?.target === 'TEXTURE_BUFFER'), 'RGBA8', dice.buffer()],
  ],
  bindImageTexture: [
    2,
    (dice) => [dice.index(), dice.name('texture'), dice.mostly([0, 1], -1), false, 0, 'READ_ONLY', 'RGBA8'],
  ],
  bindSampler: [2, (dice) => [dice.index(), dice.name('sampler')]],
  bindSamplers: [1, (dice) => [...dice.span(), dice.list('sampler')]],
  bindRenderbuffer: [2, (dice) => ['RENDERBUFFER', dice.name('renderbuffer')]],
  namedRenderbufferStorage: [1, (dice) => [dice.name('renderbuffer'), 'RGBA8', 1, 1]],
  bindFramebuffer: [4, (dice) => [framebufferTarget(dice), dice.name('framebuffer')]],
  framebufferTexture: [2, (dice) => [framebufferTarget(dice), ...textureImage(dice)]],
  namedFramebufferTexture: [3, (dice) => [dice.name('framebuffer'), ...textureImage(dice)]],
  framebufferRenderbuffer: [1, (dice) => [framebufferTarget(dice), ...renderbufferImage(dice)]],
  namedFramebufferRenderbuffer: [2, (dice) => [dice.name('framebuffer'), ...renderbufferImage(dice)]],

  createShader: [2, (dice) => [dice.mostly(SHADER_TYPES, NOT_A_TARGET)]],
  createProgram: [1, () => []],
  createShaderProgramv: [
    2,
    (dice) => {
      const type = dice.pick(['VERTEX_SHADER', ...SHADER_TYPES]);
      return [type, 1, [(dice.context.world.isEs ? ES_SOURCES : SOURCES)[type]]];
    },
  ],
  deleteShader: [2, (dice) => [dice.shader()]],
  deleteProgram: [2, (dice) => [dice.program()]],
  attachShader: [4, (dice) => [dice.program(), dice.shader()]],
  detachShader: [2, (dice) => [dice.program(), dice.shader()]],
  linkProgram: [1, (dice) => [dice.program()]],
  useProgram: [3, (dice) => [dice.linkedProgram()]],
  bindProgramPipeline: [2, (dice) => [dice.name('programPipeline')]],
  useProgramStages: [
    3,
    (dice) => [
      dice.name('programPipeline'),
      dice.bits('VERTEX_SHADER_BIT', 'FRAGMENT_SHADER_BIT'),
      dice.linkedProgram(),
    ],
  ],
  activeShaderProgram: [1, (dice) => [dice.name('programPipeline'), dice.linkedProgram()]],

  beginQuery: [3, (dice) => [dice.mostly(QUERY_TARGETS, 'TIMESTAMP'), dice.name('query')]],
  endQuery: [3, (dice) => [dice.mostly(QUERY_TARGETS, NOT_A_TARGET)]],
  beginConditionalRender: [1, (dice) => [dice.name('query'), 'QUERY_WAIT']],
  endConditionalRender: [2, () => []],
  fenceSync: [1, () => ['SYNC_GPU_COMMANDS_COMPLETE', 0]],
  deleteSync: [1, (dice) => [dice.name('sync')]],
  waitSync: [1, (dice) => [dice.name('sync'), 0, 'TIMEOUT_IGNORED']],
};

const ACCESS = ['MAP_READ_BIT', 'MAP_WRITE_BIT'];
const persistence = (dice: Dice): string[] =>
  dice.below(3) === 0 ? dice.bits('MAP_PERSISTENT_BIT', 'MAP_COHERENT_BIT') : [];
const BUFFER_EDITS: [boundForm: string, namedForm: string, weight: number, draw: Draw][] = [
  [
    'bufferData',
    'namedBufferData',
    2,
    (dice) => [dice.size(), dice.bytes(), dice.mostly(['STATIC_DRAW', 'DYNAMIC_DRAW'], NOT_A_TARGET)],
  ],
  [
    'bufferStorage',
    'namedBufferStorage',
    1,
    (dice) => [dice.size(), dice.bytes(), [...dice.bits(...ACCESS, 'DYNAMIC_STORAGE_BIT'), ...persistence(dice)]],
  ],
  ['bufferSubData', 'namedBufferSubData', 1, (dice) => [dice.offset(), dice.size(), dice.bytes()]],
  [
    'mapBufferRange',
    'mapNamedBufferRange',
    2,
    (dice) => [dice.offset(), dice.mostly([16], 0, 64, -4), [...dice.bits(...ACCESS), ...persistence(dice)]],
  ],
  ['unmapBuffer', 'unmapNamedBuffer', 1, () => []],
];
for (const [boundForm, namedForm, weight, draw] of BUFFER_EDITS) {
  COMMANDS[boundForm] = [weight, (dice) => [dice.occupiedTarget(), ...draw(dice)]];
  COMMANDS[namedForm] = [
    weight,
    (dice) => [/Buffer(Data|Storage)/.test(namedForm) ? dice.buffer() : withData(dice), ...draw(dice)],
  ];
}

for (const [space, plural] of Object.entries(PLURALS) as [Space, string][]) {
  const weight = space === 'buffer' || space === 'texture' ? 3 : 1;
  const targets = { texture: ['TEXTURE_2D', ...TEXTURE_TARGETS], query: QUERY_TARGETS }[space as string];
  COMMANDS[`gen${plural}`] = [weight, (dice) => [dice.count()]];
  COMMANDS[`create${plural}`] = [
    weight,
    (dice) => [...(targets ? [dice.mostly(targets, NOT_A_TARGET)] : []), dice.count()],
  ];
  COMMANDS[`delete${plural}`] = [weight + 1, (dice) => [dice.count(), dice.three(() => dice.name(space))]];
}
