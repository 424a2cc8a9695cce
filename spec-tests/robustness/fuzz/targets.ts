import { contextListeners } from '../../../src/engine/commands/contexts/open-context.js';
import { fuzzDesktop } from './desktop-target.js';
import { fuzzGlsl, fuzzPreprocessor } from './shader-targets.js';
import { fuzzSnippet } from './snippet-target.js';
import { Trial } from './trial.js';
import { fuzzWebGl } from './webgl-target.js';

const TARGETS: Record<string, (trial: Trial) => void> = {
  glsl: fuzzGlsl,
  preprocessor: fuzzPreprocessor,
  c: fuzzSnippet,
  gl: fuzzDesktop,
  webgl: fuzzWebGl,
};

/** Inputs pass their small budgets all the time, and a context that nothing observes would print each. */
const silence = (context) => context.observers.add(() => {});

/** Throws on a finding. The target and the seed alone decide the input. */
export function runInput(target: string, seed: number, trace?: (line: string) => void): Set<string> {
  const trial = new Trial(seed, trace);
  contextListeners.add(silence);
  try {
    TARGETS[target](trial);
  } finally {
    contextListeners.delete(silence);
  }
  trial.finish();
  return trial.reached;
}
