// The size of the window, and the media queries that follow from it.
import type { Scope } from '../../webgl/realm.js';
import { define, defineMissing } from '../define.js';
import type { Settings } from './options.js';

const UNITS: Record<string, number> = { em: 16, rem: 16, dpi: 1 / 96 };
const TRAITS: Record<string, string> = {
  hover: 'hover',
  'any-hover': 'hover',
  pointer: 'fine',
  'any-pointer': 'fine',
  'color-gamut': 'srgb',
  'prefers-color-scheme': 'light',
  'prefers-reduced-motion': 'no-preference',
};

function holds({ innerWidth: width, innerHeight: height, devicePixelRatio }: Scope, term: string): boolean {
  const [, bound, feature, value] = /^\(\s*(?:-webkit-)?(min-|max-)?([a-z-]+)\s*:\s*(.*?)\s*\)$/.exec(term) ?? [];
  if (!feature) return /^(only )?(screen|all)$/.test(term);
  if (feature === 'orientation') return value === (width > height ? 'landscape' : 'portrait');
  const actual = { width, height, resolution: devicePixelRatio, 'device-pixel-ratio': devicePixelRatio }[feature];
  if (actual === undefined) return TRAITS[feature] === value;
  const wanted = parseFloat(value) * (UNITS[value.replace(/^[\d.]+/, '')] ?? 1);
  return bound === 'min-' ? actual >= wanted : bound === 'max-' ? actual <= wanted : actual === wanted;
}

function matchMedia(window: Scope, media: string): EventTarget {
  const matches = (): boolean =>
    media.split(',').some((query) => query.split(' and ').every((term) => holds(window, term.trim())));
  const list = new window.EventTarget();
  let last = matches();
  window.addEventListener('resize', () => {
    if (last === matches()) return;
    last = !last;
    list.dispatchEvent(Object.assign(new window.Event('change'), { media, matches: last }));
  });
  return Object.assign(Object.defineProperty(list, 'matches', { get: matches }), {
    media,
    addListener: (listener: EventListener) => list.addEventListener('change', listener),
    removeListener: (listener: EventListener) => list.removeEventListener('change', listener),
  });
}

/** Tells whether anything has changed. */
export function applyViewport(window: Scope, { width, height, devicePixelRatio }: Settings): boolean {
  const values = { innerWidth: width, innerHeight: height, outerWidth: width, outerHeight: height, devicePixelRatio };
  const changed = Object.entries(values).filter(([name, value]) => Reflect.get(window, name) !== value);
  for (const [name, value] of changed) define(window, name, value);
  for (const [name, value] of Object.entries({ width, height, availWidth: width, availHeight: height }))
    define(window.screen, name, value);
  Reflect.get(window, 'happyDOM')?.setViewport?.({ width, height, devicePixelRatio });
  defineMissing(window, { matchMedia: (media: string) => matchMedia(window, String(media)) });
  return changed.length > 0;
}
