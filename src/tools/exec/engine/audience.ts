// Who hears an engine: `exec`, or under `env` the engine itself.
import { connect, type Socket } from 'node:net';
import { pidSpace, sendNews, type Listener, type Program } from '../news.js';
import type { EngineSettings, HubAddress, Settings } from '../settings.js';
import { Tally } from '../tally.js';
import { printLine } from '../terminal.js';
import { judge } from '../verdict.js';

export interface Audience {
  /** Set by the engine: it should end its program. */
  onStop?: () => void;
  /** Before anything is told. A process that never draws is of no interest. */
  open(): void;
  tell: Listener;
  /** Gives the code that the program should exit with instead of its own, if any. */
  close(): Promise<number | null>;
}

function alone(settings: Settings, program: Program, greeting?: string): Audience {
  const forProcess = (path?: string): string | undefined => path?.replaceAll('%p', String(program.pid));
  const [png, json, report, record] = [settings.png, settings.json, settings.report, settings.record].map(forProcess);
  const tally = new Tally({ ...settings, png, json, report, record });
  return {
    open: () => greeting && tally.say(greeting),
    tell: tally.follow(program).listener,
    close: () => judge(tally, { code: null, signal: null }),
  };
}

function throughHub(socket: Socket, { token }: HubAddress, program: Program): Audience {
  const audience: Audience = {
    open() {
      socket.write(token);
      sendNews(socket, { kind: 'hello', program, pidSpace: pidSpace() });
    },
    tell: (news, bytes) => sendNews(socket, news, bytes),
    // The socket closes with this process, which is how `exec` knows that it has gone.
    close: () => new Promise((settle) => socket.write('', () => settle(null))),
  };
  socket.on('data', () => audience.onStop?.());
  socket.on('close', () => {
    if (socket.bytesWritten === 0) return;
    printLine(`glassbox: exec has gone, so ${program.name} is ended too`);
    audience.onStop?.();
  });
  return audience;
}

export async function findAudience(settings: EngineSettings, program: Program): Promise<Audience> {
  const { hub, errorExitCode, leaks, quiet } = settings;
  if (!hub) return alone(settings, program);
  const socket = connect(hub.path);
  const isConnected = await new Promise((settle) =>
    socket.on('connect', () => settle(true)).on('error', () => settle(false)),
  );
  if (isConnected) return throughHub(socket, hub, program);
  const greeting = `glassbox: ${program.name} cannot reach exec, so it is judged alone and writes no files`;
  return alone({ errorExitCode, leaks, quiet }, program, greeting);
}
