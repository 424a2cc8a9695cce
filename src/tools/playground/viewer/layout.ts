// Places cards: dagre ranks each connected part, and the parts are packed to fill the panel.
import dagre from '@dagrejs/dagre';
import type { GraphEdge } from '../../inspect/graph.js';

export interface Point {
  x: number;
  y: number;
}

export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

interface Size {
  readonly width: number;
  readonly height: number;
}

interface Part extends Size {
  readonly boxes: Box[];
}

const GAP = 8;
const RANK_GAP = 44;
/** The first that fits is used. Below the last, text is too small to read, and the panel scrolls instead. */
const DENSITIES = [
  { scale: 1.25, gap: 24 },
  { scale: 1.1, gap: 16 },
  { scale: 1, gap: 16 },
  ...[1, 0.95, 0.9, 0.85, 0.8, 0.75].map((scale) => ({ scale, gap: GAP })),
];

const centerOf = ({ x, width }: Box): number => Math.round(x + width / 2);

function connectedParts(ids: string[], edges: GraphEdge[]): string[][] {
  const partOf = new Map(ids.map((id) => [id, [id]]));
  for (const { from, to } of edges) {
    const [kept, joined] = [partOf.get(from)!, partOf.get(to)!];
    if (kept === joined) continue;
    for (const id of joined) partOf.set(id, kept);
    kept.push(...joined);
  }
  return [...new Set(partOf.values())];
}

/** Gives each box its place within the part. */
function arrange(ids: string[], boxes: Map<string, Box>, edges: GraphEdge[], tallest: number): Part {
  const members = ids.map((id) => boxes.get(id)!);
  if (ids.length > 1) {
    const graph = new dagre.graphlib.Graph().setGraph({ rankdir: 'LR', nodesep: GAP, ranksep: RANK_GAP, edgesep: 2 });
    ids.forEach((id, index) => graph.setNode(id, { ...members[index] }));
    for (const { from, to } of edges) if (graph.hasNode(from)) graph.setEdge(from, to, {});
    dagre.layout(graph);
    ids.forEach((id, index) => {
      const { x, y, width, height } = graph.node(id);
      Object.assign(members[index], { x: x - width / 2, y: y - height / 2 });
    });
    const leaves = members.filter((_, index) => graph.outEdges(ids[index])!.length === 0);
    closeGaps(members, leaves, tallest);
  }
  return { boxes: members, ...extentOf(members) };
}

const needOf = (rank: Box[]): number => rank.reduce((sum, { height }) => sum + height + GAP, 0);

function spill(rank: Box[], ranks: Box[][], leaves: Box[], tallest: number): void {
  const movable = rank.filter((box) => leaves.includes(box));
  const later = ranks.filter(([first]) => first && first.x > extentOf(rank).width);
  // Every other one goes first, so that their arrows find different gaps.
  for (const box of [0, 1].flatMap((parity) => movable.filter((_, index) => index % 2 === parity))) {
    const home = later.find((other) => needOf([...other, box]) <= tallest);
    if (!home || needOf(rank) <= tallest) return;
    rank.splice(rank.indexOf(box), 1);
    box.x = centerOf(home[0]) - box.width / 2;
    home.push(box);
    home.sort((a, b) => a.y - b.y);
  }
}

/** Moves leaves out of a rank that is too tall, into later ranks that have room, and then into new ones. */
function fold(ranks: Box[][], leaves: Box[], tallest: number): void {
  let right = extentOf(ranks.flat()).width;
  for (const rank of [...ranks]) {
    spill(rank, ranks, leaves, tallest);
    const movable = rank.filter((box) => leaves.includes(box));
    if (movable.length === 0 || needOf(rank) <= tallest) continue;
    const pitch = needOf(movable) / movable.length;
    const count = Math.min(movable.length, Math.ceil((needOf(rank) - tallest) / pitch));
    // Taken at even intervals, so that their arrows find different gaps.
    const surplus = Array.from({ length: count }, (_, index) => movable[Math.floor((index * movable.length) / count)]);
    const columns = Math.ceil(count / Math.max(1, Math.floor(tallest / pitch)));
    for (let column = 0; column < columns; column++) {
      const moved = surplus.filter((_, index) => index % columns === column);
      for (const box of moved) {
        rank.splice(rank.indexOf(box), 1);
        box.x = right + RANK_GAP;
      }
      right = extentOf(moved).width;
      ranks.push(moved);
    }
  }
}

/** dagre spreads ranks out to straighten edges. Here no rank may be taller than the fullest one needs to be. */
function closeGaps(boxes: Box[], leaves: Box[], tallest: number): void {
  const centers = [...new Set(boxes.map(centerOf))];
  const ranks = centers.map((center) => boxes.filter((box) => centerOf(box) === center).sort((a, b) => a.y - b.y));
  fold(ranks, leaves, Math.max(tallest, ...boxes.map(({ height }) => height + GAP)));
  const room = Math.max(...ranks.map(needOf));
  for (const rank of ranks) {
    let top = 0;
    let need = needOf(rank);
    for (const box of rank) {
      box.y = Math.max(top, Math.min(box.y, room - need));
      top = box.y + box.height + GAP;
      need -= box.height + GAP;
    }
  }
}

function extentOf(boxes: Box[]): Size {
  return {
    width: Math.max(0, ...boxes.map(({ x, width }) => x + width)),
    height: Math.max(0, ...boxes.map(({ y, height }) => y + height)),
  };
}

/** Drops each part as high as it will go, and then as far left. */
function pack(parts: Part[], width: number, gap: number): Box[] {
  const skyline: number[] = Array(
    Math.ceil(Math.max(width + gap, ...parts.map((part) => part.width + gap)) / GAP),
  ).fill(0);
  return parts.map((part) => {
    const span = Math.ceil((part.width + gap) / GAP);
    let best = { column: 0, y: Infinity };
    for (let column = 0; column + span <= skyline.length; column++) {
      const y = Math.max(...skyline.slice(column, column + span));
      if (y < best.y) best = { column, y };
    }
    skyline.fill(best.y + part.height + gap, best.column, best.column + span);
    return { x: best.column * GAP, y: best.y, width: part.width, height: part.height };
  });
}

/** Moves the boxes, and gives their extent and the scale at which to show them. */
export function layOut(boxes: Map<string, Box>, edges: GraphEdge[], room: Size): Size & { scale: number } {
  const parts = connectedParts([...boxes.keys()], edges)
    .map((ids) => arrange(ids, boxes, edges, room.height / DENSITIES.at(-1)!.scale - GAP))
    .sort((a, b) => Number(b.boxes.length > 1) - Number(a.boxes.length > 1));
  const fits = ({ scale, gap }: (typeof DENSITIES)[number]): boolean => {
    const { width, height } = extentOf(pack(parts, room.width / scale - GAP, gap));
    return width * scale <= room.width && height * scale <= room.height;
  };
  const { scale, gap } = DENSITIES.find(fits) ?? DENSITIES.at(-1)!;
  const places = pack(parts, room.width / scale - GAP, gap);
  parts.forEach((part, index) => {
    for (const box of part.boxes) Object.assign(box, { x: box.x + places[index].x, y: box.y + places[index].y });
  });
  return { ...extentOf(places), scale };
}

/** Where an arrow crosses the ranks between its ends: along the nearest gap in each, and not behind a card. */
export function crossings(boxes: Box[], start: Point, end: Point): [entry: Point, exit: Point][] {
  const between = boxes.filter(({ x, width }) => x > start.x && x + width < end.x);
  const isNear = ({ y, height }: Box): boolean => y < Math.max(start.y, end.y) && y + height > Math.min(start.y, end.y);
  const centers = [...new Set(between.filter(isNear).map(centerOf))].sort((a, b) => a - b);
  return centers.map((center) => {
    const rank = between.filter((box) => centerOf(box) === center);
    const gaps = rank.flatMap(({ y, height }) => [y - GAP / 2, y + height + GAP / 2]);
    const detour = (y: number): number => Math.abs(y - start.y) + Math.abs(y - end.y);
    const [y] = gaps.sort((a, b) => detour(a) - detour(b));
    const reach = Math.max(...rank.map(({ width }) => width)) / 2;
    return [
      { x: center - reach, y },
      { x: center + reach, y },
    ];
  });
}
