/** §7.3: the gl_Max* constants. */
import type { Feature, Language } from '../language.js';
import { limitNamed, type ShaderLimits } from '../limits.js';

/** The first pattern that matches a name, without its "gl_Max", gives the features that it needs. */
const AVAILABILITY: [RegExp, ...Feature[]][] = [
  [/^(VertexAttribs|DrawBuffers|(Vertex|Combined)?TextureImageUnits)$/, 'always'],
  [/^((Vertex|Fragment)UniformComponents|VaryingFloats)$/, 'desktop'],
  [/^((Vertex|Fragment)Uniform|Varying)Vectors$/, 'esConstants'],
  [/^(VertexOutput|FragmentInput)Vectors$/, 'v130', 'esConstants'],
  [/^DualSourceDrawBuffersEXT$/, 'dualSourceEXT'],
  [/^ProgramTexelOffset$/, 'texelOffsets'],
  [/^VaryingComponents$/, 'desktop130'],
  [/^ClipDistances$/, 'clipDistance'],
  [/^(CombinedClipAnd)?CullDistances$/, 'cullDistance'],
  [/^Compute/, 'compute'],
  [/^(Tess|Geometry)\w*AtomicCounter(s|Buffers)$/, 'atomicCounters', 'laterStages'],
  [/^(Tess|Geometry)\w*ImageUniforms$/, 'images', 'laterStages'],
  [/AtomicCounter(s|Buffers|Bindings|BufferSize)$/, 'atomicCounters'],
  [/^(ImageSamples|CombinedImageUnitsAndFragmentOutputs)$/, 'desktopImages'],
  [/^(\w*ImageUniforms|ImageUnits|CombinedShaderOutputResources)$/, 'images'],
  [/^(Tess\w*(Components|Units|Level)|PatchVertices)$/, 'tessellation'],
  [/^Geometry\w*(Components|Units|Vertices)$/, 'geometry'],
  [/^(VertexOutputComponents|FragmentInputComponents)$/, 'desktop150'],
  [/^Viewports$/, 'viewportArray'],
  [/^VertexStreams$/, 'gpuShader5'],
  [/^TransformFeedback(Buffers|InterleavedComponents)$/, 'enhancedLayouts'],
  [/^Samples$/, 'es31'],
];

/** The constants whose names are not their limits' names. */
const IRREGULAR: Record<string, ((limits: ShaderLimits) => number | readonly number[]) | undefined> = {
  gl_MaxVaryingFloats: (limits) => limits.MAX_VARYING_COMPONENTS,
  gl_MaxGeometryVaryingComponents: (limits) => limits.MAX_GEOMETRY_OUTPUT_COMPONENTS,
  gl_MaxVertexOutputVectors: (limits) => limits.MAX_VERTEX_OUTPUT_COMPONENTS / 4,
  gl_MaxFragmentInputVectors: (limits) => limits.MAX_FRAGMENT_INPUT_COMPONENTS / 4,
  gl_MaxDualSourceDrawBuffersEXT: (limits) => limits.MAX_DUAL_SOURCE_DRAW_BUFFERS,
  gl_MaxAtomicCounterBindings: (limits) => limits.MAX_ATOMIC_COUNTER_BUFFER_BINDINGS,
  gl_MaxCombinedImageUnitsAndFragmentOutputs: (limits) => limits.MAX_COMBINED_SHADER_OUTPUT_RESOURCES,
  gl_MaxComputeWorkGroupCount: (limits) => limits.MAX_COMPUTE_WORK_GROUP_COUNT,
  gl_MaxComputeWorkGroupSize: (limits) => limits.MAX_COMPUTE_WORK_GROUP_SIZE,
};

export function builtinConstant(language: Language, name: string): readonly number[] | undefined {
  if (!/^gl_M(ax|in)/.test(name)) return undefined;
  const [pattern, ...features] = AVAILABILITY.find(([candidate]) => candidate.test(name.slice(6))) ?? [];
  const multisampled = name === 'gl_MaxSamples' && language.enabled.has('OES_sample_variables');
  if (!pattern || !(multisampled || features.every((feature) => language.has(feature)))) return undefined;
  if (name === 'gl_MaxDrawBuffers' && language.options.embedded?.version === 100) return [1];
  if (name === 'gl_MaxVaryingVectors' && language.from(Infinity, 300)) return undefined;
  if (name === 'gl_MaxDrawBuffers' && language.webgl?.version === 1 && !language.supports('EXT_draw_buffers'))
    return [1];
  const limitName = name
    .slice(3)
    .replace(/\B[A-Z]/g, '_$&')
    .toUpperCase();
  const value = IRREGULAR[name]?.(language.limits) ?? limitNamed(language.limits, limitName);
  return typeof value === 'number' ? [value] : value;
}
