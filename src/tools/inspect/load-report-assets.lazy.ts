import type * as assets from '../../generated/report-assets.js';

export function loadReportAssets(): typeof assets {
  return import('../../generated/report-assets.js') as unknown as typeof assets;
}
