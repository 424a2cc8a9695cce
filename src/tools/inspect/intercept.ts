type Method = (this: unknown, ...given: unknown[]) => unknown;

/** Runs in place of a method. `call` runs the real one, and `entry` is the function that the program called. */
export type Interceptor = (name: string, given: unknown[], call: () => unknown, entry: Method) => unknown;

function methodNames(target: object): Set<string> {
  const names = new Set<string>();
  for (let owner = target; Object.getPrototypeOf(owner) !== null; owner = Object.getPrototypeOf(owner)) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (typeof value === 'function' && name !== 'constructor') names.add(name);
    }
  }
  return names;
}

/** Shadows each method of one object, so that no other object pays. Gives the shadows, and the way to undo it. */
export function intercept(target: object, interceptor: Interceptor): { entries: Record<string, Method>; undo(): void } {
  const entries: Record<string, Method> = {};
  const own = Object.getOwnPropertyDescriptors(target);
  let isActive = true;
  for (const name of methodNames(target)) {
    const original = Reflect.get(target, name) as Method;
    const entry: Method = function (...given) {
      const call = (): unknown => original.apply(this, given);
      return isActive ? interceptor(name, given, call, entry) : call();
    };
    entries[name] = entry;
    Object.defineProperty(target, name, { value: entry, configurable: true, writable: true });
  }
  const undo = (): void => {
    isActive = false;
    for (const name in entries) {
      // A library may have wrapped the shadow in its turn.
      if (Reflect.get(target, name) !== entries[name]) continue;
      if (Object.hasOwn(own, name)) Object.defineProperty(target, name, own[name]);
      else Reflect.deleteProperty(target, name);
    }
  };
  return { entries, undo };
}
