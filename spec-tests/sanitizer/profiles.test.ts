import { CONTEXT } from '../../src/engine/commands/contexts/open-context.js';
import { describe, expect, it } from 'vitest';
import { createContext } from '../../src/doors/desktop/index.js';
import { inspect } from '../../src/tools/inspect/index.js';
import { COVER, GREEN, openGl, pixelAt, useNewProgram } from '../support/gl.js';
import { newBuffer, openWebGL } from '../webgl/support.js';
import { drawInto, findingsOf, itFinds, shade, show, storage, texture, TRIANGLE, type Pair } from './support.js';

const webgl =
  (version: number, attributes = {}) =>
  (sanitize: boolean) =>
    openWebGL(version, { sanitize, ...attributes });

function drawWebGL(gl, body: string, { precision = 'mediump', vertex = '', mode = gl.TRIANGLES } = {}): void {
  const program = gl.createProgram();
  const sources = [
    [gl.VERTEX_SHADER, `attribute vec4 at; void main() { gl_Position = at; ${vertex} }`],
    [gl.FRAGMENT_SHADER, `precision ${precision} float;\nvoid main() { float x = gl_FragCoord.x; ${body} }`],
  ];
  for (const [type, source] of sources) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  newBuffer(gl, gl.ARRAY_BUFFER, TRIANGLE);
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
  gl.enableVertexAttribArray(0);
  gl.drawArrays(mode, 0, 3);
}

const gray = (expression: string): string => `gl_FragColor = vec4(vec3(${expression}), 1);`;
const needsHighp = (message: RegExp, body: string): Pair => [
  message,
  (gl, pick) => drawWebGL(gl, body, { precision: pick('mediump', 'highp') }),
  webgl(1),
];

itFinds('WebGL', {
  'mediump-overflow: a product past 65,504': needsHighp(
    /passes 65,504, so it overflows where mediump is 16 bits.*line 2.*pixel \(3, 0\)/,
    `float far = x * 100.0; ${gray('sqrt(far * far) / 1000.0')}`,
  ),
  'mediump-overflow: the length of a long vector': needsHighp(/length/, gray('length(vec2(x * 100.0)) / 1000.0')),
  'mediump-overflow: unless infinity would do as well': [
    /65,504/,
    (gl, pick) =>
      drawWebGL(
        gl,
        `float far = x * 40000.0; ${gray(pick('far / 200000.0', 'min(far, 0.5) + step(9.0, far) + 1.0 / far'))}`,
      ),
    webgl(1),
  ],
  'mediump-overflow: a large constant, unless it stands for infinity': [
    /far passes 65,504/,
    (gl, pick) =>
      drawWebGL(
        gl,
        `float far = 100000.0; ${pick(gray('far / 200000.0'), `if (x > 2.0) far = x; ${gray('far == 100000.0 ? 0.0 : 1.0')}`)}`,
      ),
    webgl(1),
  ],
  'mediump-precision: the fraction of a large time': needsHighp(/fract/, gray('fract(x * 0.9 + 5000.0)')),
  'undefined-point-size: points with no size': [
    /gl_PointSize is never written.*nothing, or huge/,
    (gl, pick) => drawWebGL(gl, gray('1'), { mode: gl.POINTS, vertex: pick('', 'gl_PointSize = 1.0;') }),
    webgl(2),
  ],
  'not-premultiplied: a color above its alpha': [
    /pixel \(0, 3\) of the canvas is \(255, 0, 0, 128\)/,
    (gl, pick) => drawWebGL(gl, `gl_FragColor = vec4(${pick(1, 0.5)}, 0, 0, 0.5);`),
    webgl(2),
  ],
  'outside-domain: but not a variable that browsers set to zero': [
    /sqrt/,
    (gl, pick) => drawWebGL(gl, `float sum; sum += x; ${gray(pick('sqrt(-sum)', 'sum'))}`),
    webgl(2),
  ],
});

itFinds('the other profiles', {
  'mediump-overflow: an ES hash in the default integers': [
    /65,535/,
    (gl, pick) => {
      const head = '#version 300 es\nprecision highp float;';
      const body =
        'out vec4 color; void main() { uint h = uint(gl_FragCoord.x); h *= 747796405u; color = vec4(h >> 24) / 255.0; }';
      useNewProgram(gl, { vertex: head + COVER, fragment: head + pick('', 'precision highp int;') + body });
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    },
    (sanitize) => openGl({ profile: 'es', sanitize }),
  ],
  'unset-variable: an old shader between begin and end': [
    /glow is read/,
    (gl, pick) => {
      useNewProgram(gl, {
        fragment: `#version 110\nvoid main() { float glow${pick('', ' = 0.0')}; gl_FragColor = gl_Color + glow; }`,
      });
      gl.enable(gl.LIGHTING);
      gl.rectf(-1, -1, 1, 1);
    },
    (sanitize) => openGl({ profile: 'compatibility', sanitize }),
  ],
  'undefined-image: fixed function with an empty texture': [
    /fixed-function texturing reads texels of/,
    (gl, pick) => {
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 1, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, pick(null, new Uint8Array(4)));
      gl.enable(gl.TEXTURE_2D);
      gl.rectf(-1, -1, 1, 1);
    },
    (sanitize) => openGl({ profile: 'compatibility', sanitize }),
  ],
});

describe('findings', () => {
  const TWO_FAULTS = 'color.r = x < 1.0 ? log(x) : vec2(one, x)[i];';

  it('come through debug output, in the call at fault, once', () => {
    const gl = openGl({ debug: false, sanitize: true });
    const heard: [number, string][] = [];
    gl.debugMessageCallback(
      (_source, type, _id, _severity, _length, message) => void heard.push([type, message]),
      null,
    );
    shade(gl, 'color.r = sqrt(-x);');
    expect(heard).toEqual([
      [
        gl.DEBUG_TYPE_UNDEFINED_BEHAVIOR,
        expect.stringMatching(/^Warning in drawArrays: .*\[sanitizer\/outside-domain\]$/),
      ],
    ]);
  });

  it('are suppressed by name, with all that follows from them', () => {
    const gl = openGl({ sanitize: { suppress: ['outside-domain'] } });
    shade(gl, `${TWO_FAULTS} color.g = sqrt(-x);`);
    expect(findingsOf(gl).map(({ name }) => name)).toEqual(['subscript-out-of-range']);
    expect(() => createContext({ sanitize: { suppress: ['outside'] } })).toThrow(
      /no finding is called 'sanitizer\/outside'/,
    );
    expect(() => createContext({ sanitize: 'yes' as never })).toThrow(TypeError);
  });

  it('are told when a late draw has run, and name the same pixel with any number of threads', () => {
    const messages = [1, 4].map((threads) => {
      const gl = openGl({ sanitize: true, width: 256, height: 256, threads });
      gl.viewport(0, 0, 1, 1);
      const program = shade(gl, 'color.r = sqrt(one * (x - 70.0) * step(99.0, gl_FragCoord.y) + 0.0);');
      for (let draw = 0; draw < 270; draw++) gl.drawArrays(gl.TRIANGLES, 0, 3);
      gl.viewport(0, 0, 256, 256);
      gl.uniform1f(gl.getUniformLocation(program, 'one'), -1);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
      gl.finish();
      return findingsOf(gl).map(({ message }) => message);
    });
    expect(messages[0]).toEqual([
      expect.stringMatching(/pixel \(71, 99\) of the default framebuffer, in an earlier drawArrays/),
    ]);
    expect(messages[1]).toEqual(messages[0]);
  });

  it('leave a recording as it would be', () => {
    const [plain, checked] = [false, true].map((sanitize) => {
      const gl = openGl({ sanitize });
      const recording = inspect(gl).record();
      drawInto(gl, texture(gl, false));
      shade(gl, 'if (x < 1.0) discard; color.r = sqrt(1.0 - x / 2.0);');
      show(gl);
      recording.stop();
      return [recording.draws().length, recording.pixelHistory(1, 1), recording.traceFragment(0, 1, 1)];
    });
    expect(plain[0]).toBe(4);
    expect(checked).toEqual(plain);
  });

  it('cost a loop nothing of its budget', () => {
    const gl = openGl({ sanitize: true, loopBudget: 2100 });
    shade(
      gl,
      'vec4 sum = vec4(1); for (int n = 0; n < 999; n++) sum = sqrt(sum) * sum[n & 3] / sqrt(sum + x); color = sum + 1.0;',
    );
    expect([pixelAt(gl), gl[CONTEXT].history.errorCount]).toEqual([[255, 255, 255, 255], 0]);
  });

  it('say so of a shader that is too large to check', () => {
    const gl = openGl({ sanitize: true });
    shade(
      gl,
      'float a[60000]; a[i] = x; color.r = a[i]; float b[60000]; b[i] = x; color.g = b[i]; float c[60000]; c[i] = x; color.b = c[i];',
    );
    expect(findingsOf(gl).map(({ name }) => name)).toEqual(['unchecked-shader']);
  });
});

describe("limits: 'minimum'", () => {
  it.each([
    [{}, [16384, 1024, 16, 8, 256]],
    [{ version: '3.3' }, [1024, 1024, 16, 8, 256]],
    [{ profile: 'compatibility', version: '3.3' }, [1024, 1024, 16, 8, 256]],
    [{ profile: 'es', version: '3.0' }, [2048, 896, 16, 4, 256]],
  ] as const)('reports the guarantees of %o', (options, expected) => {
    const gl = openGl({ ...options, limits: 'minimum' });
    const names = [
      gl.MAX_TEXTURE_SIZE,
      gl.MAX_FRAGMENT_UNIFORM_COMPONENTS,
      gl.MAX_TEXTURE_IMAGE_UNITS,
      gl.MAX_DRAW_BUFFERS,
      gl.UNIFORM_BUFFER_OFFSET_ALIGNMENT,
    ];
    expect(names.map((name) => gl.getIntegerv(name)![0])).toEqual(expected);
  });

  it('enforces them', () => {
    const gl = openGl({ limits: 'minimum' });
    gl.bindBufferRange(gl.SHADER_STORAGE_BUFFER, 0, storage(gl, 512), 144, 16);
    expect(gl.getError()).toBe(gl.INVALID_VALUE);
    const vertex = `buffer Data { float data[]; }; ${COVER.replace('0, 1)', 'data[0], 1)')}`;
    expect(() => useNewProgram(gl, { vertex, fragment: GREEN })).toThrow(
      /storage blocks in the vertex shader.*at most 0/,
    );
  });

  it.each([
    [1, 64, 8],
    [2, 2048, 16],
  ])('holds WebGL %i to its own', (version, size, attributes) => {
    const gl = openWebGL(version, { limits: 'minimum' });
    expect([gl.MAX_TEXTURE_SIZE, gl.MAX_VERTEX_ATTRIBS].map((name) => gl.getParameter(name))).toEqual([
      size,
      attributes,
    ]);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, size + 1, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, null);
    expect(gl.getError()).toBe(gl.INVALID_VALUE);
    drawWebGL(gl, gray('1'));
    expect(gl.drawingBufferWidth).toBe(4);
  });
});
