// Injected into every entry of the Node build, so that esbuild keeps the engine in one file, which loads faster.
import '../../src/commands/index.js';
import '../../src/commands/front-door/open-context.js';
