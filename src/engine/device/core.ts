/** Loads the Rust core. See `rasterizer-wasm/src/lib.rs` for what each export does. */
import { CORE_BASE64 } from '../../generated/core-binary.js';
import type { Heap } from './heap.js';

export interface CoreExports {
  __wbindgen_start(stackBytes: number): void;
  thread_bytes(): number;
  flush(batch: number): number;
  find_restart(indices: number, indexBytes: number, count: number, restart: number): number;
  heat(): number;
  shuffle_row(pattern: number, from: number, inStep: number, to: number, outStep: number, steps: number): void;
  copy(to: number, from: number, bytes: number): void;
  kinds_of_halves(address: number, bytes: number): number;
  zero(address: number, bytes: number): void;
}

export interface Core {
  readonly module: WebAssembly.Module;
  readonly exports: CoreExports;
  /** The function table. The core's own entries lie below `FIRST_KERNEL`. */
  readonly table: WebAssembly.Table;
}

export const FIRST_KERNEL = 64;
/** The module that wasm-bindgen makes the core import from. Of its glue, the core needs nothing. */
export const GLUE_MODULE = './rasterizer_wasm_bg.js';

function decode(text: string): Uint8Array<ArrayBuffer> {
  if (typeof Buffer === 'function') return Buffer.from(text, 'base64');
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  return bytes;
}

export function loadCore(heap: Heap): Core {
  const module = new WebAssembly.Module(decode(CORE_BASE64));
  const table = new WebAssembly.Table({ element: 'anyfunc', initial: FIRST_KERNEL });
  const glue = { memory: heap.memory, __wbindgen_init_externref_table(): void {} };
  const instance = new WebAssembly.Instance(module, { env: { __indirect_function_table: table }, [GLUE_MODULE]: glue });
  const exports = instance.exports as unknown as CoreExports;
  exports.__wbindgen_start(0);
  heap.zero = exports.zero;
  heap.copy = exports.copy;
  return { module, exports, table };
}
