// What each pointer parameter means. gl.xml gives a size that is a plain product; this file gives all the others, and
// the generator stops at any pointer that neither describes.
import type { Pointer, Size } from '../../src/engine/registry/description.js';
import { twinOf } from '../../src/engine/registry/selector-free.js';
import { COMPATIBILITY_FACTS, COMPATIBILITY_VALUE_COUNTS } from './compatibility-pointers.js';
import { answer, elements, image, packed, room, text, texts, unpacked, values, type Fact, type Row } from './facts.js';
import type { Command, Parameter } from './read.js';

const indices = (draws?: string): Fact => ({
  size: { kind: 'indices', count: 'count', type: 'type', draws },
  buffer: 'ELEMENT_ARRAY_BUFFER',
});
const drawCommands = (bytes: number, count?: string): Fact => ({
  size: { kind: 'commands', bytes, count, stride: count && 'stride' },
  buffer: 'DRAW_INDIRECT_BUFFER',
});
const NULLABLE: Fact = { nullable: 'always' };
const SYNC: Fact = { size: { kind: 'handle', of: 'sync' } };
const BLOCKS: Size = { kind: 'blocks' };

// prettier-ignore
const FACTS: readonly Row[] = [
  // Text.
  [`bindAttribLocation bindFragDataLocation bindFragDataLocationIndexed getAttribLocation getFragDataIndex
    getFragDataLocation getProgramResourceIndex getProgramResourceLocation getProgramResourceLocationIndex
    getSubroutineIndex getSubroutineUniformLocation getUniformLocation`, 'name', text()],
  ['getUniformBlockIndex', 'uniformBlockName', text()],
  ['debugMessageInsert', 'buf', text('length')],
  ['pushDebugGroup', 'message', text('length')],
  ['objectLabel objectPtrLabel', 'label', { ...text('length'), ...NULLABLE }],
  ['shaderSource', 'string', texts('count', 'length')],
  ['shaderSource', 'length', NULLABLE],
  ['createShaderProgramv', 'strings', texts('count')],
  ['transformFeedbackVaryings', 'varyings', texts('count')],
  ['specializeShader', 'pEntryPoint', text()],
  ['specializeShader', 'pConstantIndex pConstantValue', elements('numSpecializationConstants')],
  ['getUniformIndices', 'uniformNames', texts('uniformCount')],
  [`getActiveAttrib getActiveUniform getTransformFeedbackVarying getActiveSubroutineName getActiveSubroutineUniformName
    getProgramResourceName`, 'name', answer('bufSize')],
  ['getActiveUniformBlockName', 'uniformBlockName', answer('bufSize')],
  ['getActiveUniformName', 'uniformName', answer('bufSize')],
  ['getObjectLabel getObjectPtrLabel', 'label', answer('bufSize')],
  ['getProgramInfoLog getProgramPipelineInfoLog getShaderInfoLog', 'infoLog', answer('bufSize')],
  ['getShaderSource', 'source', answer('bufSize')],
  ['getDebugMessageLog', 'messageLog', answer('bufSize')],

  // Arrays.
  ['depthRangeArrayfvOES', 'v', elements('count', 2)],
  ['depthRangeArrayv', 'v', elements('count', 2)],
  ['scissorArrayv viewportArrayv', 'v', elements('count', 4)],
  ['invalidateNamedFramebufferData invalidateNamedFramebufferSubData', 'attachments', elements('numAttachments')],
  ['namedFramebufferDrawBuffers', 'bufs', elements('n')],
  ['vertexArrayVertexBuffers', 'buffers offsets strides', elements('count')],
  ['bindVertexBuffers vertexArrayVertexBuffers', 'buffers offsets strides', NULLABLE],
  ['bindBuffersBase', 'buffers', NULLABLE],
  ['bindBuffersRange', 'buffers offsets sizes', NULLABLE],
  ['bindImageTextures bindTextures', 'textures', NULLABLE],
  ['multiDrawElementsBaseVertex', 'basevertex', NULLABLE],
  ['bindSamplers', 'samplers', NULLABLE],
  ['debugMessageControl', 'ids', { nullable: 'empty' }],
  ['getUniformIndices', 'uniformIndices', elements('uniformCount')],
  ['getActiveUniformsiv', 'params', elements('uniformCount')],
  ['getAttachedShaders', 'shaders', answer('maxCount')],
  ['getInternalformati64v getInternalformativ getProgramResourceiv', 'params', answer('count')],
  ['getSynciv', 'values', answer('count')],
  ['getProgramBinary', 'binary', answer('bufSize')],
  ['getUniformdv getUniformfv getUniformiv getUniformuiv getUniformi64vARB getUniformui64vARB', 'params', { size: { kind: 'uniform' } }],
  ['getnUniformdv getnUniformfv getnUniformiv getnUniformuiv getnUniformi64vARB getnUniformui64vARB', 'params', { size: { kind: 'uniform' }, ...room('bufSize', 'bytes') }],

  // Values that an enum counts.
  [`clearBufferfv clearBufferiv clearBufferuiv clearNamedFramebufferfv clearNamedFramebufferiv
    clearNamedFramebufferuiv`, 'value', values('buffer')],
  ['patchParameterfv getActiveSubroutineUniformiv', 'values', values('pname')],
  ['getMultisamplefv', 'val', values('pname')],
  ['getBooleanv getDoublev getFloatv getInteger64v getIntegerv', 'data', values('pname')],
  ['getBooleani_v getDoublei_v getFloati_v getInteger64i_v getIntegeri_v', 'data', values('target')],
  [`samplerParameterIiv samplerParameterIuiv samplerParameterfv samplerParameteriv textureParameterfv textureParameteriv
    getNamedFramebufferParameteriv getTransformFeedbacki64_v getTransformFeedbacki_v getTransformFeedbackiv
    getVertexArrayIndexed64iv getVertexArrayIndexediv getVertexArrayiv`, 'param', values('pname')],
  [`pointParameterfv pointParameteriv texParameterIiv texParameterIuiv texParameterfv texParameteriv textureParameterIiv
    textureParameterIuiv getActiveAtomicCounterBufferiv getActiveUniformBlockiv getBufferParameteri64v
    getBufferParameteriv getFramebufferAttachmentParameteriv getFramebufferParameteriv getNamedBufferParameteri64v
    getNamedBufferParameteriv getNamedFramebufferAttachmentParameteriv getNamedRenderbufferParameteriv
    getProgramInterfaceiv getProgramPipelineiv getProgramiv getQueryIndexediv getQueryiv getRenderbufferParameteriv
    getSamplerParameterIiv getSamplerParameterIuiv getSamplerParameterfv getSamplerParameteriv getShaderiv
    getTexLevelParameterfv getTexLevelParameteriv getTexParameterIiv getTexParameterIuiv getTexParameterfv
    getTexParameteriv getTextureLevelParameterfv getTextureLevelParameteriv getTextureParameterIiv
    getTextureParameterIuiv getTextureParameterfv getTextureParameteriv getVertexAttribIiv getVertexAttribIuiv
    getVertexAttribLdv getVertexAttribdv getVertexAttribfv getVertexAttribiv`, 'params', values('pname')],
  ['getQueryObjecti64v getQueryObjectiv getQueryObjectui64v getQueryObjectuiv', 'params', { ...values('pname'), buffer: 'QUERY_BUFFER' }],

  // Bytes and pixels.
  ['namedBufferData namedBufferSubData getNamedBufferSubData', 'data', elements('size')],
  [`clearBufferData clearBufferSubData clearNamedBufferData clearNamedBufferSubData clearTexImage clearTexSubImage`,
    'data', { size: { kind: 'pixel', format: 'format', type: 'type' } }],
  ['texImage1D texSubImage1D textureSubImage1D', 'pixels', unpacked(image('width'))],
  ['texImage2D texSubImage2D textureSubImage2D', 'pixels', unpacked(image('width height'))],
  ['texImage3D texSubImage3D textureSubImage3D', 'pixels', unpacked(image('width height depth'))],
  [`compressedTexImage1D compressedTexImage2D compressedTexImage3D compressedTexSubImage1D compressedTexSubImage2D
    compressedTexSubImage3D compressedTextureSubImage1D compressedTextureSubImage2D compressedTextureSubImage3D`,
    'data', unpacked({ kind: 'blocks', bytes: 'imageSize' })],
  ['readPixels', 'pixels', packed(image('width height'))],
  ['readnPixels', 'data', packed(image('width height'), true)],
  ['getTexImage', 'pixels', packed(image())],
  ['getnTexImage getTextureImage', 'pixels', packed(image(), true)],
  ['getTextureSubImage', 'pixels', packed(image('width height depth'), true)],
  ['getCompressedTexImage', 'img', packed(BLOCKS)],
  ['getnCompressedTexImage getCompressedTextureImage getCompressedTextureSubImage', 'pixels', packed(BLOCKS, true)],

  // Draws.
  [`drawElements drawElementsBaseVertex drawElementsInstanced drawElementsInstancedARB drawElementsInstancedBaseVertex
    drawElementsInstancedBaseInstance drawElementsInstancedBaseVertexBaseInstance drawRangeElements
    drawRangeElementsBaseVertex`, 'indices', indices()],
  ['multiDrawElements multiDrawElementsBaseVertex', 'indices', indices('drawcount')],
  ['drawArraysIndirect', 'indirect', drawCommands(16)],
  ['drawElementsIndirect', 'indirect', drawCommands(20)],
  ['multiDrawArraysIndirect', 'indirect', drawCommands(16, 'drawcount')],
  ['multiDrawElementsIndirect', 'indirect', drawCommands(20, 'drawcount')],
  ['multiDrawArraysIndirectCount multiDrawArraysIndirectCountARB', 'indirect', drawCommands(16, 'maxdrawcount')],
  ['multiDrawElementsIndirectCount multiDrawElementsIndirectCountARB', 'indirect', drawCommands(20, 'maxdrawcount')],
  ['vertexAttribPointer vertexAttribIPointer vertexAttribLPointer', 'pointer', { size: { kind: 'vertices' }, buffer: 'ARRAY_BUFFER' }],

  ['objectPtrLabel getObjectPtrLabel', 'ptr', SYNC],
  ['debugMessageCallback', 'userParam', { size: { kind: 'handle', of: 'program' } }],
];

/** The enums that stand for more or fewer values than one: how many, or the query that tells. */
// prettier-ignore
export const VALUE_COUNTS: Readonly<Record<string, number | string>> = {
  ALIASED_LINE_WIDTH_RANGE: 2, DEPTH_RANGE: 2, MAX_VIEWPORT_DIMS: 2, PATCH_DEFAULT_INNER_LEVEL: 2, POINT_SIZE_RANGE: 2,
  POLYGON_MODE: 2, SAMPLE_POSITION: 2, SMOOTH_LINE_WIDTH_RANGE: 2, VIEWPORT_BOUNDS_RANGE: 2,
  MULTISAMPLE_LINE_WIDTH_RANGE_ARB: 2, COMPUTE_WORK_GROUP_SIZE: 3, PRIMITIVE_BOUNDING_BOX_ARB: 8,
  BLEND_COLOR: 4, COLOR: 4, COLOR_CLEAR_VALUE: 4, COLOR_WRITEMASK: 4, CURRENT_VERTEX_ATTRIB: 4,
  PATCH_DEFAULT_OUTER_LEVEL: 4, SCISSOR_BOX: 4, TEXTURE_BORDER_COLOR: 4, TEXTURE_SWIZZLE_RGBA: 4, VIEWPORT: 4,
  ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTER_INDICES: 'ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTERS',
  COMPATIBLE_SUBROUTINES: 'NUM_COMPATIBLE_SUBROUTINES',
  COMPRESSED_TEXTURE_FORMATS: 'NUM_COMPRESSED_TEXTURE_FORMATS',
  PROGRAM_BINARY_FORMATS: 'NUM_PROGRAM_BINARY_FORMATS',
  SHADER_BINARY_FORMATS: 'NUM_SHADER_BINARY_FORMATS',
  UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES: 'UNIFORM_BLOCK_ACTIVE_UNIFORMS',
  ...COMPATIBILITY_VALUE_COUNTS,
};

const facts = new Map<string, Fact>();
for (const [commands, parameters, fact] of [...FACTS, ...COMPATIBILITY_FACTS]) {
  for (const command of commands.split(/\s+/)) {
    for (const key of parameters.split(' ').map((parameter) => `${command} ${parameter}`)) {
      facts.set(key, { ...facts.get(key), ...fact });
    }
  }
}

/** gl.xml's `len`, where it is a number, a parameter, or the one times the other. */
function plainSize({ length }: Parameter): Fact {
  const [, count, times] = /^([a-zA-Z]+)?\*?(\d+)?$/.exec(length ?? '?') ?? [];
  if (!count && !times) return {};
  return count ? elements(count, Number(times ?? 1)) : elements(Number(times));
}

function namedParameters({ size, capacity }: Pointer): string[] {
  const { kind, ...rest } = size;
  const names = kind === 'handle' ? [] : Object.values(rest).flat();
  return [...names, capacity?.[0]].filter((name) => typeof name === 'string');
}

/** Gives each pointer parameter its description, and fails if one has none, or if a fact is about nothing. */
export function describePointers(commands: readonly Command[]): void {
  const unused = new Set(facts.keys());
  for (const { name, parameters } of commands) {
    for (const parameter of parameters.filter(({ pointers }) => pointers > 0)) {
      const key = `${name} ${parameter.name}`;
      const twin = commands.find((each) => each.name === twinOf(name)?.twin);
      const { size, ...rest } = {
        ...plainSize(parameter),
        ...twin?.parameters.find((each) => each.pointer)?.pointer,
        ...facts.get(key),
      };
      if (!size) throw new Error(`Nothing gives the size of ${key}. Add a row to scripts/registry/pointers.ts.`);
      parameter.pointer = { direction: parameter.constant ? 'in' : 'out', size, ...rest };
      const stray = namedParameters(parameter.pointer).find((other) => !parameters.some((each) => each.name === other));
      if (stray) throw new Error(`The size of ${key} refers to ${stray}, which the command lacks.`);
      unused.delete(key);
    }
  }
  if (unused.size > 0) throw new Error(`These pointers are described but do not exist: ${[...unused].join(', ')}.`);
}
