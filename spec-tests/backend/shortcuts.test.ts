// Each way in which the device saves work must give the very bits of the plain way.
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { tuning } from '../../src/engine/codegen/tuning.js';
import { decodeHalf, encodeHalf, encodeUnsignedFloat } from '../../src/engine/formats/small-floats.js';
import { cover, renderFloats, useCover, useProgram } from '../pixels/drawing.js';
import { firstOf, noiseTexture, SAMPLED } from '../pixels/sampled-textures.js';
import * as support from '../pixels/support.js';
import { bindNewBuffer, useNewProgram } from '../support/gl.js';

const { between, bindNewFramebuffer, fitSize, forAll, oneOf, open, randomBytes, randomFrom, seeds, texture2D } =
  support;
const bytesOf = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength);
const expectSameBits = (a, b) => expect(bytesOf(a).equals(bytesOf(b))).toBe(true);

const wraps = oneOf('CLAMP_TO_EDGE CLAMP_TO_EDGE REPEAT CLAMP_TO_BORDER MIRROR_CLAMP_TO_EDGE MIRRORED_REPEAT');
const lookups = fc.record({
  target: oneOf('TEXTURE_2D TEXTURE_2D TEXTURE_3D TEXTURE_1D TEXTURE_2D_ARRAY'),
  format: oneOf('R8 RG8_SNORM SRGB8_ALPHA8 RGBA16 R16F RGB16F RGBA16F RGBA16F RGB32F R11F_G11F_B10F DEPTH_COMPONENT24'),
  halves: fc.constantFrom([0, 0x7bff], [0, 0x83ff], [0x7c00, 0xffff]),
  minFilter: oneOf('LINEAR LINEAR NEAREST LINEAR_MIPMAP_LINEAR'),
  wrap: fc.tuple(wraps, wraps, wraps),
  offset: between(-2, 2),
  seed: seeds,
});

test('a tuned kernel filters as the first one did', () => {
  const gl = open();
  const before = tuning.afterLookups;
  onTestFinished(() => void (tuning.afterLookups = before));
  tuning.afterLookups = 1;
  forAll(40, lookups, ({ target, format, halves, minFilter, wrap, offset, seed }) => {
    const isShadow = format.startsWith('DEPTH');
    if (isShadow) target = 'TEXTURE_2D';
    const size = fitSize(target, [16, 9, 6]);
    const texture = noiseTexture(gl, target, format, size, seed);
    if (format.endsWith('16F')) {
      const [rare, mask] = halves;
      const noise = new Uint16Array(randomBytes(seed, support.volume(size) * 8).buffer);
      const texels = noise.map((bits, index) => (index % 41 ? bits & mask & 0xfbff : rare));
      support.upload(gl, texture, target, 0, size, [gl.RGBA, gl.HALF_FLOAT, texels]);
    }
    gl.textureParameteri(texture, gl.TEXTURE_MIN_FILTER, gl[minFilter]);
    [...'STR'].forEach((axis, index) => gl.textureParameteri(texture, gl[`TEXTURE_WRAP_${axis}`], gl[wrap[index]]));
    if (isShadow) gl.textureParameteri(texture, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
    gl.bindTextureUnit(0, texture);
    const { type, coordinates, axes } = SAMPLED[target];
    const shift = offset ? `, ${firstOf(`ivec3(${offset})`, axes)}` : '';
    const lookup = (place) =>
      `vec4(texture${offset ? 'Offset' : ''}(image, ${firstOf(place, coordinates + +isShadow)}${shift}))`;
    useCover(
      gl,
      `// ${seed}
      uniform sampler${type}${isShadow ? 'Shadow' : ''} image; uniform vec3 far = vec3(1e9, -3e5, 7); out vec4 color;
      void main() {
        vec2 pixel = gl_FragCoord.xy;
        vec3 place = vec3(pixel.x * pixel.x * 0.0016 - 0.2, pixel.y * 0.047 - 0.23, 0.02 * (pixel.x + pixel.y) - 0.1);
        color = pixel.y < 30.0 ? ${lookup('place')} : ${lookup('far')};
      }`,
    );
    const draw = () => renderFloats(gl, [32, 32], () => cover(gl)).map((value) => (value === value ? value : NaN));
    const [first, , tuned] = [draw(), draw(), draw()];
    expectSameBits(tuned, first);
    gl.deleteTextures(1, [texture]);
  });
});

const steps = fc.record({
  depth: oneOf('LESS LESS GEQUAL ALWAYS'),
  blends: fc.boolean(),
  masks: fc.constantFrom(false, false, false, true),
  stencils: fc.boolean(),
  cutoff: fc.constantFrom(false, false, true),
  rewritesBlock: fc.boolean(),
  seed: seeds,
});

test.each([0, 4])('draws that share a batch, with %i samples, give what they give one at a time', (samples) => {
  const gl = open({ width: 80, height: 70, samples });
  const useShader = (cutoff) =>
    useProgram(
      gl,
      'layout(location = 0) in vec3 place; centroid out vec3 tint; void main() { tint = fract(place * 7.0); gl_Position = vec4(place, 1); }',
      `centroid in vec3 tint; layout(binding = 0) uniform Block { float alpha; }; out vec4 color;
      void main() { ${cutoff ? 'if (tint.r < 0.4) discard;' : ''} color = vec4(tint + fwidth(tint), alpha); }`,
    );
  useShader(false);
  gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, bindNewBuffer(gl, gl.UNIFORM_BUFFER, 16));
  const vertices = bindNewBuffer(gl, gl.ARRAY_BUFFER, 108);
  bindNewBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, 9);
  gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
  gl.enableVertexAttribArray(0);
  gl.enable(gl.DEPTH_TEST);
  gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
  gl.stencilFunc(gl.GREATER, 2, 255);
  gl.stencilOp(gl.KEEP, gl.INCR, gl.INCR);
  forAll(12, fc.array(steps, { minLength: 4, maxLength: 12 }), (list) => {
    const [together, apart] = [false, true].map((finishes) => {
      gl.colorMask(true, true, true, true);
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
      gl.bufferSubData(gl.UNIFORM_BUFFER, 0, 4, Float32Array.of(0.5));
      for (const { depth, blends, masks, stencils, cutoff, rewritesBlock, seed } of list) {
        const random = randomFrom(seed);
        const corners = new Float32Array(27).map(() => random() * 2 - 1);
        gl.bufferSubData(gl.ARRAY_BUFFER, 0, 108, corners);
        gl.bufferSubData(
          gl.ELEMENT_ARRAY_BUFFER,
          0,
          9,
          new Uint8Array(9).map(() => random() * 9),
        );
        if (rewritesBlock) gl.bufferSubData(gl.UNIFORM_BUFFER, 0, 4, Float32Array.of(random()));
        useShader(cutoff);
        support.setEnabled(gl, { BLEND: blends, STENCIL_TEST: stencils });
        gl.depthFunc(gl[depth]);
        gl.colorMask(true, !masks, true, true);
        gl.drawElements(gl.TRIANGLES, 9, gl.UNSIGNED_BYTE, 0);
        expectSameBits(gl.getNamedBufferSubData(vertices, 0, 108), corners);
        if (finishes) gl.finish();
      }
      return [gl.readPixels(0, 0, 80, 70, gl.RGBA, gl.UNSIGNED_BYTE), gl.getNamedBufferSubData(vertices, 0, 108)];
    });
    together.forEach((bytes, index) => expectSameBits(bytes, apart[index]));
  });
});

test('long rows of bytes are rearranged as short ones are', () => {
  const gl = open();
  gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
  gl.pixelStorei(gl.PACK_ALIGNMENT, 1);
  const orders = oneOf('RGB BGR RGBA BGRA');
  forAll(20, fc.tuple(between(66, 99), orders, orders, oneOf('RGB8 RGBA8')), ([width, from, to, format]) => {
    const texture = texture2D(gl, format, [width, 3]);
    const given = randomBytes(width, width * 3 * from.length);
    gl.textureSubImage2D(texture, 0, 0, 0, width, 3, gl[from], gl.UNSIGNED_BYTE, given);
    const read = new Uint8Array(width * 3 * to.length + 8);
    gl.getTextureImage(texture, 0, gl[to], gl.UNSIGNED_BYTE, read.length, read);
    const expected = read.map((_, index) => {
      const [pixel, channel] = [Math.floor(index / to.length), to[index % to.length]];
      if (pixel >= width * 3) return 0;
      return from.includes(channel) && format.includes(channel)
        ? given[pixel * from.length + from.indexOf(channel)]
        : 255;
    });
    expectSameBits(read, expected);
  });
});

test('a shader rounds to small floats as the host does, at and between every half', () => {
  const gl = open();
  const values = Float32Array.from({ length: 256 * 256 * 4 }, (_, index) => {
    const [here, next] = [0, 1].map((step) => decodeHalf((index >> 2) + step));
    return index % 4
      ? here + (Math.abs(next) < Infinity ? next - here : here / 2047) * [0, 0.49, 0.5, 0.51][index % 4]
      : here;
  });
  const source = texture2D(gl, 'R32F', [512, 512]);
  gl.textureSubImage2D(source, 0, 0, 0, 512, 512, gl.RED, gl.FLOAT, values);
  gl.bindTextureUnit(0, source);
  useCover(
    gl,
    'uniform sampler2D image; out vec4 color; void main() { color = texelFetch(image, ivec2(gl_FragCoord.xy), 0); }',
  );
  gl.viewport(0, 0, 512, 512);
  for (const [format, layout, type, codes, encode] of [
    ['R16F', gl.RED, gl.HALF_FLOAT, new Uint16Array(values.length), encodeHalf],
    [
      'R11F_G11F_B10F',
      gl.RGB,
      gl.UNSIGNED_INT_10F_11F_11F_REV,
      new Uint32Array(values.length),
      (value) => encodeUnsignedFloat(value, 6),
    ],
  ] as const) {
    bindNewFramebuffer(gl, { COLOR_ATTACHMENT0: texture2D(gl, format, [512, 512]) });
    cover(gl);
    gl.readPixels(0, 0, 512, 512, layout, type, codes);
    expect(values.find((value, index) => value === value && codes[index] !== encode(value))).toBeUndefined();
  }
});

test.each([
  [12, 3, 2],
  [5, 4, 3],
  [1, 8, 1],
])('a work group of %i×%i×%i keeps inside a short buffer', (x, y, z) => {
  const gl = open();
  const count = x * y * z;
  useNewProgram(gl, {
    compute: `layout(local_size_x = ${x}, local_size_y = ${y}, local_size_z = ${z}) in;
      layout(std430, binding = 0) buffer Words { uint words[]; }; shared uint kept[${z}][${y}][${x}];
      void main() {
        uvec3 id = gl_LocalInvocationID;
        kept[id.z][id.y][id.x] = words[gl_LocalInvocationIndex] + id.x + 100 * id.y + 10000 * id.z;
        barrier();
        words[gl_LocalInvocationIndex] = kept[id.z][${y - 1} - id.y][id.x];
      }`,
  });
  const buffer = bindNewBuffer(gl, gl.SHADER_STORAGE_BUFFER, new Uint32Array(count).fill(1e6));
  gl.bindBufferRange(gl.SHADER_STORAGE_BUFFER, 0, buffer, 0, (count - 2) * 4);
  gl.dispatchCompute(1, 1, 1);
  const expected = Array.from({ length: count }, (_, index) => {
    const [column, row, slice] = [index % x, y - 1 - (Math.floor(index / x) % y), Math.floor(index / x / y)];
    if (index >= count - 2) return 1e6;
    return ((slice * y + row) * x + column < count - 2 ? 1e6 : 0) + column + 100 * row + 10000 * slice;
  });
  expect([...new Uint32Array(gl.getNamedBufferSubData(buffer, 0, count * 4).buffer)]).toEqual(expected);
});
