import * as GL from '../../generated/constants.js';
import { problem } from '../commands/embedded/rules.js';
import type { GLObject } from '../model/object.js';
import { defineRules, rule } from '../model/rule.js';

export const cited = (section: string): string => `OpenGL ES 3.2 §${section}`;

/** What OpenGL ES forbids, desktop GL allows, and WebGL cannot express. */
export const esRules = defineRules('es', {
  defaultVertexArray: rule(
    GL.INVALID_OPERATION,
    cited('10.3.1'),
    () => 'this command cannot be used on the default vertex array. Bind one from genVertexArrays.',
  ),
  indirectFromClient: rule(
    GL.INVALID_OPERATION,
    cited('10.5'),
    ({ index }: { index: number }) =>
      `an indirect draw reads only from buffers, but attribute ${index} is enabled and has none.`,
  ),
  indirectWhileRecording: rule(
    GL.INVALID_OPERATION,
    'OpenGL ES 3.1 §10.5',
    () => 'before OpenGL ES 3.2, an indirect draw cannot be made while transform feedback records.',
  ),
  mutableImage: rule(
    GL.INVALID_OPERATION,
    cited('8.23'),
    ({ texture }: { texture: GLObject }) =>
      `${texture} is mutable, and an image unit takes only a texture made with texStorage, or a buffer texture.`,
  ),
  imageUniform: rule(
    GL.INVALID_OPERATION,
    cited('7.6.1'),
    ({ name }: { name: string }) => `${name} is an image, whose unit only layout(binding = N) can set.`,
  ),
  compressedTarget: rule(GL.INVALID_OPERATION, cited('8.7'), problem),
  defaultAttachment: rule(
    GL.INVALID_OPERATION,
    'OpenGL ES 2.0 §6.1.3',
    () => 'OpenGL ES 2.0 cannot be asked about the attachments of the default framebuffer.',
  ),
});
