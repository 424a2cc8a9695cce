// Checks a stored log, of this version or of the first.
import type { GraphEdge } from '../graph.js';
import type { Message, Picture, RecordedNode, RecordingData, Step } from '../recording-format.js';
import type { Codec } from './codec.js';
import { checked, count, growingList, nullable, oneOf, optional, record, text, whole } from './codec.js';
import { changeBetween, type Change, type DeferredPicture, type Log, type LoggedStep, type Moment } from './log.js';

const indices = growingList(count);

const messages = growingList(
  record<Message>({
    kind: oneOf('error', 'warning', 'output', 'hint'),
    text,
    omittedAfter: optional(count),
    about: optional(count),
  }),
);

const nodes = growingList(
  record<RecordedNode>({
    id: text,
    // A viewer shows a kind that it does not know as it does any other.
    kind: text as unknown as Codec<RecordedNode['kind']>,
    name: whole(-1, 2 ** 53),
    title: text,
    label: text,
    state: oneOf('reserved', 'live', 'deleted'),
    bytes: count,
    detail: text,
    createdAt: nullable(text),
    picture: optional(count),
    source: optional(count),
    explanation: optional(count),
  }),
);

const edges = growingList(record<GraphEdge>({ from: text, slot: text, to: text }));
const script = nullable(record<NonNullable<Log['script']>>({ file: text, text }));

const thumbnail = checked(
  record<Picture>({ width: whole(1, 1024), height: whole(1, 1024), runs: text }),
  'runs in base64',
  ({ runs }) => runs.length % 4 === 0 && !/[^A-Za-z\d+/]/.test(runs.replace(/==?$/, '')),
);

export const moment = record<Moment>({ store: count, work: count });
const deferred = record<DeferredPicture>({ store: count, work: count, layer: count });

const picture: Codec<Picture | DeferredPicture> = {
  write: (value) => value,
  read: (json, from) => ('runs' in Object(json) ? thumbnail : deferred).read(json, from),
};

const isWithin = (list: readonly unknown[], ...found: (number | undefined)[]): boolean =>
  found.every((index) => index === undefined || index < list.length);

const areWithin = (list: readonly unknown[], found: number[]): boolean => found.every((index) => index < list.length);

function refersWithin(log: Log): boolean {
  return (
    log.nodes.every(
      (node) => isWithin(log.pictures, node.picture) && isWithin(log.texts, node.source, node.explanation),
    ) &&
    log.steps.every(
      ({ change }) =>
        !change ||
        (areWithin(log.nodes, change.putNodes.concat(change.droppedNodes)) &&
          areWithin(log.edges, change.putEdges.concat(change.droppedEdges))),
    )
  );
}

const WHOLE = 'steps that refer only to what it holds';
const common = { title: text, script, omittedCalls: count, nodes, edges, texts: growingList(text) };
const change = record<Change>({ putNodes: indices, droppedNodes: indices, putEdges: indices, droppedEdges: indices });
const step = record<LoggedStep>({ call: text, place: nullable(text), messages, work: count, change: optional(change) });

export const log = checked(
  record<Log>({ ...common, draws: count, steps: growingList(step), pictures: growingList(picture) }),
  WHOLE,
  (value) => value.steps.length > 0 && refersWithin(value),
);

export const firstVersion = checked(
  record<RecordingData>({
    format: oneOf('glassbox-gl/recording'),
    version: oneOf(1),
    ...common,
    steps: growingList(record<Step>({ call: text, place: nullable(text), messages, graph: count })),
    graphs: growingList(record<RecordingData['graphs'][number]>({ nodes: indices, edges: indices })),
    pictures: growingList(thumbnail),
  }),
  WHOLE,
  (data) => data.steps.every(({ graph }) => graph < data.graphs.length),
);

/** The first version kept the whole graph of each step. */
export function logOfFirstVersion({ title, script, omittedCalls, nodes, edges, texts, ...data }: RecordingData): Log {
  const graphAt = (index: number): RecordingData['graphs'][number] =>
    index < 0 ? { nodes: [], edges: [] } : data.graphs[data.steps[index].graph];
  const steps = data.steps.map(({ call, place, messages: said }, index) => {
    const [before, after] = [graphAt(index - 1), graphAt(index)];
    return {
      call,
      place,
      messages: said,
      work: 0,
      change: before === after ? undefined : changeBetween(before, after),
    };
  });
  return { title, script, omittedCalls, nodes, edges, texts, steps, draws: 0, pictures: data.pictures };
}
