import type { BufferRange, FeedbackBuffer, StageResources } from '../../device/types.js';
import type { BufferDeclaration, Stage } from '../../ir/shader.js';
import type { IndexedBufferBinding } from '../../model/buffer.js';
import type { Context } from '../../model/context.js';
import { DIRTY_ALL, DIRTY_BUFFER_RESOURCES, DIRTY_IMAGES, DIRTY_TEXTURES } from '../../model/dirty.js';
import type { ProgramImage } from '../../model/program-image.js';
import { drawRules as rules } from '../../model/rules/draw.js';
import { reportUndefined } from '../../model/rules/undefined-behavior.js';
import { requireUnmapped } from '../buffers/targets.js';
import { selectedSubroutines } from '../programs/subroutines.js';
import { imageBindings, textureBindings } from './pixel-state.js';

function rangeOf(binding: IndexedBufferBinding): BufferRange | null {
  const size = binding.availableBytes;
  if (binding.target) requireUnmapped(binding.target);
  return size > 0 ? { store: binding.target!.store!, offset: binding.offset, size } : null;
}

function bindingOf(
  { buffers }: Context,
  image: ProgramImage,
  { kind, programIndex }: BufferDeclaration,
): IndexedBufferBinding {
  if (kind === 'uniformBlock') return buffers.indexedUniform[image.uniformBlockBindings[programIndex]];
  if (kind === 'storageBlock') return buffers.indexedShaderStorage[image.storageBlockBindings[programIndex]];
  return buffers.indexedAtomicCounter[image.linked.atomicCounterBuffers[programIndex].binding];
}

function describeBlock({ linked }: ProgramImage, { kind, programIndex }: BufferDeclaration): string {
  if (kind === 'uniformBlock') return `uniform block ${linked.uniformBlocks[programIndex].name}`;
  return kind === 'storageBlock' ? `storage block ${linked.storageBlocks[programIndex].name}` : 'an atomic counter';
}

function bufferRanges(
  context: Context,
  image: ProgramImage,
  declarations: readonly BufferDeclaration[],
): (BufferRange | null)[] {
  return declarations.map((declaration) => {
    const binding = bindingOf(context, image, declaration);
    const available = binding.availableBytes;
    if (available < declaration.size) {
      const block = describeBlock(image, declaration);
      reportUndefined(context, rules.blockNotBacked, {
        block,
        point: binding.description,
        size: declaration.size,
        available,
      });
    }
    return rangeOf(binding);
  });
}

/** What one stage reads and writes. The parts that `dirty` does not name are taken from `old`. */
export function stageResources(
  context: Context,
  image: ProgramImage,
  stage: Stage,
  dirty = DIRTY_ALL,
  old?: StageResources,
): StageResources {
  const { shader } = image.linked.stages[stage]!;
  const keepsTextures = old && (!(dirty & DIRTY_TEXTURES) || shader.samplers.length === 0);
  const keepsImages = old && (!(dirty & DIRTY_IMAGES) || shader.images.length === 0);
  const keepsBuffers = old && (!(dirty & DIRTY_BUFFER_RESOURCES) || shader.buffers.length === 0);
  if (keepsTextures && keepsImages && keepsBuffers) return old;
  return {
    textures: keepsTextures ? old.textures : textureBindings(context, shader, image.words),
    images: keepsImages ? old.images : imageBindings(context, shader, image.words),
    buffers: keepsBuffers ? old.buffers : bufferRanges(context, image, shader.buffers),
    subroutines: old?.subroutines ?? selectedSubroutines(context, image, stage),
  };
}

/** Where a draw records its vertices, carrying on from the counts of the last snapshot. */
export function feedbackBuffers(context: Context): FeedbackBuffer[] | null {
  const { recording, capture, buffers } = context.feedback.binding.object;
  if (!recording) return null;
  const { image, progress } = capture!;
  return image.linked.feedbackBuffers.map(({ binding, stride, stream, slots }, index) => ({
    range: rangeOf(buffers[binding]) ?? { store: context.group.memory.emptyStore, offset: 0, size: 0 },
    stride,
    stream,
    captures: slots.flatMap((slot, word) => (slot < 0 ? [] : { slot, offset: word * 4 })),
    vertices: progress[index].vertices,
  }));
}
