// Random uniform and storage blocks: the shader reads each scalar from where the API says that it is, and Mesa agrees.
import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import type { GLContext } from '../../src/doors/desktop/index.js';
import { bindNewBuffer, buildProgram, openGl, readBuffer } from '../support/gl.js';
import { createMesaContext, hasMesa } from '../support/mesa.js';

const SETTINGS = { seed: Number(process.env.GLASSBOX_SEED ?? 140), numRuns: Number(process.env.GLASSBOX_RUNS ?? 25) };

interface Member {
  type: string | Member[];
  lengths: number[];
  layout: string;
}

const BASIC = 'float int uint double vec2 ivec3 uvec4 dvec2 dvec3 mat2 mat3 mat2x3 mat4x2 dmat2 dmat3x2'.split(' ');
const members = (depth: number): fc.Arbitrary<Member[]> =>
  fc.array(
    fc.record({
      type: depth === 0 ? fc.constantFrom(...BASIC) : fc.oneof(fc.constantFrom(...BASIC), members(depth - 1)),
      lengths: fc.constantFrom([], [], [], [2], [3], [2, 2]),
      layout: fc.constantFrom('', '', 'row_major', 'column_major', 'align = 64'),
    }),
    { minLength: 1, maxLength: 3 },
  );
const blocks = fc.record({
  heading: fc.constantFrom('std140) uniform', 'std140, row_major) buffer', 'std430) buffer'),
  list: members(2),
});

/** The array of the innermost basic type that a scalar lies in, as the API names it, and its place there. */
interface Scalar {
  resource: string;
  element: number;
  column: number;
  row: number;
  type: string;
  expression: string;
}

function scalarsOf({ type, lengths }: Member, path: string, resource = path, element = 0): Scalar[] {
  if (lengths.length > 0) {
    const innermost = lengths.length === 1 && typeof type === 'string';
    const rest = { type, lengths: lengths.slice(1), layout: '' };
    return [...Array(lengths[0]).keys()].flatMap((index) =>
      scalarsOf(rest, `${path}[${index}]`, `${path}[${innermost ? 0 : index}]`, innermost ? index : 0),
    );
  }
  if (typeof type !== 'string') return type.flatMap((member, index) => scalarsOf(member, `${path}.m${index}`));
  const [first = 1, second = first] = type.match(/\d/g)?.map(Number) ?? [];
  const columns = type.includes('mat') ? first : 1;
  return Array.from({ length: columns * second }, (_, index) => {
    const [column, row] = [Math.floor(index / second), index % second];
    return {
      resource,
      element,
      column,
      row,
      type,
      expression: path + (columns > 1 ? `[${column}]` : '') + (second > 1 ? `[${row}]` : ''),
    };
  });
}

function sourceOf(heading: string, list: Member[], scalars: Scalar[]): string {
  const structs: string[] = [];
  const declare = (each: Member[], top: boolean): string =>
    each
      .map(({ type, lengths, layout }, index) => {
        const body = typeof type === 'string' ? null : declare(type, false);
        const name = body === null ? type : `S${structs.push(`struct S${structs.length + 1} { ${body} };`)}`;
        return `${top && layout ? `layout(${layout})` : ''} ${name} m${index}${lengths.map((length) => `[${length}]`).join('')};`;
      })
      .join(' ');
  const block = declare(list, true);
  const firstWord = ({ type, expression }: Scalar): string =>
    type[0] === 'd'
      ? `unpackDouble2x32(${expression}).x`
      : /^[iu]/.test(type)
        ? `uint(${expression})`
        : `floatBitsToUint(${expression})`;
  return `${structs.join('\n')} layout(local_size_x = 1) in; layout(${heading} Block { ${block} };
    layout(std430, binding = 1) buffer Results { uint results[]; };
    void main() { ${scalars.map((scalar, index) => `results[${index}] = ${firstWord(scalar)};`).join('\n')} }`;
}

/** In words. A storage block lists only the first element of a top-level array of aggregates. */
function reportedPlaces(gl: GLContext, program: number, inStorage: boolean, scalars: Scalar[]): number[] {
  const list = inStorage ? gl.BUFFER_VARIABLE : gl.UNIFORM;
  return scalars.map(({ resource, element, column, row, type }) => {
    const [, name, topLevel = '0'] = (inStorage && /^(m\d)\[(\d)\]/.exec(resource)) || [];
    const index = gl.getProgramResourceIndex(program, list, name ? resource.replace(/\[\d\]/, '[0]') : resource);
    const properties = [
      gl.OFFSET,
      gl.ARRAY_STRIDE,
      gl.MATRIX_STRIDE,
      gl.IS_ROW_MAJOR,
      ...(inStorage ? [gl.TOP_LEVEL_ARRAY_STRIDE] : []),
    ];
    const values = new Int32Array(5);
    gl.getProgramResourceiv(program, list, index, properties.length, properties, 5, null, values);
    const [offset, arrayStride, matrixStride, rowMajor, topLevelStride] = values;
    const [major, minor] = rowMajor ? [row, column] : [column, row];
    return (
      (offset +
        Number(topLevel) * topLevelStride +
        element * arrayStride +
        major * matrixStride +
        minor * (type[0] === 'd' ? 8 : 4)) /
      4
    );
  });
}

/** Every word of the block holds its own number, so what the shader reads says where it read it. */
function readPlaces(gl: GLContext, program: number, target: number, count: number): number[] {
  const ONE = 0x3f800000;
  gl.bindBufferBase(
    target,
    0,
    bindNewBuffer(
      gl,
      target,
      new Uint32Array(16384).map((_, word) => ONE + word),
    ),
  );
  const results = bindNewBuffer(gl, gl.SHADER_STORAGE_BUFFER, count * 4);
  gl.bindBufferBase(gl.SHADER_STORAGE_BUFFER, 1, results);
  gl.useProgram(program);
  gl.dispatchCompute(1, 1, 1);
  gl.memoryBarrier(gl.ALL_BARRIER_BITS);
  return readBuffer(gl, results, Uint32Array).map((word) => word - ONE);
}

it('lays blocks out as it reports, and as Mesa does', () => {
  const gl = openGl();
  const mesa = hasMesa() ? createMesaContext() : null;
  onTestFinished(() => mesa?.destroy());
  const property = fc.property(blocks, ({ heading, list }) => {
    const scalars = list.flatMap((member, index) => scalarsOf(member, `m${index}`));
    fc.pre(scalars.length < 200);
    const compute = sourceOf(heading, list, scalars);
    const inStorage = heading.endsWith('buffer');
    const program = buildProgram(gl, { compute });
    const places = reportedPlaces(gl, program, inStorage, scalars);
    expect(
      readPlaces(gl, program, inStorage ? gl.SHADER_STORAGE_BUFFER : gl.UNIFORM_BUFFER, scalars.length),
      compute,
    ).toEqual(places);
    // Mesa 22.3 places an aligned member by the block's matrix layout, ignoring that of the members before it.
    if (mesa && !compute.includes('align'))
      expect(places, compute).toEqual(reportedPlaces(mesa, buildProgram(mesa, { compute }), inStorage, scalars));
  });
  fc.assert(property, SETTINGS);
});
