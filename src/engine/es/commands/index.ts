// The commands of which OpenGL ES asks more than desktop GL does. `npm run generate` makes an entry point for each
// function or constant that a file of this folder exports. An enum that ES lacks altogether never gets this far.
export * from './draws.js';
export * from './framebuffers.js';
export * from './programs.js';
export * from './state.js';
export * from './textures.js';
export * from './transfers.js';
export * from './vertices.js';
