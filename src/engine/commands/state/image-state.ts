/** The rows of the state tables for texture and framebuffer bindings and for pixel transfers. */
import * as GL from '../../../generated/constants.js';
import { allFormats } from '../../formats/table.js';
import type { Limits } from '../../model/limits.js';
import { TEXTURE_TARGETS } from '../../model/pixels/texture-target.js';
import type { ImageUnit } from '../../model/pixels/texture-units.js';
import type { StateTable, StateValue, StateVariable } from '../../model/state-table.js';
import { FRAMEBUFFER_DEPENDENT } from '../framebuffers/dependent-state.js';
import { storageModes } from '../transfer/storage-modes.js';

function integer(get: StateVariable['get']): StateVariable {
  return { type: 'integer', get };
}

/** The plain query reads the active unit, and the indexed one any unit (§22.5). */
function perUnit(limits: Limits, get: StateVariable['get']): StateVariable {
  const count = limits.MAX_COMBINED_TEXTURE_IMAGE_UNITS;
  return { type: 'integer', count, get: (context) => get(context, context.textures.activeUnit), getIndexed: get };
}

function perImageUnit(limits: Limits, get: (unit: ImageUnit) => StateValue): StateVariable {
  const count = limits.MAX_IMAGE_UNITS;
  return { type: 'integer', count, indexedOnly: true, get: (context, index) => get(context.textures.imageUnit(index)) };
}

function compressedFormats(): number[] {
  return allFormats().flatMap(({ codec, internalFormat }) => (codec ? [internalFormat] : []));
}

export const pixelState: StateTable = (limits) => {
  const rows: Record<number, StateVariable> = {
    [GL.ACTIVE_TEXTURE]: integer((context) => GL.TEXTURE0 + context.textures.activeUnit),
    [GL.SAMPLER_BINDING]: perUnit(limits, (context, unit) => context.textures.sampler(unit)?.name ?? 0),
    [GL.IMAGE_BINDING_NAME]: perImageUnit(limits, (unit) => unit.name),
    [GL.IMAGE_BINDING_LEVEL]: perImageUnit(limits, (unit) => unit.state.level),
    [GL.IMAGE_BINDING_LAYERED]: perImageUnit(limits, (unit) => unit.state.layered),
    [GL.IMAGE_BINDING_LAYER]: perImageUnit(limits, (unit) => unit.state.layer),
    [GL.IMAGE_BINDING_ACCESS]: perImageUnit(limits, (unit) => unit.state.access),
    [GL.IMAGE_BINDING_FORMAT]: perImageUnit(limits, (unit) => unit.state.format),
    [GL.NUM_COMPRESSED_TEXTURE_FORMATS]: integer(() => compressedFormats().length),
    [GL.COMPRESSED_TEXTURE_FORMATS]: integer(compressedFormats),
    [GL.DRAW_FRAMEBUFFER_BINDING]: integer((context) => context.framebuffers.draw.name),
    [GL.READ_FRAMEBUFFER_BINDING]: integer((context) => context.framebuffers.read.name),
    [GL.RENDERBUFFER_BINDING]: integer((context) => context.framebuffers.renderbuffer.name),
    [GL.READ_BUFFER]: integer((context) => context.framebuffers.read.object.readBuffer),
    [GL.CLAMP_READ_COLOR]: integer((context) => context.transfer.clampReadColor),
  };
  for (const target of TEXTURE_TARGETS) {
    rows[target.bindingQuery] = perUnit(limits, (context, unit) => context.textures.named(unit, target)?.name ?? 0);
  }
  for (let index = 0; index < limits.MAX_DRAW_BUFFERS; index++) {
    rows[GL.DRAW_BUFFER0 + index] = integer(
      (context) => context.framebuffers.draw.object.drawBuffers[index] ?? GL.NONE,
    );
  }
  rows[GL.DRAW_BUFFER] = rows[GL.DRAW_BUFFER0];
  for (const [pname, [direction, mode]] of storageModes())
    rows[pname] = integer((context) => context.transfer[direction][mode]);
  for (const pname of Object.keys(FRAMEBUFFER_DEPENDENT).map(Number)) {
    const binding =
      pname === GL.IMPLEMENTATION_COLOR_READ_FORMAT || pname === GL.IMPLEMENTATION_COLOR_READ_TYPE ? 'read' : 'draw';
    rows[pname] = integer((context) => FRAMEBUFFER_DEPENDENT[pname]!(context, context.framebuffers[binding].object));
  }
  return rows;
};
