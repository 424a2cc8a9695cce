// Injected into every entry of the Node build, so that esbuild keeps the engine in one file, which loads faster.
import '../../src/engine/commands/index.js';
import '../../src/engine/commands/contexts/open-context.js';
