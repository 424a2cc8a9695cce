import type { Log } from '../../inspect/format/log.js';
import { countMessages, decodeRuns, lineOf, type Message, type Picture } from '../../inspect/recording-format.js';
import { button, element } from './dom.js';
import { STATE_WORDS } from './graph-view.js';
import { nameOf, type Scene, type SceneNode } from './scene.js';

const MESSAGES_SHOWN = 300;

export const note = (text: string): HTMLElement => element('p', { class: 'note' }, text);

/** A frame is shown opaque, as a window would show it. */
function canvasOf(picture: Picture, node: SceneNode): HTMLElement {
  const { width, height } = picture;
  const canvas = element('canvas', {
    width: String(width),
    height: String(height),
    role: 'img',
    'aria-label': `Contents of ${nameOf(node)}`,
  });
  const pixels = decodeRuns(picture);
  if (node.kind === 'framebuffer') for (let alpha = 3; alpha < pixels.length; alpha += 4) pixels[alpha] = 255;
  canvas.getContext('2d')!.putImageData(new ImageData(pixels, width, height), 0, 0);
  return canvas;
}

function enlarge(picture: Picture, node: SceneNode): void {
  const caption = element('p', {}, `${nameOf(node)}: ${node.detail}, previewed at ${picture.width}×${picture.height}`);
  const dialog = element(
    'dialog',
    {},
    element('figure', { class: node.kind }, canvasOf(picture, node)),
    caption,
    button({}, () => dialog.close(), 'Close'),
  );
  dialog.addEventListener('close', () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
}

export function figureOf(node: SceneNode, picture: Picture): HTMLElement {
  return element(
    'figure',
    { class: `${node.kind} ${node.state}`, 'data-id': node.id },
    button({ title: `Enlarge ${nameOf(node)}` }, () => enlarge(picture, node), canvasOf(picture, node)),
    element('figcaption', {}, node.title),
  );
}

/** A rule's message ends in its section and id, which are set apart. */
function messageParts(text: string): (HTMLElement | string)[] {
  const [, body, section, rule] = /^([^]*) \(([^()]+)\) \[([\w/-]+)\]$/.exec(text) ?? [];
  return body ? [body, ' ', element('cite', { title: `Rule ${rule}` }, section)] : [text];
}

function counted(count: number, kind: Message['kind'], which: string): string {
  const plural = count === 1 ? '' : 's';
  return `${count} ${which} ${kind === 'output' ? `line${plural} of output` : kind + plural}`;
}

function summaryOf(earlier: Message[]): string {
  const kinds = [...new Set(earlier.map(({ kind }) => kind))];
  return kinds
    .map((kind) => counted(countMessages({ steps: [{ messages: earlier }] }, kind), kind, 'earlier'))
    .join(', ');
}

export function messagesUpTo(recording: Log, index: number, go: (step: number) => void): HTMLElement[] {
  const entries = recording.steps.flatMap((step, at) => step.messages.map((message) => ({ at, message })));
  const past = entries.filter(({ at }) => at <= index);
  const earlier = past.slice(0, -MESSAGES_SHOWN).map(({ message }) => message);
  const shown = past.slice(-MESSAGES_SHOWN).flatMap(({ at, message: { kind, text, omittedAfter, about } }) => {
    const target = kind === 'error' || kind === 'warning' ? at : (about ?? -1);
    const line = target in recording.steps && lineOf(recording, recording.steps[target]);
    const link =
      line !== false && button({ class: 'link' }, () => go(target), line ? `line ${line}` : `call ${target}`);
    const parts = kind === 'output' ? [text] : messageParts(text);
    const row = element(
      'p',
      { class: `message ${kind}${at === index ? ' current' : ''}` },
      link,
      link && ' ',
      ...parts,
    );
    return omittedAfter ? [row, note(`Not shown: ${counted(omittedAfter, kind, 'more')}.`)] : [row];
  });
  if (earlier.length > 0) shown.unshift(note(`Not shown: ${summaryOf(earlier)}. Step back to see them.`));
  const next = entries.find(({ at, message }) => at > index && message.kind === 'error');
  if (next)
    shown.push(
      element(
        'p',
        {},
        button({ class: 'link' }, () => go(next.at), 'Go to the next error'),
      ),
    );
  return shown.length > 0 ? shown : [note('No errors, warnings or output so far.')];
}

export function detailsOf({ texts, script }: Log, { nodes, edges }: Scene, node: SceneNode | undefined): HTMLElement[] {
  if (!node) return [note('Select a card to see what keeps it alive.')];
  const facts = [node.state === 'live' ? '' : STATE_WORDS[node.state], node.state === 'freed' ? '' : node.detail]
    .filter(Boolean)
    .join(' · ');
  const heading = element('p', {}, element('b', {}, nameOf(node)), facts && ` · ${facts}`);
  const holders = edges
    .filter(({ to }) => to === node.id)
    .map(({ from, slot }) => `${slot} of ${nameOf(nodes.find(({ id }) => id === from)!)}`);
  const text = (): string => {
    if (node.explanation !== undefined) return texts[node.explanation];
    if (node.state === 'freed') return 'Nothing holds it any more, so it is gone, and so is its memory.';
    if (node.state === 'reserved')
      return 'glGen* has reserved this name. There is no object until the name is first bound.';
    if (node.kind === 'context') return 'Each row is a binding point that holds an object.';
    if (node.name === 0) return 'It comes with the context, and cannot be deleted.';
    const holds = [...(node.name > 0 ? ['its name'] : []), ...holders].map((hold) => `\n- ${hold}`).join('');
    return `Held by:${holds}${node.createdAt ? `\nIt was made at ${node.createdAt}.` : ''}`;
  };
  const source = node.source === undefined ? [] : [element('pre', {}, texts[node.source])];
  const withLines = text().replace(/\bat (\S+):(\d+):\d+/g, (place, file, line) =>
    file === script?.file ? `on line ${line}` : place,
  );
  const explanation = element('p', { class: 'explanation' }, withLines);
  return node.explanation === undefined ? [heading, explanation, ...source] : [explanation, ...source];
}
