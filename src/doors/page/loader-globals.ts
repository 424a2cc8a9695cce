// What asset loaders use and jsdom lacks: `fetch` and its classes, text codecs and object URLs.
import { bytesOf } from '../../engine/model/values.js';
import type { Scope } from '../webgl/realm.js';
import { define, defineLazily, defineMissing, wrapLazily } from './define.js';
import { pageImages } from './images/load.js';
import { hostBlob, hostScope, hostUrlClass } from './host.node.js';

const BORROWED = ['Request', 'Response', 'Headers', 'ReadableStream', 'TextDecoder', 'TextEncoder'] as const;

/** Loaders ask whether a body is `instanceof ArrayBuffer`, and that of a `Response` from outside the sandbox is not. */
function withOwnBuffers(Original: typeof Response): typeof Response {
  return class Response extends Original {
    static override [Symbol.hasInstance](value: unknown): boolean {
      return this === Response ? value instanceof Original : super[Symbol.hasInstance](value);
    }

    override async arrayBuffer(): Promise<ArrayBuffer> {
      const foreign = new Uint8Array(await super.arrayBuffer());
      const own = new ArrayBuffer(foreign.length);
      new Uint8Array(own).set(foreign);
      return own;
    }

    /** happy-dom's own would pass the buffer above to a `Blob` that does not know it. */
    override async blob(): Promise<Blob> {
      if (!('happyDOM' in globalThis)) return super.blob();
      return new Blob([await this.arrayBuffer()], { type: this.headers.get('Content-Type') ?? '' });
    }
  };
}

/** happy-dom lives outside the sandbox, and would take an `ArrayBuffer` from inside it for text. It knows any view. */
function takingOwnBuffers(Original: typeof Blob): typeof Blob {
  const asView = (part: unknown): unknown => (part instanceof ArrayBuffer ? new Uint8Array(part) : part);
  return new Proxy(Original, {
    construct: (_, [parts, ...rest], target) =>
      Reflect.construct(Original, [Array.isArray(parts) ? parts.map(asView) : parts, ...rest], target),
  });
}

/** The bytes of a `Blob` of jsdom or happy-dom, which have no public way to read them at once. */
export function bytesInDomBlob(blob: unknown): Uint8Array | null {
  const key = Object.getOwnPropertySymbols(Object(blob)).find(({ description }) =>
    /^(impl|buffer)$/.test(description!),
  );
  const inner = key && Reflect.get(blob as object, key);
  return bytesOf(inner?._bytes ?? inner?._buffer ?? inner) ?? null;
}

function allowObjectUrls({ URL }: Scope): void {
  const Host = hostUrlClass();
  // One that is neither missing nor Node's belongs to the page or to the test, and knows its own kind of `Blob`.
  if (Reflect.has(URL, 'createObjectURL') && URL !== Host) return;
  const create = Host.createObjectURL;
  define(URL, 'createObjectURL', (blob: Blob): string => {
    const bytes = bytesInDomBlob(blob);
    return create(bytes ? hostBlob(bytes, blob.type) : blob);
  });
  defineMissing(URL, { revokeObjectURL: Host.revokeObjectURL });
}

export function completeLoaderGlobals(window: Scope, hasDom: boolean): void {
  // A whole page has object URLs of its own.
  if (hasDom && !pageImages.read) allowObjectUrls(window);
  const host = hostScope();
  if (host === window) return;
  if ('happyDOM' in window) wrapLazily(window, 'Blob', takingOwnBuffers);
  defineMissing(window, { fetch: host.fetch });
  for (const name of BORROWED) if (!(name in window)) defineLazily(window, name, () => host[name]);
  wrapLazily<typeof Response>(window, 'Response', (Original) =>
    Original === host.Response || 'happyDOM' in window ? withOwnBuffers(Original) : Original,
  );
}
