// Ways to give a window a global that a test can still replace or spy on.

export function define(window: object, name: string, value: unknown): void {
  Object.defineProperty(window, name, { value, configurable: true, writable: true });
}

export function defineMissing(window: object, values: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(values)) {
    if (Reflect.get(window, name) === undefined) define(window, name, value);
  }
}

/** `make` runs when the global is first read. */
export function defineLazily(window: object, name: string, make: () => unknown): void {
  const set = (value: unknown): void => define(window, name, value);
  const get = (): unknown => {
    const value = make();
    set(value);
    return value;
  };
  Object.defineProperty(window, name, { configurable: true, get, set });
}

/** Replaces a global, but does not yet call its getter: reading `Request` makes Node load its whole HTTP client. */
export function wrapLazily<Value>(window: object, name: string, wrap: (original: Value) => Value): void {
  const { configurable, get, value } = Object.getOwnPropertyDescriptor(window, name) ?? {};
  if (!configurable) return;
  if (get) defineLazily(window, name, () => wrap(get.call(window)));
  else if (value) define(window, name, wrap(value));
}
