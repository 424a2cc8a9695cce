import { one, problem } from '../../engine/commands/embedded/rules.js';
import type { GLObject } from '../../engine/model/object.js';
import type { Image } from '../../engine/model/pixels/image.js';
import { defineRules, droppedWork, rule } from '../../engine/model/rule.js';
import { enumName } from '../../engine/registry/enum-names.js';
import * as GL from '../../generated/constants.js';

type OfBuffer = { buffer: GLObject };

const two = (section: string): string => `WebGL 2.0, ${section}`;

/** Where WebGL is stricter than OpenGL ES. What it has from ES is in `engine/commands/embedded`. */
export const rules = defineRules('webgl', {
  foreignObject: rule(
    GL.INVALID_OPERATION,
    one('The WebGL context'),
    ({ object, lost }: { object: string; lost: boolean }) =>
      lost
        ? `this ${object} was made before the context was restored. Make it again.`
        : `this ${object} belongs to another context, and WebGL contexts share nothing.`,
  ),
  deletedObject: rule(GL.INVALID_OPERATION, one('Buffer objects'), problem),
  freedProgram: rule(GL.INVALID_VALUE, one('Uniforms and attributes'), problem),
  neverBound: rule(
    GL.INVALID_OPERATION,
    one('Framebuffer objects'),
    ({ object }: { object: string }) =>
      `this ${object} has never been bound, so it has no image to attach. Bind it first.`,
  ),
  contextState: rule(GL.INVALID_OPERATION, 'WEBGL_lose_context', problem),
  opaqueStorage: rule(
    GL.INVALID_OPERATION,
    one('The Drawing Buffer'),
    () => 'the drawing buffer of a context made with alpha: false cannot change its format.',
  ),
  smallerDrawingBuffer: droppedWork(
    one('The Drawing Buffer'),
    ({ asked, given, reason }: { asked: string; given: string; reason: string }) =>
      `the canvas is ${asked}, but its drawing buffer is only ${given}: ${reason}.`,
  ),
  nullData: rule(
    GL.INVALID_VALUE,
    one('The WebGL context'),
    ({ parameter }: { parameter: string }) => `${parameter} is null.`,
  ),
  outsideArray: rule(
    GL.INVALID_VALUE,
    two('Buffer objects'),
    ({ offset, count, length }: { offset: number; count: number; length: number }) =>
      `${count} elements from offset ${offset} on do not lie inside the array, which has ${length}.`,
  ),
  arrayTooShort: rule(GL.INVALID_OPERATION, one('Texture objects'), problem),
  tooLarge: rule(
    GL.INVALID_VALUE,
    one('The WebGL context'),
    ({ parameter, value, limit }: { parameter: string; value: number; limit: number | string }) =>
      `${parameter} is ${value}; it can be at most ${limit}.`,
  ),

  bufferKind: rule(
    GL.INVALID_OPERATION,
    one('Buffer Object Binding'),
    ({ buffer, indices }: OfBuffer & { indices: boolean }) =>
      `${buffer} holds ${indices ? 'indices' : 'data other than indices'} for life, since its first binding. Use separate buffers for ELEMENT_ARRAY_BUFFER and the other targets.`,
  ),
  capturedBuffer: rule(
    GL.INVALID_OPERATION,
    two('Preventing undefined behavior with Transform Feedback'),
    ({ buffer, slot }: OfBuffer & { slot: string }) =>
      `${buffer} is bound both for transform feedback and to ${slot}. Unbind one of the two.`,
  ),
  misaligned: rule(
    GL.INVALID_OPERATION,
    one('Buffer Offset and Stride Requirements'),
    ({ parameter, value, type }: { parameter: string; value: number; type: number }) =>
      `${parameter} is ${value}, which is not a multiple of the size of ${enumName(type)}. It counts bytes.`,
  ),

  badName: rule(
    GL.INVALID_VALUE,
    one('Characters Outside the GLSL Source Character Set'),
    ({ character }: { character: string }) =>
      `the name has ${JSON.stringify(character)}, which is not in GLSL's character set.`,
  ),
  longName: rule(
    GL.INVALID_VALUE,
    one('Maximum Uniform and Attribute Location Lengths'),
    ({ length, limit }: { length: number; limit: number }) =>
      `the name has ${length} characters; it can have at most ${limit}.`,
  ),
  foreignLocation: rule(
    GL.INVALID_OPERATION,
    one('Uniforms and attributes'),
    ({ program, relinked }: { program: GLObject; relinked: boolean }) =>
      relinked
        ? `this location is from an earlier link of ${program}. Call getUniformLocation again.`
        : `this location belongs to ${program}, which is not the program that the call works on. Call useProgram first.`,
  ),
  valueCount: rule(
    GL.INVALID_VALUE,
    one('Uniforms and attributes'),
    ({ given, components }: { given: number; components: number }) =>
      `${given} numbers were given, but each value takes ${components}.`,
  ),

  noTexture: rule(
    GL.INVALID_OPERATION,
    one('Texture objects'),
    ({ target, unit }: { target: string; unit: number }) =>
      `no texture is bound to ${target} on unit ${unit}. Call bindTexture first.`,
  ),
  arrayType: rule(
    GL.INVALID_OPERATION,
    one('Texture objects'),
    ({ type, given, expected }: { type: number; given: string; expected: string }) =>
      `pixels of type ${enumName(type)} need ${expected}, not a ${given}.`,
  ),
  depthTexture: rule(
    GL.INVALID_OPERATION,
    'WEBGL_depth_texture',
    () => 'in WebGL 1 a depth texture is level 0 of a TEXTURE_2D, and only drawing can fill it.',
  ),
  pixelStore: rule(GL.INVALID_OPERATION, two('Pixel store parameter constraints'), problem),
  pixelBuffer: rule(
    GL.INVALID_OPERATION,
    two('Texture objects'),
    ({ binding, bound }: { binding: string; bound: boolean }) =>
      bound
        ? `a buffer is bound to ${binding}, so the pixels must be an offset into it. Unbind it first.`
        : `the pixels are an offset, but no buffer is bound to ${binding}.`,
  ),
  unusableSource: rule(GL.INVALID_VALUE, one('Texture objects'), problem),
  compression: rule(GL.INVALID_OPERATION, one('Compressed Texture Support'), problem),
  copyLoop: rule(
    GL.INVALID_OPERATION,
    one('Feedback Loops Between Textures and the Framebuffer'),
    ({ image }: { image: Image }) => `the same ${image} image is both the source and the destination.`,
  ),

  reversedDepthRange: rule(
    GL.INVALID_OPERATION,
    one('Viewport Depth Range'),
    ({ near, far }: { near: number; far: number }) => `zNear (${near}) is greater than zFar (${far}).`,
  ),
  constantBlend: rule(
    GL.INVALID_OPERATION,
    one('Blending With Constant Color'),
    () => 'a constant color and a constant alpha cannot be blend factors together.',
  ),
  noProgram: rule(
    GL.INVALID_OPERATION,
    one('Transferring vertices when current program is null'),
    ({ program }: { program: GLObject | null }) =>
      program ? `the last link of ${program} failed, so it cannot draw.` : 'no program is in use. Call useProgram.',
  ),
  attributeWithoutBuffer: rule(
    GL.INVALID_OPERATION,
    one('Enabled Vertex Attributes and Range Checking'),
    ({ index, array }: { index: number; array: GLObject }) =>
      `attribute ${index} is enabled in ${array} but has no buffer. Bind one and call vertexAttribPointer, or disable the attribute. Deleting a buffer takes it out of the bound vertex array.`,
  ),
  attributeType: rule(
    GL.INVALID_OPERATION,
    two('VertexAttrib function must match shader attribute type'),
    ({ name, wanted, given }: { name: string; wanted: string; given: string }) =>
      `attribute ${name} takes ${wanted} values but is given ${given} ones. Integer attributes need vertexAttribIPointer or vertexAttribI4*, with the same signedness.`,
  ),
  indicesOutside: rule(
    GL.INVALID_OPERATION,
    one('Out-of-bounds fetches from the index buffer'),
    ({ buffer, end }: OfBuffer & { end: number }) =>
      `the indices reach byte ${end} of ${buffer}, which has ${buffer.bytes}. count is a number of indices, not of bytes.`,
  ),
  onlyInstanced: rule(
    GL.INVALID_OPERATION,
    'ANGLE_instanced_arrays',
    () => 'at least one enabled attribute that the program reads must have a divisor of 0.',
  ),
  stencilSides: rule(
    GL.INVALID_OPERATION,
    one('Stencil Separate Mask and Reference Value'),
    () => 'front and back faces must have the same stencil reference, value mask and write mask.',
  ),
  outputMismatch: rule(
    GL.INVALID_OPERATION,
    two('Draw Buffers'),
    ({ index, image, written }: { index: number; image: Image; written: string | undefined }) =>
      `draw buffer ${index} is ${image}, but the fragment shader writes ${written ? `${written} values` : 'nothing'} to it. Match the output, or turn the buffer off with drawBuffers or colorMask.`,
  ),
  unusedQuery: rule(GL.INVALID_OPERATION, two('Query objects'), () => 'this query has never been begun.'),
  syncTimeout: rule(
    GL.INVALID_OPERATION,
    two('Sync objects'),
    ({ timeout }: { timeout: number }) =>
      `timeout is ${timeout}, above MAX_CLIENT_WAIT_TIMEOUT_WEBGL, which is 0. Poll from a timer instead.`,
  ),
});
