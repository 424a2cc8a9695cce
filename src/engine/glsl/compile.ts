import type { Stage } from '../ir/shader.js';
import { Checker } from './check/checker.js';
import { checkUnit } from './check/unit.js';
import { asRejection, type Diagnostic, formatLog, reject, rejectOverLimit } from './diagnostics.js';
import { Language, STAGE_FEATURES, STAGE_NAMES } from './language.js';
import { COMPILER_LIMITS } from './limits.js';
import type { CompileOptions } from './options.js';
import { parseTranslationUnit } from './parse/unit.js';
import { preprocess } from './preprocess/preprocessor.js';
import { SourceText } from './preprocess/source.js';
import type { Unit } from './tree.js';

export interface CompiledShader {
  readonly stage: Stage;
  readonly ok: boolean;
  readonly log: string;
  readonly diagnostics: readonly Diagnostic[];
  /** For the linker; null unless `ok`. */
  readonly unit: Unit | null;
}

function checkStage(checker: Checker): void {
  const { language } = checker;
  const feature = STAGE_FEATURES[language.stage];
  if (language.has(feature)) return;
  const message = language.explainMissing(feature, `a ${STAGE_NAMES[language.stage]} shader`);
  // Helper functions written in an older version are linked into these stages, and drivers accept them.
  if (language.es || language.stage === 'compute') reject(0, message);
  checker.warn(0, message);
}

export function compileShader(
  stage: Stage,
  source: string | readonly string[],
  options: CompileOptions,
): CompiledShader {
  const strings = typeof source === 'string' ? [source] : source;
  const tooLong = strings.reduce((sum, string) => sum + string.length, 0) > COMPILER_LIMITS.sourceCharacters;
  const text = new SourceText(tooLong ? [] : strings);
  const language = new Language(stage, options);
  const diagnostics: Diagnostic[] = [];
  const checker = new Checker(language, text, diagnostics);
  try {
    if (tooLong) rejectOverLimit(-1, 'the number of characters in the source', COMPILER_LIMITS.sourceCharacters);
    const tokens = preprocess(text, language, (at, message) => checker.warn(at, message));
    checkStage(checker);
    parseTranslationUnit(tokens, checker);
    if (checker.errors === 0) checkUnit(checker);
  } catch (thrown) {
    checker.report(asRejection(thrown));
  }
  const ok = checker.errors === 0;
  return { stage, ok, log: formatLog(diagnostics), diagnostics, unit: ok ? checker.unit : null };
}
