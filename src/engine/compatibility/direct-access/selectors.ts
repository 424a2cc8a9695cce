// Each of these runs a command as if a selector or binding had another value, and then puts it back.
import * as GL from '../../../generated/constants.js';
import { bufferToBind } from '../../commands/buffers/binding.js';
import type { Context } from '../../model/context.js';
import type { GLObject } from '../../model/object.js';
import { FramebufferObject, type Framebuffer } from '../../model/pixels/framebuffer.js';
import { RenderbufferObject } from '../../model/pixels/renderbuffer.js';
import { faceOf, TARGET_CUBE, TEXTURE_TARGETS } from '../../model/pixels/texture-target.js';
import { TextureObject } from '../../model/pixels/texture.js';
import type { Reference } from '../../model/reference.js';
import { fail } from '../../model/rule.js';
import { VertexArrayObject } from '../../model/vertex-array.js';
import type { Selector } from '../../registry/selector-free.js';
import { obtainProgram, targetOf } from '../assembly/commands.js';
import type { Body } from '../body.js';
import { requireChoice } from '../fixed-function/update.js';
import { OLD_LIMITS } from '../limits.js';
import { stateOf } from '../state.js';
import { directAccessRules as rules } from './rules.js';

function withField<Holder, Key extends keyof Holder, Result>(
  holder: Holder,
  key: Key,
  value: Holder[Key],
  run: () => Result,
): Result {
  const before = holder[key];
  holder[key] = value;
  try {
    return run();
  } finally {
    holder[key] = before;
  }
}

/** What is bound is only hidden. Unbinding it could free it. */
export const asIfBound = <Target extends GLObject, Result>(
  binding: Reference<Target>,
  object: Target | null,
  run: () => Result,
): Result => withField(binding, 'target', object, run);

export const onUnit = <Result>(context: Context, unit: number, run: () => Result): Result =>
  withField(context.textures, 'activeUnit', unit, run);

export const onCoordinateSet = <Result>(context: Context, set: number, run: () => Result): Result =>
  withField(stateOf(context), 'clientActiveUnit', set, run);

export const onMatrix = <Result>(context: Context, mode: number, run: () => Result): Result =>
  withField(stateOf(context).settings.values, GL.MATRIX_MODE, [mode], run);

export const isCoordinateSet = (texunit: number): boolean =>
  texunit >= GL.TEXTURE0 && texunit < GL.TEXTURE0 + OLD_LIMITS.MAX_TEXTURE_COORDS;

function unitNumber(texunit: number, count: number): number {
  const unit = texunit - GL.TEXTURE0;
  return unit >= 0 && unit < count ? unit : fail(rules.unitPastLimit, { texunit, count });
}

/** The texture is bound to a unit past those that programs can reach. Name 0 leaves the default textures there. */
function onTexture<Result>(context: Context, name: number, target: number, run: () => Result): Result {
  const spare = context.limits.MAX_COMBINED_TEXTURE_IMAGE_UNITS;
  const kind =
    faceOf(target) >= 0 ? TARGET_CUBE : TEXTURE_TARGETS.find((each) => each.target === target || each.proxy === target);
  if (name !== 0 && kind) {
    context.group.textures.claim(name);
    const texture = context.group.textures.obtain(context, name, () => new TextureObject(context, name, kind));
    if (texture.target !== kind || target === kind.proxy)
      fail(rules.otherTarget, { texture, own: texture.target.target, target });
    context.textures.bind(spare, kind, texture);
  }
  try {
    return onUnit(context, spare, run);
  } finally {
    context.textures.unbindAll(spare);
  }
}

export function onVertexArray<Result>(context: Context, name: number, run: () => Result): Result {
  const { names, binding } = context.vertices;
  if (!names.isInUse(name)) fail(rules.noVertexArray, { explanation: names.explain(name) });
  const array = names.obtain(context, name, () => new VertexArrayObject(context, name));
  return asIfBound(binding, array, run);
}

export function obtainFramebuffer(context: Context, name: number): Framebuffer {
  const { framebuffers } = context;
  if (name === 0) return framebuffers.default;
  framebuffers.names.claim(name);
  return framebuffers.names.obtain(context, name, () => new FramebufferObject(context, name));
}

function obtainBuffer(context: Context, name: number): number {
  return bufferToBind(context, name) ? name : fail(rules.bufferZero);
}

/** From a twin's body to that of its command. */
export const SELECTORS: Readonly<Record<Selector, (twin: Body) => Body>> = {
  matrix:
    (twin) =>
    (context, mode: number, ...rest) => {
      const run = (): unknown => twin(context, ...rest);
      if (isCoordinateSet(mode)) return onUnit(context, mode - GL.TEXTURE0, () => onMatrix(context, GL.TEXTURE, run));
      requireChoice('matrixMode', GL.MATRIX_MODE, mode);
      return onMatrix(context, mode, run);
    },
  unit:
    (twin) =>
    (context, texunit: number, ...rest) =>
      onUnit(context, unitNumber(texunit, context.limits.MAX_COMBINED_TEXTURE_IMAGE_UNITS), () =>
        twin(context, ...rest),
      ),
  coordinateSet:
    (twin) =>
    (context, texunit: number, ...rest) =>
      onCoordinateSet(context, unitNumber(texunit, OLD_LIMITS.MAX_TEXTURE_COORDS), () => twin(context, ...rest)),
  texture:
    (twin) =>
    (context, name: number, target: number, ...rest) =>
      onTexture(context, name, target, () => twin(context, target, ...rest)),
  program:
    (twin) =>
    (context, name: number, target: number, ...rest) =>
      asIfBound(targetOf(context, target).binding, obtainProgram(context, target, name), () =>
        twin(context, target, ...rest),
      ),
  buffer:
    (twin) =>
    (context, name: number, ...rest) =>
      twin(context, obtainBuffer(context, name), ...rest),
  twoBuffers:
    (twin) =>
    (context, source: number, destination: number, ...rest) =>
      twin(context, obtainBuffer(context, source), obtainBuffer(context, destination), ...rest),
  renderbuffer:
    (twin) =>
    (context, name: number, ...rest) => {
      context.group.renderbuffers.claim(name);
      context.group.renderbuffers.obtain(context, name, () => new RenderbufferObject(context, name));
      return twin(context, name, ...rest);
    },
  framebuffer:
    (twin) =>
    (context, name: number, ...rest) =>
      twin(context, obtainFramebuffer(context, name).name, ...rest),
  framebufferBinding:
    (twin) =>
    (context, name: number, ...rest) =>
      asIfBound(context.framebuffers.draw, obtainFramebuffer(context, name), () =>
        twin(context, GL.DRAW_FRAMEBUFFER, ...rest),
      ),
  vertexArray:
    (twin) =>
    (context, name: number, ...rest) =>
      onVertexArray(context, name, () => twin(context, ...rest)),
  vertexArrayAndBuffer:
    (twin) =>
    (context, name: number, buffer: number, ...rest) =>
      onVertexArray(context, name, () =>
        asIfBound(context.buffers.array, bufferToBind(context, buffer), () => twin(context, ...rest)),
      ),
};
