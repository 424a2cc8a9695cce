export interface Place {
  readonly line: number;
  readonly column: number;
}

/** What a snippet cannot say or do, and where. */
export class SnippetError extends Error {
  readonly line: number;
  readonly column: number;

  constructor({ line, column }: Place, message: string) {
    super(message);
    this.line = line;
    this.column = column;
  }
}
