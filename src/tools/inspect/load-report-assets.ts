import * as assets from '../../generated/report-assets.js';

/** The build puts `scripts/build/report-assets.ts` in the place of this, so that they load on demand. */
export function loadReportAssets(): typeof assets {
  return assets;
}
