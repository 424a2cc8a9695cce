// For the porting report: when each name really became core, however early an extension offers it.
import { DOMParser } from '@xmldom/xmldom';
import { readFileSync } from 'node:fs';

const FIRST_CORE_PROFILE = 32;

export function emitCoreVersions(path: string): string {
  const root = new DOMParser().parseFromString(readFileSync(path, 'utf8').replace(/^\uFEFF/, ''), 'text/xml');
  const values = new Map(
    Array.from(root.getElementsByTagName('enum'))
      .filter((entry) => entry.hasAttribute('value') && (entry.getAttribute('api') ?? 'gl') === 'gl')
      .map((entry) => [entry.getAttribute('name'), Number(entry.getAttribute('value'))]),
  );
  const seen = new Set<string | number>();
  const rows = Array.from(root.getElementsByTagName('feature'))
    .filter((feature) => feature.getAttribute('api') === 'gl')
    .flatMap((feature) => {
      const version = Math.round(Number(feature.getAttribute('number')) * 10);
      const added = Array.from(feature.getElementsByTagName('require'))
        .flatMap((block) => Array.from(block.getElementsByTagName('*')))
        .filter(({ tagName }) => tagName === 'command' || tagName === 'enum')
        .map((entry) => entry.getAttribute('name')!)
        .filter((name) => !/_BITS?$|_BIT_/.test(name))
        .map((name) => values.get(name) ?? name[2].toLowerCase() + name.slice(3))
        .filter((key) => !seen.has(key) && seen.add(key));
      return version > FIRST_CORE_PROFILE ? `${version}: '${added.join(' ')}',` : [];
    });
  return `/** The commands and enum values that each version after 3.2 made core. */
    export const ADDED_TO_CORE: Readonly<Record<number, string>> = {\n${rows.join('\n')}\n};`;
}
