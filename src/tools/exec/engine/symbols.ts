// An address in an ELF file as a place in its source. symbols-wasm reads the file.
import { fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { basename, dirname, join, normalize } from 'node:path';
import { PACKAGE_ROOT } from '../../package-root.js';

interface Reader {
  readonly memory: WebAssembly.Memory;
  open(): number;
  find_lines(program: number, address: bigint): void;
  find_function(program: number, address: bigint): void;
}

/** `Answer` of symbols-wasm/src/host.rs. */
const Answer = { line: 0, function: 1, buildId: 2, debugLink: 3 } as const;
const DEBUG_FOLDER = '/usr/lib/debug';

let compiled: WebAssembly.Module | undefined;

class ElfFile {
  readonly buildId: string | undefined;
  readonly debugLink: string | undefined;
  private readonly reader: Reader;
  private program = 0;
  private answers: { kind: number; bytes: Buffer; number: number }[] = [];

  constructor(path: string) {
    const descriptor = openSync(path, 'r');
    const view = (start: number, length: number): Buffer =>
      Buffer.from(this.reader.memory.buffer, start >>> 0, length >>> 0);
    const host = {
      file_length: () => fstatSync(descriptor, { bigint: true }).size,
      read_file: (position: bigint, into: number, length: number) =>
        readSync(descriptor, view(into, length), { position }),
      take_text: (kind: number, text: number, length: number, number: number) =>
        this.answers.push({ kind, bytes: Buffer.from(view(text, length)), number }),
    };
    compiled ??= new WebAssembly.Module(readFileSync(new URL('symbols-wasm/symbols.wasm', PACKAGE_ROOT)));
    this.reader = new WebAssembly.Instance(compiled, { host }).exports as unknown as Reader;
    this.program = this.reader.open();
    this.buildId = this.answers.find(({ kind }) => kind === Answer.buildId)?.bytes.toString('hex');
    this.debugLink = this.answers.find(({ kind }) => kind === Answer.debugLink)?.bytes.toString();
  }

  /** Innermost first. A file that has made the reader fail gives nothing from then on. */
  find(question: 'find_lines' | 'find_function', address: number): string[] {
    this.answers = [];
    try {
      if (this.program !== 0) this.reader[question](this.program, BigInt(address));
    } catch {
      this.program = 0;
    }
    return this.answers.map(({ kind, bytes, number }) =>
      kind === Answer.line ? `${normalize(bytes.toString())}:${number}` : bytes.toString(),
    );
  }
}

function tryOpening(path: string): ElfFile | null {
  try {
    return new ElfFile(path);
  } catch {
    return null;
  }
}

/** The file, and the one that its debug information was moved to, in the places where GDB looks. */
function openWithDebugFile(path: string): ElfFile[] {
  const file = tryOpening(path);
  if (!file) return [];
  const { buildId, debugLink } = file;
  const folders = [dirname(path), join(dirname(path), '.debug'), join(DEBUG_FOLDER, dirname(path))];
  const candidates = [
    ...(buildId ? [join(DEBUG_FOLDER, '.build-id', buildId.slice(0, 2), `${buildId.slice(2)}.debug`)] : []),
    ...(debugLink ? folders.map((folder) => join(folder, basename(debugLink))) : []),
  ];
  for (const candidate of candidates.filter((each) => each !== path)) {
    const separate = tryOpening(candidate);
    if (separate && separate.buildId === buildId) return [file, separate];
  }
  return [file];
}

const opened = new Map<string, ElfFile[]>();

const isSystemHeader = (place: string): boolean => /^\/usr\/(local\/)?(include|lib)\//.test(place);

/** The places of the call that returns to `address`: its lines, or else its function, or else the file and offset. */
export function locate(path: string, address: number): string[] {
  if (!opened.has(path)) opened.set(path, openWithDebugFile(path));
  const ask = (question: 'find_lines' | 'find_function'): string[] =>
    opened.get(path)!.flatMap((file) => file.find(question, address - 1));
  const lines = ask('find_lines');
  if (lines.length > 0) return lines.every(isSystemHeader) ? lines : lines.filter((line) => !isSystemHeader(line));
  const [name] = ask('find_function');
  const offset = `${basename(path)}+0x${address.toString(16)}`;
  return [name ? `${name} (${offset})` : offset];
}
