// §7.3.1: the program interface queries.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import { failEnum, requireBelow, requireEnum } from '../../model/rules/common.js';
import { programRules as rules } from '../../model/rules/programs.js';
import { requireInterface, requireProperty, type AnyResource } from './interfaces.js';
import { queriedImage, requireLinked, requireProgram } from './lookup.js';

type Resources = readonly (AnyResource | undefined)[];

/** The property whose largest value each `MAX_*` query reports. */
const MAXIMA = new Map([
  [GL.MAX_NAME_LENGTH, GL.NAME_LENGTH],
  [GL.MAX_NUM_ACTIVE_VARIABLES, GL.NUM_ACTIVE_VARIABLES],
  [GL.MAX_NUM_COMPATIBLE_SUBROUTINES, GL.NUM_COMPATIBLE_SUBROUTINES],
]);

export function listResources(context: Context, program: number, programInterface: number): Resources {
  const image = queriedImage(requireProgram(context, program));
  const { list } = requireInterface(programInterface);
  return image ? list(image) : [];
}

export function resourceAt(resources: Resources, index: number): AnyResource {
  requireBelow(
    'index',
    index,
    resources[index] ? Infinity : Math.min(index, resources.length),
    'the number of active resources',
  );
  return resources[index]!;
}

function hasProperty(programInterface: number, property: number): boolean {
  return requireInterface(programInterface).properties.includes(property);
}

function namedResources(context: Context, program: number, programInterface: number): Resources {
  const resources = listResources(context, program, programInterface);
  if (!hasProperty(programInterface, GL.NAME_LENGTH)) failEnum('interface with named resources', programInterface);
  return resources;
}

export function getProgramInterfaceiv(
  context: Context,
  program: number,
  programInterface: number,
  pname: number,
): number[] {
  const resources = listResources(context, program, programInterface).filter((resource) => resource !== undefined);
  if (pname === GL.ACTIVE_RESOURCES) return [resources.length];
  const property = MAXIMA.get(pname) ?? failEnum('pname', pname, [GL.ACTIVE_RESOURCES, ...MAXIMA.keys()]);
  if (!hasProperty(programInterface, property)) fail(rules.notInInterface, { programInterface, property });
  const read = requireProperty(property);
  return [resources.reduce((largest, resource) => Math.max(largest, read(resource)[0]), 0)];
}

export function getProgramResourceIndex(
  context: Context,
  program: number,
  programInterface: number,
  name: string,
): number {
  const resources = namedResources(context, program, programInterface);
  const isVarying = programInterface === GL.TRANSFORM_FEEDBACK_VARYING;
  const indexOf = (wanted: string): number => resources.findIndex((resource) => wanted && resource?.name === wanted);
  const exact = indexOf(name);
  if (isVarying && resources[exact]?.type === GL.NONE) return GL.INVALID_INDEX;
  return (exact >= 0 || isVarying ? exact : indexOf(`${name}[0]`)) >>> 0;
}

export function getProgramResourceName(
  context: Context,
  program: number,
  programInterface: number,
  index: number,
): string {
  return resourceAt(namedResources(context, program, programInterface), index).name!;
}

export function getProgramResourceiv(
  context: Context,
  program: number,
  programInterface: number,
  index: number,
  count: number,
  properties: ArrayLike<number>,
): number[] {
  const resources = listResources(context, program, programInterface);
  if (count <= 0) fail(rules.noProperties, { count });
  const resource = resourceAt(resources, index);
  return Array.from({ length: count }, (_, position) => {
    const property = properties[position];
    const read = requireProperty(property);
    if (!hasProperty(programInterface, property)) fail(rules.notInInterface, { programInterface, property });
    return read(resource);
  }).flat();
}

/** The variable that a name such as `a`, `a[0]` or `a[2]` means, if it has a location. */
function locate(
  context: Context,
  program: number,
  programInterface: number,
  name: string,
): { resource: AnyResource; element: number } | null {
  const image = requireLinked(requireProgram(context, program));
  if (!hasProperty(programInterface, GL.LOCATION)) failEnum('interface with locations', programInterface);
  const located = requireInterface(programInterface).list(image);
  const find = (wanted: string): AnyResource | undefined =>
    located.find((resource) => wanted && resource!.name === wanted && resource!.location! >= 0);
  const whole = find(name) ?? find(`${name}[0]`);
  if (whole) return { resource: whole, element: 0 };
  const subscript = /\[(0|[1-9]\d*)\]$/.exec(name);
  const array = subscript && find(`${name.slice(0, subscript.index)}[0]`);
  const element = Number(subscript?.[1]);
  return array?.isArray && element < array.arraySize! ? { resource: array, element } : null;
}

export function getProgramResourceLocation(
  context: Context,
  program: number,
  programInterface: number,
  name: string,
): number {
  const found = locate(context, program, programInterface, name);
  return found ? found.resource.location! + found.element * (found.resource.locationsPerElement ?? 1) : -1;
}

export function getProgramResourceLocationIndex(
  context: Context,
  program: number,
  programInterface: number,
  name: string,
): number {
  const found = locate(context, program, programInterface, name);
  requireEnum('programInterface', programInterface, [GL.PROGRAM_OUTPUT]);
  return found?.resource.index ?? -1;
}
