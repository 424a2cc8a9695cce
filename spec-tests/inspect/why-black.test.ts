import { describe, expect, it } from 'vitest';
import { getDevice } from '../../src/engine/device/index.js';
import { inspect } from '../../src/tools/inspect/index.js';
import { bindNewBuffer, buildProgram, openGl, readBuffer } from '../support/gl.js';

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const TRIANGLE = [-0.8, -0.8, 0, 0.8, -0.8, 0, 0, 0.8, 0];
const VERTEX = `layout(location = 0) in vec3 position; layout(location = 1) in vec3 shade; out vec3 light;
  layout(location = 0) uniform mat4 model; layout(location = 1) uniform mat4 view; uniform vec3 offset;
  void main() { light = shade; gl_Position = view * model * vec4(position + offset, 1); }`;
const FRAGMENT = `in vec3 light; out vec4 color; uniform sampler2D image; layout(location = 2) uniform vec4 tint; uniform vec4 glow;
  void main() { color = texture(image, vec2(0.5)) * tint * vec4(light, 1) + glow; }`;

const clear = (gl) => gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
const draw = (gl) => gl.drawArrays(gl.TRIANGLES, 0, 3);
const pixels = (gl) => gl.readPixels(0, 0, 16, 16, gl.RGBA, gl.UNSIGNED_BYTE);
const causesOf = (gl) =>
  inspect(gl)
    .whyBlack()
    .map(({ cause }) => cause);
const upload = (gl, values) =>
  gl.bufferData(gl.ARRAY_BUFFER, values.length * 4, new Float32Array(values), gl.STATIC_DRAW);
const texel = (gl, size, data) =>
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, size, size, 0, gl.RGBA, gl.UNSIGNED_BYTE, data);

function use(gl, fragment = FRAGMENT, others = {}) {
  gl.useProgram(buildProgram(gl, { vertex: VERTEX, fragment, ...others }));
  for (const location of [0, 1]) gl.uniformMatrix4fv(location, 1, false, IDENTITY);
}

function offscreen(gl) {
  const [framebuffer] = gl.createFramebuffers(1);
  const [color] = gl.createRenderbuffers(1);
  gl.namedRenderbufferStorage(color, gl.RGBA16F, 16, 16);
  gl.namedFramebufferRenderbuffer(framebuffer, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, color);
  gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, framebuffer);
  return framebuffer;
}

/** A lit, textured triangle that is ready to draw, in a context that is not for debugging. */
function working(options = {}) {
  const gl = openGl({ width: 16, height: 16, debug: false, ...options });
  use(gl);
  gl.uniform4f(2, 1, 0.5, 0.25, 1);
  gl.bindVertexArray(gl.genVertexArrays(1)[0]);
  for (const [location, values] of [
    [1, Array(9).fill(1)],
    [0, TRIANGLE],
  ] as const) {
    bindNewBuffer(gl, gl.ARRAY_BUFFER, new Float32Array(values));
    gl.vertexAttribPointer(location, 3, gl.FLOAT, false, 0, 0);
    gl.enableVertexAttribArray(location);
  }
  gl.bindTexture(gl.TEXTURE_2D, gl.genTextures(1)[0]);
  texel(gl, 1, [255, 255, 255, 255]);
  clear(gl);
  return gl;
}

const blend = (gl, source, destination) => [gl.enable(gl.BLEND), gl.blendFunc(gl[source], gl[destination])];
const moved = (axis, by) => TRIANGLE.map((value, index) => (index % 3 === axis ? value + by : value));
const onWhite = (gl) => [gl.clearColor(1, 1, 1, 1), clear(gl)];
const OUT = 'out vec4 color;';

/** The causes, what is done before the draw, and what the first message says. */
const BROKEN_BEFORE: Record<string, [string, (gl: any) => unknown, RegExp?]> = {
  'no program': ['no-program', (gl) => gl.useProgram(0)],
  'no vertex array': ['draw-error', (gl) => gl.bindVertexArray(0), /no vertex array/],
  'an incomplete framebuffer': ['draw-error', (gl) => gl.bindFramebuffer(gl.FRAMEBUFFER, gl.genFramebuffers(1)[0])],
  'rasterizer discard': ['rasterizer-discard', (gl) => gl.enable(gl.RASTERIZER_DISCARD)],
  'the wrong winding': ['culled', (gl) => [gl.enable(gl.CULL_FACE), gl.frontFace(gl.CW)]],
  'an empty viewport': ['viewport', (gl) => gl.viewport(0, 0, 0, 0)],
  'a viewport off the screen': ['viewport', (gl) => gl.viewport(100, 0, 16, 16)],
  'a scissor box in a corner': ['scissor', (gl) => [gl.enable(gl.SCISSOR_TEST), gl.scissor(0, 15, 1, 1)]],
  'culling and an empty viewport': [
    'culled viewport',
    (gl) => [gl.enable(gl.CULL_FACE), gl.cullFace(gl.FRONT), gl.viewport(0, 0, 0, 0)],
  ],
  'vertices off to the right': ['clipped', (gl) => [gl.enable(gl.CULL_FACE), upload(gl, moved(0, 5))], /right of/],
  'vertices past the far plane': ['clipped', (gl) => upload(gl, moved(2, 3)), /far plane/],
  'vertices behind the camera': ['clipped', (gl) => gl.uniformMatrix4fv(1, 1, false, IDENTITY.with(15, -1)), /behind/],
  'vertices on one line': ['degenerate', (gl) => upload(gl, [0, 0, 0, 0.2, 0.2, 0, 0.5, 0.5, 0])],
  'an unset matrix': ['unset-matrix', (gl) => gl.uniformMatrix4fv(1, 1, false, Array(16).fill(0)), /mat4 view/],
  'two unset matrices': [
    'unset-matrix unset-matrix',
    (gl) => [0, 1].map((at) => gl.uniformMatrix4fv(at, 1, false, Array(16).fill(0))),
  ],
  'NaN in a matrix': ['not-a-number', (gl) => gl.uniformMatrix4fv(0, 1, false, IDENTITY.with(0, NaN)), /model/],
  'positions not enabled': ['attribute-disabled', (gl) => gl.disableVertexAttribArray(0), /position/],
  'colors not enabled': ['attribute-disabled', (gl) => gl.disableVertexAttribArray(1), /shade/],
  'a buffer sized in elements': ['attribute-data', (gl) => upload(gl, TRIANGLE.slice(0, 3)), /past the end/],
  'a buffer never filled': ['attribute-data', (gl) => gl.bufferData(gl.ARRAY_BUFFER, 36, null, gl.STATIC_DRAW)],
  'a stride of 0 in DSA': ['attribute-data', (gl) => gl.bindVertexBuffer(0, 2, 0, 0), /stride/],
  'no mipmaps': ['incomplete-texture', (gl) => texel(gl, 2, Array(16).fill(255)), /texture 1 is incomplete/],
  'no texture on the unit': ['incomplete-texture', (gl) => gl.bindTexture(gl.TEXTURE_2D, 0), /no texture is bound/],
  'a texture never filled': ['black-texture', (gl) => texel(gl, 1, null)],
  'an unset color': ['unset-uniform unset-uniform', (gl) => gl.uniform4f(2, 0, 0, 0, 0), /glow|tint/],
  'an unbound uniform block': [
    'uniform-block',
    (gl) => use(gl, `${OUT} uniform Look { vec4 paint; }; void main() { color = paint; }`),
    /Look/,
  ],
  'a shader that writes black': ['black-output', (gl) => use(gl, `${OUT} void main() { color = vec4(0, 0, 0, 1); }`)],
  'an output at the wrong location': [
    'black-output',
    (gl) => use(gl, `layout(location = 1) ${OUT} void main() { color = vec4(1); }`),
    /no output/,
  ],
  'a shader that discards': [
    'discarded',
    (gl) => use(gl, `${OUT} void main() { if (gl_FragCoord.x > 0) discard; color = vec4(1); }`),
  ],
  'a silent geometry shader': [
    'empty-draw',
    (gl) =>
      use(gl, `${OUT} void main() { color = vec4(1); }`, {
        geometry:
          'layout(triangles) in; layout(triangle_strip, max_vertices = 3) out; void main() { gl_Position = gl_in[0].gl_Position; EmitVertex(); }',
      }),
  ],
  'depth cleared to 0': ['depth-test', (gl) => [gl.enable(gl.DEPTH_TEST), gl.clearDepth(0), clear(gl)]],
  'depthFunc GREATER': ['depth-test', (gl) => [gl.enable(gl.DEPTH_TEST), gl.depthFunc(gl.GREATER)]],
  'depth not cleared between frames': [
    'depth-test',
    (gl) => [gl.enable(gl.DEPTH_TEST), draw(gl), gl.clear(gl.COLOR_BUFFER_BIT)],
  ],
  'a sky on the far plane with LESS': [
    'depth-test',
    (gl) => [gl.enable(gl.DEPTH_TEST), upload(gl, moved(2, 1))],
    /LEQUAL/,
  ],
  'a stencil that nothing matches': [
    'stencil-test',
    (gl) => [gl.enable(gl.STENCIL_TEST), gl.stencilFunc(gl.EQUAL, 1, 255)],
  ],
  'a stencil that is written only on failure': [
    'stencil-test',
    (gl) => [gl.enable(gl.STENCIL_TEST), gl.stencilFunc(gl.EQUAL, 1, 255), gl.stencilOp(gl.REPLACE, gl.KEEP, gl.KEEP)],
  ],
  'clear black, blended over white': [
    'blending',
    (gl) => [
      onWhite(gl),
      blend(gl, 'SRC_ALPHA', 'ONE_MINUS_SRC_ALPHA'),
      use(gl, `${OUT} void main() { color = vec4(0); }`),
    ],
  ],
  'an unset color on white': ['unset-uniform unset-uniform', (gl) => [onWhite(gl), gl.uniform4f(2, 0, 0, 0, 0)]],
  'a texture never filled, on white': ['black-texture', (gl) => [onWhite(gl), texel(gl, 1, null)]],
  'a color mask': ['color-mask', (gl) => gl.colorMask(false, false, false, true)],
  'a mask on the only lit channel': [
    'color-mask',
    (gl) => [gl.uniform4f(2, 1, 0, 0, 1), gl.colorMask(false, true, true, true)],
  ],
  'no draw buffer': ['no-color-buffer', (gl) => gl.drawBuffer(gl.NONE)],
  'blending with alpha 0': [
    'blending',
    (gl) => [blend(gl, 'SRC_ALPHA', 'ONE_MINUS_SRC_ALPHA'), gl.uniform4f(2, 1, 1, 1, 0)],
    /alpha is 0/,
  ],
  'multiplying a black background': ['blending', (gl) => blend(gl, 'DST_COLOR', 'ZERO')],
  'the color of the background': [
    'same-as-background',
    (gl) => [gl.uniform4f(2, 1, 1, 1, 1), gl.clearColor(1, 1, 1, 1), clear(gl)],
  ],
  'a framebuffer left bound': ['offscreen', offscreen],
};

const BROKEN_DRAWS: Record<string, [string, (gl: any) => unknown]> = {
  'no draw': ['no-draw', () => {}],
  'a count of 0': ['empty-draw', (gl) => gl.drawArrays(gl.TRIANGLES, 0, 0)],
  'a count of triangles': ['empty-draw', (gl) => gl.drawArrays(gl.TRIANGLES, 0, 1)],
  'a clear after the draw': ['cleared', (gl) => [gl.enable(gl.DEPTH_TEST), draw(gl), clear(gl)]],
  'a color set after the draw': [
    'changed-later',
    (gl) => [gl.uniform4f(2, 0, 0, 0, 0), draw(gl), gl.uniform4f(2, 1, 1, 1, 1)],
  ],
  'a draw too large to run': ['over-budget', (gl) => gl.drawArraysInstanced(gl.TRIANGLES, 0, 2 ** 30, 2 ** 30)],
  'a destroyed context': ['context-lost', (gl) => gl.destroy()],
  'the wrong index type': [
    'indices',
    (gl) => [
      bindNewBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, new Uint32Array([0, 1, 2])),
      gl.drawElements(gl.TRIANGLES, 3, gl.UNSIGNED_SHORT, 0),
    ],
  ],
};

const WORKING: Record<string, (gl: any) => unknown> = {
  'a plain draw': draw,
  'depth testing and culling': (gl) => [gl.enable(gl.DEPTH_TEST), gl.enable(gl.CULL_FACE), draw(gl)],
  'a draw that changes the stencil it tests': (gl) => [
    gl.enable(gl.STENCIL_TEST),
    gl.stencilFunc(gl.EQUAL, 0, 255),
    gl.stencilOp(gl.KEEP, gl.KEEP, gl.INCR),
    draw(gl),
  ],
  'blending with depth writes': (gl) => [
    gl.enable(gl.DEPTH_TEST),
    blend(gl, 'SRC_ALPHA', 'ONE_MINUS_SRC_ALPHA'),
    gl.uniform4f(2, 1, 1, 1, 0.5),
    draw(gl),
  ],
  'multiplying a gray background': (gl) => [
    gl.clearColor(0.5, 0.5, 0.5, 1),
    clear(gl),
    blend(gl, 'DST_COLOR', 'ZERO'),
    draw(gl),
  ],
  'a constant attribute': (gl) => [gl.disableVertexAttribArray(1), gl.vertexAttrib3f(1, 0, 1, 0), draw(gl)],
  'a black shape on white': (gl) => [
    gl.clearColor(1, 1, 1, 1),
    clear(gl),
    use(gl, `${OUT} void main() { color = vec4(0, 0, 0, 1); }`),
    draw(gl),
  ],
  'black ink from a uniform': (gl) => [onWhite(gl), gl.uniform4f(2, 0, 0, 0, 1), draw(gl)],
  'black ink from a texture': (gl) => [onWhite(gl), texel(gl, 1, [0, 0, 0, 255]), draw(gl)],
  'lines and points': (gl) => [gl.drawArrays(gl.LINE_LOOP, 0, 3), gl.drawArrays(gl.POINTS, 0, 3)],
  'a partial color mask': (gl) => [gl.colorMask(true, false, false, true), draw(gl)],
  'a failed draw before a good one': (gl) => [gl.drawArrays(99, 0, 3), gl.getError(), draw(gl)],
  'cleaning up after the draw': (gl) => [
    draw(gl),
    gl.useProgram(0),
    gl.deleteVertexArrays(1, [1]),
    gl.deleteBuffers(2, [1, 2]),
  ],
  'a matrix changed for the next draw': (gl) => [draw(gl), gl.uniformMatrix4fv(0, 1, false, Array(16).fill(0))],
  'a blit to the screen': (gl) => {
    const framebuffer = offscreen(gl);
    draw(gl);
    gl.blitNamedFramebuffer(framebuffer, 0, 0, 0, 16, 16, 0, 0, 16, 16, gl.COLOR_BUFFER_BIT, gl.NEAREST);
  },
};

describe('whyBlack', () => {
  it.each(Object.keys(BROKEN_BEFORE))('names %s', (name) => {
    const [causes, breakIt, words = /./] = BROKEN_BEFORE[name];
    const gl = working();
    breakIt(gl);
    draw(gl);
    gl.getError();
    expect(causesOf(gl).join(' ')).toBe(causes);
    expect(inspect(gl).whyBlack()[0].message).toMatch(words);
  });

  it.each(Object.keys(BROKEN_DRAWS))('names %s', (name) => {
    const gl = working();
    BROKEN_DRAWS[name][1](gl);
    expect(causesOf(gl)).toEqual([BROKEN_DRAWS[name][0]]);
  });

  it.each(Object.keys(WORKING))('names nothing for %s', (name) => {
    for (const samples of [0, 4]) {
      if (samples && name.includes('blit')) continue;
      const gl = working({ samples });
      WORKING[name](gl);
      expect(causesOf(gl)).toEqual([]);
      expect(new Set(pixels(gl)).size).toBeGreaterThan(1);
    }
  });

  it('names a loop that never ends', () => {
    const gl = working({ loopBudget: 100 });
    use(gl, `${OUT} void main() { color = vec4(1); while (gl_FragCoord.x > 0) color.r += 1; }`);
    draw(gl);
    expect(causesOf(gl)).toEqual(['endless-loop']);
  });

  it('changes no pixel, buffer, query, message or memory', () => {
    const gl = working({ debug: true });
    use(
      gl,
      `${OUT} layout(binding = 0) buffer Tally { uint count; }; void main() { atomicAdd(count, 1u); color = vec4(0.2); }`,
    );
    const tally = bindNewBuffer(gl, gl.SHADER_STORAGE_BUFFER, 4);
    gl.bindBufferBase(gl.SHADER_STORAGE_BUFFER, 0, tally);
    blend(gl, 'ONE', 'ONE');
    const [query] = gl.genQueries(1);
    gl.beginQuery(gl.SAMPLES_PASSED, query);
    draw(gl);
    const observe = () => [
      pixels(gl),
      readBuffer(gl, tally),
      inspect(gl).toJSON(),
      getDevice().allocatedBytes,
      gl.getIntegerv(gl.DEBUG_LOGGED_MESSAGES),
    ];
    const before = observe();
    expect(causesOf(gl)).toEqual([]);
    expect(observe()).toEqual(before);
    gl.endQuery(gl.SAMPLES_PASSED);
    expect(gl.getQueryObjectuiv(query, gl.QUERY_RESULT)).toEqual([pixels(gl).filter(Boolean).length / 4]);
  });
});
