// Runs the classic scripts and the modules of a worker.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import * as vm from 'node:vm';
import { nameOf } from '../../images/load.js';
import { track } from '../../work.js';

export class Scripts {
  private readonly modules = new Map<string, vm.Module>();
  private linking: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly read: (url: string) => string,
    /** For a script whose own URL cannot be one. */
    private readonly base: string,
  ) {}

  runClassic(url: string): void {
    const importModuleDynamically = (specifier: string): Promise<vm.Module> => this.import(specifier, url);
    new vm.Script(this.read(url), { filename: nameOf(url), importModuleDynamically }).runInThisContext();
  }

  /** A bare name is an installed package, as a bundler would have it. */
  private resolve(specifier: string, importer: string): string {
    if (/^(\.{0,2}\/|[a-z]+:)/.test(specifier))
      return new URL(specifier, /^(blob|data):/.test(importer) ? this.base : importer).href;
    const from = importer.startsWith('file:') ? importer : `${process.cwd()}/`;
    return `package:${specifier} ${from}`;
  }

  /** Node loads a package, since it may be CommonJS. */
  private async loadPackage(specifier: string, from: string): Promise<vm.Module> {
    const options = { filename: from, importModuleDynamically: vm.constants.USE_MAIN_CONTEXT_DEFAULT_LOADER };
    const loading = vm.runInThisContext(`import(${JSON.stringify(specifier)})`, options) as Promise<object>;
    const exported = await loading.catch(() => import(pathToFileURL(createRequire(from).resolve(specifier)).href));
    return new vm.SyntheticModule(Object.keys(exported), function () {
      for (const [name, value] of Object.entries(exported)) this.setExport(name, value);
    });
  }

  private async moduleAt(url: string): Promise<vm.Module> {
    const known = this.modules.get(url);
    if (known) return known;
    const [, name, from] = /^package:(\S+) (.*)$/.exec(url) ?? [];
    const module = name
      ? await this.loadPackage(name, from)
      : new vm.SourceTextModule(this.read(url), {
          identifier: url,
          initializeImportMeta: (meta) => Object.assign(meta, { url, resolve: (to: string) => this.resolve(to, url) }),
          importModuleDynamically: (specifier) => this.import(specifier, url),
        });
    this.modules.set(url, module);
    return module;
  }

  async import(specifier: string, importer: string): Promise<vm.Module> {
    // Two graphs that share a module cannot be linked at once.
    const linked = this.linking.then(async () => {
      const module = await this.moduleAt(this.resolve(specifier, importer));
      if (module.status === 'unlinked')
        await module.link((name, { identifier }) => this.moduleAt(this.resolve(name, identifier)));
      return module;
    });
    this.linking = linked.catch(() => {});
    const module = await track(specifier, linked);
    await module.evaluate();
    return module;
  }
}
