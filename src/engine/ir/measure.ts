/** What a shader will cost the WebAssembly engine to compile, so that the linker can refuse what a draw could not run. */
import { removeDeadCode } from './dead-code.js';
import type { Body, Node, Value } from './ir.js';
import { STAGE } from './shader-builder.js';

export interface Measures {
  /** In simple operations. */
  codeSize: number;
  branches: number;
  /** The most values that must be kept at one time. */
  liveValues: number;
}

/** Each lane writes memory behind a branch of its own. */
const LANE_WRITES = new Set([STAGE.store, STAGE.atomic, STAGE.imageStore, STAGE.imageAtomic]);

function sizeOf({ operation, type, data }: Value): number {
  if (operation.name === 'sdiv' || operation.name === 'udiv') return 16;
  if (operation.fold || type === 'double') return 1;
  if (operation === STAGE.imageLoad || operation === STAGE.imageStore || operation === STAGE.imageAtomic) return 100;
  if (operation === STAGE.texture) return 40;
  const isMemory = operation === STAGE.load || LANE_WRITES.has(operation);
  return !isMemory ? 2 : isPrivate(data) ? 8 : 32;
}

function isPrivate(space: unknown): boolean {
  return (space as { kind?: string } | null)?.kind === 'private';
}

export function measure(root: Body): Measures {
  const count = removeDeadCode(root);
  const measures = { codeSize: 0, branches: 0, liveValues: 0 };
  const born = new Int32Array(count);
  /** A value from before a loop lives to the loop's end, which is not known until then. */
  const lastUse: { end: number }[] = Array(count);
  const loops: { start: number; end: number }[] = [];
  let clock = 0;

  function use(value: Value): void {
    if (value.body === null) return;
    lastUse[value.note] = loops.find((loop) => loop.start > born[value.note]) ?? { end: clock };
  }

  function send(phis: Value[], edge: number): void {
    for (const phi of phis) use(phi.args[edge]);
    measures.codeSize += phis.length;
  }

  function visit(node: Node): void {
    clock++;
    if (node.kind === 'value') {
      node.args.forEach(use);
      born[node.note] = clock;
      measures.codeSize += sizeOf(node);
      if (LANE_WRITES.has(node.operation) && !isPrivate(node.data)) measures.branches += 4;
      return;
    }
    if (node.kind === 'exit') return send(node.target.phis, node.index);
    for (const phi of node.phis) born[phi.note] = clock;
    measures.codeSize += 8;
    if (node.kind === 'block') return node.body.nodes.forEach(visit);
    measures.branches++;
    if (node.kind === 'if') {
      use(node.condition);
      [node.then, node.otherwise].forEach((body, edge) => {
        body.nodes.forEach(visit);
        send(node.phis, edge);
      });
      return;
    }
    send(node.phis, 0);
    loops.push({ start: ++clock, end: 0 });
    node.body.nodes.forEach(visit);
    send(node.phis, 1);
    loops.pop()!.end = clock;
  }

  root.nodes.forEach(visit);
  const changes = new Int32Array(clock + 1);
  lastUse.forEach(({ end }, note) => {
    changes[born[note]]++;
    changes[end]--;
  });
  let live = 0;
  for (const change of changes) measures.liveValues = Math.max(measures.liveValues, (live += change));
  return measures;
}
