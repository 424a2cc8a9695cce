import { embeddedRules } from '../../../engine/commands/embedded/rules.js';
import * as commands from '../../../engine/commands/index.js';
import type { ProgramImage } from '../../../engine/model/program-image.js';
import type { ProgramObject } from '../../../engine/model/program.js';
import { fail } from '../../../engine/model/rule.js';
import { HANDLE, heldName } from '../handle.js';
import {
  boolean,
  double,
  int,
  list,
  listPart,
  nullable,
  optional,
  reject,
  text,
  uint,
  uint64,
  type Converter,
  type List,
} from '../idl.js';
import { command, query, type Method } from '../method.js';
import { rules } from '../rules.js';
import type { WebGLState } from '../state.js';
import { program, requireName } from './programs.js';

/** What is behind a `WebGLUniformLocation`. It is good for one link of one program. */
class Location {
  constructor(
    readonly program: ProgramObject,
    readonly image: ProgramImage,
    readonly index: number,
  ) {}

  indexIn(user: ProgramObject | null): number {
    if (user?.image !== this.image)
      fail(rules.foreignLocation, { program: this.program, relinked: user === this.program });
    return this.index;
  }
}

const location: Converter<Location> = (value, position) => {
  const found = (value as { [HANDLE]?: unknown } | null)?.[HANDLE];
  return found instanceof Location ? found : reject(value, position, 'a WebGLUniformLocation');
};
const optionalLocation = nullable(location);
const RANGE = [optional(uint64), optional(uint)] as const;

function scalars(load: typeof commands.uniform1f, convert: Converter<number>, components: number): Method {
  type Component = Converter<number>;
  const parameters = [optionalLocation, ...Array(components).fill(convert)] as [
    typeof optionalLocation,
    Component,
    ...Component[],
  ];
  return command(parameters, ({ context }, at, x, y, z, w) => {
    if (at !== null) load(context, at.indexIn(context.programs.current.target), x, y, z, w);
  });
}

function countOf({ length }: List, components: number): number {
  return length > 0 && length % components === 0
    ? length / components
    : fail(rules.valueCount, { given: length, components });
}

/** WebGL 2 can take a part of the list. */
function vectors(version: 1 | 2, load: typeof commands.uniform1fv, components: number): Method {
  const body = ({ context }: WebGLState, at: Location | null, data: List, offset = 0, length = 0): void => {
    if (at === null) return;
    const index = at.indexIn(context.programs.current.target);
    const values = listPart(data, offset, length);
    load(context, index, countOf(values, components), values);
  };
  return version === 1 ? command([optionalLocation, list], body) : command([optionalLocation, list, ...RANGE], body);
}

function matrices(version: 1 | 2, load: typeof commands.uniformMatrix2fv, components: number): Method {
  const body = (
    { context }: WebGLState,
    at: Location | null,
    transpose: boolean,
    data: List,
    offset = 0,
    length = 0,
  ): void => {
    if (at === null) return;
    const index = at.indexIn(context.programs.current.target);
    if (transpose && version === 1) fail(embeddedRules.transposed);
    const values = listPart(data, offset, length);
    load(context, index, countOf(values, components), transpose, values);
  };
  return version === 1
    ? command([optionalLocation, boolean, list], body)
    : command([optionalLocation, boolean, list, ...RANGE], body);
}

function getUniform({ context, realm }: WebGLState, owner: ProgramObject, at: Location): unknown {
  const { kind } = at.image.slots[at.indexIn(owner)]!.uniform;
  const values = commands.getUniformdv(context, owner.name, at.index);
  if (kind === 'bool') return values.length === 1 ? values[0] !== 0 : realm.array(values.map(Boolean));
  if (values.length === 1) return values[0];
  return new realm.scope[kind === 'float' ? 'Float32Array' : kind === 'uint' ? 'Uint32Array' : 'Int32Array'](values);
}

export const uniformMethods = (version: 1 | 2) =>
  ({
    getUniformLocation: query([program, text], (state, handle, name) => {
      const index = commands.getUniformLocation(state.context, heldName(state, handle), requireName(state, name));
      if (index < 0) return null;
      const value = new Location(handle.object!, handle.object!.image!, index);
      return Object.defineProperty(state.realm.instance('WebGLUniformLocation', {}), HANDLE, { value });
    }),
    getUniform: query([program, location], (state, handle, at) => {
      heldName(state, handle);
      return getUniform(state, handle.object!, at);
    }),
    uniform1f: scalars(commands.uniform1f, double, 1),
    uniform1i: scalars(commands.uniform1i, int, 1),
    uniform1fv: vectors(version, commands.uniform1fv, 1),
    uniform1iv: vectors(version, commands.uniform1iv, 1),
    uniform2f: scalars(commands.uniform2f, double, 2),
    uniform2i: scalars(commands.uniform2i, int, 2),
    uniform2fv: vectors(version, commands.uniform2fv, 2),
    uniform2iv: vectors(version, commands.uniform2iv, 2),
    uniform3f: scalars(commands.uniform3f, double, 3),
    uniform3i: scalars(commands.uniform3i, int, 3),
    uniform3fv: vectors(version, commands.uniform3fv, 3),
    uniform3iv: vectors(version, commands.uniform3iv, 3),
    uniform4f: scalars(commands.uniform4f, double, 4),
    uniform4i: scalars(commands.uniform4i, int, 4),
    uniform4fv: vectors(version, commands.uniform4fv, 4),
    uniform4iv: vectors(version, commands.uniform4iv, 4),
    uniformMatrix2fv: matrices(version, commands.uniformMatrix2fv, 4),
    uniformMatrix3fv: matrices(version, commands.uniformMatrix3fv, 9),
    uniformMatrix4fv: matrices(version, commands.uniformMatrix4fv, 16),
  }) as const;

export const uniformMethods2 = {
  uniform1ui: scalars(commands.uniform1ui, uint, 1),
  uniform1uiv: vectors(2, commands.uniform1uiv, 1),
  uniform2ui: scalars(commands.uniform2ui, uint, 2),
  uniform2uiv: vectors(2, commands.uniform2uiv, 2),
  uniform3ui: scalars(commands.uniform3ui, uint, 3),
  uniform3uiv: vectors(2, commands.uniform3uiv, 3),
  uniform4ui: scalars(commands.uniform4ui, uint, 4),
  uniform4uiv: vectors(2, commands.uniform4uiv, 4),
  uniformMatrix2x3fv: matrices(2, commands.uniformMatrix2x3fv, 6),
  uniformMatrix2x4fv: matrices(2, commands.uniformMatrix2x4fv, 8),
  uniformMatrix3x2fv: matrices(2, commands.uniformMatrix3x2fv, 6),
  uniformMatrix3x4fv: matrices(2, commands.uniformMatrix3x4fv, 12),
  uniformMatrix4x2fv: matrices(2, commands.uniformMatrix4x2fv, 8),
  uniformMatrix4x3fv: matrices(2, commands.uniformMatrix4x3fv, 12),
};
