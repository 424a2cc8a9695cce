// The section that states an error. One rule serves many commands, and a specification lists errors by command.
import type { AnyRule } from '../model/rule.js';
import { twinOf } from '../registry/selector-free.js';
import { COMPATIBILITY, CORE, ES_2, ES_3, RENUMBERED, SILENT, type Sections } from './sections.js';

export type Specification = 'core' | 'compatibility' | 'es2' | 'es3';

/** What was broken, and by which command. The rule may have chosen a section of the core specification for these arguments. */
export interface Breach {
  readonly rule: AnyRule;
  readonly command: string;
  readonly chosen: string | undefined;
}

/** These are stated once for all the commands that can break them. */
const STATED_ONCE = new RegExp(
  `^(${`common/(out-of-memory|context-lost|removed-command|client-array|.*-too-new) name/too-many
    draw/(needs-.*|wrong-geometry-input|no-element-buffer) program/cannot-execute raster/(dual-source|advanced-blend).*
    framebuffer/incomplete transform-feedback/(program-in-use|wrong-primitive) query/is-condition vertex-array/none-bound
    transfer/(array-while-buffer-bound|buffer-mapped|format-and-type)
    compatibility/(inside-primitive|not-supported) list/not-storable`.replace(/\s+/g, '|')})$`,
);

/** Where a command's list leaves an error to another section: the rules, the commands, and that section. */
const EXCEPTIONS: readonly (readonly [RegExp, RegExp, string])[] = [
  [/^buffer\/mapped/, /[dD]raw|dispatch|Query/, '6.3.2'],
  [/^transform-feedback\/(active|recording)/, /^bindBuffer|Program/, '13.3.2'],
  [/^texture\/immutable/, /^(?!tex\w+Multisample)/, '8.19.1'],
  [/^texture\/format-unfit-for-target/, /^(copyT|t)exImage/, '8.5'],
  [/^transfer\/(buffer-offset|past-buffer)/, /^read/, '18.2.9'],
  [/^transfer\/(buffer-offset|past-buffer)/, /^tex/, '8.4.4.1'],
  [/^(transfer\/format-mismatch|framebuffer\/nothing-to-read)/, /^read/, '18.2.3'],
  [/^transfer\/(format-mismatch|no-encoder)/, /^(copyT|t)ex/, '8.5.3'],
];

/** What OpenGL ES states once, in 2.0 and in 3.0. */
const ES_STATED_ONCE: readonly (readonly [RegExp, string, string])[] = [
  [/out-of-memory|too-many$|over-budget|runaway|bad-pointer/, '2.5', '2.5'],
  [/^framebuffer\/incomplete/, '4.4.5', '4.4.4.4'],
  [/^program\/cannot-execute/, '2.10.5', '2.12.9.7'],
  [/^texture\/feedback-loop/, '4.4.4', '4.4.3.1'],
  [/^texture\/sampled-/, '3.8.2', '3.8.13'],
  [/^texture\/sampler-mismatch/, '3.8.2', '3.9.2'],
  [/^texture\/immutable/, '3.7.1', '3.8.4'],
  [/^transfer\/(format-and-type|buffer-offset|past-buffer)/, '3.6.2', '3.7.2.1'],
  [/^transform-feedback\/(wrong-primitive|program-in-use|recording)/, '2.8', '2.15.2'],
  [/^draw\/block-not-backed/, '2.10.4', '2.12.6.5'],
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
  [/^getBufferSubData/, 'mapBufferRange'],
];

const IS_NUMBER = /^(\d|[A-Z]\.\d)/;

const OLD = 'old ';
const BOTH: Sections = {
  ...CORE,
  ...Object.fromEntries(Object.entries(COMPATIBILITY).map(([section, words]) => [OLD + section, words])),
};

function findSection(sections: Sections, command: string): string | undefined {
  const fitting = Object.entries(sections).flatMap(([section, words]) =>
    words.split(/\s+/).flatMap((word) => (command.startsWith(word) ? { section, word } : [])),
  );
  return fitting.sort((a, b) => b.word.length - a.word.length)[0]?.section;
}

const knownSections = new Map<Sections, Map<string, string | undefined>>();

/** A program may make the same mistake in every frame. */
function sectionOf(sections: Sections, command: string): string | undefined {
  const known = knownSections.get(sections) ?? new Map<string, string | undefined>();
  if (!known.has(command)) knownSections.set(sections, known.set(command, findSection(sections, command)));
  return known.get(command);
}

/** Whether the rule is one of §2.3.1 that this section does not repeat. */
function isLeftToGeneralRule({ id }: AnyRule, section: string, silent: (typeof SILENT)['core']): boolean {
  const sections = id === 'common/bad-enum' ? silent.enums : id.startsWith('common/') ? silent.values : '';
  return sections.split(' ').includes(section);
}

function citeDesktop({ rule, command: called, chosen }: Breach, isCompatibility: boolean): string {
  const command = twinOf(called)?.twin ?? called;
  const section = chosen ?? rule.section;
  const own = /^OpenGL 4\.6 compatibility §(.*)/.exec(section)?.[1];
  if (!own && !IS_NUMBER.test(section)) return section;
  const cite = (number: string, isOfCore: boolean): string =>
    isCompatibility
      ? `OpenGL 4.6 compatibility §${(isOfCore && RENUMBERED[number]) || number}`
      : `OpenGL 4.6 §${number}`;
  const asStated = cite(own ?? section, !own);
  if (!rule.error || chosen || STATED_ONCE.test(rule.id)) return asStated;
  const exception = EXCEPTIONS.find(([rules, commands]) => rules.test(rule.id) && commands.test(command));
  if (exception) return cite(exception[2], true);
  if (/[pP]rogram.*ARB$/.test(command)) return `ARB_vertex_program §${command.startsWith('get') ? '6.1.12' : '2.14.1'}`;
  // Both tables are searched at once, since a word of one may be the start of a command of the other.
  const found = sectionOf(isCompatibility ? BOTH : CORE, command);
  if (found === undefined || (own && !found.startsWith(OLD))) return asStated;
  const [isOfCore, number] = [!found.startsWith(OLD), found.replace(OLD, '')];
  return isLeftToGeneralRule(rule, number, SILENT[isOfCore ? 'core' : 'compatibility'])
    ? asStated
    : cite(number, isOfCore);
}

/** WebGL leaves most errors to OpenGL ES. */
function citeEmbedded({ rule, command }: Breach, isFirst: boolean): string {
  if (!IS_NUMBER.test(rule.section)) return rule.section;
  const name = ES_NAMES.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), command);
  const once = ES_STATED_ONCE.find(([rules]) => rules.test(rule.id));
  // An extension of WebGL 1 is a part of the later version.
  const early = isFirst ? (once?.[1] ?? sectionOf(ES_2, name)) : undefined;
  return early ? `OpenGL ES 2.0 §${early}` : `OpenGL ES 3.0 §${once?.[2] ?? sectionOf(ES_3, name) ?? '2.5'}`;
}

export function cite(specification: Specification, breach: Breach): string {
  if (specification === 'es2' || specification === 'es3') return citeEmbedded(breach, specification === 'es2');
  return citeDesktop(breach, specification === 'compatibility');
}
