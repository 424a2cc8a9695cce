// `fetch` and `Request`, for the page and for its workers.
import { STATUS_CODES } from 'node:http';
import type { Scope } from '../../../webgl/realm.js';
import { define, wrapLazily } from '../../define.js';
import { throwIfAborted, withHostSignal, withoutFileFetches } from '../../fetch.js';
import { track } from '../../work.js';
import type { Answer, Question } from './server.js';

export type Ask = (url: string, question: Question) => Promise<Answer>;
export type FetchArguments = Parameters<typeof fetch>;

const BODY_READERS = ['arrayBuffer', 'blob', 'json', 'text'] as const;

export const locationOf = (input: FetchArguments[0]): string => (input as Request)?.url ?? String(input);

export const statusTextOf = ({ status }: Answer): string => STATUS_CODES[status] ?? '';

/** Reading the body is work that a test waits for. */
export function tracked(response: Response): Response {
  for (const name of BODY_READERS) {
    const read: unknown = response?.[name];
    if (typeof read === 'function')
      define(response, name, () => track(`the body of ${response.url}`, read.call(response)));
  }
  return response;
}

function pairsOf(headers: HeadersInit = {}): [string, string][] {
  const pairs = Symbol.iterator in headers ? [...(headers as Headers)] : Object.entries(headers);
  return pairs.map(([name, value]) => [name, String(value)]);
}

export async function fetchBy(ask: Ask, url: string, [input, options]: FetchArguments): Promise<Response> {
  const request: Partial<Request> = typeof input === 'object' ? (input as Request) : {};
  const { method = request.method ?? 'GET', signal = request.signal, headers = request.headers } = options ?? {};
  throwIfAborted(signal);
  const body = options?.body ?? (request.body ? await request.arrayBuffer!() : undefined);
  const answer = await ask(url, { method: method.toUpperCase(), headers: pairsOf(headers), body });
  throwIfAborted(signal);
  const content = [204, 205, 304].includes(answer.status) ? null : (answer.problem ?? answer.bytes);
  const details = { status: answer.status, statusText: statusTextOf(answer), headers: answer.headers };
  const response = new Response((answer.bytes.length > 0 ? answer.bytes : content) as BodyInit, details);
  return tracked(Object.defineProperty(response, 'url', { value: url }));
}

/** Node's `Request` has no address to resolve against. */
export function resolveRequests(scope: Scope, resolve: (location: unknown) => string): void {
  wrapLazily<typeof Request>(scope, 'Request', (Wrapped) => {
    const Original = withoutFileFetches(Wrapped);
    return new Proxy(Original, {
      construct(_, [input, options], target) {
        const location = typeof input?.url === 'string' ? input : resolve(input);
        return Reflect.construct(Original, [location, 'happyDOM' in scope ? options : withHostSignal(options)], target);
      },
    });
  });
}
