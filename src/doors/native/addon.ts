import { fileURLToPath } from 'node:url';

/** native/addon/addon.c. Counters are named by their index. */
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
}

export function loadAddon(packageRoot: URL): Addon {
  const module = { exports: {} as Addon };
  process.dlopen(module, fileURLToPath(new URL(`native/prebuilt/linux-${process.arch}/engine.node`, packageRoot)));
  return module.exports;
}
