// §17.3.6 to §17.3.9: blending against its equations, to the nearest stored value and with no need of Mesa.
import fc from 'fast-check';
import { test } from 'vitest';
import { cover, useCover } from './drawing.js';
import { kindOf, readColors, stepOf } from './formats.js';
import { clamp } from './reference-sampler.js';
import {
  bindNewFramebuffer,
  expectClose,
  forAll,
  oneOf,
  open,
  randomFrom,
  seeds,
  texture2D,
  upload,
} from './support.js';

const SIZE = [8, 6];

const PLAIN_FACTORS = ['SRC', 'DST', 'SRC1', 'CONSTANT'].flatMap((color) => [`${color}_COLOR`, `${color}_ALPHA`]);
const FACTORS = ['ZERO', 'ONE', 'SRC_ALPHA_SATURATE', ...PLAIN_FACTORS.flatMap((name) => [name, `ONE_MINUS_${name}`])];

/** Table 17.2. */
function factorOf(name: string, colors: Record<string, number[]>, channel: number): number {
  if (name === 'ZERO' || name === 'ONE') return Number(name === 'ONE');
  if (name === 'SRC_ALPHA_SATURATE') return channel === 3 ? 1 : Math.min(colors.SRC[3], 1 - colors.DST[3]);
  if (name.startsWith('ONE_MINUS_')) return 1 - factorOf(name.slice('ONE_MINUS_'.length), colors, channel);
  const [color, part] = name.split('_');
  return colors[color][part === 'ALPHA' ? 3 : channel];
}

/** Table 17.1. */
const EQUATIONS = {
  FUNC_ADD: (source, stored, [first, second]) => source * first + stored * second,
  FUNC_SUBTRACT: (source, stored, [first, second]) => source * first - stored * second,
  FUNC_REVERSE_SUBTRACT: (source, stored, [first, second]) => stored * second - source * first,
  MIN: (source, stored) => Math.min(source, stored),
  MAX: (source, stored) => Math.max(source, stored),
};

const fromSrgb = (value: number) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
const toSrgb = (value: number) => (value < 0.0031308 ? value * 12.92 : 1.055 * value ** (1 / 2.4) - 0.055);

const factors = fc.constantFrom(...FACTORS);
const equations = oneOf('FUNC_ADD FUNC_ADD FUNC_ADD FUNC_SUBTRACT FUNC_REVERSE_SUBTRACT MIN MAX');
/** Pairs that sum to one take a shorter path, so they come up often. */
const pairs = fc.oneof(
  { arbitrary: fc.tuple(factors, factors), weight: 3 },
  { arbitrary: fc.constantFrom(...PLAIN_FACTORS).map((name) => [name, `ONE_MINUS_${name}`]), weight: 1 },
);
const functions = fc.record({ pair: pairs, equation: equations });
const cases = fc.record({ rgb: functions, alpha: functions, seed: seeds });

test.each(['RGBA8', 'RGB8', 'SRGB8_ALPHA8', 'RGB565', 'RGB10_A2', 'RGBA16', 'RGBA16_SNORM', 'RGBA16F', 'RGBA32F'])(
  'blending into %s follows the equations',
  (format) => {
    const gl = open();
    const [target, source] = [format, 'RGBA32F'].map((name) => texture2D(gl, name, SIZE));
    bindNewFramebuffer(gl, { COLOR_ATTACHMENT0: target });
    gl.viewport(0, 0, ...SIZE);
    gl.bindTextureUnit(0, source);
    for (const capability of [gl.BLEND, gl.FRAMEBUFFER_SRGB]) gl.enable(capability);
    useCover(
      gl,
      `uniform sampler2D source; layout(location = 0, index = 0) out vec4 first; layout(location = 0, index = 1) out vec4 second;
      void main() { first = texelFetch(source, ivec2(gl_FragCoord), 0); second = first.gbar; }`,
    );
    const kind = kindOf(format);
    const limit = (value: number) => (kind === 'float' ? value : clamp(value, kind === 'snorm' ? -1 : 0, 1));
    const isEncoded = (channel: number) => format.startsWith('SRGB') && channel < 3;
    forAll(40, cases, ({ rgb, alpha, seed }) => {
      const random = randomFrom(seed);
      // Some values lie outside the range of a normalized buffer.
      const noise = (length = SIZE[0] * SIZE[1] * 4) => Float32Array.from({ length }, () => random() * 1.6 - 0.3);
      const [incoming, constant] = [noise(), noise(4)];
      upload(gl, source, 'TEXTURE_2D', 0, SIZE, [gl.RGBA, gl.FLOAT, incoming]);
      upload(gl, target, 'TEXTURE_2D', 0, SIZE, [gl.RGBA, gl.FLOAT, noise()]);
      const before = readColors(gl, target, format, SIZE);
      gl.blendColor(...constant);
      gl.blendFuncSeparate(...[...rgb.pair, ...alpha.pair].map((name) => gl[name]));
      gl.blendEquationSeparate(gl[rgb.equation], gl[alpha.equation]);
      cover(gl);
      const expected = Array.from(before, (_, index) => {
        const channel = index % 4;
        if (channel === 3 && /^RGB(8|565)$/.test(format)) return 1;
        const pixelOf = (values: Float32Array) => [...values.subarray(index - channel, index - channel + 4)];
        const SRC = pixelOf(incoming).map(limit);
        const DST = pixelOf(before).map((value, at) => (isEncoded(at) ? fromSrgb(value) : value));
        const colors = { SRC, DST, SRC1: [...SRC.slice(1), SRC[0]], CONSTANT: [...constant].map(limit) };
        const { pair, equation } = channel === 3 ? alpha : rgb;
        const weights = pair.map((name) => limit(factorOf(name, colors, channel)));
        const value = limit(EQUATIONS[equation](SRC[channel], DST[channel], weights));
        return isEncoded(channel) ? toSrgb(value) : value;
      });
      const halfStep = (value: number, index: number) => 0.53 * stepOf(format, index % 4, value) + 1e-6;
      expectClose(readColors(gl, target, format, SIZE), expected, halfStep);
    });
  },
);
