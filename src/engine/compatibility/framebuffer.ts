// What the core profile removed of the framebuffer's state. Colour-index mode is not offered, so its values have no effect.
import * as GL from '../../generated/constants.js';
import { componentBits, isIntegerColor, type Format } from '../formats/format.js';
import type { Context } from '../model/context.js';
import type { StateTable, StateVariable } from '../model/state-table.js';
import type { Bodies } from './body.js';
import { setValue } from './fixed-function/update.js';

export const FRAMEBUFFER_BODIES: Bodies = {
  clearIndex: (context, index) => setValue(context, GL.INDEX_CLEAR_VALUE, [index]),
  indexMask: (context, mask) => setValue(context, GL.INDEX_WRITEMASK, [mask | 0]),
};

const RGBA_INTEGER_MODE_EXT = 0x8d9e;
const FRAMEBUFFER_SRGB_CAPABLE_EXT = 0x8dba;
const RGBA_SIGNED_COMPONENTS_EXT = 0x8c3c;

function firstColorFormat({ framebuffers }: Context): Format | undefined {
  const framebuffer = framebuffers.draw.object;
  return framebuffer.drawnImages(framebuffer.drawBuffers[0] ?? GL.NONE)[0]?.format;
}

function isSigned(format: Format | undefined, component: number): boolean {
  const source = format?.swizzle ? format.swizzle[component] - GL.RED : component;
  return /^(snorm|sint|float)$/.test(format?.layout.color[source]?.encoding ?? '');
}

/** `component` counts red, green, blue, alpha, depth and stencil. */
function bits(context: Context, component: number): number {
  const { depthImage, stencilImage } = context.framebuffers.draw.object;
  const other = component === 4 ? depthImage : stencilImage;
  return componentBits(component < 4 ? firstColorFormat(context) : other?.format, component);
}

export const oldFramebufferState: StateTable = (limits) => {
  const rows: Record<number, StateVariable> = {
    [GL.RGBA_MODE]: { type: 'boolean', get: () => true },
    [RGBA_INTEGER_MODE_EXT]: {
      type: 'boolean',
      get: (context) => {
        const format = firstColorFormat(context);
        return format !== undefined && isIntegerColor(format);
      },
    },
    [FRAMEBUFFER_SRGB_CAPABLE_EXT]: {
      type: 'boolean',
      get: (context) => firstColorFormat(context)?.layout.srgb ?? false,
    },
    [RGBA_SIGNED_COMPONENTS_EXT]: {
      type: 'integer',
      get: (context) => [0, 1, 2, 3].map((component) => Number(isSigned(firstColorFormat(context), component))),
    },
    [GL.INDEX_MODE]: { type: 'boolean', get: () => false },
    [GL.INDEX_BITS]: { type: 'integer', get: () => 0 },
    [GL.AUX_BUFFERS]: { type: 'integer', get: () => 0 },
    [GL.ALIASED_POINT_SIZE_RANGE]: { type: 'float', get: () => limits.POINT_SIZE_RANGE },
  };
  for (let component = 0; component < 6; component++)
    rows[GL.RED_BITS + component] = { type: 'integer', get: (context) => bits(context, component) };
  return rows;
};
