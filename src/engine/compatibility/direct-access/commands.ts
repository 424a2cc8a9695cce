// EXT_direct_state_access: the commands that have no twin, and how the others get their bodies.
import { PROGRAM_BINDING_ARB } from '../../../generated/compatibility/extension-constants.js';
import * as GL from '../../../generated/constants.js';
import * as core from '../../commands/index.js';
import type { Context } from '../../model/context.js';
import { faceOf } from '../../model/pixels/texture-target.js';
import { fail } from '../../model/rule.js';
import { failEnum, requireEnum } from '../../model/rules/common.js';
import { enumName } from '../../registry/enum-names.js';
import { NEEDS_NV, twinOf } from '../../registry/selector-free.js';
import { ASSEMBLY_BODIES } from '../assembly/commands.js';
import { resetClientGroups } from '../attributes/client-groups.js';
import { ATTRIBUTE_STACK_BODIES } from '../attributes/stacks.js';
import type { Bodies, Body } from '../body.js';
import { compatibilityRules } from '../rules.js';
import { ARRAY_BODIES } from '../vertices/arrays.js';
import * as byName from './core-commands.js';
import { INDEXED_BODIES, OF_COORDINATE_SET } from './indexed.js';
import { asIfBound, isCoordinateSet, obtainFramebuffer, onCoordinateSet, SELECTORS } from './selectors.js';

const ofVertexArray = SELECTORS.vertexArray;

/** The names of the queries of the conventional arrays. */
const ARRAY_STATE = /^(VERTEX|NORMAL|(SECONDARY_)?COLOR|INDEX|EDGE_FLAG|(FOG|TEXTURE)_COORD\w*|ELEMENT)_ARRAY(?!_BIND)/;

function switchArray(twin: Body): Body {
  return ofVertexArray((context, array: number) =>
    isCoordinateSet(array)
      ? onCoordinateSet(context, array - GL.TEXTURE0, () => twin(context, GL.TEXTURE_COORD_ARRAY))
      : twin(context, array),
  );
}

const lowBits = ([pointer]: unknown[]): number[] => [Number(BigInt.asIntN(32, BigInt(pointer as number)))];
const isPointer = (pname: number): boolean => enumName(pname).endsWith('_POINTER');

function arrayPointer(context: Context, pname: number): unknown[] {
  if (!ARRAY_STATE.test(enumName(pname))) failEnum('pname', pname);
  return ARRAY_BODIES.getPointerv(context, pname);
}

function arrayInteger(context: Context, pname: number): number[] {
  if (isPointer(pname)) return lowBits(arrayPointer(context, pname));
  const isOfArrays = ARRAY_STATE.test(enumName(pname)) || pname === GL.CLIENT_ACTIVE_TEXTURE;
  return isOfArrays || pname === GL.ARRAY_BUFFER_BINDING ? core.getIntegerv(context, pname) : failEnum('pname', pname);
}

function indexedPointer(context: Context, index: number, pname: number): unknown[] {
  requireEnum('pname', pname, [GL.TEXTURE_COORD_ARRAY_POINTER, GL.VERTEX_ATTRIB_ARRAY_POINTER]);
  if (pname === GL.VERTEX_ATTRIB_ARRAY_POINTER) return core.getVertexAttribPointerv(context, index, pname);
  return INDEXED_BODIES.getPointeri_vEXT(context, pname, index);
}

function indexedInteger(context: Context, index: number, pname: number): number[] {
  if (isPointer(pname)) return lowBits(indexedPointer(context, index, pname));
  if (OF_COORDINATE_SET.includes(pname)) return INDEXED_BODIES.getIntegeri_v(context, pname, index);
  return pname === GL.CURRENT_VERTEX_ATTRIB ? failEnum('pname', pname) : core.getVertexAttribiv(context, index, pname);
}

export const DIRECT_ACCESS_BODIES: Bodies = {
  ...INDEXED_BODIES,
  enableVertexArrayEXT: switchArray(ARRAY_BODIES.enableClientState),
  disableVertexArrayEXT: switchArray(ARRAY_BODIES.disableClientState),
  getVertexArrayIntegervEXT: ofVertexArray(arrayInteger),
  getVertexArrayPointervEXT: ofVertexArray(arrayPointer),
  getVertexArrayIntegeri_vEXT: ofVertexArray(indexedInteger),
  getVertexArrayPointeri_vEXT: ofVertexArray(indexedPointer),
  getNamedProgramivEXT(context, name: number, target: number, pname: number): number[] {
    const get = ASSEMBLY_BODIES.getProgramivARB;
    // The binding is the target's state, and not the program's.
    return pname === PROGRAM_BINDING_ARB
      ? get(context, target, pname)
      : SELECTORS.program(get)(context, name, target, pname);
  },
  clientAttribDefaultEXT: resetClientGroups,
  pushClientAttribDefaultEXT(context, mask: number): void {
    ATTRIBUTE_STACK_BODIES.pushClientAttrib(context, mask);
    resetClientGroups(context, mask);
  },
  getFramebufferParameterivEXT(context, name: number, pname: number): number[] {
    const framebuffer = obtainFramebuffer(context, name);
    if (!/^(READ_BUFFER|DRAW_BUFFER\d*)$/.test(enumName(pname))) failEnum('pname', pname);
    const binding = context.framebuffers[pname === GL.READ_BUFFER ? 'read' : 'draw'];
    return asIfBound(binding, framebuffer, () => core.getIntegerv(context, pname));
  },
  namedFramebufferTextureFaceEXT: SELECTORS.framebufferBinding((context, target, attachment, texture, level, face) => {
    if (faceOf(face) < 0) failEnum('face of a cube map', face);
    core.framebufferTexture2D(context, target, attachment, face, texture, level);
  }),
};

/** `bodies` are those that are written out. */
export function derivedBody(command: string, bodies: Bodies): Body | undefined {
  if (NEEDS_NV.test(command))
    return () => fail(compatibilityRules.notSupported, { feature: 'the NV extension that this command needs' });
  const form = twinOf(command);
  const twin = form && (bodies[form.twin] ?? Reflect.get(byName, form.twin) ?? derivedBody(form.twin, bodies));
  return twin && SELECTORS[form!.selector](twin);
}
