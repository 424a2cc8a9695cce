// ATI_fragment_shader: shaders that are built from calls, one for each instruction.
import type { Context } from '../../model/context.js';
import { DIRTY_PROGRAM } from '../../model/dirty.js';
import type { NameSpace } from '../../model/name-space.js';
import { fail } from '../../model/rule.js';
import { requireEnum } from '../../model/rules/common.js';
import { family, type Bodies } from '../body.js';
import { listOf } from '../limits.js';
import { stateOf } from '../state.js';
import { CONSTANTS, Definition } from './definition.js';
import { registerShaderRules as rules } from './rules.js';
import { RegisterShader } from './state.js';

const openDefinition = (context: Context): Definition =>
  stateOf(context).registerShaders.open ?? fail(rules.outOfTurn, { isOpen: false });

function namesWhileClosed(context: Context): NameSpace<RegisterShader> {
  if (stateOf(context).registerShaders.open) fail(rules.outOfTurn, { isOpen: true });
  return context.group.nameSpace('registerShader');
}

function define(context: Context, definition: Definition | null): void {
  const { bound, binding } = stateOf(context).registerShaders;
  bound.definition = definition;
  binding.target?.changed();
  context.changed(DIRTY_PROGRAM);
}

export const REGISTER_SHADER_BODIES: Bodies = {
  genFragmentShadersATI: (context, range: number) =>
    range === 0 ? fail(rules.emptyRange) : namesWhileClosed(context).generateRun(range),
  deleteFragmentShaderATI: (context, name: number) => namesWhileClosed(context).delete(context, 1, [name]),
  bindFragmentShaderATI(context, name: number): void {
    const names = namesWhileClosed(context);
    names.claim(name);
    const shader = name === 0 ? null : names.obtain(context, name, () => new RegisterShader(context, name));
    stateOf(context).registerShaders.binding.set(shader);
  },
  beginFragmentShaderATI(context): void {
    namesWhileClosed(context);
    stateOf(context).registerShaders.open = new Definition();
    define(context, null);
  },
  endFragmentShaderATI(context): void {
    const definition = openDefinition(context);
    stateOf(context).registerShaders.open = null;
    definition.requireWhole();
    define(context, definition);
  },
  passTexCoordATI: (context, to, from, swizzle) => openDefinition(context).route(false, to, from, swizzle),
  sampleMapATI: (context, to, from, swizzle) => openDefinition(context).route(true, to, from, swizzle),
  ...family(
    'colorFragmentOp',
    '1ATI 2ATI 3ATI',
    () =>
      (context, operation, to, mask, modifier, ...given) =>
        openDefinition(context).operate(operation, to, mask, modifier, given),
  ),
  ...family(
    'alphaFragmentOp',
    '1ATI 2ATI 3ATI',
    () =>
      (context, operation, to, modifier, ...given) =>
        openDefinition(context).operate(operation, to, null, modifier, given),
  ),
  setFragmentShaderConstantATI(context, name: number, given: ArrayLike<number>): void {
    requireEnum('dst', name, CONSTANTS);
    const state = stateOf(context);
    const { open, constants } = state.registerShaders;
    const [index, value] = [CONSTANTS.indexOf(name), listOf(4, (component) => Math.fround(given[component]))];
    if (open) open.constants[index] = value;
    else constants.splice(4 * index, 4, ...value);
    state.versions.settings++;
  },
};
