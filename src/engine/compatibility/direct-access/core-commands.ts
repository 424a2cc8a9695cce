// For finding a command by its name. The build makes an object of this module, which only this profile then has to load.
export * from '../../commands/index.js';
