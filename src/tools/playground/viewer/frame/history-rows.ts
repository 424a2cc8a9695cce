// A pixel's history, in words.
import type { Outcome } from '../../../inspect/recording-types.js';
import type { Happening } from '../../../inspect/replay/history.js';
import { button, element } from '../dom.js';
import { brief, colorChip } from './values.js';

const WORDS: Record<Outcome, string> = {
  cleared: 'cleared',
  written: 'written',
  discarded: 'discarded by the shader',
  'depth-test': 'failed the depth test',
  'stencil-test': 'failed the stencil test',
  scissor: 'outside the scissor box',
  culled: 'culled',
  'sample-mask': 'no sample left',
  copied: 'copied',
  uploaded: 'uploaded',
  stored: 'stored by a shader',
};

const CHANGES: Outcome[] = ['cleared', 'written', 'copied', 'uploaded', 'stored'];

export const changesPixel = ({ outcome }: Happening): boolean => CHANGES.includes(outcome);

function factsOf({ outcome, color, output, depth, storedDepth, frontFacing, source }: Happening): string {
  if (outcome === 'culled') return `It faces ${frontFacing ? 'the front' : 'away'}`;
  if (outcome === 'depth-test')
    return `Its depth is ${depth!.toPrecision(7)}, and the buffer held ${storedDepth!.toPrecision(7)}`;
  if (outcome === 'copied')
    return `${brief(color)}. Select this to follow it to (${source!.x}, ${source!.y}) of its source`;
  if (!CHANGES.includes(outcome)) return '';
  const isChanged = output?.some((value, channel) => Math.abs(value - color[channel]) > 1 / 255);
  return isChanged ? `${brief(color)}, from the shader's ${brief(output!)}` : brief(color);
}

export function historyRow(event: Happening, choose: () => void): HTMLElement {
  const { draw, primitive, instance, command, outcome, color } = event;
  const what = draw === null ? command || 'earlier' : `draw ${draw}`;
  const which = primitive === null ? '' : ` primitive ${primitive}${instance ? `, instance ${instance}` : ''}`;
  const hasChanged = changesPixel(event);
  return button(
    { class: `event ${hasChanged ? 'changed' : 'stopped'}`, title: event.place ?? '' },
    choose,
    hasChanged ? colorChip(color) : element('i', { class: 'chip' }, '✕'),
    element('span', { class: 'what' }, element('b', {}, what), which),
    element('span', { class: 'outcome' }, WORDS[outcome]),
    element('span', { class: 'facts' }, factsOf(event)),
  );
}
