// `Worker`, as the page sees it. Each is a thread, whose requests the page's server answers.
import { fileURLToPath } from 'node:url';
import { MessageChannel, Worker as Thread, type MessagePort } from 'node:worker_threads';
import { blankBitmap, type Bitmap } from '../../../webgl/images/bitmap.js';
import type { Scope } from '../../../webgl/realm.js';
import { define } from '../../define.js';
import { nameClass } from '../../element.js';
import { failureReporter } from '../../failed-assets.js';
import { nameOf, readBlob } from '../../images/load.js';
import { beginWork } from '../../work.js';
import type { Answer, Server } from '../assets/server.js';
import { placeholders } from '../drawing/offscreen.js';
import { Emitter, emit } from '../events.js';
import type { Settings } from '../options.js';
import { awaitedTimers } from '../time/activity.js';
import { isUnderTestRunner, real } from '../time/real.js';
import { isMock } from '../window.js';
import { pack, unpack, type Reply, type Start, type ToPage, type ToWorker } from './messages.js';

/** How long after the last message a worker may keep a plain script alive, in case the script awaits its answer. */
const PATIENCE = { computing: 20_000, withTimers: 2000 };

const running = new Set<PageWorker>();
let page: { window: Scope; server: Server; settings: Settings };

export function terminateWorkers(): void {
  for (const worker of running) worker.terminate();
}

class PageWorker extends Emitter {
  static {
    nameClass(this, 'Worker');
  }

  onmessage = null;
  onmessageerror = null;
  onerror = null;
  readonly #url: string;
  readonly #thread: Thread;
  readonly #replies: MessagePort;
  readonly #signal = new Int32Array(new SharedArrayBuffer(4));
  readonly #pictures: Bitmap[] = [];
  /** Asked for at once, since a program may revoke its URL as soon as the worker is made. */
  #script: Promise<Answer> | null;
  #sent = 0;
  #endWork: (() => void) | null = null;
  #keepAlive: NodeJS.Timeout | undefined;

  constructor(location: unknown, { type, name = '' }: WorkerOptions = {}) {
    super();
    const { window, server, settings } = page;
    if (location === '')
      throw new TypeError('Worker: the URL is empty. If a library made it, tell it where its script is.');
    const url = (this.#url = server.resolve(location));
    this.#script = server.answer(url, { isCode: true });
    this.#script.catch(() => {});
    const { port1, port2: replies } = new MessageChannel();
    this.#replies = port1;
    const { userAgent } = window.navigator;
    const webgl = { ...settings.webgl, log: settings.webgl.log === false ? (false as const) : undefined };
    const isModule = type === 'module';
    const start: Start = { url, base: server.base, name, isModule, userAgent, webgl, signal: this.#signal, replies };
    this.#thread = new Thread(fileURLToPath(import.meta.url).replace(/[^\\/]*$/, 'page-worker.js'), {
      workerData: start,
      transferList: [replies],
      execArgv: ['--experimental-vm-modules', '--no-warnings'],
    });
    this.#thread.on('message', (message: ToPage) => running.has(this) && this.#receive(message));
    this.#thread.on('error', ({ message, stack }) => this.#receive({ kind: 'error', message, stack, isFatal: true }));
    this.#thread.on('exit', () => this.terminate());
    this.#thread.unref();
    running.add(this);
    this.#expectWork();
  }

  postMessage(message: unknown, options?: unknown): void {
    const [packed, transfers] = pack(message, options, (canvas) => {
      const { width, height } = canvas as OffscreenCanvas;
      const placeholder = placeholders.get(canvas);
      if (!placeholder) return undefined;
      const id = this.#pictures.push(blankBitmap(width, height)) - 1;
      placeholder.read = () => this.#pictures[id];
      return id;
    });
    if (!running.has(this)) return;
    this.#send({ kind: 'message', ...packed }, transfers);
  }

  terminate(): void {
    if (!running.delete(this)) return;
    this.#rest(false, false);
    this.#replies.close();
    void this.#thread.terminate();
    // Terminating takes a reference, and a thread that is stuck in native code may never let it go.
    this.#thread.unref();
  }

  #send(message: ToWorker, transfers: never[] = []): void {
    this.#thread.postMessage(message, transfers);
    this.#sent++;
    this.#expectWork();
  }

  #holdProcess(milliseconds: number): void {
    real.clearTimeout(this.#keepAlive);
    if (milliseconds > 0 && !isUnderTestRunner()) this.#keepAlive = real.setTimeout(() => {}, milliseconds);
  }

  #expectWork(): void {
    this.#endWork ??= beginWork(`the worker ${nameOf(this.#url)}`);
    this.#holdProcess(PATIENCE.computing);
  }

  #rest(hasShortTimers: boolean, hasTimers: boolean): void {
    if (this.#endWork || !hasTimers) this.#holdProcess(hasTimers ? PATIENCE.withTimers : 0);
    if (hasShortTimers) awaitedTimers.add(this);
    else awaitedTimers.delete(this);
    this.#endWork?.();
    this.#endWork = null;
  }

  async #answer({ id, url, question, blob }: ToPage & { kind: 'request' }): Promise<void> {
    const own = blob && readBlob(blob).then((bytes) => ({ url, status: 200, headers: [], bytes }));
    const answering = this.#script ?? own ?? page.server.answer(url, question);
    this.#script = null;
    const reply: Reply = await answering.then(
      // A small Buffer is a view of a pool, all of which would be copied.
      (answer) => ({ answer: { ...answer, bytes: new Uint8Array(answer.bytes) } }),
      ({ message }: Error) => ({ error: message }),
    );
    if (!running.has(this)) return;
    if (id !== undefined) return this.#send({ kind: 'reply', id, reply });
    this.#replies.postMessage(reply);
    Atomics.store(this.#signal, 0, 1);
    Atomics.notify(this.#signal, 0);
  }

  #receive(message: ToPage): void {
    switch (message.kind) {
      case 'message':
        return void emit(this, 'message', unpack(message));
      case 'request':
        return void this.#answer(message);
      case 'status':
        if (message.handled === this.#sent && !message.isLoading) this.#rest(message.hasShortTimers, message.hasTimers);
        else if (!this.#endWork) this.#expectWork();
        return;
      case 'picture':
        return void (this.#pictures[message.canvas] = message.bitmap);
      case 'failed asset':
        return failureReporter()(message.name, message.message);
      case 'console':
        return console[message.method](message.text);
      case 'error': {
        const name = nameOf(this.#url);
        const isHeard = emit(this, 'error', { message: message.message, filename: this.#url, error: null });
        if (!isHeard) console.error(`Uncaught in the worker ${name}: ${message.stack ?? message.message}`);
        if (!isHeard || message.isFatal) failureReporter()(name, `The worker ${name} failed: ${message.message}`);
      }
    }
  }
}

export function installWorkers(window: Scope, server: Server, settings: Settings): void {
  page = { window, server, settings };
  if (!isMock(window.Worker)) define(window, 'Worker', PageWorker);
}
