// Runs C as tutorials have it: a few calls, or a whole program. All of it is read and checked before any of it runs.
import { SnippetError } from './error.js';
import { Exit, Machine, type Host } from './machine.js';
import { preprocess } from './preprocessor.js';
import { StatementReader } from './statements.js';
import { TokenStream } from './tokens.js';

export { SnippetError, type Host };

/** Reading and running both throw `SnippetError`. Running gives the status of `main` or `exit`. */
export function readSnippet(source: string): (host: Host) => number {
  const tokens = new TokenStream(preprocess(source));
  const machine = new Machine(tokens.has('glfwCreateWindow'));
  const program = new StatementReader(tokens, machine).program();
  return (host) => {
    machine.host = host;
    try {
      return program();
    } catch (error) {
      if (error instanceof Exit) return error.status;
      throw error;
    }
  };
}
