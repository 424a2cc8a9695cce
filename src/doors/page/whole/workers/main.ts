// The thread of a `Worker`: it makes its global object a worker's scope, and runs the script.
import { resolveObjectURL } from 'node:buffer';
import { format } from 'node:util';
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { define } from '../../define.js';
import { PlainEvent } from '../../element.js';
import { failureListeners } from '../../failed-assets.js';
import { installCanvasGlobals } from '../../globals.js';
import { noteDownload } from '../../images/platform.node.js';
import { surfaceOf } from '../../surface.js';
import { beginWork, track, work } from '../../work.js';
import { fetchBy, locationOf, resolveRequests, type FetchArguments } from '../assets/fetch.js';
import { bytesOrThrow, type Answer, type Question } from '../assets/server.js';
import { requestClass } from '../assets/xhr.js';
import { installDrawing } from '../drawing/index.js';
import { Emitter } from '../events.js';
import { allTimers, awaitedTimers, watchActivity } from '../time/activity.js';
import { Clock } from '../time/clock.js';
import { real } from '../time/real.js';
import { pack, unpack, type Reply, type Start, type ToPage, type ToWorker } from './messages.js';
import { Scripts } from './scripts.js';

const LONGEST_AWAITED_TIMER = 1000;

const start: Start = workerData;
const port = parentPort!;
const host = process;
const events = new Emitter();
const canvases = new Map<number, object>();
const waiting = new Map<number, (reply: Reply) => void>();
const base = /^(blob|data):/.test(start.url) ? start.base : start.url;
let handled = 0;
let lastRequest = 0;
let isStatusDue = false;

const tell = (message: ToPage, transfers: never[] = []): void => port.postMessage(message, transfers);
const resolve = (location: unknown): string => new URL(String(location), base).href;

function sendPictures(): void {
  for (const [canvas, drawn] of canvases) {
    const surface = surfaceOf(drawn)!;
    if (surface.hasContext) tell({ kind: 'picture', canvas, bitmap: surface.read() });
  }
}

/** Two turns later, so that promises and a scheduler's next task have had their say. */
function sendStatusSoon(): void {
  if (isStatusDue) return;
  isStatusDue = true;
  real.setImmediate(real.setImmediate, () => {
    isStatusDue = false;
    sendPictures();
    const timers = { hasShortTimers: awaitedTimers.size > 0, hasTimers: allTimers.size > 0 };
    tell({ kind: 'status', handled, isLoading: work.pending.size > 0, ...timers });
  });
}

function answerIn(reply: Reply): Answer {
  if (reply.error !== undefined) throw new TypeError(reply.error);
  noteDownload(reply.answer.url, reply.answer.bytes);
  return reply.answer;
}

const blobAt = (url: string): Blob | undefined =>
  url.startsWith('blob:') ? (resolveObjectURL(url) as Blob) : undefined;

function ask(url: string, question: Question): Promise<Answer> {
  const id = ++lastRequest;
  tell({ kind: 'request', id, url, question, blob: blobAt(url) });
  return track(url, new Promise<Reply>((settle) => waiting.set(id, settle)).then(answerIn));
}

function askNow(url: string, question: Question): Answer {
  Atomics.store(start.signal, 0, 0);
  tell({ kind: 'request', url, question, blob: blobAt(url) });
  Atomics.wait(start.signal, 0, 0);
  return answerIn(receiveMessageOnPort(start.replies)!.message);
}

const scripts = new Scripts((url) => new TextDecoder().decode(bytesOrThrow(askNow(url, { isCode: true }))), base);

function reportError(error: unknown, isFatal = false): void {
  const { message = String(error), stack } = Object(error) as Partial<Error>;
  const event = new PlainEvent('error', { message, error });
  if (events.deliver(event, {}) && event.defaultPrevented) return;
  if (Reflect.get(globalThis, 'onerror')?.call(globalThis, message, start.url, 0, 0, error as Error) === true) return;
  tell({ kind: 'error', message, stack, isFatal });
  sendStatusSoon();
}

function receive(message: ToWorker): void {
  handled++;
  sendStatusSoon();
  if (message.kind === 'message') {
    const details = unpack(message, (id, canvas) => canvases.set(id, canvas));
    events.deliver(new PlainEvent('message', { ...details, origin: '' }), globalThis);
  } else {
    waiting.get(message.id)!(message.reply);
    waiting.delete(message.id);
  }
}

function defineScope(): void {
  const WorkerGlobalScope = Object.defineProperty(function WorkerGlobalScope() {}, Symbol.hasInstance, {
    value: (value: unknown) => value === globalThis,
  });
  const members = {
    self: globalThis,
    name: start.name,
    location: new URL(start.url),
    origin: new URL(start.base).origin,
    navigator: { userAgent: start.userAgent, platform: '', language: 'en-US', hardwareConcurrency: 2 },
    WorkerGlobalScope,
    DedicatedWorkerGlobalScope: WorkerGlobalScope,
    onmessage: null,
    onerror: null,
    addEventListener: events.addEventListener.bind(events),
    removeEventListener: events.removeEventListener.bind(events),
    dispatchEvent: (event: Event) => (events.deliver(event, globalThis), !event.defaultPrevented),
    postMessage(message: unknown, options?: unknown) {
      const [packed, transfers] = pack(message, options);
      sendPictures();
      tell({ kind: 'message', ...packed }, transfers);
    },
    importScripts(...locations: unknown[]) {
      if (start.isModule) throw new TypeError('A module worker cannot call importScripts.');
      for (const url of locations.map(resolve)) scripts.runClassic(url);
    },
    close: () => void real.setImmediate(() => host.exit()),
    fetch: async (...given: FetchArguments) => fetchBy(ask, resolve(locationOf(given[0])), given),
    XMLHttpRequest: requestClass({ resolve, ask, askNow }),
    // Scripts that find Node's version go for its files with `require`. Our own dependencies need the rest.
    process: Object.create(host, {
      versions: { value: {} },
      browser: { value: true },
      [Symbol.toStringTag]: { value: 'Object' },
    }),
  };
  for (const [name, value] of Object.entries(members)) define(globalThis, name, value);
  resolveRequests(globalThis, resolve);
  for (const method of ['log', 'info', 'debug', 'warn', 'error'] as 'log'[])
    console[method] = (...given) => tell({ kind: 'console', method, text: format(...given) });
}

installCanvasGlobals(globalThis, start.webgl);
installDrawing(globalThis);
defineScope();
watchActivity(globalThis, LONGEST_AWAITED_TIMER);
const clock = new Clock(globalThis, sendStatusSoon);
work.onChange = sendStatusSoon;
failureListeners.add((name, message) => tell({ kind: 'failed asset', name, message }));
host.on('uncaughtException', (error) => reportError(error));
host.on('unhandledRejection', (reason) => console.error('Uncaught (in promise) in a worker:', reason));

async function run(): Promise<void> {
  const end = beginWork('the script');
  // As in a browser, messages wait for the script. Replies cannot, since a module may await one.
  let held: ToWorker[] | null = [];
  port.on('message', (message: ToWorker) =>
    held && message.kind === 'message' ? held.push(message) : receive(message),
  );
  try {
    if (start.isModule) await scripts.import(start.url, start.url);
    else scripts.runClassic(start.url);
  } catch (error) {
    reportError(error, true);
  }
  const early = held;
  held = null;
  early.forEach(receive);
  // A first frame counts as part of starting.
  if (clock.hasRequests) requestAnimationFrame(end);
  else end();
}

void run();
