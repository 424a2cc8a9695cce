import { defineLabel } from './handle.js';

/** The interfaces that programs cannot construct. Each realm has its own, as each window of a browser does. */
const OBJECT_INTERFACES = [
  'WebGLBuffer',
  'WebGLFramebuffer',
  'WebGLProgram',
  'WebGLQuery',
  'WebGLRenderbuffer',
  'WebGLSampler',
  'WebGLShader',
  'WebGLSync',
  'WebGLTexture',
  'WebGLTransformFeedback',
  'WebGLVertexArrayObject',
] as const;
const PLAIN_INTERFACES = [
  'WebGLObject',
  'WebGLActiveInfo',
  'WebGLShaderPrecisionFormat',
  'WebGLUniformLocation',
] as const;
export const VALUE_INTERFACES: readonly string[] = [...PLAIN_INTERFACES, ...OBJECT_INTERFACES];

export type Scope = typeof globalThis;
export interface Interface {
  readonly prototype: object;
}

/** The built-in classes of one JavaScript realm, in which its contexts make their results and exceptions. */
export class Realm {
  private readonly interfaces = new Map<string, Interface>();

  constructor(readonly scope: Scope) {}

  /** Made on first use, when `fill` gives it its members. */
  interface(name: string, fill?: (made: Interface) => void): Interface {
    let made = this.interfaces.get(name);
    if (made) return made;
    const { scope } = this;
    made = function (): never {
      throw new scope.TypeError('Illegal constructor');
    };
    Object.defineProperty(made, 'name', { value: name });
    const isObject = (OBJECT_INTERFACES as readonly string[]).includes(name) || /^WebGL.*(OES|EXT)$/.test(name);
    Object.setPrototypeOf(made.prototype, isObject ? this.interface('WebGLObject').prototype : scope.Object.prototype);
    Object.defineProperty(made.prototype, Symbol.toStringTag, { value: name, configurable: true });
    this.interfaces.set(name, made);
    if (name === 'WebGLObject') defineLabel(made.prototype);
    fill?.(made);
    return made;
  }

  instance<Fields extends object>(name: string, fields: Fields): Fields {
    return Object.assign(Object.create(this.interface(name).prototype), fields);
  }

  array<Element>(elements: Iterable<Element>): Element[] {
    return this.scope.Array.from(elements);
  }
}

const realms = new WeakMap<object, Realm>();

/** A window that runs no scripts of its own has this realm's built-ins, or none. */
export function realmOf(window: Partial<Scope>): Realm {
  const scope = (window.TypeError && window.Object && window.Float32Array ? window : globalThis) as Scope;
  if (!realms.has(scope.Object)) realms.set(scope.Object, new Realm(scope.Object === Object ? globalThis : scope));
  return realms.get(scope.Object)!;
}
