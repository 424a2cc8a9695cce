/**
 * Stops shaders that never end. An invocation pays for each turn of its loops, and more for the long stretches of code
 * that a turn runs, so that running out takes about the same time whatever the loop holds.
 */
import type { Body, Loop } from '../../ir/ir.js';
import { Call, Pipeline } from '../../abi/records.js';
import { MACHINE } from '../machine.js';
import { type Assembler, Local } from './assembler.js';
import { Opcode } from './opcodes.js';

const OPERATIONS_PER_UNIT = 48;
/** Shared functions are texture lookups. */
const OPERATIONS_PER_CALL = 384;

/** A loop of the shader's source. The compiler's own loops have no line, and always end. */
interface OpenLoop {
  readonly line: number;
  /** What a unit costs inside it. */
  readonly price: number;
  readonly leftAtEntry: Local;
}

export class LoopBudget {
  private readonly left = new Local('word');
  private readonly loops: OpenLoop[] = [];
  private priceWithBarriers = 1;

  constructor(
    private readonly code: Assembler,
    private readonly hoisted: Uint8Array,
  ) {}

  /** Takes the new budget from the stack. */
  reset(priceWithBarriers: number): void {
    this.priceWithBarriers = priceWithBarriers;
    this.code.set(this.left);
  }

  /** Call it just before the loop, and `leave` after. */
  enter({ line }: Loop, hasBarriers: boolean): void {
    if (line === 0) return;
    const price = this.loops.at(-1)?.price ?? (hasBarriers ? this.priceWithBarriers : 1);
    const leftAtEntry = new Local('word');
    if (this.loops.push({ line, price, leftAtEntry }) === 1) return;
    this.code.get(this.left);
    this.code.set(leftAtEntry);
  }

  leave({ line }: Loop): void {
    if (line !== 0) this.loops.pop();
  }

  /** Pays for a body's own values. The next `spend` notices if that was too much. */
  charge(body: Body): void {
    if (this.loops.length === 0) return;
    let operations = 0;
    for (const node of body.nodes) {
      if (node.kind !== 'value') operations += 4;
      else if (!this.hoisted[node.note]) operations += node.operation === MACHINE.call ? OPERATIONS_PER_CALL : 1;
    }
    if (operations >= OPERATIONS_PER_UNIT) this.subtract(Math.floor(operations / OPERATIONS_PER_UNIT));
  }

  /** If nothing is left, the kernel reports a line and returns. */
  spend(units: number): void {
    const { code } = this;
    if (this.loops.length === 0) return;
    this.subtract(units);
    code.get(this.left);
    code.word(0);
    code.instruction('i32.lt_s');
    code.if(() => {
      code.get(code.parameters[0]);
      this.pushLineToBlame();
      code.access('i32.store', Call.runaway);
      code.word(0);
      code.byte(Opcode.return);
    });
  }

  /** The innermost loop that has used half the budget since it was entered, or else the outermost. */
  private pushLineToBlame(): void {
    const { code } = this;
    const [outermost, ...inner] = this.loops;
    code.word(outermost.line);
    for (const { line, leftAtEntry } of inner) {
      code.word(line);
      code.get(leftAtEntry);
      code.get(code.parameters[0]);
      code.access('i32.load', Call.pipeline);
      code.access('i32.load', Pipeline.loopBudget);
      code.word(1);
      code.instruction('i32.shr_u');
      code.instruction('i32.lt_s');
      code.byte(Opcode.select);
    }
  }

  private subtract(units: number): void {
    const { code } = this;
    code.get(this.left);
    code.word(units * this.loops.at(-1)!.price);
    code.instruction('i32.sub');
    code.set(this.left);
  }
}
