/** Loads the Rust core. See `rasterizer-wasm/src/lib.rs` for what each export does. */
import { CORE_BASE64 } from './core-binary.js';
import type { Heap } from './heap.js';

export interface CoreExports {
  readonly __indirect_function_table: WebAssembly.Table;
  thread_bytes(): number;
  flush(batch: number): number;
  find_restart(indices: number, indexBytes: number, count: number, restart: number): number;
  zero(address: number, bytes: number): void;
}

export interface Core {
  readonly module: WebAssembly.Module;
  readonly exports: CoreExports;
}

function decode(text: string): Uint8Array<ArrayBuffer> {
  if (typeof Buffer === 'function') return Buffer.from(text, 'base64');
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  return bytes;
}

export function loadCore(heap: Heap): Core {
  const module = new WebAssembly.Module(decode(CORE_BASE64));
  const exports = new WebAssembly.Instance(module, { env: { memory: heap.memory } }).exports as unknown as CoreExports;
  heap.zero = exports.zero;
  return { module, exports };
}
