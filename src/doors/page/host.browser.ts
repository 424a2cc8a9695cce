// What host.node.ts does, where nothing is hidden.
import type * as Node from './host.node.js';

export const hostScope: typeof Node.hostScope = () => globalThis;

export const hostBlob: typeof Node.hostBlob = (bytes, type) => new Blob([bytes.slice()], { type });

export const hostUrlClass: typeof Node.hostUrlClass = () => URL;

export const hostAbortController: typeof Node.hostAbortController = () => new AbortController();
