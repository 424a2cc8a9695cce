// Where a native program made its calls. An address becomes a file and line only when somebody is told of the call.
import { CallSite } from '../../engine/model/call-site.js';
import type { Watcher } from './watcher.js';

interface Module {
  readonly start: number;
  readonly end: number;
  readonly bias: number;
  readonly path: string;
}

class NativeSite extends CallSite {
  private found: string[] | undefined;

  constructor(private readonly find: () => string[]) {
    super(null);
  }

  override get frames(): string[] {
    return (this.found ??= this.find());
  }
}

export class Sites {
  private readonly modules: Module[] = [];
  private readonly sites = new Map<number, CallSite>();

  constructor(private readonly watcher: Watcher) {}

  describeModule(module: Module): void {
    this.modules.push(module);
  }

  name(site: number, place: string): void {
    this.sites.set(site, new NativeSite(() => [place]));
  }

  /** The same object for the same address. */
  at(address: number): CallSite {
    let site = this.sites.get(address);
    if (site === undefined) {
      const module = this.modules.findLast(({ start, end }) => address >= start && address < end);
      site = new NativeSite(() => (module ? this.watcher.locate(module.path, address - module.bias) : []));
      this.sites.set(address, site);
    }
    return site;
  }
}
