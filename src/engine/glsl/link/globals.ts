/** §4.2: merging the declarations that several shaders make of one global. */
import type { Stage } from '../../ir/shader.js';
import { quote } from '../diagnostics.js';
import { copyQualifiers } from '../qualifiers.js';
import { aggregateType, arrayType, implicitlySized, type Field, type Type } from '../types.js';
import { isFixedFunction, layoutSummary, type Variable } from '../variable.js';
import { failAt } from './errors.js';
import type { Origin } from './linkable.js';
import { propertyDifference, typeDifference } from './type-matching.js';

/** The linker's own copy of a variable, so that a compiled shader can be linked again in other company. */
export interface Global extends Variable {
  unit: Origin;
  /** The stages whose main can reach a mention of it. */
  referencedBy: Stage[];
}

export function isBlock({ type }: Variable): boolean {
  return type.innermost.base === 'block';
}

export function isShared({ storage, builtin }: Variable): boolean {
  return (storage === 'uniform' || storage === 'buffer') && !builtin;
}

export function describe(variable: Variable): string {
  const kind = { in: 'input', out: 'output' }[variable.storage as string] ?? variable.storage;
  return isBlock(variable) ? `${kind} block ${quote(variable.type.innermost.name)}` : `${kind} ${quote(variable.name)}`;
}

function mapBlock(type: Type, change: (block: Type) => Type): Type {
  return type.isArray ? arrayType(mapBlock(type.element, change), type.length) : change(type);
}

function withFields(type: Type, change: (field: Field, isLast: boolean) => Field): Type {
  const changed = ({ name, fields }: Type): Type =>
    aggregateType(
      'block',
      name,
      fields.map((field, index) => change(field, index === fields.length - 1)),
    );
  return mapBlock(type, changed);
}

export class GlobalTable {
  readonly globals: Global[] = [];
  private readonly byKey = new Map<string, Global>();

  constructor(private readonly globalOf: Map<Variable, Global>) {}

  add(variable: Variable, unit: Origin): void {
    const key = isBlock(variable) ? `${variable.storage} ${variable.type.innermost.name}` : variable.name;
    let global = this.byKey.get(key);
    if (global) {
      merge(global, variable, unit);
    } else {
      global = { ...variable, qualifiers: copyQualifiers(variable.qualifiers), unit, referencedBy: [] };
      if (isBlock(variable)) global.type = withFields(variable.type, (field) => ({ ...field }));
      this.byKey.set(key, global);
      this.globals.push(global);
    }
    this.globalOf.set(variable, global);
  }

  /** Sizes what is still implicitly sized, except per-vertex arrays, and checks that names stay unique. */
  finish(): void {
    const members = new Map<string, Global>();
    for (const global of this.globals) {
      if (!global.perVertex) global.type = implicitlySized(global);
      if (!isBlock(global)) continue;
      const unsizable = global.type.innermost.fields.find(({ maxIndex }) => maxIndex === Infinity);
      if (unsizable)
        failAt(global, `${quote(unsizable.name)} needs a size; only the last member of a storage block can do without`);
      const runtimeSized = global.storage === 'buffer';
      global.type = withFields(global.type, (field, isLast) =>
        runtimeSized && isLast ? field : { ...field, type: implicitlySized(field) },
      );
      if (global.name) continue;
      for (const { name } of global.type.fields) {
        const other = this.byKey.get(name) ?? members.get(name);
        if (other?.storage === global.storage)
          failAt(global, `${quote(name)} in ${describe(global)} clashes with ${describe(other)}`);
        members.set(name, global);
      }
    }
  }
}

function memberDifference({ qualifiers: a }: Field, { qualifiers: b }: Field): string | null {
  const layouts = ['offset', 'align', 'location', 'component', 'xfb_offset', 'stream'] as const;
  return propertyDifference({
    ...Object.fromEntries(layouts.map((key) => [key, [a.layout[key], b.layout[key]]])),
    'the matrix layout': [a.layout.matrix, b.layout.matrix],
    interpolation: [a.interpolation || 'smooth', b.interpolation || 'smooth'],
    'the auxiliary qualifier': [a.auxiliary, b.auxiliary],
    'the memory qualification': [a.memory, b.memory],
  });
}

function difference(global: Global, variable: Variable, { language }: Origin): string | null {
  const [a, b] = [global.qualifiers, variable.qualifiers];
  const block = isBlock(global);
  // GLSL ES 1.00 compares the precision only of uniforms that both stages use, and 3.00 not that of block members.
  const precise =
    language.es && (block ? language.webgl !== undefined : !language.es100 || (global.used && variable.used));
  const precision = (x: Field, y: Field): string | null =>
    precise ? propertyDifference({ precision: [x.qualifiers.precision, y.qualifiers.precision] }) : null;
  const members = (x: Field, y: Field): string | null => precision(x, y) ?? memberDifference(x, y);
  const whereBothGiven = (['location', 'index', 'binding', 'offset', 'xfb_offset'] as const)
    .filter((key) => a.layout[key] !== undefined && b.layout[key] !== undefined)
    .map((key) => [key, [a.layout[key], b.layout[key]]]);
  const bothLocated = a.layout.location !== undefined && b.layout.location !== undefined;
  const namesMatter = block && !isShared(global) && global.name && variable.name;
  return (
    typeDifference(global.type, variable.type, { implicitSizes: !language.es || global.perVertex, members }) ??
    precision(global, variable) ??
    propertyDifference({
      storage: [global.storage, variable.storage],
      ...Object.fromEntries(whereBothGiven),
      component: bothLocated ? [a.layout.component ?? 0, b.layout.component ?? 0] : [0, 0],
      packing: [a.layout.packing, b.layout.packing],
      format: [a.layout.format, b.layout.format],
      stream: [a.layout.stream ?? 0, b.layout.stream ?? 0],
      interpolation: [a.interpolation || 'smooth', b.interpolation || 'smooth'],
      'the auxiliary qualifier': [a.auxiliary, b.auxiliary],
      invariance: global.builtin ? [0, 0] : [a.invariant, b.invariant],
      'having an instance name': [global.name !== '', variable.name !== ''],
      'the instance name': namesMatter ? [global.name, variable.name] : [0, 0],
    })
  );
}

function mergeSize(merged: Field, field: Field, place: { unit: Origin; at: number }): void {
  merged.maxIndex = Math.max(merged.maxIndex, field.maxIndex);
  merged.used ||= field.used;
  merged.written ||= field.written;
  if (merged.type.isUnsized) merged.type = arrayType(merged.type.element, field.type.length);
  if (merged.type.length > 0 && merged.maxIndex >= merged.type.length) {
    failAt(
      place,
      `${quote(field.name)} has ${merged.type.length} elements in one shader, but another indexes it with ${merged.maxIndex}`,
    );
  }
}

function merge(global: Global, variable: Variable, unit: Origin): void {
  const place = { unit, at: variable.at };
  // The gl_PerVertex of a shader that leaves it alone gives way to a redeclared one; merge/stage.ts checks those.
  const builtinBlock = global.builtin && isBlock(global);
  // Generated code takes a variable of fixed function as the program has redeclared it.
  const givesWay = builtinBlock || (unit.language.options.generated && isFixedFunction(variable));
  const reason = givesWay ? null : difference(global, variable, unit);
  if (reason) failAt(place, `two declarations of ${describe(variable)} differ: ${reason}`);
  if (global.builtin) mergeFragmentLayout(global, variable, unit);
  if (global.initialized && variable.initialized && !sameWords(global.value, variable.value)) {
    failAt(place, `${describe(variable)} has two initialisers, which must then be the same constant`);
  }
  global.value ??= variable.value;
  global.initialized ||= variable.initialized;
  global.indexed ||= variable.indexed;
  global.qualifiers.layout = { ...variable.qualifiers.layout, ...global.qualifiers.layout };
  global.qualifiers.invariant ||= variable.qualifiers.invariant;
  mergeSize(global, variable, place);
  if (!isBlock(global)) return;
  const { fields } = global.type.innermost;
  for (const field of variable.type.innermost.fields) {
    const merged = fields.find(({ name }) => name === field.name);
    if (merged) mergeSize(merged, field, place);
    else fields.push({ ...field });
  }
}

function sameWords(a: number[] | null, b: number[] | null): boolean {
  return a !== null && b !== null && a.every((word, index) => word === b[index]);
}

/** §4.4.1.3 and §4.4.2.3: every shader that uses gl_FragCoord, or writes gl_FragDepth, redeclares it alike. */
function mergeFragmentLayout(global: Global, variable: Variable, unit: Origin): void {
  if (global.name !== 'gl_FragCoord' && global.name !== 'gl_FragDepth') return;
  const counts = (each: Variable): boolean => each.redeclared || (each.storage === 'in' ? each.used : each.written);
  const alike = global.redeclared === variable.redeclared && layoutSummary(global) === layoutSummary(variable);
  if (counts(global) && counts(variable) && !alike) {
    failAt({ unit, at: variable.at }, `${global.name} must be redeclared in the same way in every shader that uses it`);
  }
  global.redeclared ||= variable.redeclared;
}

export function isSubroutineUniform({ type }: Variable): boolean {
  return type.contains('subroutine');
}
