/** The builder for kernels: the IR's arithmetic, plus the memory and lane operations of the machine. */
import { Builder, type Operand } from '../ir/builder.js';
import { isConstant, type Value } from '../ir/ir.js';
import { ROUNDING_BIAS, ROUNDING_BIAS_BITS } from '../ir/math.js';
import { CORE, defineOperation } from '../ir/operations.js';
import type { MachineType } from './wasm/assembler.js';

/** Loads and stores have the instruction in `data`, the address first, and a constant offset in `immediate`. */
export const MACHINE = {
  parameter: defineOperation('parameter', 'pure'),
  /** A word: which of the sets of lanes that run side by side this is. */
  set: defineOperation('set', 'reads'),
  /** A word: 1 if a mask is set in any lane of any set, and otherwise 0. */
  anyLane: defineOperation('anyLane', 'pure'),
  /** A word: 1 if the lanes of an offset are known to be four bytes apart, in order. The emitter makes it a constant. */
  isConsecutive: defineOperation('isConsecutive', 'pure'),
  /** Four constant words, in `data`. */
  vector: defineOperation('vector', 'pure'),
  splat: defineOperation('splat', 'pure', true),
  extractLane: defineOperation('extractLane', 'pure'),
  replaceLane: defineOperation('replaceLane', 'pure'),
  /** Loads a word into all lanes. */
  broadcast: defineOperation('broadcast', 'pure', true),
  loadFixed: defineOperation('machineLoadFixed', 'pure'),
  load: defineOperation('machineLoad', 'reads'),
  store: defineOperation('machineStore', 'writes'),
  /** Atomically, on an address, the word expected there and its replacement. Gives the word that was there. */
  compareExchange: defineOperation('compareExchange', 'writes'),
  /** A word for each lane, from a base and each lane's offset. */
  gatherFixed: defineOperation('gatherFixed', 'pure', true),
  gather: defineOperation('gather', 'reads', true),
  /** Memory in which each word of an invocation is one lane of a vector. Offsets count the invocation's own bytes. */
  loadPrivate: defineOperation('loadPrivate', 'reads'),
  storePrivate: defineOperation('storePrivate', 'writes'),
  /** Calls table entry `immediate`, which has four results and no effects. */
  call: defineOperation('call', 'pure'),
  return: defineOperation('return', 'writes'),
  setBudget: defineOperation('setBudget', 'writes'),
  /** Inside a shader's loop, takes `immediate` from the budget. When that runs out, the kernel reports and returns. */
  spendBudget: defineOperation('spendBudget', 'writes'),
};

export const wordsOf = (vector: Value): number[] => (vector.data as string).split(',').map(Number);

/** A load or store of one lane: the instruction and the lane. */
export interface LaneAccess {
  readonly instruction: string;
  readonly lane: number;
}

const laneAccesses = new Map<string, LaneAccess>();

function laneAccess(verb: 'load' | 'store', bits: number, lane: number): LaneAccess {
  const instruction = `v128.${verb}${bits}_lane`;
  let access = laneAccesses.get(instruction + lane);
  if (!access) laneAccesses.set(instruction + lane, (access = { instruction, lane }));
  return access;
}

/** What generated code needs from the device, for as long as it is in the function table. */
export interface Host {
  /** The address of a constant vector, or 0 if there is no room for more. */
  constant(words: readonly number[]): number;
  /** The address of a constant table, made once for each key. */
  table(key: unknown, make: () => Int32Array): number;
  /** The table index of a function that kernels share, made once for each key. */
  sharedFunction(key: string, make: () => Uint8Array<ArrayBuffer>): number;
}

/** `fixed` memory does not change while the value loaded from it is in scope, so such loads are shared and hoisted. */
export type Volatility = 'fixed' | 'changing';

/** Loads of fixed memory can be hoisted, ahead of a test that makes their address safe. */
export const GUARDED: Volatility = 'changing';

export const LANES = [0, 1, 2, 3] as const;

export class MachineBuilder extends Builder {
  /**
   * How many sets of four lanes run side by side wherever code depends on `MACHINE.set`. One set's arithmetic is mostly
   * one long chain, and leaves the processor waiting; two chains fill each other's gaps.
   */
  sets = 1;

  constructor(
    readonly host: Host,
    /** See `tuning.ts`. */
    readonly isTuned = false,
  ) {
    super();
  }

  word(value: number): Value {
    return this.constant(value, 'word');
  }

  parameter(index: number, type: MachineType): Value {
    return this.emit(MACHINE.parameter, type, [], index);
  }

  vector(...words: number[]): Value {
    return this.emit(MACHINE.vector, 'lane', [], 0, words.join());
  }

  splat(word: Value): Value {
    return isConstant(word) ? this.int(word.immediate) : this.emit(MACHINE.splat, 'lane', [word]);
  }

  lane(vector: Value, lane: number): Value {
    if (isConstant(vector)) return this.word(vector.immediate);
    return vector.operation === MACHINE.splat ? vector.args[0] : this.emit(MACHINE.extractLane, 'word', [vector], lane);
  }

  replaceLane(vector: Value, lane: number, word: Value): Value {
    return this.emit(MACHINE.replaceLane, 'lane', [vector, word], lane);
  }

  anyLane(mask: Value): Value {
    return isConstant(mask) ? this.word(mask.immediate) : this.emit(MACHINE.anyLane, 'word', [mask]);
  }

  /** A word: whether all four lanes are in `mask`, and at consecutive words. */
  isWholeVector(offsets: Value, mask: Value): Value {
    return this.and(this.emit(MACHINE.isConsecutive, 'word', [offsets]), this.ieq(this.laneBits(mask), 15));
  }

  /** One bit for each lane of a mask. */
  laneBits(mask: Value): Value {
    return isConstant(mask) ? this.word(mask.immediate & 15) : this.wordFrom('i32x4.bitmask', mask);
  }

  countLanes(mask: Value): Value {
    return this.wordFrom('i32.popcnt', this.laneBits(mask));
  }

  private wordFrom(instruction: string, value: Value): Value {
    return this.emit(CORE.simd, 'word', [value], 0, instruction);
  }

  /** Shifts eight 16-bit lanes. */
  shiftHalves(direction: 'shl' | 'shr_u', value: Value, bits: number): Value {
    return this.simd(`i16x8.${direction}`, value, this.word(bits));
  }

  /** The nearest integer to a float below 2²² in magnitude. Far cheaper than `floatToInt`. */
  nearestInteger(value: Value): Value {
    return this.isub(this.fadd(value, ROUNDING_BIAS), ROUNDING_BIAS_BITS);
  }

  lerp(from: Value, to: Value, weight: Operand): Value {
    return from === to ? from : this.fadd(from, this.fmul(this.fsub(to, from), weight));
  }

  load(instruction: string, address: Value, offset: number, volatility: Volatility = 'fixed'): Value {
    const type = instruction.startsWith('i32') ? 'word' : 'lane';
    return this.emit(volatility === 'fixed' ? MACHINE.loadFixed : MACHINE.load, type, [address], offset, instruction);
  }

  /** A word of a record that does not change. */
  field(record: Value, offset: number): Value {
    return this.load('i32.load', record, offset);
  }

  broadcast(record: Value, offset: number): Value {
    return this.emit(MACHINE.broadcast, 'lane', [record], offset);
  }

  /** Fills a vector's lanes of `bits` from as many addresses, and leaves the rest zero. */
  loadLanes(bits: 16 | 32 | 64, addresses: Value[], offset: number, volatility: Volatility = 'fixed'): Value {
    const operation = volatility === 'fixed' ? MACHINE.loadFixed : MACHINE.load;
    return addresses.reduce((vector, address, lane) => {
      if (lane === 0 && bits > 16) return this.load(`v128.load${bits}_zero`, address, offset, volatility);
      return this.emit(operation, 'lane', [address, vector], offset, laneAccess('load', bits, lane));
    }, this.int(0));
  }

  store(address: Value, offset: number, value: Value): void {
    this.emit(MACHINE.store, 'lane', [address, value], offset, value.type === 'word' ? 'i32.store' : 'v128.store');
  }

  storeLane(bits: number, address: Value, offset: number, vector: Value, lane: number): void {
    this.emit(MACHINE.store, 'lane', [address, vector], offset, laneAccess('store', bits, lane));
  }

  gather(base: Value, offsets: Value, offset: number, volatility: Volatility = 'fixed'): Value {
    if (volatility === 'fixed' && isConstant(offsets)) return this.broadcast(base, offsets.immediate + offset);
    const operation = volatility === 'fixed' ? MACHINE.gatherFixed : MACHINE.gather;
    // An instruction's own offset cannot be negative.
    if (offset < 0) return this.emit(operation, 'lane', [base, this.iadd(offsets, offset)]);
    return this.emit(operation, 'lane', [base, offsets], offset);
  }

  /** Swaps lanes for vectors: four vectors of one invocation each become four of one word each, and back. */
  transpose([a, b, c, d]: Value[]): Value[] {
    const low = [this.shuffleLanes(a, b, 0, 4, 1, 5), this.shuffleLanes(c, d, 0, 4, 1, 5)];
    const high = [this.shuffleLanes(a, b, 2, 6, 3, 7), this.shuffleLanes(c, d, 2, 6, 3, 7)];
    return [low, high].flatMap(([first, second]) => [
      this.shuffleLanes(first, second, 0, 1, 4, 5),
      this.shuffleLanes(first, second, 2, 3, 6, 7),
    ]);
  }

  /** The even words of two vectors, and the odd words. */
  deinterleave(first: Value, second: Value): Value[] {
    return [this.shuffleLanes(first, second, 0, 2, 4, 6), this.shuffleLanes(first, second, 1, 3, 5, 7)];
  }

  /** `count` words at each of four addresses, as one vector per word. It may read to the end of the last vector. */
  loadWords(addresses: Value[], count: number, volatility: Volatility = 'fixed'): Value[] {
    if (count === 1) return [this.loadLanes(32, addresses, 0, volatility)];
    if (count === 2) {
      const [first, second] = [0, 2].map((lane) => this.loadLanes(64, addresses.slice(lane, lane + 2), 0, volatility));
      return this.deinterleave(first, second);
    }
    const words: Value[] = [];
    while (words.length < count) {
      const offset = words.length * 4;
      words.push(...this.transpose(addresses.map((address) => this.load('v128.load', address, offset, volatility))));
    }
    return words.slice(0, count);
  }

  lanesOf(vector: Value): Value[] {
    return LANES.map((lane) => this.lane(vector, lane));
  }

  /** Records `visit` once for each lane, to run if the lane is in `mask` and is running. Lower lanes go first. */
  forEachLane(mask: Value, visit: (lane: number) => void): void {
    const bits = this.laneBits(this.and(mask, this.executionMask()));
    for (const lane of LANES) this.if(this.and(bits, 1 << lane), () => visit(lane));
  }

  /** Runs `body` for a word from `first` while it is below `end`, and at least once. */
  count(first: Value, end: Operand, step: number, body: (index: Value) => void): void {
    const counter = this.variable(first);
    this.loop((done) => {
      const index = this.get(counter);
      body(index);
      const next = this.iadd(index, step);
      this.set(counter, next);
      this.exitIf(this.ule(end, next), done);
    });
  }

  /** The values that one of two branches gives. */
  choose(condition: Value, then: () => Value[], otherwise: () => Value[]): Value[] {
    const variables: ReturnType<Builder['variable']>[] = [];
    const branch = (build: () => Value[]) => (): void =>
      build().forEach((value, index) => this.set((variables[index] ??= this.unsetVariable(value.type)), value));
    this.if(condition, branch(then), branch(otherwise));
    return variables.map((variable) => this.get(variable));
  }
}
