import type { GLContext } from '../../doors/desktop/create-context.js';
import { frontDoorListeners } from '../../engine/commands/contexts/open-context.js';
import type { ObjectKind } from '../../engine/model/object.js';
import type { Cause } from './black/cause.js';
import { whyBlack } from './black/index.js';
import { contextOf } from './context-of.js';
import { toDot, toMermaid } from './diagrams.js';
import { explain } from './explain.js';
import { graphOf, type Graph } from './graph.js';
import { listLeaks, listObjects, type LeakOptions, type ObjectInfo } from './objects.js';
import { Recorder, type RecordOptions } from './recorder.js';
import type { RecordingData } from './recording-format.js';
import { reportPage } from './report.js';

export type { Cause, Graph, LeakOptions, ObjectInfo, ObjectKind, RecordingData, RecordOptions };

export interface Recording {
  /** Leaves the context as it was before `record`. */
  stop(): void;
  /** A self-contained page that steps through the calls so far. */
  toHTML(): string;
  toJSON(): RecordingData;
}

/** A live view of a context and its share group. Nothing here changes what the program can see. */
export interface Inspector {
  /** Every live object, oldest first, orphans included. */
  objects(): ObjectInfo[];
  /** What the program made and is still alive. */
  leaks(options?: LeakOptions): ObjectInfo[];
  /** What keeps an object alive, and which call would free it. Takes an entry of `objects()`, a WebGL object or a name. */
  explain(object: object | number): string;
  explain(kind: ObjectKind, name: number): string;
  /** Likely reasons why the last draw shows nothing. Empty if it shows. */
  whyBlack(): Cause[];
  toJSON(): Graph;
  toDot(): string;
  toMermaid(): string;
  /** Starts recording calls, with the objects and pictures after each. */
  record(options?: RecordOptions): Recording;
}

function record(gl: object, options?: RecordOptions): Recording {
  const recorder = new Recorder(options);
  recorder.watch(gl);
  const { group } = contextOf(gl, 'record');
  const watchSharer = (made: object): void => {
    if (contextOf(made, 'record').group === group) recorder.watch(made);
  };
  frontDoorListeners.add(watchSharer);
  const stop = (): void => {
    frontDoorListeners.delete(watchSharer);
    recorder.stop();
  };
  return { stop, toHTML: () => reportPage(recorder.toJSON()), toJSON: () => recorder.toJSON() };
}

export function inspect(gl: GLContext | WebGLRenderingContext | WebGL2RenderingContext): Inspector {
  const context = (): ReturnType<typeof contextOf> => contextOf(gl, 'inspect');
  context();
  return {
    objects: () => listObjects(context()),
    leaks: (options) => listLeaks(context(), options),
    explain: (subject: unknown, name?: number) => explain(context(), subject, name),
    whyBlack: () => whyBlack(context()),
    toJSON: () => graphOf([context()]),
    toDot: () => toDot(graphOf([context()])),
    toMermaid: () => toMermaid(graphOf([context()])),
    record: (options) => record(gl, options),
  };
}
