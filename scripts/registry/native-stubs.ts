// The library's side of each GL command: a C function that lays its arguments in slots and sends them.
import * as protocol from '../../src/doors/native/protocol.js';
import { isFollowed, isTextLength } from './decoders.js';
import { VALUE_COUNTS } from './pointers.js';
import type { Command, Parameter, Registry } from './read.js';

const C_TYPES: Record<string, string> = {
  void: 'void',
  GLchar: 'char',
  GLboolean: 'uint8_t',
  GLbyte: 'int8_t',
  GLubyte: 'uint8_t',
  GLshort: 'int16_t',
  GLushort: 'uint16_t',
  GLint: 'int32_t',
  GLsizei: 'int32_t',
  GLuint: 'uint32_t',
  GLenum: 'uint32_t',
  GLbitfield: 'uint32_t',
  GLfloat: 'float',
  GLdouble: 'double',
  GLint64: 'int64_t',
  GLintptr: 'int64_t',
  GLsizeiptr: 'int64_t',
  GLuint64: 'uint64_t',
  GLsync: 'void *',
  GLDEBUGPROC: 'void *',
};

/** With no result or pointer to say so, these must still be over before the program goes on. */
const WAITING = new Set([
  'debugMessageCallback',
  'finish',
  'flush',
  'flushMappedBufferRange',
  'flushMappedNamedBufferRange',
]);

/** These read vertex arrays, and so wait while any of those is in the program's memory. */
const READS_VERTICES = /^(arrayElement|(multiD|d)raw(Arrays|Elements|RangeElements|TransformFeedback)\w*)$/;

/** The window system's hooks in `struct engine_context`. */
const BEFORE: Record<string, string> = { viewport: 'sizing' };
const AFTER: Record<string, string> = { finish: 'flushed', flush: 'flushed' };

export const cNameOf = (name: string): string => `gl${name[0].toUpperCase()}${name.slice(1)}`;
const upperSnake = (name: string): string => name.replace(/(?<=[a-z])(?=[A-Z])/g, '_').toUpperCase();

export function emitProtocolHeader(): string {
  const lines = Object.entries(protocol).flatMap(([group, members]) =>
    typeof members === 'number'
      ? [`#define ${group} ${members}`]
      : Object.entries(members).map(([name, value]) => `#define ${upperSnake(group)}_${upperSnake(name)} ${value}`),
  );
  return `#ifndef GLASSBOX_PROTOCOL_H\n#define GLASSBOX_PROTOCOL_H\n\n${lines.join('\n')}\n\n#endif\n`;
}

function declare({ name, base, pointers, constant }: Parameter): string {
  return `${constant ? 'const ' : ''}${C_TYPES[base]} ${'*'.repeat(pointers)}${name}`;
}

function slotOf({ name, base, pointers }: Parameter): string {
  if (pointers > 0 || C_TYPES[base].endsWith('*')) return `(uintptr_t)${name}`;
  return base === 'GLfloat' || base === 'GLdouble' ? `${C_TYPES[base]}_slot(${name})` : `(uint64_t)${name}`;
}

/** The memory that goes along with the call, if the other arguments give its size. */
function spanOf(command: Command, parameter: Parameter): string | null {
  const { name, base, pointer } = parameter;
  if (pointer?.direction !== 'in' || isTextLength(command, parameter)) return null;
  const { size } = pointer;
  const element = base === 'void' ? '1' : `sizeof *${name}`;
  if (size.kind === 'text') return `text_span(${name}, ${size.length ?? -1})`;
  if (size.kind === 'values') return `array_span(${name}, value_count(${size.of}), ${element})`;
  if (size.kind === 'elements') return `array_span(${name}, ${size.count ?? 1}, ${size.times} * ${element})`;
  return size.kind === 'indices' && size.draws ? `array_span(${name}, ${size.draws}, sizeof *${name})` : null;
}

/** A C expression that is true if the engine may have to follow the pointer. */
function needsEngine(command: Command, parameter: Parameter): string | null {
  const { name, pointer } = parameter;
  if (!pointer || pointer.size.kind === 'handle') return null;
  const { size, buffer } = pointer;
  if (size.kind === 'indices' && size.draws) return `any_may_be_address(${name}, ${size.draws})`;
  if (buffer) return isFollowed(buffer) ? `may_be_address(${name})` : null;
  return spanOf(command, parameter) ? null : 'true';
}

function emitStub(command: Command, number: number): string {
  const { name, parameters, returns } = command;
  const returnType = returns.endsWith('*') ? 'const void *' : C_TYPES[returns];
  const spans = parameters.flatMap((parameter) => spanOf(command, parameter) ?? []);
  const reasons = parameters.flatMap((parameter) => needsEngine(command, parameter) ?? []);
  if (READS_VERTICES.test(name)) reasons.push('draws_wait()');
  const always = returns !== 'void' || WAITING.has(name) || reasons.includes('true');
  const fields = [
    number,
    parameters.length,
    spans.length,
    always ? 'true' : reasons.join(' || ') || 'false',
    'CALL_SITE',
    parameters.length > 0 ? `(uint64_t[]){${parameters.map(slotOf).join(', ')}}` : 'NULL',
    spans.length > 0 ? `(struct span[]){${spans.join(', ')}}` : 'NULL',
  ];
  const send = `send_command(&(struct call){${fields.join(', ')}})`;
  const hook = (member?: string): string[] => (member ? [`RUN_HOOK(${member});`] : []);
  const body = [
    ...hook(BEFORE[name]),
    returns === 'void' ? `${send};` : `return (${returnType})${send};`,
    ...hook(AFTER[name]),
  ];
  return `EXPORTED ${returnType} ${cNameOf(name)}(${parameters.map(declare).join(', ') || 'void'}) {\n  ${body.join('\n  ')}\n}`;
}

function emitValueCount({ constants }: Registry): string {
  const cases = Object.entries(VALUE_COUNTS).flatMap(([name, count]) =>
    // The enums of extensions are only ever queried, and the library sizes only what it sends.
    constants.flatMap((each) =>
      each.name === name && typeof count === 'number' ? [[Number(each.value), count] as const] : [],
    ),
  );
  const lines = [...new Map(cases)].map(([value, count]) => `  case ${value}: return ${count};`);
  return `static int64_t value_count(uint32_t name) {\n  switch (name) {\n${lines.join('\n')}\n  default: return 1;\n  }\n}`;
}

export function emitStubs(registry: Registry): string {
  const { commands, compatibilityCommands, aliases } = registry;
  const spellings = aliases.map(([alias, name]) => `ALIAS(${cNameOf(alias)}, ${cNameOf(name)})`);
  return `#include "../client/commands.h"\n\n${emitValueCount(registry)}\n\n${[...[...commands, ...compatibilityCommands].map(emitStub), ...spellings].join('\n')}\n`;
}
