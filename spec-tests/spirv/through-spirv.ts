// Makes a program that was written for GLSL run on SPIR-V, which Khronos's glslangValidator compiles for it.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as GL from '../../src/generated/constants.js';

const STAGES = new Map<number, string>([
  [GL.VERTEX_SHADER, 'vert'],
  [GL.TESS_CONTROL_SHADER, 'tesc'],
  [GL.TESS_EVALUATION_SHADER, 'tese'],
  [GL.GEOMETRY_SHADER, 'geom'],
  [GL.FRAGMENT_SHADER, 'frag'],
  [GL.COMPUTE_SHADER, 'comp'],
]);
const [NAME, VARIABLE, DECORATE, LOCATION, BINDING] = [5, 59, 71, 30, 33];
const OLD_SPELLINGS = 'layout(location = 0) out vec4 color_;\n#define gl_FragColor color_\n#define texture2D texture\n';

export class NotForSpirv extends Error {}

export function compileToSpirv(type: number, source: string): Uint32Array {
  const folder = mkdtempSync(join(tmpdir(), 'glassbox-spirv-'));
  try {
    const input = source.replace(
      /#version.*\n((?:\s*#extension.*\n)*)/,
      `#version 460\n$1${source.includes('gl_FragColor') ? OLD_SPELLINGS : ''}`,
    );
    const words = ['-G', '--aml', '--amb', '--stdin', '-S', STAGES.get(type)!, '-o', join(folder, 'out')];
    const { status, stdout, error } = spawnSync('glslangValidator', words, { input, encoding: 'utf8' });
    if (status !== 0) throw error ?? new NotForSpirv(stdout);
    return new Uint32Array(Uint8Array.from(readFileSync(join(folder, 'out'))).buffer);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Gives each variable the location or binding that `choose` has for its name, if any. */
function relocate(
  words: Uint32Array,
  choose: (name: string, storage: number, decoration: number) => number | undefined,
) {
  const instructions: Uint32Array[] = [];
  for (let at = 5; at < words.length; at += words[at] >>> 16)
    instructions.push(words.subarray(at, at + (words[at] >>> 16)));
  const find = (op, place, id) => instructions.find((each) => (each[0] & 0xffff) === op && each[place] === id);
  for (const each of instructions.filter(
    ([head, , kind]) => (head & 0xffff) === DECORATE && [LOCATION, BINDING].includes(kind),
  )) {
    const [name] = new TextDecoder().decode(find(NAME, 1, each[1])!.subarray(2)).split('\0');
    each[3] = choose(name, find(VARIABLE, 2, each[1])![3], each[2]) ?? each[3];
  }
  return words;
}

function linkFromSpirv(gl, program: number, twin: number): void {
  const shaders = gl.getAttachedShaders(twin);
  const sources = shaders.map((shader) => gl.getShaderSource(shader)).join('\n');
  const varyings = new Map<string, number>();
  const located = (kind, name) => {
    const names = Array.from({ length: gl.getProgramInterfaceiv(twin, kind, GL.ACTIVE_RESOURCES)[0] }, (_, index) =>
      gl.getProgramResourceName(twin, kind, index),
    );
    const first = names.find((each) => each.split(/[.[]/)[0] === name);
    return first && gl.getProgramResourceLocation(twin, kind, first);
  };
  let unused = 512;
  for (const shader of shaders) {
    const [type] = gl.getShaderiv(shader, GL.SHADER_TYPE);
    const module = relocate(compileToSpirv(type, gl.getShaderSource(shader)), (name, storage, decoration) => {
      const isGiven = (word) => !name || new RegExp(`${word}[^;{]*({[^}]*})?[^;{]*\\b${name}\\b`).test(sources);
      if (decoration === BINDING) return storage === 0 && !isGiven('binding') ? 0 : undefined;
      if (storage === 0) return located(GL.UNIFORM, name) ?? (unused += 32);
      if (type === GL.VERTEX_SHADER && storage === 1) return located(GL.PROGRAM_INPUT, name) ?? 15;
      if (type === GL.FRAGMENT_SHADER && storage === 3) return located(GL.PROGRAM_OUTPUT, name);
      if (isGiven('location')) return undefined;
      return varyings.get(name) ?? varyings.set(name, 4 * varyings.size).get(name);
    });
    const own = gl.createShader(type);
    gl.shaderBinary(1, [own], GL.SHADER_BINARY_FORMAT_SPIR_V, module, module.byteLength);
    gl.specializeShader(own, 'main', 0, null, null);
    if (!gl.getShaderiv(own, GL.COMPILE_STATUS)[0]) throw new Error(gl.getShaderInfoLog(own));
    gl.attachShader(program, own);
    gl.deleteShader(own);
  }
  gl.linkProgram(program);
}

/** A module has no names, so a twin of each program is linked from the GLSL, and answers for them. */
export function throughSpirv(gl) {
  const twins = new Map<number, number>();
  const twinOf = (program) => twins.get(program) ?? twins.set(program, gl.createProgram()).get(program)!;
  const wrapped = { linkedCount: 0 } as any;
  const byName =
    /^((attach|detach)Shader|bind(Attrib|FragData)Location|get(Uniform|Attrib)Location|getUniformBlockIndex)$/;
  wrapped.linkProgram = (program) => {
    gl.programParameteri(twinOf(program), GL.PROGRAM_SEPARABLE, gl.getProgramiv(program, GL.PROGRAM_SEPARABLE)[0]);
    gl.linkProgram(twinOf(program));
    if (!gl.getProgramiv(twinOf(program), GL.LINK_STATUS)[0])
      throw new NotForSpirv(gl.getProgramInfoLog(twinOf(program)));
    linkFromSpirv(gl, program, twinOf(program));
    wrapped.linkedCount++;
  };
  wrapped.createShaderProgramv = (type, count, strings) => {
    const [program, shader] = [gl.createProgram(), gl.createShader(type)];
    gl.shaderSource(shader, count, strings, null);
    gl.compileShader(shader);
    gl.attachShader(twinOf(program), shader);
    gl.programParameteri(program, GL.PROGRAM_SEPARABLE, 1);
    wrapped.linkProgram(program);
    return program;
  };
  return new Proxy(wrapped, {
    get(_, name: string) {
      if (name in wrapped || typeof gl[name] !== 'function') return wrapped[name] ?? gl[name];
      return byName.test(name) ? (program, ...rest) => gl[name](twinOf(program), ...rest) : gl[name].bind(gl);
    },
  });
}
