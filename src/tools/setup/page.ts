// The set-up file for Vitest and Jest that gives tests a whole page, and the matchers.
import { existsSync } from 'node:fs';
import '../testing/index.js';
import { setUpPage } from '../../doors/page/whole/page.js';
import { findExpect } from '../testing/runner.js';

if (!findExpect()) {
  throw new Error(
    "glassbox-gl/setup-page found no expect. List it in Vitest's setupFiles or in Jest's setupFilesAfterEnv.",
  );
}
// As a development server has it.
const page = setUpPage({ root: existsSync('public') ? ['public', '.'] : '.', webgl: { debug: true } });
Reflect.get(globalThis, 'afterAll')?.(() => page.close());
