// XMLHttpRequest for the page and its workers. That of a DOM library can only go to the network.
import { nameClass } from '../../element.js';
import { Emitter, emit } from '../events.js';
import { statusTextOf, type Ask } from './fetch.js';
import type { Answer, Question } from './server.js';

export interface Transport {
  resolve(location: unknown): string;
  ask: Ask;
  askNow(url: string, question: Question): Answer;
}

const STATES = { UNSENT: 0, OPENED: 1, HEADERS_RECEIVED: 2, LOADING: 3, DONE: 4 };
const EVENTS = ['readystatechange', 'loadstart', 'progress', 'load', 'error', 'abort', 'timeout', 'loadend'];

export function requestClass(transport: Transport): unknown {
  class Request extends Emitter {
    readyState = STATES.UNSENT;
    responseType = '';
    timeout = 0;
    withCredentials = false;
    readonly upload = new Emitter();
    #request = { url: '', method: 'GET', isAsync: true, headers: [] as [string, string][] };
    #answer: Answer | null = null;
    #body: unknown;
    #type: string | null = null;
    /** Stands for the request that is under way. */
    #sending: object | null = null;

    open(method: string, location: unknown, isAsync = true): void {
      this.#request = { url: transport.resolve(location), method: method.toUpperCase(), isAsync, headers: [] };
      this.#answer = this.#sending = null;
      this.#body = undefined;
      this.#enter(STATES.OPENED);
    }

    setRequestHeader(name: string, value: unknown): void {
      this.#request.headers.push([name, String(value)]);
    }

    overrideMimeType(type: string): void {
      this.#type = type;
    }

    send(body?: BodyInit | null): void {
      if (this.readyState !== STATES.OPENED || this.#sending)
        throw new DOMException('XMLHttpRequest: call open before send.', 'InvalidStateError');
      const { url, method, headers, isAsync } = this.#request;
      const question = { method, headers, body: method === 'GET' || method === 'HEAD' ? undefined : body };
      const sending = (this.#sending = {});
      if (!isAsync) return this.#receive(transport.askNow(url, question));
      emit(this, 'loadstart', { loaded: 0, total: 0 });
      const timer =
        this.timeout > 0 && setTimeout(() => this.#sending === sending && this.#end('timeout'), this.timeout);
      void transport
        .ask(url, question)
        .then(
          (answer) => this.#sending === sending && this.#receive(answer),
          () => this.#sending === sending && this.#end('error'),
        )
        .finally(() => timer && clearTimeout(timer));
    }

    abort(): void {
      this.#answer = null;
      if (this.#sending) this.#end('abort');
      if (this.readyState === STATES.DONE) this.readyState = STATES.UNSENT;
    }

    #enter(state: number): void {
      this.readyState = state;
      emit(this, 'readystatechange');
    }

    #receive(answer: Answer): void {
      const sending = this.#sending;
      const progress = { lengthComputable: true, loaded: answer.bytes.length, total: answer.bytes.length };
      this.#answer = answer;
      for (const state of [STATES.HEADERS_RECEIVED, STATES.LOADING]) if (this.#sending === sending) this.#enter(state);
      if (this.#sending === sending) emit(this, 'progress', progress);
      if (this.#sending === sending) this.#end('load', progress);
    }

    #end(type: string, progress: object = { loaded: 0, total: 0 }): void {
      this.#sending = null;
      this.#enter(STATES.DONE);
      emit(this, type, progress);
      emit(this, 'loadend', progress);
    }

    get status(): number {
      return this.#answer?.status ?? 0;
    }

    get statusText(): string {
      return this.#answer ? statusTextOf(this.#answer) : '';
    }

    get responseURL(): string {
      return this.#answer?.url ?? '';
    }

    getResponseHeader(wanted: string): string | null {
      return this.#answer?.headers.find(([name]) => name === wanted.toLowerCase())?.[1] ?? null;
    }

    getAllResponseHeaders(): string {
      return (this.#answer?.headers ?? []).map(([name, value]) => `${name}: ${value}\r\n`).join('');
    }

    get responseText(): string {
      const bytes = this.#answer?.bytes ?? new Uint8Array();
      // Older loaders read binary files as text in this character set.
      if (!this.#type?.includes('x-user-defined')) return new TextDecoder().decode(bytes);
      return Array.from(bytes, (byte) => String.fromCharCode(byte < 0x80 ? byte : 0xf700 + byte)).join('');
    }

    get responseXML(): Document | null {
      const type = this.#type ?? this.getResponseHeader('content-type') ?? '';
      if (this.readyState !== STATES.DONE || !/xml|html/.test(type) || typeof DOMParser !== 'function') return null;
      return new DOMParser().parseFromString(this.responseText, type.includes('html') ? 'text/html' : 'text/xml');
    }

    get response(): unknown {
      if (this.responseType === '' || this.responseType === 'text') return this.responseText;
      return this.#answer && this.readyState === STATES.DONE ? (this.#body ??= this.#parse(this.#answer)) : null;
    }

    #parse({ bytes }: Answer): unknown {
      if (this.responseType === 'document') return this.responseXML;
      const copy = new Uint8Array(new ArrayBuffer(bytes.length));
      copy.set(bytes);
      if (this.responseType === 'arraybuffer') return copy.buffer;
      if (this.responseType === 'blob') return new Blob([copy], { type: this.getResponseHeader('content-type') ?? '' });
      try {
        return JSON.parse(this.responseText);
      } catch {
        return null;
      }
    }
  }
  nameClass(Request, 'XMLHttpRequest');
  Object.assign(Request.prototype, STATES, Object.fromEntries(EVENTS.map((type) => [`on${type}`, null])));
  return Object.assign(Request, STATES);
}
