// Where an error of WebGL is stated. WebGL leaves most to OpenGL ES, and 2.0 says only what it adds to 1.0.
import type { Breach } from '../model/rule.js';
import { ANY, BAD_ENUM, BAD_IMAGE_SIZE, exceptionFor, PAST_PIXEL_BUFFER, type Exception } from './exceptions.js';
import { ES_2, ES_3, sectionOf } from './sections.js';

const one = (title: string): string => `WebGL 1.0, ${title}`;
const two = (title: string): string => `WebGL 2.0, ${title}`;

/** The section of WebGL that defines a method, unless that is `Texture objects`. The first that matches counts. */
const METHODS: readonly (readonly [RegExp, string])[] = [
  [/^getParameter/, one('Setting and getting state')],
  [/^getIndexedParameter/, two('Setting and getting state')],
  [/^bindBuffer(Base|Range)|^getActiveUniform(s|Block)/, two('Uniform Buffer objects')],
  [/^clearBuffer/, two('Multiple render targets')],
  [/^framebufferTextureLayer/, two('Framebuffer objects')],
  [/[fF]ramebuffer/, one('Framebuffer objects')],
  [/Renderbuffer/, one('Renderbuffer objects')],
  [/[bB]uffer/, one('Buffer objects')],
  [/^get(Program|Shader)/, one('Programs and Shaders')],
  [/[uU]niform|Attrib/, one('Uniforms and attributes')],
  [/^readPixels/, one('Read Operations')],
  [/[qQ]uery/, two('Query objects')],
  [/[sS]ampler/, two('Sampler objects')],
  [/Sync/, two('Sync objects')],
  [/TransformFeedback/, two('Transform feedback')],
  [/VertexArray/, two('Vertex Array objects')],
];

/** In a table of exceptions, these stand for the section that defines the method, in the version that first has it or in 2.0. */
const [METHOD, METHOD_IN_2] = ['method', 'method in 2'];

/** By the warning that desktop GL gives in their place. */
const FORBIDDEN: Readonly<Record<string, string | undefined>> = {
  'texture/feedback-loop': one('Feedback Loops Between Textures and the Framebuffer'),
  'texture/sampler-mismatch': two('A sampler type must match the internal texture format'),
  'draw/block-not-backed': two('Active Uniform Block Backing'),
  'framebuffer/clear-mismatch': two('Invalid Clears'),
};

const OF_WEBGL_2: readonly Exception[] = [
  [two('More binding points'), BAD_ENUM, /^bind(Buffer|Framebuffer)$/],
  [two('Maximum Uniform and Attribute Location Lengths'), /long-name/],
  [two('Copying Buffers'), /buffer-kind/, /^copy/],
  [two('Buffer Object Binding'), /buffer-kind/],
  [two('Queries should fail on a program that failed to link'), /not-linked/, /^getActive/],
  [
    METHOD_IN_2,
    BAD_ENUM,
    /^(get(Parameter|TexParameter|ProgramParameter|VertexAttrib)|texParameter.)$/,
    / (as|valid) (pname|[\w ]*parameter)/,
  ],
  [METHOD_IN_2, /outside-array|pixel-buffer/],
  [METHOD_IN_2, /^(buffer\/(none-bound|range)|common\/negative)/, /^getBufferSubData/],
];

const OF_WEBGL: readonly Exception[] = [
  ['WEBGL_multi_draw', /array-too-short/, /^multiDraw/],
  ['OES_draw_buffers_indexed', /index-past/, /iOES$/],
  ['ANGLE_instanced_arrays', /index-past/, /ANGLE$/],
  ['ARB_transform_feedback3, Errors', /^transform-feedback\/(marker|too-many-buffers)/],
  ['EXT_clip_control', ANY, /^clipControlEXT/],
  ['EXT_disjoint_timer_query', ANY, /^queryCounterEXT/],
  [one('Current program invalidated upon unsuccessful link'), /no-program/, ANY, /last link/],
  ['EXT_texture_filter_anisotropic', /anisotropy/],
  [one('The Drawing Buffer'), ANY, /^drawingBufferStorage/],
  [one('No Client Side Arrays'), /no-element-buffer|no-array-buffer|attribute-without-buffer/],
  [one('Compressed Texture Support'), BAD_ENUM, /^compressed/, /format/],
  [one('Vertex Attribute Data Stride'), /^webgl\/too-large/, /^vertexAttrib/],
  [two('blitFramebuffer rectangle width/height limitations'), /^webgl\/too-large/, /^blit/],
  [one('Buffer Offset and Stride Requirements'), /negative/, /[dD]raw/, /^offset/],
  [one('Draw Operations'), /negative/, /[dD]raw/, /^first/],
  [METHOD, /negative/, /^vertexAttrib/, /^offset/],
  [
    METHOD,
    /^webgl\/bad-enum/,
    /^get(\w*Parameter|VertexAttrib|ActiveUniforms)$|^samplerParameter/,
    / (as|valid) (pname|[\w ]*parameter)/,
  ],
  [METHOD, BAD_ENUM, /^get(Query|SyncParameter)$/],
  [METHOD, /nothing-to-read/, /^getParameter/],
  [METHOD, /deleted-object/, /^bind|^getQuery|[sS]ampler|Sync/],
  [METHOD, /webgl\/(null-data|value-count|array-t|no-texture|read-format)/],
  [METHOD, /freed-program/, /^get(Attrib|Uniform)Location/],
];

/** A number in OpenGL ES 2.0, and one in 3.0. */
const OF_ES: readonly Exception[] = [
  ['4.4.8 4.4.2.3', /never-bound|deleted-object/, /^framebufferRenderbuffer/],
  ['4.4.8 4.4.2.4', /never-bound|deleted-object/, /^framebufferTexture/],
  ['4.4.8 4.4.2.1', /no-renderbuffer/, /^renderbufferStorage/],
  ['4.4.8 4.4.2.4', /bad-level|attached-level/, /^framebufferTexture/],
  ['2.10.3 2.12.3', /deleted-object/, /^useProgram/],
  ['2.5 2.14', /deleted-object/, /^beginQuery/],
  ['4.4.8 2.5', BAD_ENUM, /^checkFramebufferStatus/],
  ['4.4.8 2.5', BAD_ENUM, /^renderbufferStorage/, /format/],
  ['2.5 2.5', /out-of-memory|too-many$|over-budget|runaway|bad-pointer/],
  [
    '2.5 2.5',
    BAD_ENUM,
    /^(?!activeTexture|drawBuffers|clearBuffer|readBuffer|framebuffer|invalidate|fenceSync|texStorage|getInternal|get(Frame|Render)buffer)/,
  ],
  ['2.5 2.5', BAD_ENUM, /^(texStorage|getRenderbuffer)/, /target/],
  ['3.7.4 3.8.10.4', /negative/, /^texParameter/],
  [
    '2.5 2.5',
    /negative/,
    /[dD]raw(Arrays|Elements|Range)|^(readPixels|renderbufferStorage|compressed|copyTex|texSub|gen|delete)/,
  ],
  ['2.9 2.10.1', /^buffer\/none-bound/, /^(?!copy)/],
  ['2.10.1 2.12.1', /freed-program/],
  ['2.10.4 2.12.7', /bad-unit/],
  ['2.10.4 2.12.6.5', /block-not-backed/],
  ['2.10.5 2.12.9.7', /cannot-execute/],
  ['2.8 2.15.1', /recording/, /^bindTransformFeedback/],
  ['2.8 2.15.2', /^transform-feedback\/(wrong-primitive|program-in-use|recording)|webgl\/feedback-/],
  ['2.8 2.15.2', /^transform-feedback\/active/, /^bindBuffer/],
  ['4.2.1 4.2.1', /^webgl\/too-large/, /^drawBuffers$/],
  ['3.6.2 4.3.2.4', PAST_PIXEL_BUFFER, /^read/],
  ['3.6.2 3.7.2.1', /^transfer\/(format-and-type|buffer-offset|past-buffer)/],
  ['3.7.1 3.8.3', /format-combination|bad-internal-format/],
  ['3.7.1 3.8.3.2', BAD_IMAGE_SIZE, /^(compressedTexImage|copyTexImage|texStorage)/],
  ['3.7.1 3.8.4', /^texture\/immutable/],
  ['3.7.2 3.8.5', /bad-level|region-outside/, /^compressedTexSub/],
  ['3.7.3 3.8.6', /webgl\/compression/],
  ['3.8.2 3.8.13', /^texture\/sampled-/],
  ['3.8.2 3.9.2', /sampler-mismatch/],
  ['4.3.1 4.3.2.1', /nothing-to-read/, /^read/],
  ['4.4.4 4.4.3.1', /feedback-loop/],
  ['4.4.5 4.4.4.4', /^framebuffer\/incomplete/],
];

/** WebGL's methods that OpenGL ES names otherwise. */
const ES_NAMES: readonly (readonly [RegExp, string])[] = [
  [/^create(Buffer|Framebuffer|Renderbuffer|Sampler|Texture|TransformFeedback|VertexArray|Quer)\w*/, 'gen$1s'],
  [/^(delete(Buffer|Framebuffer|Renderbuffer|Sampler|Texture|TransformFeedback|VertexArray))\w*/, '$1s'],
  [/^(gen|delete)Quer\w*/, '$1Queries'],
  [/^get(Indexed)?Parameter$/, 'getInteger'],
  [/^getQueryParameter/, 'getQueryObject'],
  [/^clearDepth/, 'clearDepthf'],
  [/^depthRange/, 'depthRangef'],
];

function citeMethod(command: string, isIn2: boolean): string {
  const section = METHODS.find(([commands]) => commands.test(command))?.[1] ?? one('Texture objects');
  if (!isIn2 && !/3D$|^texStorage|^uniform\dui|\dx\d|AttribI/.test(command)) return section;
  return section.replace('1.0', '2.0').replace('Read Operations', 'Reading back pixels');
}

export function citeWebGl(breach: Breach, isFirst: boolean): string {
  const { rule, command, chosen } = breach;
  const own = FORBIDDEN[chosen ?? ''] ?? exceptionFor(isFirst ? OF_WEBGL : [...OF_WEBGL_2, ...OF_WEBGL], breach);
  if (own) return own === METHOD || own === METHOD_IN_2 ? citeMethod(command, own === METHOD_IN_2) : own;
  const [inEs2, inEs3] = exceptionFor(OF_ES, breach)?.split(' ') ?? [];
  const isOfEs = inEs2 || BAD_ENUM.test(rule.id) || /^(\d|[A-Z]\.\d|OpenGL ES 3)/.test(rule.section);
  if (!isOfEs) return rule.section;
  const name = ES_NAMES.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), command);
  // An extension of WebGL 1 is a part of the later version.
  const early = isFirst ? (inEs2 ?? sectionOf(ES_2, name)) : undefined;
  // OpenGL ES 2.0 lists a bad enum for few commands.
  if (early && BAD_ENUM.test(rule.id) && !/^(3\.7|4\.4\.8|6\.1\.3)$/.test(early)) return 'OpenGL ES 2.0 §2.5';
  return early ? `OpenGL ES 2.0 §${early}` : `OpenGL ES 3.0 §${inEs3 ?? sectionOf(ES_3, name) ?? '2.5'}`;
}
