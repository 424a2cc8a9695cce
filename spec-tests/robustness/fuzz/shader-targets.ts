// GLSL and the preprocessor. Whatever links is also drawn with, since code is generated only then.
import { readFileSync } from 'node:fs';
import { createContext } from '../../../src/doors/desktop/index.js';
import { fuzzCases, type FuzzCase, parsePrograms, runFuzzCase, seedPrograms } from '../../glsl/fuzzing.js';
import { randomProgram } from '../../glsl/random-shaders.js';
import type { Random } from './random.js';
import { bindBuffers, drawScene, setUniforms, useShaders } from './scene.js';
import { OPTIONS, type Trial } from './trial.js';

type Shaders = FuzzCase['shaders'];

const ODD_TOKENS =
  'discard; break; continue; return; barrier(); while(true) for(;;) if(true) else EmitVertex(); /0 %0 [-1] ( ) { } -'.split(
    ' ',
  );
const STARTS = [
  '#define ',
  '#define F(A,B) ',
  '#define G(A) ',
  '#define A ',
  '#define B ',
  '#undef ',
  '#if ',
  '#ifdef ',
  '#elif ',
  '#else',
  '#endif',
  '#line ',
  '#error ',
  '#pragma ',
  '#extension ',
  '#version ',
  '#',
  '',
  '',
];
const WORDS =
  'A B F G F( G( ( ) , ## # defined 0 1 -1 2147483648 0x 09 - ! ~ / % << >> && ? : \\ /* */ // \r \t __LINE__ __FILE__ all enable x; é \ud800 \0 "'.split(
    ' ',
  );

let programs: Shaders[] | undefined;

/** The compiler's seeds, which use most of the language, and some that stress drawing. */
export function programsToDraw(): Shaders[] {
  return (programs ??= [
    ...seedPrograms(),
    ...parsePrograms(readFileSync(new URL('draw-seeds.txt', import.meta.url), 'utf8')),
  ]);
}

function compileAndDraw(trial: Trial, input: FuzzCase): void {
  for (const { stage, source } of input.shaders) trial.trace?.(`---- ${stage}\n${source}`);
  if (!runFuzzCase(input)) return;
  const { random } = trial;
  const context = createContext({
    ...OPTIONS,
    width: 9,
    height: 7,
    samples: random.pick([0, 0, 4]),
    debug: random.oneIn(2),
  });
  const gl = trial.watched(context);
  const program = useShaders(gl, input.shaders);
  if (program !== 0) {
    bindBuffers(gl, random);
    setUniforms(gl, random, program);
    for (const capability of [gl.BLEND, gl.DEPTH_TEST, gl.CLIP_DISTANCE1]) if (random.oneIn(3)) gl.enable(capability);
    if (drawScene(gl, random)) trial.reached.add('drew');
    gl.finish();
  }
  context.destroy();
}

function mutatedProgram(random: Random): Shaders {
  const shaders = random.pick(programsToDraw()).map((shader) => ({ ...shader }));
  const victim = random.pick(shaders);
  victim.source = random.mutate(victim.source, ODD_TOKENS);
  return shaders;
}

export function fuzzGlsl(trial: Trial): void {
  const { random, seed } = trial;
  if (random.oneIn(30)) {
    const source = `#version 450\n${randomProgram(seed, true)}\nout vec4 color; void main() { color = vec4(result(uint(gl_FragCoord.x))); }`;
    return compileAndDraw(trial, { shaders: [{ stage: 'fragment', source }], options: {} });
  }
  const cases = fuzzCases(seed);
  for (let count = 0; count < 2; count++) compileAndDraw(trial, cases.next().value);
  for (let count = 0; count < 3; count++) compileAndDraw(trial, { shaders: mutatedProgram(random), options: {} });
}

export function fuzzPreprocessor(trial: Trial): void {
  const { random } = trial;
  const line = (): string =>
    random.pick(STARTS) +
    Array.from({ length: random.below(8) }, () => random.pick(WORDS)).join(random.pick([' ', ' ', '']));
  for (let count = 0; count < 40; count++) {
    const version = random.pick(['', '#version 100\n', '#version 300 es\n', '#version 450\n']);
    const lines = Array.from({ length: random.below(8) }, line).join('\n');
    const source = `${version}${random.oneIn(4) ? random.mutate(lines, WORDS) : lines}\nvoid main() {}`;
    trial.trace?.(JSON.stringify(source));
    if (runFuzzCase({ shaders: [{ stage: 'vertex', source }], options: {} })) trial.reached.add('linked');
  }
}
