import { readFileSync } from 'node:fs';
import type { Plugin } from 'esbuild';
import * as constants from '../../src/generated/constants.js';

const VALUES: Record<string, number> = constants;
const NAMESPACE_IMPORT = /^import \* as GL from '[./]*(\w+\/)*constants\.js';$/m;

export const TABLE_NAME = 'gl-constants';
export const TABLE_SOURCE = `export default /* @__PURE__ */ JSON.parse('${JSON.stringify({ ...VALUES })}');`;

/**
 * Replaces each `GL.NAME` with its number, and the constants module with one parsed table. As a namespace it is some
 * two thousand variables and as many getters, which cost a fifth of the time to import the package.
 */
export function withConstantsInlined(source: string): string {
  if (!NAMESPACE_IMPORT.test(source)) return source;
  return source
    .replace(NAMESPACE_IMPORT, `import GL from '${TABLE_NAME}';`)
    .replace(/(?<![\w.]|typeof )GL\.(\w+)/g, (access, name: string) => (name in VALUES ? `(${VALUES[name]})` : access));
}

export const inlineConstants: Plugin = {
  name: 'inline-constants',
  setup(build) {
    build.onResolve({ filter: /^gl-constants$/ }, ({ path }) => ({ path, namespace: 'table', sideEffects: false }));
    build.onLoad({ filter: /./, namespace: 'table' }, () => ({ contents: TABLE_SOURCE }));
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: withConstantsInlined(readFileSync(path, 'utf8')),
      loader: 'ts',
    }));
  },
};
