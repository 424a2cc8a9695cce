// Splits a module into instructions, and gathers what it says before its types.
import type { Stage } from '../ir/shader.js';
import { Op } from './words.js';

/** The module breaks a rule of SPIR-V, or of OpenGL's environment for it. */
export class InvalidModule extends Error {}

export function invalid(problem: string): never {
  throw new InvalidModule(problem);
}

export interface Instruction {
  readonly op: number;
  readonly operands: readonly number[];
}

export interface EntryPoint {
  readonly stage: Stage | undefined;
  readonly id: number;
  readonly name: string;
  readonly variables: readonly number[];
}

/** Each with its first operand, or 0. */
export type Decorations = ReadonlyMap<number, number>;

const HEADER_WORDS = 5;
const VERSION_1_0 = 0x10000;
const STAGES: readonly Stage[] = ['vertex', 'tessControl', 'tessEvaluation', 'geometry', 'fragment', 'compute'];
const NONE: Decorations = new Map();

/** Those of OpenGL 4.6 appendix C.3, and of the extensions below. */
// prettier-ignore
const CAPABILITIES = [
  0, 1, 2, 3, 10, 11, 21, 23, 24, 25, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 43, 44, 45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 56,
  57, 4427, 4431, 4445,
];

export const SPIRV_EXTENSIONS = [
  'SPV_KHR_shader_atomic_counter_ops',
  'SPV_KHR_shader_draw_parameters',
  'SPV_KHR_storage_buffer_storage_class',
  'SPV_KHR_subgroup_vote',
];

/** Gives the text, and how many words it took. */
function textAt(operands: readonly number[], first: number): [text: string, words: number] {
  const bytes = new Uint8Array(Uint32Array.from(operands.slice(first)).buffer);
  const end = bytes.indexOf(0);
  if (end < 0) invalid('a string has no end');
  return [new TextDecoder().decode(bytes.subarray(0, end)), (end >> 2) + 1];
}

export class Module {
  readonly entryPoints: EntryPoint[] = [];
  readonly modes: Instruction[] = [];
  /** Types, constants and global variables. */
  readonly globals: Instruction[] = [];
  /** By id, from OpFunction on. */
  readonly functions = new Map<number, Instruction[]>();
  /** The ids of GLSL.std.450. */
  readonly libraries = new Set<number>();
  private readonly decorations = new Map<string, Map<number, number>>();

  constructor(words: Uint32Array) {
    if (words[1] !== VERSION_1_0)
      invalid(`OpenGL takes SPIR-V 1.0, and this is ${(words[1] >> 16) & 255}.${(words[1] >> 8) & 255}`);
    let body: Instruction[] | null = null;
    for (let at = HEADER_WORDS; at < words.length; at += words[at] >>> 16) {
      const length = words[at] >>> 16;
      if (length === 0 || at + length > words.length)
        invalid(`the instruction at word ${at} has a length of ${length}`);
      const instruction = { op: words[at] & 0xffff, operands: Array.from(words.subarray(at + 1, at + length)) };
      if (instruction.op === Op.Line || instruction.op === Op.NoLine || instruction.op === Op.Nop) continue;
      if (instruction.op === Op.Function) this.functions.set(instruction.operands[1], (body = []));
      if (instruction.op === Op.FunctionEnd) body = null;
      else if (body) body.push(instruction);
      else this.readGlobal(instruction);
    }
    if (body) invalid('the last function has no end');
  }

  decorationsOf(id: number, member?: number): Decorations {
    return this.decorations.get(`${id} ${member}`) ?? NONE;
  }

  private decorate(id: number, member: number | undefined, added: Iterable<readonly [number, number]>): void {
    this.decorations.set(`${id} ${member}`, new Map([...this.decorationsOf(id, member), ...added]));
  }

  private readGlobal(instruction: Instruction): void {
    const { op, operands } = instruction;
    const [first, second, third, fourth] = operands;
    if (op === Op.Capability && !CAPABILITIES.includes(first)) invalid(`capability ${first} is not supported`);
    if (op === Op.Extension && !SPIRV_EXTENSIONS.includes(textAt(operands, 0)[0]))
      invalid(`the extension ${JSON.stringify(textAt(operands, 0)[0])} is not supported`);
    if (op === Op.ExtInstImport && textAt(operands, 1)[0] === 'GLSL.std.450') this.libraries.add(first);
    if (op === Op.ExecutionMode) this.modes.push(instruction);
    if (op === Op.EntryPoint) {
      const [name, length] = textAt(operands, 2);
      this.entryPoints.push({ stage: STAGES[first], id: second, name, variables: operands.slice(2 + length) });
    }
    // Later decorations are for other APIs, and leaving them out bounds how many one id can have.
    if (op === Op.Decorate && second < 64) this.decorate(first, undefined, [[second, third ?? 0]]);
    if (op === Op.MemberDecorate && third < 64) this.decorate(first, second, [[third, fourth ?? 0]]);
    if (op === Op.GroupDecorate)
      for (const id of operands.slice(1)) this.decorate(id, undefined, this.decorationsOf(first));
    for (let at = 1; op === Op.GroupMemberDecorate && at < operands.length; at += 2)
      this.decorate(operands[at], operands[at + 1], this.decorationsOf(first));
    if (op === Op.Undef || (op >= Op.TypeVoid && op <= Op.Variable)) this.globals.push(instruction);
  }
}
