// Patches members of a DOM library's prototypes.
type AnyFunction<Self> = (this: Self, ...given: unknown[]) => unknown;

export function wrapMethod<Self extends object>(
  prototype: Self,
  name: string,
  replacement: (self: Self, given: unknown[], original: () => unknown) => unknown,
): void {
  const original = Reflect.get(prototype, name) as AnyFunction<Self> | undefined;
  const value: AnyFunction<Self> = function (...given) {
    return replacement(this, given, () => original?.apply(this, given));
  };
  Object.defineProperty(prototype, name, { value, configurable: true, writable: true, enumerable: true });
}

interface Accessors<Self> {
  /** `undefined` leaves the answer to the element. */
  get?(self: Self): unknown;
  beforeSet?(self: Self, value: unknown): void;
  afterSet?(self: Self, value: unknown): void;
}

function findDescriptor(owner: object | null, name: string): PropertyDescriptor | undefined {
  if (!owner) return undefined;
  return Object.getOwnPropertyDescriptor(owner, name) ?? findDescriptor(Object.getPrototypeOf(owner), name);
}

export function wrapProperty<Self extends object>(
  prototype: Self,
  name: string,
  { get, beforeSet, afterSet }: Accessors<Self>,
): void {
  const original = findDescriptor(prototype, name);
  Object.defineProperty(prototype, name, {
    configurable: true,
    enumerable: true,
    get(this: Self) {
      return get?.(this) ?? original?.get?.call(this);
    },
    set(this: Self, value: unknown) {
      beforeSet?.(this, value);
      original?.set?.call(this, value);
      afterSet?.(this, value);
    },
  });
}
