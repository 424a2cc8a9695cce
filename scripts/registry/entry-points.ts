import type { Command, Parameter } from './read.js';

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
  /** The expression that hands `result` to the caller, in either form. */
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

const OFFSET_NAMES = ['indices', 'indirect', 'pointer'];
const NULLABLE_ARRAYS = /^(bind\w+s(Base|Range)?|vertexArrayVertexBuffers)$|^shaderSource$/;

function failureValue(command: Command): string {
  if (command.name === 'clientWaitSync') return 'GL.WAIT_FAILED';
  if (command.returns === 'GLuint' && command.name.endsWith('Index')) return 'GL.INVALID_INDEX';
  return RETURNS[command.returns][1];
}

/** The number of elements that a call reads, as far as its other arguments say. Bodies check the rest. */
function neededLength(command: Command, parameter: Parameter): string {
  if (/^(depthRange|scissor|viewport)Arrayv$/.test(command.name)) {
    return `count * ${command.name === 'depthRangeArrayv' ? 2 : 4}`;
  }
  if (parameter.length && !parameter.length.startsWith('COMPSIZE')) return parameter.length.replace(/\*1$/, '');
  const counts = ['n', 'count', 'numAttachments', 'uniformCount'];
  return command.parameters.find(({ name, pointers }) => counts.includes(name) && !pointers)?.name ?? '1';
}

function describeInput(command: Command, parameter: Parameter): Input {
  const { name, base, pointers } = parameter;
  const input = (type: string, check: string, ...extra: string[]): Input => ({
    name,
    type,
    expression: `A.${check}(${[name, `'${name}'`, ...extra].join(', ')})`,
  });
  if (!pointers && base === 'GLenum') return input('T.GLenum', 'toEnum', 'context');
  if (!pointers && name === 'internalformat') return input('T.GLenum', 'toEnum', 'context');
  if (!pointers) return input(base === 'GLsync' ? 'T.GLsync | null' : `T.${base}`, SCALARS[base]);
  // A count may be a bigint, which cannot be multiplied by a number.
  const needed = neededLength(command, parameter).replace(/^(\w+) ?\*/, 'Number($1) *');
  if (base === 'GLchar' && pointers === 2) return input('readonly string[]', 'toStrings', needed);
  if (base === 'GLchar') {
    return name === 'label' ? input('string | null', 'toNullableText') : input('string', 'toText');
  }
  if (base !== 'void' || pointers === 2) {
    if (NULLABLE_ARRAYS.test(command.name)) return input('T.Numbers | null', 'toNullableNumbers', needed);
    return input(/^debugMessageControl/.test(command.name) ? 'T.Numbers | null' : 'T.Numbers', 'toNumbers', needed);
  }
  if (name === 'userParam') return { name, type: 'unknown', expression: name };
  if (name === 'ptr') return input('T.GLsync | null', 'toSync');
  if (OFFSET_NAMES.includes(name)) return input('T.Offset', 'toOffset');
  if (/[tT]ex|^clear/.test(command.name)) return input('T.PixelSource', 'toPixelSource');
  return input('T.Data | null', 'toBytes');
}

function describeOutput(command: Command): Output | null {
  const { name, parameters } = command;
  const first = parameters.findIndex((parameter) => parameter.pointers > 0 && !parameter.constant);
  if (first < 0) return null;
  const last = parameters[parameters.length - 1];
  const hasSize = /^(bufSize|maxCount|count)$/.test(parameters[first - 1]?.name) && !/^(gen|create)/.test(name);
  const count = parameters.length - first + (hasSize ? 1 : 0);
  const names = parameters.slice(-count).map((parameter) => parameter.name);
  const all = names.join(', ');
  const quoted = `${last.name}, '${last.name}'`;
  const numbers = { count, type: 'number[]', fallback: '[]' };
  const bufSize = hasSize ? [`O.toBufferSize(${names[0]})`] : [];
  const record = (type: string, writer: string): Output => ({
    count,
    type: `T.${type} | null`,
    fallback: 'null',
    deliver: `O.${writer}(result, ${all})`,
  });

  if (/^(gen|create)/.test(name)) {
    const before = `O.requireRoom(${quoted}, ${last.length});`;
    return { ...numbers, before, deliver: `O.writeNumbers(result, ${quoted})` };
  }
  if (name === 'getDebugMessageLog') {
    const deliver = `O.writeMessageLog(result, ${all})`;
    return { count, type: 'T.DebugMessage[]', fallback: 'bufSize === undefined ? [] : 0', deliver };
  }
  if (name === 'getProgramBinary') {
    const deliver = `O.writeBinary(result, ${names.slice(1).join(', ')})`;
    return { ...record('ProgramBinary', 'writeBinary'), extraArguments: bufSize, deliver };
  }
  if (name === 'getShaderPrecisionFormat') return record('PrecisionFormat', 'writePrecisionFormat');
  if (names.includes('type')) return record('ActiveVariable', 'writeActiveVariable');
  if (last.base === 'GLchar') {
    return { count, type: 'string', fallback: "''", deliver: `O.writeText(result, ${all}, '${last.name}')` };
  }
  if (last.base === 'void' && last.pointers === 2) {
    const type = name.includes('Attrib') ? 'number[]' : name.includes('Buffer') ? '(Uint8Array | null)[]' : 'unknown[]';
    return { count, type, fallback: '[]', deliver: `O.writePointer(result, ${quoted})` };
  }
  if (last.base === 'void') {
    const isBuffer = name.includes('Buffer');
    const extraArguments = [...bufSize, `O.${isBuffer ? 'toByteDestination' : 'toPixelDestination'}(${quoted})`];
    const type = `${isBuffer ? 'Uint8Array' : 'T.NumberArray'} | null`;
    return { count, type, fallback: 'null', extraArguments, deliver: 'result' };
  }
  if (name.startsWith('getQueryObject')) {
    const extraArguments = [`O.toResultOffset(${quoted})`];
    return { ...numbers, extraArguments, deliver: `result && O.writeNumbers(result, ${quoted})` };
  }
  if (name.startsWith('getnUniform')) {
    return { ...numbers, extraArguments: bufSize, deliver: `O.writeNumbers(result, ${quoted})` };
  }
  if (hasSize) {
    const length = count === 3 ? names[1] : 'null';
    return { ...numbers, deliver: `O.writeSomeNumbers(result, ${names[0]}, ${length}, ${quoted})` };
  }
  const type = last.base === 'GLboolean' ? 'boolean[]' : 'number[]';
  return { ...numbers, type, deliver: `O.writeNumbers(result, ${quoted})` };
}

function outputType(command: Command, parameter: Parameter): string {
  if (!parameter.pointers) return `T.${parameter.base}`;
  if (parameter.base === 'GLchar') return 'Uint8Array | null';
  if (parameter.pointers === 2) return 'unknown[] | T.NumbersOut';
  if (parameter.base === 'void') return /Buffer|Binary/.test(command.name) ? 'T.DataOut' : 'T.PixelDestination';
  return command.name.startsWith('getQueryObject') ? 'T.NumbersOut | number' : 'T.NumbersOut | null';
}

function emitCommand(command: Command): string {
  const output = describeOutput(command);
  const split = command.parameters.length - (output?.count ?? 0);
  const inputs = command.parameters.slice(0, split).map((parameter) => describeInput(command, parameter));
  const declared = inputs.map((input) => `${input.name}: ${input.type}`);
  const outputs = command.parameters.slice(split).map((entry) => `${entry.name}: ${outputType(command, entry)}`);
  const callArguments = ['context', ...inputs.map((input) => input.expression), ...(output?.extraArguments ?? [])];
  const call = `commands.${command.name.replace(/(ARB|EXT)$/, '')}(${callArguments.join(', ')})`;
  const comment = `/** \`${command.declaration}\` */`;
  const [returnType] = RETURNS[command.returns];
  const body = (statements: string, fallback: string): string => `{
    const context = this[CONTEXT];
    try {
      context.enter('${command.name}', ${Math.max(32, command.version)});
      ${statements}
    } catch (error) {
      context.recover(error);${fallback && `\nreturn ${fallback};`}
    } finally {
      context.leave();
    }
  }`;
  if (!output) {
    const statement = returnType === 'void' ? `${call};` : `return ${call};`;
    return `${comment}\n${command.name}(${declared.join(', ')}): ${returnType} ${body(statement, failureValue(command))}`;
  }
  const last = command.parameters[command.parameters.length - 1].name;
  const firstOutput = command.parameters[split].name;
  const isLog = command.name === 'getDebugMessageLog';
  const statements = [
    output.count > 1 ? `O.requireWholeForm(${firstOutput}, '${firstOutput}', ${last}, '${last}');` : '',
    output.before ?? '',
    `const result = ${call};`,
    `return ${output.deliver};`,
  ];
  const fallback = isLog ? output.fallback : `${last} === undefined ? ${output.fallback} : undefined`;
  const optional = outputs.map((entry) => entry.replace(':', '?:'));
  return `${comment}
    ${command.name}(${[...declared, ...outputs].join(', ')}): ${returnType};
    /** Returns the result instead of writing it through out-parameters. */
    ${command.name}(${declared.join(', ')}): ${output.type};
    ${command.name}(${[...declared, ...optional].join(', ')}): unknown ${body(statements.filter(Boolean).join('\n'), fallback)}`;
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
      ${commands.map(emitCommand).join('\n\n')}
    }`;
}
