// Gives the elements of jsdom and happy-dom their sizes and places.
import type { Scope } from '../../../webgl/realm.js';
import { define } from '../../define.js';
import { Box, type Axis } from './box.js';
import { declarationsOf, rulesOf } from './cascade.js';
import { installObservers, rectangle } from './observers.js';
import { SIDES, Style, type Side } from './style.js';

const AXES = [
  ['width', 'Width', 'Left'],
  ['height', 'Height', 'Top'],
] as const;

function defineMeasures(window: Scope, boxOf: (element: Element) => Box): void {
  // A test can still assign a size, or spy on one.
  function measure(name: string, read: (box: Box) => unknown): void {
    for (const { prototype } of [window.Element, window.HTMLElement]) {
      Object.defineProperty(prototype, name, {
        configurable: true,
        get(this: Element) {
          const value = read(boxOf(this));
          return typeof value === 'number' ? Math.round(value) : value;
        },
        set(this: Element, value: unknown) {
          define(this, name, value);
        },
      });
    }
  }
  function offsetParentOf(box: Box): Box | null {
    let { parent } = box;
    while (parent && parent.element.localName !== 'body' && /^(static)?$/.test(parent.style.get('position')))
      parent = parent.parent;
    return box.isShown ? parent : null;
  }
  for (const [axis, size, start] of AXES) {
    const inner = (box: Box): number =>
      box.element === window.document.documentElement
        ? box.room(axis)!
        : Math.max(0, box.size(axis) - box.borders(axis));
    const border = (box: Box): number => box.style.border(start.toLowerCase() as Side);
    measure(`client${size}`, inner);
    measure(`scroll${size}`, inner);
    measure(`offset${size}`, (box) => box.size(axis));
    measure(`client${start}`, border);
    measure(`offset${start}`, (box) => {
      const parent = offsetParentOf(box);
      return (
        box.position(axis) -
        (parent && parent.element.localName !== 'body' ? parent.position(axis) + border(parent) : 0)
      );
    });
  }
  measure('offsetParent', (box) => offsetParentOf(box)?.element ?? null);
  define(window.Element.prototype, 'getBoundingClientRect', function (this: Element) {
    const box = boxOf(this);
    return rectangle(box.position('width'), box.position('height'), box.size('width'), box.size('height'));
  });
  define(window.Element.prototype, 'getClientRects', function (this: Element) {
    return boxOf(this).isShown ? [this.getBoundingClientRect()] : [];
  });
}

/** What a browser's computed style gives in pixels, and a DOM library as it was written or not at all. */
function usedValue(name: string, boxOf: () => Box): string | undefined {
  const [, kind, side] = /^(margin|padding|border)-([a-z]+)(?:-width)?$/.exec(name) ?? [];
  if (SIDES.includes(side as Side) && (kind === 'border') === name.endsWith('-width'))
    return `${kind === 'border' ? boxOf().style.border(side as Side) : boxOf().spacing(kind as 'margin', side as Side)}px`;
  if (name === 'font-size') return `${boxOf().style.fontSize}px`;
  if (name === 'position') return boxOf().style.get(name) || 'static';
  if ((name !== 'width' && name !== 'height') || !boxOf().isShown) return undefined;
  const box = boxOf();
  return `${box.size(name as Axis) - (box.style.get('box-sizing') === 'border-box' ? 0 : box.frame(name))}px`;
}

/** The DOM library is asked only for what layout does not know. */
function withUsedValues(element: Element, compute: () => CSSStyleDeclaration, boxOf: () => Box): CSSStyleDeclaration {
  let computed: CSSStyleDeclaration | undefined;
  const own = (): CSSStyleDeclaration => (computed ??= compute());
  const getPropertyValue = (name: string): string => usedValue(name, boxOf) ?? own().getPropertyValue(name);
  if (element?.nodeType !== 1) return own();
  return new Proxy({} as CSSStyleDeclaration, {
    get(_, key) {
      if (key === 'getPropertyValue') return getPropertyValue;
      const name = String(key).replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
      const value = usedValue(name, boxOf) ?? Reflect.get(own(), key);
      return typeof value === 'function' && key !== 'constructor' ? value.bind(own()) : value;
    },
    set: (_, key, value) => Reflect.set(own(), key, value),
    has: (_, key) => key in own(),
    getPrototypeOf: () => Object.getPrototypeOf(own()),
  });
}

/** Returns the function that makes observers deliver what has changed. */
export function installLayout(window: Scope): () => void {
  const { document } = window;
  const computeStyle = window.getComputedStyle.bind(window);
  let boxes = new WeakMap<Element, Box>();
  let rules: ReturnType<typeof rulesOf> | null = null;
  let surroundings: unknown[] = [];

  function forget(records: MutationRecord[]): void {
    if (records.length === 0) return;
    boxes = new WeakMap();
    if (records.some(({ target }) => (target.nodeType === 3 ? target.parentNode : target)?.nodeName === 'STYLE'))
      rules = null;
    checkSoon();
  }
  const changes = new window.MutationObserver(forget);
  changes.observe(document, { attributes: true, childList: true, characterData: true, subtree: true });
  document.addEventListener('load', () => ((boxes = new WeakMap()), checkSoon()), true);

  function cachedBox(element: Element): Box {
    let box = boxes.get(element);
    if (box) return box;
    const outer = element.parentElement ?? (element.parentNode as ShadowRoot | null)?.host;
    const parent = outer?.nodeType === 1 ? cachedBox(outer) : null;
    const declared = declarationsOf(element, (rules ??= rulesOf(window, document)));
    box = new Box(window, element, new Style(window, element, declared, parent?.style ?? null), parent, cachedBox);
    boxes.set(element, box);
    return box;
  }

  function boxOf(element: Element): Box {
    const records = changes.takeRecords();
    const sheets = [...document.styleSheets].flatMap((sheet) => [sheet, sheet.cssRules.length]);
    const now = [window.innerWidth, window.innerHeight, ...sheets];
    const hasChanged = now.length !== surroundings.length || now.some((part, index) => part !== surroundings[index]);
    forget(records);
    if (hasChanged) rules = null;
    // Changes are seen only in the document itself.
    if (hasChanged || element.getRootNode() !== document) boxes = new WeakMap();
    surroundings = now;
    return cachedBox(element);
  }

  const { check, checkSoon } = installObservers(window, boxOf);
  defineMeasures(window, boxOf);
  define(window, 'getComputedStyle', (element: Element, pseudo?: string | null) =>
    withUsedValues(
      element,
      () => computeStyle(element, pseudo),
      () => boxOf(element),
    ),
  );
  return check;
}
