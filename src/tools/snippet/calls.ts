// Calls from a snippet to GL.
import { CallSite } from '../../engine/model/call-site.js';
import type { ParameterSignature, Signature } from '../../engine/registry/description.js';
import { ALIASES } from '../../generated/compatibility/commands.js';
import { COMPATIBILITY_SIGNATURES } from '../../generated/compatibility/signatures.js';
import { SIGNATURES } from '../../generated/signatures.js';
import { REMOVED_COMMANDS } from '../../generated/versions.js';
import { SnippetError } from './error.js';
import { CFunction, requireCount } from './functions.js';
import type { Machine } from './machine.js';
import { Block, Fault, MAPPED_RANGE, Pointer, stringPointer, type Value } from './memory.js';
import { cast, type Expression } from './operators.js';
import { utf8Bytes, type Token } from './tokens.js';
import { CHAR, registryType, SIZE, targetOf, typeName, type CType } from './types.js';

function innermost(type: CType): CType {
  return type.kind === 'array' ? innermost(type.to) : type;
}

function debugCallback(value: Value): unknown {
  if (!(value instanceof CFunction)) return null;
  return (...given: unknown[]) => void value.call([...given.slice(0, 6).map(fromResult), 0]);
}

/** Turns a C argument into what the JavaScript API takes for its parameter. */
function passer(given: Expression, [name, spelling]: ParameterSignature, call: Token): () => unknown {
  if (spelling === 'GLDEBUGPROC') return () => debugCallback(given.evaluate());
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
    ? fitsPointer && given.type.kind !== 'struct' && (target.kind !== 'pointer' || pointee?.kind !== 'number')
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

const aliases = new Map(ALIASES.map(([alias, name]) => [alias, name]));

function signatureOf(command: string): Signature | undefined {
  return [SIGNATURES, COMPATIBILITY_SIGNATURES].find((table) => Object.hasOwn(table, command))?.[command];
}

/** The name in the JavaScript API. Only a program with a window can have a context that knows the extensions' names. */
export function commandOf({ hasWindow }: Machine, call: Token): string | undefined {
  if (!/^gl[A-Z]/.test(call.text)) return undefined;
  const written = call.text[2].toLowerCase() + call.text.slice(3);
  const command = (hasWindow && aliases.get(written)) || written;
  if (signatureOf(command) || (REMOVED_COMMANDS as readonly string[]).includes(command)) return command;
  const near = Object.keys(SIGNATURES).find((name) =>
    [name, name.slice(0, -1), `${name}s`, `${name}ARB`, `${name}EXT`].some(
      (form) => form.toLowerCase() === command.toLowerCase(),
    ),
  );
  const advice = near ? `. Did you mean gl${near[0].toUpperCase()}${near.slice(1)}?` : '';
  throw new SnippetError(call, `${call.text} is not an OpenGL command${advice}`);
}

export function glCall(machine: Machine, call: Token, command: string, given: Expression[]): Expression {
  const signature = signatureOf(command);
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
      const values = passers.map((pass) => pass());
      const gl = machine.contextFor(call.text);
      if (!gl) return 0;
      const method: unknown = Reflect.get(gl, command);
      if (typeof method !== 'function') throw new SnippetError(call, `this context has no ${call.text}`);
      const outer = CallSite.interpreted;
      CallSite.interpreted = `${machine.host.file}:${call.line}:${call.column}`;
      try {
        return fromResult(Reflect.apply(method, gl, values));
      } catch (error) {
        if (error instanceof TypeError || error instanceof RangeError)
          throw new SnippetError(call, error.message.replace(command, call.text));
        throw error;
      } finally {
        CallSite.interpreted = outer;
      }
    },
  };
}
