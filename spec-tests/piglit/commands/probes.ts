// Commands that check pixels.
import type { Command, Session } from '../session.js';
import { fail, reals } from '../support.js';

function probe(
  session: Session,
  [x, y, width, height]: number[],
  expected: number[],
  kind: 'color' | 'int' | 'depth' = 'color',
): void {
  const { gl } = session;
  const channels = kind === 'depth' ? 1 : 4;
  const pixels = new (kind === 'int' ? Int32Array : Float32Array)(width * height * channels);
  const format = { color: gl.RGBA, int: gl.RGBA_INTEGER, depth: gl.DEPTH_COMPONENT }[kind];
  if (pixels.length === 0) fail('the probed area is empty');
  gl.readPixels(x, y, width, height, format, kind === 'int' ? gl.INT : gl.FLOAT, pixels);
  for (let pixel = 0; pixel < width * height; pixel++) {
    for (let channel = 0; channel < expected.length; channel++) {
      if (Math.abs(pixels[pixel * channels + channel] - expected[channel]) <= session.tolerance[channel]) continue;
      const observed = [...pixels.subarray(pixel * channels, (pixel + 1) * channels)].map((value) =>
        Number(value.toFixed(4)),
      );
      fail(`observed ${observed.join(' ')} at (${x + (pixel % width)}, ${y + Math.floor(pixel / width)})`);
    }
  }
}

function probeArea(
  session: Session,
  relative: string | undefined,
  rect: string | undefined,
  channels: string,
  integer: string | undefined,
  numbers: string,
): void {
  const sizes = [session.readSize.width, session.readSize.height];
  const count = rect ? 4 : 2;
  const values = reals(numbers, count + channels.length);
  // The products are rounded as the C floats of piglit's own runner are.
  const area = values
    .slice(0, count)
    .map((value, index) => Math.trunc(relative ? Math.fround(Math.fround(value) * sizes[index % 2]) : value));
  const pixel = area.map((value, axis) => (relative ? Math.min(value, sizes[axis] - 1) : value));
  probe(session, rect ? area : [...pixel, 1, 1], values.slice(count), integer ? 'int' : 'color');
}

export const PROBE_COMMANDS: Command[] = [
  [/^(relative )?probe (rect )?(rgba?)( int)? ?([^a].*)$/, probeArea],
  [
    /^probe (?:warn )?all (rgba?) (.+)$/,
    (session, channels, numbers) =>
      probe(session, [0, 0, session.readSize.width, session.readSize.height], reals(numbers, channels.length)),
  ],
  [
    /^probe depth (\S+ \S+) (\S+)$/,
    (session, place, depth) => probe(session, [...reals(place, 2), 1, 1], reals(depth, 1), 'depth'),
  ],
  [
    /^tolerance (.+)$/,
    (session, numbers) =>
      numbers.split(' ').forEach((text, channel) => ([session.tolerance[channel]] = reals(text, 1))),
  ],
];
