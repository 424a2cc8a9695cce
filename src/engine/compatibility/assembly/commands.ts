// ARB_vertex_program and ARB_fragment_program: program objects, their parameters and their queries.
import * as EXT from '../../../generated/compatibility/extension-constants.js';
import * as GL from '../../../generated/constants.js';
import * as core from '../../commands/index.js';
import type { Context } from '../../model/context.js';
import { DIRTY_PROGRAM } from '../../model/dirty.js';
import type { NameSpace } from '../../model/name-space.js';
import { fail } from '../../model/rule.js';
import { failEnum, requireAtMost, requireBelow, requireEnum, requireNonNegative } from '../../model/rules/common.js';
import type { CapabilityTable, StateTable } from '../../model/state-table.js';
import { requireBytes, writeBytes, type Bytes } from '../../model/values.js';
import { family, type Bodies } from '../body.js';
import { readElements, type Memory } from '../memory.js';
import { stateOf } from '../state.js';
import { ASSEMBLY_LIMITS } from './limits.js';
import { AssemblyProgram, type AssemblyTarget } from './objects.js';
import { assemblyRules as rules } from './rules.js';
import { translationOf } from './shaders.js';
import { AssemblyError } from './tokens.js';

const TARGETS = [EXT.VERTEX_PROGRAM_ARB, EXT.FRAGMENT_PROGRAM_ARB];

export function targetOf(context: Context, target: number): AssemblyTarget {
  requireEnum('target', target, TARGETS);
  return stateOf(context).assembly[target === EXT.VERTEX_PROGRAM_ARB ? 'vertex' : 'fragment'];
}

const namesOf = ({ group }: Context): NameSpace<AssemblyProgram> => group.nameSpace('assemblyProgram');

/** `null` stands for the default program. */
export function obtainProgram(context: Context, target: number, name: number): AssemblyProgram | null {
  const { stage } = targetOf(context, target);
  if (name === 0) return null;
  namesOf(context).claim(name);
  const program = namesOf(context).obtain(context, name, () => new AssemblyProgram(context, name, stage));
  if (program.stage !== stage) fail(rules.otherTarget, { program });
  return program;
}

function programStringARB(context: Context, target: number, format: number, length: number, given: Memory): void {
  const { program } = targetOf(context, target);
  const { assembly } = stateOf(context);
  requireEnum('format', format, [EXT.PROGRAM_FORMAT_ASCII_ARB]);
  requireNonNegative('len', length);
  let text = '';
  try {
    if (length > ASSEMBLY_LIMITS.BYTES)
      throw new AssemblyError(0, `a program can have at most ${ASSEMBLY_LIMITS.BYTES} bytes`);
    text = Array.from(readElements(given, Uint8Array, length, 'string'), (byte) => String.fromCharCode(byte)).join('');
    translationOf(program, text);
  } catch (error) {
    if (!(error instanceof AssemblyError)) throw error;
    assembly.errorPosition = error.position;
    assembly.errorString = `line ${text.slice(0, error.position).split('\n').length}: ${error.message}`;
    fail(rules.invalidText, { problem: assembly.errorString });
  }
  [assembly.errorPosition, assembly.errorString] = [-1, ''];
  program.text = text;
  program.changed();
}

function parameterBodies(kind: string, valuesOf: (target: AssemblyTarget) => Float32Array): Bodies {
  const limit = `MAX_PROGRAM_${kind.toUpperCase()}_PARAMETERS_ARB`;
  const at = (context: Context, target: number, index: number): Float32Array => {
    const values = valuesOf(targetOf(context, target));
    requireBelow('index', index, values.length / 4, limit);
    return values.subarray(4 * index, 4 * index + 4);
  };
  return {
    ...family(
      `program${kind}Parameter4`,
      'fARB dARB',
      () =>
        (context, target, index, ...values) =>
          at(context, target, index).set(values),
    ),
    ...family(
      `program${kind}Parameter4`,
      'fvARB dvARB',
      () => (context, target, index, values: ArrayLike<number>) =>
        at(context, target, index).set([values[0], values[1], values[2], values[3]]),
    ),
    [`program${kind}Parameters4fvEXT`](
      context: Context,
      target: number,
      index: number,
      count: number,
      given: ArrayLike<number>,
    ): void {
      const values = valuesOf(targetOf(context, target));
      requireNonNegative('count', count);
      requireAtMost('index + count', index + count, values.length / 4, limit);
      for (let at = 0; at < 4 * count; at++) values[4 * index + at] = given[at];
    },
    ...family(`getProgram${kind}Parameter`, 'fvARB dvARB', () => (context, target, index) => [
      ...at(context, target, index),
    ]),
  };
}

/** Nothing is emulated, so each native figure is the plain one. */
const RESOURCE_QUERIES = new Map(
  Object.entries(EXT).flatMap(([name, pname]) => {
    const match =
      /^(MAX_)?PROGRAM_(?:NATIVE_)?(\w*INSTRUCTIONS|TEX_INDIRECTIONS|TEMPORARIES|\w*PARAMETERS|ATTRIBS|ADDRESS_REGISTERS)_ARB$/.exec(
        name,
      );
    return match ? [[pname as number, { isLimit: Boolean(match[1]), resource: match[2] }] as const] : [];
  }),
);

function programParameter({ program, stage }: AssemblyTarget, pname: number): number {
  if (pname === EXT.PROGRAM_BINDING_ARB) return program.name;
  if (pname === EXT.PROGRAM_LENGTH_ARB) return program.text.length;
  if (pname === EXT.PROGRAM_FORMAT_ARB) return EXT.PROGRAM_FORMAT_ASCII_ARB;
  if (pname === EXT.PROGRAM_UNDER_NATIVE_LIMITS_ARB) return GL.TRUE;
  const { isLimit, resource } = RESOURCE_QUERIES.get(pname) ?? failEnum('pname', pname);
  const isOfFragments = /^(ALU|TEX)_/.test(resource);
  if (isOfFragments && stage === 'vertex') failEnum('pname of a vertex program', pname);
  if (!isLimit) return program.text ? translationOf(program).usage[resource] : 0;
  if (resource === 'ADDRESS_REGISTERS' && stage === 'fragment') return 0;
  return ASSEMBLY_LIMITS[isOfFragments ? 'INSTRUCTIONS' : (resource as keyof typeof ASSEMBLY_LIMITS)];
}

function getProgramStringARB(
  context: Context,
  target: number,
  pname: number,
  destination?: Bytes,
): Uint8Array | undefined {
  const { text } = targetOf(context, target).program;
  requireEnum('pname', pname, [EXT.PROGRAM_STRING_ARB]);
  const bytes = Uint8Array.from(text, (character) => character.charCodeAt(0));
  if (!destination) return bytes;
  requireBytes(destination, bytes.length, 'string');
  return void writeBytes(destination, bytes);
}

export const ASSEMBLY_BODIES: Bodies = {
  genProgramsARB: (context, count) => namesOf(context).generate(count),
  deleteProgramsARB: (context, count, names) => namesOf(context).delete(context, count, names),
  isProgramARB: (context, name) => namesOf(context).find(name) !== null,
  bindProgramARB: (context, target, name) =>
    targetOf(context, target).binding.set(obtainProgram(context, target, name)),
  programStringARB,
  ...parameterBodies('Env', ({ env }) => env),
  ...parameterBodies('Local', ({ program }) => program.local),
  getProgramivARB: (context, target, pname) => [programParameter(targetOf(context, target), pname)],
  getProgramStringARB,
  getString: (context, name) =>
    name === EXT.PROGRAM_ERROR_STRING_ARB ? stateOf(context).assembly.errorString : core.getString(context, name),
};

export const assemblyState: StateTable = () => ({
  [EXT.PROGRAM_ERROR_POSITION_ARB]: { type: 'integer', get: (context) => stateOf(context).assembly.errorPosition },
  [EXT.MAX_PROGRAM_MATRICES_ARB]: { type: 'integer', get: () => ASSEMBLY_LIMITS.MATRICES },
  [EXT.MAX_PROGRAM_MATRIX_STACK_DEPTH_ARB]: { type: 'integer', get: () => ASSEMBLY_LIMITS.MATRIX_STACK_DEPTH },
});

export const assemblyCapabilities: CapabilityTable = () =>
  Object.fromEntries(
    TARGETS.map((target) => [
      target,
      {
        get: (context: Context) => targetOf(context, target).enabled,
        set(context: Context, enabled: boolean): void {
          targetOf(context, target).enabled = enabled;
          context.changed(DIRTY_PROGRAM);
        },
      },
    ]),
  );
