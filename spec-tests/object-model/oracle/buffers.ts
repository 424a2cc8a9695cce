// Chapter 6, §10.3 and §13.3.1: buffers and the containers that hold them.
import { Verdict, type ContextModel, type Holder, type Semantics, type Thing } from './world.js';

export const INDEXED_TARGETS = ['UNIFORM_BUFFER', 'SHADER_STORAGE_BUFFER', 'TRANSFORM_FEEDBACK_BUFFER'];
export const BUFFER_TARGETS = ['ARRAY_BUFFER', 'ELEMENT_ARRAY_BUFFER', 'COPY_READ_BUFFER', ...INDEXED_TARGETS];
/** Commands use the first few indices of any array of binding points, or one that is beyond every limit. */
export const INDICES = 3;

const READ = 'MAP_READ_BIT';
const WRITE = 'MAP_WRITE_BIT';
const PERSISTENT = 'MAP_PERSISTENT_BIT';
const COHERENT = 'MAP_COHERENT_BIT';
const DYNAMIC = 'DYNAMIC_STORAGE_BIT';

export function genericHolder(context: ContextModel, target: string): Holder {
  return target === 'ELEMENT_ARRAY_BUFFER' ? (context.at('VERTEX_ARRAY') ?? context) : context;
}

/** The context itself stands for the default vertex array of ES. */
export function vertexArrayOf(context: ContextModel): Holder | undefined {
  return context.at('VERTEX_ARRAY') ?? (context.world.isEs ? context : undefined);
}

export function indexedHolder(context: ContextModel, target: string): Holder {
  return target === 'TRANSFORM_FEEDBACK_BUFFER' ? context.feedback : context;
}

export function isBlocked(buffer: Thing): boolean {
  return buffer.mapping !== null && !buffer.mapping.access.includes(PERSISTENT);
}

function bound(context: ContextModel, must: Verdict, target: string): Thing | undefined {
  const buffer = genericHolder(context, target).at(target);
  if (must.enum(BUFFER_TARGETS.includes(target))) must.operation(buffer);
  return buffer;
}

function named(context: ContextModel, must: Verdict, name: number): Thing | undefined {
  must.operation(context.find('buffer', name));
  return context.find('buffer', name);
}

function checkRange(must: Verdict, buffer: Thing | undefined, offset: number, size: number): void {
  must.value(offset >= 0 && size >= 0 && (!buffer || offset + size <= buffer.data.length));
}

type Edit = (must: Verdict, buffer: Thing | undefined, ...parameters: any[]) => void;

/** What both forms of a command do, once they have found their buffer. */
const EDITS: [boundForm: string, namedForm: string, edit: Edit][] = [
  [
    'bufferData',
    'namedBufferData',
    (must, buffer, size: number, data: Uint8Array, usage: string) => {
      must.value(size >= 0);
      must.enum(usage.endsWith('_DRAW'));
      must.operation(!buffer?.immutable);
      if (!must.failed)
        Object.assign(buffer!, { data: data.slice(0, size), mapping: null, storageFlags: [READ, WRITE, DYNAMIC] });
    },
  ],
  [
    'bufferStorage',
    'namedBufferStorage',
    (must, buffer, size: number, data: Uint8Array, flags: string[]) => {
      must.value(size > 0);
      must.value(!flags.includes(PERSISTENT) || flags.includes(READ) || flags.includes(WRITE));
      must.value(!flags.includes(COHERENT) || flags.includes(PERSISTENT));
      must.operation(!buffer?.immutable);
      if (!must.failed)
        Object.assign(buffer!, { data: data.slice(0, size), mapping: null, storageFlags: flags, immutable: true });
    },
  ],
  [
    'bufferSubData',
    'namedBufferSubData',
    (must, buffer, offset: number, size: number, data: Uint8Array) => {
      checkRange(must, buffer, offset, size);
      if (buffer && isBlocked(buffer)) {
        const { offset: start, length } = buffer.mapping!;
        if (size === 0) must.permitted.add('INVALID_OPERATION');
        else must.operation(offset + size <= start || offset >= start + length);
      }
      must.operation(!buffer?.immutable || buffer.storageFlags.includes(DYNAMIC));
      if (!must.failed) buffer!.data.set(data.subarray(0, size), offset);
    },
  ],
  [
    'mapBufferRange',
    'mapNamedBufferRange',
    (must, buffer, offset: number, length: number, access: string[], view: Uint8Array | null) => {
      checkRange(must, buffer, offset, length);
      must.operation(length !== 0 && !buffer?.mapping && (access.includes(READ) || access.includes(WRITE)));
      must.operation(access.every((bit) => buffer?.storageFlags.includes(bit)));
      if (must.failed) return;
      buffer!.mapping = { offset, length, access };
      if (!view || !access.includes(WRITE)) return;
      // The program writes one byte through every mapping that it can.
      buffer!.data[offset] = view[0] = length + 100;
    },
  ],
  [
    'unmapBuffer',
    'unmapNamedBuffer',
    (must, buffer) => {
      must.operation(buffer?.mapping);
      if (!must.failed) buffer!.mapping = null;
    },
  ],
];

function copy(
  must: Verdict,
  source: Thing | undefined,
  destination: Thing | undefined,
  from: number,
  to: number,
  size: number,
): void {
  checkRange(must, source, from, size);
  checkRange(must, destination, to, size);
  must.value(!source || source !== destination || Math.abs(from - to) >= size);
  must.operation(![source, destination].some((buffer) => buffer && isBlocked(buffer)));
  if (!must.failed) destination!.data.set(source!.data.slice(from, from + size), to);
}

/** Offsets here are 0, 16 or odd, and both implementations align to 16 at most. */
function checkBoundRange(must: Verdict, target: string, offset: number, size: number): void {
  must.value(offset >= 0 && offset % 16 === 0 && size > 0);
  must.value(target !== 'TRANSFORM_FEEDBACK_BUFFER' || size % 4 === 0);
}

function checkIndexedTarget(context: ContextModel, must: Verdict, target: string): void {
  must.enum(INDEXED_TARGETS.includes(target));
  must.operation(target !== 'TRANSFORM_FEEDBACK_BUFFER' || !context.feedback.active);
}

const bindIndexed: Semantics = (context, must, target: string, index: number, name: number, ...range: number[]) => {
  checkIndexedTarget(context, must, target);
  must.value(index < INDICES);
  must.operation(context.canBindOrMake('buffer', name));
  if (range.length > 0) must.value(range[0] >= 0 && (target !== 'SHADER_STORAGE_BUFFER' || range[0] % 16 === 0));
  if (range.length > 0 && name !== 0) checkBoundRange(must, target, range[0], range[1]);
  if (must.failed) return;
  const buffer = context.materialize('buffer', name);
  indexedHolder(context, target).put(`${target} ${index}`, buffer, ...range);
  context.put(target, buffer);
};

/** §2.3.1: each entry of a multi-bind succeeds or fails alone. */
export function eachEntry(
  must: Verdict,
  first: number,
  count: number,
  bind: (entry: Verdict, position: number) => void,
): void {
  must.value(count >= 0);
  must.operation(first < INDICES);
  if (must.failed) return;
  for (let position = 0; position < count; position++) {
    const entry = new Verdict();
    bind(entry, position);
    for (const error of entry.errors) must.errors.add(error);
  }
}

const bindManyIndexed: Semantics = (
  context,
  must,
  target: string,
  first: number,
  count: number,
  names,
  offsets,
  sizes,
) => {
  checkIndexedTarget(context, must, target);
  eachEntry(must, first, count, (entry, position) => {
    const name = names?.[position] ?? 0;
    const range = offsets && names ? [offsets[position], sizes[position]] : [];
    if (range.length > 0) checkBoundRange(entry, target, range[0], range[1]);
    entry.operation(name === 0 || context.find('buffer', name));
    if (!entry.failed)
      indexedHolder(context, target).put(`${target} ${first + position}`, context.find('buffer', name), ...range);
  });
};

function bindVertexBuffer(
  context: ContextModel,
  must: Verdict,
  array: Thing | undefined,
  index: number,
  name: number,
  offset: number,
  stride: number,
): void {
  must.operation(array && context.canBind('buffer', name));
  must.value(index < INDICES && offset >= 0 && stride >= 0);
  if (!must.failed) array!.put(`binding ${index}`, context.materialize('buffer', name), offset, stride);
}

const bindVertexBuffers = (
  context: ContextModel,
  must: Verdict,
  array: Thing | undefined,
  first: number,
  count: number,
  names: number[] | null,
  offsets: number[],
  strides: number[],
): void => {
  must.operation(array);
  eachEntry(must, first, count, (entry, position) => {
    if (!names) return array!.put(`binding ${first + position}`, undefined);
    entry.operation(names[position] === 0 || context.find('buffer', names[position]));
    entry.value(offsets[position] >= 0 && strides[position] >= 0);
    if (!entry.failed)
      array!.put(
        `binding ${first + position}`,
        context.find('buffer', names[position]),
        offsets[position],
        strides[position],
      );
  });
};

export const bufferSemantics: Record<string, Semantics> = {
  bindBuffer(context, must, target: string, name: number) {
    must.enum(BUFFER_TARGETS.includes(target));
    must.operation(context.canBindOrMake('buffer', name));
    if (!must.failed) genericHolder(context, target).put(target, context.materialize('buffer', name));
  },
  bindBufferBase: (context, must, target, index, name) => bindIndexed(context, must, target, index, name),
  bindBufferRange: (context, must, target, index, name, offset, size) =>
    bindIndexed(context, must, target, index, name, offset, size),
  bindBuffersBase: (context, must, target, first, count, names) =>
    bindManyIndexed(context, must, target, first, count, names),
  bindBuffersRange: bindManyIndexed,
  copyBufferSubData: (context, must, source, destination, from, to, size) =>
    copy(must, bound(context, must, source), bound(context, must, destination), from, to, size),
  copyNamedBufferSubData: (context, must, source, destination, from, to, size) =>
    copy(must, named(context, must, source), named(context, must, destination), from, to, size),

  bindVertexArray(context, must, name: number) {
    if (must.operation(context.canBind('vertexArray', name)))
      context.put('VERTEX_ARRAY', context.materialize('vertexArray', name));
  },
  bindVertexBuffer: (context, must, index, name, offset, stride) =>
    bindVertexBuffer(context, must, context.at('VERTEX_ARRAY'), index, name, offset, stride),
  vertexArrayVertexBuffer: (context, must, array, index, name, offset, stride) =>
    bindVertexBuffer(context, must, context.find('vertexArray', array), index, name, offset, stride),
  bindVertexBuffers: (context, must, first, count, names, offsets, strides) =>
    bindVertexBuffers(context, must, context.at('VERTEX_ARRAY'), first, count, names, offsets, strides),
  vertexArrayVertexBuffers: (context, must, array, first, count, names, offsets, strides) =>
    bindVertexBuffers(context, must, context.find('vertexArray', array), first, count, names, offsets, strides),
  vertexAttribPointer(context, must, index: number, _size, _type, _normalized, stride: number, pointer: number) {
    const buffer = context.at('ARRAY_BUFFER');
    must.operation(vertexArrayOf(context) && (buffer || pointer === 0));
    must.value(index < INDICES && stride >= 0);
    if (!must.failed) vertexArrayOf(context)!.put(`binding ${index}`, buffer, pointer, stride || 16);
  },
  enableVertexAttribArray(context, must, index: number) {
    must.operation(vertexArrayOf(context));
    must.value(index < INDICES);
  },
  vertexArrayElementBuffer(context, must, arrayName: number, name: number) {
    const array = context.find('vertexArray', arrayName);
    if (must.operation(array && (name === 0 || context.find('buffer', name))))
      array!.put('ELEMENT_ARRAY_BUFFER', context.find('buffer', name));
  },

  bindTransformFeedback(context, must, _target, name: number) {
    must.operation(context.canBind('transformFeedback', name) && !context.recording);
    if (!must.failed) context.put('TRANSFORM_FEEDBACK', context.materialize('transformFeedback', name));
  },
  transformFeedbackBufferBase(context, must, feedbackName: number, index: number, name: number) {
    const feedback = feedbackName === 0 ? context.defaultFeedback : context.find('transformFeedback', feedbackName);
    must.operation(feedback && !feedback.active);
    must.value(index < INDICES && (name === 0 || context.find('buffer', name)));
    if (!must.failed) feedback!.put(`TRANSFORM_FEEDBACK_BUFFER ${index}`, context.find('buffer', name));
  },
};

for (const [boundForm, namedForm, edit] of EDITS) {
  bufferSemantics[boundForm] = (context, must, target, ...rest) => edit(must, bound(context, must, target), ...rest);
  bufferSemantics[namedForm] = (context, must, name, ...rest) => edit(must, named(context, must, name), ...rest);
}
