/** A new process that draws a triangle and reads it back, beside one that does nothing. */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { median, milliseconds, printTable, ratio, timeInterleaved } from './measure.js';

const SCRIPT = fileURLToPath(new URL('first-triangle.js', import.meta.url));

interface Report {
  first: number;
  further: number;
  furtherWithNewShaders: number;
  megabytes: number;
}

export function measureStartUp(): void {
  // Variables such as NODE_EXTRA_CA_CERTS slow every start, and would flatter the ratio.
  const node = (...args: string[]): string => execFileSync(process.execPath, args, { encoding: 'utf8', env: {} });
  const [ours, bare] = timeInterleaved([() => node(SCRIPT), () => node('-e', '0')]);
  const reports = Array.from({ length: 9 }, (): Report => JSON.parse(node(SCRIPT, '--report')));
  const typical = (name: keyof Report): number => median(reports.map((report) => report[name]));
  const besideFirst = (name: keyof Report): string[] => [
    milliseconds(typical(name)),
    `${ratio(typical(name) / ours)} the process, ${ratio(typical(name) / typical('first'))} its first context`,
  ];
  printTable(
    'Start-up',
    ['what', 'measured', 'ratio'],
    [
      ['node -e 0', milliseconds(bare)],
      ['new process: import, draw a triangle, read it back', milliseconds(ours), `${ratio(ours / bare)} node -e 0`],
      ['its peak resident memory', `${typical('megabytes').toFixed(0)} MB`],
      ['the first context within it, from createContext to pixels', milliseconds(typical('first'))],
      ['a further context', ...besideFirst('further')],
      ['a further context with new shaders', ...besideFirst('furtherWithNewShaders')],
    ],
  );
}
