import type { Diagnostic } from '../../engine/glsl/index.js';
import type { Stage } from '../../engine/ir/shader.js';
import { printable } from './usage-error.js';

export interface ShaderFile {
  path: string;
  /** Its lines end in "\n". */
  text: string;
  stage: Stage;
}

/** Of a long line, this many characters are shown on each side of the place. */
const CONTEXT = 100;

/** `file:line:column: severity: message`, then the line with a caret. Lines are the file's own, whatever `#line` says. */
export function formatDiagnostic({ severity, message, position }: Diagnostic, file: ShaderFile | null): string {
  if (!file || !position) return printable(`${file?.path ?? 'link'}: ${severity}: ${message}`);
  const linesBefore = file.text.slice(0, position.offset).split('\n');
  const line = String(linesBefore.length);
  const before = [...linesBefore[linesBefore.length - 1]];
  const [after] = file.text.slice(position.offset, position.offset + CONTEXT).split('\n');
  const shown = printable(before.slice(-CONTEXT).join(''));
  return [
    printable(`${file.path}:${line}:${before.length + 1}: ${severity}: ${message}`),
    `  ${line} | ${shown}${printable(after)}`,
    `  ${' '.repeat(line.length)} | ${shown.replace(/[^\t]/gu, ' ')}^`,
  ].join('\n');
}
