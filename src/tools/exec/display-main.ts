// Keeps an Xvfb for one process that asked for an X display when there was none. native/program/headless starts it, and
// reads DISPLAY and XAUTHORITY from the socket that it inherits. When that closes, the server and its cookie go.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect, Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import type { EngineSettings } from './settings.js';
import { printLine } from './terminal.js';

const LIFELINE = 3;
const ANY_ADDRESS = 0xffff;
const SCREEN = '2560x1600x24';
const MILLISECONDS_TO_END_IN = 2000;

const NO_XVFB = `the program asks for an X display, and there is none. Install Xvfb, which is then started when needed:
  apt install xvfb, or dnf install xorg-x11-server-Xvfb, or pacman -S xorg-server-xvfb`;

/** One entry of an X authority file, for any display. */
function authorityEntry(): Buffer {
  const word = (value: number): Buffer => Buffer.from([value >> 8, value & 0xff]);
  const fields = [Buffer.alloc(0), Buffer.alloc(0), Buffer.from('MIT-MAGIC-COOKIE-1'), randomBytes(16)];
  return Buffer.concat([word(ANY_ADDRESS), ...fields.flatMap((field) => [word(field.length), field])]);
}

async function keepServer(program: Socket, authority: string): Promise<void> {
  writeFileSync(authority, authorityEntry(), { mode: 0o600 });
  // What is left to listen on is an abstract socket, which leaves no file behind.
  const listening = ['-displayfd', '3', '-nolisten', 'tcp', '-nolisten', 'unix', '-auth', authority];
  const server = spawn('Xvfb', [...listening, '-noreset', '-screen', '0', SCREEN], {
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
  });
  let [log, announced, isWanted] = ['', '', true];
  server.stderr!.on('data', (text) => (log = (log + text).slice(-2000)));
  (server.stdio[3] as Readable).on('data', (text) => {
    announced += text;
    if (announced.endsWith('\n')) program.write(`:${announced}${authority}\n`);
  });
  function dismiss(): void {
    isWanted = false;
    server.kill();
    setTimeout(() => server.kill('SIGKILL'), MILLISECONDS_TO_END_IN);
  }
  program.on('end', dismiss).on('error', dismiss).resume();
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, dismiss);
  // `exec` waits for this connection to close, so that the server is gone when the command is.
  const { hub }: EngineSettings = JSON.parse(process.env.GLASSBOX_OPTIONS ?? '{}');
  if (hub)
    connect(hub.path)
      .on('end', dismiss)
      .on('error', () => {})
      .resume();
  await once(server, 'close');
  if (isWanted) printLine(`glassbox: Xvfb has stopped.\n${log}`.trim());
}

async function main(): Promise<void> {
  const program = new Socket({ fd: LIFELINE, allowHalfOpen: true });
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(tmpdir(), 'glassbox-'));
    await keepServer(program, join(folder, 'Xauthority'));
  } catch (error) {
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    printLine(`glassbox: ${code === 'ENOENT' && syscall === 'spawn Xvfb' ? NO_XVFB : `cannot start Xvfb: ${message}`}`);
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

void main().then(() => process.exit());
