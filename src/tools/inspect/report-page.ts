import { writeFile, type Stored } from './format/file.js';
import { loadReportAssets } from './load-report-assets.js';

/** Of work and data, for a recording that is made for its page: a browser must hold it all as text. */
export const MOST_BYTES_OF_A_REPORT = 256 << 20;

/** A multiple of three, so that pieces of base64 can be joined. */
const PIECE_BYTES = 3 * 8192;

function base64Of(bytes: Uint8Array): string {
  const pieces: string[] = [];
  for (let at = 0; at < bytes.length; at += PIECE_BYTES)
    pieces.push(btoa(Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + PIECE_BYTES))));
  return pieces.join('');
}

/** One page that needs nothing else. All that came from the program is in base64, or in JSON with no `<` left to end it. */
export function reportPage(stored: Stored): string {
  const json = JSON.stringify(stored.log).replaceAll('<', '\\u003c');
  const work = writeFile({ ...stored, log: null as never });
  const { REPORT_SCRIPT, REPORT_STYLE, REPORT_WORKER } = loadReportAssets();
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval'; worker-src blob:; style-src 'unsafe-inline'; img-src data:">
<title>glassbox-gl report</title>
<link rel="icon" href="data:,">
<style>${REPORT_STYLE}</style>
<body>
<noscript>This report needs JavaScript.</noscript>
<script type="application/json" id="recording">${json}</script>
<script type="text/plain" id="work">${base64Of(work)}</script>
<script type="text/plain" id="replayer">${REPORT_WORKER}</script>
<script>${REPORT_SCRIPT}</script>
</html>
`;
}
