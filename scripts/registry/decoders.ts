// The engine's side of each native call: from its slots to the arguments of the desktop door.
import { takesBigInts, type Command, type Parameter } from './read.js';

const SCALAR_READERS: Record<string, string> = {
  GLdouble: 'double',
  GLfloat: 'float',
  GLint: 'int',
  GLshort: 'int',
  GLbyte: 'int',
  GLsizei: 'int',
  GLintptr: 'int64',
  GLsizeiptr: 'int64',
  GLuint64: 'address',
  GLsync: 'sync',
  GLDEBUGPROC: 'callback',
};

const ARRAY_TYPES: Record<string, string> = {
  GLboolean: 'Uint8Array',
  GLbyte: 'Int8Array',
  GLubyte: 'Uint8Array',
  GLshort: 'Int16Array',
  GLushort: 'Uint16Array',
  GLint: 'Int32Array',
  GLsizei: 'Int32Array',
  GLuint: 'Uint32Array',
  GLenum: 'Uint32Array',
  GLfloat: 'Float32Array',
  GLdouble: 'Float64Array',
  GLint64: 'BigInt64Array',
  GLintptr: 'BigInt64Array',
  GLsizeiptr: 'BigInt64Array',
  GLuint64: 'BigUint64Array',
};

/** The bindings that turn a pointer into an offset. An indirect draw never follows its pointer. */
const BINDINGS: Record<string, string> = {
  PIXEL_PACK_BUFFER: 'buffers.pixelPack',
  PIXEL_UNPACK_BUFFER: 'buffers.pixelUnpack',
  ARRAY_BUFFER: 'buffers.array',
  QUERY_BUFFER: 'buffers.query',
  ELEMENT_ARRAY_BUFFER: 'vertices.elementBuffer',
};

const RESULT_GIVERS: Record<string, string> = {
  GLsync: 'giveSync',
  'void *': 'giveMapping',
  'const GLubyte *': 'giveText',
};

export const isFollowed = (buffer: string): boolean => buffer in BINDINGS;

/** Text arrives already cut to its length, and may have grown if it was not UTF-8, so the length is not passed on. */
export function isTextLength({ parameters }: Command, { name }: Parameter): boolean {
  return parameters.some(({ pointer }) => {
    const size = pointer?.size;
    return (size?.kind === 'text' && size.length === name) || (size?.kind === 'texts' && size.lengths === name);
  });
}

function readPointer({ parameters }: Command, { base, pointers, pointer }: Parameter, slot: number): string {
  const { direction, size, buffer } = pointer!;
  const slotOf = (name: string): number => parameters.findIndex((parameter) => parameter.name === name);
  const type = ARRAY_TYPES[base] ? `, ${ARRAY_TYPES[base]}` : '';
  if (size.kind === 'vertices') return `call.vertexPointer(${slot})`;
  if (size.kind === 'controlPoints' || size.kind === 'listNames') return `call.pointer(${slot})`;
  if (buffer && !isFollowed(buffer)) return `call.address(${slot})`;
  if (buffer) {
    const isBound = `call.context.${BINDINGS[buffer]}.target !== null`;
    return pointers === 2
      ? `call.pointersOrOffsets(${slot}, ${isBound})`
      : `call.pointerOrOffset(${slot}, ${isBound}${type})`;
  }
  if (direction === 'out') return pointers === 2 ? `call.pointerToPointer(${slot})` : `call.pointer(${slot}${type})`;
  if (size.kind === 'handle') return size.of === 'sync' ? `call.sync(${slot})` : `call.opaque(${slot})`;
  if (size.kind === 'text') return `call.text(${slot})`;
  if (size.kind === 'texts') {
    const owner = /^(shader|program)$/.test(parameters[0].name) ? `'${parameters[0].name}'` : 'null';
    return `call.texts(${slot}, call.int(${slotOf(size.count)}), ${owner}${size.lengths ? `, ${slotOf(size.lengths)}` : ''})`;
  }
  if (size.kind === 'pixel') return `call.pointer(${slot})`;
  return base === 'void' ? `call.data(${slot})` : `call.numbers(${slot}${type})`;
}

function emitDecoder(command: Command): string {
  const given = command.parameters.map((parameter, slot) => {
    if (isTextLength(command, parameter)) return parameter.pointer ? 'null' : '-1';
    if (parameter.pointer) return readPointer(command, parameter, slot);
    if (takesBigInts(command) && parameter.base.endsWith('64')) return `call.opaque(${slot})`;
    return `call.${SCALAR_READERS[parameter.base] ?? 'uint'}(${slot})`;
  });
  const result = `gl.${command.name}(${given.join(', ')})`;
  const giver = RESULT_GIVERS[command.returns];
  const parameters = given.length > 0 || giver ? 'gl, call' : 'gl';
  return `(${parameters}) => ${giver ? `call.handles.${giver}(${result} as never)` : result},`;
}

/** `toSource` leads from the generated file to src/. */
export function emitDecoders(commands: readonly Command[], name: string, toSource: string): string {
  return `
    import type { Call } from '${toSource}/doors/native/call.js';

    /** The desktop door takes a native program's pointers too, which its public types leave out. */
    type Commands = Record<string, (...given: unknown[]) => unknown>;

    /** In the order of the commands' numbers. */
    // prettier-ignore
    export const ${name} = [\n  ${commands.map(emitDecoder).join('\n  ')}\n] satisfies ((gl: Commands, call: Call) => unknown)[] as unknown as readonly ((gl: object, call: Call) => unknown)[];`;
}
