// Each object under test lies between two canaries: a stray read shows their bytes, and a stray write changes them.
import { describe, expect, it, onTestFinished } from 'vitest';
import { createContext } from '../../src/doors/desktop/index.js';
import { bindNewBuffer, capturePoints, GREEN, openGl, pixelAt, readBuffer, useNewProgram } from '../support/gl.js';

const WILD = [
  -1,
  -4,
  -17,
  16,
  17,
  64,
  100,
  1 << 14,
  1 << 28,
  1 << 30,
  2 ** 31 - 1,
  -(2 ** 31),
  -(2 ** 30),
  0x3fffffff,
  0x7fc00000,
  0x7f800000,
];
const wild = `const int WILD[16] = int[](${WILD.map((value) => `int(${value >>> 0}u)`)});`;
const SEVENS = new Uint8Array(1024).fill(7);

/** The canaries are another context's. There are enough to fill the gaps that the object could go into. */
function betweenCanaries(make) {
  const other = createContext({ width: 1, height: 1 });
  const addCanaries = () =>
    Array.from({ length: 200 }, () => bindNewBuffer(other, other.ARRAY_BUFFER, new Uint8Array(64).fill(0xa5)));
  const canaries = addCanaries();
  const made = make();
  canaries.push(...addCanaries());
  onTestFinished(() => {
    expect(new Set(canaries.flatMap((canary) => readBuffer(other, canary)))).toEqual(new Set([0xa5]));
    other.destroy();
  });
  return made;
}

const sevens = (gl, target) => betweenCanaries(() => bindNewBuffer(gl, target, SEVENS.subarray(0, 64)));

/** Runs `statement` with every pair of wild `i` and `j`, and gives the values that it leaves in `seen`. */
function seenBy(gl, declarations, statement) {
  const compute = `layout(local_size_x = 16, local_size_y = 16) in; ${wild} ${declarations}
    layout(std430, binding = 7) buffer Results { uint results[]; };
    void main() {
      int i = WILD[gl_LocalInvocationID.x], j = WILD[gl_LocalInvocationID.y]; uint seen = 0u;
      ${statement}
      results[gl_LocalInvocationIndex] = seen;
    }`;
  useNewProgram(gl, { compute });
  const results = bindNewBuffer(gl, gl.SHADER_STORAGE_BUFFER, 1024);
  gl.bindBufferBase(gl.SHADER_STORAGE_BUFFER, 7, results);
  gl.dispatchCompute(1, 1, 1);
  return [...new Set(readBuffer(gl, results, Uint32Array))].sort();
}

const expectOwn = (values, ...own) => expect(values.filter((value) => ![0, ...own].includes(value))).toEqual([]);

describe('a wild subscript', () => {
  it('stays in the bound range of a storage buffer', () => {
    const gl = openGl();
    const buffer = betweenCanaries(() => bindNewBuffer(gl, gl.SHADER_STORAGE_BUFFER, SEVENS));
    gl.bindBufferRange(gl.SHADER_STORAGE_BUFFER, 0, buffer, 256, 64);
    const block = 'struct Row { uint cells[3]; }; layout(std430) buffer Rows { Row rows[]; };';
    expectOwn(seenBy(gl, block, 'seen = rows[i].cells[j];'), 0x07070707);
    seenBy(gl, block, 'rows[i].cells[j] = 1u; atomicAdd(rows[j].cells[i], 1u);');
    expect(new Set(readBuffer(gl, buffer).filter((_, offset) => offset < 256 || offset >= 320))).toEqual(new Set([7]));
  });

  it('stays in a uniform or atomic counter buffer that is too small', () => {
    const gl = openGl();
    gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, sevens(gl, gl.UNIFORM_BUFFER));
    gl.bindBufferBase(gl.ATOMIC_COUNTER_BUFFER, 0, sevens(gl, gl.ATOMIC_COUNTER_BUFFER));
    expectOwn(seenBy(gl, 'uniform Table { uvec4 rows[200]; };', 'seen = rows[i][j];'), 0x07070707);
    const counters = 'layout(binding = 0, offset = 60) uniform atomic_uint counters[8];';
    expectOwn(seenBy(gl, counters, 'seen = atomicCounterIncrement(counters[i]) >> 24;'), 7);
  });

  it.each([
    ['a private array', 'uint before[40], target[40], after[40];'],
    ['a shared array', 'shared uint before[40], target[40], after[40];'],
  ])('stays in %s', (_, arrays) => {
    const statement = 'target[i] = 5u; barrier(); seen = before[j] + after[j] + before[39 - (j & 3)] + after[j & 3];';
    expect(seenBy(openGl(), arrays, statement)).toEqual([0]);
  });
});

describe.each([
  ['1D', 'i', [4]],
  ['2D', 'ivec2(i, j)', [4, 4]],
  ['3D', 'ivec3(i & 1, j, i)', [2, 2, 2]],
  ['2DArray', 'ivec3(j & 1, 0, i)', [2, 2, 2]],
])('wild coordinates in a %s texture', (kind, at, size) => {
  function bindSevens(gl) {
    const [texture] = gl.createTextures(gl[`TEXTURE_${kind.replace('Array', '_ARRAY')}`], 1);
    betweenCanaries(() => gl[`textureStorage${size.length}D`](texture, 1, gl.RGBA8, ...size));
    gl.clearTexImage(texture, 0, gl.RGBA, gl.UNSIGNED_BYTE, SEVENS);
    gl.bindTextureUnit(0, texture);
    gl.bindImageTexture(0, texture, 0, true, 0, gl.READ_WRITE, gl.RGBA8);
    return texture;
  }

  it('fetch, load and store nothing outside it', () => {
    const gl = openGl();
    bindSevens(gl);
    const declarations = `uniform sampler${kind} map; layout(rgba8) uniform image${kind} image;`;
    const reads = `texelFetch(map, ${at}, 0).x + texelFetch(map, ${at} * 0, j).x + imageLoad(image, ${at}).x`;
    expectOwn(
      seenBy(gl, declarations, `seen = uint(round((${reads}) * 255.0)); imageStore(image, ${at}, vec4(7.0 / 255.0));`),
      7,
      14,
      21,
    );
  });

  it('sample nothing outside it', () => {
    const gl = openGl();
    const texture = bindSevens(gl);
    for (const wrap of [gl.REPEAT, gl.MIRRORED_REPEAT, gl.CLAMP_TO_EDGE]) {
      for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T, gl.TEXTURE_WRAP_R])
        gl.textureParameteri(texture, axis, wrap);
      const lookup = `textureLod(map, intBitsToFloat(${at}) - 1e9 * ${at}, intBitsToFloat(j))`;
      expectOwn(seenBy(gl, `uniform sampler${kind} map;`, `seen = uint(round(${lookup}.x * 255.0));`), 7);
    }
  });
});

describe('vertices', () => {
  function captureAttribute(gl) {
    const vertex =
      'layout(location = 0) in uint given; layout(xfb_offset = 0) out uint seen; void main() { seen = given; }';
    useNewProgram(gl, { vertex });
    sevens(gl, gl.ARRAY_BUFFER);
    gl.vertexAttribIPointer(0, 1, gl.UNSIGNED_INT, 0, 0);
    gl.enableVertexAttribArray(0);
    return (draw) => capturePoints(gl, draw, Uint32Array, 256);
  }

  it('come from their own buffer, whatever the index, base, offset or instance', () => {
    const gl = openGl();
    const capture = captureAttribute(gl);
    betweenCanaries(() => bindNewBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, Int32Array.from(WILD)));
    const seen = WILD.flatMap((value) => {
      bindNewBuffer(gl, gl.DRAW_INDIRECT_BUFFER, Int32Array.of(40, 2, value, value, value));
      return capture(() => {
        gl.drawElementsBaseVertex(gl.POINTS, 40, gl.UNSIGNED_INT, 0, value);
        gl.drawArraysIndirect(gl.POINTS, 0);
        gl.drawElementsIndirect(gl.POINTS, gl.UNSIGNED_INT, 0);
        gl.vertexAttribDivisor(0, 1);
        gl.drawArraysInstancedBaseInstance(gl.POINTS, 0, 1, 20, value);
        gl.vertexAttribDivisor(0, 0);
        gl.vertexAttribIPointer(0, 1, gl.UNSIGNED_INT, 2048, (value >>> 0) * 4);
        gl.drawArrays(gl.POINTS, 1 << 21, 9);
        gl.vertexAttribIPointer(0, 1, gl.UNSIGNED_INT, 0, 0);
      });
    });
    expect(new Set(seen)).toEqual(new Set([0, 0x07070707]));
  });

  it('are captured only as far as there is room', () => {
    const gl = openGl();
    useNewProgram(gl, { vertex: 'layout(xfb_offset = 0) out ivec3 seen; void main() { seen = ivec3(0); }' });
    const buffer = sevens(gl, gl.TRANSFORM_FEEDBACK_BUFFER);
    gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    gl.beginTransformFeedback(gl.POINTS);
    gl.drawArrays(gl.POINTS, 0, 1000);
    gl.endTransformFeedback();
    expect(readBuffer(gl, buffer)).toEqual([...Array(60).fill(0), 7, 7, 7, 7]);
  });

  it.each([0, 4])('at NaN, infinite and huge places touch only the scissor box (%i samples)', (samples) => {
    const gl = betweenCanaries(() => openGl({ width: 8, height: 8, samples }));
    const vertex = `const uint ODD[11] = uint[](0u, 0x7fc00000u, 0x7f800000u, 0xff800000u, 0x7f7fffffu, 0xff7fffffu, 1u, 0x3f800000u, 0xbf000000u, 0x4f000000u, 0x3f800000u);
      void main() {
        uvec4 picks = (uint(gl_VertexID) * uvec4(2654435761u, 2246822519u, 3266489917u, 668265263u) >> 9) % 11u;
        gl_Position = uintBitsToFloat(uvec4(ODD[picks.x], ODD[picks.y], ODD[picks.z], ODD[picks.w]));
        gl_PointSize = gl_ClipDistance[0] = uintBitsToFloat(ODD[(picks.x + picks.y) % 11u]);
      }`;
    useNewProgram(gl, { vertex, fragment: GREEN });
    gl.scissor(2, 2, 4, 4);
    for (const capability of [gl.SCISSOR_TEST, gl.PROGRAM_POINT_SIZE, gl.DEPTH_CLAMP, gl.CLIP_DISTANCE0]) {
      gl.enable(capability);
      for (const mode of [gl.POINTS, gl.LINE_STRIP, gl.TRIANGLE_STRIP]) gl.drawArrays(mode, 0, 5000);
    }
    const drawn = Array.from({ length: 64 }, (_, index) => pixelAt(gl, index % 8, index >> 3)[1] > 0);
    expect(drawn).toEqual(drawn.map((_, index) => [index % 8, index >> 3].every((place) => place >= 2 && place < 6)));
  });
});

it('divides by zero, and the lowest integer by -1, without a trap', () => {
  const statement =
    'seen = uint(i / (j >> 31) + i % (j >> 31)) + uint(i) / uint(j >> 31) + uint(1.0 / float(j >> 31)); seen = min(seen | 1u, 1u);';
  expect(seenBy(openGl(), '', statement)).toEqual([1]);
});

describe('memory that another context used', () => {
  it('reads as zero in every kind of new storage', () => {
    const earlier = openGl({ width: 64, height: 64 });
    earlier.clearColor(1, 1, 1, 1);
    earlier.clear(earlier.COLOR_BUFFER_BIT | earlier.DEPTH_BUFFER_BIT);
    bindNewBuffer(earlier, earlier.ARRAY_BUFFER, new Uint8Array(1 << 18).fill(0xa5));
    const arrays = 'uint own[500]; shared uint all[500];';
    seenBy(earlier, arrays, 'for (int n = 0; n < 500; n++) own[n] = all[n] = 9u; seen = own[i] + all[j];');
    earlier.destroy();

    const gl = openGl({ width: 64, height: 64 });
    const seen = [
      gl.readPixels(0, 0, 64, 64, gl.RGBA, gl.UNSIGNED_BYTE),
      readBuffer(gl, bindNewBuffer(gl, gl.ARRAY_BUFFER, 1 << 16)),
    ];
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 64, 64, 0, gl.RGBA, gl.UNSIGNED_BYTE, null);
    seen.push(
      gl.getTexImage(gl.TEXTURE_2D, 0, gl.RGBA, gl.UNSIGNED_BYTE),
      seenBy(gl, arrays, 'seen = own[i] + all[j];'),
    );
    expect(seen.map((values) => [...new Set(values)])).toEqual([[0], [0], [0], [0]]);
  });
});

describe('the view from a map', () => {
  it.each(['unmapNamedBuffer', 'deleteBuffers', 'namedBufferData', 'destroy'])('is detached by %s', (command) => {
    const gl = openGl();
    const buffer = bindNewBuffer(gl, gl.ARRAY_BUFFER, 64);
    const view = gl.mapNamedBuffer(buffer, gl.READ_WRITE);
    gl[command](...(command === 'deleteBuffers' ? [1, [buffer]] : [buffer, 64, null, gl.STATIC_DRAW]));
    expect(view.byteLength).toBe(0);
  });

  it.each(['deleteBuffers', 'destroy'])('reaches no other object after %s, if it is persistent', (command) => {
    const gl = openGl();
    const [buffer] = gl.createBuffers(1);
    gl.namedBufferStorage(buffer, 64, null, gl.MAP_WRITE_BIT | gl.MAP_PERSISTENT_BIT);
    const view = gl.mapNamedBufferRange(buffer, 0, 64, gl.MAP_WRITE_BIT | gl.MAP_PERSISTENT_BIT);
    gl[command](1, [buffer]);
    betweenCanaries(() => {});
    view.fill(1);
  });
});
