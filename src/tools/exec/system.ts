import { closeSync, openSync, readSync } from 'node:fs';
import { UsageError } from '../cli/usage-error.js';

export interface System {
  readonly platform: string;
  readonly arch: string;
  readonly hasMusl: boolean;
}

const SUPPORTED = 'Native programs need Linux on x64 or arm64, with glibc 2.28 or later.';
const CONTAINER = 'a Linux container, such as the image node:22-slim';
const NAMES: Record<string, string> = { darwin: 'macOS', win32: 'Windows' };

/** Node's own file names its loader near the start. Asking `process.report` would take longer than the rest of `exec`. */
function isNodeLinkedWithMusl(): boolean {
  try {
    const start = Buffer.alloc(4096);
    const descriptor = openSync(process.execPath, 'r');
    readSync(descriptor, start);
    closeSync(descriptor);
    return start.includes('/ld-musl-');
  } catch {
    return false;
  }
}

export function whyUnsupported({ platform, arch, hasMusl }: System): string | null {
  const explain = (here: string, advice: string): string =>
    `this is ${here}. ${SUPPORTED} ${advice} \`glassbox run\` and the JavaScript API work here as they are.`;
  if (platform === 'win32') return explain('Windows', `Use WSL 2, with Node installed inside it, or ${CONTAINER}.`);
  if (platform !== 'linux') return explain(NAMES[platform] ?? platform, `Build and run the program in ${CONTAINER}.`);
  if (arch !== 'x64' && arch !== 'arm64') return explain(`Node for ${arch}`, 'Use such a machine, or emulate one.');
  if (hasMusl) return explain('Linux with musl, as in Alpine', `Use ${CONTAINER}, which has glibc.`);
  return null;
}

export function requireSupportedSystem(): void {
  const { platform, arch } = process;
  const reason = whyUnsupported({ platform, arch, hasMusl: isNodeLinkedWithMusl() });
  if (reason) throw new UsageError(reason);
}
