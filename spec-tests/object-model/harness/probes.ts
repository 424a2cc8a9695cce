// Reads a context's state through the public API and compares it with the model's.
import {
  BUFFER_TARGETS,
  genericHolder,
  INDEXED_TARGETS,
  indexedHolder,
  INDICES,
  isBlocked,
  vertexArrayOf,
} from '../oracle/buffers.js';
import { ATTACHMENTS } from '../oracle/images.js';
import { IDENTIFIERS, TEXTURE_TARGETS } from '../oracle/names.js';
import { SHADER_TYPES } from '../oracle/programs.js';
import { querySlot, queryTargetsOf } from '../oracle/queries.js';
import type { ContextModel, Holder, Space, Thing } from '../oracle/world.js';

const PREDICATES: Record<string, string> = Object.fromEntries(
  Object.values(IDENTIFIERS).map((kind) => [kind, `is${kind[0].toUpperCase()}${kind.slice(1)}`]),
);
const BINDINGS = Object.entries({
  VERTEX_ARRAY_BINDING: 'VERTEX_ARRAY',
  READ_FRAMEBUFFER_BINDING: 'READ_FRAMEBUFFER',
  DRAW_FRAMEBUFFER_BINDING: 'DRAW_FRAMEBUFFER',
  RENDERBUFFER_BINDING: 'RENDERBUFFER',
  CURRENT_PROGRAM: 'PROGRAM',
  PROGRAM_PIPELINE_BINDING: 'PIPELINE',
  TRANSFORM_FEEDBACK_BINDING: 'TRANSFORM_FEEDBACK',
});
const UNIT_BINDINGS = [
  ...TEXTURE_TARGETS.map((target) => [target.replace('TEXTURE', 'TEXTURE_BINDING'), target]),
  ['SAMPLER_BINDING', 'SAMPLER'],
  ['IMAGE_BINDING_NAME', 'IMAGE'],
];

type Argument = string | number;

const enums = new Map<string, number>();
const integers = new Int32Array(16);
const wide = new BigInt64Array(1);
const bytes = new Uint8Array(64);

const nameAt = (holder: Holder, slot: string): number => holder.at(slot)?.name ?? 0;

export class Prober {
  constructor(
    private readonly gl: any,
    private readonly context: ContextModel,
  ) {}

  same(actual: unknown, expected: unknown, ...what: unknown[]): void {
    if (actual !== expected) throw new Error(`${what.join(' ')} is ${actual}; the model expects ${expected}`);
  }

  /** A query that returns one integer. Strings among its arguments are enums. */
  private check(
    expected: number | boolean,
    command: string,
    first: Argument,
    second?: Argument,
    third?: Argument,
  ): void {
    const { gl } = this;
    const isWide = command === 'getVertexArrayIndexed64iv';
    const [a, b, c] = [this.resolve(first), this.resolve(second), this.resolve(third)];
    integers[0] = -7;
    if (third !== undefined) gl[command](a, b, c, isWide ? wide : integers);
    else if (second !== undefined) gl[command](a, b, integers);
    else gl[command](a, integers);
    const actual = isWide ? Number(wide[0]) : integers[0];
    if (actual !== Number(expected)) this.same(actual, Number(expected), command, first, second, third);
  }

  private resolve(value: Argument | undefined): number | undefined {
    if (typeof value !== 'string') return value;
    if (!enums.has(value)) enums.set(value, this.gl[value]);
    return enums.get(value);
  }

  private buffer(buffer: Thing, form: '' | 'Named', key: string | number): void {
    const query = `get${form}BufferParameteriv`;
    this.check(buffer.data.length, query, key, 'BUFFER_SIZE');
    this.check(buffer.immutable, query, key, 'BUFFER_IMMUTABLE_STORAGE');
    this.check(buffer.mapping?.length ?? 0, query, key, 'BUFFER_MAP_LENGTH');
    if (isBlocked(buffer) || buffer.data.length === 0 || this.context.world.isEs) return;
    this.gl[`get${form}BufferSubData`](typeof key === 'string' ? this.gl[key] : key, 0, buffer.data.length, bytes);
    this.same(
      buffer.data.findIndex((byte, index) => byte !== bytes[index]),
      -1,
      'the first wrong byte of buffer',
      key,
    );
  }

  private texture(texture: Thing): void {
    const { gl } = this;
    if (texture.target === 'TEXTURE_BUFFER') {
      this.check(
        nameAt(texture, 'buffer'),
        'getTextureLevelParameteriv',
        texture.name,
        0,
        'TEXTURE_BUFFER_DATA_STORE_BINDING',
      );
      return;
    }
    this.check(gl[texture.target], 'getTextureParameteriv', texture.name, 'TEXTURE_TARGET');
    this.check(texture.immutable, 'getTextureParameteriv', texture.name, 'TEXTURE_IMMUTABLE_FORMAT');
    const color = texture.at('storage')?.data;
    if (!color?.length) return;
    gl.getTextureImage(texture.name, 0, gl.RGBA, gl.UNSIGNED_BYTE, 4, bytes);
    this.same(bytes.subarray(0, 4).join(), color.join(), 'the texel of texture', texture.name);
  }

  private vertexArray(array: Thing): void {
    this.check(nameAt(array, 'ELEMENT_ARRAY_BUFFER'), 'getVertexArrayiv', array.name, 'ELEMENT_ARRAY_BUFFER_BINDING');
    for (let index = 0; index < INDICES; index++) {
      const hold = array.slots.get(`binding ${index}`);
      this.check(hold?.thing.name ?? 0, 'getVertexArrayIndexediv', array.name, index, 'VERTEX_BINDING_BUFFER');
      if (!hold) continue;
      this.check(hold.details[0], 'getVertexArrayIndexed64iv', array.name, index, 'VERTEX_BINDING_OFFSET');
      this.check(hold.details[1], 'getVertexArrayIndexediv', array.name, index, 'VERTEX_BINDING_STRIDE');
    }
  }

  private framebuffer(framebuffer: Thing): void {
    for (const attachment of ATTACHMENTS) {
      const image = framebuffer.at(attachment);
      const query = ['getNamedFramebufferAttachmentParameteriv', framebuffer.name, attachment] as const;
      this.check(image ? this.gl[image.kind.toUpperCase()] : 0, ...query, 'FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE');
      this.check(image?.name ?? 0, ...query, 'FRAMEBUFFER_ATTACHMENT_OBJECT_NAME');
    }
  }

  private transformFeedback(feedback: Thing): void {
    this.check(feedback.active, 'getTransformFeedbackiv', feedback.name, 'TRANSFORM_FEEDBACK_ACTIVE');
    this.check(feedback.paused, 'getTransformFeedbackiv', feedback.name, 'TRANSFORM_FEEDBACK_PAUSED');
    for (let index = 0; index < INDICES; index++) {
      const name = nameAt(feedback, `TRANSFORM_FEEDBACK_BUFFER ${index}`);
      this.check(name, 'getTransformFeedbacki_v', feedback.name, 'TRANSFORM_FEEDBACK_BUFFER_BINDING', index);
    }
  }

  private object(thing: Thing): void {
    const { kind, name } = thing;
    // ES can be asked about these kinds only while they are bound.
    if (this.context.world.isEs && !/^(shader|program)/.test(kind)) return;
    if (kind === 'buffer') this.buffer(thing, 'Named', name);
    if (kind === 'texture' || kind === 'vertexArray' || kind === 'framebuffer' || kind === 'transformFeedback')
      this[kind](thing);
    if (kind === 'shader') this.check(thing.deleted, 'getShaderiv', name, 'DELETE_STATUS');
    if (kind === 'programPipeline') {
      for (const slot of [...SHADER_TYPES, 'ACTIVE_PROGRAM'])
        this.check(nameAt(thing, slot), 'getProgramPipelineiv', name, slot);
    }
    if (kind === 'program') {
      this.check(thing.deleted, 'getProgramiv', name, 'DELETE_STATUS');
      this.check(thing.linked, 'getProgramiv', name, 'LINK_STATUS');
      this.check(thing.slots.size, 'getProgramiv', name, 'ATTACHED_SHADERS');
    }
  }

  /** `recent` gives names that were handed out in any context, stale ones among them. */
  names(recent: (space: Space) => number[]): void {
    const { gl, context } = this;
    for (const [identifier, kind] of Object.entries(IDENTIFIERS)) {
      const space = kind === 'shader' ? 'program' : kind;
      for (const name of recent(space)) {
        const thing = context.find(space, name);
        this.same(gl[PREDICATES[kind]](name), thing?.kind === kind, PREDICATES[kind], name);
        if (thing?.kind !== kind) continue;
        this.object(thing);
        gl.getObjectLabel(gl[identifier], name, bytes.length, integers, bytes);
        this.same(String.fromCharCode(...bytes.subarray(0, integers[0])), thing.label, 'the label of', kind, name);
      }
    }
  }

  bindings(): void {
    const { context } = this;
    for (const [pname, slot] of BINDINGS) this.check(nameAt(context, slot), 'getIntegerv', pname);
    for (const target of BUFFER_TARGETS) {
      const buffer = genericHolder(context, target).at(target);
      this.check(buffer?.name ?? 0, 'getIntegerv', `${target}_BINDING`);
      if (buffer?.deleted || (buffer && context.world.isEs)) this.buffer(buffer, '', target);
    }
    for (let index = 0; index < INDICES; index++) {
      for (const [pname, slot] of UNIT_BINDINGS) {
        const name = nameAt(context, `${slot} ${index}`);
        if (!context.world.isEs || slot === 'IMAGE') this.check(name, 'getIntegeri_v', pname, index);
        else if (index === context.activeUnit) this.check(name, 'getIntegerv', pname);
      }
      for (const target of INDEXED_TARGETS) {
        const hold = indexedHolder(context, target).slots.get(`${target} ${index}`);
        this.check(hold?.thing.name ?? 0, 'getIntegeri_v', `${target}_BINDING`, index);
        this.check(hold?.details[0] ?? 0, 'getIntegeri_v', `${target}_START`, index);
        this.check(hold?.details[1] ?? 0, 'getIntegeri_v', `${target}_SIZE`, index);
      }
    }
    for (const target of queryTargetsOf(context)) {
      const query = context.at(querySlot(target));
      this.check(query?.target === target ? query.name : 0, 'getQueryiv', target, 'CURRENT_QUERY');
    }
    if (context.world.isEs) this.boundContainers();
    else this.transformFeedback(context.defaultFeedback);
  }

  private boundContainers(): void {
    const { context } = this;
    this.check(context.feedback.active, 'getIntegerv', 'TRANSFORM_FEEDBACK_ACTIVE');
    this.check(context.feedback.paused, 'getIntegerv', 'TRANSFORM_FEEDBACK_PAUSED');
    for (let index = 0; index < INDICES; index++)
      this.check(nameAt(vertexArrayOf(context)!, `binding ${index}`), 'getIntegeri_v', 'VERTEX_BINDING_BUFFER', index);
    for (const target of ['READ_FRAMEBUFFER', 'DRAW_FRAMEBUFFER']) {
      const framebuffer = context.at(target);
      for (const attachment of framebuffer ? ATTACHMENTS : [])
        this.check(
          nameAt(framebuffer!, attachment),
          'getFramebufferAttachmentParameteriv',
          target,
          attachment,
          'FRAMEBUFFER_ATTACHMENT_OBJECT_NAME',
        );
    }
  }
}
