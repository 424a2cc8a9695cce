import { bindNewBuffer, COVER, useNewProgram } from '../support/gl.js';
import { compute, drawFrom, drawInto, itFinds, shade, show, storage, texture, TRIANGLE, type Pair } from './support.js';

const SHARED = 'shared uint tile[8];';
const IMAGE = 'layout(rgba8, binding = 0) uniform image2D canvas;';
const PAINT = 'for (int y = 0; y < 2; y++) imageStore(canvas, ivec2(i % 4u, i / 4u * 2u + y), vec4(1));';

function bindImage(gl, isFilled: boolean, access = gl.READ_WRITE): number {
  const name = texture(gl, isFilled);
  gl.bindImageTexture(0, name, 0, false, 0, access, gl.RGBA8);
  return name;
}

function inScissor(gl, width: number, work: () => void): void {
  gl.enable(gl.SCISSOR_TEST);
  gl.scissor(0, 0, width, 4);
  work();
  gl.disable(gl.SCISSOR_TEST);
}

const inCompute = (message: RegExp, mistake: string, mended: string, declarations = '', groups = 1): Pair => [
  message,
  (gl, pick) => {
    storage(gl);
    compute(gl, pick(mistake, mended), declarations, groups);
  },
];

itFinds('contents', {
  'undefined-buffer: vertices that were never uploaded': [
    /attribute 0 reads bytes of buffer 1 .*reaches vertex 2/,
    (gl, pick) => {
      const buffer = bindNewBuffer(gl, gl.ARRAY_BUFFER, 64);
      gl.bufferSubData(gl.ARRAY_BUFFER, 0, pick(16, 24), TRIANGLE);
      drawFrom(gl, buffer);
    },
  ],
  'undefined-buffer: vertices that were invalidated': [
    /since invalidated/,
    (gl, pick) => {
      const buffer = bindNewBuffer(gl, gl.ARRAY_BUFFER, new Float32Array([...TRIANGLE, 0, 0]));
      gl.invalidateBufferSubData(buffer, pick(0, 24), 8);
      drawFrom(gl, buffer);
    },
  ],
  'undefined-buffer: a copy of what was never written': [
    /buffer 2/,
    (gl, pick) => {
      const source = bindNewBuffer(gl, gl.ARRAY_BUFFER, pick<any>(24, TRIANGLE));
      const copy = bindNewBuffer(gl, gl.ARRAY_BUFFER, TRIANGLE);
      gl.copyNamedBufferSubData(source, copy, 8, 8, 8);
      drawFrom(gl, copy);
    },
  ],
  'undefined-buffer: a member of a uniform block': [
    /tint reads bytes of buffer 1/,
    (gl, pick) => {
      gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, bindNewBuffer(gl, gl.UNIFORM_BUFFER, 32));
      gl.bufferSubData(gl.UNIFORM_BUFFER, pick(0, 16), 16, new Float32Array(4));
      shade(gl, 'color = tint;', 'layout(std140) uniform Look { vec4 spare; vec4 tint; };');
    },
  ],
  'undefined-buffer: a counter that was never zeroed': [
    /reads bytes of buffer 1.*invocation \(0, 0, 0\) of work group \(0, 0, 0\)/,
    (gl, pick) => {
      storage(gl, pick<any>(4, new Uint32Array(1)));
      compute(gl, 'atomicAdd(data[0], 1u);');
    },
  ],
  'undefined-buffer: storage that an earlier dispatch left out': [
    /data\[i\] reads.*work group \(1, 0, 0\)/,
    (gl, pick) => {
      storage(gl, 64);
      compute(gl, 'data[i] = i;', '', pick(1, 2));
      gl.memoryBarrier(gl.SHADER_STORAGE_BARRIER_BIT);
      compute(gl, 'data[i] = data[i] + 1u;', '', 2);
    },
  ],
  'undefined-buffer: indices that were never uploaded': [
    /indices reads bytes of buffer 2.*byte 2/,
    (gl, pick) =>
      drawFrom(gl, bindNewBuffer(gl, gl.ARRAY_BUFFER, TRIANGLE), () => {
        bindNewBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, 8);
        gl.bufferSubData(gl.ELEMENT_ARRAY_BUFFER, 0, pick(2, 3), new Uint8Array([0, 1, 2]));
        gl.drawElements(gl.TRIANGLES, 3, gl.UNSIGNED_BYTE, 0);
      }),
  ],
  'undefined-buffer: more vertices than transform feedback recorded': [
    /vertex 2/,
    (gl, pick) => {
      const buffer = bindNewBuffer(gl, gl.ARRAY_BUFFER, 64);
      useNewProgram(gl, { vertex: 'layout(xfb_offset = 0) out vec2 at; void main() { at = vec2(gl_VertexID); }' });
      gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
      gl.enable(gl.RASTERIZER_DISCARD);
      gl.beginTransformFeedback(gl.POINTS);
      gl.drawArrays(gl.POINTS, 0, pick(2, 3));
      gl.endTransformFeedback();
      gl.disable(gl.RASTERIZER_DISCARD);
      drawFrom(gl, buffer);
    },
  ],
  'undefined-image: a texture with no data': [
    /texelFetch\(picture, .* reads texels of texture 1/,
    (gl, pick) => {
      texture(gl, pick(false, true));
      show(gl);
    },
  ],
  'undefined-image: the empty part of an atlas': [
    /pixel \(2, 0\)/,
    (gl, pick) => {
      gl.textureSubImage2D(texture(gl, false), 0, 0, 0, 2, 4, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(32));
      show(gl, `textureLod(picture, ${pick('gl_FragCoord.xy / 4.0', 'vec2(0.375)')}, 0.0)`);
    },
  ],
  'undefined-image: mipmaps that were never made': [
    /level 1 of texture 1/,
    (gl, pick) => {
      texture(gl, true, 3);
      show(gl, `textureLod(picture, vec2(0.5), ${pick(1, 0)})`);
    },
  ],
  'undefined-image: the part of a target that no draw covered': [
    /pixel \(3, 0\)/,
    (gl, pick) => {
      drawInto(gl, texture(gl, false));
      inScissor(gl, 2, () => gl.clear(gl.COLOR_BUFFER_BIT));
      inScissor(gl, pick(3, 4), () => shade(gl, ''));
      show(gl);
    },
  ],
  'undefined-image: blending onto a target that was never cleared': [
    /readPixels reads texels of texture 1/,
    (gl, pick) => {
      drawInto(gl, texture(gl, false));
      gl.enable(gl.BLEND);
      gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
      shade(gl, `color.a = ${pick(0.5, 1)};`);
      gl.readPixels(0, 0, 4, 4, gl.RGBA, gl.UNSIGNED_BYTE);
    },
  ],
  'undefined-image: an attachment that was invalidated, and then blitted': [
    /texture 1/,
    (gl, pick) => {
      const copy = drawInto(gl, texture(gl, true));
      const source = drawInto(gl, texture(gl, true));
      const invalidate = () => gl.invalidateNamedFramebufferData(source, 1, [gl.COLOR_ATTACHMENT0]);
      const blit = () => gl.blitNamedFramebuffer(source, copy, 0, 0, 4, 4, 0, 0, 4, 4, gl.COLOR_BUFFER_BIT, gl.NEAREST);
      for (const step of pick([invalidate, blit], [blit, invalidate])) step();
      gl.bindTextureUnit(0, 1);
      show(gl);
    },
  ],
  'undefined-image: a depth buffer that was never cleared': [
    /the depth test reads texels of texture 2/,
    (gl, pick) => {
      const framebuffer = drawInto(gl, texture(gl, true));
      gl.namedFramebufferTexture(framebuffer, gl.DEPTH_ATTACHMENT, texture(gl, false, 1, gl.DEPTH24_STENCIL8), 0);
      gl.clear(pick(gl.COLOR_BUFFER_BIT, gl.DEPTH_BUFFER_BIT));
      gl.enable(gl.DEPTH_TEST);
      shade(gl, '');
    },
  ],
  'undefined-image: texels that a dispatch left out': [
    /pixel \(3, 0\)/,
    (gl, pick) => {
      bindImage(gl, false);
      compute(gl, `if (i % 4u < ${pick(3, 4)}u) ${PAINT}`, IMAGE);
      gl.memoryBarrier(gl.TEXTURE_FETCH_BARRIER_BIT);
      show(gl);
    },
  ],
  'fetch-out-of-range: a texel beside the texture': [
    /outside the texture.*pixel \(3, 0\)/,
    (gl, pick) => {
      texture(gl, true);
      show(gl, `texelFetch(picture, ivec2(${pick('i + 1', 'min(i + 1, 3)')}, 0), 0)`);
    },
  ],
  'buffer-out-of-range: more invocations than elements': inCompute(
    /data\[i\] is out of range.*work group \(2, 0, 0\)/,
    'data[i] = 1u;',
    'if (i < data.length()) data[i] = 1u;',
    '',
    3,
  ),
  'unset-shared: a shared total that starts from nothing': inCompute(
    /atomicAdd\(tile\[0\], i\) reads shared memory before it is set/,
    'atomicAdd(tile[0], i); barrier(); data[i] = tile[0];',
    'if (i == 0u) tile[0] = 0u; barrier(); atomicAdd(tile[0], i); barrier(); data[i] = tile[0];',
    SHARED,
  ),
  'image-access: a store to an image bound for reading': [
    /writes the image canvas.*READ_ONLY/,
    (gl, pick) => {
      bindImage(gl, true, pick(gl.READ_ONLY, gl.WRITE_ONLY));
      compute(gl, PAINT, IMAGE);
    },
  ],
  'overlapping-copy: a blit onto its own source': [
    /overlap in the default framebuffer/,
    (gl, pick) => gl.blitFramebuffer(0, 0, 2, 2, pick(1, 2), 0, pick(3, 4), 2, gl.COLOR_BUFFER_BIT, gl.NEAREST),
  ],
});

/** A dispatch writes a buffer or an image; then comes the wrong barrier or the right one, and a read. */
function needs(bit: string, target: 'buffer' | 'image', read: (gl, name: number) => unknown): Pair {
  const scene = (gl, pick): void => {
    const name = target === 'buffer' ? storage(gl) : bindImage(gl, true);
    compute(gl, target === 'buffer' ? 'data[i] = 1u;' : PAINT, IMAGE);
    gl.memoryBarrier(pick(0xffef & ~gl[bit], gl[bit]));
    read(gl, name);
  };
  return [new RegExp(`${bit} is missing: .*(buffer|texture) 1`), scene];
}

itFinds('barriers', {
  'missing-barrier: vertices': needs('VERTEX_ATTRIB_ARRAY_BARRIER_BIT', 'buffer', drawFrom),
  'missing-barrier: indices': needs('ELEMENT_ARRAY_BARRIER_BIT', 'buffer', (gl, buffer) => {
    shade(gl, '');
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, buffer);
    gl.drawElements(gl.TRIANGLES, 3, gl.UNSIGNED_INT, 0);
  }),
  'missing-barrier: an indirect draw': needs('COMMAND_BARRIER_BIT', 'buffer', (gl, buffer) => {
    shade(gl, '');
    gl.bindBuffer(gl.DRAW_INDIRECT_BUFFER, buffer);
    gl.drawArraysIndirect(gl.POINTS, 0);
  }),
  'missing-barrier: a uniform block': needs('UNIFORM_BARRIER_BIT', 'buffer', (gl, buffer) => {
    gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, buffer);
    shade(gl, 'color = tint;', 'uniform Look { vec4 tint; };');
  }),
  'missing-barrier: the next dispatch': needs('SHADER_STORAGE_BARRIER_BIT', 'buffer', (gl) =>
    compute(gl, 'data[i + 8u] = data[i];'),
  ),
  'missing-barrier: a read by the program': needs('BUFFER_UPDATE_BARRIER_BIT', 'buffer', (gl, buffer) =>
    gl.getNamedBufferSubData(buffer, 0, 4),
  ),
  'missing-barrier: a mapping': needs('BUFFER_UPDATE_BARRIER_BIT', 'buffer', (gl, buffer) =>
    gl.mapNamedBuffer(buffer, gl.READ_ONLY),
  ),
  'missing-barrier: an upload': needs('PIXEL_BUFFER_BARRIER_BIT', 'buffer', (gl, buffer) => {
    const name = texture(gl, true);
    gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, buffer);
    gl.textureSubImage2D(name, 0, 0, 0, 4, 4, gl.RGBA, gl.UNSIGNED_BYTE, 0);
  }),
  'missing-barrier: a sampler': needs('TEXTURE_FETCH_BARRIER_BIT', 'image', (gl) => show(gl)),
  'missing-barrier: an image load': needs('SHADER_IMAGE_ACCESS_BARRIER_BIT', 'image', (gl) =>
    shade(gl, 'color = imageLoad(canvas, ivec2(i));', IMAGE),
  ),
  'missing-barrier: getTextureImage': needs('TEXTURE_UPDATE_BARRIER_BIT', 'image', (gl, name) =>
    gl.getTextureImage(name, 0, gl.RGBA, gl.UNSIGNED_BYTE, 64, new Uint8Array(64)),
  ),
  'missing-barrier: readPixels': needs('FRAMEBUFFER_BARRIER_BIT', 'image', (gl, name) => {
    drawInto(gl, name);
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE);
  }),
  'missing-barrier: only the words that were written': [
    /SHADER_STORAGE_BARRIER_BIT/,
    (gl, pick) => {
      storage(gl);
      compute(gl, 'data[i] = 1u;');
      compute(gl, `data[i + ${pick(0, 8)}u] += 1u;`);
    },
  ],
});

itFinds('races', {
  'data-race: a neighbour read with no barrier': inCompute(
    /race on tile\[.*line 4 of the compute shader/,
    'tile[i] = 0u; barrier(); tile[i] = i + 1u; data[i] = tile[7u - i];',
    'tile[i] = i; barrier(); data[i] = tile[7u - i];',
    SHARED,
  ),
  'data-race: a write while others still read': inCompute(
    /read by one invocation and written by another/,
    'tile[i] = i; barrier(); uint next = tile[min(i + 1u, 7u)]; tile[i] = next; barrier(); data[i] = tile[i];',
    'tile[i] = i; barrier(); for (uint s = 4u; s > 0u; s /= 2u) { if (i < s) tile[i] += tile[i + s]; barrier(); } data[i] = tile[0];',
    SHARED,
  ),
  'data-race: different values written to one word': inCompute(
    /written by two invocations/,
    'data[0] = i;',
    'data[0] = 7u;',
  ),
  'data-race: a count without an atomic': inCompute(
    /race on data\[0\]/,
    'data[0] = data[0] + 1u;',
    'atomicAdd(data[0], 1u);',
  ),
  'data-race: a word of another work group': inCompute(
    /work group \(1, 0, 0\)/,
    'data[i] = 1u; barrier(); if (i == 8u) data[8] = data[0] + 1u;',
    'data[i] = 1u; barrier(); if (i == 8u) data[8] = data[9] + 1u;',
    '',
    2,
  ),
  'data-race: an image filtered in place': [
    /race on image/,
    (gl, pick) => {
      bindImage(gl, true);
      compute(
        gl,
        `ivec2 at = ivec2(i % 4u, i / 4u); imageStore(canvas, at, 0.5 * imageLoad(canvas, at + ivec2(0, ${pick(1, 0)})));`,
        IMAGE,
      );
    },
  ],
  'non-uniform-barrier: a return before a barrier': inCompute(
    /only some of the work group/,
    'if (i > 5u) return; barrier(); data[i] = 1u;',
    'if (i > 7u) return; barrier(); data[i] = 1u;',
    '',
    2,
  ),
});

function persistent(gl): [buffer: number, floats: Float32Array] {
  const [buffer] = gl.createBuffers(1);
  const flags = gl.MAP_WRITE_BIT | gl.MAP_PERSISTENT_BIT | gl.MAP_COHERENT_BIT;
  gl.namedBufferStorage(buffer, 48, null, flags);
  const bytes = gl.mapNamedBufferRange(buffer, 0, 48, flags);
  return [buffer, new Float32Array(bytes.buffer, bytes.byteOffset, 12).fill(0.5)];
}

itFinds('mappings', {
  'write-while-in-use: a persistent mapping written before the wait': [
    /wrote byte \d of buffer 1 .*drawArrays/,
    (gl, pick) => {
      const [buffer, floats] = persistent(gl);
      drawFrom(gl, buffer);
      const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
      const steps = [() => floats.set(TRIANGLE), () => gl.clientWaitSync(fence, gl.SYNC_FLUSH_COMMANDS_BIT, 1e9)];
      for (const step of pick(steps, steps.toReversed())) step();
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    },
  ],
  'write-while-in-use: the part of a ring that is being drawn': [
    /buffer 1/,
    (gl, pick) => {
      const [buffer, floats] = persistent(gl);
      drawFrom(gl, buffer);
      floats.set(TRIANGLE, pick(0, 6));
      gl.drawArrays(gl.TRIANGLES, pick(0, 3), 3);
    },
  ],
  'write-while-in-use: an unsynchronized mapping': [
    /buffer 1/,
    (gl, pick) => {
      drawFrom(gl, bindNewBuffer(gl, gl.ARRAY_BUFFER, new Float32Array(12)));
      gl.mapBufferRange(gl.ARRAY_BUFFER, pick(0, 24), 24, gl.MAP_WRITE_BIT | gl.MAP_UNSYNCHRONIZED_BIT).fill(1);
      gl.unmapBuffer(gl.ARRAY_BUFFER);
    },
  ],
  'unflushed-write: an explicit flush that is too short': [
    /byte 4 of buffer 1/,
    (gl, pick) => {
      bindNewBuffer(gl, gl.ARRAY_BUFFER, 8);
      gl.mapBufferRange(gl.ARRAY_BUFFER, 0, 8, gl.MAP_WRITE_BIT | gl.MAP_FLUSH_EXPLICIT_BIT).fill(1);
      gl.flushMappedBufferRange(gl.ARRAY_BUFFER, 0, pick(4, 8));
      gl.unmapBuffer(gl.ARRAY_BUFFER);
    },
  ],
});

const left = (message: RegExp, set: (gl) => unknown, use: (gl) => unknown): Pair => [
  message,
  (gl, pick) => pick([set, use], [use, set]).forEach((step) => step(gl)),
];
const noColors = (gl) => gl.colorMask(false, false, false, false);

itFinds('state and portability', {
  'masked-clear: depthMask(false)': left(
    /clear did nothing.*depthMask\(false\)/,
    (gl) => gl.depthMask(false),
    (gl) => gl.clear(gl.DEPTH_BUFFER_BIT),
  ),
  'masked-clear: stencilMask(0)': left(
    /stencilMask\(0\)/,
    (gl) => gl.stencilMask(0),
    (gl) => gl.clear(gl.STENCIL_BUFFER_BIT),
  ),
  'masked-clear: colorMask': left(/colorMask/, noColors, (gl) => gl.clear(gl.COLOR_BUFFER_BIT)),
  'leftover-state: a draw with RASTERIZER_DISCARD': left(
    /RASTERIZER_DISCARD/,
    (gl) => gl.enable(gl.RASTERIZER_DISCARD),
    (gl) => shade(gl, ''),
  ),
  'leftover-state: a draw that writes nothing': left(/colorMask/, noColors, (gl) => shade(gl, '')),
  'leftover-state: the viewport of a smaller framebuffer': [
    /viewport is still the 2×2/,
    (gl, pick) => {
      const [small] = gl.createTextures(gl.TEXTURE_2D, 1);
      gl.textureStorage2D(small, 1, gl.RGBA8, 2, 2);
      drawInto(gl, small);
      gl.viewport(0, 0, 2, 2);
      shade(gl, '');
      if (pick(false, true)) gl.viewport(0, 0, 2, 2);
      show(gl);
    },
  ],
  'texture/feedback-loop: a draw that reads its target with no textureBarrier': [
    /picture/,
    (gl, pick) => {
      drawInto(gl, texture(gl, true));
      if (pick(false, true)) gl.textureBarrier();
      shade(gl, 'color = 0.5 * texelFetch(picture, ivec2(gl_FragCoord), 0);', 'uniform sampler2D picture;');
    },
  ],
  'missing-attachment: a depth test with no depth buffer': [
    /there is no depth buffer in framebuffer 1/,
    (gl, pick) => {
      drawInto(gl, texture(gl, true));
      gl[pick('enable', 'disable')](gl.DEPTH_TEST);
      shade(gl, '');
    },
  ],
  'offset-alignment: a storage range at 144': [
    /offset 144, but drivers may demand a multiple of 256/,
    (gl, pick) => gl.bindBufferRange(gl.SHADER_STORAGE_BUFFER, 0, storage(gl, 512), pick(144, 256), 16),
  ],
  'offset-alignment: a uniform range, unless the program has asked for the alignment': [
    /UNIFORM_BUFFER_OFFSET_ALIGNMENT/,
    (gl, pick) =>
      gl.bindBufferRange(
        gl.UNIFORM_BUFFER,
        0,
        storage(gl, 512),
        pick(
          () => 16,
          () => gl.getIntegerv(gl.UNIFORM_BUFFER_OFFSET_ALIGNMENT)[0],
        )(),
        16,
      ),
  ],
  'wide-line: a line of width 3': [
    /3 pixels wide/,
    (gl, pick) => {
      gl.lineWidth(3);
      shade(gl, '');
      gl.drawArrays(pick(gl.LINES, gl.POINTS), 0, 2);
    },
  ],
  'unknown-uniform: a misspelt name': [
    /no uniform "tnit".*memory.test.ts.*Did you mean "tint"/,
    (gl, pick) => {
      const fragment = 'uniform vec4 tint, tin; out vec4 color; void main() { color = tint; }';
      const program = useNewProgram(gl, { vertex: COVER, fragment });
      gl.uniform4f(gl.getUniformLocation(program, pick('tnit', 'tin')), 1, 1, 1, 1);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    },
  ],
  'draw/attribute-past-buffer: a warning of debug contexts, told once': [
    /past the end/,
    (gl, pick) => {
      drawFrom(gl, bindNewBuffer(gl, gl.ARRAY_BUFFER, TRIANGLE));
      for (const count of pick([6, 9], [3])) gl.drawArrays(gl.TRIANGLES, 0, count);
    },
  ],
});
