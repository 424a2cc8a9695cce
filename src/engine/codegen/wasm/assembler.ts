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
  /** Its place among the locals in use. */
  serial = -1;

  constructor(readonly type: MachineType) {}
}

/** Stands for the end of a block or `if`, or the top of a loop. */
export type Target = object;

export function pushUnsigned(bytes: number[], value: number): void {
  let rest = value >>> 0;
  for (; rest >= 0x80; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest);
}

const NO_RESULT = 0x40;
/** Items of code from here up are locals by serial, which get their indices last. */
const FIRST_LOCAL = 256;

export class Assembler {
  readonly parameters: Local[];
  private code = new Int32Array(4096);
  private length = 0;
  private readonly used: Local[] = [];
  private readonly targets: Target[] = [];
  private readonly loops: Span[] = [];

  constructor(parameters: readonly MachineType[]) {
    this.parameters = parameters.map((type, index) => Object.assign(new Local(type), { index }));
  }

  get localCount(): number {
    return this.used.length;
  }

  byte(item: number): void {
    if (this.length === this.code.length) {
      const larger = new Int32Array(this.length * 4);
      larger.set(this.code);
      this.code = larger;
    }
    this.code[this.length++] = item;
  }

  unsigned(value: number): void {
    let rest = value >>> 0;
    for (; rest >= 0x80; rest >>>= 7) this.byte((rest & 0x7f) | 0x80);
    this.byte(rest);
  }

  instruction(name: string): void {
    const opcode = opcodeOf(name);
    if (opcode < VECTOR) return this.byte(opcode);
    this.byte(Opcode.simdPrefix);
    this.unsigned(opcode - VECTOR);
  }

  /** A load or a store. The alignment is only a hint, so none is claimed. */
  access(name: string, offset: number, lane = -1): void {
    this.instruction(name);
    this.byte(0);
    this.unsigned(offset);
    if (lane >= 0) this.byte(lane);
  }

  word(value: number): void {
    this.byte(Opcode.i32Const);
    let rest = value | 0;
    for (; rest < -0x40 || rest >= 0x40; rest >>= 7) this.byte((rest & 0x7f) | 0x80);
    this.byte(rest & 0x7f);
  }

  vector(words: readonly number[]): void {
    this.instruction('v128.const');
    for (let index = 0; index < 16; index++) this.byte((words[index >> 2] >> (index * 8)) & 255);
  }

  get(local: Local): void {
    this.byte(Opcode.localGet);
    this.use(local);
  }

  set(local: Local): void {
    this.byte(Opcode.localSet);
    this.use(local);
  }

  private use(local: Local): void {
    if (local.index >= 0) return this.unsigned(local.index);
    const { loops } = this;
    local.last = this.length;
    if (local.first < 0) {
      local.first = local.last;
      local.serial = this.used.push(local) - 1;
    }
    for (let depth = loops.length - 1; depth >= 0 && loops[depth].start > local.first; depth--)
      local.loop = loops[depth];
    this.byte(FIRST_LOCAL + local.serial);
  }

  private nest(opcode: number, build: (target: Target) => void): void {
    const target = {};
    this.byte(opcode);
    this.byte(NO_RESULT);
    this.targets.push(target);
    build(target);
    this.targets.pop();
    this.byte(Opcode.end);
  }

  block(build: (end: Target) => void): void {
    this.nest(Opcode.block, build);
  }

  loop(build: (top: Target) => void): void {
    const span = { start: this.length, end: 0 };
    this.loops.push(span);
    this.nest(Opcode.loop, build);
    this.loops.pop();
    span.end = this.length;
  }

  /** Takes its condition from the stack. */
  if(then: (end: Target) => void, otherwise?: () => void): void {
    this.nest(Opcode.if, (end) => {
      then(end);
      if (!otherwise) return;
      this.byte(Opcode.else);
      otherwise();
    });
  }

  branch(target: Target, conditional = false): void {
    this.byte(conditional ? Opcode.brIf : Opcode.br);
    this.unsigned(this.targets.length - 1 - this.targets.lastIndexOf(target));
  }

  /** Of the next instruction. */
  get position(): number {
    return this.length;
  }

  /** The locals that hold something at a position which a later instruction may read. */
  liveAt(position: number): Local[] {
    return this.used.filter(({ first, last, loop }) => first < position && Math.max(last, loop?.end ?? 0) > position);
  }

  /** Gives each local its index, and returns one local for each index after the parameters. */
  allocateLocals(): Local[] {
    const { used } = this;
    // Each local's end and serial in one number, which sorts without a callback.
    const ends = new Float64Array(used.length);
    for (let serial = 0; serial < used.length; serial++) {
      const { last, loop } = used[serial];
      ends[serial] = (loop !== null && loop.end > last ? loop.end : last) * used.length + serial;
    }
    ends.sort();
    const free: Record<MachineType, number[]> = { word: [], lane: [] };
    const slots: Local[] = [];
    for (let serial = 0, ended = 0; serial < used.length; serial++) {
      const local = used[serial];
      for (; ends[ended] < local.first * used.length; ended++) {
        const { type, index } = used[ends[ended] % used.length];
        free[type].push(index);
      }
      local.index = free[local.type].pop() ?? this.parameters.length + slots.push(local) - 1;
    }
    return slots;
  }

  /** Puts what `build` assembles before everything so far. It may use only locals that have their index. */
  prepend(build: () => void): void {
    const rest = this.code.slice(0, this.length);
    this.length = 0;
    build();
    rest.forEach((item) => this.byte(item));
  }

  /** The function's entry in a code section, less its size. */
  finish(slots: readonly Local[]): Uint8Array {
    const declarations: number[] = [];
    pushUnsigned(declarations, slots.length);
    for (const slot of slots) declarations.push(1, ValueCode[slot.type]);
    this.byte(Opcode.end);
    const { code, length, used } = this;
    const bytes = new Uint8Array(declarations.length + length * 2);
    bytes.set(declarations);
    let end = declarations.length;
    for (let position = 0; position < length; position++) {
      let item = code[position];
      if (item >= FIRST_LOCAL) {
        for (item = used[item - FIRST_LOCAL].index; item >= 0x80; item >>= 7) bytes[end++] = item | 0x80;
      }
      bytes[end++] = item;
    }
    return bytes.subarray(0, end);
  }
}
