/**
 * The engine moves arithmetic down to its uses, and copies it into each branch that has one. Where several of those
 * branches can run, the work is then done several times. This finds the values that must be held in their place.
 */
import type { Body, If, Node, Value } from '../../ir/ir.js';

interface Place {
  readonly outer: Place | null;
  readonly depth: number;
  /** Whose side it is. */
  readonly branch: If | null;
}

/** How a value's uses lie. They are `together` if one of them is in the innermost place that holds them all. */
const Spread = { together: 0, eitherSide: 1, severalBranches: 2 } as const;

export interface Movement {
  canMove(value: Value): boolean;
  /** False for a side that is run without a jump. */
  isBranch(node: If, side: Body): boolean;
}

/** By a value's note: 1 if it has to be held. */
export function findRepeated(root: Body, valueCount: number, { canMove, isBranch }: Movement): Uint8Array {
  const repeated = new Uint8Array(valueCount);
  const places = new Array<Place | undefined>(valueCount);
  const spreads = new Uint8Array(valueCount);
  const latest = new Array<Place | undefined>(valueCount);

  function use({ body, note }: Value, place: Place): void {
    if (body === null || latest[note] === place) return;
    latest[note] = place;
    const earlier = places[note] ?? place;
    let [a, b] = [earlier, place];
    while (a.depth > b.depth) a = a.outer!;
    while (b.depth > a.depth) b = b.outer!;
    while (a.outer !== b.outer) [a, b] = [a.outer!, b.outer!];
    const common = (places[note] = a === b ? a : a.outer!);
    const wasTogether = spreads[note] === Spread.together;
    if (common === place || (common === earlier && wasTogether)) spreads[note] = Spread.together;
    else spreads[note] = wasTogether && a.branch === b.branch ? Spread.eitherSide : Spread.severalBranches;
  }

  function visit(node: Node, place: Place): void {
    if (node.kind === 'value') {
      const moves = canMove(node) && spreads[node.note] !== Spread.severalBranches;
      if (canMove(node) && !moves) repeated[node.note] = 1;
      const at = (moves && places[node.note]) || place;
      for (let index = 0; index < node.args.length; index++) use(node.args[index], at);
    } else if (node.kind === 'exit') {
      for (const phi of node.target.phis) use(phi.args[node.index], place);
    } else if (node.kind === 'if') {
      [node.then, node.otherwise].forEach((side, edge) => {
        const inner = isBranch(node, side) ? { outer: place, depth: place.depth + 1, branch: node } : place;
        for (const phi of node.phis) use(phi.args[edge], inner);
        visitAll(side, inner);
      });
      use(node.condition, place);
    } else {
      if (node.kind === 'loop') for (const phi of node.phis) phi.args.forEach((arg) => use(arg, place));
      visitAll(node.body, place);
    }
  }

  /** Backwards, so that all of a value's uses have been seen. */
  function visitAll({ nodes }: Body, place: Place): void {
    for (let index = nodes.length - 1; index >= 0; index--) visit(nodes[index], place);
  }

  visitAll(root, { outer: null, depth: 0, branch: null });
  return repeated;
}
