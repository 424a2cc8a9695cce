// Every GL command is the function of the same name that one of these files exports. It takes the context and then
// the checked arguments, returns what the C form writes through pointers, and calls `fail` before changing anything.
export * from './state/queries.js';
