import { PlainEvent } from '../element.js';

/** Reports an exception as uncaught, and lets the caller go on. */
export function throwLater(error: unknown): void {
  process.nextTick(() => {
    throw error;
  });
}

/** An event target that is the same on the page, whatever its DOM, and in a worker. */
export class Emitter {
  readonly #listeners = new Map<string, Map<EventListenerOrEventListenerObject, boolean>>();

  addEventListener(type: string, listener: EventListenerOrEventListenerObject | null, options?: unknown): void {
    const { once = false, signal } = Object(options) as AddEventListenerOptions;
    if (!listener || signal?.aborted) return;
    this.#listeners.set(type, (this.#listeners.get(type) ?? new Map()).set(listener, once));
    signal?.addEventListener('abort', () => this.removeEventListener(type, listener));
  }

  removeEventListener(type: string, listener: EventListenerOrEventListenerObject): void {
    this.#listeners.get(type)?.delete(listener);
  }

  dispatchEvent(event: Event | PlainEvent): boolean {
    this.deliver(event, this);
    return !event.defaultPrevented;
  }

  /** Tells whether anything listened. `target` has the `on…` handlers. */
  deliver(event: Event | PlainEvent, target: object): boolean {
    for (const name of ['target', 'currentTarget'])
      Object.defineProperty(event, name, { value: target, configurable: true });
    const handler: unknown = Reflect.get(target, `on${event.type}`);
    const listeners = [...(this.#listeners.get(event.type) ?? [])];
    if (typeof handler === 'function') listeners.unshift([handler as EventListener, false]);
    for (const [listener, once] of listeners) {
      if (once) this.removeEventListener(event.type, listener);
      try {
        if (typeof listener === 'function') listener.call(target, event as Event);
        else listener.handleEvent(event as Event);
      } catch (error) {
        throwLater(error);
      }
    }
    return listeners.length > 0;
  }
}

export function emit(target: Emitter, type: string, details?: object): boolean {
  return target.deliver(new PlainEvent(type, details), target);
}
