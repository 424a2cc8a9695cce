// A script in a URL's fragment, which browsers never send to a server. TEXT is its UTF-8 in base64url.
//
//   #v2.LANGUAGE.LESSON.LENGTH.TEXT   LESSON is 0 for none. LENGTH is that of TEXT, and shows when a link was cut short.
//   #v1.LANGUAGE.TEXT                 Only read.
import type { Language } from './lesson.js';

export interface Script {
  readonly language: Language;
  readonly source: string;
}

export interface SharedScript extends Script {
  /** The number of the lesson whose question goes with it. */
  readonly lesson?: number;
}

const LAYOUTS: Record<string, RegExp> = {
  1: /^#v1\.(?<language>c|js)\.(?<text>[\w-]*)$/,
  2: /^#v2\.(?<language>c|js)\.(?<lesson>\d+)\.(?<length>\d+)\.(?<text>[\w-]*)$/,
};

function encode(source: string): string {
  const base64 = btoa(Array.from(new TextEncoder().encode(source), (byte) => String.fromCharCode(byte)).join(''));
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** `null` unless the text is exactly what `encode` gives for something. */
function decode(text: string): string | null {
  try {
    const binary = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    const source = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
    return encode(source) === text ? source : null;
  } catch {
    return null;
  }
}

export function toFragment({ language, source, lesson = 0 }: SharedScript): string {
  const text = encode(source);
  return `#v2.${language}.${lesson}.${text.length}.${text}`;
}

/** `null` if the fragment is not a shared script. Throws if it is one that cannot be read. */
export function fromFragment(fragment: string): SharedScript | null {
  const [start, version] = /^#v(?:(\d+)(?:\.|$)|$)/.exec(fragment) ?? [];
  if (!start) return null;
  if (version && !LAYOUTS[version]) throw new Error(`This link has format ${version}, which needs a newer playground.`);
  const { language, lesson, length, text } = LAYOUTS[version]?.exec(fragment)?.groups ?? {};
  const source = text !== undefined && text.length === Number(length ?? text.length) ? decode(text) : null;
  if (source === null) throw new Error('This link is cut short or damaged, so it was not opened. Ask for it again.');
  return { language: language as Language, source, lesson: Number(lesson) || undefined };
}
