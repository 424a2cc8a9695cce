/** Single stored texels, for clears. */
import { clampRow, writeChannel } from './channel-rows.js';
import { componentOf, type Channel, type TexelLayout } from './layout.js';
import { linearToSrgbByte } from './srgb.js';

const scratch = new Uint8Array(16);
const scratchView = new DataView(scratch.buffer);
const oneValue = new Float64Array(1);

function put(layout: TexelLayout, channel: Channel, value: number): void {
  oneValue[0] = value;
  if (channel === layout.depth) clampRow(oneValue, 0, 1);
  writeChannel(scratchView, 0, layout.bytes, channel, oneValue);
}

/** For renderable layouts. Linear values are encoded if the layout is sRGB. */
export function encodeColor(layout: TexelLayout, values: readonly number[]): Uint8Array {
  scratch.fill(0);
  layout.color.forEach((channel, index) => {
    const component = componentOf(layout, index);
    const value = values[component];
    put(layout, channel, layout.srgb && component < 3 ? linearToSrgbByte(value) / 255 : value);
  });
  return scratch.slice(0, layout.bytes);
}

export function encodeDepthStencil(layout: TexelLayout, depth: number, stencil: number): Uint8Array {
  scratch.fill(0);
  if (layout.depth) put(layout, layout.depth, depth);
  if (layout.stencil) put(layout, layout.stencil, stencil & 0xff);
  return scratch.slice(0, layout.bytes);
}

/** Every bit but those of the channels that are not `written`. Padding counts as written, which keeps whole clears simple. */
export function maskOf(layout: TexelLayout, written: readonly Channel[]): Uint8Array {
  scratch.fill(0xff);
  for (const channel of [...layout.color, layout.depth, layout.stencil]) {
    if (channel && !written.includes(channel)) put(layout, { ...channel, encoding: 'uint' }, 0);
  }
  return scratch.slice(0, layout.bytes);
}
