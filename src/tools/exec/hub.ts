// Where the engines of one command report. They connect by name, since a child may have closed what it inherited.
import { mkdtempSync, rmdirSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { isAbsolute, join } from 'node:path';
import { pidSpace, receiveNews, type Listener } from './news.js';
import type { HubAddress } from './settings.js';
import type { Process, Tally } from './tally.js';
import { printLine } from './terminal.js';

/** The address of a Unix socket has room for 107 bytes. */
const LONGEST_PARENT = 80;
const MILLISECONDS_FOR_THE_REST = 1000;

/** Only its owner can enter it, and so only they can connect to a socket there. */
function makePrivateFolder(): string | null {
  for (const parent of [process.env.TMPDIR, '/tmp', process.env.XDG_RUNTIME_DIR, '/dev/shm']) {
    try {
      if (parent && isAbsolute(parent) && Buffer.byteLength(parent) <= LONGEST_PARENT)
        return mkdtempSync(join(parent, 'glassbox-'));
    } catch {
      continue;
    }
  }
  return null;
}

/** With nowhere to write, the socket is an abstract one. That has no owner, so a secret keeps strangers unheard. */
function abstractAddress(): HubAddress {
  return { path: `\0glassbox-${crypto.randomUUID()}`, token: crypto.randomUUID() };
}

export class Hub {
  folder: string | null = makePrivateFolder();
  address: HubAddress = this.folder ? { path: join(this.folder, 'socket'), token: 'glassbox' } : abstractAddress();
  private readonly server = createServer((socket) => this.accept(socket));
  private readonly sockets = new Set<Socket>();
  private readonly engines = new Map<Socket, Process>();
  private onClose = (): void => {};

  constructor(private readonly tally: Tally) {
    this.server.on('error', () => {}).listen(this.address.path);
    if (this.server.listening || !this.folder) return;
    // Some file systems cannot hold a socket.
    this.removeFolder();
    this.address = abstractAddress();
    this.server.listen(this.address.path);
  }

  private accept(socket: Socket): void {
    let listener: Listener | undefined;
    let canSignal = false;
    this.sockets.add(socket);
    receiveNews(socket, this.address.token, (news, bytes) => {
      if (news.kind !== 'hello') return listener!(news, bytes);
      const followed = this.tally.follow(news.program);
      listener = followed.listener;
      canSignal = news.pidSpace === pidSpace();
      this.engines.set(socket, followed.process);
    });
    socket.on('error', () => {});
    socket.on('close', () => {
      const served = this.engines.get(socket);
      this.sockets.delete(socket);
      this.engines.delete(socket);
      if (served?.result === null) this.mourn(served, canSignal);
      this.onClose();
    });
  }

  /** The program would notice too, but only at its next call that waits. */
  private mourn({ name, pid }: Process, canSignal: boolean): void {
    printLine(`glassbox: the engine of ${name} has died, so the program cannot go on`);
    try {
      if (canSignal) process.kill(pid, 'SIGKILL');
    } catch {
      // It has noticed already.
    }
  }

  get drawing(): Process[] {
    return [...this.engines.values()].filter(({ result }) => result === null);
  }

  /** Has each engine end its program, and report. */
  stopEngines(): void {
    for (const socket of this.engines.keys()) socket.write('stop');
  }

  /** Settles once every engine that has made a context is gone. */
  async idle(): Promise<void> {
    // A connection that is already waiting takes one turn to be accepted, and another to be read.
    for (let turn = 0; turn < 3; turn++) await new Promise(setImmediate);
    const nextClose = (): Promise<void> => new Promise((settle) => (this.onClose = settle));
    while (this.engines.size > 0) await nextClose();
    if (this.sockets.size === 0) return;
    // The rest are keepers of an Xvfb, and engines that were never used. They are about to go too.
    const impatience = setInterval(() => {
      for (const socket of this.sockets) if (!this.engines.has(socket)) socket.destroy();
    }, MILLISECONDS_FOR_THE_REST);
    while (this.sockets.size > 0) await nextClose();
    clearInterval(impatience);
  }

  private removeFolder(): void {
    try {
      if (this.folder) rmdirSync(this.folder);
    } catch {
      // The program has tidied it away, or put something of its own there.
    }
    this.folder = null;
  }

  close(): void {
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
    this.removeFolder();
  }
}
