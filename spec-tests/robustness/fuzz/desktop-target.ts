// Random calls to every desktop command, among draws with a program that runs.
import { createContext } from '../../../src/doors/desktop/index.js';
import type { ParameterSignature } from '../../../src/engine/registry/description.js';
import { SIGNATURES } from '../../../src/generated/signatures.js';
import { populate } from '../../pixels/random-calls.js';
import { bytes, enumFor, numberFor, oddity, text } from './arguments.js';
import type { Random } from './random.js';
import { bindBuffers, drawScene, setUniforms, useShaders } from './scene.js';
import { programsToDraw } from './shader-targets.js';
import { OPTIONS, type Trial } from './trial.js';

const CALLS = 120;
/** A command that fails is tried again with other arguments, since most faults lie behind the validation. */
const ATTEMPTS = 6;
const ALL = Object.keys(SIGNATURES);
/** Each input favours one subject, so that its calls build on each other. */
const SUBJECTS = [
  /[tT]ex|Image|Sampler|pixelStore/,
  /ramebuffer|enderbuffer|clear|Pixels|[dD]rawBuffer/,
  /Buffer/,
  /[dD]raw|dispatch|enable$|Restart|patch/,
  /[vV]ertex(Array|Attrib(.?Pointer|.?Format|Bind|Div)|Buffer|Binding)/,
  /Program|Shader|Subroutine/,
  /Feedback|Quer|Conditional|Sync/,
  /^(enable|viewport|scissor|depth|stencil|blend|polygon|line|point|sample|clip|logic|colorMask|cull|minSample|provok)/,
].map((pattern) => ALL.filter((name) => pattern.test(name)));

interface Scene {
  readonly random: Random;
  readonly program: number;
  readonly syncs: unknown[];
}

function argumentFor(
  { random, program, syncs }: Scene,
  command: string,
  [name, type, group]: ParameterSignature,
): unknown {
  if (random.oneIn(60)) return oddity(random);
  if (type === 'GLsync') return random.pick(syncs);
  if (type === 'GLDEBUGPROC') return () => {};
  if (type === 'GLboolean') return random.oneIn(2);
  if (name === 'program' && !random.oneIn(4)) return program;
  if (type.includes('const GLchar'))
    return type.endsWith('**') ? Array.from({ length: 4 }, () => text(random)) : text(random);
  if (type === 'GLchar*') return new Uint8Array(4096);
  if (type === 'void**') return [];
  const isEnum = /GLenum|GLbitfield/.test(type) || group !== undefined;
  const one = (): number =>
    isEnum ? enumFor(random, command, name, group) : numberFor(random, command, name, /float|double/.test(type));
  if (type === 'GLbitfield') return random.oneIn(2) ? one() : one() | one() | one();
  if (!type.includes('*')) return one();
  if (type.endsWith('void*'))
    return /^(indirect|indices|pointer)$/.test(name) || random.oneIn(8)
      ? one()
      : random.oneIn(5)
        ? null
        : bytes(random);
  if (!type.startsWith('const'))
    return new (/float|double/.test(type) ? Float64Array : Int32Array)(random.pick([1, 64, 64]));
  return /^lengths?$/.test(name) && random.oneIn(2) ? null : Array.from({ length: random.pick([1, 16, 16, 64]) }, one);
}

function callAtRandom(trial: Trial, gl: any, scene: Scene, command: string): void {
  const parameters = SIGNATURES[command].slice(2) as ParameterSignature[];
  let shortForm = parameters.length;
  while (shortForm > 0 && /^(?!const).*\*$/.test(parameters[shortForm - 1][1])) shortForm--;
  if (shortForm < parameters.length && /^(bufSize|count|maxCount)$/.test(parameters[shortForm - 1]?.[0])) shortForm--;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const given = parameters.slice(0, scene.random.oneIn(3) ? shortForm : undefined);
    const result = trial.call(gl, command, ...given.map((parameter) => argumentFor(scene, command, parameter)));
    if (gl.getError() !== gl.NO_ERROR || result instanceof Error) continue;
    if (command === 'fenceSync') scene.syncs.push(result);
    if (result instanceof Uint8Array && command.startsWith('map')) result.fill(0xff);
    trial.reached.add(command);
    return;
  }
}

export function fuzzDesktop(trial: Trial): void {
  const { random } = trial;
  const options = {
    ...OPTIONS,
    width: random.pick([1, 9, 70]),
    height: 7,
    samples: random.pick([0, 0, 4]),
    debug: random.oneIn(2),
  };
  const context = createContext(options);
  const gl = trial.watched(context);
  populate(gl, random.fraction);
  if (random.oneIn(2)) gl.bindFramebuffer(gl.FRAMEBUFFER, 0);
  const program = useShaders(gl, random.pick(programsToDraw()));
  bindBuffers(gl, random);
  setUniforms(gl, random, program);
  gl.createQueries(gl.SAMPLES_PASSED, 1);
  for (const command of ['genQueries', 'createTransformFeedbacks', 'createProgramPipelines']) gl[command](2);
  const scene = { random, program, syncs: [gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0)] };
  const contexts = random.oneIn(5) ? [context, createContext({ ...options, share: context })] : [context];
  const subject = random.pick(SUBJECTS);
  for (let count = 1; count <= CALLS; count++) {
    callAtRandom(trial, random.pick(contexts), scene, random.pick(random.oneIn(2) ? ALL : subject));
    if (count % 15 !== 0) continue;
    if (drawScene(gl, random)) trial.reached.add('drew');
    else gl.bindFramebuffer(gl.FRAMEBUFFER, 0);
  }
  for (const each of contexts) each.destroy();
}
