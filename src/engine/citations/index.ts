// The section that states an error. One rule serves many commands, and a specification lists errors by command.
export { citeDesktop } from './desktop.js';
export { citeWebGl } from './webgl.js';
