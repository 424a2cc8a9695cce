// Text is drawn with the page's own fonts or with three stated ones, never with one of the same name on this machine.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { SKRSContext2D } from '@napi-rs/canvas';
import { peerFile } from '../peers.js';
import { skia } from './skia.js';

/** They have the metrics of Arial, Times New Roman and Courier New. */
const STATED: [font: string, names: RegExp][] = [
  ['arimo', /^((ui-)?sans-serif|system-ui|arial|helvetica|arimo|liberation sans)$/],
  ['tinos', /^((ui-)?serif|times( new roman)?|tinos|liberation serif)$/],
  ['cousine', /^((ui-)?monospace|courier( new)?|cousine|liberation mono)$/],
];
const OTHER_SUBSETS = ['latin-ext', 'greek', 'greek-ext', 'cyrillic', 'cyrillic-ext', 'vietnamese', 'hebrew'];
const SHORTHAND = /^(.*?[\d.](?:px|pt|pc|r?em|ex|in|cm|mm|%)(?:\s*\/\s*\S+)?)\s+(.+)$/is;

/** The names under which the page's loaded `FontFace`s are registered, by family in lower case. */
export const pageFonts = new Map<string, string>();

const registered = new Set<string>();

/** Each file has one alphabet, so each is a family of its own. */
function familiesOf(font: string, style: 'normal' | 'italic', weight: string): string[] {
  return ['latin', ...OTHER_SUBSETS].map((subset) => {
    const name = `${font}-${subset}-${weight}-${style}`;
    if (!registered.has(name)) {
      registered.add(name);
      const path = join(dirname(peerFile(`@fontsource/${font}`)), 'files', `${name}.woff2`);
      if (existsSync(path) && !skia().GlobalFonts.has(name))
        skia().GlobalFonts.registerFromPath(path, name, { weight, style });
    }
    return name;
  });
}

export const familyKey = (family: string): string =>
  family
    .trim()
    .replace(/^["']|["']$/g, '')
    .toLowerCase();

/** A CSS font with its families replaced by those that will draw it. `null` if it is not one. */
export function withStatedFonts(font: string): string | null {
  const [, start, list] = SHORTHAND.exec(font.trim()) ?? [];
  if (!list) return null;
  const names = list.split(',').map(familyKey);
  const [stated = 'arimo'] = names.flatMap((name) => STATED.find(([, names]) => names.test(name))?.[0] ?? []);
  const weight = /(^|\s)(bold|bolder|[6-9]\d\d)\s/i.test(start) ? '700' : '400';
  const own = names.flatMap((name) => pageFonts.get(name) ?? []);
  const families = [...own, ...familiesOf(stated, /italic|oblique/i.test(start) ? 'italic' : 'normal', weight)];
  return `${start} ${families.map((family) => `"${family}"`).join(', ')}`;
}

let ruler: SKRSContext2D | undefined;

export function measureText(font: string, text: string): { width: number; ascent: number; descent: number } {
  ruler ??= skia().createCanvas(1, 1).getContext('2d');
  ruler.font = withStatedFonts(font) ?? withStatedFonts('16px serif')!;
  const { width, fontBoundingBoxAscent, fontBoundingBoxDescent } = ruler.measureText(text);
  return { width, ascent: Math.round(fontBoundingBoxAscent), descent: Math.round(fontBoundingBoxDescent) };
}
