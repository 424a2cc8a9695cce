import { test } from 'vitest';
import { compile, expectToPass } from './support.js';

const program = compile('osmesa.c', ['-lOSMesa']);

test.each(['layouts', 'rows', 'buffers', 'clamping'])('OSMesa: %s', (name) => {
  expectToPass(program, { args: [name], memcheck: true });
});
