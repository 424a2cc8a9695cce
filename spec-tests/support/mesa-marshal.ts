// Turns calls in this project's form into C calls, from the signatures alone.
import type { ParameterSignature } from '../../src/engine/registry/description.js';
import { COMPATIBILITY_SIGNATURES } from '../../src/generated/compatibility/signatures.js';
import * as GL from '../../src/generated/constants.js';
import { SIGNATURES as CORE_SIGNATURES } from '../../src/generated/signatures.js';
import type { Egl, NativeContext } from './mesa-egl.js';

export const SIGNATURES = { ...CORE_SIGNATURES, ...COMPATIBILITY_SIGNATURES };

type Host = { native: NativeContext } & Record<string, any>;
type Command = (this: Host, ...parameters: any[]) => any;

const C_TYPES: Record<string, [native: string, array?: any]> = {
  void: ['void', Uint8Array],
  GLchar: ['char', Uint8Array],
  GLboolean: ['uint8', Uint8Array],
  GLbyte: ['int8', Int8Array],
  GLubyte: ['uint8', Uint8Array],
  GLshort: ['int16', Int16Array],
  GLushort: ['uint16', Uint16Array],
  GLint: ['int32', Int32Array],
  GLsizei: ['int32', Int32Array],
  GLuint: ['uint32', Uint32Array],
  GLenum: ['uint32', Uint32Array],
  GLbitfield: ['uint32'],
  GLfloat: ['float', Float32Array],
  GLdouble: ['double', Float64Array],
  GLintptr: ['int64', BigInt64Array],
  GLsizeiptr: ['int64', BigInt64Array],
  GLint64: ['int64', BigInt64Array],
  GLuint64: ['uint64', BigUint64Array],
  GLsync: ['void *'],
  GLDEBUGPROC: ['void *'],
};

const baseOf = (type: string): string => type.replace(/const |\*/g, '');
const isOutput = ([, type]: ParameterSignature): boolean => type.endsWith('*') && !type.startsWith('const');

function arrayFor(type: string): any {
  return type.endsWith('**') ? BigUint64Array : C_TYPES[baseOf(type)][1];
}

function nativeType(type: string): string {
  if (type === 'const GLchar*' || type === 'const GLubyte*') return 'const char *';
  if (type === 'const GLchar**') return 'const char **';
  return type.endsWith('*') ? 'void *' : C_TYPES[type][0];
}

function converterFor(type: string): ((value: any) => unknown) | null {
  if (type === 'GLuint64') return (value) => (value >= 2 ** 64 ? 2n ** 64n - 1n : value);
  if (/^GL(boolean|int|uint|float)$/.test(type)) return Number;
  if (!type.endsWith('*') || type.includes('const GLchar')) return null;
  const Typed = arrayFor(type);
  const element = Typed.name.startsWith('Big') ? BigInt : Number;
  const isUntyped = baseOf(type) === 'void' && !type.endsWith('**');
  return (value) => {
    if (typeof value === 'number') return value === 0 ? null : BigInt(value);
    const mustConvert =
      Array.isArray(value) || (type.startsWith('const') && !isUntyped && value && !(value instanceof Typed));
    return mustConvert ? Typed.from(Array.from(value as number[], (entry) => element(entry))) : value;
  };
}

/** Nothing between the caller and C but the conversions that the signature needs, as benchmarks time this too. */
function fullForm(egl: Egl, name: string): Command {
  const [, returns, ...parameters] = SIGNATURES[name];
  const types = parameters.map(([, type]) => (type === 'const GLubyte*' ? 'void *' : nativeType(type)));
  const address = egl.getProcAddress(`gl${name[0].toUpperCase()}${name.slice(1)}`);
  const native = egl.koffi.decode(address, egl.koffi.proto(nativeType(returns), types));
  const converters = parameters.flatMap(([, type], index) => {
    const convert = converterFor(type);
    return convert ? [{ index, convert }] : [];
  });
  return function (...values) {
    if (egl.current !== this.native) egl.makeCurrent(this.native);
    for (const { index, convert } of converters) values[index] = convert(values[index]);
    const result = native(...values);
    return returns === 'GLboolean' ? result !== 0 : result;
  };
}

const ROOM = 1 << 16;
const UNWRITTEN = 0xa5;

function textOf(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
}

/** The elements that the call wrote, found by what it left of a fill pattern. */
function written(array: any): number[] {
  const size = array.BYTES_PER_ELEMENT;
  const last = new Uint8Array(array.buffer).findLastIndex((byte) => byte !== UNWRITTEN);
  return Array.from(array.subarray(0, Math.floor(last / size) + 1), Number);
}

const PIXEL_ARRAYS = new Map<number, any>([
  [GL.BYTE, Int8Array],
  [GL.UNSIGNED_BYTE, Uint8Array],
  [GL.SHORT, Int16Array],
  [GL.UNSIGNED_SHORT, Uint16Array],
  [GL.INT, Int32Array],
  [GL.UNSIGNED_INT, Uint32Array],
  [GL.FLOAT, Float32Array],
]);

function bytesShortForm(host: Host, name: string, full: Command, values: any[]): unknown {
  let result;
  if (name.endsWith('BufferSubData')) {
    result = new Uint8Array(Math.max(0, values[2]));
  } else if (name === 'readPixels' && [GL.RGBA, GL.RGBA_INTEGER].includes(values[4]) && PIXEL_ARRAYS.has(values[5])) {
    result = new (PIXEL_ARRAYS.get(values[5]))(values[2] * values[3] * 4);
  } else {
    throw new Error(`On Mesa, ${name} needs its full form here`);
  }
  full.call(host, ...values, result);
  return result;
}

function shortForm(host: Host, name: string, full: Command, values: any[]): unknown {
  const missing = SIGNATURES[name].slice(2 + values.length) as ParameterSignature[];
  const lastType = missing[missing.length - 1][1];
  if (lastType === 'void*' || name === 'getDebugMessageLog') return bytesShortForm(host, name, full, values);
  const length =
    lastType === 'GLchar*' ? ROOM : /^(gen|create)/.test(name) ? Math.max(1, values[values.length - 1]) : 256;
  const outputs = missing.map((parameter) => {
    if (!isOutput(parameter)) return length;
    const array = new (arrayFor(parameter[1]))(parameter[0] === 'length' ? 1 : length);
    new Uint8Array(array.buffer).fill(parameter[1] === 'GLchar*' ? 0 : UNWRITTEN);
    return array;
  });
  full.call(host, ...values, ...outputs);
  const last = outputs[outputs.length - 1];
  if (name === 'getShaderPrecisionFormat') return { range: written(outputs[0]), precision: last[0] };
  if (missing.some(([parameter]) => parameter === 'type')) {
    return written(outputs[2]).length > 0 ? { size: outputs[2][0], type: outputs[3][0], name: textOf(last) } : null;
  }
  if (lastType === 'GLchar*') return textOf(last);
  return lastType === 'GLboolean*' ? written(last).map(Boolean) : written(last);
}

function mapping(egl: Egl, name: string, full: Command): Command {
  const query = name.includes('Named') ? 'getNamedBufferParameteri64v' : 'getBufferParameteri64v';
  return function (...values) {
    const address = full.apply(this, values);
    if (!address) return null;
    const length = name.endsWith('Range') ? values[2] : this[query](values[0], GL.BUFFER_MAP_LENGTH)[0];
    return new Uint8Array(egl.koffi.view(address, length));
  };
}

function debugCallback(egl: Egl, full: Command): Command {
  const { koffi } = egl;
  const type = koffi.pointer(
    koffi.proto('void', ['uint32', 'uint32', 'uint32', 'uint32', 'int32', 'const char *', 'void *']),
  );
  return function (callback, userParam) {
    const relay = (...values: unknown[]): void => callback(...values.slice(0, 6), userParam);
    full.call(this, callback && koffi.register(relay, type), null);
  };
}

export function bindCommand(egl: Egl, name: string): Command {
  const [, returns, ...parameters] = SIGNATURES[name];
  const full = fullForm(egl, name);
  if (returns === 'void*') return mapping(egl, name, full);
  if (name === 'debugMessageCallback') return debugCallback(egl, full);
  if (!parameters.some(isOutput)) return full;
  return function (...values) {
    return values.length < parameters.length ? shortForm(this, name, full, values) : full.apply(this, values);
  };
}
