// Runs jSquash's WebAssembly builds of MozJPEG and libwebp. Their loaders are ES modules, which Jest cannot require, and
// they define `ImageData` and `location` globally. So each is compiled as a function, with a global object of its own.
// That depends on the loader's text, which is why package.json names exact versions.
import type { Bitmap } from '../../../webgl/images/bitmap.js';
import { load, locate } from '../modules.js';
import { DAMAGED, toBitmap } from './decoded.js';

interface Codec {
  decode(file: Uint8Array, ...options: unknown[]): Bitmap | null;
}

interface Compiled {
  readonly module: WebAssembly.Module;
  start(settings: object): Promise<Codec>;
}

const compiled = new Map<string, Compiled>();

class Pixels {
  constructor(
    readonly data: Uint8Array,
    readonly width: number,
    readonly height: number,
  ) {}
}

function compile(stem: string): Compiled {
  const { readFileSync } = load('node:fs');
  const filename = locate(`${stem}.js`);
  const body = readFileSync(filename, 'utf8')
    .replace(/import[.]meta[.]url/g, 'url')
    .replace('export default', 'return');
  const hidden = ['process', 'window', 'self', 'document', 'importScripts'];
  const define = load('node:vm').compileFunction(body, ['globalThis', 'url', ...hidden], { filename });
  return {
    module: new WebAssembly.Module(readFileSync(filename.replace(/js$/, 'wasm'))),
    start: define({ Uint8ClampedArray: Uint8Array, ImageData: Pixels }, 'file:///'),
  };
}

/** Each file gets a new instance, so nothing of one picture can show in the next, and a failure leaves no trace. */
export async function decodeWith(
  stem: string,
  file: Uint8Array,
  ...options: unknown[]
): Promise<{ bitmap: Bitmap; warnings: string[] }> {
  if (!compiled.has(stem)) compiled.set(stem, compile(stem));
  const { module, start } = compiled.get(stem)!;
  const warnings: string[] = [];
  const codec = await start({
    locateFile: (name: string) => name,
    printErr: (text: string) => warnings.push(text),
    instantiateWasm(imports: WebAssembly.Imports, accept: (instance: WebAssembly.Instance) => void) {
      const instance = new WebAssembly.Instance(module, imports);
      accept(instance);
      return instance.exports;
    },
  });
  let cause: unknown;
  try {
    const pixels = codec.decode(file, ...options);
    if (pixels) return { bitmap: toBitmap(pixels), warnings };
  } catch (error) {
    cause = error;
  }
  throw new Error(`${DAMAGED}${warnings.length > 0 ? ` (${warnings.at(-1)})` : ''}`, { cause });
}
