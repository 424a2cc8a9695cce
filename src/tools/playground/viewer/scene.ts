// One step of a recording, with what its call changed.
import type { GraphEdge } from '../../inspect/graph.js';
import type { RecordedNode, RecordingData } from '../../inspect/recording-format.js';

export interface SceneNode extends Omit<RecordedNode, 'state'> {
  /** A `freed` node is shown once more, at the step that freed it. */
  readonly state: RecordedNode['state'] | 'freed';
  readonly isChanged: boolean;
}

export interface SceneEdge extends GraphEdge {
  readonly isChanged: boolean;
}

export interface Scene {
  readonly nodes: SceneNode[];
  readonly edges: SceneEdge[];
  /** The changes in words. */
  readonly changes: string[];
}

export function nameOf({ title, label }: Pick<SceneNode, 'title' | 'label'>): string {
  return label ? `${title} “${label}”` : title;
}

function describeNodeChange(node: RecordedNode, old: RecordedNode | undefined): string {
  if (!old) return node.state === 'reserved' ? `the name ${node.title} is reserved` : `${nameOf(node)} is created`;
  if (old.state !== node.state) return `${nameOf(node)} is deleted, but still held`;
  if (old.detail !== node.detail) return `${nameOf(node)} is now ${node.detail}`;
  if (old.label !== node.label)
    return `${node.title} ${node.label ? `is labelled “${node.label}”` : 'loses its label'}`;
  if (old.source !== node.source) return `${nameOf(node)} gets its source`;
  return old.picture === node.picture ? `${nameOf(node)} changes` : `the pixels of ${nameOf(node)} change`;
}

/** The advice on freeing an orphan follows its holders, and changes when nothing has happened to the orphan. */
function hasChanged(node: RecordedNode, old: RecordedNode | undefined): boolean {
  const [now, before] = [node, old].map((each) => each && JSON.stringify({ ...each, explanation: 0 }));
  return now !== before;
}

export function sceneAt(recording: RecordingData, index: number): Scene {
  const [before, after] = [Math.max(0, index - 1), index].map((step) => recording.graphs[recording.steps[step].graph]);
  const [oldNodes, newNodes] = [before, after].map(
    ({ nodes }) => new Map(nodes.map((at) => [recording.nodes[at].id, recording.nodes[at]])),
  );
  const [oldEdges, newEdges] = [before, after].map(({ edges }) => new Set(edges.map((at) => recording.edges[at])));
  const changes: string[] = [];
  const nodes = [...newNodes.values()].map((node): SceneNode => {
    const old = oldNodes.get(node.id);
    const isChanged = old !== node && hasChanged(node, old);
    if (isChanged) changes.push(describeNodeChange(node, old));
    return { ...node, isChanged };
  });
  [...oldNodes.values()].forEach((old, position) => {
    const becameObject =
      old.state === 'reserved' && nodes.some(({ title, isChanged }) => isChanged && title === old.title);
    if (newNodes.has(old.id) || becameObject) return;
    changes.push(old.state === 'reserved' ? `the name ${old.title} is released` : `${nameOf(old)} is freed`);
    nodes.splice(position, 0, { ...old, state: 'freed', picture: undefined, explanation: undefined, isChanged: true });
  });
  const slotOf = ({ from, slot }: GraphEdge): string => `${slot} of ${newNodes.get(from)!.title}`;
  const edges = [...newEdges].map((edge) => ({ ...edge, isChanged: !oldEdges.has(edge) }));
  for (const edge of edges)
    if (edge.isChanged) changes.push(`${slotOf(edge)} now holds ${newNodes.get(edge.to)!.title}`);
  for (const edge of oldEdges) {
    const isRefilled = edges.some(({ from, slot, isChanged }) => isChanged && from === edge.from && slot === edge.slot);
    if (!newEdges.has(edge) && newNodes.has(edge.from) && !isRefilled)
      changes.push(`${slotOf(edge)} lets go of ${oldNodes.get(edge.to)!.title}`);
  }
  return { nodes, edges, changes };
}
