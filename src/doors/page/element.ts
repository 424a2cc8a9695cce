/** Sets the name that consoles print and the tag that libraries test. The build shortens identifiers. */
export function nameClass(Class: { readonly prototype: object }, name: string): void {
  Object.defineProperty(Class, 'name', { value: name });
  Object.defineProperty(Class.prototype, Symbol.toStringTag, { value: name, configurable: true });
}

type Listener = EventListenerOrEventListenerObject;
interface Dispatched {
  readonly type: string;
  readonly defaultPrevented?: boolean;
}

/** An event for our own elements, since a test environment may hide or replace `Event`. */
export class PlainEvent {
  defaultPrevented = false;
  target: unknown = null;

  constructor(
    readonly type: string,
    details: object = {},
  ) {
    Object.assign(this, details);
  }

  preventDefault(): void {
    this.defaultPrevented = true;
  }

  stopPropagation(): void {}
}

/** As much of an element as graphics libraries touch where there is no DOM. */
export class PlainElement {
  readonly style: Record<string, string> = {};
  readonly children: PlainElement[] = [];
  parentNode: PlainElement | null = null;
  readonly #attributes = new Map<string, string>();
  readonly #listeners = new Map<string, Map<Listener, boolean>>();

  constructor(readonly tagName: string) {}

  get nodeName(): string {
    return this.tagName;
  }

  get ownerDocument(): unknown {
    return globalThis.document;
  }

  getRootNode(): unknown {
    return this.ownerDocument ?? this;
  }

  setAttribute(name: string, value: unknown): void {
    this.#attributes.set(name, String(value));
  }

  getAttribute(name: string): string | null {
    return this.#attributes.get(name) ?? null;
  }

  hasAttribute(name: string): boolean {
    return this.#attributes.has(name);
  }

  removeAttribute(name: string): void {
    this.#attributes.delete(name);
  }

  appendChild<Child extends PlainElement>(child: Child): Child {
    return this.insertBefore(child, null);
  }

  insertBefore<Child extends PlainElement>(child: Child, next?: PlainElement | null): Child {
    child.remove();
    child.parentNode = this;
    const place = next ? this.children.indexOf(next) : -1;
    this.children.splice(place < 0 ? this.children.length : place, 0, child);
    return child;
  }

  get firstChild(): PlainElement | null {
    return this.children[0] ?? null;
  }

  get nextSibling(): PlainElement | null {
    return this.parentNode?.children[this.parentNode.children.indexOf(this) + 1] ?? null;
  }

  /** Knows `*`, a tag name and `#id`. Any other selector finds nothing. */
  querySelectorAll(selector: string): PlainElement[] {
    const matches = (child: PlainElement): boolean =>
      selector.startsWith('#')
        ? (Reflect.get(child, 'id') ?? child.getAttribute('id')) === selector.slice(1)
        : child.tagName === selector.toUpperCase() || (selector === '*' && !child.tagName.startsWith('#'));
    return this.children.flatMap((child) => [...(matches(child) ? [child] : []), ...child.querySelectorAll(selector)]);
  }

  querySelector(selector: string): PlainElement | null {
    return this.querySelectorAll(selector)[0] ?? null;
  }

  getElementsByTagName(name: string): PlainElement[] {
    return this.querySelectorAll(name);
  }

  removeChild<Child extends PlainElement>(child: Child): Child {
    child.remove();
    return child;
  }

  contains(other: PlainElement | null): boolean {
    return other === this || this.children.some((child) => child.contains(other));
  }

  remove(): void {
    this.parentNode?.children.splice(this.parentNode.children.indexOf(this), 1);
    this.parentNode = null;
  }

  addEventListener(type: string, listener: Listener | null, options?: boolean | AddEventListenerOptions): void {
    if (!this.#listeners.has(type)) this.#listeners.set(type, new Map());
    if (listener) this.#listeners.get(type)!.set(listener, typeof options === 'object' && Boolean(options?.once));
  }

  removeEventListener(type: string, listener: Listener): void {
    this.#listeners.get(type)?.delete(listener);
  }

  dispatchEvent(event: Dispatched): boolean {
    if (event instanceof PlainEvent) event.target = this;
    const handler: unknown = Reflect.get(this, `on${event.type}`);
    if (typeof handler === 'function') handler.call(this, event);
    for (const [listener, once] of [...(this.#listeners.get(event.type) ?? [])]) {
      if (once) this.removeEventListener(event.type, listener);
      if (typeof listener === 'function') listener.call(this, event as Event);
      else listener.handleEvent(event as Event);
    }
    return !event.defaultPrevented;
  }
}
