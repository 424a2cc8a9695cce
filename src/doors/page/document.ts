import { PlainCanvas } from './canvas.js';
import { defineLazily } from './define.js';
import { PlainElement } from './element.js';
import { PlainImage } from './image.js';
import { absoluteUrl } from './images/platform.node.js';

function createElement(name: string): PlainElement {
  const tag = name.toUpperCase();
  return tag === 'CANVAS' ? new PlainCanvas() : tag === 'IMG' ? new PlainImage() : new PlainElement(tag);
}

const createNode = (name: string, data: string): PlainElement => Object.assign(new PlainElement(name), { data });

/**
 * Graphics libraries need only `createElement`. But many others take any `document` for a sign of a browser, and then
 * search it or add styles to it as they load.
 */
export function plainDocument(): object {
  const document = new PlainElement('#document');
  const documentElement = document.appendChild(createElement('html'));
  // Relative locations are paths from the working directory.
  defineLazily(document, 'location', () => new URL(absoluteUrl('./')));
  return Object.assign(document, {
    documentElement,
    head: documentElement.appendChild(createElement('head')),
    body: documentElement.appendChild(createElement('body')),
    styleSheets: [],
    createElement,
    createElementNS: (_namespace: string, name: string) => createElement(name),
    createTextNode: (data: string) => createNode('#text', data),
    createComment: (data: string) => createNode('#comment', data),
    getElementById: (id: string) => document.querySelector(`#${id}`),
  });
}
