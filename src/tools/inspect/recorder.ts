import { CallSite } from '../../engine/model/call-site.js';
import type { Call, CallObserver } from '../../engine/model/capture.js';
import type { Context } from '../../engine/model/context.js';
import type { Report } from '../../engine/model/errors.js';
import type { GLObject } from '../../engine/model/object.js';
import type { Image } from '../../engine/model/pixels/image.js';
import * as GL from '../../generated/constants.js';
import { callText } from './call-text.js';
import { contextOf } from './context-of.js';
import { explainObject } from './explain.js';
import { graphOf, idOf, imageOf, type GraphEdge } from './graph.js';
import type { Message, Picture, RecordedNode, RecordingData, Step } from './recording-format.js';
import { thumbnailOf } from './thumbnail.js';

export interface RecordOptions {
  title?: string;
  /** Later calls run but are only counted, and the last step shows the final state. Default: 5000. */
  maxSteps?: number;
}

const FRAME_EDGE = 320;
const TEXTURE_EDGE = 64;
/** Past this many characters of pictures, they are taken again only at the end. */
const PICTURE_BUDGET = 24 << 20;
/** Of each kind, so that output cannot crowd out an error. */
const MESSAGES_PER_STEP = 200;
const LEAVES_GRAPH_ALONE = /^(get|is|uniform|programUniform|viewport|enable|disable|blend|depth|stencil|pixelStore)/;
const DRAWS = /^(multiD|d)raw(?!Buffer|ing)|^clear(Buffer[fiu]|NamedFramebuffer|$)/;
const WRITES_IMAGES = /tex.*(image|storage|view)|blit|copy|mipmap|dispatch|Storage/i;

/** Keeps each distinct value once. */
class Pool<Value> {
  readonly values: Value[] = [];
  private readonly indices = new Map<string, number>();

  add(value: Value, key = JSON.stringify(value)): number {
    if (!this.indices.has(key)) this.indices.set(key, this.values.push(value) - 1);
    return this.indices.get(key)!;
  }
}

function kindOfReport({ rule }: Report): 'error' | 'warning' {
  return rule.debugType === GL.DEBUG_TYPE_ERROR ? 'error' : 'warning';
}

/** Records the calls on any number of contexts, with the state of their objects after each. */
export class Recorder {
  script: RecordingData['script'] = null;
  private readonly steps: Step[] = [];
  private readonly graphs = new Pool<RecordingData['graphs'][number]>();
  private readonly nodes = new Pool<RecordedNode>();
  private readonly edges = new Pool<GraphEdge>();
  private readonly pictures = new Pool<Picture>();
  private readonly texts = new Pool<string>();
  private readonly latestPictures = new WeakMap<GLObject, { texels: Image['texels']; index: number }>();
  private readonly watched = new Set<object>();
  private readonly undoers: (() => void)[] = [];
  /** The messages of the first step, which may come before there is a context. */
  private readonly opening: Message[] = [];
  private pictureSize = 0;
  private omittedCalls = 0;
  /** The call in progress, and its messages. */
  private pending: { call: Call; messages: Message[] } | null = null;
  private kept: { graph: number; calls: number } | undefined;
  private isStopped = false;

  constructor(private readonly options: RecordOptions = {}) {
    const { maxSteps } = options;
    if (maxSteps !== undefined && !(maxSteps >= 1)) throw new RangeError('record: maxSteps must be 1 or more.');
  }

  get contexts(): Context[] {
    return [...this.watched].map((gl) => contextOf(gl, 'record'));
  }

  watch(gl: object): void {
    const context = contextOf(gl, 'record');
    const observer = (report: Report): void => this.say({ kind: kindOfReport(report), text: report.message });
    context.observers.add(observer);
    this.undoers.push(context.observeCalls(this.callObserverFor(gl)), () =>
      contextOf(gl, 'record').observers.delete(observer),
    );
    this.watched.add(gl);
    if (this.steps.length === 0) this.addStep('', null, this.opening, () => true);
    else this.addStep(`${context} is created`, null, [], () => false);
  }

  /** Adds a message to the call in progress, or else to the last one. */
  say(message: Message): void {
    const messages = this.pending?.messages ?? this.steps.at(-1)?.messages ?? this.opening;
    const alike = messages.filter(({ kind }) => kind === message.kind);
    const last = alike[MESSAGES_PER_STEP - 1];
    if (last) last.omittedAfter = (last.omittedAfter ?? 0) + 1;
    else messages.push(message);
  }

  private callObserverFor(gl: object): CallObserver {
    return {
      before: (call) => {
        // A call from a debug callback belongs to the step of the call that caused it.
        if (this.pending) return;
        if (this.steps.length > (this.options.maxSteps ?? 5000)) this.omittedCalls++;
        else this.pending = { call, messages: [] };
      },
      after: (call, result) => {
        if (this.pending?.call !== call) return;
        const { messages } = this.pending;
        const { name, given } = call;
        const context = contextOf(gl, 'record');
        this.pending = null;
        const isStale = LEAVES_GRAPH_ALONE.test(name) ? null : stalePictures(context, name);
        const site = context.settings.foreign?.program.site() ?? new CallSite(Reflect.get(context.entryPoints, name));
        this.addStep(callText(name, given, result), site.ownFrame, messages, isStale);
      },
    };
  }

  private addStep(call: string, place: string | null, messages: Message[], isStale: Staleness | null): void {
    const affordable: Staleness = (object) => this.pictureSize < PICTURE_BUDGET && isStale!(object);
    this.steps.push({ call, place, messages, graph: isStale ? this.snapshot(affordable) : this.steps.at(-1)!.graph });
  }

  private pictureOf(object: GLObject, isStale: Staleness): number | undefined {
    const image = imageOf(object);
    if (!image?.texels.stored) return undefined;
    const latest = this.latestPictures.get(object);
    if (latest?.texels === image.texels && !isStale(object)) return latest.index;
    const picture = thumbnailOf(image, object.kind === 'framebuffer' ? FRAME_EDGE : TEXTURE_EDGE);
    const count = this.pictures.values.length;
    const index = this.pictures.add(picture, `${picture.width} ${picture.runs}`);
    if (index === count) this.pictureSize += picture.runs.length;
    this.latestPictures.set(object, { texels: image.texels, index });
    return index;
  }

  private snapshot(isStale: Staleness): number {
    const { contexts } = this;
    const graph = graphOf(contexts);
    const objects = new Map(contexts.flatMap(({ group }) => [...group.objects].map((each) => [idOf(each), each])));
    const text = (value: string | undefined): number | undefined => (value ? this.texts.add(value, value) : undefined);
    const nodes = graph.nodes.map((node) => {
      const object = objects.get(node.id);
      const explanation = object?.deleted ? explainObject([...object.group.contexts][0], object) : undefined;
      const picture = object && this.pictureOf(object, isStale);
      return this.nodes.add({ ...node, picture, source: text(node.source), explanation: text(explanation) });
    });
    return this.graphs.add({ nodes, edges: graph.edges.map((edge) => this.edges.add(edge)) });
  }

  /** Has the last step show the present state, unless more calls follow, rather than the state at `stop`. */
  keepState(): void {
    this.kept = { graph: this.snapshot(() => true), calls: this.steps.length + this.omittedCalls };
  }

  stop(): void {
    if (this.isStopped) return;
    this.isStopped = true;
    for (const undo of this.undoers.reverse()) undo();
    const kept = this.kept?.calls === this.steps.length + this.omittedCalls ? this.kept.graph : undefined;
    if (this.omittedCalls > 0) this.addStep(`… ${this.omittedCalls} more calls`, null, [], null);
    if (this.steps.length > 0) this.steps.at(-1)!.graph = kept ?? this.snapshot(() => true);
  }

  toJSON(): RecordingData {
    return {
      format: 'glassbox-gl/recording',
      version: 1,
      title: this.options.title ?? 'Recording',
      script: this.script,
      steps: [...this.steps],
      omittedCalls: this.omittedCalls,
      graphs: [...this.graphs.values],
      nodes: [...this.nodes.values],
      edges: [...this.edges.values],
      pictures: [...this.pictures.values],
      texts: [...this.texts.values],
    };
  }
}

type Staleness = (object: GLObject) => boolean;

/** Which pictures a command may have changed. */
function stalePictures({ framebuffers }: Context, command: string): Staleness {
  if (!DRAWS.test(command) || command.includes('Named'))
    return () => WRITES_IMAGES.test(command) || DRAWS.test(command);
  const target = framebuffers.draw.target;
  return (object) => object === target || object.references().some(({ holder }) => holder === target);
}
