// Messages name commands and constants as the JavaScript API does. A C programmer knows them with their prefixes.
import { constantNamed } from '../../../engine/registry/enum-names.js';
import { SIGNATURES } from '../../../generated/signatures.js';
import { REMOVED_COMMANDS } from '../../../generated/versions.js';

const COMMANDS = new Set<string>([...Object.keys(SIGNATURES), ...REMOVED_COMMANDS]);

const GLSL_TYPE = String.raw`(?:bool|u?int|float|double|atomic_uint|[biud]?vec\d|d?mat\d(?:x\d)?|[iu]?(?:sampler|image)[123CB]\w*)`;
/** What the user wrote: labels, names in shaders, places, and a compiler's log, which runs to the end. */
const USERS_TEXT = [
  String.raw`did not (?:compile|link):[^]*`,
  String.raw`"(?:[^"\\]|\\.)*"`,
  String.raw`(?:\b${GLSL_TYPE}|The sampler|(?:uniform|storage) block|subroutine(?: uniform)?) [\w.[\]]+`,
  String.raw`\bat \S+:\d+`,
  String.raw`(?<=was deleted by \w+) at .*(?=, so the name)`,
].join('|');
const WORDS = new RegExp(String.raw`${USERS_TEXT}|(?<word>\b[A-Za-z]\w*\*?)`, 'g');

export const commandInC = (name: string): string => `gl${name[0].toUpperCase()}${name.slice(1)}`;

function isCommand(word: string, before: string, after: string): boolean {
  if (word.endsWith('*')) return [...COMMANDS].some((name) => name.startsWith(word.slice(0, -1)));
  // Advice may leave off a suffix, as in texParameter.
  if (/[A-Z\d]/.test(word)) return ['', 'i', 'fv', 'iv', '2D'].some((suffix) => COMMANDS.has(word + suffix));
  // Some are English too, such as clear and enable.
  const isCall = /^\(|^ at \S+(:\d|\+0x)/.test(after);
  return COMMANDS.has(word) && (isCall || (/^(\w+ in )?$|\b[Cc]all $/.test(before) && /^([:(]|$)/.test(after)));
}

function isConstant(word: string): boolean {
  return /^[A-Z][A-Z\d_]+(x\d+\w*)?$/.test(word) && constantNamed(word.replace(/(?<=[A-Z])\d+$/, '0')) !== undefined;
}

/** The error that heads a message keeps its short name. */
export function inC(message: string): string {
  return message.replace(WORDS, (text: string, word: string | undefined, at: number) => {
    if (!word) return text;
    const [before, after] = [message.slice(0, at), message.slice(at + word.length)];
    if (/^[a-z]/.test(word)) return isCommand(word, before, after) ? commandInC(word) : word;
    const isHead = at === 0 && after.startsWith(' in ');
    return !isHead && (isConstant(word) || constantNamed(word) !== undefined) ? `GL_${word}` : word;
  });
}
