/** Assembles one function. It takes any number of locals, and packs those whose lifetimes do not overlap. */
import { Opcode, opcodeOf, ValueCode, VECTOR } from './opcodes.js';

export type MachineType = keyof typeof ValueCode;

interface Span {
  readonly start: number;
  end: number;
}

export class Local {
  first = -1;
  last = -1;
  /** The outermost loop that uses it but starts after it does. It must last through all of that loop. */
  loop: Span | null = null;
  index = -1;

  constructor(readonly type: MachineType) {}
}

/** Stands for the end of a block or `if`, or the top of a loop. */
export type Target = object;

export function pushUnsigned(bytes: (number | Local)[], value: number): void {
  let rest = value >>> 0;
  for (; rest >= 0x80; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest);
}

const NO_RESULT = 0x40;

export class Assembler {
  readonly parameters: Local[];
  private code: (number | Local)[] = [];
  private readonly used: Local[] = [];
  private readonly targets: Target[] = [];
  private readonly loops: Span[] = [];

  constructor(parameters: readonly MachineType[]) {
    this.parameters = parameters.map((type, index) => Object.assign(new Local(type), { index }));
  }

  bytes(...bytes: number[]): void {
    this.code.push(...bytes);
  }

  unsigned(value: number): void {
    pushUnsigned(this.code, value);
  }

  instruction(name: string): void {
    const opcode = opcodeOf(name);
    if (opcode < VECTOR) return void this.code.push(opcode);
    this.code.push(Opcode.simdPrefix);
    this.unsigned(opcode - VECTOR);
  }

  /** A load or a store. The alignment is only a hint, so none is claimed. */
  access(name: string, offset: number, lane = -1): void {
    this.instruction(name);
    this.code.push(0);
    this.unsigned(offset);
    if (lane >= 0) this.code.push(lane);
  }

  word(value: number): void {
    this.code.push(Opcode.i32Const);
    let rest = value | 0;
    for (; rest < -0x40 || rest >= 0x40; rest >>= 7) this.code.push((rest & 0x7f) | 0x80);
    this.code.push(rest & 0x7f);
  }

  vector(words: readonly number[]): void {
    this.instruction('v128.const');
    for (const word of words) this.code.push(word & 255, (word >> 8) & 255, (word >> 16) & 255, word >>> 24);
  }

  get(local: Local): void {
    this.code.push(Opcode.localGet, this.touch(local));
  }

  set(local: Local): void {
    this.code.push(Opcode.localSet, this.touch(local));
  }

  private touch(local: Local): Local {
    if (local.index >= 0) return local;
    local.last = this.code.length;
    if (local.first < 0) {
      local.first = local.last;
      this.used.push(local);
    }
    for (const loop of this.loops) {
      if (loop.start <= local.first) continue;
      local.loop = loop;
      break;
    }
    return local;
  }

  private nest(opcode: number, build: (target: Target) => void): void {
    const target = {};
    this.code.push(opcode, NO_RESULT);
    this.targets.push(target);
    build(target);
    this.targets.pop();
    this.code.push(Opcode.end);
  }

  block(build: (end: Target) => void): void {
    this.nest(Opcode.block, build);
  }

  loop(build: (top: Target) => void): void {
    const span = { start: this.code.length, end: 0 };
    this.loops.push(span);
    this.nest(Opcode.loop, build);
    this.loops.pop();
    span.end = this.code.length;
  }

  /** Takes its condition from the stack. */
  if(then: (end: Target) => void, otherwise?: () => void): void {
    this.nest(Opcode.if, (end) => {
      then(end);
      if (!otherwise) return;
      this.code.push(Opcode.else);
      otherwise();
    });
  }

  branch(target: Target, conditional = false): void {
    this.code.push(conditional ? Opcode.brIf : Opcode.br);
    this.unsigned(this.targets.length - 1 - this.targets.lastIndexOf(target));
  }

  /** Gives each local its index, and returns one local for each index after the parameters. */
  allocateLocals(): Local[] {
    const endOf = (local: Local): number => Math.max(local.last, local.loop?.end ?? 0);
    const byEnd = [...this.used].sort((a, b) => endOf(a) - endOf(b));
    const free: Record<MachineType, number[]> = { word: [], lane: [] };
    const slots: Local[] = [];
    let ended = 0;
    for (const local of this.used) {
      for (; endOf(byEnd[ended]) < local.first; ended++) free[byEnd[ended].type].push(byEnd[ended].index);
      local.index = free[local.type].pop() ?? this.parameters.length + slots.push(local) - 1;
    }
    return slots;
  }

  /** Puts what `build` assembles before everything so far. It may use only locals that have their index. */
  prepend(build: () => void): void {
    const rest = this.code;
    this.code = [];
    build();
    this.code = this.code.concat(rest);
  }

  /** The function's entry in a code section, less its size. */
  finish(slots: readonly Local[]): number[] {
    const bytes: number[] = [];
    pushUnsigned(bytes, slots.length);
    for (const slot of slots) bytes.push(1, ValueCode[slot.type]);
    for (const item of this.code) {
      if (typeof item === 'number') bytes.push(item);
      else pushUnsigned(bytes, item.index);
    }
    bytes.push(Opcode.end);
    return bytes;
  }
}
