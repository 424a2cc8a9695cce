// Follows the graph of objects from call to call, at a cost that does not grow with the number of objects.
import type { Context } from '../../../engine/model/context.js';
import type { JournalReader } from '../../../engine/model/journal.js';
import type { NameSpace } from '../../../engine/model/name-space.js';
import type { GLObject } from '../../../engine/model/object.js';
import type { Holder } from '../../../engine/model/reference.js';
import { explainObject } from '../explain.js';
import type { Change, Log } from '../format/log.js';
import type { GraphEdge, GraphNode } from '../graph.js';
import { edgesFrom, graphOf, idOf, imageOf, isShown, objectNode, reservedNode } from '../graph.js';
import type { RecordedNode } from '../recording-format.js';
import { PREVIEW_EDGE, thumbnailOf } from '../thumbnail.js';
import { reachedFrom, storeOf } from './owners.js';
import { Pool } from './pool.js';
import type { Tape } from './tape.js';

/** Past this many characters of previews, changed ones are taken again only at the end. */
const PICTURE_BUDGET = 24 << 20;

/** What the model's journal has told since it was last cleared. */
export class Touched implements JournalReader {
  readonly objects = new Set<GLObject>();
  readonly names = new Map<NameSpace<GLObject>, Set<number>>();

  object(object: GLObject): void {
    this.objects.add(object);
  }

  name(names: NameSpace<GLObject>, name: number): void {
    if (!this.names.has(names)) this.names.set(names, new Set());
    this.names.get(names)!.add(name);
  }

  /** The objects that it was told of, by themselves or by their names. */
  get all(): GLObject[] {
    const named = [...this.names].flatMap(([space, names]) => [...names].flatMap((name) => space.find(name) ?? []));
    return [...this.objects, ...named];
  }

  clear(): void {
    this.objects.clear();
    this.names.clear();
  }
}

const noChange = (): Change => ({ putNodes: [], droppedNodes: [], putEdges: [], droppedEdges: [] });

export class GraphLog {
  private readonly nodes = new Pool<RecordedNode>();
  private readonly edges = new Pool<GraphEdge>();
  private readonly pictures = new Pool<Log['pictures'][number]>();
  private readonly texts = new Pool<string>();
  /** By id. */
  private readonly presentNodes = new Map<string, number>();
  private readonly presentEdges = new Map<string, number[]>();
  private readonly objects = new Map<string, GLObject>();
  private readonly previews = new WeakMap<GLObject, { store: object; revision: number; index: number }>();
  private change = noChange();
  private isFinal = false;

  constructor(private readonly tape: Tape) {}

  get tables(): Pick<Log, 'nodes' | 'edges' | 'pictures' | 'texts'> {
    const { nodes, edges, pictures, texts } = this;
    return {
      nodes: [...nodes.values],
      edges: [...edges.values],
      pictures: [...pictures.values],
      texts: [...texts.values],
    };
  }

  /** A WebGL context that has been restored is a new one. */
  knows(context: Context): boolean {
    return this.presentNodes.has(idOf(context));
  }

  /** Looks at everything. */
  survey(contexts: Context[], isFinal = false): Change | undefined {
    this.isFinal = isFinal;
    const { nodes, edges } = graphOf(contexts);
    const objects = new Map(contexts.flatMap(({ group }) => [...group.objects].map((each) => [idOf(each), each])));
    const edgesById = new Map(nodes.map(({ id }) => [id, [] as GraphEdge[]]));
    for (const edge of edges) edgesById.get(edge.from)!.push(edge);
    for (const id of [...this.presentNodes.keys()]) if (!edgesById.has(id)) this.drop(id);
    for (const node of nodes) {
      this.put(node, objects.get(node.id));
      this.connect(node.id, edgesById.get(node.id)!);
    }
    return this.takeChange();
  }

  /** Looks at what a call on `context` has named, changed or bound. */
  update(context: Context, touched: Touched): Change | undefined {
    const objects = reachedFrom([context], touched.all);
    const reconnect = (holder: Holder): void => {
      // What has been let go may need another explanation.
      for (const id of this.connect(idOf(holder), edgesFrom(holder))) {
        if (this.objects.has(id)) objects.add(this.objects.get(id)!);
      }
    };
    for (const each of context.group.contexts) if (this.presentNodes.has(idOf(each))) reconnect(each);
    for (const object of objects) {
      if (object.group !== context.group) continue;
      if (isShown(object)) this.put(objectNode(object), object);
      reconnect(object);
      if (!isShown(object)) this.drop(idOf(object));
    }
    for (const [space, names] of touched.names) {
      for (const name of [...names]) {
        const node = reservedNode(space, name);
        if (space.isInUse(name) && space.find(name) === null) this.put(node);
        else this.drop(node.id);
      }
    }
    return this.takeChange();
  }

  private takeChange(): Change | undefined {
    const { change } = this;
    this.change = noChange();
    return Object.values(change).some(({ length }) => length > 0) ? change : undefined;
  }

  private put(node: GraphNode, object?: GLObject): void {
    const text = (value: string | undefined): number | undefined => (value ? this.texts.add(value, value) : undefined);
    const explanation = object?.deleted ? explainObject([...object.group.contexts][0], object) : undefined;
    const picture = object && this.pictureOf(object);
    const index = this.nodes.add({ ...node, picture, source: text(node.source), explanation: text(explanation) });
    if (object) this.objects.set(node.id, object);
    if (this.presentNodes.get(node.id) === index) return;
    this.presentNodes.set(node.id, index);
    this.change.putNodes.push(index);
  }

  private drop(id: string): void {
    if (!this.presentNodes.has(id)) return;
    this.connect(id, []);
    this.change.droppedNodes.push(this.presentNodes.get(id)!);
    this.presentNodes.delete(id);
    this.objects.delete(id);
  }

  /** Gives the ids of what it no longer holds. */
  private connect(id: string, edges: GraphEdge[]): string[] {
    const before = this.presentEdges.get(id) ?? [];
    const after = edges.map((edge) => this.edges.add(edge, `${id} ${edge.to} ${edge.slot}`));
    const dropped = before.filter((index) => !after.includes(index));
    this.change.putEdges.push(...after.filter((index) => !before.includes(index)));
    this.change.droppedEdges.push(...dropped);
    if (after.length > 0) this.presentEdges.set(id, after);
    else this.presentEdges.delete(id);
    return dropped.map((index) => this.edges.values[index].to);
  }

  /** What the device has drawn is left for a replay to show, which spares each draw a wait and a copy. */
  private pictureOf(object: GLObject): number | undefined {
    const image = imageOf(object);
    const store = storeOf(image);
    if (!image || !store) return undefined;
    const latest = this.previews.get(object);
    const moment = this.tape.momentOf(store);
    const isSameStore = latest?.store === store;
    if (isSameStore && latest.revision === store.revision && !moment?.wasDrawn) return latest.index;
    if (moment) return this.pictures.add({ store: moment.store, work: moment.work, layer: image.firstLayer });
    if (isSameStore && this.pictures.size > PICTURE_BUDGET && !this.isFinal) return latest.index;
    const edge = PREVIEW_EDGE[object.kind === 'framebuffer' ? 'screen' : 'other'];
    const picture = thumbnailOf(image.pixels('read'), image, edge);
    const index = this.pictures.add(picture, `${picture.width} ${picture.runs}`);
    this.previews.set(object, { store, revision: store.revision, index });
    return index;
  }
}
