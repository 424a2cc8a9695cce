// The object sections of chapters 8 and 9: textures, views, samplers, renderbuffers and framebuffers.
import { eachEntry, INDICES } from './buffers.js';
import { TEXTURE_TARGETS } from './names.js';
import { Thing, type ContextModel, type Semantics, type Verdict } from './world.js';

export const ATTACHMENTS = ['COLOR_ATTACHMENT0', 'COLOR_ATTACHMENT1'];
export const FRAMEBUFFER_TARGETS = ['FRAMEBUFFER', 'READ_FRAMEBUFFER', 'DRAW_FRAMEBUFFER'];

function allocate(must: Verdict, texture: Thing | undefined, width: number): void {
  must.value(width > 0);
  must.operation(texture && !texture.immutable);
  if (must.failed) return;
  texture!.immutable = true;
  texture!.put('storage', new Thing('textureStorage', -1));
}

function bindToUnit(context: ContextModel, must: Verdict, unit: number, name: number): void {
  const texture = context.find('texture', name);
  must.operation(name === 0 || texture);
  if (must.failed) return;
  for (const target of texture ? [texture.target] : TEXTURE_TARGETS) context.put(`${target} ${unit}`, texture);
}

function bindSampler(context: ContextModel, must: Verdict, unit: number, name: number): void {
  must.operation(context.canBind('sampler', name));
  if (!must.failed) context.put(`SAMPLER ${unit}`, context.find('sampler', name));
}

function boundFramebuffer(context: ContextModel, must: Verdict, target: string): Thing | undefined {
  must.enum(FRAMEBUFFER_TARGETS.includes(target));
  return context.at(target === 'READ_FRAMEBUFFER' ? target : 'DRAW_FRAMEBUFFER');
}

function attach(
  context: ContextModel,
  must: Verdict,
  framebuffer: Thing | undefined,
  attachment: string,
  space: 'texture' | 'renderbuffer',
  name: number,
): void {
  const image = context.find(space, name);
  must.operation(framebuffer && image?.target !== 'TEXTURE_BUFFER');
  // §9.2.8 answers a missing texture with one error for `framebufferTexture` and another for the rest of its family.
  if (name !== 0) must[space === 'texture' ? 'value' : 'operation'](image);
  if (!must.failed) framebuffer!.put(attachment, image);
}

export const imageSemantics: Record<string, Semantics> = {
  activeTexture(context, must, unit: string) {
    if (must.enum(/^TEXTURE\d$/.test(unit))) context.activeUnit = Number(unit.slice(-1));
  },
  bindTexture(context, must, target: string, name: number) {
    must.enum(TEXTURE_TARGETS.includes(target));
    must.operation(
      context.canBindOrMake('texture', name) && (context.find('texture', name)?.target ?? target) === target,
    );
    if (must.failed) return;
    const texture = context.materialize('texture', name);
    if (texture) texture.target = target;
    context.put(`${target} ${context.activeUnit}`, texture);
  },
  bindTextureUnit(context, must, unit: number, name: number) {
    bindToUnit(context, must, unit, name);
  },
  bindTextures(context, must, first: number, count: number, names: number[] | null) {
    eachEntry(must, first, count, (entry, position) =>
      bindToUnit(context, entry, first + position, names?.[position] ?? 0),
    );
  },
  texStorage2D(context, must, target: string, _levels, _format, width: number) {
    allocate(must, context.at(`${target} ${context.activeUnit}`), width);
  },
  textureStorage2D(context, must, name: number, _levels, _format, width: number) {
    const texture = context.find('texture', name);
    must.operation(!texture || texture.target === 'TEXTURE_2D');
    allocate(must, texture, width);
  },
  textureView(context, must, name: number, target: string, originalName: number) {
    const original = context.find('texture', originalName);
    must.value(name !== 0 && original);
    must.operation(name === 0 || (context.canBind('texture', name) && !context.find('texture', name)));
    must.operation(!original || (original.immutable && target !== 'TEXTURE_BUFFER'));
    if (must.failed) return;
    const view = Object.assign(context.materialize('texture', name)!, { target, immutable: true });
    view.put('storage', original!.at('storage'));
  },
  clearTexImage(context, must, name: number, _level, _format, _type, color: Uint8Array) {
    const storage = context.find('texture', name)?.at('storage');
    if (must.operation(storage)) storage!.data = color.slice(0, 4);
  },
  textureBuffer(context, must, name: number, _format, bufferName: number) {
    const texture = context.find('texture', name);
    const buffer = context.find('buffer', bufferName);
    if (must.operation(texture?.target === 'TEXTURE_BUFFER' && (bufferName === 0 || buffer)))
      texture!.put('buffer', buffer);
  },
  bindImageTexture(context, must, unit: number, name: number, level: number) {
    const texture = context.find('texture', name);
    must.value(unit < INDICES && level >= 0 && (name === 0 || texture));
    must.operation(!context.world.isEs || !texture || texture.immutable || texture.target === 'TEXTURE_BUFFER');
    if (!must.failed) context.put(`IMAGE ${unit}`, texture, level);
  },
  bindSampler(context, must, unit: number, name: number) {
    must.value(unit < INDICES);
    bindSampler(context, must, unit, name);
  },
  bindSamplers(context, must, first: number, count: number, names: number[] | null) {
    eachEntry(must, first, count, (entry, position) =>
      bindSampler(context, entry, first + position, names?.[position] ?? 0),
    );
  },
  bindRenderbuffer(context, must, _target, name: number) {
    if (must.operation(context.canBindOrMake('renderbuffer', name)))
      context.put('RENDERBUFFER', context.materialize('renderbuffer', name));
  },
  namedRenderbufferStorage(context, must, name: number) {
    must.operation(context.find('renderbuffer', name));
  },
  bindFramebuffer(context, must, target: string, name: number) {
    must.enum(FRAMEBUFFER_TARGETS.includes(target));
    must.operation(context.canBindOrMake('framebuffer', name));
    if (must.failed) return;
    const framebuffer = context.materialize('framebuffer', name);
    for (const point of target === 'FRAMEBUFFER' ? FRAMEBUFFER_TARGETS.slice(1) : [target])
      context.put(point, framebuffer);
  },
  framebufferTexture: (context, must, target, attachment, name) =>
    attach(context, must, boundFramebuffer(context, must, target), attachment, 'texture', name),
  namedFramebufferTexture: (context, must, framebuffer, attachment, name) =>
    attach(context, must, context.find('framebuffer', framebuffer), attachment, 'texture', name),
  framebufferRenderbuffer: (context, must, target, attachment, _target, name) =>
    attach(context, must, boundFramebuffer(context, must, target), attachment, 'renderbuffer', name),
  namedFramebufferRenderbuffer: (context, must, framebuffer, attachment, _target, name) =>
    attach(context, must, context.find('framebuffer', framebuffer), attachment, 'renderbuffer', name),
};
