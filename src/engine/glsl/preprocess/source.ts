import type { Position, Rejection } from '../diagnostics.js';

/** From `offset` on, lines are numbered from `line` in string `sourceString`. */
interface LineMark {
  offset: number;
  line: number;
  sourceString: number;
}

/** The number of leading items that pass `test`, in a list where all such items come first. */
function countLeading<T>(items: readonly T[], test: (item: T) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * A shader's text, made ready for scanning. Everything else in the compiler refers to a place by one integer, an
 * offset into `text`; lines and columns are worked out here, only when something asks.
 */
export class SourceText {
  /** With continued lines joined, comments blanked, and every line ended by "\n". */
  readonly text: string;
  /** Where a comment starts that never ends. */
  unterminatedComment = -1;
  readonly original: string;
  /** Where a line continuation was cut out of `text`, and the length of all cuts so far. */
  private readonly cuts: { at: number; total: number }[] = [];
  private readonly stringStarts: number[] = [];
  private readonly directives: LineMark[] = [];
  private lineStarts: number[] | undefined;

  constructor(readonly strings: readonly string[]) {
    let offset = 0;
    for (const string of strings) {
      this.stringStarts.push(offset);
      offset += string.length;
    }
    this.original = strings.join('');
    let text = this.original;
    if (text.includes('\\')) text = this.joinContinuedLines(text);
    if (text.includes('\r')) text = text.replace(/\r\n?/g, (ending) => (ending.length === 2 ? ' \n' : '\n'));
    this.text = text.replace(/\/\/[^\n]*|\/\*[^]*?(\*\/|$)/g, (comment, close: string | undefined, at: number) => {
      if (close === '') this.unterminatedComment = at;
      return ' '.repeat(comment.length);
    });
  }

  private joinContinuedLines(text: string): string {
    let total = 0;
    return text.replace(/\\(?:\r\n?|\n)/g, (cut, at: number) => {
      this.cuts.push({ at: at - total, total: total + cut.length });
      total += cut.length;
      return '';
    });
  }

  /** Applies `#line` to the line that starts at `at`. */
  renumber(at: number, line: number, sourceString: number): void {
    this.directives.push({ offset: this.originalOffset(at), line, sourceString });
  }

  position(at: number): Position {
    const offset = this.originalOffset(at);
    const starts = (this.lineStarts ??= this.findLineStarts());
    const lineOf = (place: number): number => countLeading(starts, (start) => start <= place) - 1;
    const mark = this.markBefore(offset);
    const physicalLine = lineOf(offset);
    return {
      sourceString: mark.sourceString,
      line: mark.line + physicalLine - lineOf(mark.offset),
      column: offset - starts[physicalLine] + 1,
      offset,
    };
  }

  locate(rejection: Rejection): Position | undefined {
    return rejection.at < 0 ? undefined : this.position(rejection.at);
  }

  /** Each source string starts at line 1, and takes the number after the previous string's (§3.3). */
  private markBefore(offset: number): LineMark {
    const stringOf = (place: number): number => Math.max(0, countLeading(this.stringStarts, (at) => at <= place) - 1);
    const string = stringOf(offset);
    const start = this.stringStarts[string] ?? 0;
    const directive = this.directives[countLeading(this.directives, (mark) => mark.offset <= offset) - 1];
    if (!directive) return { offset: start, line: 1, sourceString: string };
    if (directive.offset >= start) return directive;
    return { offset: start, line: 1, sourceString: directive.sourceString + string - stringOf(directive.offset) };
  }

  private originalOffset(at: number): number {
    const count = countLeading(this.cuts, (cut) => cut.at <= at);
    return count === 0 ? at : at + this.cuts[count - 1].total;
  }

  private findLineStarts(): number[] {
    const starts = [0];
    for (const match of this.original.matchAll(/\r\n?|\n/g)) starts.push(match.index + match[0].length);
    return starts;
  }
}
