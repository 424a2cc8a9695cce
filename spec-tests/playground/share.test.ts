import { expect, it } from 'vitest';
import { fromFragment, toFragment } from '../../src/tools/playground/share.js';

const SCRIPT = { language: 'js', source: '\ufeffconsole.log("größe ≥ 😀");\n', lesson: 12 } as const;

it('a link gives its script back, and is refused wherever it is cut', () => {
  const link = toFragment(SCRIPT);
  expect(fromFragment(link)).toEqual(SCRIPT);
  for (let length = 2; length < link.length; length++)
    expect(() => fromFragment(link.slice(0, length))).toThrow('cut short');
});

it('a link of a later format says so, and another fragment is no link', () => {
  expect(() => fromFragment('#v3.c.AAAA')).toThrow('needs a newer playground');
  expect([fromFragment('#lesson-2'), fromFragment('#view')]).toEqual([null, null]);
});
