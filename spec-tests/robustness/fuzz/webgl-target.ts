// Random calls to every method of both WebGL contexts and of their extensions, among draws.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createCanvas } from '../../../src/doors/page/index.js';
import { CONTEXT } from '../../../src/engine/commands/contexts/open-context.js';
import type { ParameterSignature } from '../../../src/engine/registry/description.js';
import { SIGNATURES } from '../../../src/generated/signatures.js';
import { bytes, enumFor, numberFor, oddity, text } from './arguments.js';
import type { Random } from './random.js';
import { OPTIONS, type Trial } from './trial.js';

type Parameter = [name: string, type: string];

const CALLS = 120;
const ATTEMPTS = 8;
const SHADERS = {
  webgl: [
    'attribute vec4 position, extra; uniform mat4 rows[2]; uniform float size; varying vec4 place; void main() { gl_Position = position + rows[1] * extra; gl_PointSize = size; place = extra; }',
    'precision highp float; uniform sampler2D plane; varying vec4 place; void main() { gl_FragColor = texture2D(plane, place.xy); }',
  ],
  webgl2: [
    '#version 300 es\nin vec4 position, extra; uniform Table { vec4 rows[2]; }; uniform float size; out vec4 place; void main() { gl_Position = position + rows[gl_InstanceID]; gl_PointSize = size; place = extra; }',
    '#version 300 es\nprecision highp float; uniform sampler2D plane; in vec4 place; out vec4 color; void main() { color = texture(plane, place.xy); }',
  ],
};

let declared: Map<string, Parameter[][]> | undefined;
const withoutSuffix = (name: string): string => name.replace(/(ANGLE|EXT|OES|WEBGL)$/, '');

/** The overloads of each method, as TypeScript's DOM types declare them. */
function readDeclarations(): Map<string, Parameter[][]> {
  const source = readFileSync(createRequire(import.meta.url).resolve('typescript/lib/lib.dom.d.ts'), 'utf8');
  const methods = new Map<string, Parameter[][]>();
  for (const [body] of source.matchAll(
    /^interface (WebGL2?RenderingContext\w+|(ANGLE|EXT|OES|WEBGL)_\w+) \{[^]*?^\}/gm,
  )) {
    for (const [, name, list] of body.matchAll(/^ {4}(\w+)\((.*)\): /gm)) {
      const parameters = list === '' ? [] : list.split(', ').map((parameter) => parameter.split(': ') as Parameter);
      methods.set(withoutSuffix(name), [...(methods.get(withoutSuffix(name)) ?? []), parameters]);
    }
  }
  return methods;
}

class Caller {
  private readonly random: Random;
  /** By interface name. */
  private readonly objects = new Map<string, unknown[]>();
  private readonly constants = new Set<unknown>();
  readonly methods: [receiver: any, name: string][] = [];

  constructor(
    private readonly trial: Trial,
    private readonly gl: any,
  ) {
    this.random = trial.random;
    const extensions = gl.getSupportedExtensions().filter(() => !this.random.oneIn(4));
    for (const receiver of [gl, ...extensions.map((name: string) => gl.getExtension(name))]) {
      for (const name in receiver) {
        if (typeof receiver[name] === 'function') this.methods.push([receiver, name]);
        else if (/^[A-Z]/.test(name)) this.constants.add(receiver[name]);
      }
    }
  }

  keep<Value>(value: Value): Value {
    const tag = (value as any)?.[Symbol.toStringTag];
    if (tag?.startsWith('WebGL')) this.objects.set(tag, [...(this.objects.get(tag) ?? []), value]);
    return value;
  }

  private enum(command: string, name: string): number {
    const { random } = this;
    const twin = SIGNATURES[command] ?? SIGNATURES[`${command}iv`] ?? SIGNATURES[command.replace(/Parameter$/, 'iv')];
    const group = (twin?.slice(2) as ParameterSignature[] | undefined)?.find(([other]) => other === name)?.[2];
    for (let attempt = 0; attempt < 8; attempt++) {
      const value = enumFor(random, command, name, group);
      if (this.constants.has(value) || random.oneIn(30)) return value;
    }
    return random.pick([...this.constants]) as number;
  }

  private argument(command: string, [declaredName, union]: Parameter): unknown {
    const { random } = this;
    const name = declaredName.replace('?', '');
    const type = random.pick(union.split(' | '));
    if (random.oneIn(60)) return oddity(random);
    if (type === 'null' || (name !== declaredName && random.oneIn(2))) return type === 'null' ? null : undefined;
    if (type.startsWith('WebGL')) return random.pick(this.objects.get(type.replace('OES', '')) ?? [null]);
    if (/^(GLenum|GLbitfield)$/.test(type) || name === 'internalformat') return this.enum(command, name);
    if (type === 'GLboolean') return random.oneIn(2);
    if (type === 'string')
      return /^"/.test(union) ? random.pick(this.gl.getSupportedExtensions() ?? ['']) : text(random);
    if (type === 'TexImageSource') return random.oneIn(2) ? this.gl.canvas : createCanvas(4, random.below(5));
    if (/List$|\[\]$/.test(type)) {
      const element = /Float/.test(type) ? 'GLfloat' : type.endsWith('[]') ? type.slice(0, -2) : 'GLint';
      return Array.from({ length: random.pick([0, 1, 1, 2, 4, 16, 32]) }, () =>
        this.argument(command, [name.replace('buffers', 'bufs'), element]),
      );
    }
    if (/Array|Buffer/.test(type)) return bytes(random);
    return numberFor(random, command, name, /float|clampf/.test(type));
  }

  callAtRandom([receiver, name]: [any, string]): void {
    const { random, trial, gl } = this;
    const command = withoutSuffix(name);
    const guessed = Array.from({ length: receiver[name].length }, (): Parameter => [
      'value',
      /Query|query/.test(name) ? 'GLenum | WebGLQuery' : 'GLenum | GLint',
    ]);
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const parameters = random.pick((declared ??= readDeclarations()).get(command) ?? [guessed]);
      const result = this.keep(
        trial.call(receiver, name, ...parameters.map((parameter) => this.argument(command, parameter))),
      );
      if (gl.getError() === gl.NO_ERROR && !(result instanceof Error)) return void trial.reached.add(name);
    }
  }
}

function buildScene(gl: any, caller: Caller, random: Random, api: keyof typeof SHADERS): void {
  if (gl.isContextLost()) return;
  const program = caller.keep(gl.createProgram());
  SHADERS[api].forEach((source, index) => {
    const shader = caller.keep(gl.createShader(index === 0 ? gl.VERTEX_SHADER : gl.FRAGMENT_SHADER));
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  });
  if (api === 'webgl2') gl.transformFeedbackVaryings(program, ['place'], gl.SEPARATE_ATTRIBS);
  gl.linkProgram(program);
  gl.useProgram(program);
  for (const name of ['size', 'plane', 'rows']) caller.keep(gl.getUniformLocation(program, name));
  const indexed = api === 'webgl2' ? [gl.UNIFORM_BUFFER, gl.TRANSFORM_FEEDBACK_BUFFER] : [];
  for (const target of [gl.ARRAY_BUFFER, gl.ELEMENT_ARRAY_BUFFER, ...indexed]) {
    const buffer = caller.keep(gl.createBuffer());
    gl.bindBuffer(target, buffer);
    gl.bufferData(target, random.words(256), gl.STATIC_DRAW);
    if (indexed.includes(target)) gl.bindBufferBase(target, 0, buffer);
  }
  for (let index = 2; index < 16; index++) gl.disableVertexAttribArray(index);
  for (const index of [0, 1]) {
    gl.vertexAttribPointer(index, 4, gl.FLOAT, false, 0, index * 16);
    gl.enableVertexAttribArray(index);
    gl.bindTexture(gl.TEXTURE_2D, caller.keep(gl.createTexture()));
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 4, 4, 0, gl.RGBA, gl.UNSIGNED_BYTE, null);
    gl.generateMipmap(gl.TEXTURE_2D);
  }
  gl.bindRenderbuffer(gl.RENDERBUFFER, caller.keep(gl.createRenderbuffer()));
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA4, 4, 4);
  gl.bindFramebuffer(gl.FRAMEBUFFER, caller.keep(gl.createFramebuffer()));
  gl.framebufferRenderbuffer(
    gl.FRAMEBUFFER,
    gl.COLOR_ATTACHMENT0,
    gl.RENDERBUFFER,
    gl.getParameter(gl.RENDERBUFFER_BINDING),
  );
  if (random.oneIn(2)) gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  if (api === 'webgl') return;
  for (const target of [gl.TEXTURE_3D, gl.TEXTURE_2D_ARRAY]) {
    gl.bindTexture(target, caller.keep(gl.createTexture()));
    gl.texImage3D(target, 0, gl.RGBA8, 4, 4, 4, 0, gl.RGBA, gl.UNSIGNED_BYTE, null);
  }
  for (const kind of ['Query', 'Sampler', 'TransformFeedback', 'VertexArray']) caller.keep(gl[`create${kind}`]());
  caller.keep(gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0));
}

export function fuzzWebGl(trial: Trial): void {
  const { random } = trial;
  const api = random.pick(['webgl', 'webgl2', 'webgl2'] as const);
  const canvas = createCanvas(9, 7, { ...OPTIONS, log: false, debug: random.oneIn(2) });
  const flags = ['alpha', 'antialias', 'depth', 'stencil'].map((name) => [name, random.oneIn(2)]);
  const context: any = canvas.getContext(api as 'webgl2', Object.fromEntries(flags));
  const gl = trial.watched(context);
  const caller = new Caller(trial, context);
  buildScene(gl, caller, random, api);
  const subject = random.pick([
    /[tT]ex|pixelStore/,
    /ramebuffer|enderbuffer|clear|Pixels/,
    /Buffer|Feedback/,
    /raw|[vV]ertex/,
  ]);
  const favoured = caller.methods.filter(([, name]) => subject.test(name));
  for (let count = 1; count <= CALLS; count++) {
    const method = random.pick(random.oneIn(2) ? caller.methods : favoured);
    // Losing the context early would waste the rest of the input.
    if (method[1] !== 'loseContext' || count > CALLS * 0.75) caller.callAtRandom(method);
    if (random.oneIn(200)) canvas.width = random.pick([0, 1, 70, 2 ** 31]);
    if (count % 15 !== 0) continue;
    gl.getError();
    gl.drawArrays(random.below(7), 0, 9);
    if (gl.getError() === gl.NO_ERROR) trial.reached.add('drew');
    else buildScene(gl, caller, random, api);
  }
  context[CONTEXT].destroy();
}
