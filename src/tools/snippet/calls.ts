// Calls from a snippet, to GL or to the C library.
import { CallSite } from '../../engine/model/call-site.js';
import type { ParameterSignature } from '../../engine/registry/description.js';
import { SIGNATURES } from '../../generated/signatures.js';
import { REMOVED_COMMANDS } from '../../generated/versions.js';
import { SnippetError } from './error.js';
import { LIBRARY, LIBRARY_NAMES } from './library.js';
import { Block, Fault, MAPPED_RANGE, Pointer, stringPointer, type Value } from './memory.js';
import { cast, type Expression } from './operators.js';
import { type Token, utf8Bytes } from './tokens.js';
import { CHAR, pointerTo, registryType, SIZE, targetOf, typeName, VOID, type CType } from './types.js';

export interface Host {
  readonly gl: object;
  /** What places call the snippet. */
  readonly file: string;
  /** How long the snippet's loops may run. */
  readonly mostSeconds?: number;
  print(text: string): void;
}

/** What a running snippet's closures share. */
export interface Machine {
  host: Host;
}

function innermost(type: CType): CType {
  return type.kind === 'array' ? innermost(type.to) : type;
}

/** Turns a C argument into what the JavaScript API takes for its parameter. */
function passer(given: Expression, [name, spelling]: ParameterSignature, call: Token): () => unknown {
  const type = registryType(spelling);
  const target = targetOf(type);
  const pointee = targetOf(given.type) && innermost(targetOf(given.type)!);
  const fitsPointer =
    target && pointee
      ? target.kind !== 'number' ||
        pointee.kind === 'void' ||
        (pointee.kind === 'number' && pointee.size === target.size && pointee.isInteger === target.isInteger)
      : target?.kind === 'void' || (given.isConstant && given.evaluate() === 0);
  const fits = target
    ? fitsPointer && (target.kind !== 'pointer' || pointee?.kind !== 'number')
    : given.type.kind === 'number';
  if (!fits) {
    const advice = target && (!pointee || target.kind === 'pointer') ? ' Is an & missing?' : '';
    throw new SnippetError(
      call,
      `${call.text} takes ${spelling} for ${name}, but was given ${typeName(given.type)}.${advice}`,
    );
  }
  // A 64-bit timeout such as GL_TIMEOUT_IGNORED has no exact double, so it goes as it is.
  if (!target) return type === SIZE ? given.evaluate : cast(type, given, call).evaluate;
  return () => {
    const value = given.evaluate();
    if (!(value instanceof Pointer)) return value === 0 ? null : value;
    if (target === CHAR && spelling.startsWith('const GLchar')) return value.text();
    if (target.kind === 'void' || spelling.startsWith('GLchar')) return value.bytes();
    if (target.kind === 'number') {
      value.check(0, target.size);
      return (value.block.view(target) as Int32Array).subarray(value.offset / target.size);
    }
    if (!spelling.startsWith('const')) throw new Fault(`${call.text} is not supported in snippets`);
    return Array.from({ length: value.bytes().length / 8 }, (_, index) => {
      const element = value.plus(index * 8).load(target);
      return element instanceof Pointer ? element.text() : element;
    });
  };
}

function fromResult(result: unknown): Value {
  if (typeof result === 'string') return stringPointer(utf8Bytes(result));
  if (result instanceof Uint8Array) return new Pointer(new Block(MAPPED_RANGE, result));
  return typeof result === 'object' && result !== null ? result : Number(result ?? 0);
}

function requireCount(call: Token, given: Expression[], names: readonly string[]): void {
  if (given.length === names.length) return;
  const wanted = `${names.length} ${names.length === 1 ? 'argument' : 'arguments'}${names.length > 0 ? ` (${names.join(', ')})` : ''}`;
  throw new SnippetError(call, `${call.text} takes ${wanted}, but was given ${given.length}`);
}

function commandName(text: string): string {
  return text.replace(/^gl([A-Z])/, (_, first: string) => first.toLowerCase());
}

function glCall(machine: Machine, call: Token, given: Expression[]): Expression {
  const command = commandName(call.text);
  const signature = Object.hasOwn(SIGNATURES, command) ? SIGNATURES[command] : null;
  const [, returns = 'void', ...parameters] = signature ?? [];
  if (signature)
    requireCount(
      call,
      given,
      parameters.map(([name]) => name),
    );
  const passers = parameters.map((parameter, index) => passer(given[index], parameter, call));
  return {
    type: registryType(returns),
    evaluate() {
      const { gl, file } = machine.host;
      const values = passers.map((pass) => pass());
      CallSite.interpreted = `${file}:${call.line}:${call.column}`;
      try {
        return fromResult(Reflect.apply(Reflect.get(gl, command), gl, values));
      } catch (error) {
        if (error instanceof TypeError || error instanceof RangeError)
          throw new SnippetError(call, error.message.replace(command, call.text));
        throw error;
      } finally {
        CallSite.interpreted = null;
      }
    },
  };
}

export const NULL_POINTER = pointerTo(VOID);

/** Fails unless a snippet can call the function. */
export function requireCallable(call: Token): void {
  const { text } = call;
  const command = commandName(text);
  const isCommand = Object.hasOwn(SIGNATURES, command) || (REMOVED_COMMANDS as readonly string[]).includes(command);
  if (LIBRARY.has(text) || (command !== text && isCommand)) return;
  if (/^(glfw|glad|glew|glut|SDL_)/.test(text))
    throw new SnippetError(
      call,
      `${text} is not supported. A context is already there, so remove the window and loader code`,
    );
  if (text.startsWith('stbi_'))
    throw new SnippetError(call, `${text} is not supported. A snippet reads no files, so fill an array with pixels`);
  if (command === text)
    throw new SnippetError(call, `${text} is not supported. A snippet can call GL, and ${LIBRARY_NAMES.join(', ')}`);
  const near = Object.keys(SIGNATURES).find((name) =>
    [name, name.slice(0, -1), `${name}s`, `${name}ARB`, `${name}EXT`].some(
      (form) => form.toLowerCase() === command.toLowerCase(),
    ),
  );
  throw new SnippetError(
    call,
    `${text} is not an OpenGL command${near ? `. Did you mean gl${near[0].toUpperCase()}${near.slice(1)}?` : ''}`,
  );
}

export function callOf(machine: Machine, call: Token, given: Expression[]): Expression {
  if (!LIBRARY.has(call.text)) return glCall(machine, call, given);
  const { returns, parameters, run } = LIBRARY.get(call.text)!;
  if (parameters) requireCount(call, given, parameters);
  return {
    type: returns,
    evaluate: () =>
      run(
        given.map(({ evaluate }) => evaluate()),
        machine.host,
      ) ?? 0,
  };
}
