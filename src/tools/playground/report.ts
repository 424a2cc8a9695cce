// The script of a report page.
import type { Log } from '../inspect/format/log.js';
import { countMessages, lineOf } from '../inspect/recording-format.js';
import { button, element, themeButton } from './viewer/dom.js';
import { LongList } from './viewer/long-list.js';
import { ReplayClient } from './viewer/replay-client.js';
import { Viewer } from './viewer/viewer.js';

const embedded = (id: string): string => document.getElementById(id)!.textContent!;

function embeddedFile(): Uint8Array {
  const binary = atob(embedded('work'));
  const file = new Uint8Array(binary.length);
  for (let at = 0; at < file.length; at++) file[at] = binary.charCodeAt(at);
  return file;
}

const log: Log = JSON.parse(embedded('recording'));
const { steps, title, script } = log;
const problemOf = (index: number): string =>
  ['error', 'warning'].find((kind) => steps[index].messages.some((message) => message.kind === kind)) ?? '';

const calls = new LongList('Calls');
const lines = new LongList('Script');
const place = element('p', { class: 'place' });

const viewer = new Viewer((position) => {
  place.textContent = position.place;
  calls.mark(position.step);
  lines.mark((lineOf(log, position) ?? 0) - 1);
});

calls.show(steps.length, (index) =>
  button(
    { class: problemOf(index), tabindex: '-1', title: steps[index].place ?? '' },
    () => viewer.go(index),
    element('span', {}, String((script ? lineOf(log, steps[index]) : index) ?? '')),
    steps[index].call || 'A new context',
  ),
);
const scriptLines = script?.text.split('\n') ?? [];
const blamed = new Set(
  steps.flatMap(({ messages }) => messages.map(({ about }) => steps[about ?? -1] && lineOf(log, steps[about!]))),
);
lines.show(scriptLines.length, (index) =>
  element(
    'div',
    { class: blamed.has(index + 1) ? 'blamed' : '' },
    element('span', {}, String(index + 1)),
    scriptLines[index],
  ),
);

const errors = countMessages(log, 'error');
// Calls past the limit share one last step.
const callCount = steps.length - 1 + Math.max(0, log.omittedCalls - 1);
document.title = `${title} · glassbox-gl`;
document.body.classList.add('report');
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
    element(
      'div',
      { class: 'side' },
      element('h2', {}, 'Calls'),
      calls.root,
      script && element('h2', {}, 'Script'),
      script && lines.root,
      place,
    ),
    viewer.root,
  ),
);
const worker = new Worker(URL.createObjectURL(new Blob([embedded('replayer')], { type: 'text/javascript' })));
const firstError = steps.findIndex((_, index) => problemOf(index) === 'error');
const client = new ReplayClient(worker, { file: embeddedFile(), log });
viewer.show(log, client, firstError < 0 ? Infinity : firstError, firstError < 0 && log.draws > 0 ? 'Frame' : 'Objects');
