import { series, Vocabulary } from '../../../engine/commands/embedded/vocabulary.js';
import * as commands from '../../../engine/commands/index.js';
import { OUR_LIMITS } from '../../../engine/model/limits.js';
import type { BlendFactors } from '../../../engine/model/pixels/pipeline-state.js';
import { fail } from '../../../engine/model/rule.js';
import { failEnum } from '../../../engine/model/rules/common.js';
import * as GL from '../../../generated/constants.js';
import { boolean, float, int, uint } from '../idl.js';
import { command, direct, query } from '../method.js';
import { rules } from '../rules.js';
import type { WebGLState } from '../state.js';

export const capabilities = new Vocabulary('capability', () => ({
  es2: [
    GL.BLEND,
    GL.CULL_FACE,
    GL.DEPTH_TEST,
    GL.DITHER,
    GL.POLYGON_OFFSET_FILL,
    GL.SAMPLE_ALPHA_TO_COVERAGE,
    GL.SAMPLE_COVERAGE,
    GL.SCISSOR_TEST,
    GL.STENCIL_TEST,
  ],
  es3: [GL.RASTERIZER_DISCARD],
  EXT_depth_clamp: [GL.DEPTH_CLAMP],
  WEBGL_polygon_mode: [GL.POLYGON_OFFSET_LINE],
  WEBGL_clip_cull_distance: series(GL.CLIP_DISTANCE0, OUR_LIMITS.MAX_CLIP_DISTANCES),
}));
export const hints = new Vocabulary('hint', () => ({
  es2: [GL.GENERATE_MIPMAP_HINT],
  'es3 OES_standard_derivatives': [GL.FRAGMENT_SHADER_DERIVATIVE_HINT],
}));
const hintModes = new Vocabulary('hint mode', () => ({ es2: [GL.FASTEST, GL.NICEST, GL.DONT_CARE] }));
const equations = new Vocabulary('blend equation', () => ({
  es2: [GL.FUNC_ADD, GL.FUNC_SUBTRACT, GL.FUNC_REVERSE_SUBTRACT],
  'es3 EXT_blend_minmax': [GL.MIN, GL.MAX],
}));
const factors = new Vocabulary('blend factor', () => ({
  es2: [GL.ZERO, GL.ONE, ...series(GL.SRC_COLOR, 9), ...series(GL.CONSTANT_COLOR, 4)],
  WEBGL_blend_func_extended: [GL.SRC1_COLOR, GL.SRC1_ALPHA, GL.ONE_MINUS_SRC1_COLOR, GL.ONE_MINUS_SRC1_ALPHA],
}));

/** Stands for every draw buffer, as in the commands. */
const ALL = -1;

export const isConstantColor = (factor: number): boolean =>
  factor === GL.CONSTANT_COLOR || factor === GL.ONE_MINUS_CONSTANT_COLOR;
export const isConstantAlpha = (factor: number): boolean =>
  factor === GL.CONSTANT_ALPHA || factor === GL.ONE_MINUS_CONSTANT_ALPHA;

function setFactors(state: WebGLState, buffer: number, ...given: BlendFactors): void {
  const [source, destination, , alphaDestination] = given;
  for (const factor of given) factors.require(state.context, factor);
  const saturates = destination === GL.SRC_ALPHA_SATURATE || alphaDestination === GL.SRC_ALPHA_SATURATE;
  if (saturates && state.version === 1 && !state.context.features.has('WEBGL_blend_func_extended'))
    failEnum('destination factor', GL.SRC_ALPHA_SATURATE);
  if (
    (isConstantColor(source) && isConstantAlpha(destination)) ||
    (isConstantAlpha(source) && isConstantColor(destination))
  )
    fail(rules.constantBlend);
  commands.blendFuncSeparatei(state.context, buffer, ...given);
}

function setEquations(state: WebGLState, buffer: number, rgb: number, alpha = rgb): void {
  commands.blendEquationSeparatei(
    state.context,
    buffer,
    equations.require(state.context, rgb),
    equations.require(state.context, alpha),
  );
}

/** WebGL 1 keeps the blend color in [0, 1] until it can draw into floats. */
function setBlendColor({ context, version }: WebGLState, ...color: [number, number, number, number]): void {
  const { features } = context;
  const clamps =
    version === 1 && !features.has('WEBGL_color_buffer_float') && !features.has('EXT_color_buffer_half_float');
  commands.blendColor(
    context,
    ...(color.map((value) => (clamps ? Math.min(Math.max(value, 0), 1) : value)) as typeof color),
  );
}

export const fixedFunctionMethods = {
  enable: command([uint], (state, capability) =>
    commands.enable(state.context, capabilities.require(state.context, capability)),
  ),
  disable: command([uint], (state, capability) =>
    commands.disable(state.context, capabilities.require(state.context, capability)),
  ),
  isEnabled: query(
    [uint],
    (state, capability) => commands.isEnabled(state.context, capabilities.require(state.context, capability)),
    false,
  ),
  hint: command(
    [uint, uint],
    (state, target, mode) =>
      void state.context.raster.hints.set(hints.require(state.context, target), hintModes.require(state.context, mode)),
  ),
  blendColor: command([float, float, float, float], setBlendColor),
  blendEquation: command([uint], (state, mode) => setEquations(state, ALL, mode)),
  blendEquationSeparate: command([uint, uint], (state, rgb, alpha) => setEquations(state, ALL, rgb, alpha)),
  blendFunc: command([uint, uint], (state, source, destination) =>
    setFactors(state, ALL, source, destination, source, destination),
  ),
  blendFuncSeparate: command([uint, uint, uint, uint], (state, ...given) => setFactors(state, ALL, ...given)),
  clearColor: command([float, float, float, float], (state, red, green, blue, alpha) =>
    commands.clearColor(state.context, red || 0, green || 0, blue || 0, alpha || 0),
  ),
  clearDepth: direct([float], commands.clearDepth),
  clearStencil: direct([int], commands.clearStencil),
  colorMask: direct([boolean, boolean, boolean, boolean], commands.colorMask),
  cullFace: direct([uint], commands.cullFace),
  depthFunc: direct([uint], commands.depthFunc),
  depthMask: direct([boolean], commands.depthMask),
  depthRange: command([float, float], (state, near, far) => {
    if (near > far) fail(rules.reversedDepthRange, { near, far });
    commands.depthRange(state.context, near, far);
  }),
  frontFace: direct([uint], commands.frontFace),
  lineWidth: direct([float], commands.lineWidth),
  polygonOffset: direct([float, float], commands.polygonOffset),
  sampleCoverage: direct([float, boolean], commands.sampleCoverage),
  scissor: direct([int, int, int, int], commands.scissor),
  viewport: command([int, int, int, int], (state, x, y, width, height) => {
    commands.viewport(state.context, x, y, width, height);
    state.viewportX = x;
    state.viewportY = y;
  }),
  stencilFunc: direct([uint, int, uint], commands.stencilFunc),
  stencilFuncSeparate: direct([uint, uint, int, uint], commands.stencilFuncSeparate),
  stencilMask: direct([uint], commands.stencilMask),
  stencilMaskSeparate: direct([uint, uint], commands.stencilMaskSeparate),
  stencilOp: direct([uint, uint, uint], commands.stencilOp),
  stencilOpSeparate: direct([uint, uint, uint, uint], commands.stencilOpSeparate),
  finish: direct([], commands.finish),
  flush: direct([], commands.flush),
};

const indexedCapabilities = new Vocabulary('indexed capability', () => ({ es3: [GL.BLEND] }));

export const indexedBlendMethods = {
  enablei: command([uint, uint], (state, target, index) =>
    commands.enablei(state.context, indexedCapabilities.require(state.context, target), index),
  ),
  disablei: command([uint, uint], (state, target, index) =>
    commands.disablei(state.context, indexedCapabilities.require(state.context, target), index),
  ),
  blendEquationi: command([uint, uint], setEquations),
  blendEquationSeparatei: command([uint, uint, uint], setEquations),
  blendFunci: command([uint, uint, uint], (state, buffer, source, destination) =>
    setFactors(state, buffer, source, destination, source, destination),
  ),
  blendFuncSeparatei: command([uint, uint, uint, uint, uint], setFactors),
  colorMaski: direct([uint, boolean, boolean, boolean, boolean], commands.colorMaski),
};
