// Turns a function's blocks into nested statements. A block that several paths reach before they merge, such as a loop's
// continue target, is written out on each.
import type { FunctionBody } from './instructions.js';
import { invalid, type Instruction } from './module.js';
import { cast, type Scope } from './scope.js';
import { nameOf } from './types.js';
import { Op } from './words.js';

interface Block {
  readonly label: number;
  readonly phis: Instruction[];
  code: string;
  merge?: Instruction;
  end?: Instruction;
}

/** What is open around the block being written, innermost first. */
interface Construct {
  readonly kind: 'if' | 'switch' | 'loop';
  readonly header: number;
  readonly merge: number;
  readonly outer: Construct | null;
  readonly depth: number;
}

const DEEPEST = 300;

function readBlocks(scope: Scope, body: FunctionBody, instructions: readonly Instruction[]): Map<number, Block> {
  const blocks = new Map<number, Block>();
  let block: Block | undefined;
  for (const instruction of instructions) {
    const { op, operands } = instruction;
    if (op === Op.Label) blocks.set(operands[0], (block = { label: operands[0], phis: [], code: '' }));
    else if (!block || block.end) invalid('an instruction is outside every block');
    else if (op === Op.LoopMerge || op === Op.SelectionMerge) block.merge = instruction;
    else if (op >= Op.Branch && op <= Op.Unreachable) block.end = instruction;
    else if (op === Op.Phi) {
      // Phis take their values all at once, so each goes through a second variable.
      const { code, type } = body.declare(operands[1], scope.type(operands[0]));
      body.locals.push(`${nameOf(type)} next${operands[1]};\n`);
      block.phis.push(instruction);
      block.code += `${code} = next${operands[1]};\n`;
    } else block.code += body.statement(instruction).replace(/.$/, '$&;\n');
  }
  return blocks;
}

function open(kind: Construct['kind'], header: number, merge: number, outer: Construct | null): Construct {
  const depth = (outer?.depth ?? 0) + 1;
  return depth > DEEPEST
    ? invalid(`control flow is nested over ${DEEPEST} deep`)
    : { kind, header, merge, outer, depth };
}

function nearest(construct: Construct | null, ...kinds: Construct['kind'][]): Construct | null {
  return !construct || kinds.includes(construct.kind) ? construct : nearest(construct.outer, ...kinds);
}

class Writer {
  constructor(
    private readonly scope: Scope,
    private readonly blocks: ReadonlyMap<number, Block>,
  ) {}

  /** The code from `label` on, until every path has left `inside`. */
  from(label: number | null, inside: Construct | null, isEntered = false): string {
    let code = '';
    for (let next = label, isHeader = isEntered; next !== null; isHeader = false) {
      const jump = isHeader ? null : this.jumpTo(next, inside);
      if (jump !== null) return code + jump;
      const block = this.block(next);
      if (block.merge?.op === Op.LoopMerge && !isHeader) {
        const loop = open('loop', next, block.merge.operands[0], inside);
        code += `{\nbool leaves${next} = false;\nwhile (true) {\n${this.from(next, loop, true)}}\n}\n`;
        next = loop.merge;
      } else {
        const [ending, after] = this.ending(block, inside);
        code += this.scope.spend(block.code) + ending;
        next = after;
      }
    }
    return code;
  }

  private block(label: number): Block {
    return this.blocks.get(label) ?? invalid(`there is no block ${label} to branch to`);
  }

  /** The statement that gets to `label`, if it is where an open construct ends or starts again. */
  private jumpTo(label: number, inside: Construct | null): string | null {
    const [loop, breakable] = [nearest(inside, 'loop'), nearest(inside, 'loop', 'switch')];
    if (label === loop?.header) return 'continue;\n';
    if (label === breakable?.merge) return 'break;\n';
    if (label === loop?.merge) return `leaves${loop.header} = true;\nbreak;\n`;
    let isInnermost = true;
    for (let construct = inside; construct; construct = construct.outer) {
      if (label === construct.merge)
        return isInnermost ? '' : invalid(`the branch to block ${label} is not structured`);
      isInnermost &&= construct.merge < 0;
    }
    return null;
  }

  private phiValues(source: Block, target: number): string {
    return this.block(target)
      .phis.map(({ operands: [, id, ...pairs] }) => {
        const place = pairs.findIndex((word, index) => index % 2 === 1 && word === source.label);
        return place < 0 ? '' : this.scope.spend(`next${id} = ${this.scope.value(pairs[place - 1]).code};\n`);
      })
      .join('');
  }

  private branch(source: Block, target: number, inside: Construct): string {
    return this.phiValues(source, target) + this.from(target, inside);
  }

  /** The code of a block's last instruction, and the block that follows it at the same depth. */
  private ending(block: Block, inside: Construct | null): [code: string, next: number | null] {
    const { op, operands } = block.end ?? invalid(`block ${block.label} has no end`);
    const merge = block.merge?.op === Op.SelectionMerge ? block.merge.operands[0] : null;
    if (op === Op.Branch) return [this.phiValues(block, operands[0]), operands[0] ?? -1];
    if (op === Op.ReturnValue) return [`return ${this.scope.value(operands[0]).code};\n`, null];
    if (op >= Op.Kill) return [op === Op.Kill ? 'discard;\n' : op === Op.Return ? 'return;\n' : '', null];
    const selector = this.scope.value(operands[0]);
    const construct = open(op === Op.Switch ? 'switch' : 'if', block.label, merge ?? -1, inside);
    if (op === Op.Switch) {
      if (this.scope.value(operands[0]).type.scalar?.endsWith('64_t')) invalid('a switch cannot select on 64 bits');
      const labels = new Map([[operands[1], 'default:\n']]);
      for (let at = 2; at + 1 < operands.length; at += 2)
        labels.set(operands[at + 1], `${labels.get(operands[at + 1]) ?? ''}case ${operands[at]}u:\n`);
      const cases = [...labels].map(
        ([target, heading]) => `${heading}${this.branch(block, target, construct)}break;\n`,
      );
      const loop = nearest(inside, 'loop');
      return [
        `switch (${cast(selector, 'uint')}) {\n${cases.join('')}}\n${loop ? `if (leaves${loop.header}) break;\n` : ''}`,
        merge,
      ];
    }
    const [, whenTrue, whenFalse] = operands;
    if (merge === null && whenFalse === nearest(inside, 'loop')?.merge)
      return [
        `if (!${selector.code}) {\n${this.branch(block, whenFalse, construct)}}\n${this.phiValues(block, whenTrue)}`,
        whenTrue,
      ];
    return [
      `if (${selector.code}) {\n${this.branch(block, whenTrue, construct)}} else {\n${this.branch(block, whenFalse, construct)}}\n`,
      merge,
    ];
  }
}

export function writeBody(scope: Scope, body: FunctionBody, instructions: readonly Instruction[]): string {
  const blocks = readBlocks(scope, body, instructions);
  const code = new Writer(scope, blocks).from(blocks.keys().next().value ?? invalid('a function has no body'), null);
  return body.locals.join('') + code;
}
