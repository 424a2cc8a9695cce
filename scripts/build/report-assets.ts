// A report holds the engine, so the package has its assets once, in a plain script that Node and browsers can both load.
import { createHash } from 'node:crypto';
import type { Plugin } from 'rollup';

export const REPORT_ASSETS_FILE = 'cjs/report-assets.js';

/** `npm run setup` has made them by now. */
export async function reportAssets(): Promise<{ place: string; script: string }> {
  const json = JSON.stringify({ ...(await import('../../src/generated/report-assets.js')) });
  // Two releases may share a process.
  const digest = createHash('sha1').update(json).digest('hex').slice(0, 8);
  const place = `globalThis[Symbol.for('glassbox-gl.report.${digest}')]`;
  return { place, script: `${place} = ${json};\n` };
}

/** Takes the place of `load-report-assets.ts`. Node loads the script only when a report is made. */
export function sharedReportAssets(platform: 'node' | 'browser'): Plugin {
  const path = `../${REPORT_ASSETS_FILE}`;
  return {
    name: 'shared-report-assets',
    resolveId: (name) => (name === path ? { id: path, external: true } : null),
    async load(id) {
      if (!id.endsWith('load-report-assets.ts')) return null;
      const { place } = await reportAssets();
      return platform === 'node'
        ? `export const loadReportAssets = () => (require('${path}'), ${place});`
        : `import '${path}';\nexport const loadReportAssets = () => ${place};`;
    },
  };
}
