/**
 * The groups of state that a draw validates and hands to the device. A command that changes one sets its bit in
 * `context.dirty`; a change inside an object reaches the bit through the references that hold the object.
 */
export const DIRTY_PROGRAM = 1 << 0;
export const DIRTY_VERTEX_INPUT = 1 << 1;
export const DIRTY_BUFFER_RESOURCES = 1 << 2;
export const DIRTY_TRANSFORM_FEEDBACK = 1 << 3;
export const DIRTY_QUERIES = 1 << 4;
/** The draw framebuffer, its attachments and its draw buffers. */
export const DIRTY_RENDER_TARGET = 1 << 5;
export const DIRTY_RASTER = 1 << 6;
export const DIRTY_FRAGMENT = 1 << 7;
/** Texture units, samplers, and which units the program reads. */
export const DIRTY_TEXTURES = 1 << 8;
export const DIRTY_IMAGES = 1 << 9;
/** Primitive restart and patch parameters. */
export const DIRTY_ASSEMBLY = 1 << 10;
/** No draw depends on it, but a container counts as bound only through a slot that has a bit. */
export const DIRTY_READ_TARGET = 1 << 11;
export const DIRTY_ALL = (1 << 12) - 1;
