// A call as a person would write it.
import { ForeignPointer } from '../../engine/model/foreign.js';
import { kindInWords } from '../../engine/model/object.js';
import { tagOf } from '../../engine/model/values.js';
import type { ParameterSignature } from '../../engine/registry/description.js';
import { enumName, primitiveName } from '../../engine/registry/enum-names.js';
import { COMPATIBILITY_SIGNATURES } from '../../generated/compatibility/signatures.js';
import * as GL from '../../generated/constants.js';
import { SIGNATURES } from '../../generated/signatures.js';
import { findHandle, findUniformName } from './context-of.js';

const ELEMENTS_SHOWN = 16;
const CHARACTERS_SHOWN = 48;
const CLEAR_BITS = ['COLOR_BUFFER_BIT', 'DEPTH_BUFFER_BIT', 'STENCIL_BUFFER_BIT'] as const;

function numberText(value: number, [name, type, group]: ParameterSignature): string {
  if (group === 'PrimitiveType') return primitiveName(value);
  if (group === 'ClearBufferMask' && value > 0)
    return CLEAR_BITS.filter((bit) => value & GL[bit]).join(' | ') || String(value);
  if (type === 'GLenum' || group === 'InternalFormat' || (type === 'GLint' && name === 'param' && value >= GL.NEAREST))
    return enumName(value);
  return Number.isInteger(value) ? String(value) : String(Number(value.toPrecision(6)));
}

function valueText(value: unknown, parameter: ParameterSignature = ['', '']): string {
  if (typeof value === 'number') return numberText(value, parameter);
  if (typeof value === 'string')
    return JSON.stringify(value.length > CHARACTERS_SHOWN ? `${value.slice(0, CHARACTERS_SHOWN)}…` : value);
  if (typeof value === 'function') return 'function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof ForeignPointer) return 'pointer';
  const handle = findHandle(value);
  if (handle) return `${kindInWords(handle.kind)} ${handle.name}`;
  const uniform = findUniformName(value);
  if (uniform) return `location of ${uniform}`;
  if (!Array.isArray(value) && !(ArrayBuffer.isView(value) && 'length' in value)) return tagOf(value);
  const list = value as unknown[];
  if (list.length > ELEMENTS_SHOWN) return `${tagOf(value)}(${list.length})`;
  return `[${Array.from(list, (element) => (Array.isArray(element) ? '…' : valueText(element))).join(', ')}]`;
}

export function callText(command: string, given: readonly unknown[], result: unknown): string {
  const [, returns = '', ...parameters] =
    [SIGNATURES, COMPATIBILITY_SIGNATURES].find((table) => Object.hasOwn(table, command))?.[command] ?? [];
  // A pointer into a longer array stands for only its first n elements.
  const count = given[parameters.findIndex(([name]) => name === 'n')];
  const used = given.map((value) =>
    typeof count === 'number' && value instanceof Uint32Array ? value.subarray(0, count) : value,
  );
  const call = `${command}(${used.map((value, index) => valueText(value, parameters[index])).join(', ')})`;
  return result === undefined ? call : `${call} → ${valueText(result, ['', returns])}`;
}
