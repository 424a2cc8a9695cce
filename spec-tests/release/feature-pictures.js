// Desktop scenes that each spread the variants of one feature over a grid.
import { drawCover, useNewProgram } from '../../examples/program.js';
import { randomSequence } from '../../bench/scenes/scene.js';

const CELL = 32;
const COLUMNS = 4;

function inCells(gl, variants, draw) {
  variants.forEach((variant, index) => {
    gl.viewport((index % COLUMNS) * CELL, Math.floor(index / COLUMNS) * CELL, CELL, CELL);
    draw(variant, index);
  });
}

function noise(length) {
  const random = randomSequence();
  return Uint8Array.from({ length }, () => random() * 256);
}

function bindNewTexture(gl, target) {
  const [texture] = gl.genTextures(1);
  gl.bindTexture(target, texture);
  return texture;
}

function bindNoise(gl, format = gl.RGBA8, size = 16) {
  bindNewTexture(gl, gl.TEXTURE_2D);
  gl.texImage2D(gl.TEXTURE_2D, 0, format, size, size, 0, gl.RGBA, gl.UNSIGNED_BYTE, noise(size * size * 4));
  gl.generateMipmap(gl.TEXTURE_2D);
}

const showLookup = (gl, sampler, lookup) =>
  drawCover(
    gl,
    `#version 450\nuniform ${sampler} image; in vec2 uv; out vec4 color; void main() { color = ${lookup}; }`,
  );

/** Makes a program current that scatters vertices with differing depths, colours and sizes. */
function useScatter(gl, qualifier = 'smooth', color = 'tint') {
  useNewProgram(gl, {
    [gl.VERTEX_SHADER]: `#version 450
      ${qualifier} out vec4 tint;
      void main() {
        uint seed = uint(gl_VertexID + 1) * 2654435761u;
        tint = unpackUnorm4x8((seed ^ seed >> 15) * 2246822519u);
        gl_Position = vec4(tint.gbr * 2.2 - 1.1, 1) * (0.5 + 2.0 * tint.a);
        gl_PointSize = 1.0 + 6.0 * tint.r;
      }`,
    [gl.FRAGMENT_SHADER]: `#version 450\n${qualifier} in vec4 tint; out vec4 color; void main() { color = ${color}; }`,
  });
  gl.bindVertexArray(gl.createVertexArrays(1)[0]);
}

/** Runs `draw` on a target of the given format, and copies the result to the screen. */
function offscreen(gl, format, samples, draw) {
  const [framebuffer] = gl.createFramebuffers(1);
  const [color] = gl.createRenderbuffers(1);
  const side = CELL * COLUMNS;
  gl.namedRenderbufferStorageMultisample(color, samples, format, side, side);
  gl.namedFramebufferRenderbuffer(framebuffer, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, color);
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  gl.clearBufferfv(gl.COLOR, 0, [0.2, 0.4, 0.6, 0.8]);
  draw();
  gl.bindFramebuffer(gl.FRAMEBUFFER, 0);
  gl.blitNamedFramebuffer(framebuffer, 0, 0, 0, side, side, 0, 0, side, side, gl.COLOR_BUFFER_BIT, gl.NEAREST);
}

const words = (text) => text.split(/\s+/);

function blendFactors(gl) {
  const factors = words(`ZERO ONE SRC_COLOR ONE_MINUS_SRC_COLOR DST_COLOR ONE_MINUS_DST_COLOR SRC_ALPHA
    ONE_MINUS_SRC_ALPHA DST_ALPHA ONE_MINUS_DST_ALPHA CONSTANT_COLOR ONE_MINUS_CONSTANT_ALPHA SRC_ALPHA_SATURATE`);
  const equations = words('FUNC_ADD FUNC_SUBTRACT FUNC_ADD FUNC_REVERSE_SUBTRACT FUNC_ADD MIN MAX');
  useScatter(gl);
  gl.enable(gl.BLEND);
  gl.blendColor(0.9, 0.3, 0.6, 0.4);
  inCells(gl, factors, (factor, index) => {
    gl.blendFunc(gl[factor], gl[factors[(index + 5) % 12]]);
    gl.blendEquation(gl[equations[index % equations.length]]);
    gl.drawArrays(gl.TRIANGLES, 0, 36);
  });
}

export const FEATURE_OPTIONS = { width: CELL * COLUMNS, height: CELL * COLUMNS };

export const FEATURES = {
  'texture formats'(gl) {
    const formats = words(`R8 RG8 RGB8 RGBA8 SRGB8_ALPHA8 RGB565 RGBA4 RGB5_A1 RGB10_A2 RGBA16 RGBA8_SNORM R16F RGBA16F
      RGBA32F R11F_G11F_B10F RGB9_E5`);
    inCells(gl, formats, (format) => {
      bindNoise(gl, gl[format]);
      showLookup(gl, 'sampler2D', 'texture(image, uv * 0.7)');
    });
  },
  'compressed formats'(gl) {
    const blockBytes = {
      RED_RGTC1: 8,
      SIGNED_RG_RGTC2: 16,
      RGBA_BPTC_UNORM: 16,
      RGB_BPTC_UNSIGNED_FLOAT: 16,
      RGB8_ETC2: 8,
      RGBA8_ETC2_EAC: 16,
      RG11_EAC: 16,
    };
    inCells(gl, Object.entries(blockBytes), ([format, bytes]) => {
      bindNewTexture(gl, gl.TEXTURE_2D);
      gl.compressedTexImage2D(gl.TEXTURE_2D, 0, gl[`COMPRESSED_${format}`], 32, 32, 0, 64 * bytes, noise(64 * bytes));
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
      showLookup(gl, 'sampler2D', 'texture(image, uv)');
    });
  },
  'minification filters and anisotropy'(gl) {
    const filters = words(
      'NEAREST LINEAR NEAREST_MIPMAP_NEAREST LINEAR_MIPMAP_NEAREST NEAREST_MIPMAP_LINEAR LINEAR_MIPMAP_LINEAR',
    );
    bindNoise(gl, gl.RGBA8, 64);
    inCells(gl, [...filters, filters[5], filters[5]], (filter, index) => {
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl[filter]);
      gl.texParameterf(gl.TEXTURE_2D, gl.TEXTURE_MAX_ANISOTROPY, [4, 16][index - filters.length] ?? 1);
      showLookup(gl, 'sampler2D', 'texture(image, vec2(uv.x - 0.5, 1) * 0.2 / (1.1 - uv.y))');
    });
  },
  'wrap modes'(gl) {
    bindNoise(gl, gl.RGBA8, 5);
    gl.texParameterfv(gl.TEXTURE_2D, gl.TEXTURE_BORDER_COLOR, [1, 0.5, 0, 1]);
    inCells(gl, words('REPEAT MIRRORED_REPEAT CLAMP_TO_EDGE CLAMP_TO_BORDER MIRROR_CLAMP_TO_EDGE'), (mode) => {
      for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, axis, gl[mode]);
      showLookup(gl, 'sampler2D', 'texture(image, uv * 3.3 - 1.4)');
    });
  },
  'a volume texture'(gl) {
    bindNewTexture(gl, gl.TEXTURE_3D);
    gl.texImage3D(gl.TEXTURE_3D, 0, gl.RGBA8, 8, 8, 8, 0, gl.RGBA, gl.UNSIGNED_BYTE, noise(2048));
    gl.generateMipmap(gl.TEXTURE_3D);
    showLookup(gl, 'sampler3D', 'texture(image, vec3(uv, uv.x + uv.y) / (1.05 - uv.y))');
  },
  'blend factors and equations': (gl) => offscreen(gl, gl.RGBA8, 0, () => blendFactors(gl)),
  'blending in half floats': (gl) => offscreen(gl, gl.RGBA16F, 0, () => blendFactors(gl)),
  'blending in sRGB': (gl) =>
    offscreen(gl, gl.SRGB8_ALPHA8, 0, () => {
      gl.enable(gl.FRAMEBUFFER_SRGB);
      blendFactors(gl);
      gl.disable(gl.FRAMEBUFFER_SRGB);
    }),
  'interpolation qualifiers and alpha to coverage, multisampled': (gl) =>
    offscreen(gl, gl.RGBA8, 4, () =>
      inCells(gl, words('smooth flat noperspective centroid sample smooth'), (qualifier, index) => {
        if (index === 5) gl.enable(gl.SAMPLE_ALPHA_TO_COVERAGE);
        useScatter(gl, qualifier);
        gl.drawArrays(gl.TRIANGLES, 0, 24);
      }),
    ),
  'lines and polygon outlines'(gl) {
    useScatter(gl);
    gl.polygonMode(gl.FRONT_AND_BACK, gl.LINE);
    inCells(gl, words('LINES LINE_STRIP LINE_LOOP TRIANGLE_FAN LINES LINE_STRIP'), (mode, index) => {
      gl.lineWidth(index < 4 ? 1 : 3);
      gl.drawArrays(gl[mode], index * 10, 10);
    });
  },
  points(gl) {
    useScatter(gl, 'smooth', 'vec4(gl_PointCoord, tint.ba)');
    gl.enable(gl.PROGRAM_POINT_SIZE);
    gl.drawArrays(gl.POINTS, 0, 300);
  },
  'depth, stencil and logic operations'(gl) {
    useScatter(gl);
    for (const test of [gl.DEPTH_TEST, gl.STENCIL_TEST]) gl.enable(test);
    gl.clear(gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
    gl.stencilOp(gl.KEEP, gl.INCR, gl.INVERT);
    gl.drawArrays(gl.TRIANGLES, 0, 60);
    gl.stencilFunc(gl.EQUAL, 1, 1);
    gl.enable(gl.COLOR_LOGIC_OP);
    gl.logicOp(gl.XOR);
    gl.drawArrays(gl.TRIANGLES, 60, 60);
  },
};
