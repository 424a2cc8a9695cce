/** Chooses the instructions for each value. */
import { isConstant, type Value } from '../../ir/ir.js';
import { CORE } from '../../ir/operations.js';
import { LANES, MACHINE, wordsOf, type LaneAccess, type MachineBuilder } from '../machine.js';
import { Local, type Assembler, type MachineType } from './assembler.js';
import type { Divergence } from './divergence.js';
import type { Signature } from './module.js';
import { COMPARE_EXCHANGE, Opcode } from './opcodes.js';

/** By operation: the instruction for lanes, and the one for words if there is one. */
const INSTRUCTIONS: Record<string, readonly [lanes: string, words?: string]> = {
  fadd: ['f32x4.add'],
  fsub: ['f32x4.sub'],
  fmul: ['f32x4.mul'],
  fdiv: ['f32x4.div'],
  fmin: ['f32x4.pmin'],
  fmax: ['f32x4.pmax'],
  sqrt: ['f32x4.sqrt'],
  floor: ['f32x4.floor'],
  ceil: ['f32x4.ceil'],
  trunc: ['f32x4.trunc'],
  roundEven: ['f32x4.nearest'],
  fneg: ['v128.xor'],
  fabs: ['v128.and'],
  feq: ['f32x4.eq'],
  fne: ['f32x4.ne'],
  flt: ['f32x4.lt'],
  fle: ['f32x4.le'],
  intToFloat: ['f32x4.convert_i32x4_s'],
  uintToFloat: ['f32x4.convert_i32x4_u'],
  floatToInt: ['i32x4.trunc_sat_f32x4_s'],
  floatToUint: ['i32x4.trunc_sat_f32x4_u'],
  iadd: ['i32x4.add', 'i32.add'],
  isub: ['i32x4.sub', 'i32.sub'],
  imul: ['i32x4.mul', 'i32.mul'],
  udiv: ['', 'i32.div_u'],
  iabs: ['i32x4.abs'],
  smin: ['i32x4.min_s'],
  smax: ['i32x4.max_s'],
  umin: ['i32x4.min_u'],
  umax: ['i32x4.max_u'],
  and: ['v128.and', 'i32.and'],
  andNot: ['v128.andnot'],
  or: ['v128.or', 'i32.or'],
  xor: ['v128.xor', 'i32.xor'],
  not: ['v128.not'],
  shl: ['i32x4.shl', 'i32.shl'],
  sshr: ['i32x4.shr_s', 'i32.shr_s'],
  ushr: ['i32x4.shr_u', 'i32.shr_u'],
  // Words are compared only to branch, so their results can stay 0 or 1.
  ieq: ['i32x4.eq', 'i32.eq'],
  ine: ['i32x4.ne', 'i32.ne'],
  slt: ['i32x4.lt_s', 'i32.lt_s'],
  sle: ['i32x4.le_s', 'i32.le_s'],
  ult: ['i32x4.lt_u', 'i32.lt_u'],
  ule: ['i32x4.le_u', 'i32.le_u'],
  splat: ['i32x4.splat'],
};

/** The engine's own instructions for these build their mask afresh each time. */
const SIGN_MASKS: Record<string, number | undefined> = { fneg: 0x80000000, fabs: 0x7fffffff };

const SHIFTS = new Set(['shl', 'sshr', 'ushr']);

export class ValueEmitter {
  /** The function's own, then those of the functions that it calls. */
  readonly signatures: Signature[];
  /** The set of lanes that code is being assembled for. */
  set = 0;
  private readonly locals: (Local | undefined)[];
  private readonly callResults = new Map<number, Local[]>();
  private readonly constants = new Map<number, Local>();

  constructor(
    private readonly code: Assembler,
    private readonly divergence: Divergence,
    private readonly builder: MachineBuilder,
    signature: Signature,
    valueCount: number,
  ) {
    this.signatures = [signature];
    this.locals = new Array<Local | undefined>(valueCount * builder.sets).fill(undefined);
  }

  /** Assembles for each set in turn, or just once if `value` is the same for all. */
  forEachSet(value: Value | null, build: (set: number) => void): void {
    const sets = value && !this.divergence.isSplit(value) ? 1 : this.builder.sets;
    for (this.set = 0; this.set < sets; this.set++) build(this.set);
    this.set = 0;
  }

  private indexOf(value: Value): number {
    return value.note * this.builder.sets + (this.set > 0 && this.divergence.isSplit(value) ? this.set : 0);
  }

  localOf(value: Value): Local {
    return (this.locals[this.indexOf(value)] ??= new Local(value.type as MachineType));
  }

  push(value: Value): void {
    const { code } = this;
    const { operation, immediate } = value;
    if (operation === CORE.constant) {
      const local = value.type === 'lane' && this.constants.get(immediate);
      if (local) code.get(local);
      else if (value.type === 'word') code.word(immediate);
      else this.pushVector([immediate, immediate, immediate, immediate]);
    } else if (operation === MACHINE.parameter) {
      code.get(code.parameters[immediate]);
    } else if (operation === CORE.result) {
      code.get(this.callResults.get(this.indexOf(value.args[0]))![immediate]);
    } else {
      code.get(this.localOf(value));
    }
  }

  /**
   * Loads a constant into a local for good. The engine then reloads it from the stack right where it is needed, whereas
   * it schedules loads of our own early, and runs out of registers.
   */
  keepConstant({ immediate, type }: Value): void {
    if (type === 'word' || this.constants.has(immediate)) return;
    const local = new Local('lane');
    this.pushVector([immediate, immediate, immediate, immediate]);
    this.code.set(local);
    this.constants.set(immediate, local);
  }

  keepSignMasks(): void {
    for (const mask of Object.values(SIGN_MASKS)) this.keepConstant(this.builder.int(mask!));
  }

  /** The engine builds a constant from two 64-bit immediates each time, so a load is cheaper. */
  pushVector(words: readonly number[]): void {
    const isTrivial = words.every((word) => word === 0) || words.every((word) => word === -1);
    const address = isTrivial ? 0 : this.builder.host.constant(words);
    if (address === 0) return this.code.vector(words);
    this.code.word(0);
    this.code.access('v128.load', address);
  }

  /** `mask` puts the execution mask on the stack. */
  emit(value: Value, mask: () => void): void {
    if (value.operation === MACHINE.anyLane) return this.anyLane(value);
    // Spelled out rather than through `forEachSet`, since this runs cold for every value of every kernel.
    const sets = this.divergence.isSplit(value) ? this.builder.sets : 1;
    for (this.set = 0; this.set < sets; this.set++) {
      if (value.operation.fold === null) this.emitForSet(value, mask);
      else this.arithmetic(value);
    }
    this.set = 0;
  }

  private anyLane(value: Value): void {
    this.forEachSet(value.args[0], (set) => {
      this.push(value.args[0]);
      if (set > 0) this.code.instruction('v128.or');
    });
    this.code.instruction('v128.any_true');
    this.code.set(this.localOf(value));
  }

  private emitForSet(value: Value, mask: () => void): void {
    const { code } = this;
    const { operation, args, immediate } = value;
    switch (operation) {
      case MACHINE.parameter:
      case CORE.result:
        return;
      case MACHINE.set:
        code.word(this.set);
        break;
      case MACHINE.isConsecutive:
        code.word(Number(this.divergence.strideOf(args[0]) === 4));
        break;
      case MACHINE.broadcast:
        // The engine would keep the sum of the memory's start and each offset in a register of its own.
        this.push(args[0]);
        code.word(immediate);
        code.instruction('i32.add');
        code.access('v128.load32_splat', 0);
        break;
      case MACHINE.vector:
        this.pushVector(wordsOf(value));
        break;
      case MACHINE.call:
        return this.call(value);
      case MACHINE.storePrivate:
        return this.storePrivate(value, mask);
      case MACHINE.store:
        return this.access(value);
      case MACHINE.return:
        this.pushAll(args);
        return code.byte(Opcode.return);
      case MACHINE.load:
      case MACHINE.loadFixed:
        this.access(value);
        break;
      case MACHINE.compareExchange:
        this.pushAll(args);
        for (const byte of COMPARE_EXCHANGE) code.byte(byte);
        break;
      case MACHINE.gather:
      case MACHINE.gatherFixed:
      case MACHINE.loadPrivate:
        this.gather(value);
        break;
      case CORE.executionMask:
        mask();
        break;
      case CORE.simd:
        this.pushAll(args);
        code.instruction(value.data as string);
        break;
      case CORE.shuffle:
        this.pushAll(args);
        code.instruction('i8x16.shuffle');
        for (let index = 0; index < 16; index++) code.byte((value.data as string).charCodeAt(index));
        break;
      case MACHINE.extractLane:
        this.pushLane(args[0], immediate);
        break;
      case MACHINE.replaceLane:
        this.pushAll(args);
        code.instruction('i32x4.replace_lane');
        code.byte(immediate);
        break;
      default:
        return this.arithmetic(value);
    }
    code.set(this.localOf(value));
  }

  private pushAll(values: readonly Value[]): void {
    for (let index = 0; index < values.length; index++) this.push(values[index]);
  }

  private pushLane(vector: Value, lane: number): void {
    if (isConstant(vector)) return this.code.word(vector.immediate);
    this.push(vector);
    this.code.instruction('i32x4.extract_lane');
    this.code.byte(lane);
  }

  private arithmetic(value: Value): void {
    const { type, args } = value;
    const { name } = value.operation;
    if (name === 'select' && type === 'lane') {
      this.pushAll([args[1], args[2], args[0]]);
      this.code.instruction('v128.bitselect');
    } else if (type === 'lane' && SHIFTS.has(name)) {
      this.shift(name, args[0], args[1]);
    } else {
      const instruction = INSTRUCTIONS[name]?.[type === 'word' ? 1 : 0];
      if (!instruction) throw new Error(`A kernel has no instruction for ${name} on a ${type}.`);
      this.pushAll(args);
      if (SIGN_MASKS[name]) this.push(this.builder.int(SIGN_MASKS[name]));
      this.code.instruction(instruction);
    }
    this.code.set(this.localOf(value));
  }

  /** The machine shifts all lanes by one count. */
  private shift(name: string, value: Value, count: Value): void {
    this.push(value);
    if (!this.divergence.varies(count)) {
      this.pushLane(count, 0);
      return this.code.instruction(INSTRUCTIONS[name][0]);
    }
    for (const lane of LANES) {
      this.pushLane(value, lane);
      this.pushLane(count, lane);
      this.code.instruction(INSTRUCTIONS[name][1]!);
      this.code.instruction('i32x4.replace_lane');
      this.code.byte(lane);
    }
  }

  private access({ args, immediate, data }: Value): void {
    this.pushAll(args);
    if (typeof data === 'string') this.code.access(data, immediate);
    else this.code.access((data as LaneAccess).instruction, immediate, (data as LaneAccess).lane);
  }

  /** Private memory has a vector where other memory has a word. */
  private pushAddress({ operation, args: [base, offsets] }: Value, lane: number): void {
    this.push(base);
    this.pushLane(offsets, lane);
    if (operation === MACHINE.loadPrivate || operation === MACHINE.storePrivate) {
      this.code.word(2);
      this.code.instruction('i32.shl');
    }
    this.code.instruction('i32.add');
  }

  private gather(value: Value): void {
    const isPrivate = value.operation === MACHINE.loadPrivate;
    const offsetOf = (lane: number): number => (isPrivate ? (value.immediate + lane) * 4 : value.immediate);
    if (!this.divergence.varies(value.args[1])) {
      this.pushAddress(value, 0);
      return this.code.access(isPrivate ? 'v128.load' : 'v128.load32_splat', offsetOf(0));
    }
    if (!isPrivate && this.divergence.strideOf(value.args[1]) === 4) {
      this.pushAddress(value, 0);
      return this.code.access('v128.load', value.immediate);
    }
    for (const lane of [3, 2, 1, 0]) this.pushAddress(value, lane);
    this.code.access('v128.load32_zero', offsetOf(0));
    for (const lane of [1, 2, 3]) this.code.access('v128.load32_lane', offsetOf(lane), lane);
  }

  /** Lanes that are not running write back what was there. */
  private storePrivate(store: Value, mask: () => void): void {
    const { code } = this;
    const isUniform = !this.divergence.varies(store.args[1]);
    for (const lane of isUniform ? [0] : LANES) {
      const offset = (store.immediate + lane) * 4;
      this.pushAddress(store, lane);
      this.push(store.args[2]);
      this.pushAddress(store, lane);
      code.access(isUniform ? 'v128.load' : 'v128.load32_splat', offset);
      mask();
      code.instruction('v128.bitselect');
      if (isUniform) code.access('v128.store', offset);
      else code.access('v128.store32_lane', offset, lane);
    }
  }

  private call(value: Value): void {
    const results = LANES.map(() => new Local('lane'));
    const parameters = value.args.map((arg) => arg.type as MachineType);
    this.pushAll(value.args);
    this.code.word(value.immediate);
    this.code.byte(Opcode.callIndirect);
    this.code.unsigned(this.signatures.push({ parameters, results: results.map(({ type }) => type) }) - 1);
    this.code.byte(0);
    for (const result of [...results].reverse()) this.code.set(result);
    this.callResults.set(this.indexOf(value), results);
  }
}
