// One step of a recording, with what its call changed.
import { GraphState, type Log } from '../../inspect/format/log.js';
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
  return sceneBetween(recording, before, after);
}

export function sceneOfStep(log: Log, index: number): Scene {
  const state = new GraphState(log);
  for (let step = 0; step < Math.max(1, index); step++) state.apply(log.steps[step].change);
  const before = state.graph;
  if (index > 0) state.apply(log.steps[index].change);
  return sceneBetween(log, before, state.graph);
}

/** A large graph is cut down to its contexts and what the call changed, and then to what lies nearest to them. */
export function nearChanges(scene: Scene, most: number): Scene {
  const { nodes, edges } = scene;
  if (nodes.length <= most) return scene;
  const first = [...nodes.filter(({ kind }) => kind === 'context'), ...nodes.filter(({ isChanged }) => isChanged)];
  const kept = new Set(first.slice(0, most).map(({ id }) => id));
  for (const { from, to, isChanged } of edges) if (isChanged && kept.size < most) kept.add(from).add(to);
  for (const id of kept) for (const { from, to } of edges) if (from === id && kept.size < most) kept.add(to);
  for (const { id } of nodes.slice(-most).reverse()) if (kept.size < most / 2) kept.add(id);
  const isKept = ({ from, to }: GraphEdge): boolean => kept.has(from) && kept.has(to);
  return { ...scene, nodes: nodes.filter(({ id }) => kept.has(id)), edges: edges.filter(isKept) };
}

type StepGraph = RecordingData['graphs'][number];

function sceneBetween(recording: Pick<Log, 'nodes' | 'edges'>, before: StepGraph, after: StepGraph): Scene {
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
  const changedTitles = new Set(nodes.filter(({ isChanged }) => isChanged).map(({ title }) => title));
  [...oldNodes.values()].forEach((old, position) => {
    if (newNodes.has(old.id) || (old.state === 'reserved' && changedTitles.has(old.title))) return;
    changes.push(old.state === 'reserved' ? `the name ${old.title} is released` : `${nameOf(old)} is freed`);
    nodes.splice(position, 0, { ...old, state: 'freed', picture: undefined, explanation: undefined, isChanged: true });
  });
  const slotOf = ({ from, slot }: GraphEdge): string => `${slot} of ${newNodes.get(from)!.title}`;
  const edges = [...newEdges].map((edge) => ({ ...edge, isChanged: !oldEdges.has(edge) }));
  for (const edge of edges)
    if (edge.isChanged) changes.push(`${slotOf(edge)} now holds ${newNodes.get(edge.to)!.title}`);
  for (const edge of oldEdges) {
    if (newEdges.has(edge) || !newNodes.has(edge.from)) continue;
    const isRefilled = edges.some(({ from, slot, isChanged }) => isChanged && from === edge.from && slot === edge.slot);
    if (!isRefilled) changes.push(`${slotOf(edge)} lets go of ${oldNodes.get(edge.to)!.title}`);
  }
  return { nodes, edges, changes };
}
