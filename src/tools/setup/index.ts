// The set-up file for Vitest and Jest: WebGL in the test's globals, and the matchers.
import '../testing/index.js';
import { findExpect } from '../testing/runner.js';
import { markupImages } from '../../doors/page/images/elements.js';
import { installGlobals } from '../../doors/page/index.js';

if (!findExpect()) {
  throw new Error("glassbox-gl/setup found no expect. List it in Vitest's setupFiles or in Jest's setupFilesAfterEnv.");
}
markupImages.areQuiet = true;
installGlobals(globalThis, { debug: true });
