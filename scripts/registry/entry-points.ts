import type { Size } from '../../src/engine/registry/description.js';
import { takesBigInts, type Command, type Parameter, type Registry } from './read.js';

/** How one C parameter appears in TypeScript, and the expression that checks and converts it. */
interface Input {
  name: string;
  type: string;
  expression: string;
}

/** How a command's trailing out-parameters are delivered. */
interface Output {
  /** How many trailing parameters the short form leaves off. */
  count: number;
  /** What the short form returns, and what it returns after a GL error. */
  type: string;
  fallback: string;
  /** Statements that run before the body. */
  before?: string;
  extraArguments?: string[];
  /** The expression that hands `answer` to the caller, in either form. */
  deliver: string;
}

const SCALARS: Record<string, string> = {
  GLbitfield: 'toUint',
  GLboolean: 'toBoolean',
  GLdouble: 'toDouble',
  GLfloat: 'toFloat',
  GLint: 'toInt',
  GLintptr: 'toInt64',
  GLshort: 'toShort',
  GLsizei: 'toInt',
  GLsizeiptr: 'toInt64',
  GLubyte: 'toUbyte',
  GLbyte: 'toByte',
  GLushort: 'toUshort',
  GLuint: 'toUint',
  GLuint64: 'toInt64',
  GLsync: 'toSync',
  GLDEBUGPROC: 'toCallback',
};

const RETURNS: Record<string, [type: string, fallback: string]> = {
  void: ['void', ''],
  GLboolean: ['boolean', 'false'],
  GLuint: ['T.GLuint', '0'],
  GLint: ['T.GLint', '-1'],
  GLenum: ['T.GLenum', '0'],
  GLsync: ['T.GLsync | null', 'null'],
  'void *': ['Uint8Array | null', 'null'],
  'const GLubyte *': ['string | null', 'null'],
};

/** What commands give after a GL error, where that is not the usual value of their type. */
const FAILURE_VALUES: Record<string, string> = {
  clientWaitSync: 'GL.WAIT_FAILED',
  getProgramResourceIndex: 'GL.INVALID_INDEX',
  getSubroutineIndex: 'GL.INVALID_INDEX',
  renderMode: '0',
  getUniformBlockIndex: 'GL.INVALID_INDEX',
};

/** The commands whose several results the short form gives as one record: its type, and its writer. */
const RECORDS: Record<string, [type: string, writer: string]> = {
  getActiveAttrib: ['ActiveVariable', 'writeActiveVariable'],
  getActiveUniform: ['ActiveVariable', 'writeActiveVariable'],
  getTransformFeedbackVarying: ['ActiveVariable', 'writeActiveVariable'],
  getShaderPrecisionFormat: ['PrecisionFormat', 'writePrecisionFormat'],
};

/** What the short form gives for the commands that write a pointer. */
const POINTER_RESULTS: Record<string, string> = {
  getBufferPointerv: '(Uint8Array | null)[]',
  getNamedBufferPointerv: '(Uint8Array | null)[]',
  getPointerv: 'unknown[]',
  getVertexAttribPointerv: 'number[]',
};

const isPixels = ({ kind }: Size): boolean =>
  kind === 'pixel' || kind === 'image' || kind === 'blocks' || kind === 'bitmap';

/** The body reads or writes these for itself, since only it can tell how much. */
const isLeftToBody = ({ kind }: Size): boolean =>
  kind === 'controlPoints' || kind === 'listNames' || kind === 'results';

/** The number of elements that a call reads, as far as its other arguments say. Bodies check the rest. */
function neededLength(size: Size): string {
  if (size.kind === 'texts') return size.count;
  if (size.kind !== 'elements') return '1';
  // A count may be a bigint, which cannot be multiplied by a number.
  return !size.count ? String(size.times) : size.times === 1 ? size.count : `Number(${size.count}) * ${size.times}`;
}

function describeInput(command: Command, { name, base, group, pointer }: Parameter): Input {
  const input = (type: string, check: string, ...extra: string[]): Input => ({
    name,
    type,
    expression: `A.${check}(${[name, `'${name}'`, ...extra].join(', ')})`,
  });
  if (takesBigInts(command) && base.endsWith('64'))
    return pointer ? input('T.Integers64', 'toBigInts', neededLength(pointer.size)) : input(`T.${base}`, 'toBigInt');
  if (!pointer && (base === 'GLenum' || group === 'InternalFormat')) return input('T.GLenum', 'toEnum', 'context');
  if (!pointer) return input(base === 'GLsync' ? 'T.GLsync | null' : `T.${base}`, SCALARS[base]);
  const { size, nullable, buffer } = pointer;
  if (size.kind === 'texts') return input('readonly string[]', 'toStrings', neededLength(size));
  if (size.kind === 'text') return nullable ? input('string | null', 'toNullableText') : input('string', 'toText');
  if (size.kind === 'handle') {
    return size.of === 'sync' ? input('T.GLsync | null', 'toSync') : { name, type: 'unknown', expression: name };
  }
  if (size.kind === 'indices' && size.draws)
    return input('T.Numbers | readonly ArrayBufferView[]', 'toIndexLists', size.draws, 'context');
  if (size.kind === 'indices') return input('T.Offset | ArrayBufferView', 'toIndices', 'context');
  if (size.kind === 'vertices') return input('T.Offset | ArrayBufferView', 'toVertexPointer', 'context');
  if (isLeftToBody(size)) return input('T.Numbers', 'toMemory');
  if (size.kind === 'table') return input('T.Numbers | T.Offset', 'toMemoryOrOffset');
  if (base !== 'void' && !isPixels(size)) {
    const check = nullable === 'always' ? 'toNullableNumbers' : 'toNumbers';
    return input(nullable ? 'T.Numbers | null' : 'T.Numbers', check, neededLength(size));
  }
  if (isPixels(size)) return input('T.PixelSource', 'toPixelSource');
  return buffer ? input('T.Offset', 'toOffset') : input('T.Data | null', 'toBytes');
}

function describeOutput(command: Command): Output | null {
  const { name, parameters } = command;
  const first = parameters.findIndex(({ pointer }) => pointer?.direction === 'out' && !isLeftToBody(pointer.size));
  if (first < 0) return null;
  const last = parameters[parameters.length - 1];
  const { size, capacity, buffer } = last.pointer!;
  const count = parameters.length - first + (capacity ? 1 : 0);
  const names = parameters.slice(-count).map((parameter) => parameter.name);
  const all = names.join(', ');
  const quoted = `${last.name}, '${last.name}'`;
  const numbers = {
    count,
    type: takesBigInts(command) ? 'bigint[]' : 'number[]',
    fallback: '[]',
    deliver: `O.writeNumbers(answer, ${quoted})`,
  };
  const bufSize = capacity ? [`O.toBufferSize(${capacity[0]})`] : [];
  const record = (type: string, writer: string): Output => ({
    count,
    type: `T.${type} | null`,
    fallback: 'null',
    deliver: `O.${writer}(answer, ${all})`,
  });

  if (name === 'getDebugMessageLog') {
    const deliver = `O.writeMessageLog(answer, ${all})`;
    return { count, type: 'T.DebugMessage[]', fallback: 'bufSize === undefined ? [] : 0', deliver };
  }
  if (name === 'getProgramBinary') {
    const deliver = `O.writeBinary(answer, ${names.slice(1).join(', ')})`;
    return { ...record('ProgramBinary', 'writeBinary'), extraArguments: bufSize, deliver };
  }
  if (name in RECORDS) return record(...RECORDS[name]);
  if (last.base === 'GLchar') {
    return { count, type: 'string', fallback: "''", deliver: `O.writeText(answer, ${all}, '${last.name}')` };
  }
  if (last.pointers === 2) {
    return {
      count,
      type: POINTER_RESULTS[name.replace(/EXT$/, '')] ?? 'number[]',
      fallback: '[]',
      deliver: `O.writePointer(answer, ${quoted})`,
    };
  }
  if (last.base === 'void' || isPixels(size)) {
    const extraArguments = [...bufSize, `O.${isPixels(size) ? 'toPixelDestination' : 'toByteDestination'}(${quoted})`];
    const type = `${isPixels(size) ? 'T.NumberArray' : 'Uint8Array'} | null`;
    return { count, type, fallback: 'null', extraArguments, deliver: 'answer' };
  }
  if (buffer) {
    return {
      ...numbers,
      extraArguments: [...bufSize, `O.toResultOffset(${quoted})`],
      deliver: `answer && ${numbers.deliver}`,
    };
  }
  if (size.kind === 'answer') {
    const length = count === 3 ? names[1] : 'null';
    return { ...numbers, deliver: `O.writeSomeNumbers(answer, ${names[0]}, ${length}, ${quoted})` };
  }
  if (capacity) return { ...numbers, extraArguments: bufSize };
  // A command that only fills an array makes objects, and must not run if their names have nowhere to go.
  if (size.kind === 'elements' && size.count && parameters.every((each) => each === last || !each.pointer))
    return { ...numbers, before: `O.requireRoom(${quoted}, ${size.count});` };
  return { ...numbers, type: last.base === 'GLboolean' ? 'boolean[]' : numbers.type };
}

function outputType({ base, pointers, pointer }: Parameter): string {
  if (!pointer) return `T.${base}`;
  if (base === 'GLchar') return 'Uint8Array | null';
  if (pointers === 2) return 'unknown[] | T.NumbersOut';
  if (base === 'void' || isPixels(pointer.size)) return isPixels(pointer.size) ? 'T.PixelDestination' : 'T.DataOut';
  return pointer.buffer ? 'T.NumbersOut | number' : 'T.NumbersOut | null';
}

function emitCommand(command: Command, id: number, callee: string): string {
  const output = describeOutput(command);
  const split = command.parameters.length - (output?.count ?? 0);
  const inputs = command.parameters.slice(0, split).map((parameter) => describeInput(command, parameter));
  const declared = inputs.map((input) => `${input.name}: ${input.type}`);
  const outputs = command.parameters.slice(split).map((entry) => `${entry.name}: ${outputType(entry)}`);
  const callArguments = ['context', ...inputs.map((input) => input.expression), ...(output?.extraArguments ?? [])];
  const call = `${callee}(${callArguments.join(', ')})`;
  const comment = `/** \`${command.declaration}\` */`;
  const [returnType] = RETURNS[command.returns];
  const given = `[${command.parameters.map(({ name }) => name).join(', ')}]${output ? `, ${split}` : ''}`;
  const enter = `context.enter('${command.name}', ${id})`;
  /** `type` is that of the result, if there is one. */
  const body = (type: string | null, statements: string, fallback: string): string => `{
    const context = this[CONTEXT];${type ? `\nlet result: ${type};` : ''}
    context.capture?.begin('${command.name}', ${given});
    try {
      ${type ? `${enter};\n${statements}` : `if (${enter}) ${statements}`}
    } catch (error) {
      context.recover(error);${type ? `\nreturn (result = ${fallback});` : ''}
    } finally {
      context.leave(${type ? 'result' : ''});
    }
  }`;
  if (!output) {
    const fallback = FAILURE_VALUES[command.name] ?? RETURNS[command.returns][1];
    const block =
      returnType === 'void'
        ? body(null, `${call};`, '')
        : body(`${returnType} | undefined`, `return (result = ${call});`, fallback);
    return `${comment}\n${command.name}(${declared.join(', ')}): ${returnType} ${block}`;
  }
  const last = command.parameters[command.parameters.length - 1].name;
  const firstOutput = command.parameters[split].name;
  const isLog = command.name === 'getDebugMessageLog';
  const statements = [
    output.count > 1 ? `O.requireWholeForm(${firstOutput}, '${firstOutput}', ${last}, '${last}');` : '',
    output.before ?? '',
    `const answer = ${call};`,
    `return (result = ${output.deliver});`,
  ];
  const fallback = isLog ? output.fallback : `${last} === undefined ? ${output.fallback} : undefined`;
  const optional = outputs.map((entry) => entry.replace(':', '?:'));
  return `${comment}
    ${command.name}(${[...declared, ...outputs].join(', ')}): ${returnType};
    /** Returns the result instead of writing it through out-parameters. */
    ${command.name}(${declared.join(', ')}): ${output.type};
    ${command.name}(${[...declared, ...optional].join(', ')}): unknown ${body('unknown', statements.filter(Boolean).join('\n'), fallback)}`;
}

export function emitEntryPoints(commands: Command[]): string {
  return `
    import * as GL from './constants.js';
    import type * as T from '../engine/registry/types.js';
    import * as commands from '../engine/commands/index.js';
    import * as A from '../doors/desktop/arguments.js';
    import { FrontDoor } from '../doors/desktop/base.js';
    import { CONTEXT } from '../engine/commands/contexts/open-context.js';
    import * as O from '../doors/desktop/out-parameters.js';

    /** Every command: check and convert the arguments, run the body, and turn a broken rule into a GL error. */
    export class EntryPoints extends FrontDoor {
      ${commands.map((command, id) => emitCommand(command, id, `commands.${command.name.replace(/(ARB|EXT|KHR)$/, '')}`)).join('\n\n')}
    }`;
}

/** Core commands that take more in the compatibility profile, and have a body of their own there. */
const EXTENDED =
  `clampColor clear getPointerv getString hint pointParameterf pointParameterfv pointParameteri pointParameteriv
  polygonMode enablei disablei isEnabledi getBooleani_v getIntegeri_v getFloati_v getDoublei_v`.split(/\s+/);

export function emitCompatibilityEntryPoints(added: Command[], core: Command[]): string {
  const methods = [...core, ...added].flatMap((command, id) =>
    id >= core.length || EXTENDED.includes(command.name) ? emitCommand(command, id, `BODIES[${id}]`) : [],
  );
  return `
    import * as A from '../../doors/desktop/arguments.js';
    import { GLContext } from '../../doors/desktop/context.js';
    import * as O from '../../doors/desktop/out-parameters.js';
    import { CONTEXT } from '../../engine/commands/contexts/open-context.js';
    import { BODIES } from '../../engine/compatibility/bodies.js';
    import type * as T from '../../engine/registry/types.js';
    import type * as constants from './extension-constants.js';
    import type { REMOVED_COMMANDS } from '../versions.js';

    type Inherited = Omit<GLContext, (typeof REMOVED_COMMANDS)[number] | ${EXTENDED.map((name) => `'${name}'`).join(' | ')}> & { readonly [Name in keyof typeof constants]: number };

    /** The commands that the core profile removed, and those of the extensions that old programs ask for. */
    export class CompatibilityEntryPoints extends (GLContext as unknown as new (context: unknown) => Inherited) {
      ${methods.join('\n\n')}
    }`;
}

/** Enums that the body judges for itself, because an unknown one is not `INVALID_ENUM`, or is no constant. */
const JUDGED_BY_BODY = /^(activeTexture texture|texImage[23]D internalformat|bindImageTexture format)$/;

/** `own` are the commands that have a body in src/engine/es. ES inherits the rest. */
export function emitEsEntryPoints({ commands, es }: Registry, own: ReadonlySet<string>): string {
  const methods = commands.flatMap((command, id) => {
    if (!own.has(command.name)) return [];
    const parameters = command.parameters.map((parameter) =>
      JUDGED_BY_BODY.test(`${command.name} ${parameter.name}`)
        ? { ...parameter, base: 'GLuint', group: null }
        : parameter,
    );
    const method = emitCommand({ ...command, parameters }, id, `commands.${command.name}`);
    return method.replace(new RegExp(`^ *(?=${command.name}\\()`, 'gm'), 'override ');
  });
  return `
    import * as A from '../../doors/desktop/arguments.js';
    import { GLContext } from '../../doors/desktop/context.js';
    import * as O from '../../doors/desktop/out-parameters.js';
    import { CONTEXT } from '../../engine/commands/contexts/open-context.js';
    import * as commands from '../../engine/es/commands/index.js';
    import type * as T from '../../engine/registry/types.js';
    import type * as constants from './constants.js';

    type Inherited = GLContext & { readonly [Name in keyof typeof constants]: number };

    /** The commands of which OpenGL ES asks more than desktop GL does, and the names that only it has for others. */
    export class EsEntryPoints extends (GLContext as unknown as new (context: unknown) => Inherited) {
      ${es.aliases.map(([alias, name]) => `declare ${alias}: GLContext['${name}'];`).join('\n')}

      ${methods.join('\n\n')}
    }`;
}
