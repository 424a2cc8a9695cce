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

/** For what only a real compiler can read. */
export function beyondReach(place: Place, problem: string): never {
  const advice =
    'Compile the program, and run it with glassbox exec --report report.html -- ./program, which shows the same views';
  throw new SnippetError(place, `${problem}. ${advice}`);
}
