/** Every kind of finding. docs/sanitizer.md has an example of each. */
import * as GL from '../../generated/constants.js';
import { defineRules, warning, type Rule } from '../model/rule.js';
import { ADOPTED_WARNINGS } from '../model/sanitizing.js';

export interface Evidence {
  /** The variable, expression, object or state at fault. */
  readonly what: string;
  /** Where that is in a shader, such as ` (line 4 of the fragment shader of program 3)`. */
  readonly place?: string;
  /** What came of it, such as `, and that reaches pixel (2, 0) of the default framebuffer`. */
  readonly effect?: string;
  /** Whatever else the rule's own words need. */
  readonly detail?: string;
}

export type Finding = Rule<Evidence>;

type Words = (what: string, detail: string) => string;

const kind =
  (type: number) =>
  (section: string, problem: Words, fix: string | Words): Finding =>
    warning<Evidence>(
      section,
      ({ what, place = '', effect = '', detail = '' }) =>
        `${problem(what, detail)}${place}${effect}. ${typeof fix === 'string' ? fix : fix(what, detail)}`,
      type,
    );

const undefinedBehavior = kind(GL.DEBUG_TYPE_UNDEFINED_BEHAVIOR);
const unportable = kind(GL.DEBUG_TYPE_PORTABILITY);
const ineffective = kind(GL.DEBUG_TYPE_OTHER);
const glsl = (section: string): string => `GLSL 4.60 §${section}`;
const asGiven: Words = (_, detail) => detail;

export const findings = defineRules('sanitizer', {
  unsetVariable: undefinedBehavior(
    glsl('5.8'),
    (what) => `${what} is read before it is set`,
    (_, line) => `Its value is undefined: initialize it where it is declared, at line ${line}.`,
  ),
  unsetOutput: undefinedBehavior(
    glsl('4.3.6'),
    (what) => `the output ${what} is undefined, as some of it is never set on this path`,
    'Write all of it on every path.',
  ),
  unsetInput: undefinedBehavior(
    glsl('4.3.4'),
    (what) => `the input ${what} is undefined, as the stage before never writes it`,
    'Write it there.',
  ),
  missingReturn: undefinedBehavior(
    glsl('6.4'),
    (what) => `${what}() ends without a return, so its result is undefined`,
    'Return a value on every path.',
  ),
  outputAfterEmit: undefinedBehavior(
    glsl('8.13'),
    (what) => `the output ${what} is not set again after EmitVertex(), which leaves it undefined`,
    'Write every output before each EmitVertex().',
  ),
  tooManyVertices: undefinedBehavior(
    glsl('8.13'),
    (what) => `EmitVertex() is called more often than the max_vertices of ${what}`,
    'Raise max_vertices.',
  ),
  subscriptOutOfRange: undefinedBehavior(
    glsl('5.11'),
    (what, detail) => `the subscript of ${what} is out of range, outside ${detail}`,
    'Test or clamp it first.',
  ),
  bufferOutOfRange: undefinedBehavior(
    '7.8',
    (what) => `${what} is out of range, past the end of what is bound to its storage block`,
    'Compare the subscript with length() first, or bind a larger range.',
  ),
  fetchOutOfRange: undefinedBehavior(
    '11.1.3.2',
    (what) => `${what} is out of range, outside the texture, so its result is undefined`,
    'Clamp the coordinates to textureSize() - 1.',
  ),
  outsideDomain: undefinedBehavior(
    glsl('8'),
    (what, detail) => `${what} is undefined when ${detail}`,
    'Keep its arguments inside that domain, with max(), clamp() or a test.',
  ),
  undefinedOperation: undefinedBehavior(
    glsl('5.9'),
    (what, detail) => `${what} is undefined when ${detail}`,
    'Test or clamp the operand first.',
  ),
  notANumber: undefinedBehavior(
    '2.3.4',
    (what) => `the output ${what} is NaN, which a normalized color buffer stores as anything`,
    'Look for a uniform or an attribute that is NaN, or for arithmetic on infinities.',
  ),
  unwrittenDrawBuffer: undefinedBehavior(
    '17.4.1',
    (what, detail) => `what ${what} receives is undefined, as the shader writes no output at location ${detail}`,
    'Write one, or take the buffer out of drawBuffers.',
  ),
  unwrittenAlpha: undefinedBehavior(
    '15.2.3',
    (what) => `the output ${what} has no alpha, so the alpha that is used is undefined`,
    'Declare it as a vec4.',
  ),
  outputTypeMismatch: undefinedBehavior(
    '15.2.3',
    (what, detail) => `the output ${what} goes to ${detail}, so what that receives is undefined`,
    'Declare it as the vec4, ivec4 or uvec4 that suits the format.',
  ),
  unwrittenBuiltin: undefinedBehavior(
    glsl('7.1.1'),
    (what) => `${what} is used by this draw but never written, so it is undefined`,
    (what) => `Set ${what} on every path.`,
  ),
  undefinedPointSize: undefinedBehavior(
    '14.4',
    (what) => `gl_PointSize is ${what}, so the size of these points is undefined: nothing, or huge, on some GPUs`,
    'Set gl_PointSize to 1.0 or more.',
  ),
  undefinedBuffer: undefinedBehavior(
    '6.2',
    (what, detail) => `${what} reads bytes of ${detail} that are undefined: never written, or since invalidated`,
    'Upload or clear them first.',
  ),
  undefinedImage: undefinedBehavior(
    '8.5',
    (what, detail) => `${what} reads texels of ${detail} that are undefined: never written, or since invalidated`,
    (_, owner) =>
      owner === 'the default framebuffer'
        ? 'A swap leaves the back buffer undefined too, so clear it at the start of every frame.'
        : 'Upload, clear or draw them first, in every mipmap level that is used.',
  ),
  unsetShared: undefinedBehavior(
    glsl('4.3.8'),
    (what) => `${what} reads shared memory before it is set`,
    'Shared memory starts undefined: write it, call barrier(), and then read it.',
  ),
  imageAccess: undefinedBehavior(
    '8.26',
    (what, detail) => `the shader ${what}, but its image unit is bound as ${detail}`,
    'Pass READ_WRITE to bindImageTexture.',
  ),
  overlappingCopy: undefinedBehavior(
    '18.3',
    (what) => `the source and the destination overlap in ${what}, so the result is undefined`,
    'Copy through another image.',
  ),

  nonUniformDerivative: undefinedBehavior(
    glsl('8.14.1'),
    (what) => `${what} needs derivatives, which are undefined in non-uniform control flow`,
    'Move it before the branch, or use textureLod or textureGrad.',
  ),
  derivativeAfterDiscard: undefinedBehavior(
    glsl('6.4'),
    (what) => `${what} needs derivatives, which are undefined once a neighbouring fragment has been discarded`,
    'Move it before the discard.',
  ),
  nonUniformIndex: undefinedBehavior(
    glsl('4.1.7'),
    (what) => `the subscript of ${what} must be dynamically uniform, but it differs between invocations`,
    'Choose with a switch over constant subscripts, or use an array texture.',
  ),
  nonUniformBarrier: undefinedBehavior(
    glsl('8.16'),
    () => 'barrier() is in non-uniform control flow, so only some of the work group reach it',
    'Let every invocation reach it: put the test around the work, and do not return before it.',
  ),

  missingBarrier: undefinedBehavior(
    '7.13.2',
    (what, bit) => `${bit} is missing: ${what}, and no memoryBarrier with that bit has come between`,
    (_, bit) => `Call memoryBarrier(${bit}) after the write. The bit names how the data is read next.`,
  ),
  dataRace: undefinedBehavior(
    '7.13.1',
    (what, detail) => `there is a race on ${what}: it is ${detail}, with no barrier() between`,
    'Put barrier() between them, or use an atomic. Different work groups need another dispatch or another buffer.',
  ),
  writeWhileInUse: undefinedBehavior(
    '6.3',
    (what, detail) => `the program wrote ${what} through a mapping, while ${detail} may still be reading it`,
    'Call fenceSync after that command and clientWaitSync before writing, or write another part of the buffer.',
  ),
  unflushedWrite: undefinedBehavior(
    '6.3',
    (what) => `${what} was written through a mapping with MAP_FLUSH_EXPLICIT_BIT, but not flushed`,
    'Call flushMappedBufferRange for all that was written.',
  ),

  mediumpOverflow: unportable(
    'GLSL ES 3.00 §4.5.1',
    (what, limit) => `${what} passes ${limit}, so it overflows where mediump is 16 bits, as on most phones`,
    'Make it highp.',
  ),
  mediumpPrecision: unportable(
    'GLSL ES 3.00 §4.5.1',
    (what) => `${what} needs more digits of its argument than there are where mediump is 16 bits, as on most phones`,
    'Make the argument highp, or keep it small.',
  ),
  magnifiedError: unportable(
    glsl('4.7.1'),
    (what, detail) => `${what} magnifies the error of ${detail}, so every driver draws it differently`,
    'Make noise with an integer hash or a texture, and keep angles small.',
  ),
  offsetAlignment: unportable(
    '6.7.1',
    (what, limit) => `${what}, but drivers may demand a multiple of 256 for ${limit}`,
    (_, limit) => `Round offsets up to 256, or to the ${limit} that the context reports.`,
  ),
  wideLine: unportable(
    '14.5',
    (what) =>
      `lines are drawn ${what} pixels wide, but only a width of 1 is guaranteed, and most browsers have no other`,
    'Draw wide lines as triangles.',
  ),
  notPremultiplied: unportable(
    'WebGL 1.0 §5.2.1',
    (what) => `${what}: a color above its alpha, in a canvas with premultipliedAlpha, is undefined once composited`,
    'Multiply colors by their alpha, keep alpha at 1 with blendFuncSeparate, or ask for alpha: false.',
  ),

  maskedClear: ineffective('17.4.3', (what) => what, asGiven),
  missingAttachment: ineffective(
    '17.3.4',
    (what, detail) => `the ${what} test is on, but there is no ${what} buffer in ${detail}, so every fragment passes`,
    (what) => `Give it a ${what} attachment, or disable ${what.toUpperCase()}_TEST.`,
  ),
  leftoverState: ineffective('14', (what) => what, asGiven),
  unknownUniform: ineffective(
    '7.6.1',
    (what) => `${what}, so its location is -1 and what is set there is ignored`,
    (_, nearest) => `Did you mean ${nearest}? Nothing has asked for that.`,
  ),
  uncheckedShader: ineffective(
    '7.3',
    (what) => `the ${what} is too large for the sanitizer to add its checks, so it runs without them`,
    'Check its parts in a smaller shader.',
  ),
});

/** What is wrong with a list of names to suppress, or `null`. A name may leave out `sanitizer/`. */
export function whyUnknown(names: readonly string[]): string | null {
  const ids = [...Object.values(findings).map(({ id }) => id), ...ADOPTED_WARNINGS];
  const unknown = names.find((name) => !ids.includes(name) && !ids.includes(`sanitizer/${name}`));
  return unknown === undefined ? null : `no finding is called '${unknown}'. Their names are ${ids.join(', ')}.`;
}
