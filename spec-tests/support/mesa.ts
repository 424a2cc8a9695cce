// Mesa's llvmpipe behind this project's own API, so that one test or scene runs on both.
import type { GLContext } from '../../src/doors/desktop/index.js';
import * as GL from '../../src/generated/constants.js';
import * as ES from '../../src/generated/es/constants.js';
import { ES_ALIASES } from '../../src/generated/es/tables.js';
import { loadEgl, type Egl, type NativeContext } from './mesa-egl.js';
import { bindCommand, SIGNATURES } from './mesa-marshal.js';

export interface MesaOptions {
  width?: number;
  height?: number;
  samples?: number;
  debug?: boolean;
  profile?: string;
  /** Mesa gives its highest version whichever is asked for. */
  version?: string;
  share?: GLContext | null;
}

class MesaContext {
  constructor(
    readonly egl: Egl,
    readonly native: NativeContext,
  ) {}

  destroy(): void {
    this.egl.destroy(this.native);
  }
}

Object.assign(MesaContext.prototype, GL, ES);
for (const [alias, name] of ES_ALIASES) {
  Object.defineProperty(MesaContext.prototype, alias, {
    get() {
      return this[name];
    },
  });
}
for (const name of Object.keys(SIGNATURES)) {
  // Each command is looked up on first use, and then replaces its getter.
  Object.defineProperty(MesaContext.prototype, name, {
    configurable: true,
    get(this: MesaContext) {
      const value = bindCommand(this.egl, name);
      Object.defineProperty(MesaContext.prototype, name, { value, writable: true });
      return value;
    },
  });
}

/** For `describe.skipIf(!hasMesa())`. With GLASSBOX_REQUIRE_PEERS=1 a missing Mesa is an error instead. */
export function hasMesa(): boolean {
  const egl = loadEgl();
  if (egl instanceof Error && process.env.GLASSBOX_REQUIRE_PEERS === '1') throw egl;
  return !(egl instanceof Error);
}

/** Arguments are not checked as they are by `createContext`: an array that is too short crashes the process. */
export function createMesaContext(options: MesaOptions = {}): GLContext {
  const egl = loadEgl();
  if (egl instanceof Error) throw egl;
  const { width = 300, height = 150, samples = 0, debug = false, profile } = options;
  const share = (options.share as MesaContext | null | undefined)?.native ?? null;
  return new MesaContext(egl, egl.create({ width, height, samples, debug, profile, share })) as unknown as GLContext;
}
