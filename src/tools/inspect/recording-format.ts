// The JSON of `toJSON()`, which is the first version of the format. Whatever repeats from step to step is kept once, and named by its index.
import type { GraphEdge, GraphNode } from './graph.js';

export interface RecordedNode extends Omit<GraphNode, 'source'> {
  /** In `pictures`. */
  readonly picture?: number;
  /** In `texts`: a shader's source. */
  readonly source?: number;
  /** In `texts`: why a deleted object is alive. */
  readonly explanation?: number;
}

/** RGBA, top row first, in base64. Each five bytes are a count and a pixel to repeat. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly runs: string;
}

export interface Message {
  readonly kind: 'error' | 'warning' | 'output' | 'hint';
  readonly text: string;
  /** How many more of this kind its step had, which were too many to keep. */
  omittedAfter?: number;
  /** The step that a hint points at. */
  readonly about?: number;
}

export interface Step {
  /** The call with its arguments and result; empty for the state before the first one. */
  readonly call: string;
  /** `file:line:column`. A native program's has no column, and may be a function. */
  readonly place: string | null;
  readonly messages: Message[];
  /** In `graphs`: the state after the call. */
  graph: number;
}

export interface RecordingData {
  readonly format: 'glassbox-gl/recording';
  readonly version: 1;
  readonly title: string;
  /** The script, and the file that places call it by. */
  readonly script: { readonly file: string; readonly text: string } | null;
  readonly steps: Step[];
  /** Calls that ran after the last step, because there were too many to record. */
  readonly omittedCalls: number;
  readonly graphs: { readonly nodes: number[]; readonly edges: number[] }[];
  readonly nodes: RecordedNode[];
  readonly edges: GraphEdge[];
  readonly pictures: Picture[];
  readonly texts: string[];
}

export function encodeRuns(pixels: Uint8Array): string {
  const words = new Uint32Array(pixels.buffer, pixels.byteOffset, pixels.length / 4);
  let binary = '';
  for (let start = 0, end = 1; start < words.length; start = end++) {
    while (end - start < 255 && words[end] === words[start]) end++;
    const at = start * 4;
    binary += String.fromCharCode(end - start, pixels[at], pixels[at + 1], pixels[at + 2], pixels[at + 3]);
  }
  return btoa(binary);
}

export function decodeRuns({ width, height, runs }: Picture): Uint8ClampedArray<ArrayBuffer> {
  const bytes = Uint8Array.from(atob(runs), (character) => character.charCodeAt(0));
  const pixels = new Uint8ClampedArray(width * height * 4);
  for (let run = 0, at = 0; run < bytes.length; run += 5) {
    for (let count = bytes[run]; count > 0; count--, at += 4) pixels.set(bytes.subarray(run + 1, run + 5), at);
  }
  return pixels;
}

/** Counts the omitted ones too. */
export function countMessages({ steps }: { steps: Pick<Step, 'messages'>[] }, kind: Message['kind']): number {
  const kept = steps.flatMap(({ messages }) => messages).filter((message) => message.kind === kind);
  return kept.reduce((count, { omittedAfter = 0 }) => count + 1 + omittedAfter, 0);
}

/** The line of the script that a step came from. */
export function lineOf({ script }: Pick<RecordingData, 'script'>, { place }: Pick<Step, 'place'>): number | null {
  const match = /^(.*?):(\d+)(?::\d+)?$/.exec(place ?? '');
  return match && match[1] === script?.file ? Number(match[2]) : null;
}
