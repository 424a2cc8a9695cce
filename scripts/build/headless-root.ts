/**
 * Installed under the name `gl`, the package's root is what `require('gl')` gives. So the root is also headless-gl's
 * function, and loads WebGL when it is first used as that. This ends a CommonJS file; `load` is an expression there.
 */
export function actAsHeadless(load: string, classes: readonly string[]): string {
  return `
    module.exports = Object.assign(function createGL(...given) { return ${load}(...given); }, module.exports);
    for (const name of ${JSON.stringify(classes)})
      Object.defineProperty(module.exports, name, { configurable: true, get: () => ${load}[name] });`;
}

/** What an entry exports beside its default. */
export function namedExports({ exports }: { exports: readonly string[] }): string[] {
  return exports.filter((name) => name !== 'default');
}
