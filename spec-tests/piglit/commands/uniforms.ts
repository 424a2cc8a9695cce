// Setting uniforms, in the default block or in a buffer, and current vertex attributes.
import type { Command, Session } from '../session.js';
import { fail, parseScalars, parseType, words } from '../support.js';

const SUFFIXES = { float: 'f', double: 'd', int: 'i', uint: 'ui' };

/** Every uniform block gets a buffer of its own, at the next binding point. */
export function createUniformBuffers(session: Session): void {
  const { gl } = session;
  let binding = 0;
  for (const program of new Set(session.programs.values())) {
    for (let block = 0; block < gl.getProgramiv(program, gl.ACTIVE_UNIFORM_BLOCKS)[0]; block++) {
      const [size] = gl.getActiveUniformBlockiv(program, block, gl.UNIFORM_BLOCK_DATA_SIZE);
      gl.uniformBlockBinding(program, block, binding);
      session.createBuffer(`uniform block ${block} of program ${program}`, gl.UNIFORM_BUFFER, binding++, size);
    }
  }
}

function parseValue(
  typeName: string,
  text: string,
): ReturnType<typeof parseType> & { data: ReturnType<typeof parseScalars> } {
  const type = parseType(typeName);
  const count = type.columns * type.rows;
  // Piglit reads a missing number as zero.
  return { ...type, data: parseScalars(type.scalar, [...words(text), ...Array(count).fill('0')].slice(0, count)) };
}

/** Returns false if the name is not that of a block's member. */
function setInBlock(session: Session, name: string, { data, rows, columns }: ReturnType<typeof parseValue>): boolean {
  const { gl, program } = session;
  const [, base, element = '0'] = /^(.*?)(?:\[(\d+)\])?$/.exec(name)!;
  const index = gl.getProgramResourceIndex(program, gl.UNIFORM, base);
  const query = (property: number): number => gl.getActiveUniformsiv(program, 1, [index], property)[0];
  if (index === gl.INVALID_INDEX || query(gl.UNIFORM_BLOCK_INDEX) < 0) return false;
  const buffer = session.buffer(
    `uniform block ${query(gl.UNIFORM_BLOCK_INDEX) + session.blockArrayIndex} of program ${program}`,
  );
  const start = query(gl.UNIFORM_OFFSET) + Number(element) * query(gl.UNIFORM_ARRAY_STRIDE);
  const size = data.BYTES_PER_ELEMENT;
  const strides = [query(gl.UNIFORM_MATRIX_STRIDE), size];
  const [columnStride, rowStride] = columns > 1 && query(gl.UNIFORM_IS_ROW_MAJOR) ? strides.reverse() : strides;
  for (let each = 0; each < data.length; each++) {
    const offset = start + Math.floor(each / rows) * columnStride + (each % rows) * rowStride;
    gl.namedBufferSubData(buffer, offset, size, data.slice(each, each + 1));
  }
  return true;
}

function setUniform(session: Session, typeName: string, name: string, text: string): void {
  const gl = session.gl as any;
  const program = session.requireProgram();
  const value = parseValue(typeName, text);
  const isLocation = /^\d+$/.test(name);
  if (!isLocation && setInBlock(session, name, value)) return;
  const location = isLocation ? Number(name) : gl.getUniformLocation(program, name);
  if (location < 0) fail('there is no such active uniform');
  const { scalar, columns, rows, data } = value;
  if (columns === 1) gl[`programUniform${rows}${SUFFIXES[scalar]}v`](program, location, 1, data);
  else
    gl[`programUniformMatrix${columns}${rows === columns ? '' : `x${rows}`}${SUFFIXES[scalar]}v`](
      program,
      location,
      1,
      false,
      data,
    );
}

function setAttribute(session: Session, typeName: string, name: string, text: string): void {
  const gl = session.gl as any;
  const { scalar, rows, data } = parseValue(typeName, text);
  const location = /^\d+$/.test(name) ? Number(name) : gl.getAttribLocation(session.requireProgram(), name);
  if (location < 0) fail('there is no such active attribute');
  gl[`vertexAttrib${scalar === 'float' ? '' : scalar === 'double' ? 'L' : 'I'}${rows}${SUFFIXES[scalar]}v`](
    location,
    data,
  );
}

export const UNIFORM_COMMANDS: Command[] = [
  [/^uniform (\w+) (\S+) (.+)$/, setUniform],
  [/^vertex attrib (\w+) (\S+) (.+)$/, setAttribute],
  [/^ubo array index (\d+)$/, (session, index) => (session.blockArrayIndex = Number(index))],
  // These tell a SPIR-V run where a member lies. With GLSL the same is asked of the program, by name.
  [/^block (?:binding|offset|array stride|matrix stride|row major) \d+$/, () => {}],
];
