/** The state of the stages that no shader replaces, as the program set it. */
import * as GL from '../../../generated/constants.js';
import type { Profile } from '../profile.js';

/** x, y, width and height. */
export type Box = readonly [number, number, number, number];
export type Color = readonly [number, number, number, number];

/** Clipping, the viewport transform and rasterization: §13.6 to §13.8 and chapter 14. */
export class RasterSettings {
  readonly viewports: Box[];
  readonly depthRanges: (readonly [near: number, far: number])[];
  readonly scissors: Box[];
  /** One bit for each viewport. */
  scissorTests = 0;
  clipDistances = 0;
  clipOrigin: number = GL.LOWER_LEFT;
  clipDepthMode: number = GL.NEGATIVE_ONE_TO_ONE;
  depthClamp = false;
  provokingVertex: number = GL.LAST_VERTEX_CONVENTION;
  discard = false;
  multisample = true;
  pointSize = 1;
  programPointSize: boolean;
  pointFadeThreshold = 1;
  pointOrigin: number = GL.UPPER_LEFT;
  lineWidth = 1;
  lineSmooth = false;
  polygonSmooth = false;
  cull = false;
  cullFace: number = GL.BACK;
  frontFace: number = GL.CCW;
  polygonMode: number = GL.FILL;
  offsetFactor = 0;
  offsetUnits = 0;
  offsetClamp = 0;
  offsetPoint = false;
  offsetLine = false;
  offsetFill = false;
  /** A hint, which changes no pixel: the least x, y, z and w, and then the greatest. */
  boundingBox: readonly number[] = [-1, -1, -1, 1, 1, 1, 1, 1];
  readonly hints = new Map<number, number>();

  constructor({ limits, initial }: Profile) {
    this.viewports = Array(limits.MAX_VIEWPORTS).fill([0, 0, 0, 0]);
    this.scissors = [...this.viewports];
    this.depthRanges = Array(limits.MAX_VIEWPORTS).fill([0, 1]);
    this.programPointSize = initial.programPointSize;
  }
}

export class StencilSettings {
  compare: number = GL.ALWAYS;
  reference = 0;
  valueMask = 0xffffffff;
  writeMask = 0xffffffff;
  fail: number = GL.KEEP;
  depthFail: number = GL.KEEP;
  pass: number = GL.KEEP;
}

export type BlendFactors = readonly [
  sourceRgb: number,
  destinationRgb: number,
  sourceAlpha: number,
  destinationAlpha: number,
];

/** Per-fragment and whole-framebuffer operations: §14.9 and chapter 17. Lists are by draw buffer. */
export class FragmentSettings {
  depthTest = false;
  depthFunction: number = GL.LESS;
  depthMask = true;
  stencilTest = false;
  readonly front = new StencilSettings();
  readonly back = new StencilSettings();
  /** One bit for each draw buffer. */
  blending = 0;
  readonly blendFactors: BlendFactors[];
  readonly blendEquations: (readonly [rgb: number, alpha: number])[];
  blendColor: Color = [0, 0, 0, 0];
  /** Red is bit 0. */
  readonly colorMasks: number[];
  /** Blending is coherent here whatever this says. */
  coherentBlending = true;
  logicOperationEnabled = false;
  logicOperation: number = GL.COPY;
  dither = true;
  srgbWrites: boolean;
  alphaToCoverage = false;
  alphaToOne = false;
  sampleCoverage = false;
  sampleCoverageValue = 1;
  sampleCoverageInvert = false;
  sampleMask = false;
  sampleMaskValue = 0xffffffff;
  sampleShading = false;
  minSampleShading = 0;
  clearColor: Color = [0, 0, 0, 0];
  /** Integers come from EXT_texture_integer's commands. */
  clearScalar: 'float' | 'int' | 'uint' = 'float';
  clearDepth = 1;
  clearStencil = 0;

  constructor({ limits, initial }: Profile) {
    this.blendFactors = Array(limits.MAX_DRAW_BUFFERS).fill([GL.ONE, GL.ZERO, GL.ONE, GL.ZERO]);
    this.blendEquations = Array(limits.MAX_DRAW_BUFFERS).fill([GL.FUNC_ADD, GL.FUNC_ADD]);
    this.colorMasks = Array(limits.MAX_DRAW_BUFFERS).fill(15);
    this.srgbWrites = initial.srgbWrites;
  }
}
