// ResizeObserver and IntersectionObserver.
import type { Scope } from '../../../webgl/realm.js';
import { define } from '../../define.js';
import { nameClass } from '../../element.js';
import { beginWork } from '../../work.js';
import { throwLater } from '../events.js';
import { real } from '../time/real.js';
import { isMock } from '../window.js';
import type { Box } from './box.js';

export function rectangle(x: number, y: number, width: number, height: number): DOMRect {
  const fields = { x, y, width, height, left: x, top: y, right: x + width, bottom: y + height };
  return Object.defineProperty({ ...fields }, 'toJSON', { value: () => fields }) as DOMRect;
}

/** An entry, and a summary of it that changes when it is to be delivered again. */
type Measure = (target: Element, options: object) => [summary: string, entry: object];

function measureSize(window: Scope, box: Box): ReturnType<Measure> {
  const [outerWidth, outerHeight] = [box.size('width'), box.size('height')];
  const [width, height] = (['width', 'height'] as const).map((axis) => Math.max(0, box.size(axis) - box.frame(axis)));
  const [deviceWidth, deviceHeight] = [width, height].map((size) => Math.round(size * window.devicePixelRatio));
  const entry = {
    contentRect: rectangle(box.spacing('padding', 'left'), box.spacing('padding', 'top'), width, height),
    contentBoxSize: [{ inlineSize: width, blockSize: height }],
    borderBoxSize: [{ inlineSize: outerWidth, blockSize: outerHeight }],
    devicePixelContentBoxSize: [{ inlineSize: deviceWidth, blockSize: deviceHeight }],
  };
  return [[outerWidth, outerHeight, deviceWidth, deviceHeight].join(), entry];
}

function measureIntersection(window: Scope, box: Box, options: IntersectionObserverInit): ReturnType<Measure> {
  const own = box.element.getBoundingClientRect();
  const rootBounds =
    (options.root as Element | undefined)?.getBoundingClientRect?.() ??
    rectangle(0, 0, window.innerWidth, window.innerHeight);
  const [x, y] = [Math.max(own.x, rootBounds.x), Math.max(own.y, rootBounds.y)];
  const [width, height] = [Math.min(own.right, rootBounds.right) - x, Math.min(own.bottom, rootBounds.bottom) - y];
  const isIntersecting = box.isShown && width >= 0 && height >= 0;
  const area = own.width * own.height;
  const intersectionRatio = !isIntersecting ? 0 : area > 0 ? (width * height) / area : 1;
  const intersectionRect = isIntersecting ? rectangle(x, y, width, height) : rectangle(0, 0, 0, 0);
  const passed = [options.threshold ?? 0].flat().filter((threshold) => intersectionRatio >= threshold);
  const entry = { boundingClientRect: own, rootBounds, intersectionRect, intersectionRatio, isIntersecting };
  return [`${isIntersecting} ${passed.length}`, { ...entry, time: window.performance.now() }];
}

/** `check` delivers what has changed. `checkSoon` does so in a later task, whatever the clock. */
export function installObservers(
  window: Scope,
  boxOf: (element: Element) => Box,
): Record<'check' | 'checkSoon', () => void> {
  const { document } = window;
  const active = new Set<() => void>();
  let isDue = false;
  const check = (): void => [...active].forEach((deliver) => deliver());
  function checkSoon(): void {
    if (isDue || active.size === 0) return;
    isDue = true;
    const end = beginWork('an observer', false);
    real.setImmediate(() => {
      isDue = false;
      if (window.document === document) check();
      end();
    });
  }

  function install(name: string, measure: Measure): void {
    class Observer {
      readonly #seen = new Map<Element, string | null>();
      readonly #deliver: () => void;

      constructor(callback: (entries: object[], observer: object) => void, options = {}) {
        if (typeof callback !== 'function') throw new TypeError(`${name}: argument 1 must be a function.`);
        this.#deliver = () => {
          const entries = [...this.#seen].flatMap(([target, last]) => {
            const [summary, entry] = measure(target, options);
            this.#seen.set(target, summary);
            return summary === last ? [] : [{ target, ...entry }];
          });
          try {
            if (entries.length > 0) callback.call(this, entries, this);
          } catch (error) {
            throwLater(error);
          }
        };
      }

      observe(target: Element): void {
        if (target?.nodeType !== 1) throw new TypeError(`${name}.observe: argument 1 must be an element.`);
        if (!this.#seen.has(target)) this.#seen.set(target, null);
        active.add(this.#deliver);
        checkSoon();
      }

      unobserve(target: Element): void {
        this.#seen.delete(target);
      }

      disconnect(): void {
        this.#seen.clear();
        active.delete(this.#deliver);
      }

      takeRecords(): object[] {
        return [];
      }
    }
    nameClass(Observer, name);
    if (!isMock(Reflect.get(window, name))) define(window, name, Observer);
  }

  install('ResizeObserver', (target) => measureSize(window, boxOf(target)));
  install('IntersectionObserver', (target, options) => measureIntersection(window, boxOf(target), options));
  return { check, checkSoon };
}
