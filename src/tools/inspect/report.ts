import type { RecordingData } from './recording-format.js';
import { REPORT_SCRIPT, REPORT_STYLE } from '../../generated/report-assets.js';

/** One page that needs nothing else. All that came from the program is in the JSON, where no `<` is left to end it. */
export function reportPage(recording: RecordingData): string {
  const json = JSON.stringify(recording).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<title>glassbox-gl report</title>
<style>${REPORT_STYLE}</style>
<body>
<noscript>This report needs JavaScript.</noscript>
<script type="application/json" id="recording">${json}</script>
<script>${REPORT_SCRIPT}</script>
</html>
`;
}
