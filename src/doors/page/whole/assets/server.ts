// Answers the page's requests, as the server that it would have come from.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Scope } from '../../../webgl/realm.js';
import { failureReporter } from '../../failed-assets.js';
import { withoutFileFetches } from '../../fetch.js';
import { hostScope } from '../../host.node.js';
import { nameOf, readBlob, readDataUrl } from '../../images/load.js';
import { readFile } from '../../images/platform.node.js';
import { track } from '../../work.js';
import type { Settings } from '../options.js';
import { findFile, findInRoots, mediaTypeOf, type Found } from './files.js';

/** Plain data, so that it can go to a worker. */
export interface Answer {
  readonly url: string;
  readonly status: number;
  readonly headers: [string, string][];
  readonly bytes: Uint8Array;
  /** Why the status is not a success. */
  readonly problem?: string;
}

export interface Question {
  readonly method?: string;
  readonly headers?: [string, string][];
  readonly body?: BodyInit | null;
  /** A worker's script may be any file, as an `import` may. */
  readonly isCode?: boolean;
}

function fileAnswer(url: string, type: string, whole: Uint8Array, { method, headers = [] }: Question): Answer {
  const range = headers.find(([name]) => name.toLowerCase() === 'range')?.[1] ?? '';
  const [isPart, from, to] = /^bytes=(\d*)-(\d*)$/.exec(range) ?? [];
  const start = !isPart ? 0 : from ? Number(from) : Math.max(0, whole.length - Number(to));
  const bytes = whole.subarray(start, from && to ? Number(to) + 1 : undefined);
  if (isPart && bytes.length === 0) return refusal(url, { status: 416, problem: `it has no ${range}` });
  const sent = Object.entries({
    'content-type': type,
    'content-length': String(bytes.length),
    ...(isPart && { 'content-range': `bytes ${start}-${start + bytes.length - 1}/${whole.length}` }),
  });
  return { url, status: isPart ? 206 : 200, headers: sent, bytes: method === 'HEAD' ? new Uint8Array() : bytes };
}

function refusal(url: string, reason: { status: number; problem: string }): Answer {
  return { url, headers: [], bytes: new Uint8Array(), ...reason };
}

async function answerOf(url: string, response: Response): Promise<Answer> {
  const { status = 200, headers } = response;
  const problem = status >= 400 ? `the server answered ${status}` : undefined;
  return { url, status, problem, headers: [...(headers ?? [])], bytes: new Uint8Array(await response.arrayBuffer()) };
}

/** Whether this is the `fetch` of Node or of happy-dom, rather than something that a test has put there. */
export function isBuiltInFetch(window: Scope, fetch: object): boolean {
  if ('_isMockFunction' in fetch) return false;
  const source = Function.prototype.toString.call(fetch);
  return /fetchImpl|lazyUndici/.test(source) || ('happyDOM' in window && /\[native code]|new Fetch\(/.test(source));
}

export class Server {
  private readonly blobs = new Map<string, Blob>();
  /** What `fetch` was before the page. */
  outerFetch: typeof fetch;
  /** What the page has made it. */
  ownFetch: unknown;

  constructor(
    private readonly window: Scope,
    private readonly settings: Settings,
  ) {
    this.outerFetch = withoutFileFetches(window.fetch ?? hostScope().fetch);
  }

  get base(): string {
    const { baseURI } = this.window.document;
    return /^(https?|file):/.test(baseURI) ? baseURI : 'http://localhost/';
  }

  resolve(location: unknown): string {
    return new URL(String(location), this.base).href;
  }

  isLocal(url: string): boolean {
    const { href } = this.window.location;
    return /^(file|blob|data):/.test(url) || url.startsWith(new URL('/', /^http/.test(href) ? href : this.base).href);
  }

  addBlob(blob: Blob): string {
    const url = `blob:${new URL(this.base).origin}/${randomUUID()}`;
    this.blobs.set(url, blob);
    return url;
  }

  removeBlob(url: string): void {
    this.blobs.delete(url);
  }

  find(url: string, { method = 'GET', isCode }: Question = {}): Found {
    if (method !== 'GET' && method !== 'HEAD') return { problem: `files take no ${method}`, status: 405 };
    const { roots } = this.settings;
    if (!url.startsWith('file:')) return findInRoots(roots, new URL(url).pathname, isCode);
    return findFile(roots, fileURLToPath(url), isCode);
  }

  /** For a synchronous XMLHttpRequest. */
  answerNow(url: string, question: Question): Answer {
    if (url.startsWith('data:')) return fileAnswer(url, /^data:([^;,]*)/.exec(url)![1], readDataUrl(url), question);
    if (url.startsWith('blob:') || !this.isLocal(url)) throw new Error('only files can be read synchronously');
    const found = this.find(url, question);
    if (found.path) return fileAnswer(url, mediaTypeOf(found.path), readFileSync(found.path), question);
    const answer = refusal(url, found as Required<Found> & { status: number });
    this.reporter(url, question)(answer.problem!);
    return answer;
  }

  private async answerLocally(url: string, question: Question): Promise<Answer> {
    if (url.startsWith('data:')) return this.answerNow(url, question);
    if (url.startsWith('blob:')) {
      const blob = this.blobs.get(url);
      if (!blob) throw new TypeError('it has been revoked');
      return fileAnswer(url, blob.type, await readBlob(blob), question);
    }
    const found = this.find(url, question);
    if (found.problem !== undefined) return refusal(url, found);
    return fileAnswer(url, mediaTypeOf(found.path), await readFile(found.path), question);
  }

  /** The `fetch` that a test has put in charge, before the page or after it. */
  private get mock(): typeof fetch | null {
    const { fetch } = this.window;
    return isBuiltInFetch(this.window, fetch === this.ownFetch ? this.outerFetch : fetch) ? null : fetch;
  }

  /** A mock is asked for whatever is not a file in the root, unless it is the one that is asking. */
  async answerQuietly(url: string, question: Question = {}, mayAskMock = true): Promise<Answer> {
    const mock = mayAskMock ? this.mock : null;
    const isFile = this.isLocal(url) && !(mock && url.startsWith('http') && !this.find(url, question).path);
    if (isFile) return track(nameOf(url), this.answerLocally(url, question));
    const { method, headers, body } = question;
    const ask = async (): Promise<Answer> =>
      answerOf(url, await (mock ?? this.outerFetch).call(this.window, url, { method, headers, body }));
    return track(url, ask());
  }

  /** Returns the function to call if the request fails. */
  reporter(url: string, { method = 'GET' }: Question = {}): (problem: string) => string {
    const report = failureReporter();
    return (problem) => {
      const message = `Cannot load ${nameOf(url)}: ${problem}`;
      if (method === 'GET') report(nameOf(url), message);
      return message;
    };
  }

  /** A failure is remembered for `toMatchImage`. */
  async answer(url: string, question: Question = {}, mayAskMock = true): Promise<Answer> {
    const report = this.reporter(url, question);
    try {
      const answer = await this.answerQuietly(url, question, mayAskMock);
      if (answer.problem) report(answer.problem);
      return answer;
    } catch (cause) {
      throw new TypeError(report((cause as Error).message), { cause });
    }
  }
}

export function bytesOrThrow({ url, bytes, problem }: Answer): Uint8Array {
  if (problem) throw new Error(`Cannot load ${nameOf(url)}: ${problem}`);
  return bytes;
}
