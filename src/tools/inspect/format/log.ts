// The readable side of a recording: its calls, their messages, and how each changed the graph of objects.
import type { GraphEdge } from '../graph.js';
import type { Message, Picture, RecordedNode, RecordingData } from '../recording-format.js';

/** A preview that is made by replay: a store as it was when so much work had been done. */
export interface Moment {
  readonly store: number;
  readonly work: number;
}

export interface DeferredPicture extends Moment {
  readonly layer: number;
}

/** Indices in `nodes` and `edges`. A node that is put takes the place of any with its id. */
export interface Change {
  readonly putNodes: number[];
  readonly droppedNodes: number[];
  readonly putEdges: number[];
  readonly droppedEdges: number[];
}

export interface LoggedStep {
  readonly call: string;
  readonly place: string | null;
  readonly messages: Message[];
  /** How much work had been done when the call ended. */
  readonly work: number;
  readonly change?: Change;
}

export interface Log extends Pick<RecordingData, 'title' | 'script' | 'omittedCalls'> {
  readonly steps: LoggedStep[];
  /** How many there are to replay. */
  readonly draws: number;
  readonly nodes: RecordedNode[];
  readonly edges: GraphEdge[];
  readonly pictures: (Picture | DeferredPicture)[];
  readonly texts: string[];
}

type StepGraph = RecordingData['graphs'][number];

/** The graph, as changes are made to it in order. */
export class GraphState {
  private readonly nodes = new Map<string, number>();
  private readonly edges = new Set<number>();

  constructor(private readonly log: Pick<Log, 'nodes' | 'edges'>) {}

  apply(change: Change | undefined): void {
    if (!change) return;
    for (const index of change.droppedNodes) this.nodes.delete(this.log.nodes[index].id);
    for (const index of change.putNodes) this.nodes.set(this.log.nodes[index].id, index);
    for (const index of change.droppedEdges) this.edges.delete(index);
    for (const index of change.putEdges) this.edges.add(index);
  }

  get size(): number {
    return this.nodes.size;
  }

  /** Contexts come first, and reserved names last. */
  get graph(): StepGraph {
    const { nodes, edges } = this.log;
    const rank = (index: number): number =>
      nodes[index].kind === 'context' ? 0 : nodes[index].state === 'reserved' ? 2 : 1;
    return {
      nodes: [...this.nodes.values()].sort((a, b) => rank(a) - rank(b)),
      edges: [...this.edges].filter((at) => this.nodes.has(edges[at].from) && this.nodes.has(edges[at].to)),
    };
  }
}

/** What turns one graph into another. */
export function changeBetween(before: StepGraph, after: StepGraph): Change {
  const missing = (from: number[], others: number[]): number[] => {
    const kept = new Set(others);
    return from.filter((index) => !kept.has(index));
  };
  return {
    putNodes: missing(after.nodes, before.nodes),
    droppedNodes: missing(before.nodes, after.nodes),
    putEdges: missing(after.edges, before.edges),
    droppedEdges: missing(before.edges, after.edges),
  };
}

/** One change with the effect of two. */
export function joinChanges(first: Change, second: Change, nodes: Log['nodes']): Change {
  const goneNodes = new Set(second.droppedNodes.map((index) => nodes[index].id));
  const goneEdges = new Set(second.droppedEdges);
  return {
    putNodes: first.putNodes.filter((index) => !goneNodes.has(nodes[index].id)).concat(second.putNodes),
    droppedNodes: first.droppedNodes.concat(second.droppedNodes),
    putEdges: first.putEdges.filter((index) => !goneEdges.has(index)).concat(second.putEdges),
    droppedEdges: first.droppedEdges.concat(second.droppedEdges),
  };
}
