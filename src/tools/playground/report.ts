// The script of a report page.
import { countMessages, lineOf, type RecordingData } from '../inspect/recording-format.js';
import { button, element, themeButton } from './viewer/dom.js';
import { Viewer } from './viewer/viewer.js';

const recording: RecordingData = JSON.parse(document.getElementById('recording')!.textContent!);
const { steps, title, script } = recording;
const problemOf = (index: number): string =>
  ['error', 'warning'].find((kind) => steps[index].messages.some((message) => message.kind === kind)) ?? '';

const calls = steps.map((step, index) =>
  button(
    { class: problemOf(index), tabindex: '-1', title: step.place ?? '' },
    () => viewer.go(index),
    element('span', {}, String((script ? lineOf(recording, step) : index) ?? '')),
    step.call || 'A new context',
  ),
);
const lines =
  script?.text.split('\n').map((text, index) => element('div', {}, element('span', {}, String(index + 1)), text)) ?? [];
const place = element('p', { class: 'place' });
let marked: HTMLElement[] = [];

const viewer = new Viewer((index) => {
  place.textContent = steps[index].place;
  for (const row of marked) row.removeAttribute('aria-current');
  marked = [calls[index], lines[(lineOf(recording, steps[index]) ?? 0) - 1]].filter(Boolean);
  for (const row of marked) {
    row.setAttribute('aria-current', 'step');
    row.scrollIntoView({ block: 'nearest', inline: 'start' });
  }
});

const errors = countMessages(recording, 'error');
// Calls past the limit share one last step.
const callCount = steps.length - 1 + Math.max(0, recording.omittedCalls - 1);
const listing = (label: string, rows: HTMLElement[]): HTMLElement[] => [
  element('h2', {}, label),
  element('div', { class: 'listing', tabindex: '0', role: 'group', 'aria-label': label }, ...rows),
];
document.title = `${title} · glassbox-gl`;
document.body.append(
  element(
    'header',
    {},
    element('h1', {}, 'glassbox-gl ', element('span', {}, title)),
    element('span', { class: 'spacer' }),
    element('span', {}, `${callCount} calls, ${errors} ${errors === 1 ? 'error' : 'errors'}`),
    themeButton(),
  ),
  element(
    'main',
    {},
    element('div', { class: 'side' }, ...listing('Calls', calls), ...(script ? listing('Script', lines) : []), place),
    viewer.root,
  ),
);
const firstError = steps.findIndex((_, index) => problemOf(index) === 'error');
viewer.show(recording, firstError < 0 ? Infinity : firstError);
