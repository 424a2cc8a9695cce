// Mutated C snippets, read and run against a context.
import { readFileSync } from 'node:fs';
import { createContext } from '../../../src/doors/desktop/index.js';
import { readSnippet, SnippetError } from '../../../src/tools/snippet/index.js';
import { OPTIONS, type Trial } from './trial.js';

const ODD_TOKENS =
  '& * ** [] [0] [-1] ( ) { } , ; ? : = ++ - ! / % << " \' \\ /* // R"( \n#define \n#if NULL sizeof void char* (int) 0x 1e999 %s %999999999d return break constructor __proto__ glDestroy é \0'.split(
    ' ',
  );

let seeds: string[] | undefined;

export function fuzzSnippet(trial: Trial): void {
  const { random } = trial;
  seeds ??= readFileSync(new URL('snippet-seeds.txt', import.meta.url), 'utf8').split(/^====\n/m);
  for (let count = 0; count < 5; count++) {
    const source = random.mutate(random.pick(seeds), ODD_TOKENS);
    trial.trace?.(source);
    const gl = createContext({ ...OPTIONS, width: 9, height: 7 });
    try {
      readSnippet(source)({ gl, file: 'fuzz.c', mostSeconds: 0.2, print() {} });
      trial.reached.add(source.includes('glDrawArrays') ? 'drew' : 'ran');
    } catch (error) {
      if (!(error instanceof SnippetError)) throw error;
    }
    gl.destroy();
  }
}
