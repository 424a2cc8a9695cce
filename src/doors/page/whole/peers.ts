// The libraries that a whole page is made of. They are optional peer dependencies.
import { createRequire } from 'node:module';
import { hostScope } from '../host.node.js';

export const FONT_PACKAGES = ['@fontsource/arimo', '@fontsource/tinos', '@fontsource/cousine'];

/** Node's own loader: Jest's would load jsdom anew for each file, and cannot load its later versions at all. */
function loaders(): NodeJS.Require[] {
  const { process: host } = hostScope();
  const native = host.getBuiltinModule?.('node:module') ?? host.mainModule?.require('node:module');
  return [import.meta.url, `${process.cwd()}/`].map((base) => (native?.createRequire ?? createRequire)(base));
}

function locate(name: string): string | undefined {
  for (const loader of loaders()) {
    try {
      return loader.resolve(name);
    } catch {
      // The next place may have it.
    }
  }
  return undefined;
}

export function requirePeers(names: string[]): void {
  const missing = names.filter((name) => !locate(name));
  if (missing.length === 0) return;
  const versioned = missing.map((name) => (name === 'jsdom' ? 'jsdom@26' : name));
  throw new Error(`installPage needs ${missing.join(', ')}. Run: npm install --save-dev ${versioned.join(' ')}`);
}

export function peerFile(name: string): string {
  requirePeers([name]);
  return locate(name)!;
}

export function loadPeer<Library>(name: string): Library {
  return loaders()[0](peerFile(name));
}
