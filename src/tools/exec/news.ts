// What an engine tells `exec`, and how that crosses a socket: two lengths, JSON, and the bytes of a frame if any.
import { readlinkSync } from 'node:fs';
import type { Socket } from 'node:net';
import type { Ending } from '../../doors/native/watcher.js';
import type { PortingData } from '../porting/summary.js';

export interface Message {
  readonly severity: 'error' | 'warning' | 'finding';
  /** The id of the rule, as in docs/rules.md. */
  readonly rule: string | null;
  readonly command: string | null;
  readonly place: string | null;
  readonly message: string;
}

/** The objects of one kind that one place made. `message` describes the first. */
export interface Leak {
  readonly kind: string;
  readonly place: string | null;
  readonly message: string;
  readonly count: number;
  readonly bytes: number;
  /** `false` if the program was ended before it could clean up. */
  readonly certain: boolean;
}

export interface Picture {
  readonly width: number;
  readonly height: number;
  /** Opaque RGBA, top row first. */
  readonly data: Uint8Array;
}

export interface Program {
  readonly name: string;
  readonly pid: number;
}

export interface Result {
  /** `stopped` is by us: it went on past `--frames`, or outlived the command. */
  readonly ending: Ending | { readonly how: 'stopped' };
  readonly swaps: number;
  /** When it last swapped, or failing that made a context, by the machine's steady clock. Engines end in any order. */
  readonly activeAt: number;
  /** For each key, how often its message came again. */
  readonly repeats: [key: string, count: number][];
  readonly leaks: Leak[];
  /** Why the last frame is blank. */
  readonly blank: { readonly cause: string; readonly message: string }[];
  /** The page of `--report`, and the file of `--record` in base64. */
  readonly report: { readonly page?: string; readonly file?: string } | null;
  readonly porting?: PortingData | null;
}

export type News =
  | { readonly kind: 'hello'; readonly program: Program; readonly pidSpace: string }
  | { readonly kind: 'message'; readonly key: string; readonly message: Message }
  | { readonly kind: 'frame'; readonly width: number; readonly height: number }
  | { readonly kind: 'result'; readonly result: Result };

export type Listener = (news: News, bytes?: Uint8Array) => void;

const HEADER_BYTES = 8;

/** A process id means nothing in another name space, such as a sandbox's. */
export function pidSpace(): string {
  try {
    return readlinkSync('/proc/self/ns/pid');
  } catch {
    return '';
  }
}

export function sendNews(socket: Socket, news: News, bytes?: Uint8Array): void {
  const packet = Buffer.from(' '.repeat(HEADER_BYTES) + JSON.stringify(news));
  packet.writeUInt32LE(packet.length - HEADER_BYTES, 0);
  packet.writeUInt32LE(bytes?.length ?? 0, 4);
  socket.write(packet);
  if (bytes) socket.write(bytes);
}

/** Drops a peer that does not start with `token`, or that sends what is not news. */
export function receiveNews(socket: Socket, token: string, listener: Listener): void {
  let chunks: Buffer[] = [];
  let buffered = 0;
  let wanted = token.length;
  let next: (bytes: Buffer) => void = (given) => {
    if (given.toString() !== token) throw new Error('a stranger');
    expectHeader();
  };
  function expectHeader(): void {
    wanted = HEADER_BYTES;
    next = (header) => {
      const length = header.readUInt32LE(0);
      wanted = length + header.readUInt32LE(4);
      next = (body) => {
        expectHeader();
        listener(JSON.parse(body.toString('utf8', 0, length)), body.subarray(length));
      };
    };
  }
  socket.on('data', (chunk) => {
    chunks.push(chunk);
    buffered += chunk.length;
    try {
      while (buffered >= wanted) {
        const all = chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
        chunks = [all.subarray(wanted)];
        buffered -= wanted;
        next(all.subarray(0, wanted));
      }
    } catch {
      socket.destroy();
    }
  });
}
