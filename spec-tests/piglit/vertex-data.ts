// The [vertex data] section: a row of column headers, then a row for each vertex.
import type { Session } from './session.js';
import { fail, parseInteger, parseReal, parseType } from './support.js';

const STORED_TYPES = {
  byte: ['BYTE', Int8Array],
  ubyte: ['UNSIGNED_BYTE', Uint8Array],
  short: ['SHORT', Int16Array],
  ushort: ['UNSIGNED_SHORT', Uint16Array],
  int: ['INT', Int32Array],
  uint: ['UNSIGNED_INT', Uint32Array],
  half: ['HALF_FLOAT', Uint16Array],
  float: ['FLOAT', Float32Array],
  double: ['DOUBLE', Float64Array],
} as const;

type StoredName = keyof typeof STORED_TYPES;

function halfBits(value: number): number {
  const magnitude = Math.abs(value);
  const exponent = Math.max(Math.floor(Math.log2(magnitude)), -14);
  return (
    (value < 0 ? 0x8000 : 0) | Math.min(((exponent + 14) << 10) + Math.round(magnitude / 2 ** (exponent - 10)), 0x7c00)
  );
}

function parseStored(stored: StoredName, text: string): number {
  if (stored === 'float' || stored === 'double') return parseReal(text, stored === 'float' ? 4 : 8);
  return stored === 'half' && !/^0x/i.test(text) ? halfBits(parseReal(text)) : parseInteger(text);
}

/**
 * A header is `name/stored type/components` or `name/stored type/GLSL type`, then `/column` for a matrix. The name may
 * have a subscript, or be a location. Returns the number of components that the column takes from each row.
 */
function loadColumn(session: Session, header: string, rows: string[][], start: number): number {
  const { gl } = session;
  const [, name, element = '0', storedName, shape, column = '0'] =
    /^([\w.]+)(?:\[(\d+)\])?\/(\w+)\/(\w+)(?:\/(\d))?$/.exec(header) ?? fail(`bad column header '${header}'`);
  const stored = Object.hasOwn(STORED_TYPES, storedName)
    ? (storedName as StoredName)
    : fail(`unknown type in '${header}'`);
  const type = /^\d$/.test(shape) ? { scalar: stored, columns: 1, rows: Number(shape) } : parseType(shape);
  const program = session.programs.get(gl.VERTEX_SHADER) ?? session.program;
  const first = /^\d+$/.test(name) ? Number(name) : gl.getAttribLocation(program, name);
  if (first < 0) fail(`'${name}' is not an active attribute`);
  const location = first + Number(element) * type.columns + Number(column);
  const [enumName, TypedArray] = STORED_TYPES[stored];
  const data = new TypedArray(
    rows.flatMap((row) => row.slice(start, start + type.rows)).map((text) => parseStored(stored, text)),
  );
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffers(1)[0]);
  gl.bufferData(gl.ARRAY_BUFFER, data.byteLength, data, gl.STATIC_DRAW);
  if (type.scalar === 'double') gl.vertexAttribLPointer(location, type.rows, gl[enumName], 0, 0);
  else if (type.scalar === 'float' || type.scalar === 'half')
    gl.vertexAttribPointer(location, type.rows, gl[enumName], false, 0, 0);
  else gl.vertexAttribIPointer(location, type.rows, gl[enumName], 0, 0);
  gl.enableVertexAttribArray(location);
  return type.rows;
}

export function loadVertexData(session: Session, lines: string[]): void {
  const { gl } = session;
  [session.vertexArray] = gl.createVertexArrays(1);
  gl.bindVertexArray(session.vertexArray);
  if (lines.length === 0 || session.linkFailure !== null) return;
  const [headers, ...rows] = lines.map((line) => line.split(' '));
  const width = headers.reduce((start, header) => start + loadColumn(session, header, rows, start), 0);
  if (rows.some((row) => row.length < width)) fail(`a row has fewer than ${width} values`);
  session.vertexCount = rows.length;
}
