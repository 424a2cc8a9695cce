import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import * as GL from '../../generated/constants.js';
import { SIGNATURES } from '../../generated/signatures.js';
import { isRemovedEnum } from '../../engine/registry/enum-names.js';
import type { Language } from './lesson.js';

function namesIn(language: Language): Completion[] {
  const commands = Object.entries(SIGNATURES).map(([name, [, returns, ...parameters]]) => ({
    label: language === 'c' ? `gl${name[0].toUpperCase()}${name.slice(1)}` : name,
    type: 'function',
    detail: `(${parameters.map(([parameter]) => parameter).join(', ')})`,
    info: `${returns} (${parameters.map(([parameter, type]) => `${type} ${parameter}`).join(', ')})`,
    boost: 1,
  }));
  const constants = Object.entries(GL).filter(([, value]) => value < 0x100 || !isRemovedEnum(value));
  return [
    ...commands,
    ...constants.map(([name]) => ({ label: language === 'c' ? `GL_${name}` : name, type: 'constant' })),
  ];
}

/** Completes `glBindB` and `GL_ARR` in C, and what follows `gl.` in JavaScript. */
export function completeGlNames(language: Language): (context: CompletionContext) => CompletionResult | null {
  const options = namesIn(language);
  return (context) => {
    const typed = context.matchBefore(language === 'c' ? /\b(gl|GL_)\w*/ : /\bgl\w*\.\w*/);
    return typed && { from: typed.from + typed.text.indexOf('.') + 1, options, validFor: /^\w*$/ };
  };
}
