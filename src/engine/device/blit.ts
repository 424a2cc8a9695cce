/** Blits, as a rectangle drawn with a small built-in fragment shader. Depth and stencil travel as colour. */
import { Job, JobKind, Pipeline, StageIndex } from '../abi/records.js';
import { isInteger } from '../codegen/pixel/channels.js';
import type { Channel, TexelLayout } from '../formats/layout.js';
import type { Value } from '../ir/ir.js';
import { ShaderBuilder } from '../ir/shader-builder.js';
import { FragmentSlot, type ImageDeclaration } from '../ir/shader.js';
import type { PipelineEncoder } from './encode-pipeline.js';
import { cutBox, isEmptyBox, type Box } from './encode-raster.js';
import { resolve } from './fill.js';
import { bareShader, programOf } from './linkage.js';
import type { Queue } from './queue.js';
import type {
  Blit,
  DrawState,
  Executable,
  FragmentState,
  RasterState,
  SamplerState,
  Surface,
  TextureBinding,
} from './types.js';

type Method = 'nearest' | 'linear' | 'firstSample' | 'sameSample' | 'average';

/** Along one axis: the destination pixels to write, and where the first one's centre falls in the source. */
interface Mapping {
  readonly start: number;
  readonly end: number;
  readonly origin: number;
  readonly scale: number;
}

function mapAxis({ from, to, source }: Blit, box: Box, axis: 0 | 1): Mapping {
  const scale = (from[axis + 2] - from[axis]) / (to[axis + 2] - to[axis]);
  const sourceOf = (pixel: number): number => from[axis] + (pixel + 0.5 - to[axis]) * scale;
  const isInside = (pixel: number): boolean =>
    sourceOf(pixel) >= 0 && sourceOf(pixel) < (axis === 0 ? source.width : source.height);
  let start = Math.max(box[axis], Math.min(to[axis], to[axis + 2]));
  let end = Math.min(box[axis + 2], Math.max(to[axis], to[axis + 2]));
  if (scale === 0) end = start;
  while (start < end && !isInside(start)) start++;
  while (start < end && !isInside(end - 1)) end--;
  return { start, end, origin: sourceOf(start), scale };
}

/** The uniforms are, for x and then y: the first pixel's centre, `origin`, `scale` and the source's size. */
function buildExecutable(method: Method, result: ImageDeclaration['result']): Executable {
  const b = new ShaderBuilder();
  const uniform = (axis: number, index: number): Value => b.load({ kind: 'uniforms' }, b.int(axis * 16 + index * 4));
  const places = [0, 1].map((axis) =>
    b.fadd(b.fmul(b.fsub(b.systemValue('fragCoord', axis), uniform(axis, 0)), uniform(axis, 2)), uniform(axis, 1)),
  );
  const coordinates = places.map((place, axis) =>
    method === 'linear'
      ? b.fdiv(place, uniform(axis, 3))
      : b.floatToInt(b.fclamp(place, 0, b.fsub(uniform(axis, 3), 1))),
  );
  const read = (lod: Value): Value[] =>
    b.texture(0, { kind: method === 'linear' ? 'sample' : 'fetch', coordinates, lod });
  let color = read(method === 'sameSample' ? b.systemValue('sampleId') : b.int(0));
  if (method === 'average') {
    const [second, third, fourth] = [1, 2, 3].map((sample) => read(b.int(sample)));
    color = color.map((first, index) =>
      b.fmul(b.fadd(b.fadd(first, second[index]), b.fadd(third[index], fourth[index])), 0.25),
    );
  }
  color.forEach((value, index) => b.output(FragmentSlot.color + index, value));
  const dimension = method === 'nearest' || method === 'linear' ? '2D' : 'multisample';
  const samplers = [{ name: 'source', unitWord: 0, dimension, arrayed: false, shadow: false, result } as const];
  const shader = { ...bareShader('fragment', b.root, { perSample: method === 'sameSample' }), samplers };
  return { vertex: programOf(bareShader('vertex')), fragment: programOf(shader) };
}

/** The aspect as the red channel, and the other aspect, which must be kept, as green. */
function asColor(surface: Surface, aspect: 'depth' | 'stencil', asBits: boolean): Surface {
  const { name, bytes, depth, stencil } = surface.layout;
  const channels = (aspect === 'depth' ? [depth, stencil] : [stencil, depth]).filter(
    (channel) => channel !== undefined,
  );
  const color = channels.map((channel): Channel => (asBits ? { ...channel, encoding: 'uint' } : channel));
  const layout: TexelLayout = { name: `${name} ${aspect} ${asBits}`, bytes, color };
  return { ...surface, layout };
}

function methodOf({ filter, aspect }: Blit, source: Surface, destination: Surface): Method {
  const hasIntegers = isInteger(source.layout.color[0]);
  if (source.samples === 1) return hasIntegers ? 'nearest' : filter;
  if (destination.samples > 1) return 'sameSample';
  return hasIntegers || aspect !== 'color' ? 'firstSample' : 'average';
}

const isPlainBytes = ({ bytes, srgb, color }: TexelLayout): boolean =>
  bytes === 4 && !srgb && color.every(({ bits, encoding }) => bits === 8 && encoding === 'unorm');

const SAMPLER: SamplerState = {
  magFilter: 'linear',
  minFilter: 'linear',
  mipFilter: 'none',
  wrap: ['clampToEdge', 'clampToEdge', 'clampToEdge'],
  minLod: 0,
  maxLod: 0,
  lodBias: 0,
  maxAnisotropy: 1,
  compare: null,
  borderColor: [0, 0, 0, 0],
  seamless: false,
};

const RASTER: RasterState = {
  viewports: [{ x: 0, y: 0, width: 0, height: 0, near: 0, far: 1, scissor: null }],
  discard: false,
  cull: 'none',
  frontIsClockwise: false,
  polygonMode: 'fill',
  polygonOffset: null,
  lineWidth: 1,
  pointSize: 1,
  pointOriginLowerLeft: false,
  clipPointCenters: false,
  firstVertexProvokes: false,
  depthClamp: false,
  clipOriginUpperLeft: false,
  depthZeroToOne: false,
  clipDistances: 0,
  multisample: true,
};

const FRAGMENT: Omit<FragmentState, 'colors'> = {
  depth: null,
  stencil: null,
  blendColor: [0, 0, 0, 0],
  logicOperation: null,
  alphaToCoverage: false,
  alphaToOne: false,
  sampleMask: 15,
  sampleShading: false,
};

const executables = new Map<string, Executable>();

function stateFor(request: Blit, method: Method, source: Surface, destination: Surface): DrawState {
  const result = isInteger(source.layout.color[0]) ? 'uint' : 'float';
  let executable = executables.get(method + result);
  if (!executable) executables.set(method + result, (executable = buildExecutable(method, result)));
  const { width, height, samples } = destination;
  const texture = {
    levels: [{ ...source, layers: 1 }],
    aspect: 'color',
    swizzle: [0, 1, 2, source.layout.alphaChannel ?? 3] as TextureBinding['swizzle'],
    sampler: SAMPLER,
  } as const;
  return {
    settings: request.settings,
    executable,
    resources: { fragment: { textures: [texture], images: [], buffers: [], subroutines: [] } },
    vertexInput: { arrays: [], currentValues: new Int32Array(0) },
    target: { width, height, layers: 1, samples, colors: [{ ...destination, layers: 1 }], depth: null, stencil: null },
    raster: RASTER,
    fragment: { ...FRAGMENT, colors: [{ mask: request.aspect === 'color' ? 15 : 1, blend: null }] },
    patch: { vertices: 0, outer: [0, 0, 0, 0], inner: [0, 0] },
    feedback: null,
    counters: null,
  };
}

export function blit(queue: Queue, encoder: PipelineEncoder, request: Blit): void {
  const { aspect, settings } = request;
  let { source, destination } = request;
  const allowed = cutBox([0, 0, destination.width, destination.height], request.scissor);
  const axes = [mapAxis(request, allowed, 0), mapAxis(request, allowed, 1)];
  const box: Box = [axes[0].start, axes[1].start, axes[0].end, axes[1].end];
  if (isEmptyBox(box)) return;
  if (aspect !== 'color') {
    const [from, to] = [source.layout[aspect]!, destination.layout[aspect]!];
    const asBits = request.filter === 'nearest' && from.bits === to.bits && from.encoding === to.encoding;
    [source, destination] = [asColor(source, aspect, asBits), asColor(destination, aspect, asBits)];
  }
  const method = methodOf(request, source, destination);
  const isSameLayout = source.layout.name === destination.layout.name;
  if (method === 'average' && isSameLayout && isPlainBytes(source.layout) && axes.every(({ scale }) => scale === 1)) {
    const shift = axes.map(({ start, origin }) => Math.floor(origin) - start);
    return resolve(queue, settings, source, destination, box, shift);
  }

  queue.startCommand(settings);
  const pipeline = encoder.encode(stateFor(request, method, source, destination), true);
  pipeline.record.wordList(Pipeline.area, box);
  const sizes = [source.width, source.height];
  const values = Float32Array.from(
    axes.flatMap(({ start, origin, scale }, axis) => [start + 0.5, origin, scale, sizes[axis]]),
  );
  const uniforms = queue.copy(new Int32Array(values.buffer));
  const job = queue.addJob(JobKind.rectangle, pipeline.record.address, pipeline);
  queue.heap.words[((job + Job.uniforms) >>> 2) + StageIndex.fragment] = uniforms;
  queue.cover(box[2], box[3]);
  if (!pipeline.isSolitary) return;
  queue.serialTiles = true;
  queue.flush();
}
