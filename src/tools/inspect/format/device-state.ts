// How the device's state is stored. The device trusts what it is given, so all that places a write is checked here.
import type * as Device from '../../../engine/device/types.js';
import type { Channel, TexelLayout } from '../../../engine/formats/layout.js';
import { surfaceShape } from '../../../engine/formats/shape.js';
import type { Store } from '../../../engine/memory/store.js';
import {
  checked,
  count,
  flag,
  list,
  mapped,
  nullable,
  number,
  oneOf,
  optional,
  record,
  remembered,
  shared,
  text,
  tuple,
  whole,
  words,
  type Codec,
} from './codec.js';

const LONGEST_SIDE = 1 << 15;
const MOST_BINDINGS = 1024;

export const integer = whole(-(2 ** 31), 2 ** 32);
const size = whole(0, 2 ** 32 - 1);
const byte = whole(0, 255);
const samples = oneOf(1, 4);
const vector = tuple<Device.Vector4>(number, 4);

export const store: Codec<Store> = {
  write: (value, to) => to.numberOf(value),
  read: (json, from) => from.storeAt(json) as Store,
};

const channel = checked(
  record<Channel>({
    offset: whole(0, 127),
    bits: whole(1, 32),
    encoding: oneOf('unorm', 'snorm', 'uint', 'sint', 'float', 'ufloat'),
  }),
  'within one word',
  ({ offset, bits }) => (offset % 32) + bits <= 32,
);

const layoutFields = checked(
  record<TexelLayout>({
    name: text,
    bytes: oneOf(1, 2, 4, 8, 12, 16),
    color: list(channel, 4),
    depth: optional(channel),
    stencil: optional(channel),
    srgb: optional(flag),
    sharedExponent: optional(flag),
    components: optional(list(whole(0, 3), 4)),
    alphaChannel: optional(whole(0, 3)),
  }),
  'a texel that holds its channels',
  ({ bytes, color, depth, stencil }) =>
    (color[0] ?? depth ?? stencil) &&
    [...color, depth, stencil].every((each) => !each || each.offset + each.bits <= bytes * 8),
);

/** The name stands for the layout among all the kernels of the process, so a file cannot be left to choose it. */
const layout = remembered(
  shared(
    'layouts',
    mapped(
      layoutFields,
      (value: TexelLayout) => value,
      (stored) => ({ ...stored, name: JSON.stringify(stored) }),
    ),
  ),
);

/** A buffer texture is one row, with no padding. */
const isRow = ({ rowPitch, samplePitch, layerPitch, height, layers, samples }: Device.Surface): boolean =>
  rowPitch + samplePitch + layerPitch === 0 && height * layers * samples === 1;

function isPadded(image: Device.Surface): boolean {
  const shape = surfaceShape(image.layout, image.width, image.height, image.layers, image.samples);
  return (
    Math.max(image.width, image.height) <= LONGEST_SIDE &&
    image.rowPitch === shape.rowPitch &&
    image.samplePitch === shape.samplePitch &&
    image.layerPitch === shape.layerPitch
  );
}

const anySurface = shared(
  'surfaces',
  checked(
    record<Device.Surface>({
      store,
      offset: size,
      layout,
      width: whole(1, 2 ** 31),
      height: whole(1, LONGEST_SIDE),
      layers: whole(1, LONGEST_SIDE),
      samples,
      rowPitch: size,
      samplePitch: size,
      layerPitch: size,
    }),
    'an image that lies inside its memory',
    (image) =>
      (isRow(image) || isPadded(image)) &&
      image.offset + (isRow(image) ? image.width * image.layout.bytes : image.layers * image.layerPitch) <=
        image.store.byteLength,
  ),
);

export const surface = checked(anySurface, 'an image with padded rows', isPadded);

export const rectangle = record<Device.Rectangle>({ x: integer, y: integer, width: integer, height: integer });

const range = checked(
  record<Device.BufferRange>({ store, offset: count, size }),
  'a range that lies inside its buffer',
  (value) => value.size === 0 || value.offset + value.size <= value.store.byteLength,
);

const compare = oneOf('never', 'less', 'equal', 'lequal', 'greater', 'notequal', 'gequal', 'always');
export const filter = oneOf('nearest', 'linear');
export const aspect = oneOf('color', 'depth', 'stencil');
const wrap = oneOf('repeat', 'mirroredRepeat', 'clampToEdge', 'clampToBorder', 'mirrorClampToEdge', 'clamp');

const sampler = record<Device.SamplerState>({
  magFilter: filter,
  minFilter: filter,
  mipFilter: oneOf('nearest', 'linear', 'none'),
  wrap: tuple<Device.SamplerState['wrap']>(wrap, 3),
  minLod: number,
  maxLod: number,
  lodBias: number,
  maxAnisotropy: number,
  reduction: optional(oneOf('min', 'max')),
  compare: nullable(compare),
  borderColor: vector,
  seamless: flag,
});

const texture = checked(
  record<Device.TextureBinding>({
    levels: list(anySurface, 16, 1),
    aspect,
    swizzle: tuple<Device.TextureBinding['swizzle']>(oneOf<Device.Swizzle>(0, 1, 2, 3, 'zero', 'one'), 4),
    sampler: shared('samplers', sampler),
  }),
  'levels of one texel size',
  ({ levels }) => levels.every((level) => level.layout.bytes === levels[0].layout.bytes),
);

export const resources = shared(
  'resources',
  record<Device.StageResources>({
    textures: list(nullable(shared('textures', texture)), MOST_BINDINGS),
    images: list(nullable(anySurface), MOST_BINDINGS),
    buffers: list(nullable(range), MOST_BINDINGS),
    subroutines: mapped<ArrayLike<number>, readonly number[]>(list(integer, 1 << 16), Array.from, (stored) => stored),
  }),
);

const attribute = record<Device.AttributeArray>({
  format: record<Device.AttributeFormat>({
    // prettier-ignore
    type: oneOf('byte', 'unsignedByte', 'short', 'unsignedShort', 'int', 'unsignedInt', 'fixed', 'halfFloat', 'float', 'double', 'int2101010', 'unsignedInt2101010', 'unsignedInt10f11f11f'),
    size: oneOf(1, 2, 3, 4),
    bgra: flag,
    conversion: oneOf('float', 'normalized', 'integer', 'double'),
  }),
  store: nullable(store),
  offset: whole(0, 2 ** 65),
  stride: size,
  divisor: size,
});

const target = checked(
  record<Device.RenderTarget>({
    width: whole(0, LONGEST_SIDE),
    height: whole(0, LONGEST_SIDE),
    layers: whole(0, LONGEST_SIDE),
    samples,
    colors: list(nullable(surface), 8),
    broadcasts: optional(flag),
    depth: nullable(surface),
    stencil: nullable(surface),
  }),
  'a framebuffer that fits its images',
  ({ width, height, layers, samples, colors, depth, stencil }) =>
    [...colors, depth, stencil].every(
      (each) =>
        !each || (each.width >= width && each.height >= height && each.layers >= layers && each.samples === samples),
    ) &&
    colors.every((each) => !each || each.layout.color.length > 0) &&
    (!depth || depth.layout.depth) &&
    (!stencil || stencil.layout.stencil),
);

const viewport = record<Device.Viewport>({
  x: number,
  y: number,
  width: number,
  height: number,
  near: number,
  far: number,
  scissor: nullable(rectangle),
});

const raster = record<Device.RasterState>({
  viewports: list(viewport, 16, 1),
  discard: flag,
  cull: oneOf('none', 'front', 'back', 'both'),
  frontIsClockwise: flag,
  polygonMode: oneOf('fill', 'line', 'point'),
  polygonOffset: nullable(
    record<NonNullable<Device.RasterState['polygonOffset']>>({ factor: number, units: number, clamp: number }),
  ),
  lineWidth: number,
  lineStipple: optional(
    record<NonNullable<Device.RasterState['lineStipple']>>({ pattern: whole(0, 0xffff), repeat: whole(1, 256) }),
  ),
  pointSize: nullable(number),
  pointOriginLowerLeft: flag,
  clipPointCenters: flag,
  firstVertexProvokes: flag,
  depthClamp: flag,
  clipOriginUpperLeft: flag,
  depthZeroToOne: flag,
  clipDistances: byte,
  multisample: flag,
  smooth: optional(flag),
});

const stencilOperation = oneOf('keep', 'zero', 'replace', 'incr', 'decr', 'invert', 'incrWrap', 'decrWrap');

const stencilFace = record<Device.StencilFace>({
  compare,
  reference: byte,
  valueMask: byte,
  writeMask: byte,
  fail: stencilOperation,
  depthFail: stencilOperation,
  pass: stencilOperation,
});

// prettier-ignore
const blendFactor = oneOf('zero', 'one', 'srcColor', 'oneMinusSrcColor', 'dstColor', 'oneMinusDstColor', 'srcAlpha', 'oneMinusSrcAlpha', 'dstAlpha', 'oneMinusDstAlpha', 'constantColor', 'oneMinusConstantColor', 'constantAlpha', 'oneMinusConstantAlpha', 'srcAlphaSaturate', 'src1Color', 'oneMinusSrc1Color', 'src1Alpha', 'oneMinusSrc1Alpha');

const blendFunction = record<Device.BlendFunction>({
  equation: oneOf('add', 'subtract', 'reverseSubtract', 'min', 'max'),
  source: blendFactor,
  destination: blendFactor,
});

// prettier-ignore
const advanced = oneOf('multiply', 'screen', 'overlay', 'darken', 'lighten', 'colordodge', 'colorburn', 'hardlight', 'softlight', 'difference', 'exclusion', 'hsl_hue', 'hsl_saturation', 'hsl_color', 'hsl_luminosity');

const blend = record<Device.BlendState>({ rgb: blendFunction, alpha: blendFunction, advanced: optional(advanced) });

const fragment = record<Device.FragmentState>({
  depth: nullable(record<NonNullable<Device.FragmentState['depth']>>({ compare, write: flag })),
  stencil: nullable(record<NonNullable<Device.FragmentState['stencil']>>({ front: stencilFace, back: stencilFace })),
  colors: list(record<Device.FragmentState['colors'][number]>({ mask: whole(0, 15), blend: nullable(blend) }), 8),
  blendColor: vector,
  logicOperation: nullable(whole(0, 15)),
  alphaToCoverage: flag,
  alphaToOne: flag,
  sampleMask: whole(0, 15),
  sampleShading: flag,
  readsColors: optional(flag),
});

const feedbackBuffer = checked(
  record<Device.FeedbackBuffer>({
    range,
    stride: whole(0, 1 << 16),
    stream: whole(0, 3),
    captures: list(record<Device.FeedbackBuffer['captures'][number]>({ slot: whole(0, 1023), offset: size }), 1024),
    vertices: size,
  }),
  'captures that fit their buffer',
  (buffer) =>
    buffer.captures.every(({ offset }) => offset + 4 <= buffer.stride) &&
    buffer.vertices * buffer.stride <= buffer.range.size,
);

/** A draw's state, but for its code and what belongs to its context. */
export type FixedState = Omit<Device.DrawState, 'settings' | 'executable' | 'counters'>;

export type ByStage<Value> = { readonly [Name in keyof Device.Executable]?: Value };

export function byStage<Value>(codec: Codec<Value>): Codec<ByStage<Value>> {
  const each = optional(codec);
  return record<ByStage<Value>>({
    vertex: each,
    tessControl: each,
    tessEvaluation: each,
    geometry: each,
    fragment: each,
  });
}

export const fixedState = record<FixedState>({
  resources: byStage(resources),
  vertexInput: shared(
    'vertexInputs',
    record<Device.VertexInput>({ arrays: list(nullable(attribute), 64), currentValues: words }),
  ),
  target: shared('targets', target),
  raster: shared('rasters', raster),
  fragment: shared('fragments', fragment),
  patch: shared(
    'patches',
    record<FixedState['patch']>({
      vertices: whole(1, 32),
      outer: vector,
      inner: tuple<FixedState['patch']['inner']>(number, 2),
    }),
  ),
  feedback: nullable(list(feedbackBuffer, 4)),
});

export const drawCall = record<Device.DrawCall>({
  mode: checked(whole(0, 14), 'a mode with no quads', (mode) => mode < 7 || mode > 9),
  first: size,
  count: size,
  indices: nullable(store),
  indexBytes: oneOf(0, 1, 2, 4),
  restartIndex: integer,
  baseVertex: integer,
  instances: size,
  baseInstance: integer,
  drawId: size,
  continuesCommand: flag,
  hiddenEdges: optional(nullable(store)),
});
