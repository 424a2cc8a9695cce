/** OpenGL 4.6 §11.1.1 and §15.2.3: the locations of vertex inputs and fragment outputs. */
import { quote } from '../diagnostics.js';
import type { LinkOptions } from '../options.js';
import { tightPlacement } from '../placement.js';
import type { InterfaceVariable } from '../reflection.js';
import type { Field } from '../types.js';
import { isFixedFunction } from '../variable.js';
import { failAt } from './errors.js';
import { isBlock, type Global } from './globals.js';
import type { LinkableStage } from './linkable.js';
import { interfaceType, locationCount } from './locations.js';
import { collectLeaves, firstFit, typedResource } from './resources.js';
import { isActive } from './uniforms.js';

function userVariables({ globals }: LinkableStage, storage: 'in' | 'out'): Global[] {
  return globals.filter((global) => global.storage === storage && !global.builtin);
}

function boundValue<T>(bindings: ReadonlyMap<string, T> | undefined, { name, type }: Global): T | undefined {
  return bindings?.get(name) ?? (type.isArray ? bindings?.get(`${name}[0]`) : undefined);
}

/** Gives each variable a location, in its layout, and calls `shared` for each location that two of them have. */
function assignLocations(
  globals: Global[],
  limit: number,
  what: string,
  shared: (a: Global, b: Global, location: number) => void,
): void {
  const owners: Global[] = [];
  const size = ({ type }: Global): number => locationCount(type, true);
  const isPlaced = ({ qualifiers }: Global): boolean => qualifiers.layout.location !== undefined;
  // The largest go first, while there are still long runs free.
  for (const global of [...globals].sort((a, b) => Number(isPlaced(b)) - Number(isPlaced(a)) || size(b) - size(a))) {
    const start = (global.qualifiers.layout.location ??= firstFit(owners, size(global)));
    if (start + size(global) > limit) failAt(global, `${quote(global.name)} does not fit in the ${limit} ${what}`);
    for (let location = start; location < start + size(global); location++) {
      if (owners[location]) shared(owners[location], global, location);
      owners[location] = global;
    }
  }
}

export function assignAttributes(merged: LinkableStage, { attributeBindings }: LinkOptions): void {
  const { language } = merged;
  // Only gl_Vertex shares a location with a generic attribute.
  const inputs = userVariables(merged, 'in').filter((input) => !isFixedFunction(input) || input.name === 'gl_Vertex');
  for (const input of inputs) input.qualifiers.layout.location ??= boundValue(attributeBindings, input);
  // GLSL ES 3.00 forbids aliasing even between inputs that are not used.
  const strict = language.es && !language.es100;
  const counted = inputs.filter(
    (input) => isActive(input) || (strict && input.qualifiers.layout.location !== undefined),
  );
  assignLocations(counted, merged.limits.MAX_VERTEX_ATTRIBS, 'vertex attributes', (a, b, location) => {
    if (strict || language.webgl) {
      failAt(b, `attributes ${quote(a.name)} and ${quote(b.name)} both take location ${location}`);
    }
  });
}

/** Overlaps are left for `checkExplicitLocations`, since by then every output has a location. */
export function assignFragmentOutputs(merged: LinkableStage, { fragmentBindings }: LinkOptions): void {
  const outputs = userVariables(merged, 'out');
  for (const output of outputs) {
    const { layout } = output.qualifiers;
    if (layout.location === undefined) Object.assign(layout, boundValue(fragmentBindings, output));
  }
  const counted = outputs.filter((output) => isActive(output) || output.qualifiers.layout.location !== undefined);
  const dualSource = counted.some(({ qualifiers }) => qualifiers.layout.index === 1);
  const limit = merged.limits[dualSource ? 'MAX_DUAL_SOURCE_DRAW_BUFFERS' : 'MAX_DRAW_BUFFERS'];
  assignLocations(
    counted,
    limit,
    dualSource ? 'draw buffer that dual-source blending allows' : 'draw buffers',
    () => {},
  );
}

/** The PROGRAM_INPUT or PROGRAM_OUTPUT list. */
export function listInterface(merged: LinkableStage, storage: 'in' | 'out', separable: boolean): InterfaceVariable[] {
  const { stage } = merged;
  const attribute = stage === 'vertex' && storage === 'in';
  const color = stage === 'fragment' && storage === 'out';
  const list: InterfaceVariable[] = [];
  const add = (
    name: string,
    type: Field['type'],
    { qualifiers }: Field,
    start: number | undefined,
  ): number | undefined => {
    let location = start;
    for (const leaf of collectLeaves({ name, type, offset: 0, placement: tightPlacement(type) })) {
      list.push({
        ...typedResource(leaf, [stage]),
        location: location ?? -1,
        locationsPerElement: locationCount(leaf.type.element, attribute),
        component: qualifiers.layout.component ?? 0,
        index: color && location !== undefined ? (qualifiers.layout.index ?? 0) : -1,
        patch: qualifiers.auxiliary === 'patch',
      });
      if (location !== undefined) location += locationCount(leaf.type, attribute);
    }
    return location;
  };
  for (const global of merged.globals) {
    if (global.storage !== storage) continue;
    if (!isActive(global) && !(separable && !attribute && !color && !global.builtin)) continue;
    let location = isFixedFunction(global) ? undefined : global.qualifiers.layout.location;
    if (!isBlock(global)) {
      add(
        global.name,
        global.perVertex && global.type.depth > 1 ? interfaceType(global) : global.type,
        global,
        location,
      );
      continue;
    }
    const block = global.type.innermost;
    for (const field of block.fields.filter(({ used }) => used || !global.builtin)) {
      location = add(
        global.name ? `${block.name}.${field.name}` : field.name,
        field.type,
        field,
        field.qualifiers.layout.location ?? location,
      );
    }
  }
  return list;
}
