/** Wraps one function in a module that imports the shared memory and the function table, and exports it as `run`. */
import { type MachineType, pushUnsigned } from './assembler.js';
import { ValueCode } from './opcodes.js';

export interface Signature {
  readonly parameters: readonly MachineType[];
  readonly results: readonly MachineType[];
}

const Section = { type: 1, import: 2, function: 3, export: 7, code: 10 } as const;
const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
/** Kind, shared with a maximum, at least one page, at most 65,536. */
const SHARED_MEMORY = [0x02, 0x03, 0x01, 0x80, 0x80, 0x04];
/** Kind, of functions, with no maximum and no minimum. */
const FUNCTION_TABLE = [0x01, 0x70, 0x00, 0x00];

function counted(count: number, contents: number[]): number[] {
  const bytes: number[] = [];
  pushUnsigned(bytes, count);
  return bytes.concat(contents);
}

const sized = (contents: number[]): number[] => counted(contents.length, contents);
const list = (items: number[][]): number[] => counted(items.length, ([] as number[]).concat(...items));
const name = (text: string): number[] => sized([...text].map((letter) => letter.charCodeAt(0)));
const types = (items: readonly MachineType[]): number[] => sized(items.map((type) => ValueCode[type]));
const section = (id: number, items: number[][]): number[] => [id].concat(sized(list(items)));

/** The first signature is the function's own; the rest are of those that it calls. */
export function encodeModule(signatures: readonly Signature[], code: Uint8Array): Uint8Array<ArrayBuffer> {
  const imports = [[...name('env'), ...name('memory'), ...SHARED_MEMORY]];
  if (signatures.length > 1) imports.push([...name('env'), ...name('table'), ...FUNCTION_TABLE]);
  const typeOf = ({ parameters, results }: Signature): number[] => [0x60, ...types(parameters), ...types(results)];
  const beforeCode = counted(1, counted(code.length, []));
  const head = HEADER.concat(
    section(Section.type, signatures.map(typeOf)),
    section(Section.import, imports),
    section(Section.function, [[0]]),
    section(Section.export, [[...name('run'), 0x00, 0]]),
    Section.code,
    counted(beforeCode.length + code.length, beforeCode),
  );
  const bytes = new Uint8Array(head.length + code.length);
  bytes.set(head);
  bytes.set(code, head.length);
  return bytes;
}
