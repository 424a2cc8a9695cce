/** The device's snapshots of the draw framebuffer and of the state of the stages that no shader replaces. */
import * as GL from '../../../generated/constants.js';
import type {
  BlendFunction,
  BlendState,
  DrawState,
  FragmentState,
  RasterState,
  RenderTarget,
  StencilFace,
  Surface,
  Viewport,
} from '../../device/types.js';
import type { Context } from '../../model/context.js';
import { OUR_LIMITS } from '../../model/limits.js';
import type { FramebufferStatus } from '../../model/pixels/framebuffer-completeness.js';
import type { Image } from '../../model/pixels/image.js';
import type { FragmentSettings, RasterSettings, StencilSettings } from '../../model/pixels/pipeline-state.js';
import { fail } from '../../model/rule.js';
import { rasterRules } from '../../model/rules/raster.js';
import { surfaceOf, withoutSrgb } from '../device-surface.js';
import { requireComplete } from '../framebuffers/select.js';
import { clamp } from '../pipeline-state/update.js';
import {
  ADVANCED_BLEND_EQUATIONS,
  BLEND_EQUATIONS,
  BLEND_FACTORS,
  COMPARE_FUNCTIONS,
  FACES,
  POLYGON_MODES,
  STENCIL_OPERATIONS,
} from '../pipeline-state/vocabulary.js';

export { imageBindings } from './image-bindings.js';
export { textureBindings } from './texture-bindings.js';

/** A status stands for one revision of one framebuffer. Each has a target with sRGB writes off, and one with them on. */
const targets = new WeakMap<FramebufferStatus, (RenderTarget | undefined)[]>();

/** Fails if the draw framebuffer is incomplete. */
export function renderTarget(context: Context): RenderTarget {
  const framebuffer = context.framebuffers.draw.object;
  const status = requireComplete(context, framebuffer);
  const { srgbWrites } = context.fragment;
  const known = targets.get(status) ?? [];
  targets.set(status, known);
  const surface = (image: Image | undefined): Surface | null =>
    image?.texels.stored ? surfaceOf(image, srgbWrites ? image.format.layout : withoutSrgb(image.format.layout)) : null;
  const { drawBuffers } = framebuffer;
  const first = (): Image[] => framebuffer.drawnImages(drawBuffers[0] ?? GL.NONE);
  return (known[Number(srgbWrites)] ??= {
    width: status.width,
    height: status.height,
    layers: status.layers,
    samples: status.samples > 0 ? 4 : 1,
    colors: (first().length > 1 ? first() : drawBuffers.map((buffer) => framebuffer.colorImage(buffer))).map(surface),
    broadcasts: first().length > 1,
    depth: surface(framebuffer.depthImage),
    stencil: surface(framebuffer.stencilImage),
  });
}

function viewportsOf({ viewports, depthRanges, scissors, scissorTests }: RasterSettings): Viewport[] {
  const isLikeFirst = (index: number): boolean =>
    viewports[index] === viewports[0] &&
    depthRanges[index] === depthRanges[0] &&
    scissors[index] === scissors[0] &&
    ((scissorTests >> index) & 1) === (scissorTests & 1);
  let count = viewports.length;
  while (count > 1 && isLikeFirst(count - 1)) count--;
  return viewports.slice(0, count).map(([x, y, width, height], index) => {
    const [near, far] = depthRanges[index];
    const box = scissors[index];
    const scissor = (scissorTests >> index) & 1 ? { x: box[0], y: box[1], width: box[2], height: box[3] } : null;
    // Past these bounds a viewport shows nothing, however far past it is.
    const [left, bottom] = [x, y].map((position) => clamp(position, ...OUR_LIMITS.VIEWPORT_BOUNDS_RANGE));
    return { x: left, y: bottom, width, height, near, far, scissor };
  });
}

export function rasterState(context: Context, mode = context.raster.polygonMode): RasterState {
  const { raster } = context;
  const polygonMode = POLYGON_MODES.get(mode)!;
  const offsets = { fill: raster.offsetFill, line: raster.offsetLine, point: raster.offsetPoint }[polygonMode];
  return {
    viewports: viewportsOf(raster),
    discard: raster.discard,
    cull: raster.cull ? FACES.get(raster.cullFace)! : 'none',
    frontIsClockwise: raster.frontFace === GL.CW,
    polygonMode,
    polygonOffset: offsets
      ? { factor: raster.offsetFactor, units: raster.offsetUnits, clamp: raster.offsetClamp || 0 }
      : null,
    lineWidth: clamp(raster.lineWidth, ...context.limits.ALIASED_LINE_WIDTH_RANGE),
    pointSize: raster.programPointSize ? null : raster.pointSize,
    pointOriginLowerLeft: raster.pointOrigin === GL.LOWER_LEFT,
    clipPointCenters: context.behaviors.clipsPointCenters,
    firstVertexProvokes: raster.provokingVertex === GL.FIRST_VERTEX_CONVENTION,
    depthClamp: raster.depthClamp,
    clipOriginUpperLeft: raster.clipOrigin === GL.UPPER_LEFT,
    depthZeroToOne: raster.clipDepthMode === GL.ZERO_TO_ONE,
    clipDistances: raster.clipDistances,
    multisample: raster.multisample,
  };
}

function stencilFace(face: StencilSettings): StencilFace {
  return {
    compare: COMPARE_FUNCTIONS.get(face.compare)!,
    reference: clamp(face.reference, 0, 255),
    valueMask: face.valueMask & 0xff,
    writeMask: face.writeMask & 0xff,
    fail: STENCIL_OPERATIONS.get(face.fail)!,
    depthFail: STENCIL_OPERATIONS.get(face.depthFail)!,
    pass: STENCIL_OPERATIONS.get(face.pass)!,
  };
}

function blendState({ blending, blendFactors, blendEquations }: FragmentSettings, index: number): BlendState | null {
  if (((blending >> index) & 1) === 0) return null;
  const part = (which: number): BlendFunction => ({
    equation: BLEND_EQUATIONS.get(blendEquations[index][which]) ?? 'add',
    source: BLEND_FACTORS.get(blendFactors[index][which * 2])!,
    destination: BLEND_FACTORS.get(blendFactors[index][which * 2 + 1])!,
  });
  return { rgb: part(0), alpha: part(1), advanced: ADVANCED_BLEND_EQUATIONS.get(blendEquations[index][0]) };
}

function usesSecondSource(blend: BlendState | null): boolean {
  return (
    blend !== null &&
    !blend.advanced &&
    [blend.rgb, blend.alpha].some((part) => /rc1/.test(part.source + part.destination))
  );
}

function sampleMaskOf(fragment: FragmentSettings): number {
  let mask = fragment.sampleMask ? fragment.sampleMaskValue & 15 : 15;
  if (fragment.sampleCoverage) {
    const covered = (1 << Math.round(fragment.sampleCoverageValue * 4)) - 1;
    mask &= fragment.sampleCoverageInvert ? ~covered : covered;
  }
  return mask;
}

/** Fails if dual-source blending meets a second draw buffer. */
export function fragmentState(context: Context): FragmentState {
  const { fragment } = context;
  const { drawBuffers } = context.framebuffers.draw.object;
  const colors = drawBuffers.map((_, index) => ({
    mask: fragment.colorMasks[index],
    blend: blendState(fragment, index),
  }));
  const index = drawBuffers.findLastIndex((buffer) => buffer !== GL.NONE);
  if (index > 0 && colors.some(({ blend }) => usesSecondSource(blend)))
    fail(rasterRules.dualSourceWithManyBuffers, { index });
  return {
    depth: fragment.depthTest
      ? { compare: COMPARE_FUNCTIONS.get(fragment.depthFunction)!, write: fragment.depthMask }
      : null,
    stencil: fragment.stencilTest ? { front: stencilFace(fragment.front), back: stencilFace(fragment.back) } : null,
    colors,
    blendColor: fragment.blendColor,
    logicOperation: fragment.logicOperationEnabled ? fragment.logicOperation - GL.CLEAR : null,
    alphaToCoverage: fragment.alphaToCoverage,
    alphaToOne: fragment.alphaToOne,
    sampleMask: sampleMaskOf(fragment),
    sampleShading: fragment.sampleShading && fragment.minSampleShading * context.limits.MAX_SAMPLES > 1,
  };
}

/** An advanced blend equation needs a single color buffer, and a fragment shader that allows for it. */
export function requireBlendable(context: Context, { fragment, target, executable }: DrawState): void {
  const equation = fragment.colors.find(({ blend }, index) => blend?.advanced && target.colors[index])?.blend!.advanced;
  if (equation === undefined) return;
  if (context.framebuffers.draw.object.drawBuffers.findLastIndex((buffer) => buffer !== GL.NONE) > 0)
    fail(rasterRules.advancedBlendWithManyBuffers);
  const supported = executable.fragment?.shader.fragment!.blendSupport ?? [];
  if (!supported.includes(equation) && !supported.includes('all_equations'))
    fail(rasterRules.advancedBlendUnsupported, { equation });
}
