// A script in a URL's fragment, which browsers never send to a server: `#v1.LANGUAGE.BASE64URL` of its UTF-8.
import type { Language } from './lesson.js';

export interface Script {
  readonly language: Language;
  readonly source: string;
}

export function toFragment({ language, source }: Script): string {
  const base64 = btoa(Array.from(new TextEncoder().encode(source), (byte) => String.fromCharCode(byte)).join(''));
  return `#v1.${language}.${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

/** `null` if the fragment is not a shared script. Throws if it is one that cannot be read. */
export function fromFragment(fragment: string): Script | null {
  const [, version, language, data] = /^#v(\d+)\.(?:(c|js)\.([\w-]*)$)?/.exec(fragment) ?? [];
  if (!version) return null;
  if (version !== '1') throw new Error(`This link has format ${version}, which needs a newer playground.`);
  try {
    const bytes = Uint8Array.from(atob(data.replaceAll('-', '+').replaceAll('_', '/')), (character) =>
      character.charCodeAt(0),
    );
    return { language: language as Language, source: new TextDecoder('utf-8', { fatal: true }).decode(bytes) };
  } catch {
    throw new Error('This link is damaged. Perhaps only part of it was copied.');
  }
}
