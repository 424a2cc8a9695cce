// For random shaders and draws, what the debugger says of a pixel is what was really drawn there.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createContext } from '../../src/doors/desktop/index.js';
import { bindNewBuffer, useNewProgram } from '../support/gl.js';
import { recorded } from './support.js';

const RUNS = Number(process.env.GLASSBOX_RUNS ?? 12);
const SIZE = 6;

const unit = fc.integer({ min: 0, max: 16 }).map((step) => step / 16);
const variable = fc.constantFrom('a', 'b', 'c');
const { expression } = fc.letrec<{ expression: string }>((tie) => {
  const inner = tie('expression');
  return {
    expression: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(variable, fc.constantFrom('tint', 'gl_FragCoord / 7.0', 'gain', 'texture(image, tint.xy * 3.0)')),
      fc.tuple(inner, fc.constantFrom('+', '-', '*'), inner).map((parts) => `(${parts.join(' ')})`),
      fc
        .tuple(fc.constantFrom('sin', 'fract', 'abs', 'dFdx', 'fwidth', 'fold'), inner)
        .map(([name, x]) => `${name}(${x})`),
      fc.tuple(inner, inner, inner).map((parts) => `mix(${parts.join(', ')})`),
    ),
  };
});
const { statement } = fc.letrec<{ statement: string }>((tie) => {
  const inner = tie('statement');
  const test = fc.tuple(variable, unit).map(([name, limit]) => `fract(${name}.x * 5.0) > ${limit.toFixed(4)}`);
  return {
    statement: fc.oneof(
      { maxDepth: 2 },
      fc.tuple(variable, fc.constantFrom('=', '+=', '*='), expression).map((parts) => `${parts.join(' ')};`),
      fc.tuple(variable, expression).map(([name, value]) => `${name}.zx = (${value}).xy;`),
      fc
        .tuple(test, inner, inner)
        .map(([when, then, otherwise]) => `if (${when}) {\n${then}\n} else {\n${otherwise}\n}`),
      fc
        .tuple(test, inner)
        .map(([when, body]) => `for (int i = 0; i < 1 + int(gl_FragCoord.x); i++) {\n${body}\nif (${when}) break;\n}`),
      fc.tuple(variable, variable).map(([first, second]) => `swap(${first}, ${second});`),
      variable.map((name) => `if (fract(${name}.y * 9.0) > 0.8) discard;`),
    ),
  };
});

const VERTEX = `layout(location = 0) in vec4 position; layout(location = 1) in vec4 given; out vec4 tint;
  void main() { tint = given; gl_Position = vec4(position.xy * 6.0 - 3.0, position.z * 1.8 - 0.9, 1.0 + position.w); }`;
const fragmentOf = (body: string[]) => `in vec4 tint; uniform vec4 gain; uniform sampler2D image; out vec4 color;
  vec4 fold(vec4 x) { if (x.w > 0.5) return 1.0 - x; vec4 twice = x * 2.0; return twice; }
  void swap(inout vec4 first, inout vec4 second) { vec4 kept = first; first = second.yzwx; second = kept; }
  void main() {
    vec4 a = tint, b = gain, c = tint.wzyx;
    ${body.join('\n')}
    color = fract(a + b * c);
  }`;

const draw = fc.record({
  mode: fc.constantFrom('TRIANGLES', 'TRIANGLE_STRIP', 'TRIANGLE_FAN', 'LINE_LOOP', 'POINTS'),
  vertices: fc.array(unit, { minLength: 72, maxLength: 72 }),
  gain: fc.array(unit, { minLength: 4, maxLength: 4 }),
  enabled: fc.subarray(['DEPTH_TEST', 'CULL_FACE', 'SCISSOR_TEST', 'STENCIL_TEST', 'BLEND', 'SAMPLE_SHADING']),
});
const scene = fc.record({
  body: fc.array(statement, { minLength: 1, maxLength: 4 }),
  draws: fc.array(draw, { minLength: 1, maxLength: 3 }),
  target: fc.constantFrom('float', 'float', 'bytes', 'multisample'),
  pixels: fc.array(fc.tuple(fc.nat(SIZE - 1), fc.nat(SIZE - 1)), { minLength: 2, maxLength: 2 }),
});

function prepare(gl: any, body: string[], isFloat: boolean) {
  const program = useNewProgram(gl, { vertex: VERTEX, fragment: fragmentOf(body) });
  const [image, texture] = gl.createTextures(gl.TEXTURE_2D, 2);
  gl.bindTexture(gl.TEXTURE_2D, image);
  const texels = Uint8Array.from({ length: 256 }, (_, at) => at * 97);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 8, 8, 0, gl.RGBA, gl.UNSIGNED_BYTE, texels);
  gl.generateMipmap(gl.TEXTURE_2D);
  if (isFloat) {
    gl.textureStorage2D(texture, 1, gl.RGBA32F, SIZE, SIZE);
    const [depth] = gl.createRenderbuffers(1);
    gl.namedRenderbufferStorage(depth, gl.DEPTH24_STENCIL8, SIZE, SIZE);
    gl.bindFramebuffer(gl.FRAMEBUFFER, gl.genFramebuffers(1)[0]);
    gl.framebufferTexture(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, texture, 0);
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.DEPTH_STENCIL_ATTACHMENT, gl.RENDERBUFFER, depth);
  }
  bindNewBuffer(gl, gl.ARRAY_BUFFER, 288);
  for (const location of [0, 1]) {
    gl.enableVertexAttribArray(location);
    gl.vertexAttribPointer(location, 4, gl.FLOAT, false, 32, location * 16);
  }
  gl.scissor(1, 0, 4, 5);
  gl.stencilFunc(gl.NOTEQUAL, 2, 255);
  gl.stencilOp(gl.KEEP, gl.INCR, gl.INCR);
  gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
  gl.minSampleShading(1);
  gl.pointSize(4);
  gl.clearColor(0.25, 0.5, 0.75, 1);
  return { gain: gl.getUniformLocation(program, 'gain'), image: isFloat ? { texture } : undefined };
}

it('the last history entry and the last traced value are the pixel that was drawn', () => {
  const checks = { histories: 0, traces: 0 };
  const property = fc.property(scene, ({ body, draws, target, pixels }) => {
    const gl: any = createContext({
      width: SIZE,
      height: SIZE,
      samples: target === 'multisample' ? 4 : 0,
      throwOnError: true,
    });
    try {
      const isFloat = target === 'float';
      const { gain, image } = prepare(gl, body, isFloat);
      const asRead = (color: number[]) => (isFloat ? color : color.map((value) => Math.round(value * 255)));
      const drawn: number[][][] = [];
      const recording = recorded(gl, () => {
        gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
        for (const each of draws) {
          gl.bufferSubData(gl.ARRAY_BUFFER, 0, 288, Float32Array.from(each.vertices));
          gl.uniform4fv(gain, 1, each.gain);
          for (const name of each.enabled) gl.enable(gl[name]);
          gl.drawArrays(gl[each.mode], 0, 9);
          for (const name of each.enabled) gl.disable(gl[name]);
          drawn.push(
            pixels.map(([x, y]) => [...gl.readPixels(x, y, 1, 1, gl.RGBA, isFloat ? gl.FLOAT : gl.UNSIGNED_BYTE)]),
          );
        }
      });
      pixels.forEach(([x, y], pixel) => {
        const history = recording.pixelHistory(x, y, image);
        draws.forEach(({ enabled }, index) => {
          const last = history.findLast((event) => (event.draw ?? -1) <= index)!;
          expect(asRead(last.color)).toEqual(drawn[index][pixel]);
          const written = history.findLast((event) => event.draw === index && event.outcome === 'written');
          if (!written) return;
          checks.histories++;
          const traced = recording.traceFragment(index, x, y, image).at(-1)!;
          expect(traced).toMatchObject({ name: 'color', value: written.output });
          if (enabled.includes('BLEND') || target === 'multisample') return;
          checks.traces++;
          (traced.value as number[]).forEach((value, channel) => {
            const real = drawn[index][pixel][channel];
            if (isFloat) expect(value).toBe(real);
            else expect(Math.abs((value || 0) * 255 - real)).toBeLessThan(0.501);
          });
        });
      });
    } finally {
      gl.destroy();
    }
  });
  fc.assert(property, { seed: 19, numRuns: RUNS, endOnFailure: true });
  expect(checks.traces).toBeGreaterThan(RUNS / 8);
  if (process.env.GLASSBOX_RUNS) console.log(checks);
}, 600_000);
