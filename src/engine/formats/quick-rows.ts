/** The conversions that only move components, which is what most transfers need. Each gives `null` if it does not apply. */
import { writeChannel } from './channel-rows.js';
import { dataViewOf, type PixelBox } from './pixel-box.js';
import type { PixelLayout } from './pixel-layout.js';

/** Converts the row that starts at one byte offset into the row that starts at another. */
export type RowConverter = (from: number, to: number) => void;

/**
 * Converts the first `count` pixels of rows, a multiple of four, and may touch two more of three bytes. `pattern` has 16 bytes that say
 * where each byte of four pixels comes from (255 for nowhere), and 16 more of bits to set.
 */
export type RowShuffler = (
  input: Uint8Array,
  output: Uint8Array,
  inStep: number,
  outStep: number,
  pattern: Uint8Array,
  count: number,
) => RowConverter | null;

/** The device lends one, once it exists. */
export const lent: { shuffler?: RowShuffler } = {};

/** A shorter row is not worth its two copies. */
const LEAST_SHUFFLED = 64;

/** The byte that holds each component (-1 for none), if every component is one normalized byte. */
function bytePositions(layout: PixelLayout): number[] | null {
  if (layout.color.length === 0) return null;
  const positions = [-1, -1, -1, -1];
  for (let component = 0; component < 4; component++) {
    const channel = layout.color[component];
    if (!channel) continue;
    if (channel.bits !== 8 || channel.encoding !== 'unorm') return null;
    positions[component] = channel.offset >> 3;
  }
  return positions;
}

/** The loops below take all they need as arguments: V8 runs them several times slower on a closure's variables. */
interface ByteMove {
  readonly source: PixelBox;
  readonly target: PixelBox;
  readonly input: DataView;
  readonly output: DataView;
  readonly inPositions: number[];
  readonly outPositions: number[];
  readonly premultiply: boolean;
}

function moveBytes(move: ByteMove, from: number, to: number, count: number): void {
  const { source, target, inPositions, outPositions, premultiply } = move;
  const [inRed, inGreen, inBlue, inAlpha] = inPositions;
  const [outRed, outGreen, outBlue, outAlpha] = outPositions;
  const input = source.bytes;
  const output = target.bytes;
  const inStep = source.layout.bytes;
  const outStep = target.layout.bytes;
  for (let x = 0; x < count; x++, from += inStep, to += outStep) {
    let red = inRed < 0 ? 0 : input[from + inRed];
    let green = inGreen < 0 ? 0 : input[from + inGreen];
    let blue = inBlue < 0 ? 0 : input[from + inBlue];
    const alpha = inAlpha < 0 ? 255 : input[from + inAlpha];
    if (premultiply) {
      red = ((red * alpha + 128) * 257) >>> 16;
      green = ((green * alpha + 128) * 257) >>> 16;
      blue = ((blue * alpha + 128) * 257) >>> 16;
    }
    if (outRed >= 0) output[to + outRed] = red;
    if (outGreen >= 0) output[to + outGreen] = green;
    if (outBlue >= 0) output[to + outBlue] = blue;
    if (outAlpha >= 0) output[to + outAlpha] = alpha;
  }
}

/** Moves three- and four-byte pixels a word at a time. It reaches one byte into the pixel after the last. */
function moveWords(move: ByteMove, from: number, to: number, count: number): void {
  const { source, target, input, output, inPositions, outPositions } = move;
  const [inRed, inGreen, inBlue, inAlpha] = inPositions.map((position) => position << 3);
  const [outRed, outGreen, outBlue, outAlpha] = outPositions.map((position) => position << 3);
  const alphaMask = inAlpha >= 0 && outAlpha >= 0 ? 255 : 0;
  const opaque = inAlpha < 0 && outAlpha >= 0 ? 255 << outAlpha : 0;
  const inStep = source.layout.bytes;
  const outStep = target.layout.bytes;
  for (let x = 0; x < count; x++, from += inStep, to += outStep) {
    const word = input.getInt32(from, true);
    const redGreen = (((word >> inRed) & 255) << outRed) | (((word >> inGreen) & 255) << outGreen);
    const blueAlpha = (((word >> inBlue) & 255) << outBlue) | (((word >> inAlpha) & alphaMask) << outAlpha);
    output.setInt32(to, redGreen | blueAlpha | opaque, true);
  }
}

function patternOf({ source, target, inPositions, outPositions }: ByteMove): Uint8Array {
  const pattern = new Uint8Array(32).fill(255, 0, 16);
  for (let pixel = 0; pixel < 4; pixel++) {
    outPositions.forEach((position, component) => {
      if (position < 0) return;
      const at = pixel * target.layout.bytes + position;
      if (inPositions[component] >= 0) pattern[at] = pixel * source.layout.bytes + inPositions[component];
      else if (component === 3) pattern[16 + at] = 255;
    });
  }
  return pattern;
}

/** For RGB, BGRA, luminance and the other arrangements of normalized bytes. */
export function byteRowConverter(
  source: PixelBox,
  target: PixelBox,
  width: number,
  premultiply: boolean,
): RowConverter | null {
  const inPositions = bytePositions(source.layout);
  const outPositions = bytePositions(target.layout);
  if (!inPositions || !outPositions) return null;
  const input = dataViewOf(source.bytes);
  const output = dataViewOf(target.bytes);
  const move = { source, target, input, output, inPositions, outPositions, premultiply };
  const hasAllColors = [source, target].every(({ layout }) => layout.bytes >= 3 && layout.color[2]);
  const [inStep, outStep] = [source.layout.bytes, target.layout.bytes];
  const words = hasAllColors && !premultiply ? width - 1 : 0;
  const fours = (inStep === 4 && outStep === 4 ? width : width - 2) & ~3;
  const shuffle =
    words >= LEAST_SHUFFLED && lent.shuffler?.(source.bytes, target.bytes, inStep, outStep, patternOf(move), fours);
  const done = shuffle ? fours : words;
  return (from, to) => {
    if (shuffle) shuffle(from, to);
    else if (words > 0) moveWords(move, from, to, words);
    if (done < width) moveBytes(move, from + done * inStep, to + done * outStep, width - done);
  };
}

/** Evenly spaced elements. A step of 0 repeats one. */
type Run = readonly [view: DataView, start: number, step: number];

function moveElements([input, from, inStep]: Run, [output, to, outStep]: Run, bits: number, count: number): void {
  for (let x = 0; x < count; x++, from += inStep, to += outStep) {
    if (bits === 16) output.setUint16(to, input.getUint16(from, true), true);
    else output.setInt32(to, input.getInt32(from, true), true);
  }
}

/** For pixels whose components are all 16- or 32-bit elements of one kind, such as RGB floats going into RGBA. */
export function elementRowConverter(source: PixelBox, target: PixelBox, width: number): RowConverter | null {
  const channels = [...source.layout.color, ...target.layout.color].filter((channel) => channel !== undefined);
  if (channels.length === 0) return null;
  const { bits, encoding } = channels[0];
  if (bits < 16 || channels.some((channel) => channel.bits !== bits || channel.encoding !== encoding)) return null;
  const input = dataViewOf(source.bytes);
  const output = dataViewOf(target.bytes);
  const constants = new DataView(new ArrayBuffer(8));
  writeChannel(constants, 4, 4, { offset: 0, bits, encoding }, Float64Array.of(1));
  return (from, to) =>
    target.layout.color.forEach((channel, component) => {
      if (!channel) return;
      const given = source.layout.color[component];
      const run: Run = given
        ? [input, from + (given.offset >> 3), source.layout.bytes]
        : [constants, component === 3 ? 4 : 0, 0];
      moveElements(run, [output, to + (channel.offset >> 3), target.layout.bytes], bits, width);
    });
}
