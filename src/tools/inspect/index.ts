import type { GLContext } from '../../doors/desktop/create-context.js';
import { settleWithoutThrowing } from '../../engine/commands/contexts/settle.js';
import type { ObjectKind } from '../../engine/model/object.js';
import type { Cause } from './black/cause.js';
import { whyBlack } from './black/index.js';
import { contextOf } from './context-of.js';
import { toDot, toMermaid } from './diagrams.js';
import { explain } from './explain.js';
import { graphOf, type Graph } from './graph.js';
import { loadDebugger } from './load-debugger.js';
import { listLeaks, listObjects, type LeakOptions, type ObjectInfo } from './objects.js';
import type { RecordingData } from './recording-format.js';
import type { RecordOptions, Recording } from './recording-types.js';

export type * from './recording-types.js';
export type { Cause, Graph, LeakOptions, ObjectInfo, ObjectKind, RecordingData };

/** A live view of a context and its share group. Nothing here changes what the program can see. */
export interface Inspector {
  /** Every live object, oldest first, orphans included. */
  objects(): ObjectInfo[];
  /** What the program made and is still alive. */
  leaks(options?: LeakOptions): ObjectInfo[];
  /** What keeps an object alive, and which call would free it. Takes an entry of `objects()`, a WebGL object or a name. */
  explain(object: object | number): string;
  explain(kind: ObjectKind, name: number): string;
  /** Likely reasons why a draw of this frame shows nothing. Empty if all is well. */
  whyBlack(): Cause[];
  /** What the sanitizer has found so far, oldest first. `name` is what `suppress` takes. */
  findings(): { name: string; command: string; message: string }[];
  toJSON(): Graph;
  toDot(): string;
  toMermaid(): string;
  /** Starts recording calls and draws, for the frame debugger. */
  record(options?: RecordOptions): Recording;
}

/** Opens what `save()` gave, or the JSON of `toJSON()`. It throws a `RecordingError` for anything else. */
export function openRecording(saved: Uint8Array | ArrayBuffer | string | RecordingData): Recording {
  return loadDebugger().open(saved);
}

export function inspect(gl: GLContext | WebGLRenderingContext | WebGL2RenderingContext): Inspector {
  const context = (): ReturnType<typeof contextOf> => contextOf(gl, 'inspect');
  context();
  return {
    objects: () => listObjects(context()),
    leaks: (options) => listLeaks(context(), options),
    explain: (subject: unknown, name?: number) => explain(context(), subject, name),
    whyBlack: () => whyBlack(context()),
    findings() {
      settleWithoutThrowing(context(), 'findings');
      return context().history.findings.map(({ rule, command, message }) => ({ name: rule.id, command, message }));
    },
    toJSON: () => graphOf([context()]),
    toDot: () => toDot(graphOf([context()])),
    toMermaid: () => toMermaid(graphOf([context()])),
    record: (options) => loadDebugger().record(gl, options),
  };
}
