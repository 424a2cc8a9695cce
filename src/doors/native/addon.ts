import { fileURLToPath } from 'node:url';

/** native/addon/addon.c. Counters are named by their index. */
type Rows = [bytes: Uint8Array, offset: number, stride: number];

export interface Addon {
  /** The counters, the ring and the exchange. */
  openChannel(): ArrayBuffer;
  /** `false` if the counter is still `seen` after a short sleep. */
  awaitProgram(counter: number, seen: number): boolean;
  wakeProgram(counter: number): void;
  isProgramGone(): boolean;
  /** Moves whole pages of the WebAssembly memory into the shared file, contents and address unchanged. */
  sharePages(pages: Uint8Array): boolean;
  unsharePages(pages: Uint8Array): void;
  /** With `swaps` it exchanges the first and third of each four bytes, and then sets the bits of `set`. */
  copyRows(...rows: [...to: Rows, ...from: Rows, rowBytes: number, count: number, swaps: number, set: number]): void;
}

export function loadAddon(packageRoot: URL): Addon {
  const module = { exports: {} as Addon };
  process.dlopen(module, fileURLToPath(new URL(`native/prebuilt/linux-${process.arch}/engine.node`, packageRoot)));
  return module.exports;
}
