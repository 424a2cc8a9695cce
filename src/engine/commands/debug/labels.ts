// §20.7: object labels.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import type { GLObject, ObjectKind } from '../../model/object.js';
import { fail } from '../../model/rule.js';
import { failEnum } from '../../model/rules/common.js';
import { nameRules } from '../../model/rules/names.js';
import type { GLsync } from '../../registry/types.js';
import { requireSync } from '../queries/syncs.js';
import { limitedText } from './messages.js';

const DISPLAY_LIST = 0x82e7;

/** Table 20.4. */
const KINDS = new Map<number, ObjectKind>([
  [GL.BUFFER, 'buffer'],
  [GL.FRAMEBUFFER, 'framebuffer'],
  [GL.PROGRAM_PIPELINE, 'programPipeline'],
  [GL.PROGRAM, 'program'],
  [GL.QUERY, 'query'],
  [GL.RENDERBUFFER, 'renderbuffer'],
  [GL.SAMPLER, 'sampler'],
  [GL.SHADER, 'shader'],
  [GL.TEXTURE, 'texture'],
  [GL.TRANSFORM_FEEDBACK, 'transformFeedback'],
  [GL.VERTEX_ARRAY, 'vertexArray'],
]);

function labelled(context: Context, identifier: number, name: number): GLObject {
  if (identifier === DISPLAY_LIST && context.behaviors.hasDisplayLists)
    return context.group.nameSpace('displayList').requireValue(name);
  const kind = KINDS.get(identifier) ?? failEnum('identifier', identifier, KINDS.keys());
  if (kind === 'transformFeedback' && name === 0) return context.feedback.binding.fallback;
  const spaceKind = kind === 'shader' ? 'program' : kind;
  const names = [...context.nameSpaces, ...context.group.nameSpaces].find((space) => space.kind === spaceKind)!;
  const object = names.requireValue(name);
  return object.kind === kind ? object : fail(nameRules.notAnObject, { explanation: `${object} is not a ${kind}.` });
}

function setLabel(object: GLObject, length: number, label: string | null): void {
  object.label = label === null ? '' : limitedText(label, length, object.limits.MAX_LABEL_LENGTH, 'label');
}

export function objectLabel(
  context: Context,
  identifier: number,
  name: number,
  length: number,
  label: string | null,
): void {
  setLabel(labelled(context, identifier, name), length, label);
}

export function objectPtrLabel(context: Context, sync: GLsync | null, length: number, label: string | null): void {
  setLabel(requireSync(context, sync), length, label);
}

export function getObjectLabel(context: Context, identifier: number, name: number): string {
  return labelled(context, identifier, name).label;
}

export function getObjectPtrLabel(context: Context, sync: GLsync | null): string {
  return requireSync(context, sync).label;
}
