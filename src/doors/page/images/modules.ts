// What images need in Node, loaded on first use. `import()` would fail under Jest.
import { createRequire } from 'node:module';

interface Modules {
  pngjs: typeof import('pngjs');
  'jpeg-js': typeof import('jpeg-js');
  omggif: typeof import('omggif');
  'node:buffer': typeof import('node:buffer');
  'node:fs': typeof import('node:fs');
  'node:querystring': typeof import('node:querystring');
  'node:url': typeof import('node:url');
  'node:vm': typeof import('node:vm');
  'node:zlib': typeof import('node:zlib');
}

export function load<Name extends keyof Modules>(name: Name): Modules[Name] {
  return createRequire(import.meta.url)(name);
}

export function locate(file: string): string {
  return createRequire(import.meta.url).resolve(file);
}

export function toBuffer(bytes: Uint8Array): Buffer {
  return load('node:buffer').Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function concat(parts: Uint8Array[]): Buffer {
  return load('node:buffer').Buffer.concat(parts);
}
