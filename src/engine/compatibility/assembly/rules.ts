import * as GL from '../../../generated/constants.js';
import { defineRules, rule } from '../../model/rule.js';
import type { AssemblyProgram } from './objects.js';

export const assemblyRules = defineRules('assembly', {
  invalidText: rule(
    GL.INVALID_OPERATION,
    'ARB_vertex_program §2.14.1',
    ({ problem }: { problem: string }) => `the program was not loaded: ${problem}.`,
  ),
  otherTarget: rule(
    GL.INVALID_OPERATION,
    'ARB_vertex_program §2.14.1',
    ({ program }: { program: AssemblyProgram }) =>
      `${program} is a ${program.stage} program, and cannot be bound here.`,
  ),
  nothingLoaded: rule(
    GL.INVALID_OPERATION,
    'ARB_vertex_program §2.14.4',
    ({ program }: { program: AssemblyProgram }) =>
      `${program.stage.toUpperCase()}_PROGRAM_ARB is enabled, but ${program} holds no valid program. Load one with programStringARB.`,
  ),
});
