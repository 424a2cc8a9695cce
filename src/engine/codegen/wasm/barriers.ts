/**
 * Lets a kernel stop at a barrier and go on later. To stop, it saves the locals in use in the frame and returns. To go on, it
 * restores them and runs its control flow again, skipping everything up to that barrier.
 */
import { Call } from '../../abi/records.js';
import type { Body, Node } from '../../ir/ir.js';
import { CORE } from '../../ir/operations.js';
import { Local, type Assembler, type Target } from './assembler.js';
import { Opcode } from './opcodes.js';

type Range = readonly [first: number, last: number];

export class Barriers {
  /** The barriers under each node or body that has any, numbered from 1. */
  private readonly ranges = new Map<Node | Body, Range>();
  /** The barrier being returned to, or 0 while running. */
  private readonly resume = new Local('word');
  private stop: Target = {};
  private count = 0;
  /** Where each barrier is in the code. */
  private readonly positions: number[] = [];

  constructor(
    private readonly code: Assembler,
    root: Body,
  ) {
    this.number(root);
  }

  private number(owner: Node | Body): void {
    const before = this.count;
    if (!('kind' in owner)) {
      for (const node of owner.nodes) {
        if (node.kind !== 'value' || node.operation === CORE.barrier) this.number(node);
      }
    } else if (owner.kind === 'value') {
      this.count++;
    } else if (owner.kind === 'if') {
      this.number(owner.then);
      this.number(owner.otherwise);
    } else if (owner.kind !== 'exit') {
      this.number(owner.body);
    }
    if (this.count > before) this.ranges.set(owner, [before + 1, this.count]);
  }

  areIn(owner: Node | Body): boolean {
    return this.count > 0 && this.ranges.has(owner);
  }

  /** Assembles code that is skipped on the way back to a barrier in `owner`. */
  unlessResuming(owner: Node | Body, build: () => void): void {
    if (!this.areIn(owner)) return build();
    this.code.get(this.resume);
    this.code.instruction('i32.eqz');
    this.code.if(build);
  }

  /** Turns the condition on the stack, which leads into `branch` of `owner`, into one that also finds the way back. */
  steer(owner: Node, branch: Node | Body): void {
    if (!this.areIn(owner)) return;
    const [first, last] = this.ranges.get(branch) ?? [0, 0];
    const { code } = this;
    code.get(this.resume);
    code.word(first);
    code.instruction('i32.sub');
    code.word(last - first);
    code.instruction('i32.le_u');
    code.get(this.resume);
    code.instruction('i32.eqz');
    code.byte(Opcode.select);
  }

  emitBarrier(barrier: Node): void {
    const { code } = this;
    this.positions[this.ranges.get(barrier)![0] - 1] = code.position;
    this.unlessResuming(barrier, () => {
      code.word(this.ranges.get(barrier)![0]);
      code.set(this.resume);
      code.branch(this.stop);
    });
    code.word(0);
    code.set(this.resume);
  }

  /** Assembles the function around `build`. Returns its locals, and the frame's size with them saved from `savedAt`. */
  wrap(savedAt: number, build: () => void): { slots: Local[]; frameBytes: number } {
    const { code } = this;
    if (this.count === 0) {
      build();
      return { slots: code.allocateLocals(), frameBytes: savedAt };
    }
    const pushFrame = (): void => {
      code.get(code.parameters[0]);
      code.access('i32.load', Call.frame);
    };
    // The first and last use of `resume` keep its slot to itself.
    pushFrame();
    code.access('i32.load', 0);
    code.set(this.resume);
    code.block((stop) => {
      this.stop = stop;
      build();
    });
    pushFrame();
    code.get(this.resume);
    code.access('i32.store', 0);

    const slots = code.allocateLocals();
    const saved = this.positions.map((position) => code.liveAt(position).filter((local) => local !== this.resume));
    const forEachSaved = (move: (local: Local, type: string, offset: number) => void): void =>
      saved.forEach((locals, index) => {
        pushFrame();
        code.access('i32.load', 0);
        code.word(index + 1);
        code.instruction('i32.eq');
        code.if(() =>
          locals.forEach((local, place) => {
            pushFrame();
            move(local, local.type === 'word' ? 'i32' : 'v128', savedAt + place * 16);
          }),
        );
      });
    forEachSaved((local, type, offset) => {
      code.get(local);
      code.access(`${type}.store`, offset);
    });
    code.word(1);
    code.byte(Opcode.return);
    code.prepend(() =>
      forEachSaved((local, type, offset) => {
        code.access(`${type}.load`, offset);
        code.set(local);
      }),
    );
    return { slots, frameBytes: savedAt + saved.reduce((most, { length }) => Math.max(most, length), 0) * 16 };
  }
}
