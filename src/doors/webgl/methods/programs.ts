import { embeddedRules } from '../../../engine/commands/embedded/rules.js';
import { Vocabulary } from '../../../engine/commands/embedded/vocabulary.js';
import * as commands from '../../../engine/commands/index.js';
import { requireLinked } from '../../../engine/commands/programs/lookup.js';
import type { Context } from '../../../engine/model/context.js';
import type { ProgramObject, ShaderObject } from '../../../engine/model/program.js';
import { fail } from '../../../engine/model/rule.js';
import { programRules } from '../../../engine/model/rules/programs.js';
import type { ActiveVariable } from '../../../engine/registry/types.js';
import * as GL from '../../../generated/constants.js';
import { WEB } from '../constants.js';
import { heldName, liveName, wrapperOf } from '../handle.js';
import { nullable, object, sequence, text, uint } from '../idl.js';
import { command, query, RUN, type Method } from '../method.js';
import { rules } from '../rules.js';
import type { WebGLState } from '../state.js';
import { deleter, lifetime, recognizer, wrap } from './objects.js';

export const program = object<ProgramObject>('program');
const shader = object<ShaderObject>('shader');

const shaderTypes = new Vocabulary('shader type', () => ({ es2: [GL.VERTEX_SHADER, GL.FRAGMENT_SHADER] }));
const shaderParameters = new Vocabulary('shader parameter', () => ({
  es2: [GL.SHADER_TYPE, GL.DELETE_STATUS, GL.COMPILE_STATUS],
  KHR_parallel_shader_compile: [WEB.COMPLETION_STATUS_KHR],
}));
const programParameters = new Vocabulary('program parameter', () => ({
  es2: [
    GL.DELETE_STATUS,
    GL.LINK_STATUS,
    GL.VALIDATE_STATUS,
    GL.ATTACHED_SHADERS,
    GL.ACTIVE_ATTRIBUTES,
    GL.ACTIVE_UNIFORMS,
  ],
  es3: [GL.TRANSFORM_FEEDBACK_BUFFER_MODE, GL.TRANSFORM_FEEDBACK_VARYINGS, GL.ACTIVE_UNIFORM_BLOCKS],
  KHR_parallel_shader_compile: [WEB.COMPLETION_STATUS_KHR],
}));
const uniformParameters = new Vocabulary('uniform parameter', () => ({
  es3: [
    GL.UNIFORM_TYPE,
    GL.UNIFORM_SIZE,
    GL.UNIFORM_BLOCK_INDEX,
    GL.UNIFORM_OFFSET,
    GL.UNIFORM_ARRAY_STRIDE,
    GL.UNIFORM_MATRIX_STRIDE,
    GL.UNIFORM_IS_ROW_MAJOR,
  ],
}));
const REFERENCES = [GL.UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER, GL.UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER];
const blockParameters = new Vocabulary('uniform block parameter', () => ({
  es3: [
    GL.UNIFORM_BLOCK_BINDING,
    GL.UNIFORM_BLOCK_DATA_SIZE,
    GL.UNIFORM_BLOCK_ACTIVE_UNIFORMS,
    GL.UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES,
    ...REFERENCES,
  ],
}));
const STATUSES = [GL.DELETE_STATUS, GL.COMPILE_STATUS, GL.LINK_STATUS, GL.VALIDATE_STATUS];

export function requireName(state: WebGLState, name: string): string {
  const limit = state.version === 1 ? 256 : 1024;
  if (name.length > limit) fail(rules.longName, { length: name.length, limit });
  const character = /[^\t-\r -~]|["$`@\\']/.exec(name)?.[0];
  return character ? fail(rules.badName, { character }) : name;
}

function onObject(convert: typeof program | typeof shader, run: (context: Context, name: number) => void): Method {
  return command([convert as typeof program], (state, handle) => run(state.context, heldName(state, handle)));
}

function textOf(convert: typeof program | typeof shader, read: (context: Context, name: number) => string): Method {
  return query([convert as typeof program], (state, handle) => read(state.context, heldName(state, handle)));
}

function parameterOf(
  convert: typeof program | typeof shader,
  names: Vocabulary,
  read: typeof commands.getShaderiv,
): Method {
  return query(
    [convert as typeof program, uint],
    (state, handle, pname) => {
      // A program that polls for completion must not wait for ever on a lost context.
      if (state.lost) return pname === WEB.COMPLETION_STATUS_KHR ? true : null;
      const name = heldName(state, handle);
      if (names.require(state.context, pname) === WEB.COMPLETION_STATUS_KHR) return true;
      const [value] = read(state.context, name, pname);
      return STATUSES.includes(pname) ? value !== 0 : value;
    },
    null,
    RUN,
  );
}

function activeInfo(read: (context: Context, program: number, index: number) => ActiveVariable): Method {
  return query([program, uint], (state, handle, index) =>
    state.realm.instance('WebGLActiveInfo', read(state.context, heldName(state, handle), index)),
  );
}

function locator(read: (context: Context, program: number, name: string) => number): Method {
  return query(
    [program, text],
    (state, handle, name) => read(state.context, heldName(state, handle), requireName(state, name)),
    -1,
  );
}

function linkedName(state: WebGLState, handle: ReturnType<typeof program>): number {
  const name = heldName(state, handle);
  requireLinked(handle.object!);
  return name;
}

export const programMethods = {
  ...lifetime('program'),
  createShader: query(
    [uint],
    (state, type) => {
      if (state.lost) return wrap(state, 'shader', 0, null).wrapper;
      const name = commands.createShader(state.context, shaderTypes.require(state.context, type));
      return wrap(state, 'shader', name, state.context.group.programs.find(name)).wrapper;
    },
    null,
    RUN,
  ),
  deleteShader: deleter({ kind: 'shader', remove: (context, _, [name]) => commands.deleteShader(context, name) }),
  isShader: recognizer('shader'),
  shaderSource: command([shader, text], (state, handle, source) => {
    heldName(state, handle);
    handle.object!.sources = [source];
  }),
  compileShader: onObject(shader, commands.compileShader),
  attachShader: command([program, shader], (state, target, added) => {
    const names = [heldName(state, target), heldName(state, added)] as const;
    const other = target.object!.shaders.find((each) => each.type === added.object!.type && each !== added.object);
    if (other) fail(embeddedRules.secondShader, { program: target.object!, shader: other });
    commands.attachShader(state.context, ...names);
  }),
  detachShader: command([program, shader], (state, target, removed) =>
    commands.detachShader(state.context, heldName(state, target), heldName(state, removed)),
  ),
  bindAttribLocation: command([program, uint, text], (state, handle, index, name) => {
    heldName(state, handle);
    if (/^_?webgl_/.test(requireName(state, name))) fail(programRules.reservedName, { name });
    commands.bindAttribLocation(state.context, handle.name, index, name);
  }),
  linkProgram: command([program], (state, handle) => {
    commands.linkProgram(state.context, heldName(state, handle));
    const linked = handle.object!;
    if (linked.linkStatus) return;
    // Unlike desktop GL, WebGL does not go on drawing with the last good link.
    linked.image = null;
    linked.changed();
  }),
  useProgram: command([nullable(program)], (state, handle) =>
    commands.useProgram(state.context, liveName(state, handle)),
  ),
  validateProgram: onObject(program, commands.validateProgram),
  getShaderSource: textOf(shader, commands.getShaderSource),
  getShaderInfoLog: textOf(shader, commands.getShaderInfoLog),
  getProgramInfoLog: textOf(program, commands.getProgramInfoLog),
  getShaderParameter: parameterOf(shader, shaderParameters, commands.getShaderiv),
  getProgramParameter: parameterOf(program, programParameters, commands.getProgramiv),
  getAttachedShaders: query([program], (state, handle) => {
    heldName(state, handle);
    return state.realm.array(handle.object!.shaders.map(wrapperOf));
  }),
  getActiveAttrib: activeInfo(commands.getActiveAttrib),
  getActiveUniform: activeInfo(commands.getActiveUniform),
  getAttribLocation: locator(commands.getAttribLocation),
  getShaderPrecisionFormat: query([uint, uint], (state, shaderType, precisionType) => {
    const { range, precision } = commands.getShaderPrecisionFormat(state.context, shaderType, precisionType);
    return state.realm.instance('WebGLShaderPrecisionFormat', { rangeMin: range[0], rangeMax: range[1], precision });
  }),
};

export const programMethods2 = {
  getFragDataLocation: locator(commands.getFragDataLocation),
  transformFeedbackVaryings: command([program, sequence(text), uint], (state, handle, names, mode) =>
    commands.transformFeedbackVaryings(state.context, heldName(state, handle), names.length, names, mode),
  ),
  getTransformFeedbackVarying: activeInfo(commands.getTransformFeedbackVarying),
  getUniformIndices: query([program, sequence(text)], (state, handle, names) =>
    state.realm.array(commands.getUniformIndices(state.context, heldName(state, handle), names.length, names)),
  ),
  getActiveUniforms: query([program, sequence(uint), uint], (state, handle, indices, pname) => {
    const values = commands.getActiveUniformsiv(
      state.context,
      heldName(state, handle),
      indices.length,
      indices,
      uniformParameters.require(state.context, pname),
    );
    return state.realm.array<unknown>(pname === GL.UNIFORM_IS_ROW_MAJOR ? values.map(Boolean) : values);
  }),
  getUniformBlockIndex: query(
    [program, text],
    (state, handle, name) =>
      commands.getUniformBlockIndex(state.context, heldName(state, handle), requireName(state, name)),
    GL.INVALID_INDEX,
    0,
  ),
  getActiveUniformBlockName: query([program, uint], (state, handle, index) =>
    commands.getActiveUniformBlockName(state.context, linkedName(state, handle), index),
  ),
  getActiveUniformBlockParameter: query([program, uint, uint], (state, handle, index, pname) => {
    const values = commands.getActiveUniformBlockiv(
      state.context,
      linkedName(state, handle),
      index,
      blockParameters.require(state.context, pname),
    );
    if (pname === GL.UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES) return new state.realm.scope.Uint32Array(values);
    return REFERENCES.includes(pname) ? values[0] !== 0 : values[0];
  }),
  uniformBlockBinding: command([program, uint, uint], (state, handle, index, binding) =>
    commands.uniformBlockBinding(state.context, heldName(state, handle), index, binding),
  ),
};
