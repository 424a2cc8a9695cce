import * as assets from '../../generated/report-assets.js';

/** The Node build uses this file's lazy twin. */
export function loadReportAssets(): typeof assets {
  return assets;
}
