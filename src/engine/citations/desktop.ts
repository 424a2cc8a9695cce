// Where the two specifications of OpenGL 4.6 state an error.
import type { Breach } from '../model/rule.js';
import { twinOf } from '../registry/selector-free.js';
import {
  ANY,
  BAD_ENUM,
  BAD_IMAGE_SIZE,
  BAD_NUMBER,
  exceptionFor,
  PAST_PIXEL_BUFFER,
  type Exception,
} from './exceptions.js';
import { COMPATIBILITY, CORE, RENUMBERED, sectionOf, SILENT, type Sections } from './sections.js';

/** These are stated once for all the commands that can break them. */
const STATED_ONCE = new RegExp(
  `^(${`common/(out-of-memory|context-lost|removed-command|.*-too-new) name/too-many
    draw/(needs-.*|wrong-geometry-input) program/cannot-execute raster/(dual-source|advanced-blend).*
    framebuffer/incomplete transform-feedback/(program-in-use|wrong-primitive) vertex-array/none-bound
    transfer/(buffer-mapped|format-and-type) compatibility/(inside-primitive|not-supported) list/not-storable`.replace(
    /\s+/g,
    '|',
  )})$`,
);

/** By the numbers of the core specification. */
const EXCEPTIONS: readonly Exception[] = [
  ['2.3.1', /negative/, /^(multiD|d)raw(Arrays|Elements)/, /^(instancecount|indices)/],
  ['2.3.1', /not-positive/, ANY, /^samples is -/],
  ['2.3.1', /bad-level/, /^clearTex/],
  ['2.3.1', BAD_ENUM, /^getActiveSubroutineUniformiv/, /pname/],
  ['18.2.3', BAD_ENUM, /^read/, /valid type/],
  ['2.3.1', BAD_ENUM, /^(tex|getn?Tex)\w*Image/, /valid type/],
  ['6.3.2', /^buffer\/mapped/, /^(?!.*Buffer)|Query/],
  ['7.3.1.1', /^(name|program)\/|negative|index-past/, /^get(Active)?Subroutine|^getTransformFeedbackVarying/],
  ['8.4.4.1', PAST_PIXEL_BUFFER, /^(tex|drawPixels|bitmap|polygonStipple)/],
  ['8.5.3', /format-unfit-for-target/, /^(copyT|t)exImage\dD$/, /COMPRESSED/],
  ['8.5', /format-unfit-for-target/, /^(copyT|t)exImage\dD$/],
  ['8.5.3', /format-mismatch|no-encoder/, /^(copyT|t)ex/],
  ['8.5.3', BAD_IMAGE_SIZE, /^(compressed|copy)TexImage|^tex(ture)?Storage\dD$/],
  ['8.5.3', /not-a-cube/, /^compressedTexImage|Storage/],
  ['8.5.3', BAD_ENUM, /^compressedTexImage/, /^(?!\w*RECTANGLE).* valid (texture )?target/],
  ['8.6', BAD_ENUM, /^compressedTexSubImage/, /^(?!\w*RECTANGLE).* valid (texture )?target/],
  ['8.6', /bad-level|region-outside|wrong-kind/, /^compressedTex(ture)?SubImage/],
  [
    '8.8',
    /too-large|too-many-samples|not-positive|bad-enum/,
    /^tex.*Storage\dDMultisample/,
    /^samples|too large|renderable/,
  ],
  ['8.10', BAD_ENUM, /^samplerParameter/, /valid TEXTURE_/],
  ['8.19.1', /^texture\/immutable/, /^(?!texImage\dDMultisample)/],
  ['10.4', /client-array/, /Indirect/],
  ['E.2.2', /no-element-buffer/, /^(?!.*Indirect)/],
  ['E.2.2', /client-array/],
  ['13.3.2', /^transform-feedback\/(active|recording)/, /^bindBuffer(?!Offset)|Program/],
  ['18.2.2', /nothing-to-read/, /^get/],
  ['18.2.3', /format-mismatch|nothing-to-read/, /^read/],
  ['18.2.9', PAST_PIXEL_BUFFER, /^(read|getn?PolygonStipple)/],
];

/** By the numbers of the compatibility specification. They come before the others. */
const OLD_EXCEPTIONS: readonly Exception[] = [
  ['ARB_vertex_program §6.1.12', BAD_ENUM, /^getProgram(Env|Local)Parameter/],
  [
    '2.3.1',
    BAD_ENUM,
    /[pP]rogram(?!Uniform).*(ARB|EXT)$|^(clipPlane|evalMesh|callLists)|ATI$/,
    /^(?!.* valid (dst|argument|source))/,
  ],
  ['ATI_fragment_shader, Errors', BAD_ENUM, /ATI$/],
  ['EXT_gpu_program_parameters, Errors', BAD_NUMBER, /^program.*Parameters4fvEXT/],
  ['ARB_vertex_program, Errors', /index-past/, /[pP]rogram(Env|Local)Parameter/],
  [
    'ARB_shader_objects, Errors',
    ANY,
    /^(deleteObject|getAttachedObjects|getInfoLog|getObjectParameter|getHandle).*ARB/,
  ],
  ['EXT_compiled_vertex_array, Errors', ANY, /^lockArraysEXT/],
  ['EXT_transform_feedback, Errors', /^(?!name)/, /^bindBufferOffsetEXT/],
  ['EXT_vertex_array, Errors', /negative/, /PointerEXT$/, /^count/],
  ['EXT_direct_state_access, its additions to §2.8', ANY, /ClientState(Indexed|i)EXT/],
  ['EXT_direct_state_access, Dependencies', /not-supported/, ANY, /NV extension/],
  ['NV_copy_image, its additions to §4.3.3', /^(?!common\/negative)/, /^copyImageSubDataNV/],
  ['NV_primitive_restart, Errors', /end-without-begin/, /NV$/],
  ['8.11.1', /unit-not-fixed/, /^(get|is)/],
  ['10.3.2', /no-array-buffer|index-past|bad-combination/, /^(?!vertexAttrib).*Pointer(EXT)?$/],
  ['10.3.3', BAD_ENUM, /^(en|dis)ableVertexArrayEXT/],
  ['10.3.9', /client-array/, /Pointer/],
  ['10.3.10', /client-array|no-element-buffer/, /^(?!.*Indirect)/],
  ['10.7.5', /end-without-begin/],
  ['12.1.1', /unit-not-fixed/, /^texGen/],
  ['18.1.4', /missing-buffer/],
];

const IS_NUMBER = /^(\d|[A-Z]\.\d)/;

const OLD = 'old ';
const BOTH: Sections = {
  ...CORE,
  ...Object.fromEntries(Object.entries(COMPATIBILITY).map(([section, words]) => [OLD + section, words])),
};

/** Whether the rule is one of §2.3.1 that this section does not repeat. */
function isLeftToGeneralRule(id: string, section: string, silent: (typeof SILENT)['core']): boolean {
  const sections = id === 'common/bad-enum' ? silent.enums : id.startsWith('common/') ? silent.values : '';
  return sections.split(' ').includes(section);
}

function originalOf(command: string): string {
  const twin = twinOf(command)?.twin;
  return twin ? originalOf(twin) : command;
}

export function citeDesktop(called: Breach, isCompatibility: boolean): string {
  const breach = { ...called, command: originalOf(called.command) };
  const { rule, command, chosen } = breach;
  const section = chosen ?? rule.section;
  const own = /^OpenGL 4\.6 compatibility §(.*)/.exec(section)?.[1];
  if (rule.id === 'direct-access/no-vertex-array' && called.command.startsWith('get'))
    return section.replace('2.10', '6.1.14');
  if (!own && !IS_NUMBER.test(section)) return section;
  const cite = (number: string, isOfCore: boolean): string =>
    isCompatibility
      ? `OpenGL 4.6 compatibility §${(isOfCore && RENUMBERED[number]) || number}`
      : `OpenGL 4.6 §${number}`;
  const asStated = cite(own ?? section, !own);
  if (!rule.error || chosen) return asStated;
  const old = isCompatibility && exceptionFor(OLD_EXCEPTIONS, breach);
  if (old) return IS_NUMBER.test(old) ? cite(old, false) : old;
  if (STATED_ONCE.test(rule.id)) return asStated;
  const exception = exceptionFor(EXCEPTIONS, breach);
  if (exception) return cite(exception, true);
  // Both tables are searched at once, since a word of one may be the start of a command of the other.
  const found = sectionOf(isCompatibility ? BOTH : CORE, command);
  if (found === undefined || (own && !found.startsWith(OLD))) return asStated;
  const [isOfCore, number] = [!found.startsWith(OLD), found.replace(OLD, '')];
  return isLeftToGeneralRule(rule.id, number, SILENT[isOfCore ? 'core' : 'compatibility'])
    ? asStated
    : cite(number, isOfCore);
}
