// Runs jSquash's WebAssembly builds of MozJPEG and libwebp. Their loaders are ES modules, which Jest cannot require, and
// they define `ImageData` and `location` globally. So each is compiled as a function, with a global object of its own.
// That depends on the loader's text, which is why package.json names exact versions.
import type { Bitmap } from '../../../webgl/images/bitmap.js';
import { load, locate } from '../modules.js';
import { DAMAGED, toBitmap } from './decoded.js';

interface Codec {
  decode(file: Uint8Array, ...options: unknown[]): Bitmap | null;
}

interface Decoded {
  readonly bitmap: Bitmap;
  readonly warnings: string[];
}

/** An instance never gives memory back, so one that has decoded a larger picture is dropped. */
const MOST_BYTES_KEPT = 4 << 20;

class Pixels {
  constructor(
    readonly data: Uint8Array,
    readonly width: number,
    readonly height: number,
  ) {}
}

/** Gives what starts an instance, which tells its complaints to `warn`. */
function compile(stem: string): (warn: (text: string) => void) => Promise<Codec> {
  const { readFileSync } = load('node:fs');
  const filename = locate(`${stem}.js`);
  const body = readFileSync(filename, 'utf8')
    .replace(/import[.]meta[.]url/g, 'url')
    .replace('export default', 'return');
  const hidden = ['process', 'window', 'self', 'document', 'importScripts'];
  const define = load('node:vm').compileFunction(body, ['globalThis', 'url', ...hidden], { filename });
  const start = define({ Uint8ClampedArray: Uint8Array, ImageData: Pixels }, 'file:///');
  const module = new WebAssembly.Module(readFileSync(filename.replace(/js$/, 'wasm')));
  return (warn) =>
    start({
      locateFile: (name: string) => name,
      printErr: warn,
      instantiateWasm(imports: WebAssembly.Imports, accept: (instance: WebAssembly.Instance) => void) {
        const instance = new WebAssembly.Instance(module, imports);
        accept(instance);
        return instance.exports;
      },
    });
}

export class SquooshDecoder {
  private start: ReturnType<typeof compile> | undefined;
  /** Only an instance whose last file was decoded, since a failure leaves it in no known state. */
  private idle: Codec | null = null;
  private warnings: string[] = [];
  private queue: Promise<unknown> = Promise.resolve();

  /** `stem` is the loader's path without its ending. */
  constructor(private readonly stem: string) {}

  decode(file: Uint8Array, ...options: unknown[]): Promise<Decoded> {
    const decoded = this.queue.then(() => this.decodeAlone(file, options));
    this.queue = decoded.then(
      () => {},
      () => {},
    );
    return decoded;
  }

  private async decodeAlone(file: Uint8Array, options: unknown[]): Promise<Decoded> {
    this.start ??= compile(this.stem);
    const codec = this.idle ?? (await this.start((text) => this.warnings.push(text)));
    const warnings: string[] = (this.warnings = []);
    this.idle = null;
    let cause: unknown;
    try {
      const pixels = codec.decode(file, ...options);
      if (pixels && pixels.data.length <= MOST_BYTES_KEPT) this.idle = codec;
      if (pixels) return { bitmap: toBitmap(pixels), warnings };
    } catch (error) {
      cause = error;
    }
    throw new Error(`${DAMAGED}${warnings.length > 0 ? ` (${warnings.at(-1)})` : ''}`, { cause });
  }
}
